package optimize

import (
	"slices"

	"github.com/benbjohnson/immutable"

	"powerful/internal/graph"
)

// A Store holds one branch's bindings and disequalities. The zero Store is empty,
// and a copy of a Store is independent of it.
//
// A disequality is kept as the equations that would make its sides equal. It is
// broken only when all of them hold, so it is enough to watch the first, u = t. And
// since t is never bound to u (see orient), it is enough to watch u.
type Store struct {
	graph.Store
	variables *immutable.Map[*node, variable]
	own       *constraints // as they were posted, the latest first
}

// A variable is what is known of one that is unbound.
type variable struct {
	watched *constraints
	tried   int64 // integers, by an enumeration
}

type constraints struct {
	first graph.Disequality
	rest  *constraints
}

func (s *Store) variable(u *node) variable {
	if s.variables == nil {
		return variable{}
	}
	v, _ := s.variables.Get(u)
	return v
}

func (s *Store) update(u *node, v variable) {
	if s.variables == nil {
		s.variables = immutable.NewMap[*node, variable](graph.Hasher{})
	}
	s.variables = s.variables.Set(u, v)
}

func (s *Store) watch(g *graph.Graph, d graph.Disequality) {
	u := d[0].Var
	v := s.variable(u)
	v.watched = &constraints{d, v.watched}
	s.update(u, v)
	s.Hold(g, d[0].Term)
}

// Inner returns the store for a set inside this branch's member. It obeys the same
// disequalities, but they are not its own.
func (s *Store) Inner() Store {
	inner := *s
	inner.own = nil
	return inner
}

// Assume adds one case of a split of u, and reports whether the branch still has an
// instance. The variable is the branch's own, or belongs to a set around it.
func (s *Store) Assume(g *graph.Graph, u *graph.Node, c graph.Case, own bool) bool {
	v := s.variable(u)
	switch {
	case c.Is != nil:
		s.Level++
		s.Bind(g, u, c.Is)
		for list := v.watched; list != nil; list = list.rest {
			if rest, unifiable := s.unify(list.first); unifiable && len(rest) == 0 {
				return false
			} else if unifiable {
				s.watch(g, rest)
			}
		}
	case c.IsNot != nil:
		s.Level++
		d := graph.Disequality{{Var: u, Term: c.IsNot}}
		s.watch(g, d)
		if own {
			s.own = &constraints{d, s.own}
		}
	default:
		v.tried++
		s.update(u, v)
	}
	return true
}

// Excludes reports whether u = t would break a disequality.
func (s *Store) Excludes(u, t *graph.Node) bool {
	for list := s.variable(u).watched; list != nil; list = list.rest {
		trial := unifier{store: s, equations: graph.Disequality{{Var: u, Term: t}}}
		if trial.unifyAll(list.first) && len(trial.equations) == 1 {
			return true
		}
	}
	return false
}

// Tried returns how many integers an enumeration of u has tried.
func (s *Store) Tried(u *graph.Node) int64 { return s.variable(u).tried }

// Variables returns the unbound variables in a finished term, each once.
func (s *Store) Variables(t *graph.Node) []*graph.Node {
	return (&unifier{store: s}).variables(t)
}

// Export returns a finished term, which may be nil, as a set further out must be given
// it: with the values of its variables put in, since only this branch may know them.
func (s *Store) Export(g *graph.Graph, t *graph.Node) *graph.Node {
	if t == nil {
		return nil
	}
	copies := map[*node]*node{}
	exported := func(n *node) *node {
		if n = s.Resolve(n); n.Kind != graph.Pair || n.IsGround() {
			return n
		}
		return copies[n]
	}
	for path := []*node{t}; exported(t) == nil; {
		pair := s.Resolve(path[len(path)-1])
		switch car, cdr := exported(pair.A), exported(pair.B); {
		case car == nil:
			path = append(path, pair.A)
		case cdr == nil:
			path = append(path, pair.B)
		default:
			copies[pair], path = g.Term(car, cdr), path[:len(path)-1]
		}
	}
	return exported(t)
}

// Constraints returns the branch's own disequalities that could still be broken,
// oldest first, in terms of unbound variables.
func (s *Store) Constraints() []graph.Disequality {
	var open []graph.Disequality
	for list := s.own; list != nil; list = list.rest {
		if rest, unifiable := s.unify(list.first); unifiable {
			open = append(open, rest)
		}
	}
	slices.Reverse(open)
	return open
}

// Settle sorts the branch's disequalities for reporting its member. The branch is
// in nesting sets, and outer is the store of the one around it, or nil.
//
// A disequality can always be met by a variable of the branch's own that has
// infinitely many values: those are kept. One that has a boolean variable, or only
// outer variables, may have no instance. Then Settle returns the question that must
// be split on first: a boolean variable with no Term, or an equation.
func (s *Store) Settle(g *graph.Graph, nesting int, outer *Store) (kept []graph.Disequality, question graph.Equation) {
	for _, d := range s.Constraints() {
		var variables []*node
		for _, eq := range d {
			variables = append(append(variables, eq.Var), s.Variables(eq.Term)...)
		}
		switch {
		case firstBoolean(variables) != nil:
			return nil, graph.Equation{Var: firstBoolean(variables)}
		case slices.ContainsFunc(variables, func(v *node) bool { return v.Nesting() == nesting }):
			kept = append(kept, d)
		case !slices.ContainsFunc(d, func(eq graph.Equation) bool { return outer.Excludes(eq.Var, s.Export(g, eq.Term)) }):
			return nil, graph.Equation{Var: d[0].Var, Term: s.Export(g, d[0].Term)}
		}
	}
	return kept, graph.Equation{}
}
