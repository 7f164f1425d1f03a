package powerdomain

import "slices"

// covers reports whether every instance of the tidy member s is below some
// instance of the tidy member g. known holds s's constraints.
//
// It matches g against s. The variables of s stand for any term, so they are
// rigid; those of g are flexible, and so are the holes of s that fall inside a
// variable of g, since we may fill them as we like.
//
// Inner sets must be the same, unless inner is given: then it receives the pairs
// of sets that are not, for the caller to compare.
func (t *tidier) covers(g, s Member, known *premises, inner *[]setPair) bool {
	u := &t.unifier
	defer u.undo(0)
	// Variables are numbered outermost first, and a filled hole has no number.
	flexible := func(x *Var) bool {
		if x.number == 0 {
			return true
		}
		i, found := slices.BinarySearchFunc(g.Vars, x.number, func(y *Var, n int) int { return y.number - n })
		return found && g.Vars[i] == x
	}
	var different []setPair
	t.matching = append(t.matching[:0], equation{g.Value, s.Value})
	for len(t.matching) > 0 {
		e := pop(&t.matching)
		if isHole(e.right) {
			if e.left == (Bottom{}) && e.right == (Pending{}) {
				return false
			}
			continue
		}
		switch general := e.left.(type) {
		case *Pair:
			special, isPair := e.right.(*Pair)
			if !isPair {
				return false
			}
			t.matching = append(t.matching, equation{general.Cdr, special.Cdr}, equation{general.Car, special.Car})
		case *Var:
			if !u.unify(general, t.walker.rebuild(e.right, nil, false, fillHole), flexible) {
				return false
			}
		case *Set:
			special, isSet := e.right.(*Set)
			if !isSet {
				return false
			}
			if general.summary.id != special.summary.id {
				different = append(different, setPair{special, general})
				continue
			}
			for i, x := range general.summary.free {
				if !u.unify(x, special.summary.free[i], flexible) {
					return false
				}
			}
		default:
			if !sameLeaf(general, e.right) {
				return false
			}
		}
	}
	satisfied := func() bool { return t.satisfied(g.Constraints, known, flexible) }
	switch {
	case len(different) == 0:
		return satisfied()
	case inner == nil:
		return t.instantiate(different, flexible, satisfied)
	case !satisfied():
		return false
	}
	for _, p := range different {
		if len(p.lower.summary.free)+len(p.upper.summary.free) > 0 {
			p = t.substitute(p)
		}
		*inner = append(*inner, p)
	}
	return true
}

// A setPair is two sets at the same place in two members.
type setPair struct{ lower, upper *Set }

func fillHole(part Value) Value {
	if isHole(part) {
		return &Var{}
	}
	return part
}

// satisfied reports whether the constraints follow from the known ones, for some
// choice of the flexible variables that are still unbound.
func (t *tidier) satisfied(constraints []Disequality, known *premises, flexible func(*Var) bool) bool {
	u := &t.unifier
	n := len(u.trail)
	for _, c := range constraints {
		ok := !u.unify(c.Left, c.Right, anyVar) || u.mentions(n, flexible) ||
			known.refute(u, n, func(int) bool { return true })
		u.undo(n)
		if !ok {
			return false
		}
	}
	return true
}

// Matching modulo the order and repetition of members is NP-complete, so it is
// tried only on small sets, and briefly. Giving up keeps a redundant member.
const (
	smallSet      = 256 // bytes of code
	instanceTries = 64
)

// instantiate looks for values of the flexible variables that make each upper
// set the same as its lower one, and for which accept holds. It draws them from
// the parts of the lower sets.
func (t *tidier) instantiate(pairs []setPair, flexible func(*Var) bool, accept func() bool) bool {
	u := &t.unifier
	var unknown []*Var
	var parts, todo []Value
	for _, p := range pairs {
		lower, upper := p.lower.summary, p.upper.summary
		if t.helping || len(upper.free) == 0 || max(lower.size, upper.size) > smallSet ||
			len(p.lower.Members) > len(p.upper.Members) {
			return false
		}
		for _, x := range upper.free {
			if flexible(x) && u.bound[x] == nil && !slices.Contains(unknown, x) {
				unknown = append(unknown, x)
			}
		}
		todo = append(todo, p.lower)
	}
	for len(todo) > 0 {
		switch v := pop(&todo).(type) {
		case *Set:
			for _, m := range v.Members {
				todo = append(todo, m.Value)
				for _, c := range m.Constraints {
					todo = append(todo, c.Left, c.Right)
				}
			}
		case *Pair:
			parts, todo = append(parts, v), append(todo, v.Cdr, v.Car)
		default:
			if !isHole(v) && !slices.Contains(parts, v) {
				parts = append(parts, v)
			}
		}
	}
	if len(parts) == 0 && len(unknown) > 0 {
		return false
	}
	n := len(u.trail)
	for try := range instanceTries {
		u.undo(n)
		choice, ok := try, true
		for _, x := range unknown {
			ok = ok && u.unify(x, parts[choice%len(parts)], flexible)
			choice /= len(parts)
		}
		if choice > 0 {
			break
		}
		if ok && accept() && !slices.ContainsFunc(pairs, func(p setPair) bool {
			p = t.substitute(p)
			return p.lower.summary.id != p.upper.summary.id
		}) {
			return true
		}
	}
	return false
}

// substitute applies the unifier's bindings to two sets, and tidies them afresh.
func (t *tidier) substitute(p setPair) setPair {
	helper := tidier{sets: t.sets, given: t.unifier.bound, helping: true}
	both := helper.value(&Pair{p.lower, p.upper}).(*Pair)
	return setPair{both.Car.(*Set), both.Cdr.(*Set)}
}
