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
	memo    *memo
	goal    word // a template, or absent
	store   int32
	state   tableState
	need    need // what a reader must split before it asks again, once dropped
	answers []word
	all     bucket
	seen    answerSet
	indexes []*answerIndex
	readers []*reader // while it is incomplete
	place   int       // in Machine.active
	epoch   int       // of the last collection that saw it
	marked  bool      // during a sweep
}

type tableState uint8

const (
	incomplete tableState = iota
	complete
	dropped // its readers must ask again
)

// A bucket lists some of a table's answers, in order of arrival.
type bucket struct {
	answers []int32
	waiting []*reader
}

// A reader is one enumeration of a table.
type reader struct {
	table   *table
	bucket  *bucket
	next    int
	task    *task
	cont    word // retries opAsk
	store   int32
	waiting bool
}

const (
	answerBytes = 32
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

// startTable starts producing the answers of m's set to a goal.
func (m *Machine) startTable(mo *memo, goal word, store int32) *table {
	t := &table{memo: mo, goal: goal, store: store, place: len(m.active)}
	t.task = task{table: t, floor: m.serial}
	m.active = append(m.active, t)
	m.tableBytes += tableBytes
	md := memberMode
	if goal != absent {
		md, goal = goalMode, m.instance(goal)
	}
	m.spawn(&t.task, m.continuation(m.builtin.produce[md], none, goal, mo.set), store)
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
		m.call(m.builtin.need, m.again(m.pc), tried.need.cell, tried.need.term, small(int64(tried.need.what)))
		return
	case m.steps() >= tried.deadline:
		t.memo.givenUp++
	}
	if t.goal != absent || m.store != t.store || m.lastVar > t.floor {
		// It may mean something else in a reader's store.
		m.dropTables(t.memo, need{})
		return
	}
	m.added(t, m.object(tagRecord, kindRecord, 0, *m.slot(in.b)))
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
	number := int32(len(t.answers))
	t.answers = append(t.answers, answer)
	m.tableBytes += answerBytes
	m.file(&t.all, number)
	for _, x := range t.indexes {
		m.index(t, x, number)
	}
}

func (m *Machine) file(b *bucket, answer int32) {
	b.answers = append(b.answers, answer)
	for _, r := range b.waiting {
		m.wakeReader(r)
	}
	b.waiting = b.waiting[:0]
}

func (m *Machine) wakeReader(r *reader) {
	if r.waiting {
		r.waiting = false
		r.task.waiting--
		m.wide.items = append(m.wide.items, branch{kind: readBranch, reader: r, task: r.task, store: r.store})
	}
}

// readTable makes the running branch, which is at opAsk, a reader of a bucket.
func (m *Machine) readTable(t *table, b *bucket) {
	if t.state == complete && len(b.answers) < 2 {
		if len(b.answers) == 0 {
			m.fail()
		} else {
			m.give(t.answers[b.answers[0]])
		}
		return
	}
	r := &reader{table: t, bucket: b, task: m.task, cont: m.fork(m.again(m.pc))}
	if t.state == incomplete {
		t.readers = append(t.readers, r)
		m.tableBytes += readerBytes
	}
	m.read(r)
}

func (m *Machine) read(r *reader) {
	t, b := r.table, r.bucket
	switch {
	case r.next < len(b.answers):
		answer := t.answers[b.answers[r.next]]
		if r.next++; r.next < len(b.answers) || t.state != complete {
			m.push(branch{kind: readBranch, reader: r})
		}
		m.goOn(r.cont, none)
		m.give(answer)
	case t.state == incomplete:
		r.waiting, r.store, b.waiting = true, m.share(), append(b.waiting, r)
		m.task.live++
		m.task.waiting++
		m.fail()
	case t.state == complete:
		m.fail()
	case t.need.what == needNothing:
		m.goOn(r.cont, none)
	default:
		m.goOn(m.meet(t.need, r.cont), none)
	}
}

// give goes on from opAsk with one answer.
func (m *Machine) give(answer word) {
	in := &m.code[m.pc]
	if answer.tag() == tagRecord && len(m.fields(answer)) == 1 {
		answer = m.fields(answer)[0]
	} else if answer.tag() == tagRecord {
		family := m.instance(m.fields(answer)[1])
		for list := m.cdr(family); list != nilWord; list = m.cdr(list) {
			if v := m.differ(m.car(m.car(list)), m.cdr(m.car(list))); v != done {
				m.proceed(v, m.pc)
				return
			}
		}
		answer = m.car(family)
	}
	*m.slot(in.a) = answer
	v := done
	if goal := *m.slot(in.b); goal != absent {
		v = m.matchTerm(goal, answer, 0)
	}
	switch v {
	case done:
		m.pc += 2
	case blocked:
		m.pc++ // to the general opUnify
	default:
		m.fail()
	}
}

// matchTerm is a short cut for unifying a goal with a term. It is blocked where the
// general way is needed, which can then start again from the top.
func (m *Machine) matchTerm(goal, term word, depth int) verdict {
	for ; term.isTerm() && depth < 64; depth++ {
		switch goal = m.deref(goal); {
		case goal == term:
			return done
		case goal.isTerm():
			return m.unify(goal, term)
		case m.isHole(goal) && m.header(goal).serial() >= m.task.floor:
			m.write(goal, boundHeader, term)
			return done
		case !goal.isPair() || !term.isPair():
			return blocked
		}
		if v := m.matchTerm(m.car(goal), m.car(term), depth+1); v != done {
			return v
		}
		goal, term = m.cdr(goal), m.cdr(term)
	}
	return blocked
}

// closeTable stops a table's producers, and lets its readers see the end.
func (m *Machine) closeTable(t *table, state tableState) {
	last := m.active[len(m.active)-1]
	m.active[t.place], last.place = last, t.place
	m.active = m.active[:len(m.active)-1]
	t.state, t.cancelled = state, true
	for _, r := range t.readers {
		m.wakeReader(r)
	}
	t.readers, t.seen = nil, nil
}

// sweepTables completes the tables that can get no more answers: those whose
// producers all wait, and only for such tables. It drops those that nobody reads.
func (m *Machine) sweepTables() {
	var busy, wanted []*table
	reads := map[*table][]*table{}
	cost := 0
	for _, t := range m.active {
		t.readers = slices.DeleteFunc(t.readers, func(r *reader) bool { return r.task.cancelled })
		cost += 1 + len(t.readers)
		if t.live > t.waiting {
			busy = append(busy, t)
		}
		for _, r := range t.readers {
			if by := r.task.table; by == nil {
				wanted = append(wanted, t)
			} else if by != t {
				reads[by] = append(reads[by], t)
			}
		}
	}
	m.closeUnreached(complete, busy, func(t *table, todo []*table) []*table {
		for _, r := range t.readers {
			if r.task.table != nil {
				todo = append(todo, r.task.table)
			}
		}
		return todo
	})
	m.closeUnreached(dropped, wanted, func(t *table, todo []*table) []*table { return append(todo, reads[t]...) })
	m.sweepAt = m.steps() + m.tuning.glance + 64*int64(cost)
}

func (m *Machine) closeUnreached(state tableState, todo []*table, follow func(*table, []*table) []*table) {
	for _, t := range m.active {
		t.marked = false
	}
	for len(todo) > 0 {
		t := todo[len(todo)-1]
		if todo = todo[:len(todo)-1]; !t.marked && t.state == incomplete {
			t.marked = true
			todo = follow(t, todo)
		}
	}
	for _, t := range slices.Clone(m.active) {
		if !t.marked {
			m.closeTable(t, state)
		}
	}
}
