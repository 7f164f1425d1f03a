package semantics

import "powerful/internal/graph"

// A round is one step of the parallel outermost rule as §5.1 counts them: expand
// every outermost call, needed or not, and then simplify wherever a primitive can.
type round struct {
	calls, primitives []*node
}

func (r *round) inProgress() bool { return len(r.calls)+len(r.primitives) > 0 }

func (e *evaluation) startRound(b *branch, s *spine) {
	if s.round.calls, _ = e.outermost(b, s.root); s.round.calls == nil {
		s.round.calls = []*node{s.focus}
	}
}

// continueRound takes the round's next step. One that would split, warn or take
// long is left until its result is needed, since it may never be.
func (e *evaluation) continueRound(b *branch, s *spine) {
	list := &s.round.calls
	if len(*list) == 0 {
		list = &s.round.primitives
	}
	expanding := list == &s.round.calls
	n := b.store.Resolve((*list)[0])
	e.burn(1)
	if !n.IsValue() && n.IsCall() == expanding && e.examine(b, n) == nil && !e.onVariable() {
		rule := e.match(b)
		harmless := rule.Fault == graph.NoFault && (rule.Cost == nil || rule.Cost(&e.redex).Steps == 0)
		if harmless || n == s.focus {
			if e.rewrite(b, rule); !expanding {
				return // the result may simplify further
			}
		}
	}
	if *list = (*list)[1:]; expanding && len(*list) == 0 {
		_, s.round.primitives = e.outermost(b, s.root)
	}
}

// outermost returns the calls in a term that are under no call and no λ, and the
// primitives above them, inner ones first.
func (e *evaluation) outermost(b *branch, root *node) (calls, primitives []*node) {
	type visit struct {
		node *node
		left bool // its arguments have been visited
	}
	seen := map[*node]bool{}
	for work := []visit{{node: root}}; len(work) > 0; {
		v := work[len(work)-1]
		work = work[:len(work)-1]
		n := b.store.Resolve(v.node)
		switch {
		case v.left && n.IsCall():
			calls = append(calls, n)
		case v.left && !n.IsValue():
			primitives = append(primitives, n)
		case !seen[n] && !n.IsTerm() && n.Kind != graph.Binder:
			e.work++
			seen[n] = true
			work = append(work, visit{n, true})
			for _, arg := range [...]*node{n.C, n.B, n.A} {
				if arg != nil {
					work = append(work, visit{node: arg})
				}
			}
		}
	}
	return calls, primitives
}
