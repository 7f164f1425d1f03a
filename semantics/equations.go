package semantics

import (
	"slices"

	"powerful/internal/core"
	"powerful/internal/graph"
	"powerful/optimize"
	"powerful/powerdomain"
	"powerful/primitives"
)

type (
	rule  = graph.Rule
	redex = graph.Redex
	node  = graph.Node
	env   = graph.Env
)

// Rules returns the one table of rules: the equations of §4.2, the primitives of
// §5.3.1 and the optimisations of §6.2. It is for this module's teaching tools.
func Rules() []graph.Rule {
	return slices.Concat(equations(), primitives.Rules(), powerdomain.UnionRules(), []rule{loop()}, optimize.Rules())
}

// equations returns E, D and F.
func equations() []rule {
	return slices.Concat(firstOrder(), functions(), sets(), generators(), additions())
}

func firstOrder() []rule {
	return []rule{
		call("E-atom", "E⟦A⟧ρ = A", graph.CallE, func(r *redex) bool {
			return is[*core.Symbol](r) || is[*core.Int](r)
		}, func(r *redex) *node { return r.Atom(r.Node.Expr) }),

		on("E-boolean", "E⟦TRUE⟧ρ = TRUE\nE⟦FALSE⟧ρ = FALSE", func(r *redex, e *core.Bool, _ *env) *node {
			return r.Bool(e.Value)
		}),
		on("E-cons", "E⟦cons(e₁, e₂)⟧ρ = ⟨E⟦e₁⟧ρ, E⟦e₂⟧ρ⟩", func(r *redex, e *core.Cons, ρ *env) *node {
			return r.Pair(r.E(e.Car, ρ), r.E(e.Cdr, ρ))
		}),
		prim("E-car", "E⟦car(e)⟧ρ = left(pair!(E⟦e⟧ρ))", core.Car, func(r *redex, e *core.Prim, ρ *env) *node {
			return r.Left(r.As(graph.PairType, r.E(e.Args[0], ρ), e))
		}),
		prim("E-cdr", "E⟦cdr(e)⟧ρ = right(pair!(E⟦e⟧ρ))", core.Cdr, func(r *redex, e *core.Prim, ρ *env) *node {
			return r.Right(r.As(graph.PairType, r.E(e.Args[0], ρ), e))
		}),
		test("E-bool?", "E⟦bool?(e)⟧ρ = bool?(E⟦e⟧ρ)", core.IsBool, graph.BoolType),
		test("E-atom?", "E⟦atom?(e)⟧ρ = atom?(E⟦e⟧ρ)", core.IsAtom, graph.AtomType),
		test("E-pair?", "E⟦pair?(e)⟧ρ = pair?(E⟦e⟧ρ)", core.IsPair, graph.PairType),
		test("E-func?", "E⟦func?(e)⟧ρ = func?(E⟦e⟧ρ)", core.IsFunc, graph.FuncType),
		test("E-set?", "E⟦set?(e)⟧ρ = set?(E⟦e⟧ρ)", core.IsSet, graph.SetType),

		prim("E-atomeq?", "E⟦atomeq?(e₁, e₂)⟧ρ = atomeq?(atom!(E⟦e₁⟧ρ), atom!(E⟦e₂⟧ρ))", core.AtomEq, func(r *redex, e *core.Prim, ρ *env) *node {
			return r.AtomEq(r.As(graph.AtomType, r.E(e.Args[0], ρ), e), r.As(graph.AtomType, r.E(e.Args[1], ρ), e))
		}),
		prim("E-equal", "E⟦e₁ = e₂⟧ρ = equal?(E⟦e₁⟧ρ, E⟦e₂⟧ρ)", core.Equal, func(r *redex, e *core.Prim, ρ *env) *node {
			return r.Equal(r.E(e.Args[0], ρ), r.E(e.Args[1], ρ), e)
		}),
		// The paper writes out what equal? does with an atom. Leaving it to equal?
		// splits a logical variable two ways instead of four.
		prim("E-null?", "E⟦null?(e)⟧ρ = equal?(E⟦e⟧ρ, [])", core.IsNull, func(r *redex, e *core.Prim, ρ *env) *node {
			return r.Equal(r.E(e.Args[0], ρ), r.Atom(&core.Symbol{Name: core.Nil}), e)
		}),
		prim("E-not", "E⟦not(e)⟧ρ = not(bool!(E⟦e⟧ρ))", core.Not, func(r *redex, e *core.Prim, ρ *env) *node {
			return r.Not(r.As(graph.BoolType, r.E(e.Args[0], ρ), e))
		}),
		on("E-if", "E⟦if e₁ then e₂ else e₃ fi⟧ρ = if(bool!(E⟦e₁⟧ρ), E⟦e₂⟧ρ, E⟦e₃⟧ρ)", func(r *redex, e *core.If, ρ *env) *node {
			return r.If(r.As(graph.BoolType, r.E(e.Cond, ρ), e), r.E(e.Then, ρ), r.E(e.Else, ρ))
		}),
	}
}

