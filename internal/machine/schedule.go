package machine

import (
	"math"
	"slices"

	"powerful/internal/engine"
)

// A branch is a leaf of the union tree that is not running: where it goes on, in
// which store, and what it must do first.
type branch struct {
	cont   word
	a, b   word
	task   *task
	reader *reader
	store  int32
	kind   branchKind
}

const branchBytes = 56 // with its entry in the list of stores

type branchKind uint8

const (
	plainBranch  branchKind = iota
	rangeBranch             // give cont each integer from a to b
	clauseBranch            // run the clauses of selection a, from the b-th on
	readBranch              // give the reader its next answer
	intsBranch              // bind variable a to b, and later to the integers after b
	unifyBranch             // a = b
	differBranch            // a ≠ b
	narrowBranch            // variable a has one of the sorts in b
	flipBranch              // flip a is b
)

// A task is what a branch works for: exactly one of its three pointers is set.
type task struct {
	collector *collector
	walker    *walker
	table     *table
	// floor is the serial number of its first own variable. Older ones belong to an
	// enclosing set, and may be read but not bound.
	floor   uint64
	live    int // its branches, and what stands in for them
	waiting int // how many of those wait for a table
	// waitingForSelf is how many of those wait for the table that they produce.
	waitingForSelf int
	cancelled      bool
	full           bool // the set has no room for more members, so its branches end as they come up
}

// The scheduler gives two kinds of turn.
//
// A depth turn runs the stack deep for a slice, as Prolog would. That is quick and
// takes no memory, but may never come back to an old choice: so after each slice the
// oldest choice moves to the queue wide.
//
// A breadth turn runs the head of wide until it forks, and queues the results. It is
// given while wide is small. What counts as small grows with each slice that fails to
// finish its subtree, which in a finite search soon stops happening. And while deep is
// implausibly tall for the work done, only breadth turns are given.
//
// Every branch reaches wide or ends, and wide is first in, first out: so the search is fair.
type scheduler struct {
	deep deque
	wide queue

	breadth   bool  // the kind of the current turn
	base      int   // the turn may not pop deep below this height
	ceiling   int   // and ends when deep passes this
	turnStart int64 // in steps
	turnEnd   int64 // the next backtrack ends the turn
	preemptAt int64 // the turn ends even so

	small    int   // how long wide may be for breadth turns
	credit   int64 // steps left for breadth turns
	rotateAt int64
}

// push leaves a choice for the running branch.
func (m *Machine) push(kind branchKind, cont, a, b word) *branch {
	m.old = m.hp
	m.task.live++
	m.stats.Branches++
	n := len(m.deep.items)
	if n == cap(m.deep.items) {
		m.deep.items = slices.Grow(m.deep.items, 1)
	}
	if m.deep.items = m.deep.items[:n+1]; m.deep.len() > m.ceiling {
		m.endTurn()
	}
	to := &m.deep.items[n]
	to.kind, to.cont, to.a, to.b, to.store, to.task, to.reader = kind, cont, a, b, m.store, m.task, nil
	return to
}

// spawn returns a new branch of t, for runNext or the back of the queue.
func (m *Machine) spawn(t *task, cont word, store int32) branch {
	m.share()
	t.live++
	m.stats.Branches++
	return branch{cont: cont, task: t, store: store}
}

// runNext puts a branch of any task and any store on top of the stack.
func (m *Machine) runNext(b branch) {
	m.share()
	if m.deep.items = append(m.deep.items, b); m.deep.len() > m.ceiling {
		m.endTurn()
	}
}

func (m *Machine) endTurn() {
	m.turnEnd, m.preemptAt = 0, 0
	m.interrupt()
}

// fail ends the running branch, once the current instruction is over. No thunk may
// be under evaluation on the stack.
func (m *Machine) fail() {
	m.emptyStack()
	m.pc = pcFail
}

// backtrack runs opFail.
func (m *Machine) backtrack() {
	m.fuel--
	t := m.task
	if t.live--; t.over() {
		m.finished(t)
	}
	m.next()
}

// next runs another branch, when none is running.
func (m *Machine) next() {
	for m.state == engine.Running {
		var b branch
		if m.deep.len() > m.base && m.steps() < m.turnEnd {
			b = m.deep.popBack()
			if m.store != b.store && !b.task.cancelled {
				m.charge(m.switchTo(b.store) / 8)
			}
			m.trail = m.trail[:max(int(m.store)+1, m.pinned)]
		} else if !m.nextTurn(&b) {
			m.sweepTables()
			continue
		}
		if !b.task.cancelled {
			m.resume(&b)
			return
		}
	}
}

