package machine

import (
	"slices"

	"powerful/internal/engine"
	"powerful/internal/machine/ir"
	"powerful/powerdomain"
)

// Each function here warns of why the current evaluation is ⊥, and makes it so.

// wanted reports whether to warn at e about the values of operands.
func (m *Machine) wanted(e ir.Expr, operands ...ir.Expr) bool {
	if e == nil || m.trial.active || !m.config.Warnings.Wanted(e.Pos()) {
		return false
	}
	if m.lastVar == 0 || m.config.Warnings.OfVariables {
		return true
	}
	fromSplit, known := m.fromSplit[e]
	if !known {
		fromSplit = slices.ContainsFunc(operands, m.program.MayHoldVariable)
		m.fromSplit[e] = fromSplit
	}
	return !fromSplit
}

func (m *Machine) describe(w word) powerdomain.Value {
	room := engine.ShownParts
	return m.glimpse(&job{}, w, 1, 0, &room)
}

func (m *Machine) wrongType(w word, needs sort) {
	in, e := &m.code[m.pc], m.sites[m.pc]
	if in.op == opApply && in.mode == inside {
		e = m.sites[m.slot(1).int()]
	}
	var op string
	var operands []ir.Expr
	switch site := e.(type) {
	case *ir.Prim:
		op, operands = site.Op.String(), site.Args
	case *ir.Call:
		op, operands = "a call", []ir.Expr{site.Func}
	case *use:
		op, operands = site.operation(needs), []ir.Expr{site.Expr}
	}
	if m.wanted(e, operands...) {
		m.config.Warnings.WrongType(e.Pos(), op, sortName(needs), m.describe(w))
	}
	m.bottom()
}

// operation names the construct that needs the operand.
func (u *use) operation(needs sort) string {
	switch by := u.by.(type) {
	case nil: // the result of a function, which does not know its caller
		return "∪ or ∈"
	case *ir.If:
		return by.Keyword
	case *ir.Prim:
		return by.Op.String()
	case *ir.Union:
		return "∪"
	}
	if needs == sortBool {
		return "a condition"
	}
	return "∈"
}

func sortName(s sort) string {
	switch s {
	case sortBool:
		return "a boolean"
	case sortInt:
		return "an integer"
	case sortAtom:
		return "an atom"
	case sortPair:
		return "a pair"
	case sortFunc:
		return "a function"
	}
	return "a set"
}

func (m *Machine) noMatch(in *instr) {
	if e := m.sites[m.pc].(*ir.NoMatch); m.wanted(e, e.Args...) {
		args := make([]powerdomain.Value, in.n)
		for i := range args {
			args[i] = m.describe(*m.slot(in.b + int32(i)))
		}
		m.config.Warnings.NoMatch(e.Pos(), e.Func, args)
	}
	m.bottom()
}

func (m *Machine) divisionByZero(dividend word) {
	if e := m.sites[m.pc].(*ir.Prim); m.wanted(e, e.Args[1]) {
		m.config.Warnings.DivisionByZero(e.Pos(), e.Op.String(), m.describe(dividend))
	}
	m.bottom()
}

// incomparable is for two functions or two sets, met by the comparison at site.
func (m *Machine) incomparable(site, w word) {
	if e := m.sites[site.int()]; m.wanted(e) {
		kinds := "sets"
		if w.tag() == tagFunc {
			kinds = "functions"
		}
		m.config.Warnings.Incomparable(e.Pos(), kinds)
	}
	m.bottom()
}

// loop is for a thunk that needs its own value.
func (m *Machine) loop(code int32) {
	if u := m.unitAt[code]; m.wanted(u.site) {
		name := ""
		if u.arity == 0 {
			name = u.name
		}
		m.config.Warnings.Loop(u.site.Pos(), name)
	}
	m.bottom()
}
