// Package machine is the compiled engine: the semantic equations, compiled for a
// lazy abstract machine with its own heap. docs/machine.md explains it at length.
//
// A value is a tagged word, and a set is a closure. Running a set returns once for
// each member: ∪ leaves a choice, φ fails, and each choice is a branch of the union
// tree. A branch is a continuation, a store of bindings, and the task it works for.
//
//	compiler    ir/, unit.go, compile*.go, assemble.go, live.go, peephole.go, instr.go, builtin.go
//	evaluator   run.go (common cases), address.go, slow.go, trial.go, arith.go, frames.go, warn.go
//	heap        word.go, heap.go, collect.go, background.go
//	search      schedule.go, queue.go, trail.go, split.go, select.go
//	unifier     equal.go, unify.go, differ.go
//	tables      memo.go, gate.go, table.go, reader.go, index.go, complete.go, template.go
//	output      show.go, restart.go, size.go, approximate.go, rest.go
//
// Everything is counted in steps, never in time, so a run repeats exactly.
package machine

import (
	"cmp"
	"math"
	"math/big"

	"powerful/internal/core"
	"powerful/internal/deep"
	"powerful/internal/engine"
	"powerful/internal/machine/ir"
	"powerful/powerdomain"
)

// A Machine is one evaluation. It implements [engine.Evaluation].
type Machine struct {
	// Registers.
	fuel       int64 // steps until the next tick
	hp         word  // the first free address
	heapLimit  word
	old        word // cells below this address may be seen by other branches
	reads      word // counts looks at what is true in this branch only
	serial     uint64
	lastVar    uint64 // serial, just after the last logical variable was made
	pc, fp     int32
	stackLimit int32
	store      int32 // the trail entry that the heap shows
	task       *task
	trial      trial
	need       need // why the last unification was blocked

	heap, spare []word
	nextSpace   int // how large spare should be
	stack       []word
	stackWords  int32
	globals     []word
	trail       []change
	pinned      int // the trail's entries before this may belong to any branch
	trailLimit  int
	epoch       int

	code        []instr
	sites       []ir.Expr
	widest      int // the most slots in any frame
	program     *ir.Program
	builtin     *builtins
	units       map[ir.Expr]*unit
	unitAt      map[int32]*unit
	sets        []*unit
	ranges      [2]*unit
	links       []*link
	globalAt    map[*ir.Var]int32
	indexes     []*clauseIndex
	selections  []*selection
	switches    []*switchTable
	symbols     map[string]word
	symbolNames []powerdomain.Value
	depth       deep.Stack

	scheduler
	fuelEnd int64 // the step count at which fuel is 0

	memos          []*memo
	freeMemos      []int
	active         []*table // the incomplete ones
	facts          []*table
	looped         map[int]bool // by ir.Recursion.ID
	hashed         int64        // steps spent looking for loops
	began, againAt int64        // the steps at which the evaluation began, and will begin again
	sweepAt        int64
	tableBytes     int64

	root      *job       // shows the program's value
	top       *collector // if that is a set
	jobs      []*job
	jobCount  int64
	shown     int64 // pairs in the approximations that jobs hold
	found     []powerdomain.Member
	shownInts [256]powerdomain.Value
	fromSplit map[ir.Expr]bool

	// Working space, kept to save allocations.
	scratch, pairs, undecided []word
	bound                     []binding
	visits                    []visit
	redo                      []int32
	big                       big.Int

	config engine.Config
	memory int64
	tuning tuning
	state  engine.State
	stats  engine.Stats

	long        func()        // see takeTime
	done        chan struct{} // closed when it has run
	statsBefore engine.Stats
}

// tuning holds the sizes that change speed and order, but never meaning. Tests make
// them tiny.
type tuning struct {
	nursery int   // the least words between collections
	growth  int   // how many times the live data that may become, while it is small
	stack   int32 // words
	slice   int64 // steps in a depth turn
	glance  int64 // the most steps in a breadth turn
	small   int   // the queue length up to which the search starts breadth first
	height  int   // choices that a depth turn may pile up from the start
	// background is the size, in words, of a heap or an integer that takes too long
	// to work on in one Advance.
	background int
}

func normal() tuning {
	return tuning{nursery: 1 << 16, growth: 16, stack: 1 << 16, slice: 50_000, glance: 200, small: 1024, height: 32, background: 1 << 20}
}

// quantum is the most steps between ticks, and advanceSteps in one Advance.
const (
	quantum      = 1 << 12
	advanceSteps = 1 << 16
)

// Start compiles as much of p as it needs to begin, and evaluates nothing.
func Start(p *core.Program, cfg engine.Config) *Machine { return start(p, cfg, normal()) }

func start(p *core.Program, cfg engine.Config, t tuning) *Machine {
	m := &Machine{config: cfg, tuning: t, program: ir.Lower(p, cfg.Ground), looped: map[int]bool{}}
	m.fromTheTop()
	return m
}

