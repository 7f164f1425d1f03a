package powerdomain

import "powerful/internal/graph"

// UnionRules returns the rules that distribute a function over a union tree: the
// ⁺ of §4.1. While it is computed, a set is such a tree, whose leaves are φ,
// singletons, and terms not yet evaluated; a [Set] is what its leaves show so far.
//
// It is a part of the rewrite engine, of use only to package semantics.
func UnionRules() []graph.Rule {
	return []graph.Rule{
		plus("plus-phi", "f⁺(φ) = φ", graph.Phi, func(g *graph.Graph, _, _ *graph.Node) *graph.Node {
			return g.Phi()
		}),
		plus("plus-singleton", "f⁺({x}) = f(x)", graph.Singleton, func(g *graph.Graph, f, set *graph.Node) *graph.Node {
			return g.Apply(f, set.A)
		}),
		plus("plus-union", "f⁺(s ∪ t) = f⁺(s) ∪ f⁺(t)", graph.Union, func(g *graph.Graph, f, set *graph.Node) *graph.Node {
			return g.Union(g.Plus(f, set.A), g.Plus(f, set.B))
		}),
	}
}

func plus(name, equation string, shape graph.Kind, rewrite func(g *graph.Graph, f, set *graph.Node) *graph.Node) graph.Rule {
	return graph.Rule{
		Name: name, Equation: equation, Section: "5.3.1", Class: graph.Simplification,
		Heads:   []graph.Kind{graph.Plus},
		When:    func(r *graph.Redex) bool { return r.A.Kind == shape },
		Rewrite: func(r *graph.Redex) *graph.Node { return rewrite(r.Graph, r.Node.B, r.A) },
	}
}
