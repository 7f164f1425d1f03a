package semantics

import (
	"powerful/internal/graph"
	"powerful/internal/observe"
)

// A part is a place in a member. Once evaluated, it has one of the first three fields.
type part struct {
	leaf   *node
	inner  *innerSet
	halves int32 // the index of the car, which the cdr follows
	depth  int32
}

// An innerSet is a set that is part of a member, or of a value that is not a set.
type innerSet struct {
	owner    *branch
	branches []*branch
	cut      bool            // by the limit on size
	plain    map[string]bool // the members so far that can be told apart: see isRepeat
}

// A member is what the branches that compute one top-level member have in common.
type member struct {
	root *branch
	busy int // branches with work left
	size sizeLimit
	seen graph.Epoch
}

func (e *evaluation) beginMember(b *branch, value *node) {
	b.begin(building, newSpine(value, false))
	e.graph.Allocated += int64(min(b.nesting, 1)) * innerBytes
	b.parts, b.foundAt = []part{{depth: int32(b.depth)}}, e.turns
	if e.observer != nil && b.term == nil {
		b.term = value
	}
}

// build records the outermost constructor of one part of a member.
func (e *evaluation) build(b *branch, i int32, value *node) []*branch {
	depth := b.parts[i].depth
	isPair, isSet := value.Kind == graph.Pair, value.Types() == graph.SetType
	if isSet && i == 0 && b == e.whole {
		e.whole, b.member, b.parts = nil, nil, nil
		e.stats.Branches++
		e.beginSearch(b, value)
		e.tell(observe.Built, b)
		return nil
	}
	if (isPair || isSet) && !e.spend(1) {
		return nil
	}
	b.tasks.popFront()
	switch {
	case !isPair && !isSet:
		b.parts[i].leaf = value
	case e.cfg.Depth > 0 && int(depth) > e.cfg.Depth:
		e.stats.CutByDepth = true
	case isSet:
		b.parts[i].inner = &innerSet{owner: b}
		inner := &branch{id: e.newID(), store: b.store.Inner(), nesting: b.nesting + 1, depth: int(depth) + 1, member: b.member}
		e.beginSearch(inner, value)
		e.adopt(inner, b.parts[i].inner)
		e.announce(observe.Event{Kind: observe.Entered, Branch: e.view(b)}, inner)
		e.tell(observe.Built, b)
		return []*branch{inner, b}
	case !b.member.size.admitPair(int(depth)):
		e.stats.CutBySize = true
	default:
		car := int32(len(b.parts))
		b.parts[i].halves = car
		b.parts = append(b.parts, part{depth: depth + 1}, part{depth: depth + 1})
		e.graph.Allocated += 2*partBytes + 3*taskBytes
		enqueue(&b.tasks, e.rule, task{spine: newSpine(value.A, false), part: car}, task{spine: newSpine(value.B, false), part: car + 1})
	}
	e.tell(observe.Built, b)
	return nil
}

// reaches reports whether the limit on size leaves a part at this depth in sight.
func (e *evaluation) reaches(b *branch, depth int) bool {
	if b.member.size.admits(depth - 1) {
		return true
	}
	e.stats.CutBySize = true
	return false
}

// complete ends a branch that is a member and has no task left.
func (e *evaluation) complete(b *branch) {
	if b.set != nil {
		e.tell(observe.Found, b)
		if e.isRepeat(b) {
			b.member.size.count(b, -1)
			e.remove(b)
			return
		}
	}
	b.phase, b.tasks = complete, deque[task]{}
	e.release(b.member)
}

// release counts one branch fewer at work on m, and reports m if that was the last.
func (e *evaluation) release(m *member) {
	if m.busy--; m.busy == 0 && m.root != e.whole && m.root.phase == complete {
		if found, ok := e.read(m.root); ok {
			e.found = append(e.found, found)
			e.announce(observe.Event{Kind: observe.Found, Branch: e.view(m.root), Member: &e.found[len(e.found)-1]})
		}
	}
}

// family returns b and the branches of the sets inside its member, outer ones first.
func (b *branch) family() []*branch {
	all := []*branch{b}
	for i := 0; i < len(all); i++ {
		for _, p := range all[i].parts {
			if p.inner != nil {
				all = append(all, p.inner.branches...)
			}
		}
	}
	return all
}
