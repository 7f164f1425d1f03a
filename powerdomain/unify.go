package powerdomain

// bindings is a substitution in triangular form: what a variable is bound to may
// mention other bound variables.
type bindings map[*Var]Value

// resolve follows v's binding until it reaches something unbound.
func (b bindings) resolve(v Value) Value {
	for {
		x, isVar := v.(*Var)
		if !isVar {
			return v
		}
		next, bound := b[x]
		if !bound {
			return v
		}
		v = next
	}
}

// A unifier computes most general unifiers of finite terms whose variables have
// domains (§6.3).
type unifier struct {
	bound bindings
	trail []*Var // the bound variables, oldest first
	// undecided reports that a hole met something else. They were taken to agree.
	undecided bool
	todo      []equation
	walker    walker
}

type equation struct{ left, right Value }

func anyVar(*Var) bool { return true }
func noVar(*Var) bool  { return false }

// undo forgets all but the first n bindings.
func (u *unifier) undo(n int) {
	for len(u.trail) > n {
		delete(u.bound, pop(&u.trail))
	}
}

// unify makes a and b equal by binding flexible variables, if that can be done.
// After a failure the caller must undo.
func (u *unifier) unify(a, b Value, flexible func(*Var) bool) bool {
	var seen map[[2]*Pair]bool
	u.undecided = false
	u.todo = append(u.todo[:0], equation{a, b})
	for pairs := 0; len(u.todo) > 0; {
		e := pop(&u.todo)
		a, b := u.bound.resolve(e.left), u.bound.resolve(e.right)
		if a == b {
			continue
		}
		if isHole(a) || isHole(b) {
			u.undecided = true
			continue
		}
		if u.bind(a, b, flexible) || u.bind(b, a, flexible) {
			continue
		}
		p, isPair := a.(*Pair)
		q, bothPairs := b.(*Pair)
		if !isPair || !bothPairs {
			if !sameLeaf(a, b) {
				return false
			}
			continue
		}
		if pairs++; pairs == sharingAfter {
			seen = map[[2]*Pair]bool{}
		}
		if seen != nil {
			if seen[[2]*Pair{p, q}] {
				continue
			}
			seen[[2]*Pair{p, q}] = true
		}
		u.todo = append(u.todo, equation{p.Cdr, q.Cdr}, equation{p.Car, q.Car})
	}
	return true
}

// identical reports whether a and b are already the same term.
func (u *unifier) identical(a, b Value) bool { return u.unify(a, b, noVar) && !u.undecided }

// bind binds v to t, if v is a flexible variable with t in its domain.
func (u *unifier) bind(v, t Value, flexible func(*Var) bool) bool {
	x, isVar := v.(*Var)
	if !isVar || !flexible(x) || !u.admits(x, t) {
		return false
	}
	if u.bound == nil {
		u.bound = bindings{}
	}
	u.bound[x] = t
	u.trail = append(u.trail, x)
	return true
}

func (u *unifier) admits(x *Var, t Value) bool {
	switch t := t.(type) {
	case *Var:
		return x.Domain.includes(t.Domain)
	case Int:
		return x.Domain.includes(Ints)
	case Symbol:
		return x.Domain.includes(Symbols)
	case Bool:
		return x.Domain == Terms
	case *Pair:
		return x.Domain == Terms && u.walker.all(t, u.bound, func(part Value) bool {
			switch part := part.(type) {
			case *Var:
				return part != x // the occurs check
			case *Set, Func:
				return false
			}
			return true
		})
	}
	return false
}

// mentions reports whether the bindings made after the first n involve, on
// either side, a variable for which is holds.
func (u *unifier) mentions(n int, is func(*Var) bool) bool {
	other := func(part Value) bool {
		x, isVar := part.(*Var)
		return !isVar || !is(x)
	}
	for _, x := range u.trail[n:] {
		if is(x) || !u.walker.all(x, u.bound, other) {
			return true
		}
	}
	return false
}

// sameLeaf is == but for large integers, which are held by pointer.
func sameLeaf(a, b Value) bool {
	if m, ok := a.(Int); ok && m.large != nil {
		n, ok := b.(Int)
		return ok && n.large != nil && m.large.Cmp(n.large) == 0
	}
	return a == b
}
