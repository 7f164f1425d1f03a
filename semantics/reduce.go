package semantics

import (
	"powerful/internal/graph"
	"powerful/primitives"
)

// A spine is the path from a term down through strict arguments to the next redex.
// It is kept between steps, since walking down from the root each time is quadratic.
type spine struct {
	root  *node
	focus *node
	above *frame
	shape bool // if the root is a set, its outermost constructor is wanted
	round round
}

// A frame is a primitive that waits for an argument. Branches share their frames.
type frame struct {
	node  *node
	next  *frame
	depth int32
	seen  graph.Epoch
	// mark is the frame at the last depth that was a power of two. If a term needs
	// itself, the spine goes round and round, and meets a mark again (Brent's method).
	mark *frame
}

func newSpine(root *node, shape bool) spine { return spine{root: root, focus: root, shape: shape} }

func (s *spine) descend(arg *node) {
	f := &frame{node: s.focus, next: s.above, depth: 1}
	if s.above != nil {
		f.depth, f.mark = s.above.depth+1, s.above.mark
	}
	if f.depth&(f.depth-1) == 0 {
		f.mark = f
	}
	s.focus, s.above = arg, f
}

// A status says why reduce returned.
type status uint8

const (
	evaluated status = iota // the focus is the root's value
	paused                  // for want of fuel, or at a limit
	stuck                   // on a logical variable
)

// A demand is a split that a redex needs.
type demand struct {
	graph.Split
	rule  *rule
	redex *node
}

// reduce rewrites until the outermost constructor of the spine's root is known. A
// trial is work that may not be needed, so it starts no trials of its own.
func (e *evaluation) reduce(b *branch, s *spine, trial bool) (status, demand) {
	for {
		s.focus = b.store.Resolve(s.focus)
		if s.above == nil && known(s.focus, s.shape) {
			return evaluated, demand{}
		}
		if s.above != nil && known(s.focus, s.above.node.Kind == graph.Plus) {
			s.focus, s.above = s.above.node, s.above.next
			continue
		}
		if e.fuel <= 0 || e.halted() {
			return paused, demand{}
		}
		if s.round.inProgress() {
			e.continueRound(b, s)
			continue
		}
		if arg := e.examine(b, s.focus); arg != nil {
			e.burn(1)
			e.graph.Allocated += frameBytes
			s.descend(arg)
			if arg == s.above.node || arg == s.above.mark.node {
				e.cutLoop(b, s)
			}
			continue
		}
		if e.rule == ParallelOutermost && s.focus.IsCall() && !trial {
			e.startRound(b, s)
			continue
		}
		if s.focus.Kind == graph.Equal && e.onVariable() && !e.finishOtherSide(b, trial) {
			return paused, demand{}
		}
		rule := e.match(b)
		if rule.Split != nil {
			d := demand{rule.Split(&e.redex), rule, s.focus}
			if !trial {
				d = e.fewestWays(b, s, d)
			}
			return stuck, d
		}
		if !e.rewrite(b, rule) {
			return paused, demand{}
		}
		s.tighten(&b.store.Store, e.reading.Level > s.focus.Level)
	}
}

// tighten shortens the path to the focus from the term that waits for it. Each tail
// call adds to that path: an indirection or, if it was local to the branch, a version
// in the store. Left alone, they fill memory, and every later branch walks them.
func (s *spine) tighten(store *graph.Store, local bool) {
	if s.above == nil {
		s.root.Shorten()
		return
	}
	first, second := primitives.Strict(s.above.node)
	for _, arg := range [...]*node{first, second} {
		if arg.Shorten(); local && arg != nil {
			store.Resolve(arg)
		}
	}
}

// cutLoop replaces the focus, which needs itself, by the least value that it can have.
func (e *evaluation) cutLoop(b *branch, s *spine) {
	if !e.spend(1) {
		return
	}
	e.warnOfLoop(s.focus, s.above)
	reading := graph.Reading{Level: b.store.Level}
	b.store.Begin(&e.graph, s.focus, reading)
	e.redex.Node = s.focus
	e.replace(b, e.rules.loop, s.focus, e.rules.loop.Rewrite(&e.redex), reading)
}

// try reduces n with at most *fuel, which it lessens. The turn pays for it afterwards.
func (e *evaluation) try(b *branch, n *node, fuel *int64) (status, demand) {
	s := newSpine(n, false)
	left, before := e.fuel, *fuel
	e.fuel = *fuel
	status, d := e.reduce(b, &s, true)
	*fuel, e.fuel = e.fuel, left-(before-e.fuel)
	return status, d
}

// fewestWays looks, before a split, at the other strict arguments of the primitives
// just above. Steps there that need no split, or a smaller one, go first (§6.3).
func (e *evaluation) fewestWays(b *branch, s *spine, best demand) demand {
	const frames, fuelEach = 4, 200
	for f, i := s.above, 0; f != nil && i < frames; f, i = f.next, i+1 {
		first, second := primitives.Strict(f.node)
		if second == nil || known(b.store.Resolve(first), false) {
			continue
		}
		fuel := int64(fuelEach)
		if status, d := e.try(b, second, &fuel); status == stuck && d.Ways < best.Ways {
			best = d
		}
	}
	return best
}
