package powerdomain

// Approximates reports whether a ⊑ b (§4.1). A hole, ⊥ or …, is below everything.
// Pairs are compared part by part. A set is below another if each of its members
// is below a member of the other, finished or not.
//
// A family must be covered by a single member: that terms is {'a} together with
// {X : X ∈ terms, X ≠ 'a} is not noticed.
func Approximates(a, b Value) bool {
	t := newTidier()
	t.holesSame = true
	both := t.value(&Pair{a, b}).(*Pair)
	// Each level of the search tries to show that one lower member is below one
	// upper member, by showing the same of the sets inside them.
	var root []setPair
	if !t.covers(Member{Value: both.Cdr}, Member{Value: both.Car}, &premises{}, &root) {
		return false
	}
	stack := []*inclusion{{pending: root}}
	for {
		top := stack[len(stack)-1]
		if len(top.pending) > 0 {
			stack = append(stack, t.newInclusion(pop(&top.pending)))
			continue
		}
		if len(stack) == 1 {
			return true
		}
		if top.trying {
			top.lower, top.next, top.trying = top.lower[1:], 0, false
		}
		switch {
		case len(top.lower) == 0:
			pop(&stack)
		case top.next < len(top.upper):
			m := top.lower[0]
			top.trying = t.covers(top.upper[top.next], m, &premises{list: m.Constraints}, &top.pending)
			top.next++
		case len(stack) == 2:
			return false
		default:
			pop(&stack)
			outer := stack[len(stack)-1]
			outer.pending, outer.trying = nil, false
		}
	}
}

// An inclusion is the state of showing that one set is below another.
type inclusion struct {
	lower, upper []Member // lower[0] is to be placed below upper[next] or a later one
	next         int
	trying       bool      // it is below upper[next-1], provided that pending holds
	pending      []setPair // inner sets
}

// newInclusion leaves to the search only the members that an index cannot place.
func (t *tidier) newInclusion(p setPair) *inclusion {
	at := func(m Member, s *Set) *entry {
		c, has := t.walker.encode(nil, m.Value, s.summary.base)
		return &entry{m, c, has}
	}
	var x index
	for _, m := range p.upper.Members {
		x.add(t, at(m, p.upper))
	}
	in := &inclusion{upper: p.upper.Members}
	for _, m := range p.lower.Members {
		if !x.covers(t, at(m, p.lower)) {
			in.lower = append(in.lower, m)
		}
	}
	return in
}
