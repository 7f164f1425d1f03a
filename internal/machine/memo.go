package machine

import (
	"slices"

	"powerful/internal/machine/ir"
)

// A memo holds the tables of one set closure, as a thunk holds its value. Until a
// set has one, the memo word of its closure counts how it has been asked.
//
// A set that can see no logical variable has one memo for all branches. Any other
// is tried in the root store, where no branch's bindings show; if it turns out to
// need one, each branch that asks gets a memo of its own, through the trail.
type memo struct {
	set       word
	whole     *table
	calls     map[uint64][]*table // by the hash of the goal
	tables    []*table
	floor     uint64     // the serial number when it was made
	effort    int64      // the steps that a member gets to become a term
	givenUp   int64      // how often that was not enough
	witnesses [2]witness // an early and a late member that it was not enough for
	optional  bool       // the set is not recursive: its table is only an index
	noTable   bool       // its members cannot be kept, so it is run for each reader
	noCalls   bool       // the same, for its answers to goals

	perBranch word // a cell that is bound to each branch's memo, or none
	local     bool // this is such a memo, good for store and what comes of it
	store     int32
	stale     bool // a variable that it needs has since been split

	epoch int
}

type witness struct {
	member word
	spent  int64 // on trials, since it was given up
}

const (
	// Units of the counts in a set's memo word.
	oneAsk word = 1 << 1
	oneTry word = 1 << 25

	// A set is given an index once it has been asked this often, and has tried this
	// many members for each goal.
	minAsks, minTries = 3, 12

	// maxCalls is how many goals a set without logical variables is asked one by one,
	// before it is computed whole.
	maxCalls = 8
)

// enumerate runs opEnumerate.
func (m *Machine) enumerate(in *instr) {
	if !m.operand(in.c, sortSet) {
		return
	}
	set, md := *m.slot(in.c), mode(in.mode&^(pastGate|alternative))
	if in.k != 0 {
		m.fp += in.b
		*m.slot(-1) = in.k
	} else {
		copy(m.stack[m.fp:], m.stack[m.fp+in.b:][:in.n])
	}
	u := m.setUnit(set)
	if in.mode&pastGate != 0 {
		m.runSet(set, md, true)
	} else if u.members() != nil || md == memberMode && u.recursion != nil || md >= goalMode && m.needsIndex(set, u, in.mode&alternative != 0) {
		m.askTable(set, md)
	} else {
		m.runSet(set, md, false)
	}
}

func (m *Machine) setUnit(set word) *unit { return m.sets[m.header(set).code()] }

// members returns the members of a set of constants, and nil for any other.
func (u *unit) members() []*ir.Const {
	if facts, ok := u.body.(*ir.Facts); ok {
		return facts.Members
	}
	return nil
}

// needsIndex reports whether a set that is not recursive keeps being scanned. If
// not, it makes the set the lineage of this goal, to which opCount adds.
func (m *Machine) needsIndex(set word, u *unit, isAlternative bool) bool {
	if outer := *m.slot(0); outer.tag() == tagSet && m.cdr(outer).isSmall() {
		m.heap[outer.addr()+1] += oneTry
		if isAlternative && m.cdr(outer)%oneTry > oneAsk && m.cdr(set).isSmall() {
			return false // it is the whole union that needs one
		}
	}
	if u.recursion != nil || u.horn {
		return false
	}
	counts := m.cdr(set)
	if !counts.isSmall() {
		return !m.memoAt(counts).noTable
	}
	m.heap[set.addr()+1], *m.slot(0) = counts+oneAsk, set
	asks, tries := counts%oneTry/oneAsk, counts/oneTry
	return asks >= minAsks && tries >= minTries*asks
}

// runSet runs a set's own code, in a frame that has the goal already.
func (m *Machine) runSet(set word, md mode, past bool) {
	u := m.setUnit(set)
	e := m.entry(u, md)
	params := m.stack[int(m.fp)+md.extra():]
	if n := copy(params, m.fields(set)[1:]); n < len(u.params) {
		params[n] = set
	}
	if m.pc = e.pc; past {
		m.pc = e.pastGate
	}
	m.fuel--
}

// goal returns the goal of the current frame, whole.
func (m *Machine) goal(md mode) word {
	switch md {
	case memberMode:
		return absent
	case goalMode:
		return *m.slot(1)
	}
	return m.list(m.stack[m.fp+1:][:md-goalMode])
}

func (m *Machine) askTable(set word, md mode) {
	goal := m.goal(md)
	m.jumpTo(m.entry(m.builtin.ask, valueMode).pc, goal, set)
}

// ask runs opAsk in the frame (goal, set).
func (m *Machine) ask() {
	goal := *m.slot(0)
	if template, ok := m.template(goal); ok {
		m.lookUp(template)
		return
	}
	steps := int64(trialSteps)
	if facts := m.setUnit(*m.slot(1)).members(); facts != nil {
		steps += int64(len(facts)) // what a scan would cost
	}
	m.try(goal, trueWord, steps)
}

// askForced goes on from ask.
func (m *Machine) askForced(goal word, ok bool) {
	template := none
	if ok {
		*m.slot(0) = goal
		template, ok = m.template(goal)
	}
	if !ok {
		template = unknownGoal
	}
	m.lookUp(template)
}

