package machine

import (
	"powerful/internal/core"
	"powerful/internal/machine/ir"
	"powerful/internal/source"
)

// test jumps to yes or no as e is TRUE or FALSE. If e is no boolean, the warning is
// about user. What test learns of pairs holds at yes; the caller forgets it for no.
func (c *compiler) test(e, user ir.Expr, yes, no label) {
	c.m.depth.Do(func() {
		switch e := c.bindings(e).(type) {
		case *ir.If:
			c.testIf(e, user, yes, no)
		case *ir.Prim:
			if !c.testPrim(e, yes, no) {
				c.testValue(e, user, yes, no)
			}
		default:
			c.testValue(e, user, yes, no)
		}
	})
}

func (c *compiler) testValue(e, user ir.Expr, yes, no label) {
	switch k, _ := c.m.immediate(e); k {
	case trueWord:
		c.jump(yes)
	case falseWord:
		c.jump(no)
	default:
		s := c.enter()
		c.emitAt(&use{e, user}, instr{op: opTest, b: c.operand(e), yes: yes, no: no})
		c.leave(s)
	}
}

// A use is an operand together with the construct that needs it to have some sort.
type use struct {
	ir.Expr
	by ir.Expr
}

// Pos returns the place of the operator, if there is one, or else of the operand.
func (u *use) Pos() source.Pos {
	switch u.by.(type) {
	case *ir.If, *ir.Prim:
		return u.by.Pos()
	}
	return u.Expr.Pos()
}

func (c *compiler) testIf(e *ir.If, user ir.Expr, yes, no label) {
	then := c.label()
	if k, _ := c.m.immediate(e.Else); k == falseWord {
		c.test(e.Cond, e, then, no)
		c.place(then)
		c.test(e.Then, user, yes, no)
		return
	}
	otherwise := c.label()
	s := c.enter()
	c.test(e.Cond, e, then, otherwise)
	c.place(then)
	c.test(e.Then, user, yes, no)
	c.leave(s)
	c.place(otherwise)
	c.test(e.Else, user, yes, no)
	c.leave(s)
}

func sortTested(op core.Op) sort {
	switch op {
	case core.IsBool:
		return sortBool
	case core.IsAtom:
		return sortAtom
	case core.IsInt:
		return sortInt
	case core.IsSymbol:
		return sortSymbol
	case core.IsFunc:
		return sortFunc
	}
	return sortSet
}

// testPrim reports false if e's primitive is not a test.
func (c *compiler) testPrim(e *ir.Prim, yes, no label) bool {
	switch e.Op {
	case core.Not:
		s := c.enter()
		c.test(e.Args[0], e, no, yes)
		c.leave(s)
	case core.IsPair:
		pair := c.operand(e.Args[0])
		if _, ok := c.parts[pair]; ok {
			c.jump(yes)
		} else {
			c.unpack(pair, yes, no)
		}
	case core.IsBool, core.IsAtom, core.IsInt, core.IsSymbol, core.IsFunc, core.IsSet:
		c.emit(instr{op: opIs, b: c.operand(e.Args[0]), mode: uint8(sortTested(e.Op)), yes: yes, no: no})
	case core.AtomEq:
		left := c.operand(e.Args[0])
		c.require(e, left, sortAtom)
		right := c.operand(e.Args[1])
		c.require(e, right, sortAtom)
		c.emitAt(e, instr{op: opEqual, b: left, c: right, yes: yes, no: no})
		c.afterEqual(yes, no)
	case core.Equal:
		c.equal(e, yes, no)
	case core.Less, core.LessEq, core.Greater, core.GreaterEq:
		c.compare(e, yes, no)
	default:
		return false
	}
	return true
}

func (c *compiler) equal(e *ir.Prim, yes, no label) {
	for i, side := range e.Args {
		if k, ok := c.m.immediate(side); ok {
			c.emit(instr{op: opEqualK, b: c.operand(e.Args[1-i]), k: k, yes: yes, no: no})
			return
		}
	}
	s := c.enter()
	left, right := c.operands(e)
	c.emitAt(e, instr{op: opEqual, b: left, c: right, yes: yes, no: no})
	c.leave(s)
	c.afterEqual(yes, no)
}

// afterEqual emits where opEqual's call of the built-in procedure returns to. The
// result comes in the slot that this instruction tests.
func (as *assembler) afterEqual(yes, no label) {
	as.room++
	last := &as.code[len(as.code)-1]
	last.a = last.retry.dist() - 1
	top := as.top
	as.top = last.a + 1
	as.emit(instr{op: opTest, b: last.a, yes: yes, no: no})
	as.top = top
}

func (c *compiler) compare(e *ir.Prim, yes, no label) {
	s := c.enter()
	defer c.leave(s)
	if e.Op == core.LessEq || e.Op == core.GreaterEq {
		yes, no = no, yes
	}
	less := e.Op == core.Less || e.Op == core.GreaterEq
	in := instr{op: opLess, yes: yes, no: no}
	if k, ok := c.m.immediate(e.Args[1]); ok && k.isSmall() {
		in.op, in.b, in.k = opGreaterK, c.operand(e.Args[0]), k
		if less {
			in.op = opLessK
		}
	} else if in.b, in.c = c.operands(e); !less {
		in.op = opGreater
	}
	c.emitAt(e, in)
}
