package machine

// This file has the instructions that compare and match values which may be
// unevaluated, and brings them down to the terms of unify.go.

// trialSteps is how long a value is evaluated in the hope that it is a term.
const trialSteps = 10_000

// site returns the address of the comparison that the current instruction is part of.
func (m *Machine) site(in *instr) word {
	if in.mode == inside {
		return *m.slot(siteSlot)
	}
	return small(int64(m.pc))
}

func (m *Machine) equalSlots(in *instr) {
	if !m.ready(in.b) || !m.ready(in.c) {
		return
	}
	x, y := *m.slot(in.b), *m.slot(in.c)
	switch {
	case x.isTerm() && y.isTerm():
		m.equalTerms(in, x, y)
	case x.isPair() && y.isPair():
		m.call(m.builtin.equal, m.into(in.a)+returnWord(1, 0, 0), x, y, m.site(in))
	case m.mayBePair(x) && y.isPair():
		m.tryTerm(x, y)
	case m.mayBePair(y) && x.isPair():
		m.tryTerm(y, x)
	case x.tag() == y.tag():
		m.incomparable(m.site(in), x)
	default:
		m.decide(in, false)
	}
}

func (m *Machine) mayBePair(w word) bool { return w.isCell() && m.header(w).domain()&sortPair != 0 }

// tryTerm compares a variable with a pair that may be infinite or partial. If a
// short evaluation finishes the pair, the split is two ways; if not, it is by type.
func (m *Machine) tryTerm(v, pair word) {
	if m.trial.active {
		m.splitSort(v, sortPair, true, true)
		return
	}
	m.try(pair, none, trialSteps)
}

// triedTerm goes on from tryTerm.
func (m *Machine) triedTerm(in *instr, term word, ok bool) {
	v, pair := m.slot(in.b), m.slot(in.c)
	if v.isPair() {
		v, pair = pair, v
	}
	if ok {
		*pair = term
		return
	}
	m.splitSort(*v, sortPair, true, !m.dead(in.no))
}

func (m *Machine) equalTerms(in *instr, x, y word) {
	if in.op != opEqual && !x.isCell() {
		m.decide(in, x == y)
		return
	}
	keepYes, keepNo := !m.dead(in.yes), !m.dead(in.no)
	switch {
	case !keepNo:
		m.proceed(m.unify(x, y), m.target(in.yes))
		return
	case !keepYes:
		m.proceed(m.differ(x, y), m.target(in.no))
		return
	}
	can, must := m.compare(x, y)
	if can == must {
		m.decide(in, must)
		return
	}
	other := branch{kind: differBranch, a: x, b: y}
	if in.op == opNilOrUnpack && m.mayBePair(x) && m.dead(in.no+m.code[m.target(in.no)].no) {
		other = branch{kind: narrowBranch, a: x, b: small(int64(sortPair))}
	}
	m.split(m.need, branch{kind: unifyBranch, a: x, b: y}, other)
}

// proceed acts on the verdict of a unification that the branch cannot do without.
func (m *Machine) proceed(v verdict, pc int32) {
	switch v {
	case done:
		m.pc = pc
	case blocked:
		m.divert(m.need)
	default:
		m.unwind(false)
		m.fail()
	}
}

func (m *Machine) unifySlots(in *instr) {
	if !m.ready(in.b) {
		return
	}
	x := *m.slot(in.b)
	if m.isHole(x) {
		m.write(x, boundHeader, *m.slot(in.c))
		m.pc++
		return
	}
	if !m.ready(in.c) {
		return
	}
	switch y := *m.slot(in.c); {
	case x.isTerm() && y.isTerm() && m.clashes(x, y):
		m.fail()
	case x.isTerm() && y.isTerm():
		m.proceed(m.unify(x, y), m.pc+1)
	case x.isPair() && y.isPair():
		m.call(m.builtin.unify, m.past(), x, y, m.site(in))
	case m.mayBePair(x) && y.isPair():
		m.call(m.builtin.force, m.into(in.c), y, none, none)
	case m.mayBePair(y) && x.isPair():
		m.call(m.builtin.force, m.into(in.b), x, none, none)
	case x.tag() == y.tag():
		m.incomparable(m.site(in), x)
	default:
		m.fail()
	}
}

func (m *Machine) unifyConstant(in *instr) {
	if !m.ready(in.b) {
		return
	}
	switch x := *m.slot(in.b); {
	case x == in.k:
		m.pc++
	case !x.isCell():
		m.fail()
	case m.isHole(x):
		m.write(x, boundHeader, in.k)
		m.pc++
	default:
		m.proceed(m.unify(x, in.k), m.pc+1)
	}
}

func (m *Machine) matchPair(in *instr) {
	if !m.ready(in.b) {
		return
	}
	switch x := *m.slot(in.b); {
	case x.isPair():
	case m.isHole(x):
		m.write(x, boundHeader, m.cons(m.newCell(kindHole, 0), m.newCell(kindHole, 0)))
	case m.mayBePair(x):
		m.splitSort(x, sortPair, true, false)
	default:
		m.fail()
	}
}

func (m *Machine) makeTerm(in *instr) {
	if !m.ready(in.b) {
		return
	}
	switch x := *m.slot(in.b); {
	case x.isTerm():
	case x.isPair() && sort(in.mode) == sortTerm:
		m.call(m.builtin.force, m.into(in.b), x, none, none)
	case m.isHole(x):
		m.write(x, boundHeader, m.newVar(sortTerm))
	default:
		m.fail()
	}
}

// force runs opForce in the frame (x, keepHoles, reads).
func (m *Machine) force(in *instr) {
	if !m.ready(in.b) {
		return
	}
	switch x := *m.slot(in.b); {
	case x.isTerm():
	case x.isPair():
		*m.slot(2), *m.slot(in.a), *m.slot(in.a + 1) = m.reads<<1, m.car(x), m.cdr(x)
		m.pc++
	case !m.isHole(x):
		m.bottom()
	case *m.slot(1) != none:
		m.yield(x)
	default:
		m.write(x, boundHeader, m.newVar(sortTerm))
	}
}

// retag returns pair with its parts replaced by their forced forms. It leaves them
// in the pair too, so that a shared part is forced once.
func (m *Machine) retag(pair, car, cdr word) {
	if *m.slot(2) == m.reads<<1 || pair.addr() >= m.old {
		m.heap[pair.addr()], m.heap[pair.addr()+1] = car, cdr
		m.yield(pair.addr()<<8 | pairTag(car, cdr))
		return
	}
	if car.isPair() && cdr.isPair() {
		// These forms hold in this branch only, so each goes behind a thunk.
		pc := m.entry(m.builtin.identity, valueMode).pc
		for i, forced := range [...]word{car, cdr} {
			at := pair.addr() + word(i)
			part := m.heap[at]
			if part.isTerm() || m.deref(part) == forced {
				continue
			}
			if !part.isCell() || m.header(part).kind() != kindLocal {
				part = m.object(tagThunk, kindThunk, int(pc), none, part)
				m.heap[at] = part
				m.publish()
			}
			m.write(part, boundHeader, forced)
		}
	}
	m.yield(m.cons(car, cdr))
}
