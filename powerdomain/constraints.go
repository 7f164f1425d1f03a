package powerdomain

import (
	"cmp"
	"slices"
	"strings"
)

// A disequality s ≠ t says that the equations of the most general unifier of s
// and t do not all hold. Every domain is infinite, which has two consequences.
// A disequality whose unifier mentions a variable that we are free to choose can
// be satisfied, whatever the others say. And several disequalities imply another
// only if one of them does alone. So they can be simplified one at a time.

// hidden is the number of a variable that does not show in its member.
const hidden = -1

func isHidden(x *Var) bool { return x.number == hidden }

// simplify returns constraints solved, sorted, and without those that say
// nothing about the variables that show. It reports false if one cannot hold.
func (t *tidier) simplify(constraints []Disequality) ([]Disequality, bool) {
	type solved struct {
		Disequality
		text      string
		equations int
	}
	u := &t.unifier
	defer u.undo(0)
	var list []solved
	for _, c := range constraints {
		u.undo(0)
		if !u.unify(c.Left, c.Right, anyVar) || u.mentions(0, isHidden) {
			continue
		}
		if !u.undecided {
			if len(u.trail) == 0 {
				return nil, false
			}
			c = u.solvedForm()
		} else if !t.walker.all(&Pair{c.Left, c.Right}, nil, func(part Value) bool {
			x, isVar := part.(*Var)
			return !isVar || !isHidden(x)
		}) {
			continue
		}
		if t.size > 0 {
			var cut bool
			c.Right, cut = t.walker.shallowest(c.Right, t.size)
			t.cut = t.cut || cut
		}
		list = append(list, solved{c, t.text.disequality(c), len(u.trail)})
	}
	slices.SortFunc(list, func(a, b solved) int { return strings.Compare(a.text, b.text) })
	list = slices.CompactFunc(list, func(a, b solved) bool { return a.text == b.text })

	var all premises
	for _, c := range list {
		all.list = append(all.list, c.Disequality)
	}
	var kept []Disequality
	dropped := make([]bool, len(list))
	for i, c := range list {
		// A single equation has no consequence but itself.
		if c.equations > 1 {
			u.undo(0)
			u.unify(c.Left, c.Right, anyVar)
			dropped[i] = all.refute(u, 0, func(j int) bool { return j != i && !dropped[j] })
		}
		if !dropped[i] {
			kept = append(kept, c.Disequality)
		}
	}
	return kept, true
}

// solvedForm denies u's bindings, as X ≠ t or [X, Y, …] ≠ [s, t, …]. The result
// depends only on their meaning: variables are in order, and of several that are
// equal the highest stands for the rest.
func (u *unifier) solvedForm() Disequality {
	vars := slices.Clone(u.trail)
	highest := map[*Var]*Var{}
	for _, x := range u.trail {
		if root, isVar := u.bound.resolve(x).(*Var); isVar && x.number > cmp.Or(highest[root], root).number {
			if highest[root] == nil {
				vars = append(vars, root)
			}
			highest[root] = x
		}
	}
	slices.SortFunc(vars, func(x, y *Var) int { return y.number - x.number })
	var lefts, rights Value = Nil, Nil
	for _, x := range vars {
		t := u.walker.rebuild(x, u.bound, true, func(part Value) Value {
			if y, isVar := part.(*Var); isVar {
				return cmp.Or(highest[y], y)
			}
			return part
		})
		if t == Value(x) {
			continue
		}
		if len(u.trail) == 1 {
			return Disequality{x, t}
		}
		lefts, rights = &Pair{x, lefts}, &Pair{t, rights}
	}
	return Disequality{lefts, rights}
}

// premises are solved disequalities that are known to hold.
//
// Equations can contradict one only if they mention every atom and variable that
// it does. So a long list is indexed by the rarest of these in each.
type premises struct {
	list     []Disequality
	byRarest map[Value][]int
}

// fewEnoughToScan is the length up to which no list is worth indexing.
const fewEnoughToScan = 8

// refute reports whether the bindings of u after the first n make the two sides
// of a usable premise identical.
func (p *premises) refute(u *unifier, n int, usable func(int) bool) bool {
	broken := func(i int) bool { return usable(i) && u.identical(p.list[i].Left, p.list[i].Right) }
	if len(p.list) <= fewEnoughToScan {
		for i := range p.list {
			if broken(i) {
				return true
			}
		}
		return false
	}
	if p.byRarest == nil {
		p.index(&u.walker)
	}
	var mentioned []Value
	for _, x := range u.trail[n:] {
		mentioned = appendFeatures(append(mentioned, feature(x)), &u.walker, x, u.bound)
	}
	return slices.ContainsFunc(mentioned, func(f Value) bool { return slices.ContainsFunc(p.byRarest[f], broken) })
}

func (p *premises) index(w *walker) {
	all := make([][]Value, len(p.list))
	count := map[Value]int{}
	for i, c := range p.list {
		all[i] = appendFeatures(appendFeatures(nil, w, c.Left, nil), w, c.Right, nil)
		for _, f := range all[i] {
			count[f]++
		}
	}
	p.byRarest = map[Value][]int{}
	for i, fs := range all {
		if len(fs) > 0 {
			f := slices.MinFunc(fs, func(f, g Value) int { return count[f] - count[g] })
			p.byRarest[f] = append(p.byRarest[f], i)
		}
	}
}

// appendFeatures appends the atoms and variables of v, as map keys.
func appendFeatures(list []Value, w *walker, v Value, b bindings) []Value {
	w.all(v, b, func(part Value) bool {
		if part != Nil { // which a solved form may have added
			list = append(list, feature(part))
		}
		return true
	})
	return list
}

// feature returns a key that is equal for equal leaves, and for variables of the
// same name. That others may collide only costs a comparison.
func feature(leaf Value) Value {
	switch leaf := leaf.(type) {
	case Int:
		if leaf.large != nil {
			return Symbol(leaf.large.Bytes())
		}
	case *Var:
		return Int{small: -1<<63 + int64(leaf.number)}
	}
	return leaf
}
