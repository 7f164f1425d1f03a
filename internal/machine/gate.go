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

// The ancestors of a repeated goal stay untabled, and each multiplies the repeats of
// the answers below it. So if there are several, and the run goes on for as long again
// and againAfter steps more, it begins afresh with the set tabled from the start.
const againAfter = 50_000

// gateTrialSteps is how long a suspect goal is evaluated, so that it can be hashed.
const gateTrialSteps = 500

// gate runs opGate.
func (m *Machine) gate(in *instr) {
	set, md := *m.slot(in.c), mode(in.k)
	r := m.setUnit(set).recursion
	if !r.Horn || r.Loops || m.looped[r.ID] {
		m.askTable(set, md)
		return
	}
	here := word(r.ID%16) << setShift
	if lineage := m.slot(0); !lineage.isSmall() || *lineage&(15<<setShift) != here {
		*lineage = none
	}
	here |= word(m.quickHash(set, md)>>55) << quickShift
	// Full hashes get a small share of the time, and first goals less.
	full, suspect := none, isSuspect(*m.slot(0), here)
	if allowance := 4096 + m.steps()/8; suspect && m.hashed < allowance || *m.slot(0) == none && m.hashed < allowance/4 {
		goal := m.goal(md)
		if full = m.hashOf(in, goal, true); full == none && suspect {
			m.try(goal, trueWord, gateTrialSteps)
			m.trial.here = here
			return
		}
	}
	m.passGate(in, here, full)
}

// isSuspect reports whether a goal's set and quick hash, here, are its ancestor's.
func isSuspect(lineage, here word) bool {
	return lineage != none && lineage&(1<<fullShift-1)&^depthMask == here
}

// passGate goes on from gate with the goal's full hash, or 0.
func (m *Machine) passGate(in *instr, here, full word) {
	lineage := *m.slot(0)
	depth, ancestor := (lineage+small(1))&depthMask, lineage>>fullShift
	switch set := *m.slot(in.c); {
	case full != 0 && full == ancestor:
		m.looped[m.setUnit(set).recursion.ID] = true
		if depth > small(2) && m.againAt == 0 {
			m.againAt = 2*m.steps() - m.began + againAfter
		}
		m.askTable(set, mode(in.k))
		return
	case depth&(depth-1) == 0 || ancestor == 0 && isSuspect(lineage, here):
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

// hashOf returns the full hash of a goal, or 0 if it is not known to be a term.
func (m *Machine) hashOf(in *instr, goal word, ok bool) (hash word) {
	before := m.steps()
	if ok {
		goal, ok = m.template(goal)
	}
	if ok {
		hash = word(mix(m.hash(goal), m.header(*m.slot(in.c)))>>fullShift) | 1
	}
	m.hashed += 8 + m.steps() - before
	return hash
}
