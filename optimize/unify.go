package optimize

import (
	"math/bits"
	"slices"

	"powerful/internal/graph"
)

// orient puts first the side of an equation that is to be bound. Of two variables
// that is the one with more values, then the one further in, then the younger. This
// is a total order, so a chain of bindings never leads back up it.
func orient(a, b *node) (u, t *node) {
	if a.Kind != graph.Var {
		return b, a
	}
	if b.Kind != graph.Var {
		return a, b
	}
	order := bits.OnesCount8(uint8(a.Type)) - bits.OnesCount8(uint8(b.Type))
	if order == 0 {
		order = a.Nesting() - b.Nesting()
	}
	if order > 0 || order == 0 && a.Younger(b) {
		return a, b
	}
	return b, a
}

// A unifier tries out bindings on top of a store, which it leaves as it is.
type unifier struct {
	store     *Store
	equations graph.Disequality
	index     map[*node]*node // of equations, once there are many
}

// unify returns the bindings that would make all of d's equations hold, if any can.
func (s *Store) unify(d graph.Disequality) (graph.Disequality, bool) {
	u := unifier{store: s}
	ok := u.unifyAll(d)
	return u.equations, ok
}

func (x *unifier) resolve(t *node) *node {
	for {
		t = x.store.Resolve(t)
		if t.Kind != graph.Var {
			return t
		}
		value := x.index[t]
		if x.index == nil {
			if i := slices.IndexFunc(x.equations, func(eq graph.Equation) bool { return eq.Var == t }); i >= 0 {
				value = x.equations[i].Term
			}
		}
		if value == nil {
			return t
		}
		t = value
	}
}

func (x *unifier) bind(u, t *node) {
	const few = 8
	x.equations = append(x.equations, graph.Equation{Var: u, Term: t})
	if x.index != nil {
		x.index[u] = t
	} else if len(x.equations) > few {
		x.index = map[*node]*node{}
		for _, eq := range x.equations {
			x.index[eq.Var] = eq.Term
		}
	}
}

func (x *unifier) unifyAll(d graph.Disequality) bool {
	work := make([][2]*node, 0, 8)
	for _, eq := range slices.Backward(d) {
		work = append(work, [2]*node{eq.Var, eq.Term})
	}
	var seen map[[2]*node]bool // terms may share their parts
	for len(work) > 0 {
		a, b := x.resolve(work[len(work)-1][0]), x.resolve(work[len(work)-1][1])
		work = work[:len(work)-1]
		switch {
		case a == b:
		case !a.Types().Meets(b.Types()):
			return false
		case a.Kind == graph.Var || b.Kind == graph.Var:
			u, t := orient(a, b)
			if t.Kind == graph.Pair && slices.Contains(x.variables(t), u) {
				return false
			}
			x.bind(u, t)
		case a.Kind != graph.Pair:
			if !graph.SameConstant(a, b) {
				return false
			}
		case !seen[[2]*node{a, b}]:
			if seen == nil {
				seen = map[[2]*node]bool{}
			}
			seen[[2]*node{a, b}] = true
			work = append(work, [2]*node{a.B, b.B}, [2]*node{a.A, b.A})
		}
	}
	return true
}

// variables returns the unbound variables of t, from left to right.
func (x *unifier) variables(t *node) []*node {
	if t = x.resolve(t); t.IsGround() {
		return nil
	}
	var found []*node
	seen := map[*node]bool{}
	for work := []*node{t}; len(work) > 0; {
		t := x.resolve(work[len(work)-1])
		work = work[:len(work)-1]
		if t.IsGround() || seen[t] {
			continue
		}
		seen[t] = true
		if t.Kind == graph.Var {
			found = append(found, t)
		} else {
			work = append(work, t.B, t.A)
		}
	}
	return found
}
