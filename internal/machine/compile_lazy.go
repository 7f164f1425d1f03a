package machine

import (
	"slices"

	"powerful/internal/core"
	"powerful/internal/machine/ir"
)

// maxCheap is the most primitives that are tried at once rather than delayed.
const maxCheap = 8

// immediate returns e as a word, if it is a constant that needs no heap.
func (m *Machine) immediate(e ir.Expr) (word, bool) {
	if k, ok := e.(*ir.Const); ok {
		switch data := k.Data.(type) {
		case *core.Symbol, *core.Bool:
			return m.constant(data), true
		case *core.Int:
			if data.Value.BitLen() <= 62 {
				return small(data.Value.Int64()), true
			}
		}
	}
	return none, false
}

// known returns the slot that already stands for e: a name, or a part of a pair
// that has been tested.
func (c *compiler) known(e ir.Expr) (int32, bool) {
	var path []core.Op
	for {
		p, ok := e.(*ir.Prim)
		if !ok || p.Op != core.Car && p.Op != core.Cdr {
			break
		}
		if len(path) == len(c.learned) {
			return 0, false
		}
		path, e = append(path, p.Op), p.Args[0]
	}
	r, ok := e.(*ir.Ref)
	if !ok {
		return 0, false
	}
	slot, ok := c.names[r.Var]
	for _, op := range slices.Backward(path) {
		parts, pair := c.parts[slot]
		slot, ok = parts+int32(op-core.Car), ok && pair
	}
	return slot, ok
}

// lazy returns a slot that stands for e, without evaluating it.
func (c *compiler) lazy(e ir.Expr) int32 {
	slot, ok := c.known(e)
	if list, isList := e.(*ir.List); isList && len(list.Items) == 1 {
		car, knownCar := c.known(list.Items[0])
		if cdr, knownCdr := c.known(list.Tail); knownCar && knownCdr {
			slot, ok = c.pairOf(car, cdr)
		}
	}
	if !ok {
		slot = c.slot()
		c.lazyInto(e, slot)
	}
	return slot
}

func (c *compiler) lazyInto(e ir.Expr, dst int32) {
	if slot, ok := c.known(e); ok {
		c.move(dst, slot)
		return
	}
	s := c.enter()
	c.m.depth.Do(func() { c.lazyInScope(e, dst) })
	c.leave(s)
}

func (c *compiler) lazyInScope(e ir.Expr, dst int32) {
	switch e := e.(type) {
	case *ir.Const:
		if k, ok := c.m.immediate(e); ok {
			c.constant(k, dst)
		} else {
			c.emit(instr{op: opGlobal, a: dst, b: c.m.addGlobal(c.m.constant(e.Data))})
		}
		return
	case *ir.Ref:
		if e.Var.Global {
			c.emit(instr{op: opGlobal, a: dst, b: c.m.global(e.Var)})
		} else {
			c.delay(c.m.definition(e.Var), dst)
		}
		return
	case *ir.List:
		c.list(e, dst)
		return
	case *ir.Call:
		// The thunk of f(x, y) needs no code of its own: it is f, capturing x and y.
		if v, f := e.Known(); f != nil && len(f.Params) == len(e.Args) && !slices.ContainsFunc(e.Args, c.needsCode) {
			var slots []int32
			for _, arg := range e.Args {
				slots = append(slots, c.lazy(arg))
			}
			c.thunk(dst, c.m.definition(v), append(slots, c.slotsOf(c.m.program.CapturedBy(v))...))
			c.nudge(e, dst)
			return
		}
	case *ir.Prim:
		if c.cheap(e, maxCheap) >= 0 {
			giveUp, end := c.label(), c.label()
			s := c.enter()
			c.speculateInto(e, dst, giveUp)
			c.leave(s)
			c.jump(end)
			c.place(giveUp)
			defer c.place(end)
		}
	}
	c.delay(c.m.unitFor(e, c.m.program.Captured(e)), dst)
	c.nudge(e, dst)
}

func (c *compiler) nudge(e ir.Expr, thunk int32) {
	if e == c.accumulator {
		c.emit(instr{op: opNudge, b: thunk, c: nudgeEvery})
	}
}

func (c *compiler) needsCode(e ir.Expr) bool {
	_, known := c.known(e)
	_, constant := e.(*ir.Const)
	_, name := e.(*ir.Ref)
	return !known && !constant && !name
}

func (c *compiler) list(e *ir.List, dst int32) {
	rest, ok := c.known(e.Tail)
	if !ok {
		rest = dst
		c.lazyInto(e.Tail, dst)
	}
	for _, item := range slices.Backward(e.Items) {
		s := c.enter()
		car := c.lazy(item)
		if pair, ok := c.pairOf(car, rest); ok {
			rest = pair
		} else {
			c.emit(instr{op: opCons, a: dst, b: car, c: rest})
			rest = dst
		}
		c.leave(s)
	}
	c.move(dst, rest)
}