// unknownGoal is the template of a goal that is not a term, or not yet.
const unknownGoal = absent + 1<<8

// lookUp reads the table that suits a goal, or else runs the set.
func (m *Machine) lookUp(template word) {
	set := *m.slot(1)
	u := m.setUnit(set)
	if u.members() != nil {
		m.readMatching(m.factTable(u), template)
		return
	}
	mo := m.memoOf(set)
	switch byCall := m.byCall(mo, u, template); {
	case byCall && template != unknownGoal && !mo.noCalls:
		m.readTable(m.callTable(mo, template), cursor{})
	case !byCall && !mo.noTable:
		if mo.whole == nil || mo.whole.state == dropped {
			mo.whole = m.newTable(mo, absent)
		}
		m.readMatching(mo.whole, template)
	case template == absent:
		m.runSet(set, memberMode, true)
	default:
		*m.slot(0), *m.slot(1) = none, *m.slot(0)
		m.runSet(set, goalMode, true)
	}
}

// readMatching reads those of a whole set's members that may equal the goal.
func (m *Machine) readMatching(t *table, template word) {
	if template == absent || template == unknownGoal {
		m.readTable(t, cursor{})
	} else {
		m.readTable(t, m.candidates(t, template))
	}
}

// byCall reports whether a goal should have a table of its own. That keeps the
// search goal-directed; but a plain set of data that is asked many goals is better
// computed once, and only that is sure to finish if the set is finite.
func (m *Machine) byCall(mo *memo, u *unit, template word) bool {
	switch {
	case mo.optional || template == absent || template == tagMarker:
		return false
	case u.recursion.Horn || m.lastVar > mo.floor:
		return true
	}
	return mo.whole == nil && (len(mo.tables) < maxCalls || u.recursion.Flat) && template != unknownGoal && !mo.noCalls
}

func (m *Machine) callTable(mo *memo, template word) *table {
	hash := m.hash(template)
	for _, t := range mo.calls[hash] {
		if t.state != dropped && m.same(t.goal, template) {
			return t
		}
	}
	if mo.calls == nil {
		mo.calls = map[uint64][]*table{}
	}
	t := m.newTable(mo, template)
	mo.calls[hash] = append(slices.DeleteFunc(mo.calls[hash], func(t *table) bool { return t.state == dropped }), t)
	return t
}

func (m *Machine) newTable(mo *memo, goal word) *table {
	store := m.store
	if mo.local {
		store = mo.store
	} else if m.lastVar != 0 && len(m.fields(mo.set)) > 1 {
		store = 0
	}
	t := m.startTable(mo, goal, store)
	mo.tables = append(mo.tables, t)
	return t
}

func (m *Machine) memoAt(ref word) *memo { return m.memos[m.header(ref).serial()] }

func (m *Machine) newMemo(set word) (*memo, word) {
	mo := &memo{set: set, floor: m.serial, effort: trialSteps / 4, optional: m.setUnit(set).recursion == nil}
	number := len(m.memos)
	if n := len(m.freeMemos); n > 0 {
		number, m.freeMemos = m.freeMemos[n-1], m.freeMemos[:n-1]
		m.memos[number] = mo
	} else {
		m.memos = append(m.memos, mo)
	}
	at := m.alloc(1)
	m.heap[at] = varHeader(kindMemo, 0, uint64(number))
	return mo, at<<8 | tagRecord
}

// memoOf returns the memo that the running branch has for a set.
func (m *Machine) memoOf(set word) *memo {
	if m.cdr(set).isSmall() {
		_, ref := m.newMemo(set)
		m.heap[set.addr()+1] = ref
		m.publish()
	}
	shared := m.memoAt(m.cdr(set))
	if shared.perBranch == none {
		return shared
	}
	if ref := m.deref(shared.perBranch); !ref.isCell() && !m.memoAt(ref).stale {
		return m.memoAt(ref)
	}
	if cell := shared.perBranch; !cell.isCell() || m.header(cell) == boundHeader {
		shared.perBranch = m.newCell(kindHole, 0)
	}
	mo, ref := m.newMemo(set)
	m.share()
	m.write(shared.perBranch, boundHeader, ref)
	mo.local, mo.store = true, m.share()
	return mo
}

// dropTables gives up the incomplete tables of mo, because the running producer has
// met the need n, or else an answer that cannot be kept. Their readers will ask
// again; an answer that they get twice changes no set.
func (m *Machine) dropTables(mo *memo, n need) {
	switch {
	case n.what == needNothing && m.task.table.goal == absent:
		mo.noTable = true
	case n.what == needNothing:
		mo.noCalls = true
	case mo.local:
		mo.stale = true
	case mo.optional:
		mo.noTable, n = true, need{}
	default:
		mo.perBranch, n = m.newCell(kindHole, 0), need{}
	}
	for _, t := range mo.tables {
		if t.state == incomplete {
			t.need = n
			m.closeTable(t, dropped)
		}
	}
	mo.tables = slices.DeleteFunc(mo.tables, func(t *table) bool { return t.state == dropped })
	if mo.whole != nil && mo.whole.state == dropped {
		mo.whole = nil
	}
	m.fail()
}
