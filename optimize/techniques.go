// Package optimize is §6: it treats a name enumerated from terms, atoms, bools, ints
// or symbols as a logical variable, instead of trying every value blindly.
//
// Such a set rewrites to a binder, term(u). {u}, which ⁺ carries outward until a
// branch of the union tree takes the variable for its own. A primitive that meets
// the variable either simplifies anyway (Technique 1) or splits the set: by type
// (Technique 2), by an equality (Technique 3), or by TRUE and FALSE (Technique 4).
// Each part of a split binds the variable to a finished term or records a
// disequality, in a [Store] that it shares with its ancestors.
//
// It is a part of the rewrite engine, of use only to package semantics.
package optimize

import (
	"slices"

	"powerful/internal/graph"
)

type (
	rule  = graph.Rule
	redex = graph.Redex
	node  = graph.Node
	kinds = []graph.Kind
)

// Rules returns the rules of §6.2, in the order in which they are tried: those that
// do not split come first (§6.3).
func Rules() []graph.Rule {
	onVariables := slices.Concat(reductions(), splits())
	for i := range onVariables {
		onVariables[i].OnVariable = true
	}
	return append(binders(), onVariables...)
}

func binders() []rule {
	return []rule{{
		Name: "F-variable", Section: "6.2", Class: graph.Substitution,
		Equation: "F⟦terms⟧ = term(u). {u}  and likewise for atoms, bools, ints and symbols",
		Heads:    kinds{graph.CallF},
		Rewrite: func(r *redex) *node {
			u := r.Var(r.Node.Type, 0)
			return r.Binder(u, r.Singleton(u))
		},
	}, {
		Name: "plus-binder", Section: "6.2", Class: graph.Simplification,
		Equation: "f⁺(term(u). s) = term(u). f⁺(s)",
		Heads:    kinds{graph.Plus},
		When:     func(r *redex) bool { return r.A.Kind == graph.Binder },
		Rewrite:  func(r *redex) *node { return r.Binder(r.A.B, r.Plus(r.Node.B, r.A.A)) },
	}}
}

// Open returns the body of a binder with a new variable, so that each enumeration
// of a shared set has variables of its own.
func Open(g *graph.Graph, binder *graph.Node, nesting int) (u, body *graph.Node) {
	var functions []*node
	for s := binder.A; s.Kind == graph.Plus; s = s.A {
		functions = append(functions, s.B)
	}
	u = g.Var(binder.B.Type, nesting)
	body = g.Singleton(u)
	for _, f := range slices.Backward(functions) {
		body = g.Plus(f, body)
	}
	return u, body
}

// comparisons are the primitives that Technique 3 is for.
func comparisons() kinds { return kinds{graph.Equal, graph.AtomEq, graph.IsA} }

// sides returns what a comparison compares, with the variable to be bound first.
func sides(r *redex) (u, t *node) {
	if r.Node.Kind == graph.IsA {
		return r.A, r.Node.B
	}
	return orient(r.A, r.B)
}

func reductions() []rule {
	reduction := func(name, equation string, heads kinds, when func(*redex) bool, rewrite func(*redex) *node) rule {
		return rule{Name: name, Equation: equation, Section: "6.2", Class: graph.Simplification, Heads: heads, When: when, Rewrite: rewrite}
	}
	decided := func(r *redex) bool { return r.A.Type.Within(r.Node.Type) || !r.A.Type.Meets(r.Node.Type) }
	never := func(r *redex) *node { return r.Bool(false) }
	return []rule{
		reduction("T1-test", "t?(u) = TRUE  if every value of u is of the type t\nt?(u) = FALSE  if none is",
			kinds{graph.Test}, decided,
			func(r *redex) *node { return r.Bool(r.A.Type.Meets(r.Node.Type)) }),
		reduction("T1-coerce", "t!(u) = u  if every value of u is of the type t\nt!(u) = t!(⊥)  if none is",
			kinds{graph.Coerce}, decided,
			func(r *redex) *node {
				if r.A.Type.Meets(r.Node.Type) {
					return r.A
				}
				return r.Least(r.Node.Type)
			}),
		reduction("T1-same", "equal?(u, u) = TRUE\natomeq?(u, u) = TRUE",
			comparisons(), func(r *redex) bool { return r.A == r.B },
			func(r *redex) *node { return r.Bool(true) }),
		reduction("T1-types", "equal?(u, x) = FALSE  if no value of u is of the type of x",
			comparisons(), func(r *redex) bool {
				u, t := sides(r)
				return !u.Type.Meets(t.Types())
			}, never),
		reduction("T1-occurs", "equal?(u, t) = FALSE  if u occurs inside the finished term t",
			comparisons(), func(r *redex) bool {
				u, t := sides(r)
				return t.IsTerm() && slices.Contains(r.Facts.Variables(t), u)
			}, never),
		reduction("T1-excluded", "equal?(u, t) = FALSE  if u = t would break a disequality",
			comparisons(), func(r *redex) bool {
				u, t := sides(r)
				return t.IsTerm() && r.Facts.Excludes(u, t)
			}, never),
	}
}

