package ir

import "powerful/internal/core"

// generator lowers terms, atoms and the like where they stand as values.
func (l *lowerer) generator(e *core.Generator) Expr {
	if l.ground != nil {
		return &Ref{At: e.At, Var: l.ground[e.Domain]}
	}
	x := l.newVar("X", e.At)
	l.makeLogic(x, e.Domain)
	return &Clause{At: e.At, Head: l.use(x, e.At), Logic: []*Var{x}}
}

func (l *lowerer) makeLogic(v *Var, d core.Domain) {
	v.Logic, v.Domain, l.Logic = true, d, true
	if l.defining != nil {
		l.generating = append(l.generating, l.defining)
	}
}

// defineGenerators defines each generator as F's equations do (§4.2), over the
// atoms that the program names.
func (l *lowerer) defineGenerators() {
	var at core.At
	singleton := func(e core.Expr) Expr { return &Clause{Head: &Const{Data: e}} }
	var ints, symbols []Expr
	for _, atom := range l.source.Atoms {
		if _, ok := atom.(*core.Int); ok {
			ints = append(ints, singleton(atom))
		} else {
			symbols = append(symbols, singleton(atom))
		}
	}
	l.ground = map[core.Domain]*Var{}
	define := func(d core.Domain, sets ...Expr) *Ref {
		v := l.newVar(d.String(), at)
		v.Global, v.Value, l.ground[d] = true, newUnion(at, sets), v
		l.Globals = append(l.Globals, v)
		return &Ref{Var: v}
	}
	bools := define(core.Bools, singleton(&core.Bool{Value: true}), singleton(&core.Bool{}))
	atoms := define(core.Atoms, define(core.Symbols, symbols...), define(core.Ints, ints...))
	pairs := &Clause{}
	terms := define(core.Terms, bools, atoms, pairs)
	s, t := l.newVar("s", at), l.newVar("t", at)
	pairs.Head = &List{Items: []Expr{l.use(s, at)}, Tail: l.use(t, at)}
	for _, v := range []*Var{s, t} {
		pairs.Qualifiers = append(pairs.Qualifiers, Qualifier{Goal: &Ref{Var: v}, Holes: []*Var{v}, Set: terms})
	}
	l.recursive([]*Var{terms.Var})
}

// spreadHorn marks every definition that leads to a generator.
func (l *lowerer) spreadHorn() {
	for todo := l.generating; len(todo) > 0; {
		v := todo[len(todo)-1]
		todo = todo[:len(todo)-1]
		if !v.horn {
			v.horn, todo = true, append(todo, v.users...)
		}
	}
	for _, r := range l.recursions {
		r.Horn = r.member.horn
	}
}

// IsHorn reports whether e has logical variables, or names a definition that leads
// to some. Such a set is a relation to be asked, and usually too large to list.
func (p *Program) IsHorn(e Expr) (found bool) {
	if !p.Logic {
		return false
	}
	walk(e, func(e Expr) bool {
		switch e := e.(type) {
		case *Ref:
			found = found || e.Var.horn
		case *Clause:
			found = found || len(e.Logic) > 0
		}
		return !found
	})
	return found
}
