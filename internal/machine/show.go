package machine

import (
	"slices"

	"powerful/internal/engine"
	"powerful/powerdomain"
)

// Showing a value is part of the search, since any part of it may diverge, and an
// inner set is a search of its own. Three things take turns, all as branches of the
// one scheduler:
//
//	a collector enumerates a set, and starts a job for each member;
//	a job turns one member, or the program's value, into an approximation;
//	its walkers evaluate the member's parts, shallowest first.
//
// A job's store is fixed. When a walker or an inner set needs one of its variables
// split, the job is cancelled and each case starts a new one.

type collector struct {
	task
	set    *powerdomain.Set
	job    *job // that shows the set; nil for the program's value
	depth  int  // of its members
	jobs   map[*job]struct{}
	seen   map[string]struct{} // the texts of its first members
	hashed int                 // how many
}

type job struct {
	owner      *collector // nil for the program's value
	root       word
	store      int32
	member     powerdomain.Member
	vars       map[uint64]*variable
	tasks      []*task
	pending    int // how many of tasks are unfinished
	size       *sizeBudget
	parts      int     // its share of Machine.shown
	depths     []int32 // of those parts, if it is in an inner set and may have to give them back
	accepted   []*job  // the finished members of its sets
	generation int     // how many splits have led to it
	patience   int     // how often a split may still be put off, so that other parts get on
	number     int64
	place      int // in Machine.jobs
}

type walker struct {
	task
	job   *job
	parts []part // a queue, whose head is being evaluated
	since int64  // when that began
	// adoptedCont is half way through the thunk adopted, from before a split.
	adopted, adoptedCont word
	adoptedAge           int64
}

type part struct {
	word  word
	depth int
	into  *powerdomain.Value
}

const (
	// slowPart is how long a part may hold up those after it.
	slowPart = 1000
	// shownBytes is about what a pair costs in an approximation, with its atoms.
	shownBytes = 80
	jobBytes   = 512
)

// deliver runs opDeliver.
func (m *Machine) deliver(w word) {
	c := m.task.collector
	room := maxQuick
	if m.config.Size > 0 && c.job == nil {
		room = min(room, m.config.Size)
	}
	left := room
	v := m.quick(w, c.depth, 0, &left)
	m.charge((room - left) / 2)
	switch member := (powerdomain.Member{Value: v}); {
	case v == nil:
		m.startJob(c, w, 0)
	case c.job == nil:
		m.found = append(m.found, member)
		m.fail()
	case c.has(member):
		m.fail()
	case left < room:
		m.startJob(c, w, 0)
	case m.fits(c.job, c.depth):
		m.addMember(c, member)
		m.fail()
	default:
		c.full = true
		m.fail()
	}
}

// startJob makes the running branch the first walker of a job. The job stands in for
// the branch among the collector's. It returns nil if the set has no room for a member.
func (m *Machine) startJob(owner *collector, root word, generation int) *walker {
	j := &job{owner: owner, root: root, store: m.store, generation: generation, patience: generation, place: len(m.jobs)}
	m.pinned = len(m.trail)
	m.jobCount++
	j.member.Value, j.number = powerdomain.Pending{}, m.jobCount
	m.jobs = append(m.jobs, j)
	depth := 1
	if owner != nil {
		depth, owner.jobs[j] = owner.depth, struct{}{}
	}
	if !j.isInner() {
		j.size = &sizeBudget{}
	} else if j.size = owner.job.size; !m.fits(j, depth) {
		m.removeJob(j)
		owner.full = true
		m.fail()
		return nil
	}
	w := m.newWalker(j, []part{{root, depth, &j.member.Value}})
	w.live, m.task = 1, &w.task
	m.showNext(w)
	m.refuel()
	return w
}

func (m *Machine) newWalker(j *job, parts []part) *walker {
	w := &walker{job: j, parts: parts, since: m.steps()}
	w.walker = w
	if j.owner != nil {
		w.floor = j.owner.floor
	}
	j.tasks = append(j.tasks, &w.task)
	j.pending++
	return w
}

// pcShow is the address of opShow, just past the evaluation of a part.
func (m *Machine) pcShow() int32 { return m.entry(m.builtin.show, valueMode).pc + 1 }

// showNext goes to opShow, with an empty stack.
func (m *Machine) showNext(w *walker) {
	w.since = m.steps()
	m.pc = m.pcShow()
	m.emptyStack()
	*m.slot(0) = none
}

// show runs opShow: it takes parts from the queue until one needs evaluating.
func (m *Machine) show(w *walker) {
	for len(w.parts) > 0 && !w.cancelled {
		p := w.parts[0]
		if p.word = m.deref(p.word); p.word.tag() == tagThunk {
			w.since = m.steps()
			if p.word == w.adopted {
				cont := w.adoptedCont
				w.since, w.adopted, w.adoptedCont = w.since-w.adoptedAge, none, none
				m.goOn(cont, none)
			} else {
				m.begin(m.builtin.show, p.word)
			}
			return
		}
		w.parts = w.parts[1:]
		m.showPart(w, p)
		if m.fuel--; m.fuel <= 0 {
			m.showNext(w)
			return
		}
	}
	m.fail()
}

func (m *Machine) showBottom(w *walker) {
	*w.parts[0].into, w.parts = powerdomain.Bottom{}, w.parts[1:]
	m.showNext(w)
}

