package semantics

import (
	"cmp"
	"slices"

	"powerful/internal/core"
	"powerful/internal/graph"
	"powerful/powerdomain"
)

// A reader turns what a branch has found into a member, shallowest parts first, so
// that the limit on size cuts the deepest.
type reader struct {
	*evaluation
	queue  deque[place]
	room   int
	scopes []*scope
}

// A scope is one member being read, the top-level one or an inner one.
type scope struct {
	branch      *branch
	outer       *scope
	member      *powerdomain.Member
	constraints []graph.Disequality
	values      map[*node]powerdomain.Value // of its variables, and of shared terms
}

// A place is where one value goes. It comes from a part, or from a finished term.
type place struct {
	scope *scope
	part  int32
	term  *node
	depth int
	into  *powerdomain.Value
	// set is not nil for a member of an inner set, which has yet to be given room there.
	set *powerdomain.Set
}

// read returns b's member as far as it is known, if it is certain to have an instance.
func (e *evaluation) read(b *branch) (powerdomain.Member, bool) {
	var m powerdomain.Member
	constraints, question := e.settle(b)
	if question.Var != nil {
		return m, false
	}
	r := reader{evaluation: e, room: e.cfg.Size}
	r.scopes = []*scope{{branch: b, member: &m, constraints: constraints}}
	r.queue.pushBack(place{scope: r.scopes[0], depth: 1, into: &m.Value})
	for r.queue.len() > 0 {
		if p := r.queue.popFront(); p.set == nil || r.admit(&p) {
			*p.into = r.value(p)
		}
	}
	for _, s := range r.scopes {
		for _, d := range s.constraints {
			s.member.Constraints = append(s.member.Constraints, s.disequality(d))
		}
	}
	return m, true
}

// take uses the room for one pair or inner member.
func (r *reader) take() bool {
	if r.cfg.Size > 0 && r.room == 0 {
		r.stats.CutBySize = true
		return false
	}
	r.room--
	return true
}

func (r *reader) admit(p *place) bool {
	if !r.take() {
		p.set.Unfinished = true
		return false
	}
	p.set.Members = p.set.Members[:len(p.set.Members)+1]
	p.scope.member = &p.set.Members[len(p.set.Members)-1]
	p.into = &p.scope.member.Value
	r.scopes = append(r.scopes, p.scope)
	return true
}

func (r *reader) value(p place) powerdomain.Value {
	b := p.scope.branch
	car, cdr := place{scope: p.scope, depth: p.depth + 1}, place{scope: p.scope, depth: p.depth + 1}
	if p.term == nil {
		part := b.parts[p.part]
		if part.inner != nil {
			return r.set(part.inner, p)
		}
		if part.leaf == nil && part.halves == 0 {
			return powerdomain.Pending{}
		}
		p.term, car.part, cdr.part = part.leaf, part.halves, part.halves+1
	}
	if p.term != nil { // a variable may have been bound to a pair since it was reached
		t := b.store.Resolve(p.term)
		if t.Kind != graph.Pair || r.cfg.Size == 0 && r.cfg.Depth == 0 {
			return p.scope.term(t)
		}
		if r.cfg.Depth > 0 && p.depth > r.cfg.Depth {
			r.stats.CutByDepth = true
			return powerdomain.Pending{}
		}
		car.term, cdr.term = t.A, t.B
	}
	if !r.take() {
		return powerdomain.Pending{}
	}
	pair := &powerdomain.Pair{}
	car.into, cdr.into = &pair.Car, &pair.Cdr
	r.queue.pushBack(car)
	r.queue.pushBack(cdr)
	return pair
}

func (r *reader) set(inner *innerSet, p place) powerdomain.Value {
	set := &powerdomain.Set{Unfinished: inner.cut}
	var members []*scope
	for _, b := range inner.branches {
		set.Unfinished = set.Unfinished || b.isBusy()
		if b.phase == searching {
			continue
		}
		if constraints, question := r.settle(b); question.Var == nil {
			members = append(members, &scope{branch: b, outer: p.scope, constraints: constraints})
		}
	}
	slices.SortStableFunc(members, func(a, b *scope) int { return cmp.Compare(a.branch.foundAt, b.branch.foundAt) })
	set.Members = make([]powerdomain.Member, 0, len(members))
	for _, s := range members {
		r.queue.pushBack(place{scope: s, depth: p.depth + 1, set: set})
	}
	return set
}

// disequality writes several equations as one between lists.
func (s *scope) disequality(d graph.Disequality) powerdomain.Disequality {
	if len(d) == 1 {
		return powerdomain.Disequality{Left: s.term(d[0].Var), Right: s.term(d[0].Term)}
	}
	var left, right powerdomain.Value = powerdomain.Symbol(core.Nil), powerdomain.Symbol(core.Nil)
	for _, eq := range slices.Backward(d) {
		left = &powerdomain.Pair{Car: s.term(eq.Var), Cdr: left}
		right = &powerdomain.Pair{Car: s.term(eq.Term), Cdr: right}
	}
	return powerdomain.Disequality{Left: left, Right: right}
}

// term returns a leaf or a whole finished term. Parts that it shares stay shared.
func (s *scope) term(t *node) powerdomain.Value {
	type half struct {
		term *node
		into *powerdomain.Value
	}
	var whole powerdomain.Value
	for work := []half{{t, &whole}}; len(work) > 0; {
		h := work[len(work)-1]
		work = work[:len(work)-1]
		t := s.branch.store.Resolve(h.term)
		switch {
		case t.Kind == graph.Var:
			*h.into = s.variable(t)
		case t.Kind != graph.Pair:
			*h.into = constant(t)
		case s.values[t] != nil:
			*h.into = s.values[t]
		default:
			pair := &powerdomain.Pair{}
			*h.into = s.remember(t, pair)
			work = append(work, half{t.B, &pair.Cdr}, half{t.A, &pair.Car})
		}
	}
	return whole
}

func (s *scope) remember(n *node, v powerdomain.Value) powerdomain.Value {
	if s.values == nil {
		s.values = map[*node]powerdomain.Value{}
	}
	s.values[n] = v
	return v
}

// variable returns u as a variable of the member that introduced it.
func (s *scope) variable(u *node) powerdomain.Value {
	for s.branch.nesting > u.Nesting() {
		s = s.outer
	}
	if v := s.values[u]; v != nil {
		return v
	}
	v := &powerdomain.Var{}
	switch u.Type {
	case graph.AtomType:
		v.Domain = powerdomain.Atoms
	case graph.IntType:
		v.Domain = powerdomain.Ints
	case graph.SymbolType:
		v.Domain = powerdomain.Symbols
	}
	s.member.Vars = append(s.member.Vars, v)
	return s.remember(u, v)
}

// constant returns a value that has no parts, and … for anything else.
func constant(n *node) powerdomain.Value {
	switch n.Kind {
	case graph.Bottom:
		return powerdomain.Bottom{}
	case graph.Bool:
		return powerdomain.Bool(n.IsTrue())
	case graph.Symbol:
		return powerdomain.Symbol(n.Text())
	case graph.Int:
		if n.IsSmall() {
			return powerdomain.NewInt(n.N)
		}
		return powerdomain.NewBigInt(n.Big())
	case graph.Lambda:
		if λ, ok := n.Expr.(*core.Lambda); ok {
			return powerdomain.Func{Name: λ.Name}
		}
	}
	return powerdomain.Pending{}
}
