package machine

import (
	"slices"

	"powerful/internal/core"
	"powerful/internal/machine/ir"
)

// A unit is the body of a function, a thunk or a set. It is compiled when it is
// first run, once for each mode that it is run in.
type unit struct {
	body      ir.Expr
	params    []*ir.Var // the arguments, then what it captures
	arity     int
	name      string
	site      ir.Expr
	number    int           // of a set, in Machine.sets
	recursion *ir.Recursion // of a set defined in terms of itself
	self      *ir.Var       // that set: a global, or else the last of params
	horn      bool
	facts     *table
	termGoals bool            // every item of its goal is a term, and needs no check
	forTerms  *unit           // the same body, with termGoals
	emit      func(*compiler) // of a built-in procedure, in place of body
	entries   []entry         // by mode
}

// A mode says what a caller wants of a unit.
//
//	valueMode     params…                       returns its value
//	memberMode    params…                       returns each member, as a branch
//	goalMode      lineage, goal, params…        returns each time a member equals goal
//	goalMode + n  lineage, g₁ … gₙ, params…     the same, for the goal [g₁, …, gₙ]
type mode int

const (
	valueMode mode = iota - 1
	memberMode
	goalMode
)

// extra returns how many slots come before the parameters.
func (md mode) extra() int {
	if md < goalMode {
		return 0
	}
	return 1 + max(int(md-goalMode), 1)
}

type entry struct {
	pc       int32
	pastGate int32 // where the clauses of a recursive set start
}

// A link is a reference to a procedure that may not be compiled yet. Until it is,
// the instruction at site refers to stub, an opResolve.
type link struct {
	unit       *unit
	mode       mode
	site, stub int32
}

// unitFor returns the unit whose body is e, or e's body if e is a function.
func (m *Machine) unitFor(e ir.Expr, captured []*ir.Var) *unit {
	u := m.units[e]
	if u != nil {
		return u
	}
	u = &unit{body: e, params: captured, site: e}
	m.units[e] = u
	if f, ok := e.(*ir.Func); ok {
		u.body, u.params, u.arity, u.name = f.Body, slices.Concat(f.Params, captured), len(f.Params), f.Name
	}
	if ir.IsSet(e) {
		m.addSet(u)
		u.horn = m.program.IsHorn(e)
	}
	if set, ok := e.(*ir.Union); ok && set.Recursion != nil {
		u.recursion, u.self = set.Recursion, &ir.Var{}
		u.params = slices.Concat(captured, []*ir.Var{u.self})
	}
	return u
}

func (m *Machine) addSet(u *unit) { u.number, m.sets = len(m.sets), append(m.sets, u) }

// definition returns the unit of a name defined by a letrec.
func (m *Machine) definition(v *ir.Var) *unit {
	if u := m.units[v.Value]; u != nil {
		return u
	}
	if v.Func() != nil {
		return m.unitFor(v.Value, m.program.CapturedBy(v))
	}
	u := m.unitFor(v.Value, m.program.Captured(v.Value))
	u.name, u.site = v.Name, &ir.Ref{At: core.At(v.Pos), Var: v}
	if v.Global && u.recursion != nil {
		u.params, u.self = nil, v
	}
	return u
}

// suiting returns the variant of u for to's goal.
func (u *unit) suiting(to sink) *unit {
	if !to.terms {
		return u
	}
	if u.forTerms == nil {
		variant := *u
		variant.termGoals, variant.entries = true, nil
		u.forTerms = &variant
	}
	return u.forTerms
}

// captured returns the names that a closure of u holds.
func (u *unit) captured() []*ir.Var {
	if u.self != nil && !u.self.Global {
		return u.params[:len(u.params)-1]
	}
	return u.params[u.arity:]
}

func (m *Machine) entry(u *unit, md mode) entry {
	i := int(md - valueMode)
	if i >= len(u.entries) {
		u.entries = append(u.entries, make([]entry, i+1-len(u.entries))...)
	}
	if u.entries[i].pc == 0 {
		u.entries[i] = m.compile(u, md)
		m.unitAt[u.entries[i].pc] = u
	}
	return u.entries[i]
}

// resolve runs opResolve: later calls and closures go straight to the procedure.
func (m *Machine) resolve(l *link) {
	pc := m.entry(l.unit, l.mode).pc
	m.code[l.site].aim(l.site, pc)
	stub := &m.code[l.stub]
	stub.op, stub.yes = opJump, (pc-l.stub)*instrBytes
	m.pc = pc
}

// global returns the number of the root that holds v, which is made on first use.
func (m *Machine) global(v *ir.Var) int32 {
	at, ok := m.globalAt[v]
	if !ok {
		var w word
		if c, ok := v.Value.(*ir.Const); ok {
			w = m.constant(c.Data)
		} else {
			w = m.closed(m.definition(v))
		}
		at = m.addGlobal(w)
		m.globalAt[v] = at
	}
	return at
}

func (m *Machine) addGlobal(w word) int32 {
	m.globals = append(m.globals, w)
	m.publish()
	return int32(len(m.globals) - 1)
}

// closed makes the closure of a unit that captures nothing.
func (m *Machine) closed(u *unit) word {
	if u.isThunk() {
		return m.closedThunk(u)
	}
	if u.arity == 0 {
		return m.object(tagSet, kindSet, u.number, none)
	}
	f := m.object(tagFunc, kindFunc, m.stubFor(u))
	m.heap[f.addr()] |= word(u.arity) << auxShift
	return f
}

func (m *Machine) closedThunk(u *unit) word { return m.object(tagThunk, kindThunk, m.stubFor(u), none) }

// stubFor returns the address of code that compiles u and runs it.
func (m *Machine) stubFor(u *unit) int {
	as := m.assembler(len(u.params))
	l := &link{unit: u, mode: valueMode}
	as.stub(l)
	l.stub = as.finish()
	l.site = l.stub
	m.unitAt[l.stub] = u
	return int(l.stub)
}

// stub emits the opResolve of l.
func (as *assembler) stub(l *link) {
	n := l.mode.extra() + len(l.unit.params)
	l.stub, as.top = int32(len(as.code)), int32(n)
	as.room = max(as.room, as.top)
	as.emit(instr{op: opResolve, n: uint16(min(n, trackedSlots)), k: word(len(as.m.links))})
	as.m.links = append(as.m.links, l)
}
