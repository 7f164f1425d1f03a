package ir

import "powerful/internal/deep"

// maxPasses bounds the search below. Cut short, it answers yes to everything.
const maxPasses = 24

// MayHoldVariable reports whether the value of e can come from a logical variable.
// A wrong type there is a case that the search rejects, not a mistake to warn of.
// It errs toward yes.
func (p *Program) MayHoldVariable(e Expr) bool {
	if !p.Logic {
		return false
	}
	if p.flow == nil {
		p.findFlow()
	}
	return (&flow{Program: p}).reaches(e)
}

type flow struct {
	*Program
	changed bool
}

// unknownCallee is the entry of Program.flow for the parameters of every function
// that is passed as a value.
const unknownCallee = 0

func (p *Program) findFlow() {
	p.flow = make([]bool, p.vars+1)
	for range maxPasses {
		f := flow{Program: p}
		f.reaches(p.Body)
		for _, v := range p.Globals {
			f.define(v)
		}
		if !f.changed {
			return
		}
	}
	for i := range p.flow {
		p.flow[i] = true
	}
}

func (f *flow) mark(id int, reached bool) {
	if reached && !f.flow[id] {
		f.flow[id], f.changed = true, true
	}
}

func (f *flow) escapes(fn *Func) {
	for _, param := range fn.Params {
		f.mark(param.ID, f.flow[unknownCallee])
	}
}

func (f *flow) define(v *Var) {
	if fn := v.Func(); fn != nil {
		f.mark(v.ID, f.reaches(fn.Body))
	} else {
		f.mark(v.ID, f.reaches(v.Value))
	}
}

func (f *flow) reaches(e Expr) bool {
	return deep.Call(&f.stack, func() (reached bool) {
		switch e := e.(type) {
		case *Ref:
			if fn := e.Var.Func(); fn != nil {
				f.escapes(fn)
			}
			return f.flow[e.Var.ID]
		case *Func:
			f.escapes(e)
		case *Let:
			f.mark(e.Var.ID, f.reaches(e.Value))
			return f.reaches(e.Body)
		case *Letrec:
			for _, v := range e.Vars {
				f.define(v)
			}
			return f.reaches(e.Body)
		case *Call:
			return f.call(e)
		case *Clause:
			return f.clause(e)
		}
		children(e, func(c Expr) { reached = f.reaches(c) || reached })
		return reached
	})
}

func (f *flow) call(e *Call) (reached bool) {
	v, fn := e.Known()
	if fn != nil {
		reached = f.flow[v.ID]
	} else {
		reached = f.reaches(e.Func)
	}
	for i, arg := range e.Args {
		param, here := unknownCallee, f.reaches(arg)
		if fn != nil && i < len(fn.Params) {
			param = fn.Params[i].ID
		}
		f.mark(param, here)
		reached = reached || here
	}
	return reached
}

func (f *flow) clause(e *Clause) bool {
	for _, v := range e.Logic {
		f.mark(v.ID, true)
	}
	for _, q := range e.Qualifiers {
		reached := false
		for _, part := range q.Exprs() {
			reached = f.reaches(part) || reached
		}
		if q.Var != nil {
			f.mark(q.Var.ID, reached)
		}
		for _, hole := range q.Holes {
			f.mark(hole.ID, reached)
		}
	}
	return f.reaches(e.Head)
}
