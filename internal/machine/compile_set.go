package machine

import (
	"powerful/internal/core"
	"powerful/internal/machine/ir"
)

// A sink says what is wanted of a set's members.
type sink struct {
	mode  mode
	goal  []int32 // the slots of the goal, or of its items
	terms bool    // they are known to hold terms
	dst   int32   // where a member goes, or tailSlot to return
	done  label   // where to go with a member, unless dst is tailSlot
}

func (c *compiler) setBody(start label) {
	to := sink{mode: c.mode, dst: tailSlot, terms: c.unit.termGoals}
	for slot := 1; slot < c.mode.extra(); slot++ {
		to.goal = append(to.goal, int32(slot))
	}
	u, isUnion := c.unit.body.(*ir.Union)
	if isUnion && to.mode >= goalMode {
		c.selectClauses(u, to, start)
		return
	}
	c.place(start)
	c.set(c.unit.body, nil, to)
}

// succeed passes on the member in slot, or the news that the goal is met.
func (c *compiler) succeed(member int32, to sink) {
	switch {
	case to.dst != tailSlot:
		if to.mode == memberMode {
			c.move(to.dst, member)
		}
		c.jump(to.done)
	case to.mode == memberMode:
		c.emit(instr{op: opYield, b: member})
	default:
		c.emit(instr{op: opReturnK})
	}
}

// called follows a call that has put a member in to.dst.
func (c *compiler) called(to sink) {
	if to.dst != tailSlot {
		c.jump(to.done)
	}
}

// set sends each member of e to the sink, as a branch of its own. If e is no set,
// the warning is about user.
func (c *compiler) set(e, user ir.Expr, to sink) {
	s := c.enter()
	c.m.depth.Do(func() { c.setInScope(c.bindings(e), user, to) })
	c.leave(s)
}

func (c *compiler) setInScope(e, user ir.Expr, to sink) {
	switch e := e.(type) {
	case *ir.Bottom, *ir.NoMatch:
		c.value(e, tailSlot)
		return
	case *ir.Union:
		if to.mode >= goalMode && len(e.Sets) > 1 {
			c.selectAmong(e, to)
		} else {
			c.union(e, to)
		}
		return
	case *ir.Clause:
		c.clause(e, to)
		return
	case *ir.If:
		c.branches(e, true, func(arm ir.Expr) { c.set(arm, user, to) })
		return
	case *ir.Prim:
		if e.Op == core.SetRange || e.Op == core.SetFrom {
			c.setRange(c.bounds(e), to)
			return
		}
	case *ir.Range:
		c.setRange(c.slotsOf(c.unit.params), to)
		return
	case *ir.Call:
		if v, f := e.Known(); f != nil && len(f.Params) == len(e.Args) {
			if f.Relation != nil && !e.Direct {
				c.askRelation(f.Relation, e.Args, to)
				return
			}
			c.callUnit(c.m.definition(v), to.mode, append(c.goalArguments(to), c.arguments(e, v, f)...), to.dst)
			c.called(to)
			return
		}
	case *ir.Ref:
		if u := c.direct(e.Var, to); u != nil {
			c.callUnit(u.suiting(to), to.mode, c.goalArguments(to), to.dst)
			c.called(to)
			return
		}
	}
	in := instr{op: opEnumerate, a: to.dst, c: c.operand(e), mode: uint8(to.mode)}
	if _, ok := user.(*ir.Union); ok {
		in.mode |= alternative
	}
	c.callSlot(&use{e, user}, in, c.goalArguments(to))
	c.called(to)
}

