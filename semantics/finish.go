package semantics

import "powerful/internal/graph"

// A variable can be bound only to a finished term. So before u = ⟨a, b⟩ is split, the
// pair is evaluated throughout. It may be infinite or partial, and u ≠ ⟨a, b⟩ must
// still give its members; so the attempt is bounded, and if it fails, Technique 2
// takes u apart and the comparison goes on one level down.
const finishingFuel = 10000

// finishOtherSide finishes, if it can, the pair that the redex compares with a
// variable. It reports false if the evaluation was halted meanwhile.
func (e *evaluation) finishOtherSide(b *branch, trial bool) bool {
	n, u, pair := e.redex.Node, e.redex.A, e.redex.B
	swapped := u.Kind != graph.Var
	if swapped {
		u, pair = pair, u
	}
	if trial || pair.Kind != graph.Pair || pair.IsTerm() || u.Type != graph.TermType {
		return true
	}
	t := e.finish(b, pair)
	if e.halted() {
		return false
	}
	e.examine(b, n)
	if t != nil && swapped {
		e.redex.A = t
	} else if t != nil {
		e.redex.B = t
	}
	return true
}

// finish returns a pair as a finished term, or nil. Where that took nothing from the
// branch's store, it is the pair itself; elsewhere it is a copy.
func (e *evaluation) finish(b *branch, pair *node) *node {
	if pair.GaveUp() {
		return nil
	}
	fuel := int64(finishingFuel)
	finished := map[*node]*node{pair: nil} // nil for those on the path
	path := []*node{pair}
	giveUp := func() *node {
		// Each of these would be tried again in turn, which is quadratic if they are many.
		if (len(path) > 8 || fuel <= 0) && !e.halted() {
			for _, p := range path {
				p.GiveUp()
			}
		}
		return nil
	}
next:
	for len(path) > 0 {
		p := path[len(path)-1]
		halves := [2]*node{p.A, p.B}
		var reading graph.Reading
		copied := false
		for i, half := range halves {
			if status, _ := e.try(b, half, &fuel); status != evaluated {
				return giveUp()
			}
			half = b.store.Read(half, &reading)
			t, visited := finished[half]
			switch {
			case half.IsTerm():
				halves[i] = half
			case t != nil:
				halves[i], copied = t, true
			case visited || half.Kind != graph.Pair || half.GaveUp():
				return giveUp()
			default:
				e.burn(1)
				finished[half], path = nil, append(path, half)
				continue next
			}
		}
		if copied || reading.Level > p.Level {
			finished[p] = e.graph.Term(halves[0], halves[1])
		} else {
			p.Finish(halves[0], halves[1])
			finished[p] = p
		}
		path = path[:len(path)-1]
	}
	return finished[pair]
}