// fromTheTop begins the evaluation, keeping only the counts and the loops seen so far.
func (m *Machine) fromTheTop() {
	t, now := m.tuning, m.steps()
	*m = Machine{
		config: m.config, tuning: t, program: m.program, looped: m.looped, stats: m.stats, found: m.found,
		fuelEnd: now, began: now, memory: cmp.Or(m.config.Memory, math.MaxInt64/4), builtin: newBuiltins(),
		units: map[ir.Expr]*unit{}, unitAt: map[int32]*unit{}, globalAt: map[*ir.Var]int32{},
		symbols: map[string]word{}, fromSplit: map[ir.Expr]bool{},
		hp: 1, trail: make([]change, 1), pinned: 1, trailLimit: t.nursery,
	}
	m.stackWords, m.heapLimit = min(t.stack, 256), word(min(t.nursery, 2048))
	m.heap = make([]word, int(m.heapLimit)+m.slack())
	m.small, m.credit = t.small, 2*t.slice
	m.symbol(core.Nil)
	m.assembleFixed()
	m.task = &task{}
	m.startTurn(false, 0)
	m.root = m.startJob(nil, m.closedThunk(&unit{body: m.program.Body}), 0).job
}

// Advance runs until a member is found, or for a millisecond or so.
func (m *Machine) Advance() ([]powerdomain.Member, engine.State) {
	if m.busy() {
		return nil, engine.Running
	}
	if m.guarded(m.advance); m.long != nil {
		m.startLong()
		return nil, engine.Running
	}
	found := m.found
	m.found = nil
	if m.state == engine.Finished && len(found) > 0 && m.program.Goals {
		// The alternatives that a goal ruled out are work that --take leaves undone on
		// the other engine. Both say that work is left, and the next call reports the end.
		return found, engine.Running
	}
	return found, m.state
}

// guarded runs f, which may run out of memory.
func (m *Machine) guarded(f func()) {
	defer func() {
		switch p := recover().(type) {
		case nil:
		case outOfMemory:
			m.state, m.long = engine.OutOfMemory, nil
		default:
			panic(p)
		}
	}()
	f()
}

func (m *Machine) advance() {
	for until := m.steps() + advanceSteps; m.state == engine.Running && m.long == nil; {
		switch {
		case len(m.found) > 0:
			if m.pc == pcFail && m.task.live == 1 && m.fuel > 0 {
				m.backtrack() // to learn whether that was the last member
			}
			return
		case m.fuel <= 0:
			if m.tick(); m.steps() >= until {
				return
			}
		case m.hp > m.heapLimit || len(m.trail) > m.trailLimit:
			m.takeTime(int(m.hp), m.collect)
		case m.fp >= m.stackLimit:
			m.spill()
		case m.run():
			m.slow()
		}
	}
}

// Stats returns the work done so far.
func (m *Machine) Stats() engine.Stats {
	if m.done != nil {
		return m.statsBefore
	}
	m.notePeak()
	m.stats.Steps = m.steps()
	if m.config.Steps > 0 {
		m.stats.Steps = min(m.stats.Steps, m.config.Steps)
	}
	return m.stats
}

func (m *Machine) notePeak() {
	m.stats.PeakHeap = max(m.stats.PeakHeap, int64(m.hp)*wordBytes+m.outsideBytes())
}

// outsideBytes estimates what the run holds outside its heap.
func (m *Machine) outsideBytes() int64 {
	return int64(cap(m.deep.items)+m.wide.len())*branchBytes + int64(cap(m.trail))*changeBytes +
		m.tableBytes + m.shown*shownBytes + int64(len(m.jobs))*jobBytes
}

// A step is a call, the evaluation of a thunk, a backtrack, or about as much other work.
func (m *Machine) steps() int64 { return m.fuelEnd - m.fuel }

func (m *Machine) charge(steps int) { m.fuel -= int64(steps) }

// interrupt makes the next tick come at once.
func (m *Machine) interrupt() { m.fuelEnd, m.fuel = m.steps(), 0 }

// refuel gives fuel up to the next moment at which tick has something to do.
func (m *Machine) refuel() {
	now := m.steps()
	end := min(now+quantum, m.preemptAt)
	if m.trial.active {
		end = min(now+quantum, m.trial.deadline)
	} else if w := m.task.walker; w != nil {
		end = min(end, now+slowPart)
	}
	if m.config.Steps > 0 {
		end = min(end, m.config.Steps)
	}
	m.fuelEnd, m.fuel = end, end-now
}

// tick is what happens between instructions when fuel runs out.
func (m *Machine) tick() {
	now := m.steps()
	if m.config.Steps > 0 && now >= m.config.Steps {
		m.state = engine.OutOfSteps
		return
	}
	if m.againAt != 0 && now >= m.againAt {
		m.notePeak()
		m.fromTheTop()
		return
	}
	if outside := m.outsideBytes(); outside > m.memory/8 && outside+2*wordBytes*int64(m.heapLimit) > m.memory+m.memory/8 {
		m.heapLimit = 0 // so collect, which shrinks the heap or finds that it cannot
	}
	if m.trial.active {
		if now >= m.trial.deadline {
			m.giveUpTrial(need{})
		}
		m.refuel()
		return
	}
	if w := m.task.walker; w != nil && len(w.parts) > 1 && now-w.since >= slowPart && !w.cancelled {
		m.forkWalker(w)
	}
	if now >= m.preemptAt {
		m.preempt()
	}
	m.refuel()
}
