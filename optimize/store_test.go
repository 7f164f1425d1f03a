package optimize

import (
	"slices"
	"testing"

	"powerful/internal/graph"
)

func TestADisequalityWakesInAnyOrder(t *testing.T) {
	g := new(graph.Graph)
	a, b, x, y := g.Var(graph.TermType, 0), g.Var(graph.TermType, 0), g.Var(graph.TermType, 0), g.Var(graph.TermType, 0)
	one, two := g.Int(1), g.Int(2)
	bindings := []graph.Equation{{Var: a, Term: g.Term(x, two)}, {Var: b, Term: g.Term(one, y)}, {Var: x, Term: one}, {Var: y, Term: two}}
	var start Store
	start.Assume(g, b, graph.Case{IsNot: a}, true)

	var try func(s Store, left []graph.Equation)
	try = func(s Store, left []graph.Equation) {
		for i, eq := range left {
			next, last := s, len(left) == 1
			if excluded := s.Excludes(eq.Var, eq.Term); excluded != last {
				t.Fatalf("with %d bindings to go, Excludes is %v", len(left), excluded)
			}
			if next.Assume(g, eq.Var, graph.Case{Is: eq.Term}, true) == last {
				t.Fatalf("with %d bindings to go, Assume is %v", len(left), last)
			}
			if !last && len(next.Constraints()) != 1 {
				t.Fatalf("there are %d constraints", len(next.Constraints()))
			}
			try(next, slices.Delete(slices.Clone(left), i, i+1))
		}
	}
	try(start, bindings)
}

func TestADisequalityThatMustHoldIsDropped(t *testing.T) {
	g := new(graph.Graph)
	x, y := g.Var(graph.TermType, 0), g.Var(graph.TermType, 0)
	var s Store
	s.Assume(g, y, graph.Case{IsNot: x}, true)
	byOccurs, byType := s, s
	byOccurs.Assume(g, y, graph.Case{Is: g.Term(x, x)}, true)
	byType.Assume(g, y, graph.Case{Is: g.Var(graph.IntType, 0)}, true)
	byType.Assume(g, x, graph.Case{Is: g.Var(graph.SymbolType, 0)}, true)
	if got := []int{len(s.Constraints()), len(byOccurs.Constraints()), len(byType.Constraints())}; !slices.Equal(got, []int{1, 0, 0}) {
		t.Errorf("the stores have %v constraints", got)
	}
}

func TestSettleAsksAboutOuterVariables(t *testing.T) {
	g := new(graph.Graph)
	x, y, one := g.Var(graph.TermType, 0), g.Var(graph.TermType, 1), g.Int(1)
	var outer Store
	inner := outer.Inner()
	inner.Assume(g, y, graph.Case{IsNot: x}, true)
	if kept, question := inner.Settle(g, 1, &outer); len(kept) != 1 || question.Var != nil {
		t.Errorf("y ≠ x: kept %d, and asked %v", len(kept), question)
	}
	inner.Assume(g, y, graph.Case{Is: one}, true)
	if _, question := inner.Settle(g, 1, &outer); question != (graph.Equation{Var: x, Term: one}) {
		t.Errorf("1 ≠ x: asked %v", question)
	}
	outer.Assume(g, x, graph.Case{IsNot: one}, true)
	if kept, question := inner.Settle(g, 1, &outer); kept != nil || question.Var != nil {
		t.Errorf("1 ≠ x, known outside: kept %d, and asked %v", len(kept), question)
	}
}
