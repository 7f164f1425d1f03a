package semantics

import (
	"cmp"
	"maps"
	"slices"

	"powerful/internal/graph"
	"powerful/internal/observe"
	"powerful/optimize"
)

// split divides the branch that introduced the demand's variable. That is b, or one
// whose member has b's set inside it, and then the member is copied with all its
// inner sets. It returns the branches to put on the frontier in place of b.
func (e *evaluation) split(b *branch, d demand) []*branch {
	if !e.spend(1) {
		return nil
	}
	owner := b
	for owner.nesting > d.Var.Nesting() {
		owner = owner.set.owner
	}
	event := observe.Event{Kind: observe.Divided, Branch: e.view(b), Rule: d.rule, Redex: d.redex, Var: d.Var, Owner: owner.id}

	type outcome struct {
		graph.Case
		store  optimize.Store
		family []*branch
	}
	owner.store.Index()
	original := owner.family()
	var outcomes []outcome
	for _, c := range d.Cases {
		if owner != b {
			c.Is, c.IsNot = b.store.Export(&e.graph, c.Is), b.store.Export(&e.graph, c.IsNot)
		}
		o := outcome{Case: c, store: owner.store, family: original}
		if !o.store.Assume(&e.graph, d.Var, c, true) {
			continue
		}
		if outcomes != nil {
			if o.family = e.copyFamily(original); o.family == nil {
				continue
			}
		}
		outcomes = append(outcomes, o)
	}
	if len(outcomes) > 1 {
		e.stats.Splits++
	}
	if e.observer != nil {
		for _, o := range outcomes {
			child := *owner
			child.id, child.store = e.newID(), o.store
			if b == owner {
				e.conclude(&child, d.redex, o.Result)
			}
			view := child.view()
			view.Case = o.Case
			event.Children = append(event.Children, view)
		}
		e.observer(&event)
	}
	if outcomes == nil {
		e.remove(owner)
		return nil
	}

	running := slices.Index(original, b)
	var next []*branch
	for i, o := range outcomes {
		o.family[0].store = o.store
		if e.observer != nil {
			e.renumber(o.family, event.Children[i].ID)
		}
		e.inform(o.family[1:], d.Var, o.Case)
		e.conclude(o.family[running], d.redex, o.Result)
		if i == 0 {
			next = append(next, b) // the others of its family are on the frontier already
			continue
		}
		// Those that have waited longest go first, or they might wait for ever.
		busy := slices.DeleteFunc(o.family, func(b *branch) bool { return !b.isBusy() })
		slices.SortStableFunc(busy, func(a, b *branch) int { return cmp.Compare(a.lastTurn, b.lastTurn) })
		next = append(next, busy...)
	}
	return next
}

// inform passes one case of a split to the branches of inner sets. All must know it
// before any is dropped, as that may finish the member.
func (e *evaluation) inform(inner []*branch, u *node, c graph.Case) {
	var excluded []*branch
	for _, b := range inner {
		if !b.store.Assume(&e.graph, u, c, false) {
			excluded = append(excluded, b)
		}
	}
	for _, b := range excluded {
		if b.phase != dead {
			e.drop(b, observe.Emptied)
		}
	}
}

// conclude records what the redex comes to in one case of a split, if that is known.
func (e *evaluation) conclude(b *branch, redex, result *node) {
	if result != nil && redex != nil {
		reading := graph.Reading{Level: b.store.Level, FromVariable: true}
		b.store.Begin(&e.graph, redex, reading)
		b.store.Replace(&e.graph, redex, result, reading)
	}
}

// copyFamily returns a copy of each branch of a family, in the same order. The copy
// of the first is its sibling. It returns nil if the limit on size has no room for that.
func (e *evaluation) copyFamily(family []*branch) []*branch {
	root, m := family[0], family[0].member
	newMember := root.set != nil && root.phase != searching
	if newMember && !m.size.hasRoom(root.depth) {
		root.set.cut, e.stats.CutBySize = true, true
		return nil
	}
	if root.set == nil && m != nil {
		m = &member{size: m.size.clone()}
	}
	copies := make([]*branch, len(family))
	var sets map[*innerSet]*innerSet
	for i, b := range family {
		c := new(branch)
		*c = *b
		c.member, c.tasks, c.parts = m, b.tasks.clone(), slices.Clone(b.parts)
		for j, p := range c.parts {
			if p.inner != nil {
				if sets == nil {
					sets = map[*innerSet]*innerSet{}
				}
				c.parts[j].inner = &innerSet{owner: c, cut: p.inner.cut, plain: maps.Clone(p.inner.plain)}
				sets[p.inner] = c.parts[j].inner
			}
		}
		if i == 0 {
			e.adopt(c, b.set)
		} else {
			e.adopt(c, sets[b.set])
		}
		if newMember && c.phase != searching {
			m.size.count(c, 1)
		}
		e.burn(int64(1 + len(c.parts)/8))
		copies[i] = c
	}
	if root.set == nil && m != nil {
		m.root = copies[0]
	}
	return copies
}

// settle returns the disequalities to report with b's member, or a question that
// must be split on first.
func (e *evaluation) settle(b *branch) ([]graph.Disequality, graph.Equation) {
	if b.set == nil {
		return b.store.Settle(&e.graph, b.nesting, nil)
	}
	return b.store.Settle(&e.graph, b.nesting, &b.set.owner.store)
}

// unsettled returns the split that b needs before it is certain to have an instance.
func (e *evaluation) unsettled(b *branch) (demand, bool) {
	_, question := e.settle(b)
	switch {
	case question.Var == nil:
		return demand{}, false
	case question.Term == nil:
		return e.ask(question, &b.store), true
	}
	return e.ask(question, &b.set.owner.store), true
}

// ask returns the split that equal?(u, t) needs in a member, or for a boolean u, not(u).
func (e *evaluation) ask(question graph.Equation, facts graph.Facts) demand {
	r := &e.redex
	r.Node, r.A, r.B = e.graph.Not(question.Var), question.Var, question.Term
	if question.Term != nil {
		r.Node = e.graph.Equal(r.A, r.B, nil)
	}
	r.Facts, r.InMember = facts, true
	rule := first(e.rules.onVariables[r.Node.Kind], r)
	return demand{Split: rule.Split(r), rule: rule}
}
