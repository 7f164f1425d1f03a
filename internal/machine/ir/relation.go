package ir

import (
	"slices"

	"powerful/internal/core"
)

// relate finds the functions of g that may come back to the same arguments while
// enumerating their own results, as a walk over a graph does. Each gets the relation
//
//	F be {[a…, x] : x ∈ f(a…)}
//
// and x ∈ f(a…) runs as the goal [a…, x] ∈ F, which is watched for loops and can be tabled.
func (l *lowerer) relate(g *group) {
	if !g.cyclic || slices.ContainsFunc(g.vars, func(v *Var) bool { return v.Func() == nil || len(v.Func().Params) >= MaxTuple }) {
		return
	}
	// Stand-ins for the functions, joined by the calls that make no progress.
	stand := map[*Var]*Var{}
	var all []*Var
	for _, v := range g.vars {
		stand[v] = &Var{}
		all = append(all, stand[v])
	}
	hidden := false
	for _, v := range g.vars {
		hidden = hidden || v.Func().self != nil
		for _, callee := range idleCalls(v.Func()) {
			if stand[callee] != nil {
				stand[v].refers = append(stand[v].refers, stand[callee])
			}
		}
	}
	if !slices.ContainsFunc(l.connect(all), func(g *group) bool { return g.cyclic }) {
		return
	}
	// A function's own table would hide the ancestors of the goals that it asks.
	r := &Recursion{ID: len(l.recursions), Loops: hidden, member: &Var{horn: true}}
	l.recursions = append(l.recursions, r)
	for _, v := range g.vars {
		at := core.At(v.Pos)
		call, x := &Call{At: at, Func: &Ref{At: at, Var: v}, Direct: true}, l.newVar("x", at)
		clause := &Clause{At: at, Qualifiers: []Qualifier{{Goal: &Ref{At: at, Var: x}, Holes: []*Var{x}, Set: call}}}
		for _, p := range v.Func().Params {
			input := l.newVar(p.Name, at)
			clause.Inputs, call.Args = append(clause.Inputs, input), append(call.Args, &Ref{At: at, Var: input})
		}
		items := append(slices.Clone(call.Args), &Ref{At: at, Var: x})
		clause.Head = &List{At: at, Items: items, Tail: &Const{At: at, Data: &core.Symbol{Name: core.Nil}}}
		relation := l.newVar(v.Name, at)
		relation.Global, relation.Value, v.Func().Relation = true, r.mark(clause), relation
	}
}

// idleCalls returns the functions that f enumerates on arguments that are not
// plainly new: not parts of its own, nor built on them, nor counted up or down.
func idleCalls(f *Func) (callees []*Var) {
	computed := map[*Var]bool{}
	idle := func(e Expr) bool {
		switch e := e.(type) {
		case *Ref:
			return !computed[e.Var]
		case *Prim:
			return e.Op == core.Mod || e.Op == core.Not
		case *List:
			return !mentions(e, func(v *Var) bool { return computed[v] || slices.Contains(f.Params, v) })
		}
		return true
	}
	type place struct {
		Expr
		inSet bool
	}
	for todo := []place{{f.Body, false}}; len(todo) > 0; {
		p := todo[len(todo)-1]
		todo = todo[:len(todo)-1]
		switch e := p.Expr.(type) {
		case *Let:
			computed[e.Var] = !idle(e.Value)
			todo = append(todo, place{e.Body, p.inSet})
		case *Letrec:
			todo = append(todo, place{e.Body, p.inSet})
			if e.Vars[0] == f.self {
				todo = append(todo, place{f.self.Value, p.inSet})
			}
		case *If:
			todo = append(todo, place{e.Then, p.inSet}, place{e.Else, p.inSet})
		case *Union:
			for _, set := range e.Sets {
				todo = append(todo, place{set, true})
			}
		case *Clause:
			for _, q := range e.Qualifiers {
				if q.Var != nil {
					computed[q.Var] = !idle(q.Value)
				} else if q.Set != nil {
					todo = append(todo, place{q.Set, true})
				}
			}
		case *Call:
			if v, callee := e.Known(); callee != nil && p.inSet && !slices.ContainsFunc(e.Args, func(arg Expr) bool { return !idle(arg) }) {
				callees = append(callees, v)
			}
		}
	}
	return callees
}
