package primitives

import (
	"fmt"

	"powerful/internal/graph"
)

func typeTests() []rule {
	return []rule{
		test(graph.BoolType, "5.3.1", "a boolean"),
		test(graph.AtomType, "5.3.1", "an atom"),
		test(graph.PairType, "5.3.1", "a pair"),
		test(graph.FuncType, "5.3.1", "a function"),
		test(graph.SetType, "5.3.1", "a set"),
		test(graph.IntType, "", "an integer"),
		test(graph.SymbolType, "", "a symbol"),
	}
}

func test(t graph.Type, section, noun string) rule {
	return rule{
		Name: t.String() + "?", Section: section,
		Equation: fmt.Sprintf("%[1]s?(x) = TRUE  if x is %[2]s\n%[1]s?(x) = FALSE  if x is of another type", t, noun),
		Heads:    kinds{graph.Test},
		When:     func(r *redex) bool { return r.Node.Type == t },
		Rewrite:  func(r *redex) *node { return r.Bool(r.A.Types().Meets(t)) },
	}
}

func coercions() []rule {
	return []rule{
		coercion(graph.BoolType, "5.3.1", "a boolean"),
		coercion(graph.AtomType, "5.3.1", "an atom"),
		coercion(graph.PairType, "5.3.1", "a pair"),
		coercion(graph.FuncType, "5.3.1", "a function"),
		coercion(graph.SetType, "5.3.1", "a set"),
		coercion(graph.IntType, "", "an integer"),
		{
			Name: "coerce-bottom", Section: "5.3.1",
			Equation: "set!(⊥) = φ\npair!(⊥) = ⟨⊥, ⊥⟩\nt!(⊥) = ⊥  for any other type t",
			Heads:    kinds{graph.Coerce},
			When:     func(r *redex) bool { return r.A.Kind == graph.Bottom },
			Rewrite:  func(r *redex) *node { return r.Least(r.Node.Type) },
		}, {
			Name: "coerce-wrong", Section: "5.3.1",
			Equation: "set!(x) = φ  if x is not a set\npair!(x) = ⟨⊥, ⊥⟩  if x is not a pair\nt!(x) = ⊥  if x is not of the type t",
			Heads:    kinds{graph.Coerce},
			Fault:    graph.WrongType,
			Rewrite:  func(r *redex) *node { return r.Least(r.Node.Type) },
		},
	}
}

func coercion(t graph.Type, section, noun string) rule {
	return rule{
		Name: t.String() + "!", Section: section,
		Equation: fmt.Sprintf("%s!(x) = x  if x is %s", t, noun),
		Heads:    kinds{graph.Coerce},
		When:     func(r *redex) bool { return r.Node.Type == t && r.A.Types().Meets(t) },
		Rewrite:  func(r *redex) *node { return r.A },
	}
}
