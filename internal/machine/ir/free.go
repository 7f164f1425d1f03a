package ir

import (
	"cmp"
	"slices"
)

// freeCache remembers a node's free names, so that nested closures are walked once.
type freeCache struct {
	free  []*Var
	known bool
}

func (c *freeCache) cache() *freeCache { return c }

type cached interface{ cache() *freeCache }

// Captured returns the local names whose values e needs, in a fixed order. A local
// function is not among them: it is called directly, and handed what it captures
// as further arguments, so those names take its place.
func (p *Program) Captured(e Expr) []*Var { return p.expand(p.free(e)) }

// CapturedBy is Captured for the function named v. The functions of one group
// capture the same names.
func (p *Program) CapturedBy(v *Var) []*Var {
	g := v.group
	if v.Global {
		return nil
	}
	if !g.known {
		var free []*Var
		for _, member := range g.vars {
			if f := member.Func(); f != nil {
				free = append(free, p.free(f)...)
			} else if member.isRelation {
				free = append(free, member)
			}
		}
		free = slices.DeleteFunc(free, func(w *Var) bool { return w.group == g && w.Func() != nil })
		p.stack.Do(func() { g.captured, g.known = p.expand(free), true })
	}
	return g.captured
}

func (p *Program) expand(free []*Var) []*Var {
	var out []*Var
	for _, v := range free {
		if v.Func() != nil {
			out = append(out, p.CapturedBy(v)...)
		} else {
			out = append(out, v)
		}
	}
	return distinct(out)
}

func distinct(vars []*Var) []*Var {
	slices.SortFunc(vars, func(a, b *Var) int { return cmp.Compare(a.ID, b.ID) })
	return slices.Compact(vars)
}

func (p *Program) free(root Expr) []*Var {
	c, keeps := root.(cached)
	if keeps && c.cache().known {
		return c.cache().free
	}
	var used, bound []*Var
	walk(root, func(e Expr) bool {
		if _, ok := e.(cached); ok && e != root {
			p.stack.Do(func() { used = append(used, p.free(e)...) })
			return false
		}
		switch e := e.(type) {
		case *Ref:
			if !e.Var.Global {
				used = append(used, e.Var)
			}
		case *Func:
			bound = append(bound, e.Params...)
		case *Let:
			bound = append(bound, e.Var)
		case *Letrec:
			bound = append(bound, e.Vars...)
		case *Clause:
			bound = slices.Concat(bound, e.Logic, e.Inputs)
			for _, q := range e.Qualifiers {
				bound = append(bound, q.Holes...)
				if q.Var != nil {
					bound = append(bound, q.Var)
				}
			}
		}
		return true
	})
	bound = distinct(bound)
	free := slices.DeleteFunc(distinct(used), func(v *Var) bool {
		_, found := slices.BinarySearchFunc(bound, v.ID, func(b *Var, id int) int { return cmp.Compare(b.ID, id) })
		return found
	})
	if keeps {
		*c.cache() = freeCache{free: free, known: true}
	}
	return free
}
