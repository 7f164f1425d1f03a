package machine

import (
	"fmt"
	"slices"
)

// slow finishes the instruction that run stopped at. Each case leaves the machine
// between two instructions, perhaps in another branch.
func (m *Machine) slow() {
	in := &m.code[m.pc]
	switch in.op {
	case opFail:
		m.backtrack()
	case opChoice:
		m.push(plainBranch, m.fork(noResult(in.jump(in.no).retry)), none, none)
		m.pc++
	case opRange:
		m.enumerateRange(in)
	case opEnumerate:
		m.enumerate(in)
	case opSelect:
		m.selectClause(m.indexes[in.k])
	case opGate:
		m.gate(in)
	case opUnify:
		m.unifySlots(in)
	case opUnifyK:
		m.unifyConstant(in)
	case opMatch:
		m.matchPair(in)
	case opPut:
		m.pc++
	case opTerm:
		m.makeTerm(in)
	case opEqual:
		m.equalSlots(in)
	case opEqualK, opNilOrUnpack, opSwitch:
		if !m.ready(in.b) {
			break
		}
		if w := *m.slot(in.b); in.op == opSwitch && !w.isCell() {
			m.switchOn(m.switches[in.c], w)
		} else {
			m.equalTerms(in, w, in.k)
		}
	case opIs:
		m.testSort(in, sort(in.mode))
	case opUnpack:
		m.testSort(in, sortPair)
	case opTest:
		m.operand(in.b, sortBool)
	case opAdd, opAddK, opSub, opMul, opDiv, opMod, opLess, opGreater, opLessK, opGreaterK:
		m.arithmetic(in)
	case opApply:
		m.apply(in)
	case opAlloc:
		size := in.k.size()
		at := m.alloc(int(size))
		clear(m.heap[at : at+size])
		m.heap[at], *m.slot(in.a) = in.k, at<<8|word(in.mode)
		m.pc++
	case opUpdate:
		m.update(*m.slot(0), *m.slot(2))
	case opResolve:
		m.resolve(m.links[in.k])
	case opPairs:
		if m.ready(in.b) {
			m.ready(in.c)
		}
	case opForce:
		m.force(in)
	case opRetag:
		m.retag(*m.slot(0), *m.slot(in.a), *m.slot(in.c))
	case opNudge:
		m.nudge(in)
	case opSettle:
		m.endTrial(*m.slot(in.b), true)
	case opNeed:
		m.meetNeed()
	case opAsk:
		m.ask()
	case opAnswer:
		m.answer(in)
	case opDeliver:
		m.deliver(*m.slot(in.b))
	case opShow:
		m.show(m.task.walker)
	case opRestart:
		m.restart()
	case opWrong:
		m.wrongType(*m.slot(in.b), sort(in.mode))
	case opNoMatch:
		m.noMatch(in)
	case opBottom:
		m.bottom()
	case opEval, opReturn, opPeek, opPeekMatch, opOpen:
		m.ready(in.b)
	default:
		panic(fmt.Sprintf("machine: opcode %d has no slow case", in.op))
	}
}

// target returns the address that a jump from the current instruction leads to.
func (m *Machine) target(bytes int32) int32 { return m.pc + bytes/instrBytes }

func (m *Machine) decide(in *instr, yes bool) {
	if yes {
		m.pc = m.target(in.yes)
	} else {
		m.pc = m.target(in.no)
	}
}

// ready reports whether a slot holds a value, an unbound variable or a hole. If not,
// it has seen to what must happen first, and the instruction will be retried.
func (m *Machine) ready(slot int32) bool {
	w := m.deref(*m.slot(slot))
	if *m.slot(slot) = w; !w.isCell() {
		return true
	}
	switch h := m.header(w); h.kind() {
	case kindVar:
		m.reads++
		return true
	case kindHole:
		if h.serial() >= m.task.floor {
			return true
		}
		m.divert(need{what: needValue, cell: w})
	case kindThunk, kindResume:
		m.enter(slot)
	case kindFlip:
		m.split(need{what: needValue, cell: w}, branch{kind: flipBranch, a: w, b: falseWord}, branch{kind: flipBranch, a: w, b: trueWord})
	case kindBottom:
		m.bottom()
	default:
		m.loop(h.code())
	}
	return false
}

// operand is ready for an operand that must be a value of some sort.
func (m *Machine) operand(slot int32, needs sort) bool {
	if !m.ready(slot) {
		return false
	}
	w := *m.slot(slot)
	switch {
	case !w.isCell() && w.sort()&needs != 0:
		return true
	case !w.isCell():
		m.wrongType(w, needs)
	case m.header(w).domain()&needs == 0:
		m.bottom()
	case m.header(w).domain() == sortInt:
		m.splitInts(w)
	default:
		m.splitSort(w, needs, true, !m.bottomEndsBranch())
	}
	return false
}

// update gives a thunk a value that holds in this branch only.
func (m *Machine) update(thunk, value word) {
	if thunk.tag() == tagThunk && m.header(thunk).kind() < kindBound {
		m.heap[thunk.addr()] &^= busyBit
		m.write(thunk, boundHeader, value)
	}
	m.reads++
	m.yield(value)
}

// apply calls a function that has the wrong number of arguments, or already has some.
func (m *Machine) apply(in *instr) {
	if !m.operand(in.c, sortFunc) {
		return
	}
	f, r := *m.slot(in.c), in.k
	args := m.scratch[:0]
	if m.header(f).kind() == kindPartial {
		held := m.fields(f)
		f, args = held[0], append(args, held[1:]...)
	}
	args = append(args, m.stack[m.fp+in.b:][:in.n]...)
	m.scratch = args
	site := small(int64(m.pc))
	if in.mode == inside {
		site = *m.slot(1)
	}
	if r != 0 {
		m.fp += in.b
		m.stack[m.fp-1] = r
	}
	h := m.header(f)
	if len(args) < h.aux() {
		m.yield(m.object(tagFunc, kindPartial, 0, slices.Insert(args, 0, f)...))
		return
	}
	if rest := args[h.aux():]; len(rest) > 0 {
		pc := m.entry(m.builtin.rest(len(rest)), valueMode).pc
		dist := m.code[pc].retry.dist()
		m.stack[m.fp+1] = site
		copy(m.stack[m.fp+2:], rest)
		m.fp += dist
		m.stack[m.fp-1] = returnWord(pc, 0, dist)
	}
	m.jumpTo(h.code(), append(args[:h.aux()], m.fields(f)...)...)
}

func (m *Machine) enumerateRange(in *instr) {
	from, to := *m.slot(in.b), *m.slot(in.c)
	if in.n == 1 {
		if t := m.task.table; t != nil && t.memo.optional {
			m.dropTables(t.memo, need{})
			return
		}
		// No run lasts long enough to count from half way to the top.
		if to = small(maxSmall); from.int() > maxSmall/2 {
			to = absent
		}
	}
	switch {
	case !(from | to).isSmall():
		m.pc = m.target(in.no)
	case from.int() > to.int():
		m.fail()
	default:
		if from != to {
			m.push(rangeBranch, m.fork(m.into(in.a)+returnWord(1, 0, 0)), from+small(1), to)
		}
		*m.slot(in.a) = from
		m.pc++
	}
}
