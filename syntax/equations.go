package syntax

import (
	"slices"
	"strconv"

	"powerful/internal/core"
)

// function translates the equations of the function called name, or a λ if that is "".
func (t *translator) function(name string, equations []equation) core.Expr {
	defer t.release(t.mark())
	at := t.at(equations[0].at)
	params := t.parameters(equations)

	var body core.Expr
	hole := &body
	for _, eq := range equations {
		if hole == nil {
			t.unreachable(eq, params)
		} else {
			hole = t.equation(eq, params, len(equations) == 1, hole)
		}
	}
	if hole != nil {
		args := make([]*core.Var, len(params))
		for i, param := range params {
			args[i] = &core.Var{At: at, Binder: param}
		}
		*hole = &core.NoMatch{At: at, Func: name, Args: args}
	}
	return curry(at, name, params, body)
}

// parameters makes a function's binders. Those of a single equation that are only
// names come into scope. The rest are arg1, arg2 and so on.
func (t *translator) parameters(equations []equation) []*core.Binder {
	patterns := equations[0].params
	params := make([]*core.Binder, len(patterns))
	if len(equations) == 1 {
		for i, pattern := range patterns {
			if n, ok := pattern.(*name); ok {
				params[i] = t.declare(n)
			}
		}
	}
	for i, pattern := range patterns {
		if params[i] == nil {
			params[i] = t.generated("arg"+strconv.Itoa(i+1), pattern)
		}
	}
	return params
}

// equation fills hole with eq. It returns the hole for what happens if eq does not
// match, or nil if it always does. If eq is alone, params has its whole names bound.
func (t *translator) equation(eq equation, params []*core.Binder, alone bool, hole *core.Expr) *core.Expr {
	defer t.release(t.mark())
	at := t.at(eq.at)
	var m match
	for i, pattern := range eq.params {
		if _, whole := pattern.(*name); !whole || !alone {
			t.match(&m, pattern, pathOf(params[i]))
		}
	}
	body := t.expr(eq.body)
	if len(m.names) > 0 {
		body = apply(at, curry(at, "", m.names, body), m.values)
	}
	if len(m.tests) == 0 {
		*hole = body
		return nil
	}
	test := &core.If{At: at, Cond: conjunction(m.tests), Then: body, Keyword: "if"}
	*hole = test
	if len(m.parts) > 0 {
		// Being lazy, a part is not taken before the tests that say it exists.
		*hole = &core.Letrec{At: at, Defs: m.parts, Body: test}
	}
	return &test.Else
}

// unreachable checks an equation that follows one which always matches, and drops it.
func (t *translator) unreachable(eq equation, params []*core.Binder) {
	t.lint(t.pos(eq.at), "this equation is never used, because an earlier one matches everything",
		"equations are tried from the top; a name in a parameter matches anything, and a symbol needs its quote")
	uses := len(t.uses)
	t.equation(eq, params, false, new(core.Expr))
	t.uses = t.uses[:uses]
}

// A match is what one equation's patterns ask of the arguments, and what they name.
type match struct {
	tests  []core.Expr
	names  []*core.Binder
	values []core.Expr // of the names
	parts  []*core.Def // see shorten
}

// match adds to m the matching of the part at p. It recurses only as deep as brackets nest.
func (t *translator) match(m *match, pattern node, p path) {
	at := t.at(pattern)
	if l, ok := asList(pattern); ok {
		for _, item := range l.items {
			var part *core.Def
			if p, part = t.shorten(p, item); part != nil {
				m.parts = append(m.parts, part)
			}
			m.tests = append(m.tests, prim(at, core.IsPair, p.expr(at)))
			t.match(m, item, p.car())
			p = p.cdr()
		}
		if l.tail == nil {
			t.match(m, &list{at: l.at}, p)
		} else {
			t.match(m, l.tail, p)
		}
	} else if n, ok := pattern.(*name); !ok {
		m.tests = append(m.tests, prim(at, core.Equal, p.expr(at), t.expr(pattern)))
	} else if n.text != wildcard {
		m.names, m.values = append(m.names, t.declare(n)), append(m.values, p.expr(at))
	}
}

func conjunction(tests []core.Expr) core.Expr {
	e := tests[len(tests)-1]
	for _, test := range slices.Backward(tests[:len(tests)-1]) {
		e = and(core.At(test.Pos()), test, e)
	}
	return e
}