// askRelation enumerates a call as a goal: see ir.Func.Relation.
func (c *compiler) askRelation(relation *ir.Var, args []ir.Expr, to sink) {
	ask := sink{mode: goalMode + mode(len(args)+1), dst: to.dst}
	for _, arg := range args {
		ask.goal = append(ask.goal, c.lazy(arg))
	}
	var member int32
	switch to.mode {
	case memberMode:
		member, ask.dst = c.slot(), c.slot()
		c.cell(member, kindHole, 0)
	case goalMode:
		member = to.goal[0]
	default:
		member = c.wholeGoal(to)
	}
	ask.goal = append(ask.goal, member)
	if relation.Global {
		c.callUnit(c.m.definition(relation), ask.mode, c.goalArguments(ask), ask.dst)
	} else {
		c.callSlot(nil, instr{op: opEnumerate, a: ask.dst, c: c.names[relation], mode: uint8(ask.mode)}, c.goalArguments(ask))
	}
	if to.mode != memberMode {
		c.called(to)
		return
	}
	c.emit(instr{op: opDeref, a: member})
	c.succeed(member, to)
}

// direct returns the unit of v if it is a global set that can be run without a look
// at its closure: one with no table, or whose gate decides about that.
func (c *compiler) direct(v *ir.Var, to sink) *unit {
	if !v.Global || !ir.IsSet(v.Value) {
		return nil
	}
	u := c.m.definition(v)
	if _, facts := u.body.(*ir.Facts); facts {
		return nil
	}
	if to.mode == memberMode && u.recursion == nil || to.mode >= goalMode && (u.horn || u.recursion != nil) {
		return u
	}
	return nil
}

// goalArguments returns the start of the frame for a set that is asked to's goal.
func (c *compiler) goalArguments(to sink) []argument {
	if to.mode == memberMode {
		return nil
	}
	lineage := c.slotArgument(0)
	if c.mode < goalMode {
		lineage = func(dst int32) int32 {
			if dst == tailSlot {
				dst = c.slot()
			}
			c.constant(none, dst)
			return dst
		}
	}
	return append([]argument{lineage}, c.slotArguments(to.goal)...)
}

func (c *compiler) union(e *ir.Union, to sink) {
	if len(e.Sets) == 0 {
		c.jump(c.fail)
	}
	for i, set := range e.Sets {
		next := c.label()
		if i < len(e.Sets)-1 {
			c.emit(instr{op: opChoice, no: next})
		}
		c.set(set, e, to)
		c.place(next)
	}
}

func (m *Machine) rangeUnit(bounds int) *unit {
	u := &m.ranges[bounds-1]
	if *u == nil {
		*u = &unit{body: &ir.Range{}}
		for range bounds {
			(*u).params = append((*u).params, &ir.Var{})
		}
		m.addSet(*u)
	}
	return *u
}

func (c *compiler) setRange(bounds []int32, to sink) {
	if to.mode > goalMode {
		c.jump(c.fail)
		return
	}
	if to.mode == goalMode {
		// An integer is in a range or not, with no search.
		goal, open, given, integer, above := to.goal[0], c.label(), c.label(), c.label(), c.label()
		c.count()
		c.emit(instr{op: opOpen, b: goal, yes: open, no: given})
		c.place(given)
		c.emit(instr{op: opIs, b: goal, mode: uint8(sortInt), yes: integer, no: c.fail})
		c.place(integer)
		c.emit(instr{op: opLess, b: goal, c: bounds[0], yes: c.fail, no: above})
		c.place(above)
		if within := c.label(); len(bounds) == 2 {
			c.emit(instr{op: opGreater, b: goal, c: bounds[1], yes: c.fail, no: within})
			c.place(within)
		}
		c.succeed(goal, to)
		c.place(open)
	}
	member, huge, found := c.slot(), c.label(), c.label()
	c.emit(instr{op: opRange, a: member, b: bounds[0], c: bounds[len(bounds)-1], n: uint16(len(bounds)), no: huge})
	c.jump(found)
	c.place(huge)
	c.callBuiltin(c.m.builtin.members[len(bounds)-1], bounds, member)
	c.place(found)
	if to.mode == goalMode {
		c.emit(instr{op: opUnify, b: to.goal[0], c: member})
	}
	c.succeed(member, to)
}

// count notes work that an index would have saved.
func (c *compiler) count() {
	if c.mode >= goalMode && c.unit.recursion == nil && !c.unit.horn {
		c.emit(instr{op: opCount})
	}
}
