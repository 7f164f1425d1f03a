package semantics

import (
	"math"
	"time"

	"powerful/internal/engine"
	"powerful/internal/graph"
)

// What the frontier's structures take on Go's heap. A member's parts and inner members
// are also charged for the values that they become, which are then tidied and printed.
const (
	frameBytes  = 32
	partBytes   = 72
	innerBytes  = 600
	taskBytes   = 96
	branchBytes = 240
)

// memory keeps an evaluation to its budget. Counting what is allocated is cheap and
// overestimates; when that count could be over, a census finds what is really live.
type memory struct {
	// limit is three quarters of the budget, as Go's collector lets the heap grow
	// to twice what is live.
	limit    int64
	live     int64 // at the last census
	most     int64 // at any
	due      int64 // the next, in bytes allocated
	census   graph.Census
	counting bool
}

const firstCensus = 4 << 20

func newMemory(budget int64) memory {
	m := memory{limit: math.MaxInt64}
	if budget > 0 {
		m.limit = budget / 4 * 3
	}
	m.due = min(firstCensus, m.limit)
	return m
}

// peak takes everything to be live until the first census.
func (m *memory) peak(allocated int64) int64 {
	return max(m.most, min(allocated, firstCensus, m.limit))
}

// checkMemory reports whether the evaluation may take another turn. A census of a
// large heap takes several calls, so that the driver can interrupt it.
func (e *evaluation) checkMemory() bool {
	m := &e.memory
	if !m.counting {
		if e.graph.Allocated < m.due {
			return true
		}
		m.counting = true
		m.census.Restart()
		e.countFrontier(&m.census)
	}
	if !m.census.Trace(10 * workPerAdvance) {
		return false
	}
	m.counting, m.live, m.most = false, m.census.Bytes, max(m.most, m.census.Bytes)
	// Near the limit, ever more frequent counts would leave no time for the work.
	if m.live > m.limit-m.limit/16 {
		e.state = engine.OutOfMemory
		return false
	}
	m.due = e.graph.Allocated + min(max(firstCensus, 8*m.live), max(m.limit-m.live, m.limit/8))
	return true
}

func (e *evaluation) countFrontier(c *graph.Census) {
	for b := range e.branches {
		if b.member == nil {
			b.count(c)
		} else if c.First(&b.member.seen) {
			for _, inner := range b.member.root.family() {
				inner.count(c)
			}
		}
	}
}

func (b *branch) bytes() int64 {
	// A full ring is copied into one of twice its size, and the budget must have room for both.
	ring := max(len(b.tasks.ring), 3*(b.tasks.len()-1))
	bytes := branchBytes + taskBytes*int64(ring) + partBytes*int64(len(b.parts))
	if b.nesting > 0 && b.phase != searching {
		bytes += innerBytes
	}
	return bytes
}

func (b *branch) count(c *graph.Census) {
	c.Bytes += b.bytes()
	c.AddStore(&b.store.Store)
	c.Add(b.term)
	for _, p := range b.parts {
		c.Add(p.leaf)
	}
	for i := range b.tasks.len() {
		t := b.tasks.slot(i)
		c.Add(t.root)
		c.Add(t.focus)
		for f := t.above; f != nil && c.First(&f.seen); f = f.next {
			c.Bytes += frameBytes
			c.Add(f.node)
		}
	}
}

// reserve counts the room for a huge integer, or refuses before it is computed.
func (e *evaluation) reserve(bytes int64) bool {
	if bytes > e.memory.limit-e.memory.live {
		e.state = engine.OutOfMemory
		return false
	}
	if e.graph.Allocated += bytes; e.graph.Allocated >= e.memory.due {
		e.fuel = 0
	}
	return true
}

// A job is a step on huge integers. It cannot be paused, so it runs aside while
// Advance keeps returning to the driver. Nothing else is done meanwhile, which keeps
// the order of members independent of the clock.
type job struct {
	branch  *branch
	rule    *rule
	redex   *node
	reading graph.Reading
	result  chan *node
}

// longStep is the cost, in steps, past which a step is a job.
const longStep = 20 * workPerAdvance

func (e *evaluation) startJob(b *branch, rule *rule) {
	j := &job{b, rule, e.redex.Node, e.reading, make(chan *node, 1)}
	own := redex{Graph: new(graph.Graph), Node: e.redex.Node, A: e.redex.A, B: e.redex.B}
	b.store.Begin(own.Graph, j.redex, j.reading)
	go func() { j.result <- rule.Rewrite(&own) }()
	e.job = j
}

// awaitJob waits a moment for the job, if any, and reports whether there is none left.
func (e *evaluation) awaitJob() bool {
	j := e.job
	if j == nil {
		return true
	}
	select {
	case result := <-j.result:
		j.branch.store.Begin(&e.graph, j.redex, j.reading)
		e.replace(j.branch, j.rule, j.redex, result, j.reading)
		e.job = nil
		return true
	case <-time.After(time.Millisecond):
		return false
	}
}