// showPart shows an evaluated part, and queues what is inside it.
func (m *Machine) showPart(w *walker, p part) {
	j := w.job
	switch {
	case p.word.tag() == tagSet && j.owner == nil && p.depth == 1:
		m.top = m.startCollector(nil, p)
		m.cancelJob(j)
	case p.word.tag() != tagSet && !p.word.isPair():
		*p.into = m.leaf(j, p.word)
	case m.config.Depth > 0 && p.depth > m.config.Depth:
		m.stats.CutByDepth = true
	case p.word.tag() == tagSet:
		c := m.startCollector(j, p)
		*p.into = c.set
		j.tasks = append(j.tasks, &c.task)
		j.pending++
	case m.fits(j, p.depth):
		pair := &powerdomain.Pair{Car: powerdomain.Pending{}, Cdr: powerdomain.Pending{}}
		*p.into = pair
		for i, into := range [...]*powerdomain.Value{&pair.Car, &pair.Cdr} {
			if half := m.deref(m.heap[p.word.addr()+word(i)]); half.isPointer() {
				w.parts = append(w.parts, part{half, p.depth + 1, into})
			} else {
				*into = m.atom(half)
			}
		}
	}
}

func (m *Machine) startCollector(j *job, p part) *collector {
	c := &collector{set: &powerdomain.Set{Unfinished: true}, job: j, depth: 1, jobs: map[*job]struct{}{}}
	if c.collector = c; j != nil {
		c.depth, c.floor = p.depth+1, m.serial
	}
	m.runNext(m.spawn(&c.task, m.continuation(m.builtin.collect, none, p.word), m.store))
	return c
}

// forkWalker lets the parts behind a slow one go on as a branch of their own.
func (m *Machine) forkWalker(w *walker) {
	rest := m.newWalker(w.job, slices.Clone(w.parts[1:]))
	rest.adopted, rest.adoptedCont, rest.adoptedAge = w.adopted, w.adoptedCont, w.adoptedAge
	w.parts, w.adopted, w.adoptedCont = w.parts[:1], none, none
	m.wide.push(m.spawn(&rest.task, m.frame(m.again(m.pcShow()), nil, none), m.store))
}

// over reports whether t has nothing left to do.
func (t *task) over() bool {
	return !t.cancelled && (t.live == t.waitingForSelf || t.full && t.live == t.waiting)
}

// finished follows the end of a task's last branch. That may finish its job, which
// may be the last thing that another set was waiting for, and so on outward.
func (m *Machine) finished(t *task) {
	if t.table != nil {
		m.closeTable(t.table, complete)
		return
	}
	for ; t.over(); t.live-- {
		var j *job
		if c := t.collector; c == nil {
			j = t.walker.job
		} else {
			j, c.set.Unfinished, c.cancelled, c.seen = c.job, c.full, true, nil
		}
		if j == nil {
			m.state = engine.Finished
			return
		}
		if j.pending--; j.pending > 0 {
			return
		}
		m.removeJob(j)
		if j.isInner() && !j.owner.has(j.member) {
			m.addMember(j.owner, j.member)
			parent := j.owner.job
			parent.accepted = append(parent.accepted, &job{size: j.size, parts: j.parts, depths: j.depths, accepted: j.accepted})
		} else {
			m.refund(j)
		}
		if !j.isInner() && j.size.full && trim(&j.member.Value, m.config.Size) {
			m.stats.CutBySize = true
		}
		if j.owner == nil {
			m.state = engine.Finished
			return
		}
		if t = &j.owner.task; !j.isInner() {
			m.found = append(m.found, j.member)
		}
	}
}

func (j *job) isInner() bool { return j.owner != nil && j.owner.job != nil }

// has reports whether an inner set has the member already, so that a repeat takes
// none of the size. It goes by the text, which is enough without variables or functions.
func (c *collector) has(member powerdomain.Member) bool {
	if len(c.set.Members) == 0 || !isPlain(member) {
		return false
	}
	if c.seen == nil {
		c.seen = map[string]struct{}{}
	}
	for _, old := range c.set.Members[c.hashed:] {
		if isPlain(old) {
			c.seen[old.String()] = struct{}{}
		}
	}
	c.hashed = len(c.set.Members)
	_, repeat := c.seen[member.String()]
	return repeat
}

func (m *Machine) addMember(c *collector, member powerdomain.Member) {
	const weight = 3 // its place in the set, and its text, as pairs
	c.set.Members = append(c.set.Members, member)
	c.job.parts += weight
	m.shown += weight
}

func (m *Machine) removeJob(j *job) {
	last := m.jobs[len(m.jobs)-1]
	m.jobs[j.place], last.place = last, j.place
	m.jobs = m.jobs[:len(m.jobs)-1]
	if j.owner != nil {
		delete(j.owner.jobs, j)
	}
}

func (m *Machine) cancelJob(j *job) {
	for todo := []*job{j}; len(todo) > 0; {
		j, todo = todo[len(todo)-1], todo[:len(todo)-1]
		m.removeJob(j)
		m.refund(j)
		for _, t := range j.tasks {
			if t.cancelled = true; t.collector != nil {
				todo = append(todo, t.collector.inOrder()...)
			}
		}
	}
}
