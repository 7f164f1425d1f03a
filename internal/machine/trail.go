package machine

// A change is one entry of the trail: a cell that has other contents in the
// branches below this entry than in the rest.
//
// The trail is a tree, and a branch's store is the path from the root to its entry.
// The heap shows one store at a time. An entry holds whichever contents of its cell
// are not in the heap, so undoing and redoing are the same swap.
type change struct {
	cell        word // an address
	head, value word
	parent      int32 // always earlier in the trail
}

const changeBytes = 32

// write sets the two words of a cell, for this branch and those that come of it.
// A cell made since the last fork is seen by no others, and needs no entry.
func (m *Machine) write(cell, head, value word) {
	at := cell.addr()
	o := m.heap[at : at+2]
	if at < m.old {
		m.trail = append(m.trail, change{at, o[0], o[1], m.store})
		m.store = int32(len(m.trail) - 1)
		m.reads++
		if head == boundHeader {
			head = localHeader
		}
	}
	o[0], o[1] = head, value
}

// publish notes that something shared now points at what this branch has made.
func (m *Machine) publish() {
	if m.old != 0 {
		m.old = m.hp
	}
}

// share returns the current store for another branch to hold.
func (m *Machine) share() int32 {
	m.old, m.pinned = m.hp, len(m.trail)
	return m.store
}

func (m *Machine) swap(entry int32) {
	c := &m.trail[entry]
	o := m.heap[c.cell : c.cell+2]
	o[0], o[1], c.head, c.value = c.head, c.value, o[0], o[1]
}

// switchTo makes the heap show another store, and returns how many entries that took.
func (m *Machine) switchTo(store int32) (cost int) {
	from, to, redo := m.store, store, m.redo[:0]
	for ; from != to; cost++ {
		if from > to {
			m.swap(from)
			from = m.trail[from].parent
		} else {
			redo = append(redo, to)
			to = m.trail[to].parent
		}
	}
	for i := len(redo) - 1; i >= 0; i-- {
		m.swap(redo[i])
	}
	m.store, m.redo = store, redo
	return cost
}

// A mark is a point that tentative bindings can be undone to.
type mark struct {
	store  int32
	length int
	old    word
}

// tentatively makes every write go on the trail, until undo or keep.
func (m *Machine) tentatively() mark {
	at := mark{m.store, len(m.trail), m.old}
	m.old = ^word(0)
	return at
}

func (m *Machine) undo(at mark) {
	m.switchTo(at.store)
	m.trail, m.old = m.trail[:at.length], at.old
}

func (m *Machine) keep(at mark) { m.old = at.old }
