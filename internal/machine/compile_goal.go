package machine

import (
	"slices"

	"powerful/internal/core"
	"powerful/internal/machine/ir"
)

// matchHead unifies the goal with the parts of a clause's head that are written out.
func (c *compiler) matchHead(cl *clause, to sink) {
	if to.mode == goalMode {
		c.match(cl, to.goal[0], cl.Head)
		return
	}
	if items := ir.Tuple(cl.Head); items != nil {
		if len(items) != len(to.goal) {
			c.jump(c.fail)
		}
		for i, item := range items {
			c.match(cl, to.goal[min(i, len(to.goal)-1)], item)
		}
		return
	}
	c.match(cl, c.wholeGoal(to), cl.Head)
}

func (c *compiler) wholeGoal(to sink) int32 {
	list := c.slot()
	c.constant(nilWord, list)
	for _, item := range slices.Backward(to.goal) {
		c.emit(instr{op: opCons, a: list, b: item, c: list})
	}
	return list
}

// fresh returns the variable that e is, if this is its first use and any term will do.
func (cl *clause) fresh(e ir.Expr) *ir.Var {
	if r, ok := e.(*ir.Ref); ok && cl.unmade[r.Var] && r.Var.Domain == core.Terms {
		return r.Var
	}
	return nil
}

// match unifies the part of the goal in slot goal with the part e of the head.
func (c *compiler) match(cl *clause, goal int32, e ir.Expr) {
	for {
		list, ok := e.(*ir.List)
		if !ok {
			break
		}
		car, cdr, _ := ir.Split(list)
		if c.matchVariables(cl, goal, car, cdr) {
			return
		}
		parts := c.slots(2)
		c.emit(instr{op: opMatch, a: parts, b: goal})
		c.m.depth.Do(func() { c.match(cl, parts, car) })
		goal, e = parts+1, cdr
	}
	if k, ok := c.m.immediate(e); ok {
		c.emit(instr{op: opUnifyK, b: goal, k: k})
		return
	}
	r, named := e.(*ir.Ref)
	_, constant := e.(*ir.Const)
	switch {
	case named && cl.unmade[r.Var]:
		c.nameTerm(cl, r.Var, goal, cl.termGoal)
	case named && slices.Contains(cl.Inputs, r.Var):
		c.names[r.Var] = goal
	case named && cl.holes[r.Var]:
		delete(cl.holes, r.Var)
		cl.given[r.Var] = goal
	case constant || named && r.Var.Logic:
		s := c.enter()
		c.emitAt(e, instr{op: opUnify, b: goal, c: c.lazy(e)})
		c.leave(s)
	default:
		cl.computed = append(cl.computed, computedPart{goal, e})
	}
}

// matchVariables handles the commonest pairs, [new | new] and [old | new], with a
// short cut for a goal that is a term or a fresh variable.
func (c *compiler) matchVariables(cl *clause, goal int32, car, cdr ir.Expr) bool {
	head, tail := cl.fresh(car), cl.fresh(cdr)
	old, isName := car.(*ir.Ref)
	if tail == nil || head == tail || head == nil && (!isName || !old.Var.Logic || cl.unmade[old.Var]) {
		return false
	}
	parts, done := c.slots(2), c.label()
	if head != nil {
		c.emit(instr{op: opMatch, a: parts, b: goal, yes: done})
		c.nameTerm(cl, head, parts, cl.termGoal)
	} else {
		c.emit(instr{op: opPut, a: parts + 1, b: goal, c: c.names[old.Var], yes: done})
		c.emit(instr{op: opMatch, a: parts, b: goal})
		c.emitAt(car, instr{op: opUnify, b: parts, c: c.names[old.Var]})
	}
	c.nameTerm(cl, tail, parts+1, cl.termGoal)
	c.place(done)
	return true
}

// asksNothing reports whether q's goal is only a list of new names. Any member will
// do for such a goal, and it is cheaper to take each one apart.
func (cl *clause) asksNothing(q ir.Qualifier) bool {
	isHole := func(e ir.Expr) bool {
		r, ok := e.(*ir.Ref)
		if !ok || !slices.Contains(q.Holes, r.Var) {
			return false
		}
		_, given := cl.given[r.Var]
		return !given
	}
	list, ok := q.Goal.(*ir.List)
	if !ok {
		return isHole(q.Goal)
	}
	return (ir.IsNil(list.Tail) || isHole(list.Tail)) && !slices.ContainsFunc(list.Items, func(e ir.Expr) bool { return !isHole(e) })
}

// ask builds q's goal and returns the sink that wants it.
func (c *compiler) ask(cl *clause, q ir.Qualifier) sink {
	for _, v := range q.Holes {
		slot, given := cl.given[v]
		if !given {
			slot = c.slot()
			c.cell(slot, kindHole, 0)
		}
		c.names[v] = slot
	}
	c.makeVariables(cl, q.Goal)
	items := ir.Tuple(q.Goal)
	to := sink{mode: goalMode + mode(len(items)), terms: ir.IsTerm(q.Goal)}
	if items == nil {
		items = []ir.Expr{q.Goal}
	}
	for _, item := range items {
		to.goal = append(to.goal, c.lazy(item))
	}
	return to
}

