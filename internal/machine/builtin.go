package machine

import "powerful/internal/machine/ir"

// builtins are the procedures that are written in instructions, because they may
// have to evaluate something, and so must be as interruptible as any other.
type builtins struct {
	equal, unify, force *unit
	list, members       [2]*unit // ranges with one bound and with two
	identity, evaluate  *unit
	applyRest           [ir.MaxArity]*unit
	trial, nudge, need  *unit
	ask                 *unit
	produce             [2]*unit // every member, or those that equal a goal
	collect, show       *unit
	restart             *unit
}

// siteSlot holds, in equal and unify, the address of the instruction that called them.
const siteSlot = 2

func builtin(params int, emit func(c *compiler)) *unit {
	u := &unit{emit: emit}
	for range params {
		u.params = append(u.params, &ir.Var{})
	}
	return u
}

func newBuiltins() *builtins {
	b := &builtins{}

	// equal(x, y, site) compares car first, as §5.3.1 does.
	b.equal = builtin(3, func(c *compiler) {
		flat, next, yes, no := c.label(), c.label(), c.label(), c.label()
		parts := c.slots(4)
		c.emit(instr{op: opPairs, a: parts, b: 0, c: 1, no: flat})
		c.emit(instr{op: opEqual, mode: inside, b: parts, c: parts + 2, yes: next, no: no})
		c.afterEqual(next, no)
		c.place(next)
		c.callBuiltin(b.equal, []int32{parts + 1, parts + 3, siteSlot}, tailSlot)
		c.place(flat)
		c.emit(instr{op: opEqual, mode: inside, b: 0, c: 1, yes: yes, no: no})
		c.afterEqual(yes, no)
		c.place(yes)
		c.constant(trueWord, tailSlot)
		c.place(no)
		c.constant(falseWord, tailSlot)
	})

	// unify(goal, y, site) is equal where FALSE would end the branch.
	b.unify = builtin(3, func(c *compiler) {
		flat, parts := c.label(), c.slots(4)
		c.emit(instr{op: opPairs, a: parts, b: 0, c: 1, no: flat})
		c.emit(instr{op: opUnify, mode: inside, b: parts, c: parts + 2})
		c.callBuiltin(b.unify, []int32{parts + 1, parts + 3, siteSlot}, tailSlot)
		c.place(flat)
		c.emit(instr{op: opUnify, mode: inside, b: 0, c: 1})
		c.constant(none, tailSlot)
	})

	// force(x, keepHoles, _) evaluates all of x and returns it as a term; it is ⊥ if x is none.
	b.force = builtin(3, func(c *compiler) {
		parts := c.slots(2)
		c.emit(instr{op: opForce, a: parts, b: 0})
		for _, part := range []int32{parts, parts + 1} {
			c.callBuiltin(b.force, []int32{part, 1, 1}, part)
		}
		c.emit(instr{op: opRetag, a: parts, c: parts + 1, n: 3})
	})

	for i, bounds := range [][]int32{{0}, {0, 1}} {
		step := func(c *compiler, empty label) []int32 {
			if more := c.label(); len(bounds) == 2 {
				c.emit(instr{op: opGreater, b: 0, c: 1, yes: empty, no: more})
				c.place(more)
			}
			next := append([]int32{c.slot()}, bounds[1:]...)
			c.emit(instr{op: opAddK, a: next[0], b: 0, k: small(1)})
			return next
		}
		b.list[i] = builtin(len(bounds), func(c *compiler) {
			next, rest := step(c, c.cold(func() { c.constant(nilWord, tailSlot) })), c.slot()
			c.thunk(rest, b.list[i], next)
			c.emit(instr{op: opReturnCons, b: 0, c: rest})
		})
		b.members[i] = builtin(len(bounds), func(c *compiler) {
			next, later := step(c, c.fail), c.label()
			c.emit(instr{op: opChoice, no: later})
			c.emit(instr{op: opYield, b: 0})
			c.place(later)
			c.callBuiltin(b.members[i], next, tailSlot)
		})
	}

	b.identity = builtin(1, func(c *compiler) { c.result(0, tailSlot) })
	b.evaluate = builtin(1, func(c *compiler) {
		c.emit(instr{op: opEval})
		c.constant(none, tailSlot)
	})
	b.trial = builtin(2, func(c *compiler) {
		c.callBuiltin(b.force, []int32{0, 1, 1}, 0)
		c.emit(instr{op: opSettle})
	})
	b.nudge = builtin(1, func(c *compiler) {
		c.emit(instr{op: opEval})
		c.emit(instr{op: opSettle})
	})
	b.need = builtin(3, func(c *compiler) {
		c.emit(instr{op: opNeed, n: 3})
		c.constant(none, tailSlot)
	})

	// ask(goal, set) reads the set's table.
	b.ask = builtin(2, func(c *compiler) {
		answer := c.slot()
		c.emit(instr{op: opAsk, a: answer, b: 0, c: 1})
		c.emit(instr{op: opUnify, b: 0, c: answer})
		c.emit(instr{op: opYield, b: answer})
	})
	// produce(goal, set) fills a table.
	for md, args := range [][]int32{memberMode: nil, goalMode: {2, 0}} {
		b.produce[md] = builtin(2, func(c *compiler) {
			member := c.slot()
			c.constant(none, member) // the lineage
			c.callSlot(nil, instr{op: opEnumerate, a: member, c: 1, mode: uint8(md) | pastGate}, c.slotArguments(args))
			if mode(md) == goalMode {
				member = 0
			}
			c.emit(instr{op: opAnswer, b: member})
		})
	}

	b.collect = builtin(1, func(c *compiler) {
		c.callSlot(nil, instr{op: opEnumerate, a: 0, c: 0}, nil)
		c.emit(instr{op: opDeliver})
	})
	b.show = builtin(1, func(c *compiler) {
		c.emit(instr{op: opEval})
		c.emit(instr{op: opShow})
	})
	b.restart = builtin(restartSlots, func(c *compiler) { c.emit(instr{op: opRestart, n: restartSlots}) })
	return b
}

// rest returns the procedure (f, site, x₁ … xₙ) that applies f to the arguments
// left over from a call that had too many.
func (b *builtins) rest(n int) *unit {
	if b.applyRest[n] == nil {
		b.applyRest[n] = builtin(2+n, func(c *compiler) {
			args := make([]int32, n)
			for i := range args {
				args[i] = int32(2 + i)
			}
			c.callSlot(nil, instr{op: opApply, mode: inside, a: tailSlot, c: 0}, c.slotArguments(args))
		})
	}
	return b.applyRest[n]
}
