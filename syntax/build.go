package syntax

import (
	"slices"

	"powerful/internal/core"
)

func prim(at core.At, op core.Op, args ...core.Expr) core.Expr {
	return &core.Prim{At: at, Op: op, Args: args}
}

func and(at core.At, a, b core.Expr) *core.If {
	return &core.If{At: at, Cond: a, Then: b, Else: &core.Bool{At: at}, Keyword: "and"}
}

func singleton(at core.At, member core.Expr) core.Expr { return &core.Set{At: at, Head: member} }

func union(at core.At, sets []core.Expr) core.Expr {
	e := sets[len(sets)-1]
	for _, s := range slices.Backward(sets[:len(sets)-1]) {
		e = &core.Union{At: at, Left: s, Right: e}
	}
	return e
}

func apply(at core.At, fn core.Expr, args []core.Expr) core.Expr {
	for _, arg := range args {
		fn = &core.Apply{At: at, Func: fn, Arg: arg}
	}
	return fn
}

// curry fills hole with λparams. □, called name, and returns the hole for the body.
func curry(at core.At, name string, params []*core.Binder, hole *core.Expr) *core.Expr {
	for _, param := range params {
		l := &core.Lambda{At: at, Param: param, Name: name}
		*hole, hole, name = l, &l.Body, ""
	}
	return hole
}