// lastEnumeration compiles q as a tail call, if nothing is left to do after it.
func (c *compiler) lastEnumeration(cl *clause, q ir.Qualifier, to sink) bool {
	if to.mode == memberMode {
		head, _ := cl.Head.(*ir.Ref)
		goal, _ := q.Goal.(*ir.Ref)
		if head == nil || goal == nil || head.Var != goal.Var || len(q.Holes) == 0 {
			return false
		}
		c.makeVariables(cl, q.Set)
		c.set(q.Set, cl.Clause, to)
		return true
	}
	if len(cl.computed) > 0 || cl.asksNothing(q) {
		return false
	}
	c.makeVariables(cl, q.Set)
	inner := c.ask(cl, q)
	inner.dst, inner.done = to.dst, to.done
	if to.dst != tailSlot {
		inner.dst = c.slot()
	}
	c.set(q.Set, cl.Clause, inner)
	return true
}

func (c *compiler) enumeration(cl *clause, q ir.Qualifier) {
	c.makeVariables(cl, q.Set)
	to := sink{mode: memberMode}
	if !cl.asksNothing(q) {
		to = c.ask(cl, q)
	}
	s := c.enter()
	to.dst, to.done = c.slot(), c.label()
	c.set(q.Set, cl.Clause, to)
	c.place(to.done)
	if to.mode != memberMode {
		c.leave(s)
		for _, v := range q.Holes {
			c.emit(instr{op: opDeref, a: c.names[v]})
		}
		return
	}
	member, goal := to.dst, q.Goal
	for car, cdr, ok := ir.Split(goal); ok; car, cdr, ok = ir.Split(goal) {
		next := c.label()
		c.unpack(member, next, c.fail)
		c.place(next)
		c.names[car.(*ir.Ref).Var] = c.parts[member]
		member, goal = c.parts[member]+1, cdr
	}
	if r, ok := goal.(*ir.Ref); ok {
		c.names[r.Var] = member
	} else {
		c.emit(instr{op: opUnifyK, b: member, k: nilWord})
	}
}

// selectClauses starts the procedure of a union that is asked a goal.
func (c *compiler) selectClauses(u *ir.Union, to sink, start label) {
	r := c.unit.recursion
	if r == nil {
		c.place(start)
		c.set(u, u, to)
		return
	}
	if r.Shrinking != nil && r.Arity == 0 && to.mode > goalMode {
		c.place(start) // the goal, which shrinks as a whole, is a pair
		c.set(u, u, to)
		return
	}
	var shrinking []int32
	if to.mode == goalMode+mode(r.Arity) {
		for _, item := range r.Shrinking {
			shrinking = append(shrinking, to.goal[item])
		}
	}
	index := c.clauseIndex(u, to)
	c.peek(index, to, shrinking)
	for _, slot := range shrinking {
		next := c.label()
		c.emit(instr{op: opOpen, b: slot, yes: next, no: start})
		c.place(next)
	}
	s := c.enter()
	c.emit(instr{op: opGate, n: uint16(c.mode.extra()), k: word(c.mode), c: c.lazy(&ir.Ref{Var: c.unit.self}), yes: start})
	c.leave(s)
	c.place(start)
	c.selected(index, u, to)
}

func (c *compiler) selectAmong(u *ir.Union, to sink) {
	index := c.clauseIndex(u, to)
	c.peek(index, to, to.goal)
	c.selected(index, u, to)
}

// peek jumps straight to the one clause that takes a pair at one of slots.
func (c *compiler) peek(index *clauseIndex, to sink, slots []int32) {
	for item, slot := range to.goal {
		if only := index.onlyPair(item); only >= 0 && slices.Contains(slots, slot) {
			next := c.label()
			c.emit(instr{op: opPeek, b: slot, yes: index.entries[only], no: next})
			c.place(next)
			return
		}
	}
}

func (c *compiler) clauseIndex(u *ir.Union, to sink) *clauseIndex {
	index := &clauseIndex{slots: to.goal}
	for _, set := range u.Sets {
		var head []ir.Expr
		if cl, ok := set.(*ir.Clause); ok && to.mode == goalMode {
			head = []ir.Expr{cl.Head}
		} else if ok {
			head = ir.Tuple(cl.Head)
		}
		if len(head) != len(to.goal) {
			head = nil
		}
		index.heads, index.entries = append(index.heads, head), append(index.entries, c.label())
	}
	return index
}

func (c *compiler) selected(index *clauseIndex, u *ir.Union, to sink) {
	labels := slices.Clone(index.entries)
	index.root = c.m.newSelection(index, make([]int32, len(labels)))
	for i := range labels {
		index.root.clauses[i] = int32(i)
	}
	// Where the heads do not differ, there is nothing to select by.
	c.m.plan(index.root)
	inOrder := len(labels) > 0 && len(index.root.forks) == 0
	if !inOrder {
		c.tables = append(c.tables, index)
		c.emit(instr{op: opSelect, k: word(len(c.m.indexes))})
		c.m.indexes = append(c.m.indexes, index)
	}
	for i, set := range u.Sets {
		next := c.label()
		if inOrder && i < len(labels)-1 {
			c.emit(instr{op: opChoice, no: next})
		}
		c.place(labels[i])
		c.set(set, u, to)
		c.place(next)
	}
}
