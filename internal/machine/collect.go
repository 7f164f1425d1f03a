package machine

import "runtime/debug"

// A collection copies what is live to the other space, by Cheney's method.
//
// The trail is weak: an entry lives only as long as its cell. Entries that every
// branch has are applied for good. What only the running branch can reach is copied
// last, so that it stays above Machine.old and goes on needing no trail.
type collection struct {
	*Machine
	from, to []word
	free     word // the end of what is copied
	scanned  word
	threads  []thread
	next     []int32 // for each trail entry, another on the same cell
	kept     []bool
	entries  []int32 // kept, and not yet scanned
	memos    []*memo // reached, and not yet scanned
	roots    int
}

// A thread stands in for the header of a cell that has trail entries.
type thread struct {
	header word
	first  int32
}

func (m *Machine) collect() {
	cont := m.suspend()
	m.notePeak()
	m.epoch++
	m.dropCancelled()
	if len(m.spare) < max(int(m.hp)+allocSlack, m.nextSpace) {
		m.spare = nil
		m.spare = m.newSpace(max(len(m.heap), m.nextSpace))
	}
	c := &collection{Machine: m, from: m.heap, to: m.spare, free: 1, scanned: 1}
	current := m.store
	stores := append(m.stores(), &current)
	c.threadTrail(stores)

	m.tableBytes = 0
	c.sharedRoots()
	c.drain()
	shared := c.free
	c.forward(&cont)
	c.forward(&m.trial.cont)
	c.drain()

	for i, mo := range m.memos {
		if mo != nil && mo.epoch != m.epoch {
			m.memos[i], m.freeMemos = nil, append(m.freeMemos, i)
		}
	}
	m.heap, m.spare, m.hp = c.to, c.from, c.free
	c.compactTrail(stores)
	m.switchTo(current)
	if m.old != 0 {
		m.old = shared
	}
	m.goOn(cont, none)
	m.fitHeap(c.roots + len(m.trail))
}

// fitHeap sets the next limit, so that collecting takes a bounded share of the time.
func (m *Machine) fitHeap(roots int) {
	live, t := int(m.hp), &m.tuning
	space := int((m.memory - m.outsideBytes()) / wordBytes / 2)
	if live > space-space/8 {
		panic(outOfMemory{})
	}
	work := live + roots
	nursery := min(t.nursery, 2048<<min(2*m.epoch, 20)) // a short run never pays for a large one
	limit := min(live+max(nursery, min(t.growth*work, 16*t.nursery), work+work/2), space)
	// A heap that is growing will do so again, and is then spared a second copy.
	if m.nextSpace = 0; limit > int(m.heapLimit+m.heapLimit/4) {
		m.nextSpace = min(limit*5/2, space) + m.slack()
	}
	m.heapLimit, m.trailLimit = word(limit), 2*len(m.trail)+t.nursery
	if need := limit + m.slack(); need > len(m.heap) || len(m.heap) > space+space/8+m.slack() {
		m.spare = nil
		m.resize(min(need+need/4, space+m.slack()))
	}
}

// slack is room above the heap's limit for the stack to be moved into.
func (m *Machine) slack() int { return 2*int(m.stackLimit) + 1024 }

// newSpace first returns the last space to the system, if that matters to the budget.
func (m *Machine) newSpace(words int) []word {
	if int64(words)*wordBytes > max(m.memory/16, 8<<20) {
		debug.FreeOSMemory()
	}
	space := make([]word, words)
	adviseHugePages(space)
	return space
}

func (m *Machine) dropCancelled() {
	for b := range m.branches() {
		if b.task.cancelled {
			*b = branch{task: b.task, store: m.store}
		}
	}
}

// stores returns every place that holds a store.
func (m *Machine) stores() []*int32 {
	stores := make([]*int32, 0, m.deep.len()+m.wide.len()+len(m.jobs)+1)
	for b := range m.branches() {
		stores = append(stores, &b.store)
	}
	for _, j := range m.jobs {
		stores = append(stores, &j.store)
	}
	for _, t := range m.active {
		stores = append(stores, &t.store)
		for _, r := range t.readers {
			if r.waiting {
				stores = append(stores, &r.store)
			}
		}
	}
	for _, mo := range m.memos {
		if mo != nil && mo.local {
			stores = append(stores, &mo.store)
		}
	}
	return stores
}

// threadTrail leaves the heap showing what all stores share, and links every other
// entry that is in some store to its cell.
func (c *collection) threadTrail(stores []*int32) {
	c.next, c.kept = make([]int32, len(c.trail)), make([]bool, len(c.trail))
	below := c.next // how many stores are at or below each entry, until it is linked
	for _, s := range stores {
		below[*s]++
	}
	common := int32(0)
	for i := int32(len(c.trail) - 1); i > 0; i-- {
		if below[c.trail[i].parent] += below[i]; common == 0 && int(below[i]) == len(stores) {
			common = i
		}
	}
	c.switchTo(common)
	for i := common; i > 0; i = c.trail[i].parent {
		if h := &c.from[c.trail[i].cell]; h.kind() == kindLocal {
			*h = boundHeader
		}
	}
	for i := common + 1; int(i) < len(c.trail); i++ {
		h := &c.from[c.trail[i].cell]
		if below[i] == 0 || *h == boundHeader {
			continue
		}
		if h.kind() != kindThreaded {
			c.threads = append(c.threads, thread{header: *h})
			*h = varHeader(kindThreaded, 0, uint64(len(c.threads)-1))
		}
		t := &c.threads[h.serial()]
		c.next[i], t.first = t.first, i
	}
}