func functions() []rule {
	return []rule{
		on("E-identifier", "E⟦id⟧ρ = ρ(id)", func(r *redex, id *core.Var, ρ *env) *node {
			return r.Lookup(ρ, id)
		}),
		on("E-letrec", "E⟦letrec defs in e⟧ρ = E⟦e⟧(D⟦defs⟧ρ)", func(r *redex, e *core.Letrec, ρ *env) *node {
			return r.E(e.Body, r.D(e, ρ))
		}),
		call("D", "D⟦id₁ be e₁, …⟧ρ = ρ′\nρ′ = ρ[F⟦fix⟧(λX. E⟦e₁⟧ρ′[X/id₁])/id₁, …]", graph.CallD, nil, func(r *redex) *node {
			defs, ρ := r.Node.Expr, r.Node.Env
			return r.Define(ρ, func(i int) *node { return r.Apply(r.FFix(), r.Lambda(defs, i, ρ)) })
		}),
		call("F-fix", "F⟦fix⟧ = λf. f(F⟦fix⟧(f))", graph.CallFix, nil, func(r *redex) *node {
			return r.Fix()
		}),
		on("E-lambda", "E⟦λid. e⟧ρ = λX. E⟦e⟧ρ[X/id]", func(r *redex, e *core.Lambda, ρ *env) *node {
			return r.Lambda(e, 0, ρ)
		}),
		on("E-apply", "E⟦e₁(e₂)⟧ρ = func!(E⟦e₁⟧ρ)(E⟦e₂⟧ρ)", func(r *redex, e *core.Apply, ρ *env) *node {
			return r.Apply(r.As(graph.FuncType, r.E(e.Func, ρ), e), r.E(e.Arg, ρ))
		}),
	}
}

func sets() []rule {
	return []rule{
		on("E-phi", "E⟦phi⟧ρ = φ", func(r *redex, _ *core.Phi, _ *env) *node {
			return r.Phi()
		}),
		on("E-union", "E⟦e₁ ∪ e₂⟧ρ = set!(E⟦e₁⟧ρ) ∪ set!(E⟦e₂⟧ρ)", func(r *redex, e *core.Union, ρ *env) *node {
			operand := func(e core.Expr) *node { return r.AsFor(graph.UnionOperand, graph.SetType, r.E(e, ρ), e) }
			return r.Union(operand(e.Left), operand(e.Right))
		}),
		clause("E-singleton", "E⟦{e :}⟧ρ = {E⟦e⟧ρ}",
			func(rest []core.Qualifier) bool { return len(rest) == 0 },
			func(r *redex, e *core.Set, _ int, ρ *env) *node { return r.Singleton(r.E(e.Head, ρ)) }),

		clause("E-condition", "E⟦{e : c, qs}⟧ρ = set!(if(bool!(E⟦c⟧ρ), E⟦{e : qs}⟧ρ, φ))",
			func(rest []core.Qualifier) bool { return rest[0].Name == nil },
			func(r *redex, e *core.Set, i int, ρ *env) *node {
				c := e.Qualifiers[i].Expr
				return r.As(graph.SetType, r.If(r.AsFor(graph.Condition, graph.BoolType, r.E(c, ρ), c), r.EFrom(e, i+1, ρ), r.Phi()), e)
			}),
		clause("E-enumeration", "E⟦{e : id ∈ g, qs}⟧ρ = (λX. E⟦{e : qs}⟧ρ[X/id])⁺(set!(E⟦g⟧ρ))",
			func(rest []core.Qualifier) bool { return rest[0].Name != nil },
			func(r *redex, e *core.Set, i int, ρ *env) *node {
				g := e.Qualifiers[i].Expr
				return r.Plus(r.Lambda(e, i, ρ), r.AsFor(graph.Generator, graph.SetType, r.E(g, ρ), g))
			}),
	}
}

