package syntax

import (
	"strconv"

	"powerful/internal/core"
)

// A path is a part of a value being matched: some cars and cdrs of a name.
type path struct {
	root   *core.Binder
	steps  uint16 // bit i is set if step i is a cdr
	length uint8
	room   uint8 // how many more steps it may take
}

// Each use of a path spells it out, which is quadratic in a long pattern. So a
// path that runs out of room is named, and the rest start from that name. Patterns
// of an ordinary size never do, which keeps them easy to compile and to read.
const (
	firstRoom = 16
	laterRoom = 2
)

func pathOf(root *core.Binder) path { return path{root: root, room: firstRoom} }

func (p path) car() path { return path{p.root, p.steps, p.length + 1, p.room - 1} }
func (p path) cdr() path { return path{p.root, p.steps | 1<<p.length, p.length + 1, p.room - 1} }

func (p path) expr(at core.At) core.Expr {
	var e core.Expr = &core.Var{At: at, Binder: p.root}
	for i := range p.length {
		op := core.Car
		if p.steps&(1<<i) != 0 {
			op = core.Cdr
		}
		e = prim(at, op, e)
	}
	return e
}

// shorten returns a path to the same part as p with room for a step. If that takes
// a new name, it also returns the name's definition. n is the pattern there.
func (t *translator) shorten(p path, n node) (path, *core.Def) {
	if p.room > 0 {
		return p, nil
	}
	b := t.generated("part"+strconv.Itoa(t.binders), n)
	return path{root: b, room: laterRoom}, &core.Def{Name: b, Value: p.expr(t.at(n))}
}
