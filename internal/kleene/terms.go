package kleene

import (
	"powerful/internal/core"
	"powerful/powerdomain"
)

// recursiveWith returns the definitions that def needs and that need it, with def
// itself, and whether there is any such cycle.
func recursiveWith(def *core.Def, scope []*core.Def) (group []*core.Def, recursive bool) {
	uses, usedBy := map[*core.Binder][]*core.Binder{}, map[*core.Binder][]*core.Binder{}
	for _, d := range scope {
		uses[d.Name] = mentions(d.Value)
		for _, used := range uses[d.Name] {
			usedBy[used] = append(usedBy[used], d.Name)
		}
	}
	below, above := reachable(def.Name, uses), reachable(def.Name, usedBy)
	for _, d := range scope {
		if d == def || below[d.Name] && above[d.Name] {
			group = append(group, d)
		}
	}
	return group, below[def.Name]
}

// reachable returns what lies one or more edges from a name.
func reachable(from *core.Binder, edges map[*core.Binder][]*core.Binder) map[*core.Binder]bool {
	seen := map[*core.Binder]bool{}
	for queue := []*core.Binder{from}; len(queue) > 0; queue = queue[1:] {
		for _, next := range edges[queue[0]] {
			if !seen[next] {
				seen[next], queue = true, append(queue, next)
			}
		}
	}
	return seen
}

// mentions returns the names that e uses.
func mentions(e core.Expr) []*core.Binder {
	var names []*core.Binder
	for queue := []core.Expr{e}; len(queue) > 0; queue = queue[1:] {
		switch e := queue[0].(type) {
		case *core.Var:
			names = append(names, e.Binder)
		case *core.Lambda:
			queue = append(queue, e.Body)
		case *core.Apply:
			queue = append(queue, e.Func, e.Arg)
		case *core.Letrec:
			queue = append(queue, e.Body)
			for _, def := range e.Defs {
				queue = append(queue, def.Value)
			}
		case *core.If:
			queue = append(queue, e.Cond, e.Then, e.Else)
		case *core.Cons:
			queue = append(queue, e.Car, e.Cdr)
		case *core.Prim:
			queue = append(queue, e.Args...)
		case *core.Union:
			queue = append(queue, e.Left, e.Right)
		case *core.Set:
			queue = append(queue, e.Head)
			for _, q := range e.Qualifiers {
				queue = append(queue, q.Expr)
			}
		}
	}
	return names
}

// items returns the items of a list, or nil for anything else.
func items(v powerdomain.Value) []powerdomain.Value {
	var all []powerdomain.Value
	for pair, ok := v.(*powerdomain.Pair); ok; pair, ok = v.(*powerdomain.Pair) {
		all, v = append(all, pair.Car), pair.Cdr
	}
	if v != powerdomain.Nil {
		return nil
	}
	return all
}

// expression returns one that denotes v, unless v has a function or a variable in it.
func expression(v powerdomain.Value) (core.Expr, bool) {
	type hole struct {
		value powerdomain.Value
		into  *core.Expr
	}
	var whole core.Expr
	for queue := []hole{{v, &whole}}; len(queue) > 0; queue = queue[1:] {
		into := queue[0].into
		switch v := queue[0].value.(type) {
		case powerdomain.Bottom:
			*into = &core.Bottom{}
		case powerdomain.Bool:
			*into = &core.Bool{Value: bool(v)}
		case powerdomain.Int:
			*into = &core.Int{Value: v.Big()}
		case powerdomain.Symbol:
			*into = &core.Symbol{Name: string(v)}
		case *powerdomain.Pair:
			pair := &core.Cons{}
			*into, queue = pair, append(queue, hole{v.Car, &pair.Car}, hole{v.Cdr, &pair.Cdr})
		case *powerdomain.Set:
			*into = &core.Phi{}
			for _, m := range v.Members {
				single := &core.Set{}
				*into, queue = &core.Union{Left: single, Right: *into}, append(queue, hole{m.Value, &single.Head})
			}
		default:
			return nil, false
		}
	}
	return whole, true
}
