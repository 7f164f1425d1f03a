package machine

import (
	"powerful/internal/machine/ir"
)

// A compiler translates one unit in one mode. Its schemes call each other:
//
//	lazy    a slot that stands for e, evaluating nothing   (compile_lazy.go)
//	value   e's outermost constructor, into a slot or returned (here, compile_prim.go, compile_call.go)
//	test    jump on a boolean                              (compile_cond.go)
//	set     each member of e, or those that equal a goal   (compile_set.go, compile_clause.go, compile_goal.go)
type compiler struct {
	*assembler
	unit    *unit
	mode    mode
	names   map[*ir.Var]int32
	parts   map[int32]int32 // a slot known to be a pair → the slots of its car and cdr
	learned []int32         // the keys of parts, oldest first
	fail    label
	later   []func() // cold code, placed after the body

	soFar       ir.Expr // the left operand that sum has just computed
	soFarSlot   int32
	accumulator ir.Expr // the argument being compiled, if a loop builds it on its last value
}

// A scope is a point to come back to: later slots are free again, and what was
// learned since is forgotten.
type scope struct {
	top     int32
	learned int
}

func (c *compiler) enter() scope { return scope{c.top, len(c.learned)} }

func (c *compiler) leave(s scope) {
	for _, slot := range c.learned[s.learned:] {
		delete(c.parts, slot)
	}
	c.top, c.learned = s.top, c.learned[:s.learned]
}

func (c *compiler) learn(pair, parts int32) {
	c.parts[pair], c.learned = parts, append(c.learned, pair)
}

// cold returns the label of code that is emitted after the body.
func (c *compiler) cold(emit func()) label {
	l, top := c.label(), c.top
	c.later = append(c.later, func() {
		c.top = top
		c.place(l)
		emit()
	})
	return l
}

func (m *Machine) compile(u *unit, md mode) entry {
	c := &compiler{
		assembler: m.assembler(md.extra() + len(u.params)),
		unit:      u, mode: md, names: map[*ir.Var]int32{}, parts: map[int32]int32{},
	}
	for i, p := range u.params {
		c.names[p] = int32(md.extra() + i)
	}
	c.fail = c.cold(func() { c.top = 0; c.emit(instr{op: opFail}) })
	start := c.label()
	switch {
	case u.emit != nil:
		u.emit(c)
	case md == valueMode:
		c.value(u.body, tailSlot)
	default:
		c.setBody(start)
	}
	for _, emit := range c.later {
		emit()
	}
	for _, l := range c.links {
		c.stub(l)
	}
	base := c.finish()
	return entry{pc: base, pastGate: base + c.labels[start]}
}

// refer emits in, a call or a closure, referring to u in mode md.
func (c *compiler) refer(in instr, u *unit, md mode) {
	c.links = append(c.links, &link{unit: u, mode: md, site: int32(len(c.code))})
	c.emit(in)
}

// value evaluates e into dst, or returns it if dst is tailSlot.
func (c *compiler) value(e ir.Expr, dst int32) {
	s := c.enter()
	c.m.depth.Do(func() { c.valueInScope(e, dst) })
	c.leave(s)
}

func (c *compiler) valueInScope(e ir.Expr, dst int32) {
	e = c.bindings(e)
	if slot, ok := c.known(e); ok {
		c.result(slot, dst)
		return
	}
	switch e := e.(type) {
	case *ir.Bottom:
		c.emit(instr{op: opBottom})
	case *ir.NoMatch:
		c.noMatch(e)
	case *ir.If:
		c.branches(e, dst == tailSlot, func(arm ir.Expr) { c.value(arm, dst) })
	case *ir.Call:
		c.call(e, dst)
	case *ir.Prim:
		c.prim(e, dst)
	case *ir.Const:
		if k, ok := c.m.immediate(e); ok {
			c.constant(k, dst)
		} else {
			c.result(c.lazy(e), dst)
		}
	case *ir.List:
		if dst == tailSlot {
			c.returnList(e)
		} else {
			c.lazyInto(e, dst)
		}
	default:
		c.result(c.lazy(e), dst)
	}
}

// result evaluates src and makes it the result.
func (c *compiler) result(src, dst int32) {
	if dst == tailSlot {
		c.emit(instr{op: opReturn, b: src})
		return
	}
	c.emit(instr{op: opEval, b: src})
	c.move(dst, src)
}

func (c *compiler) constant(k word, dst int32) {
	if dst == tailSlot {
		c.emit(instr{op: opReturnK, k: k})
	} else {
		c.emit(instr{op: opConst, a: dst, k: k})
	}
}

// produce runs emit, which leaves an evaluated result in the slot it is given.
func (c *compiler) produce(dst int32, emit func(slot int32)) {
	if dst != tailSlot {
		emit(dst)
		return
	}
	slot := c.slot()
	emit(slot)
	c.emit(instr{op: opYield, b: slot})
}

// branches compiles a conditional whose arms are compiled by arm. Arms in tail
// position do not come back. A chain of elseifs is a loop here.
func (c *compiler) branches(e *ir.If, tail bool, arm func(ir.Expr)) {
	end := c.label()
	for {
		yes, no := c.label(), c.label()
		s := c.enter()
		c.test(e.Cond, e, yes, no)
		c.place(yes)
		arm(e.Then)
		c.leave(s)
		if !tail {
			c.jump(end)
		}
		c.place(no)
		next, ok := e.Else.(*ir.If)
		if !ok {
			break
		}
		e = next
	}
	arm(e.Else)
	c.place(end)
}

func (c *compiler) noMatch(e *ir.NoMatch) {
	args := e.Args[:min(len(e.Args), ir.MaxArity)]
	first := c.slots(len(args))
	for i, arg := range args {
		c.lazyInto(arg, first+int32(i))
	}
	c.emitAt(e, instr{op: opNoMatch, b: first, n: uint16(len(args))})
}