// pairOf returns the pair that car and cdr were just taken out of, if they were.
func (c *compiler) pairOf(car, cdr int32) (int32, bool) {
	for _, pair := range c.learned[max(len(c.learned)-8, 0):] {
		if c.parts[pair] == car && cdr == car+1 {
			return pair, true
		}
	}
	return 0, false
}

// returnList returns a list that is written out.
func (c *compiler) returnList(e *ir.List) {
	car, cdr, _ := ir.Split(e)
	c.emit(instr{op: opReturnCons, b: c.lazy(car), c: c.lazy(cdr)})
}

// cheap returns what is left of budget after the primitives of e, or -1 if e is
// more than a little arithmetic and selection.
func (c *compiler) cheap(e ir.Expr, budget int) int {
	if !c.needsCode(e) {
		return budget
	}
	p, ok := e.(*ir.Prim)
	if !ok || budget <= 0 || !ir.IsArithmetic(p.Op) && p.Op != core.Car && p.Op != core.Cdr {
		return -1
	}
	budget--
	for _, arg := range p.Args {
		budget = c.cheap(arg, budget)
	}
	return budget
}

// speculate computes a cheap expression from operands that are evaluated already,
// which costs less than a thunk. It goes to giveUp if one is not, or on any error.
func (c *compiler) speculate(e ir.Expr, giveUp label) int32 {
	if !c.needsCode(e) {
		return c.lazy(e)
	}
	slot := c.slot()
	c.speculateInto(e.(*ir.Prim), slot, giveUp)
	return slot
}

func (c *compiler) speculateInto(e *ir.Prim, dst int32, giveUp label) {
	if e.Op != core.Car && e.Op != core.Cdr {
		c.arithmetic(e, dst, giveUp)
		return
	}
	pair, parts, next := c.speculate(e.Args[0], giveUp), c.slots(2), c.label()
	c.emit(instr{op: opUnpack, mode: speculative, a: parts, b: pair, yes: next, no: giveUp})
	c.place(next)
	c.move(dst, parts+int32(e.Op-core.Car))
}

// delay makes the closure of u: a function, a set or a thunk.
func (c *compiler) delay(u *unit, dst int32) { c.closure(dst, u, c.slotsOf(u.captured())) }

func (c *compiler) closure(dst int32, u *unit, captured []int32) {
	if u.isThunk() {
		c.thunk(dst, u, captured)
		return
	}
	c.fill(dst, c.allocate(dst, u, len(captured)), captured)
}

func (u *unit) isThunk() bool { return u.arity == 0 && !ir.IsSet(u.body) }

func (c *compiler) thunk(dst int32, u *unit, captured []int32) {
	in := instr{op: opAlloc, mode: tagThunk, a: dst, k: header(kindThunk, 0, 2+len(captured), 0)}
	switch len(captured) {
	case 1:
		in.op, in.b = opThunk1, captured[0]
	case 2:
		in.op, in.b, in.c = opThunk2, captured[0], captured[1]
	default:
		defer c.fill(dst, 2, captured)
	}
	c.refer(in, u, valueMode)
}

// allocate makes an empty closure of u, and returns where its captured words start.
func (c *compiler) allocate(dst int32, u *unit, captured int) int32 {
	switch {
	case u.isThunk():
		c.refer(instr{op: opAlloc, mode: tagThunk, a: dst, k: header(kindThunk, 0, 2+captured, 0)}, u, valueMode)
	case u.arity > 0:
		c.refer(instr{op: opAlloc, mode: tagFunc, a: dst, k: header(kindFunc, u.arity, 1+captured, 0)}, u, valueMode)
		return 1
	default:
		c.emit(instr{op: opAlloc, mode: tagSet, a: dst, k: header(kindSet, 0, 2+captured, u.number)})
	}
	return 2
}

func (c *compiler) fill(object, first int32, slots []int32) {
	for i, slot := range slots {
		c.emit(instr{op: opStore, a: object, b: slot, c: first + int32(i)})
	}
}

// bindings compiles the lets and letrecs around e, and returns what is inside them.
func (c *compiler) bindings(e ir.Expr) ir.Expr {
	for {
		switch let := e.(type) {
		case *ir.Let:
			c.names[let.Var], e = c.lazy(let.Value), let.Body
		case *ir.Letrec:
			c.letrec(let.Vars)
			e = let.Body
		default:
			return e
		}
	}
}

// letrec makes every closure before it fills any, which ties fix into a cycle.
// Functions need no closure until they are used as values.
func (c *compiler) letrec(vars []*ir.Var) {
	first := map[*ir.Var]int32{}
	for _, v := range vars {
		if v.Func() == nil {
			u := c.m.definition(v)
			c.names[v] = c.slot()
			first[v] = c.allocate(c.names[v], u, len(u.captured()))
		}
	}
	for _, v := range vars {
		if v.Func() == nil {
			c.fill(c.names[v], first[v], c.slotsOf(c.m.definition(v).captured()))
		}
	}
}
