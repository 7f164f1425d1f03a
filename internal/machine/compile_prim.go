package machine

import (
	"slices"

	"powerful/internal/core"
	"powerful/internal/machine/ir"
)

// operand returns a slot for an instruction that will evaluate it.
func (c *compiler) operand(e ir.Expr) int32 {
	if e == c.soFar {
		return c.soFarSlot
	}
	if slot, ok := c.known(e); ok {
		return slot
	}
	switch e := e.(type) {
	case *ir.Ref, *ir.Const:
		return c.lazy(e)
	case *ir.Prim:
		if e.Op == core.Car || e.Op == core.Cdr {
			return c.part(e)
		}
	}
	slot := c.slot()
	c.value(e, slot)
	return slot
}

// operands is operand for two, which keeps their evaluation in order.
func (c *compiler) operands(e *ir.Prim) (left, right int32) {
	left = c.operand(e.Args[0])
	if _, named := e.Args[0].(*ir.Ref); named && c.cheap(e.Args[1], maxCheap) < 0 {
		c.emit(instr{op: opEval, b: left})
	}
	return left, c.operand(e.Args[1])
}

// part returns the slot of a car or cdr, unevaluated.
func (c *compiler) part(e *ir.Prim) (slot int32) {
	c.m.depth.Do(func() { slot = c.operand(e.Args[0]) })
	if _, ok := c.parts[slot]; !ok {
		next, wrong := c.label(), c.wrong(e, slot, sortPair)
		c.unpack(slot, next, wrong)
		c.place(next)
	}
	return c.parts[slot] + int32(e.Op-core.Car)
}

func (c *compiler) unpack(pair int32, yes, no label) {
	parts := c.slots(2)
	c.emit(instr{op: opUnpack, a: parts, b: pair, yes: yes, no: no})
	c.learn(pair, parts)
}

// wrong returns the label of a warning that slot does not have the sort that e needs.
func (c *compiler) wrong(e ir.Expr, slot int32, needs sort) label {
	return c.cold(func() { c.emitAt(e, instr{op: opWrong, b: slot, mode: uint8(needs)}) })
}

// require evaluates slot, and goes on only if it has the sort that e needs.
func (c *compiler) require(e ir.Expr, slot int32, needs sort) {
	next := c.label()
	c.emit(instr{op: opIs, b: slot, mode: uint8(needs), yes: next, no: c.wrong(e, slot, needs)})
	c.place(next)
}

func (c *compiler) prim(e *ir.Prim, dst int32) {
	switch op := e.Op; {
	case op == core.Car || op == core.Cdr:
		c.result(c.part(e), dst)
	case ir.IsArithmetic(op):
		c.produce(dst, func(slot int32) { c.sum(e, slot) })
	case op == core.ListRange || op == core.ListFrom:
		bounds := c.bounds(e)
		c.callBuiltin(c.m.builtin.list[len(bounds)-1], bounds, dst)
	case op == core.SetRange || op == core.SetFrom:
		bounds := c.bounds(e)
		c.produce(dst, func(slot int32) { c.closure(slot, c.m.rangeUnit(len(bounds)), bounds) })
	default:
		yes, no, end := c.label(), c.label(), c.label()
		s := c.enter()
		c.test(e, e, yes, no)
		c.leave(s)
		c.place(yes)
		c.constant(trueWord, dst)
		if dst != tailSlot {
			c.jump(end)
		}
		c.place(no)
		c.constant(falseWord, dst)
		c.place(end)
	}
}

// bounds returns the slots of a range's bounds, checked to be integers.
func (c *compiler) bounds(e *ir.Prim) []int32 {
	slots := make([]int32, len(e.Args))
	for i, arg := range e.Args {
		slots[i] = c.operand(arg)
		if k, ok := c.m.immediate(arg); !ok || !k.isSmall() {
			c.require(e, slots[i], sortInt)
		}
	}
	return slots
}

// sum computes arithmetic into dst, looping down its left operands.
func (c *compiler) sum(e *ir.Prim, dst int32) {
	chain := []*ir.Prim{e}
	for left, ok := e.Args[0].(*ir.Prim); ok && ir.IsArithmetic(left.Op); left, ok = left.Args[0].(*ir.Prim) {
		chain = append(chain, left)
	}
	for i, step := range slices.Backward(chain) {
		s := c.enter()
		c.arithmetic(step, dst, 0)
		c.leave(s)
		if c.soFar = nil; i > 0 {
			c.soFar, c.soFarSlot = step, dst
		}
	}
}

// arithmetic computes e into dst. If giveUp is a label, it goes there unless every
// operand is a small integer already.
func (c *compiler) arithmetic(e *ir.Prim, dst int32, giveUp label) {
	operand := c.operand
	in := instr{op: opAdd + opcode(e.Op-core.Add), a: dst, no: giveUp}
	if giveUp != 0 {
		in.mode = speculative
		operand = func(e ir.Expr) int32 { return c.speculate(e, giveUp) }
	}
	if e.Op != core.Add {
		in.op++ // past opAddK
	}
	k, isConst := c.m.immediate(e.Args[len(e.Args)-1])
	switch {
	case e.Op == core.Neg:
		in.op, in.c, in.b = opSub, operand(e.Args[0]), c.slot()
		c.constant(small(0), in.b)
	case isConst && k.isSmall() && e.Op == core.Add:
		in.op, in.b, in.k = opAddK, operand(e.Args[0]), k
	case isConst && k.isSmall() && e.Op == core.Sub && k.int() != minSmall:
		in.op, in.b, in.k = opAddK, operand(e.Args[0]), -k
	case giveUp != 0:
		in.b, in.c = operand(e.Args[0]), operand(e.Args[1])
	default:
		in.b, in.c = c.operands(e)
	}
	c.emitAt(e, in)
}
