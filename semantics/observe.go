package semantics

import (
	"slices"

	"powerful/internal/graph"
)

// view returns b as an observer sees it, if there is one.
func (e *evaluation) view(b *branch) graph.Branch {
	if e.observe == nil {
		return graph.Branch{}
	}
	return b.view()
}

func (b *branch) view() graph.Branch {
	store := b.store.Store
	v := graph.Branch{ID: b.id, Term: b.term, Store: &store, Constraints: b.store.Constraints()}
	if b.set != nil {
		v.Within = b.set.owner.id
	}
	for _, introduced := range b.variables {
		for _, u := range b.store.Variables(introduced) {
			if u.Nesting() == b.nesting && !slices.Contains(v.Variables, u) {
				v.Variables = append(v.Variables, u)
			}
		}
	}
	return v
}

// announce tells the observer, if there is one, of a move and the branches it made.
func (e *evaluation) announce(event graph.Event, children ...*branch) {
	if e.observe == nil {
		return
	}
	told := event
	for _, child := range children {
		told.Children = append(told.Children, child.view())
	}
	e.observe(&told)
}

// renumber gives new names to a family that has been through a split.
func (e *evaluation) renumber(family []*branch, id int) {
	family[0].id = id
	for _, inner := range family[1:] {
		before := inner.view()
		inner.id = e.newID()
		if inner.isBusy() {
			e.announce(graph.Event{Kind: graph.Continued, Branch: before}, inner)
		}
	}
}