func splits() []rule {
	split := func(name, section, equation string, heads kinds, when func(*redex) bool, cases func(*redex) graph.Split) rule {
		return rule{Name: name, Equation: equation, Section: section, Class: graph.Splitting, Heads: heads, When: when, Split: cases}
	}
	byType := append(comparisons(), graph.Test, graph.Coerce)
	return []rule{
		split("T4", "6.2", "bool(u). s = s[TRUE/u] ∪ s[FALSE/u]",
			append(comparisons(), graph.If, graph.Not), func(r *redex) bool { return boolean(r) != nil },
			func(r *redex) graph.Split {
				return graph.Split{Var: boolean(r), Ways: 2, Cases: []graph.Case{{Is: r.Bool(true)}, {Is: r.Bool(false)}}}
			}),
		split("T3", "6.2", "term(u). (… equal?(u, t) …) = (… TRUE …)[t/u] ∪ term(u) u ≠ t. (… FALSE …)  if t is a finished term; likewise for atomeq? and isA?",
			comparisons(), bindable,
			func(r *redex) graph.Split {
				u, t := sides(r)
				return graph.Split{Var: u, Ways: 2, Cases: []graph.Case{{Is: t, Result: r.Bool(true)}, {IsNot: t, Result: r.Bool(false)}}}
			}),
		split("T2-atom", "", "atom(u). s = int(v). s[v/u] ∪ symbol(v). s[v/u]",
			byType, func(r *redex) bool { return subject(r).Type == graph.AtomType },
			func(r *redex) graph.Split {
				u := subject(r)
				return graph.Split{Var: u, Ways: 2, Cases: []graph.Case{
					{Is: r.Var(graph.IntType, u.Nesting())}, {Is: r.Var(graph.SymbolType, u.Nesting())},
				}}
			}),
		split("T2", "6.2", "term(u). s = bool(v). s[v/u] ∪ atom(v). s[v/u] ∪ term(v). term(w). s[⟨v, w⟩/u]",
			byType, nil, splitByType),
		split("enumerate", "", "int(u). s = s[0/u] ∪ s[1/u] ∪ s[-1/u] ∪ s[2/u] ∪ …",
			kinds{graph.Arith}, nil, nextInteger),
	}
}

// subject returns the variable that a primitive is stuck on.
func subject(r *redex) *node {
	if r.B == nil {
		return r.A
	}
	u, _ := orient(r.A, r.B)
	return u
}

// boolean returns a variable that must be TRUE or FALSE before r can go on, or nil.
func boolean(r *redex) *node {
	if u := subject(r); u.Type == graph.BoolType {
		return u
	}
	if _, t := sides(r); r.InMember && t.IsTerm() {
		return firstBoolean(r.Facts.Variables(t))
	}
	return nil
}

func firstBoolean(variables []*node) *node {
	for _, v := range variables {
		if v.Type == graph.BoolType {
			return v
		}
	}
	return nil
}

// bindable reports whether the other side of a comparison can be the variable's
// value. It must be finished, and have no variable of a set further in: the set that
// is split knows nothing of those. Otherwise Technique 2 takes the variable apart.
func bindable(r *redex) bool {
	u, t := sides(r)
	return t.IsTerm() && !slices.ContainsFunc(r.Facts.Variables(t), func(v *node) bool { return v.Nesting() > u.Nesting() })
}

func splitByType(r *redex) graph.Split {
	u := subject(r)
	fresh := func(t graph.Type) *node { return r.Var(t, u.Nesting()) }
	cases := []graph.Case{{Is: fresh(graph.BoolType)}}
	if r.InMember {
		cases = []graph.Case{{Is: r.Bool(true)}, {Is: r.Bool(false)}}
	}
	return graph.Split{Var: u, Ways: 3, Cases: append(cases,
		graph.Case{Is: fresh(graph.AtomType)},
		graph.Case{Is: r.Term(fresh(graph.TermType), fresh(graph.TermType))},
	)}
}

// nextInteger takes one integer off the front of the enumeration. It has no end, so
// it goes after every other split.
func nextInteger(r *redex) graph.Split {
	u := r.A
	if u.Kind != graph.Var {
		u = r.B
	}
	i := r.Facts.Tried(u)
	next := -i / 2
	if i%2 == 1 {
		next = (i + 1) / 2
	}
	return graph.Split{Var: u, Ways: 4, Cases: []graph.Case{{Is: r.Int(next)}, {}}}
}
