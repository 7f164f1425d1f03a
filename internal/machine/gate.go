package machine

// A goal to a recursive Horn-style set runs as plain resolution until it is seen to
// repeat one of its own ancestors. From then on the set's goals are tabled. So a
// program that finishes in Prolog never pays for a table.
//
// The ancestors are watched by Brent's method, in one word that each goal hands to
// its subgoals: its lineage.
//
//	┌────────────────┬────────────────┬────────┬───────────┬─┐
//	│ full hash, 30  │ quick hash, 9  │ set, 4 │ depth, 20 │0│
//	└────────────────┴────────────────┴────────┴───────────┴─┘
//
// The hashes are those of the ancestor at the last depth that was a power of two;
// the full one is 0 until it is worth computing. A false match costs only time.
const (
	depthMask  = (1<<20 - 1) << 1
	setShift   = 21
	quickShift = 25
	fullShift  = 34
)

// gate runs opGate.
func (m *Machine) gate(in *instr) {
	set, md := *m.slot(in.c), mode(in.k)
	r := m.setUnit(set).recursion
	if !r.Horn || r.Loops || m.looped[r.ID] {
		m.askTable(set, md)
		return
	}
	lineage, id := *m.slot(0), word(r.ID%16)<<setShift
	if !lineage.isSmall() || lineage&(15<<setShift) != id {
		lineage = none
	}
	depth := (lineage + small(1)) & depthMask
	here := id | word(m.quickHash(set, md)>>55)<<quickShift
	full, ancestor := word(0), lineage>>fullShift
	suspect := lineage != none && lineage&(1<<fullShift-1)&^depthMask == here
	// Full hashes get a small share of the time, and first goals less.
	if allowance := 4096 + m.steps()/8; suspect && m.hashed < allowance || lineage == none && m.hashed < allowance/4 {
		full = m.fullHash(set, md)
	}
	switch {
	case suspect && full != 0 && full == ancestor:
		m.looped[r.ID] = true
		m.askTable(set, md)
		return
	case depth&(depth-1) == 0 || suspect && ancestor == 0:
		lineage = full<<fullShift | here
	}
	*m.slot(0) = lineage&^depthMask | depth
	m.decide(in, true)
}

// quickHash looks only at the top of each item of the goal.
func (m *Machine) quickHash(set word, md mode) uint64 {
	h := uint64(m.header(set))
	for _, w := range m.stack[m.fp+1:][:md.extra()-1] {
		if w = m.deref(w); w.isPair() {
			w = m.deref(m.car(w))
		}
		if !w.isPointer() {
			h = mix(h, w)
		}
	}
	return mix(h, none)
}

// fullHash returns 0 if the goal is not yet a term.
func (m *Machine) fullHash(set word, md mode) word {
	before := m.steps()
	template, ok := m.template(m.goal(md))
	hash := word(0)
	if ok {
		hash = word(mix(m.hash(template), m.header(set))>>fullShift) | 1
	}
	m.hashed += 8 + m.steps() - before
	return hash
}