func (c *collection) compactTrail(stores []*int32) {
	moved, n := c.next, int32(1)
	moved[0] = 0
	for i := 1; i < len(c.trail); i++ {
		e := c.trail[i]
		if moved[i] = moved[e.parent]; c.kept[i] {
			e.parent, moved[i] = moved[i], n
			c.trail[n] = e
			n++
		}
	}
	for _, s := range stores {
		*s = moved[*s]
	}
	c.trail, c.store, c.pinned = c.trail[:n], 0, int(n)
}

func (c *collection) sharedRoots() {
	c.forwardAll(c.globals)
	for b := range c.branches() {
		c.forward(&b.cont)
		c.forward(&b.a)
		c.forward(&b.b)
		if b.reader != nil {
			c.forward(&b.reader.cont)
			c.table(b.reader.table)
		}
	}
	for _, j := range c.jobs {
		c.forward(&j.root)
		for _, t := range j.tasks {
			if w := t.walker; w != nil {
				c.forward(&w.adopted)
				c.forward(&w.adoptedCont)
				for i := range w.parts {
					c.forward(&w.parts[i].word)
				}
			}
		}
	}
	for _, t := range c.facts {
		c.table(t)
	}
	for _, t := range c.active {
		c.memo(t.memo)
		for _, r := range t.readers {
			if r.waiting {
				c.forward(&r.cont)
			}
		}
	}
}

func (c *collection) memo(mo *memo) {
	if mo.epoch != c.epoch {
		mo.epoch, c.memos = c.epoch, append(c.memos, mo)
	}
}

func (c *collection) table(t *table) {
	if t.epoch == c.epoch {
		return
	}
	t.epoch = c.epoch
	c.forwardAll(t.answers)
	c.forward(&t.goal)
	c.forward(&t.need.cell)
	c.forward(&t.need.term)
	c.tableBytes += tableBytes + int64((answerBytes+indexedBytes*len(t.indexes))*len(t.answers)+readerBytes*len(t.readers))
}

func (c *collection) forwardAll(words []word) {
	for i := range words {
		c.forward(&words[i])
	}
}

func (c *collection) forward(w *word) {
	if c.roots++; w.isPointer() {
		*w = c.copy(*w)
	}
}

// drain copies everything that can be reached from what has been copied.
func (c *collection) drain() {
	for {
		for to, at := c.to, c.scanned; at < c.free; c.scanned = at {
			w := to[at]
			if w.isPointer() {
				to[at] = c.copy(w)
			} else if w.tag() == tagHeader && w.kind() == kindBig {
				at += word(w.serial()) - 1
			}
			at++
		}
		if n := len(c.entries); n > 0 {
			entry := c.entries[n-1]
			c.entries = c.entries[:n-1]
			c.forward(&c.trail[entry].value)
		} else if n := len(c.memos); n > 0 {
			mo := c.memos[n-1]
			c.memos = c.memos[:n-1]
			c.forward(&mo.set)
			c.forward(&mo.perBranch)
			c.forward(&mo.witnesses[0].member)
			c.forward(&mo.witnesses[1].member)
			for _, t := range mo.tables {
				c.table(t)
			}
		} else {
			return
		}
	}
}

// copy returns where the object w is in the new space. A cell that is bound for
// good gives way to its value.
func (c *collection) copy(w word) word {
	from := c.from
	h := from[w.addr()]
	for h == boundHeader {
		if w = from[w.addr()+1]; !w.isPointer() {
			return w
		}
		h = from[w.addr()]
	}
	if h.tag() == tagMoved {
		return h&^0xFF | w&0xFF
	}
	at, size := c.free, word(2)
	if !w.isPair() {
		if h.kind() == kindThreaded {
			t := c.threads[h.serial()]
			for e := t.first; e != 0; e = c.next[e] {
				c.kept[e], c.trail[e].cell, c.entries = true, at, append(c.entries, e)
			}
			h = t.header
		}
		switch h.kind() {
		case kindLocal, kindBottom, kindVar, kindHole, kindFlip:
		case kindBig:
			size = word(h.serial())
		case kindMemo:
			size = 1
			c.memo(c.Machine.memos[h.serial()])
		default:
			size = h.size()
		}
	}
	if size == 2 {
		c.to[at+1] = from[w.addr()+1]
	} else {
		copy(c.to[at:at+size], from[w.addr():])
	}
	c.to[at], from[w.addr()] = h, at<<8|tagMoved
	c.free += size
	return at<<8 | w&0xFF
}
