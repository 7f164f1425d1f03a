package powerdomain

// sharingAfter is how many pairs a walk visits before it starts to remember them.
// Small terms then pay nothing, and a term that shares its parts, which may be
// exponentially large as a tree, is still walked in linear time.
const sharingAfter = 256

// A walker goes through the pairs of values, left to right. It keeps its stacks
// between walks, so a callback must not use the same walker.
type walker struct {
	todo   []Value
	frames []rebuilding
}

// rebuilding is a pair whose car, once it is not nil, has been rebuilt.
type rebuilding struct {
	pair *Pair
	car  Value
}

// all reports whether ok holds for each part of v that is not a pair. Variables
// stand for what they are bound to. A part that repeats may be visited only once.
func (w *walker) all(v Value, b bindings, ok func(Value) bool) bool {
	var seen map[*Pair]bool
	w.todo = append(w.todo[:0], v)
	for pairs := 0; len(w.todo) > 0; {
		v := b.resolve(pop(&w.todo))
		p, isPair := v.(*Pair)
		if !isPair {
			if !ok(v) {
				return false
			}
			continue
		}
		if pairs++; pairs == sharingAfter {
			seen = map[*Pair]bool{}
		}
		if seen != nil {
			if seen[p] {
				continue
			}
			seen[p] = true
		}
		w.todo = append(w.todo, p.Cdr, p.Car)
	}
	return true
}

// rebuild returns v with its variables resolved by b and each remaining part
// that is not a pair replaced by leaf's result. Unchanged pairs are reused. If
// shared is true, a pair that repeats may be rebuilt only once.
func (w *walker) rebuild(v Value, b bindings, shared bool, leaf func(Value) Value) Value {
	var done map[*Pair]Value
	w.frames = w.frames[:0]
	for pairs := 0; ; {
		v = b.resolve(v)
		if p, isPair := v.(*Pair); !isPair {
			v = leaf(v)
		} else if v = done[p]; v == nil {
			if pairs++; shared && pairs == sharingAfter {
				done = map[*Pair]Value{}
			}
			w.frames = append(w.frames, rebuilding{pair: p})
			v = p.Car
			continue
		}
		for {
			if len(w.frames) == 0 {
				return v
			}
			f := &w.frames[len(w.frames)-1]
			if f.car == nil {
				f.car, v = v, f.pair.Cdr
				break
			}
			if f.car == f.pair.Car && v == f.pair.Cdr {
				v = f.pair
			} else {
				v = &Pair{f.car, v}
			}
			if done != nil {
				done[f.pair] = v
			}
			pop(&w.frames)
		}
	}
}

// shallowest returns v with all but its n shallowest pairs cut to …, and whether
// any were.
func (w *walker) shallowest(v Value, n int) (_ Value, cut bool) {
	pairs := 0
	for w.todo = append(w.todo[:0], v); len(w.todo) > 0 && pairs <= n; {
		if p, isPair := pop(&w.todo).(*Pair); isPair {
			pairs, w.todo = pairs+1, append(w.todo, p.Cdr, p.Car)
		}
	}
	if pairs <= n {
		return v, false
	}
	result := new(Value)
	*result = v
	for queue := []*Value{result}; len(queue) > 0; queue = queue[1:] {
		if p, isPair := (*queue[0]).(*Pair); isPair && n == 0 {
			*queue[0] = Pending{}
		} else if isPair {
			p, n = &Pair{p.Car, p.Cdr}, n-1
			*queue[0], queue = p, append(queue, &p.Car, &p.Cdr)
		}
	}
	return *result, true
}

func pop[T any](stack *[]T) T {
	last := len(*stack) - 1
	top := (*stack)[last]
	*stack = (*stack)[:last]
	return top
}

// roomFor doubles a full slice. Append grows a large one by a quarter, which
// copies it five times over.
func roomFor[T any](s []T, n int) []T {
	if len(s)+n <= cap(s) {
		return s
	}
	return append(make([]T, 0, 2*len(s)+n), s...)
}

// emptied returns an empty map, reusing m unless it has grown: clearing costs as
// much as the map's largest size.
func emptied[M ~map[K]V, K comparable, V any](m M) M {
	if m == nil || len(m) > 64 {
		return M{}
	}
	clear(m)
	return m
}
