// Package primitives holds the semantic primitives of §5.3.1, and the integers:
// which arguments each is strict in, and the rules that simplify it.
//
// A rule sees its strict arguments with their outermost constructors known, and
// always applies at once. What a primitive does with a logical variable is in
// package optimize, and ⁺ is in package powerdomain.
//
// It is a part of the rewrite engine, of use only to package semantics.
package primitives

import (
	"slices"

	"powerful/internal/core"
	"powerful/internal/graph"
)

type (
	rule  = graph.Rule
	redex = graph.Redex
	node  = graph.Node
	kinds = []graph.Kind
)

// Strict returns the arguments in which n is strict; either may be nil.
func Strict(n *graph.Node) (first, second *graph.Node) {
	switch n.Kind {
	case graph.AtomEq, graph.Equal, graph.Arith:
		return n.A, n.B
	}
	return n.A, nil
}

// Rules returns the simplification rules, in the order in which they are tried.
func Rules() []graph.Rule {
	rules := slices.Concat(strictness(), functions(), booleans(), atoms(), pairs(), typeTests(), coercions(), equality(), integers())
	for i := range rules {
		rules[i].Class = graph.Simplification
	}
	return rules
}

func strictness() []rule {
	return []rule{{
		Name: "strict", Section: "5.3.1",
		Equation: "p(…, ⊥, …) = ⊥  if p is strict in that argument, and is not a coercion or ⁺",
		Heads: kinds{graph.Apply, graph.If, graph.Not, graph.Left, graph.Right, graph.Test,
			graph.IsA, graph.AtomEq, graph.Equal, graph.Arith},
		When:    func(r *redex) bool { return r.A.Kind == graph.Bottom || r.B != nil && r.B.Kind == graph.Bottom },
		Rewrite: func(r *redex) *node { return r.Bottom() },
	}}
}

func functions() []rule {
	return []rule{{
		Name: "lookup", Section: "4.2",
		Equation: "ρ[x/id](id) = x\nρ[x/other](id) = ρ(id)",
		Heads:    kinds{graph.Lookup},
		Rewrite:  func(r *redex) *node { return r.Node.Env.Find(r.Node.Expr.(*core.Var).Binder) },
	}, {
		Name: "beta", Section: "5.3.1",
		Equation: "(λX. E⟦e⟧ρ[X/id])(x) = E⟦e⟧ρ[x/id]",
		Heads:    kinds{graph.Apply},
		When:     func(r *redex) bool { return r.A.Kind == graph.Lambda },
		Rewrite: func(r *redex) *node {
			id, e, qualifiers := r.A.Abstraction()
			return r.EFrom(e, qualifiers, r.Extend(r.A.Env, id, r.Node.B))
		},
	}, {
		// F⟦fix⟧(g) is the redex itself, so the result is a cycle. Unrolling it
		// would compute a stream that refers to itself over and over.
		Name: "beta-fix", Section: "5.3.2",
		Equation: "(λf. f(F⟦fix⟧(f)))(g) = g(F⟦fix⟧(g))",
		Heads:    kinds{graph.Apply},
		Rewrite:  func(r *redex) *node { return r.Apply(r.Node.B, r.Node) },
	}}
}

func booleans() []rule {
	return []rule{{
		Name: "if-true", Section: "5.3.1",
		Equation: "if(TRUE, a, b) = a",
		Heads:    kinds{graph.If},
		When:     func(r *redex) bool { return r.A.IsTrue() },
		Rewrite:  func(r *redex) *node { return r.Node.B },
	}, {
		Name: "if-false", Section: "5.3.1",
		Equation: "if(FALSE, a, b) = b",
		Heads:    kinds{graph.If},
		Rewrite:  func(r *redex) *node { return r.Node.C },
	}, {
		Name: "not", Section: "5.3.1",
		Equation: "not(TRUE) = FALSE\nnot(FALSE) = TRUE",
		Heads:    kinds{graph.Not},
		Rewrite:  func(r *redex) *node { return r.Bool(!r.A.IsTrue()) },
	}}
}

func atoms() []rule {
	return []rule{{
		Name: "isA?", Section: "5.3.1",
		Equation: "isA?(A) = TRUE\nisA?(B) = FALSE  if B is another atom",
		Heads:    kinds{graph.IsA},
		Rewrite:  func(r *redex) *node { return r.Bool(graph.SameConstant(r.A, r.Node.B)) },
	}, {
		Name: "atomeq?", Section: "5.3.1",
		Equation: "atomeq?(A, x) = isA?(x)",
		Heads:    kinds{graph.AtomEq},
		Rewrite:  func(r *redex) *node { return r.IsA(r.A, r.B) },
	}}
}

func pairs() []rule {
	return []rule{{
		Name: "left", Section: "5.3.1",
		Equation: "left(⟨a, b⟩) = a",
		Heads:    kinds{graph.Left},
		Rewrite:  func(r *redex) *node { return r.A.A },
	}, {
		Name: "right", Section: "5.3.1",
		Equation: "right(⟨a, b⟩) = b",
		Heads:    kinds{graph.Right},
		Rewrite:  func(r *redex) *node { return r.A.B },
	}}
}

func equality() []rule {
	return []rule{{
		Name: "equal-types", Section: "5.3.1",
		Equation: "equal?(a, b) = FALSE  if a and b are of different types",
		Heads:    kinds{graph.Equal},
		When:     func(r *redex) bool { return r.A.Types() != r.B.Types() },
		Rewrite:  func(r *redex) *node { return r.Bool(false) },
	}, {
		Name: "equal-constants", Section: "5.3.1",
		Equation: "equal?(A, A) = TRUE\nequal?(A, B) = FALSE  if A and B are different atoms or booleans",
		Heads:    kinds{graph.Equal},
		When:     func(r *redex) bool { return r.A.IsAtom() || r.A.Kind == graph.Bool },
		Rewrite:  func(r *redex) *node { return r.Bool(graph.SameConstant(r.A, r.B)) },
	}, {
		// A term that shares its parts may be far too large to walk as a tree.
		Name:     "equal-same",
		Equation: "equal?(t, t) = TRUE  if both are one finished term in the graph",
		Heads:    kinds{graph.Equal},
		When:     func(r *redex) bool { return r.A == r.B && r.A.IsTerm() },
		Rewrite:  func(r *redex) *node { return r.Bool(true) },
	}, {
		Name: "equal-pairs", Section: "5.3.1",
		Equation: "equal?(⟨a, b⟩, ⟨c, d⟩) = if(equal?(a, c), equal?(b, d), FALSE)",
		Heads:    kinds{graph.Equal},
		When:     func(r *redex) bool { return r.A.Kind == graph.Pair },
		Rewrite: func(r *redex) *node {
			return r.If(r.Equal(r.A.A, r.B.A, r.Node.Expr), r.Equal(r.A.B, r.B.B, r.Node.Expr), r.Bool(false))
		},
	}, {
		Name: "equal-higher", Section: "5.3.1",
		Equation: "equal?(a, b) = ⊥  if both are functions, or both are sets",
		Heads:    kinds{graph.Equal},
		Fault:    graph.Incomparable,
		Rewrite:  func(r *redex) *node { return r.Bottom() },
	}}
}
