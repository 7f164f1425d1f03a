package machine

import "slices"

// A table holds the distinct answers that a set has given to one goal, or all its
// members. Branches of its own task produce them, and each reader gets each once,
// waiting when it has had all there are so far. An answer is
//
//	a ground term
//	a family   │ template │ constraints │
//	an opaque member │ value │, which could not be compared and is simply passed on
type table struct {
	task
	memo      *memo
	goal      word // a template, or absent
	store     int32
	state     tableState
	need      need // what a reader must split before it asks again, once dropped
	answers   []word
	atEnd     []*reader // waiting for any answer
	seen      answerSet
	indexes   []*answerIndex
	readers   []*reader // while it is incomplete
	place     int       // in Machine.active
	epoch     int       // of the last collection that saw it
	hasBottom bool      // ⊥ is among the answers
	marked    bool      // during a sweep
}

type tableState uint8

const (
	incomplete tableState = iota
	complete
	dropped // its readers must ask again
)

const (
	answerBytes = 64
	tableBytes  = 400
	readerBytes = 64
)

// An answerSet is an open-addressed hash set. An entry is the high half of an
// answer's hash, and its number plus one.
type answerSet []uint64

// insert reports false if the set has an answer for which same is true.
func (s *answerSet) insert(hash uint64, number int, same func(int) bool) bool {
	if 2*number >= len(*s) {
		old := *s
		*s = make(answerSet, max(4, 2*len(old)))
		for _, e := range old {
			if e != 0 {
				*s.find(e>>32, func(int) bool { return false }) = e
			}
		}
	}
	e := s.find(hash>>32, same)
	if *e != 0 {
		return false
	}
	*e = hash>>32<<32 | uint64(number+1)
	return true
}

func (s answerSet) find(hash uint64, same func(int) bool) *uint64 {
	for i := hash; ; i++ {
		if e := &s[i&uint64(len(s)-1)]; *e == 0 || *e>>32 == hash && same(int(uint32(*e))-1) {
			return e
		}
	}
}

// startTable starts producing the answers of mo's set to a goal.
func (m *Machine) startTable(mo *memo, goal word, store int32) *table {
	t := &table{memo: mo, goal: goal, store: store, place: len(m.active)}
	t.task = task{table: t, floor: m.serial}
	m.active = append(m.active, t)
	m.tableBytes += tableBytes
	md := memberMode
	if goal != absent {
		md, goal = goalMode, m.instance(goal)
	}
	m.runNext(m.spawn(&t.task, m.continuation(m.builtin.produce[md], none, goal, mo.set), store))
	return t
}

// factTable returns the table of a set of constants.
func (m *Machine) factTable(u *unit) *table {
	if u.facts == nil {
		u.facts = &table{state: complete, goal: absent}
		for _, member := range u.members() {
			m.keepAnswer(u.facts, m.constant(member.Data))
		}
		m.facts = append(m.facts, u.facts)
		m.publish()
	}
	return u.facts
}

// answer runs opAnswer. Comparing members must never block the branch or make it
// fail, so a member is evaluated only for a while.
func (m *Machine) answer(in *instr) {
	w := *m.slot(in.b)
	if m.addTerm(w) {
		return
	}
	// Every so often the wait is longer, so that any finite member is compared in the end.
	mo := m.task.table.memo
	tries := mo.givenUp + 1
	m.try(w, none, mo.effort*(tries&-tries))
}

// triedAnswer goes on from answer.
func (m *Machine) triedAnswer(in *instr, term word, ok bool, tried trial) {
	t := m.task.table
	switch {
	case ok && m.addTerm(term):
		t.memo.effort = max(t.memo.effort, 2*(m.steps()-tried.started))
		return
	case tried.need.what != needNothing:
		m.call(m.builtin.need, m.again(m.pc), tried.need.frame()...)
		return
	}
	member := m.deref(*m.slot(in.b))
	isBottom := tried.bottom && member.tag() == tagThunk
	if !tried.bottom {
		m.gaveUp(t.memo, member, m.steps()-tried.started)
	}
	// Its thunks may mean something else in a reader's store.
	shareable := t.goal == absent && m.store == t.store && m.lastVar <= t.floor
	switch {
	case isBottom && t.hasBottom || shareable && m.passedOn(t, member):
		m.fail()
		return
	case isBottom && !shareable:
		member = m.newCell(kindHole, 0)
		m.heap[member.addr()] = bottomHeader
	case !shareable:
		m.dropTables(t.memo, need{})
		return
	}
	t.hasBottom = t.hasBottom || isBottom
	m.added(t, m.object(tagRecord, kindRecord, 0, member))
}

// gaveUp notes that a member took too long. Where each member is computed from the
// last, no single trial catches up; but an earlier one that has since become a term
// shows what effort is needed.
func (m *Machine) gaveUp(mo *memo, member word, spent int64) {
	mo.givenUp++
	for i := range mo.witnesses {
		w := &mo.witnesses[i]
		w.spent += spent
		if _, finite := m.template(w.member); finite && w.member != none {
			mo.effort, mo.witnesses = max(2*mo.effort, 2*w.spent), [2]witness{}
		}
		if w.member == none || i == 1 && mo.givenUp&(mo.givenUp-1) == 0 {
			*w = witness{member, spent}
		}
	}
}

// passedOn reports whether the very same opaque member is among t's latest answers.
func (m *Machine) passedOn(t *table, member word) bool {
	const lookBack = 64
	return slices.ContainsFunc(t.answers[max(len(t.answers)-lookBack, 0):], func(answer word) bool {
		return answer.tag() == tagRecord && len(m.fields(answer)) == 1 && m.deref(m.fields(answer)[0]) == member
	})
}

// addTerm adds w to the running branch's table and ends the branch, or reports
// false if w is not known to be a term.
func (m *Machine) addTerm(w word) bool {
	t, answer, key := m.task.table, w, w
	if !w.isGround() {
		term, constraints, ok := m.family(w)
		if !ok {
			return false
		}
		if answer, key = term, term; !term.isGround() {
			key = m.cons(term, constraints)
			answer = m.object(tagRecord, kindRecord, 0, term, key)
		}
	}
	isNew := t.seen.insert(m.hash(key), len(t.answers), func(i int) bool {
		old := t.answers[i]
		if old.tag() == tagRecord {
			old = m.fields(old)[1]
		}
		return m.same(old, key)
	})
	if isNew {
		m.added(t, answer)
	} else {
		m.fail()
	}
	return true
}

func (m *Machine) added(t *table, answer word) {
	m.keepAnswer(t, answer)
	m.fail()
	switch {
	case t.goal != absent && t.goal.isGround():
		m.closeTable(t, complete) // there can be no other answer
	case t.memo.optional && int64(len(t.answers)) > m.memory/1024:
		m.dropTables(t.memo, need{})
	}
}

func (m *Machine) keepAnswer(t *table, answer word) {
	t.answers = append(t.answers, answer)
	m.tableBytes += answerBytes
	m.wakeReaders(t.atEnd)
	t.atEnd = t.atEnd[:0]
	for _, x := range t.indexes {
		m.index(t, x, int32(len(t.answers)-1))
	}
}