// generators returns the blind enumerations, which package optimize overrides.
func generators() []rule {
	s, t := &core.Binder{Name: "s"}, &core.Binder{Name: "t"}
	terms := &core.Generator{Domain: core.Terms}
	pairs := &core.Set{
		Head:       &core.Cons{Car: &core.Var{Binder: s}, Cdr: &core.Var{Binder: t}},
		Qualifiers: []core.Qualifier{{Name: s, Expr: terms}, {Name: t, Expr: terms}},
	}
	of := func(t graph.Type) func(*redex) bool {
		return func(r *redex) bool { return r.Node.Type.Within(t) }
	}
	return []rule{
		on("E-generator", "E⟦terms⟧ρ = F⟦terms⟧  and likewise for atoms, bools, ints and symbols", func(r *redex, e *core.Generator, _ *env) *node {
			return r.F([...]graph.Type{
				core.Terms: graph.TermType, core.Atoms: graph.AtomType, core.Bools: graph.BoolType,
				core.Ints: graph.IntType, core.Symbols: graph.SymbolType,
			}[e.Domain])
		}),
		call("F-bools", "F⟦bools⟧ = {TRUE} ∪ {FALSE}", graph.CallF, of(graph.BoolType), func(r *redex) *node {
			return r.Union(r.Singleton(r.Bool(true)), r.Singleton(r.Bool(false)))
		}),
		call("F-atoms", "F⟦atoms⟧ = {A₁} ∪ … ∪ {Aₙ}  and likewise for ints and symbols", graph.CallF, of(graph.AtomType), func(r *redex) *node {
			var set *node
			for _, e := range slices.Backward(r.Atoms) {
				if atom := r.Atom(e); !atom.Types().Meets(r.Node.Type) {
					continue
				} else if set == nil {
					set = r.Singleton(atom)
				} else {
					set = r.Union(r.Singleton(atom), set)
				}
			}
			if set == nil {
				return r.Phi()
			}
			return set
		}),
		call("F-terms", "F⟦terms⟧ = F⟦bools⟧ ∪ F⟦atoms⟧ ∪ E⟦{cons(s, t) : s, t ∈ terms}⟧[]", graph.CallF, nil, func(r *redex) *node {
			return r.Union(r.F(graph.BoolType), r.Union(r.F(graph.AtomType), r.E(pairs, nil)))
		}),
	}
}

// additions returns the equations for what the paper's language does not have.
func additions() []rule {
	noMatch := on("E-no-match", "E⟦no-match⟧ρ = ⊥  which ends the equations of a function", func(r *redex, _ *core.NoMatch, _ *env) *node {
		return r.Bottom()
	})
	noMatch.Fault = graph.NoMatch
	rules := []rule{
		on("E-bottom", "E⟦⊥⟧ρ = ⊥", func(r *redex, _ *core.Bottom, _ *env) *node {
			return r.Bottom()
		}),
		noMatch,
		test("E-int?", "E⟦int?(e)⟧ρ = int?(E⟦e⟧ρ)", core.IsInt, graph.IntType),
		test("E-symbol?", "E⟦symbol?(e)⟧ρ = symbol?(E⟦e⟧ρ)", core.IsSymbol, graph.SymbolType),
		on("E-integers", "E⟦e₁ + e₂⟧ρ = int!(E⟦e₁⟧ρ) + int!(E⟦e₂⟧ρ)  and likewise for - * / % < ≤ > ≥ and ranges", func(r *redex, e *core.Prim, ρ *env) *node {
			var args [2]*node
			for i, arg := range e.Args {
				args[i] = r.As(graph.IntType, r.E(arg, ρ), e)
			}
			return r.Arith(e.Op, args[0], args[1], e)
		}),
	}
	for i := range rules {
		rules[i].Section = ""
	}
	return rules
}

// loop has no head: the engine uses it on finding that a term needs itself.
func loop() rule {
	return rule{
		Name: "loop", Class: graph.Simplification,
		Equation: "x = ⊥  if the value of x is needed to compute x\ns = φ  if s is a set whose shape is needed to compute s",
		Rewrite:  func(r *redex) *node { return r.Least(r.Node.Types()) },
	}
}

// call makes an equation of §4.2.
func call(name, equation string, head graph.Kind, when func(*redex) bool, rewrite func(*redex) *node) rule {
	return rule{
		Name: name, Equation: equation, Section: "4.2", Class: graph.Substitution,
		Heads: []graph.Kind{head}, When: when, Rewrite: rewrite,
	}
}

func is[T core.Expr](r *redex) bool {
	_, ok := r.Node.Expr.(T)
	return ok
}

// on makes E's equation for one form of expression.
func on[T core.Expr](name, equation string, rewrite func(r *redex, e T, ρ *env) *node) rule {
	return call(name, equation, graph.CallE, is[T], func(r *redex) *node { return rewrite(r, r.Node.Expr.(T), r.Node.Env) })
}

// prim makes E's equation for one primitive of the language.
func prim(name, equation string, op core.Op, rewrite func(r *redex, e *core.Prim, ρ *env) *node) rule {
	equationOfOp := on(name, equation, rewrite)
	equationOfOp.When = func(r *redex) bool {
		e, ok := r.Node.Expr.(*core.Prim)
		return ok && e.Op == op
	}
	return equationOfOp
}

func test(name, equation string, op core.Op, t graph.Type) rule {
	return prim(name, equation, op, func(r *redex, e *core.Prim, ρ *env) *node { return r.Is(t, r.E(e.Args[0], ρ)) })
}

// clause makes E's equation for a set whose qualifiers, from the i-th on, have one form.
func clause(name, equation string, when func(rest []core.Qualifier) bool, rewrite func(r *redex, e *core.Set, i int, ρ *env) *node) rule {
	return call(name, equation, graph.CallE, func(r *redex) bool {
		e, ok := r.Node.Expr.(*core.Set)
		return ok && when(e.Qualifiers[r.Node.N:])
	}, func(r *redex) *node { return rewrite(r, r.Node.Expr.(*core.Set), int(r.Node.N), r.Node.Env) })
}
