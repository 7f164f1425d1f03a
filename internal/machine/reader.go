package machine

// A reader is one enumeration of a table.
type reader struct {
	cursor
	table   *table
	task    *task
	cont    word // retries opAsk
	store   int32
	waiting bool
}

// readTable makes the running branch, which is at opAsk, a reader of t.
func (m *Machine) readTable(t *table, from cursor) {
	if t.state == complete {
		first, rest := from.advance(t)
		if first == noAnswer {
			m.fail()
			return
		}
		if second, _ := rest.advance(t); second == noAnswer {
			m.give(t.answers[first])
			return
		}
	}
	r := &reader{cursor: from, table: t, task: m.task, cont: m.fork(m.again(m.pc))}
	if t.state == incomplete {
		t.readers = append(t.readers, r)
		m.tableBytes += readerBytes
	}
	m.read(r)
}

// read gives r its next answer, and leaves the later ones as a choice.
func (m *Machine) read(r *reader) {
	t := r.table
	var next int32
	switch next, r.cursor = r.advance(t); {
	case next != noAnswer:
		if after, _ := r.advance(t); after != noAnswer || t.state != complete {
			m.push(readBranch, none, none, none).reader = r
		}
		m.goOn(r.cont, none)
		m.give(t.answers[next])
	case t.state == incomplete:
		m.wait(r)
	case t.state == complete:
		m.fail()
	case t.need.what == needNothing:
		m.goOn(r.cont, none)
	default:
		m.goOn(m.meet(t.need, r.cont), none)
	}
}

// wait sets the running branch aside until r has more to read.
func (m *Machine) wait(r *reader) {
	if x := r.index; x == nil {
		r.table.atEnd = append(r.table.atEnd, r)
	} else {
		if x.waiting == nil {
			x.waiting = map[uint32][]*reader{}
		}
		x.waiting[r.key] = append(x.waiting[r.key], r)
	}
	r.store = m.share()
	r.setWaiting(true)
	m.task.live++
	m.fail()
}

func (r *reader) setWaiting(waiting bool) {
	change := -1
	if r.waiting = waiting; waiting {
		change = 1
	}
	if r.task.waiting += change; r.task.table == r.table {
		r.task.waitingForSelf += change
	}
}

func (m *Machine) wakeReaders(readers []*reader) {
	for _, r := range readers {
		if r.waiting && !r.task.cancelled {
			r.setWaiting(false)
			m.runNext(branch{kind: readBranch, reader: r, task: r.task, store: r.store})
		}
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