// preempt ends the turn of a branch that is still running.
func (m *Machine) preempt() {
	if m.pc == pcFail {
		m.turnEnd = 0
		m.backtrack()
		return
	}
	if m.deep.len()+m.wide.len()+len(m.active) == 0 {
		m.startTurn(false, 0)
		return
	}
	before := m.hp
	cont := m.suspend()
	m.charge(int(m.hp-before) / 4)
	m.deep.items = append(m.deep.items, branch{cont: cont, task: m.task, store: m.store})
	m.turnEnd = 0
	m.next()
}

// postpone sends the running branch to the back of the queue.
func (m *Machine) postpone() {
	m.wide.push(m.spawn(m.task, m.suspend(), m.store))
	m.fail()
}

// nextTurn picks a branch and switches to its store. It reports false if there is none.
func (m *Machine) nextTurn(b *branch) bool {
	now, t := m.steps(), &m.tuning
	if m.breadth {
		m.credit -= now - m.turnStart
		for m.deep.len() > m.base {
			m.wide.push(m.deep.popBack())
		}
	}
	m.breadth, m.base = false, 0
	if now >= m.sweepAt {
		m.sweepTables()
	}
	if now >= m.rotateAt && m.deep.len() > 0 {
		m.rotateAt = now + t.slice
		m.small += 16
		// The jitter keeps the depth turns from always falling to the same few branches.
		jitter := int64(mix(uint64(now), none) >> 58)
		m.credit = min(m.credit+64*int64(m.wide.len()+m.deep.len())+jitter, 4*t.slice)
		m.wide.push(m.deep.popFront())
	}
	tooTall := m.deep.len() > m.tallest(now)*3/4
	if tooTall && m.wide.len() < m.deep.len() {
		// The tree is deep but not wide, so breadth costs little.
		for m.deep.len() > 0 {
			m.wide.push(m.deep.popFront())
		}
		tooTall = false
	}
	breadth := m.wide.len() > 0 && (tooTall || m.credit > 0 && m.wide.len() < m.small)
	switch {
	case !breadth && m.deep.len() > 0:
		*b = m.deep.popBack()
	case m.wide.len() > 0:
		*b = m.wide.pop()
	default:
		return false
	}
	cost := 0
	if !b.task.cancelled {
		cost = m.switchTo(b.store)
	}
	m.pinned = len(m.trail)
	m.startTurn(breadth, int64(cost))
	m.charge(cost / 8)
	return true
}

// tallest is how many choices a depth turn may pile up.
func (m *Machine) tallest(steps int64) int { return m.tuning.height + int(2*math.Sqrt(float64(steps))) }

// startTurn sets a turn's limits. It lasts long enough to pay for the switch of stores.
func (m *Machine) startTurn(breadth bool, switchCost int64) {
	now, t := m.steps(), &m.tuning
	m.breadth, m.turnStart = breadth, now
	if breadth {
		m.base, m.ceiling = m.deep.len(), m.deep.len()+int(switchCost/64)
		m.turnEnd = now + t.glance + switchCost
		m.preemptAt = m.turnEnd
	} else {
		// Longer slices for a longer queue keep the queue near the root of the time spent.
		slice := max(t.slice, 2*switchCost, t.slice*int64(m.wide.len())/4096)
		m.base, m.ceiling = 0, m.tallest(now)+int(switchCost)
		m.turnEnd, m.preemptAt = now+slice, now+slice+slice/8
	}
	m.refuel()
}

// resume makes b the running branch. Its store is in place.
func (m *Machine) resume(b *branch) {
	if m.old = m.hp; m.task != b.task {
		m.task = b.task
		m.refuel()
	}
	if b.task.full {
		m.fail()
		return
	}
	switch b.kind {
	case rangeBranch:
		if b.a != b.b {
			m.push(rangeBranch, b.cont, b.a+small(1), b.b)
		}
		m.goOn(b.cont, b.a)
		return
	case readBranch:
		m.read(b.reader)
		return
	case intsBranch:
		next := -b.b
		if b.b.int() <= 0 {
			next += small(1)
		}
		m.push(intsBranch, b.cont, b.a, next)
	}
	m.goOn(b.cont, none)
	if b.kind == clauseBranch {
		m.tryClause(m.selections[b.a.int()], int(b.b.int()), b.cont)
		return
	}
	if m.deep.len()+m.wide.len()+len(m.active) == 0 && m.task.floor == 0 {
		m.old = 0 // nothing else can see any cell
	}
	if b.kind == plainBranch {
		return
	}
	switch m.narrow(b) {
	case impossible:
		m.fail()
	case blocked:
		m.divert(m.need)
	}
}
