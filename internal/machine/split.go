package machine

// A need is a question about a logical variable that only a split can answer.
type need struct {
	what       needKind
	cell, term word
	inner      bool // cell is any term, and the variables to split are this set's own
}

type needKind uint8

const (
	needNothing needKind = iota
	needValue            // which boolean or integer is cell?
	needSort             // has cell one of the sorts in term?
	needEqual            // is cell equal to term?
)

// bottomEndsBranch reports whether ⊥ here would be φ, and not a part to be shown.
func (m *Machine) bottomEndsBranch() bool { return m.task.walker == nil && !m.trial.active }

// dead reports whether a jump leads straight to the end of the branch, so that a
// split need not make that case at all.
func (m *Machine) dead(jump int32) bool {
	for pc := m.target(jump); ; pc++ {
		switch m.code[pc].op {
		case opFail, opBottom, opNoMatch, opWrong:
			return m.bottomEndsBranch()
		case opMove, opMove2, opMove3, opConst:
		default:
			return false
		}
	}
}

// testSort runs opIs or opUnpack on what may be a variable: Techniques 1 and 2 of §6.2.
func (m *Machine) testSort(in *instr, sorts sort) {
	if !m.ready(in.b) || !m.slot(in.b).isCell() {
		return
	}
	v := *m.slot(in.b)
	switch domain := m.header(v).domain(); {
	case domain&sorts == 0:
		m.decide(in, false)
	case domain&^sorts == 0:
		m.decide(in, true)
	default:
		m.splitSort(v, sorts, !m.dead(in.yes), !m.dead(in.no))
	}
}

// splitSort splits v into the cases that have one of sorts and those that do not.
// Booleans and pairs are spelled out, so every variable has an infinite domain.
func (m *Machine) splitSort(v word, sorts sort, keepYes, keepNo bool) {
	domain := m.header(v).domain()
	if !keepYes {
		domain &^= sorts
	}
	if !keepNo {
		domain &= sorts
	}
	cases := make([]branch, 0, 5)
	if domain&sortBool != 0 {
		cases = append(cases, branch{kind: unifyBranch, a: v, b: falseWord}, branch{kind: unifyBranch, a: v, b: trueWord})
	}
	for _, part := range [...]sort{domain & sortAtom & sorts, domain & sortAtom &^ sorts, domain & sortPair} {
		if part != 0 {
			cases = append(cases, branch{kind: narrowBranch, a: v, b: small(int64(part))})
		}
	}
	m.split(need{what: needSort, cell: v, term: small(int64(sorts))}, cases...)
}

// splitInts tries every integer for v: 0, 1, -1, 2, …
func (m *Machine) splitInts(v word) {
	m.split(need{what: needValue, cell: v}, branch{kind: intsBranch, a: v, b: small(0)})
}

// split replaces the running branch with cases, each of which will retry the
// current instruction.
func (m *Machine) split(n need, cases ...branch) {
	w := m.task.walker
	if m.trial.active || !n.inner && m.header(n.cell).serial() < m.task.floor {
		m.divert(n)
		return
	}
	if w != nil && w.job.pending > 1 && m.beingPatient(w.job) {
		return
	}
	m.reads++
	m.stats.Splits++
	if len(cases) == 0 {
		m.proceed(impossible, m.pc)
		return
	}
	if len(cases) == 1 && w == nil && cases[0].kind != intsBranch {
		m.proceed(m.narrow(&cases[0]), m.pc)
		return
	}
	cont := m.capture(m.fp, m.again(m.pc), false)
	if w != nil {
		cont = m.startOver(w, cont)
	}
	for i := len(cases) - 1; i > 0; i-- {
		m.push(cases[i].kind, cont, cases[i].a, cases[i].b)
	}
	cases[0].cont, cases[0].task = cont, m.task
	m.resume(&cases[0])
}

// narrow restricts the store to the case that b stands for.
func (m *Machine) narrow(b *branch) verdict {
	switch b.kind {
	case differBranch:
		return m.differ(b.a, b.b)
	case flipBranch:
		m.write(b.a, boundHeader, b.b)
		return done
	case narrowBranch:
		h := m.header(b.a)
		if sorts := sort(b.b.int()); sorts != sortPair {
			m.write(b.a, varHeader(kindVar, sorts, h.serial()), m.cdr(b.a))
			return done
		}
		pair := m.cons(m.newVar(sortTerm), m.newVar(sortTerm))
		if m.cdr(b.a) == none {
			m.write(b.a, boundHeader, pair)
			return done
		}
		return m.unify(b.a, pair)
	}
	return m.unify(b.a, b.b)
}

// divert passes on a need that the running branch may not meet itself. A variable
// is split at the set that introduced it.
func (m *Machine) divert(n need) {
	switch t := m.task; {
	case m.trial.active:
		m.giveUpTrial(n)
	case t.table != nil:
		m.unwind(false)
		m.dropTables(t.table.memo, n)
	case t.walker != nil:
		m.splitAround(t.walker.job.owner, n)
	default:
		m.splitAround(t.collector, n)
	}
}

// meet returns a continuation that meets n and then goes on to next.
func (m *Machine) meet(n need, next word) word {
	return m.continuation(m.builtin.need, next, n.frame()...)
}

// frame returns n as the slots that meetNeed reads.
func (n need) frame() []word { return []word{n.cell, n.term, small(int64(n.what))} }

// meetNeed runs opNeed.
func (m *Machine) meetNeed() {
	what, term := needKind(m.slot(2).int()), *m.slot(1)
	if what == needEqual {
		cell := *m.slot(0)
		if can, must := m.compare(cell, term); can != must {
			m.split(m.need, branch{kind: unifyBranch, a: cell, b: term}, branch{kind: differBranch, a: cell, b: term})
			return
		}
	} else if !m.ready(0) {
		return
	} else if v := *m.slot(0); v.tag() == tagVar {
		domain, sorts := m.header(v).domain(), sort(term.int())
		switch {
		case what == needValue:
			m.splitInts(v)
			return
		case domain&sorts != 0 && domain&^sorts != 0:
			m.splitSort(v, sorts, true, true)
			return
		}
	}
	m.pc++
}
