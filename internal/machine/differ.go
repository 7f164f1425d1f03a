package machine

import "slices"

// A disequality is the record │ x │ y │, and sits in the list of one variable that
// must be bound before x and y can become equal. When that happens it is looked at
// again, and moves on to another variable, or is dropped as true, or fails.

// differ makes x and y unequal in this branch.
func (m *Machine) differ(x, y word) verdict {
	m.reads++
	m.bound, m.undecided = m.bound[:0], m.undecided[:0]
	if !m.post(m.object(tagRecord, kindRecord, 0, x, y)) {
		return impossible
	}
	return m.checkOuter()
}

func (m *Machine) solveAndWake(x, y word) bool {
	m.bound, m.undecided = m.bound[:0], m.undecided[:0]
	if !m.solve(x, y) {
		return false
	}
	for i := range len(m.bound) {
		b := m.bound[i]
		if !m.wake(b.constraints) {
			return false
		}
		// X ≠ Y waits on X, and must also wake when Y is bound to X.
		if b.term.isCell() && m.header(b.term).kind() == kindVar && m.header(b.term).serial() >= m.task.floor {
			if waiting := m.cdr(b.term); waiting != none {
				m.write(b.term, m.header(b.term), none)
				if !m.wake(waiting) {
					return false
				}
			}
		}
	}
	return true
}

func (m *Machine) wake(constraints word) bool {
	for ; constraints != none; constraints = m.cdr(constraints) {
		if m.fuel--; !m.post(m.car(constraints)) {
			return false
		}
	}
	return true
}

// post reports false if the constraint c is violated, and otherwise finds it a
// variable to wait on. Every domain is infinite, so constraints that wait can
// always be satisfied together.
func (m *Machine) post(c word) bool {
	sides := m.fields(c)
	x, y := m.deref(sides[0]), m.deref(sides[1])
	if !x.isPointer() {
		x, y = y, x
	}
	switch {
	case x == y:
		return false
	case !y.isPointer() && !x.isCell():
		return true
	case !y.isPointer() && m.header(x).serial() >= m.task.floor:
		if m.header(x).domain()&y.sort() != 0 {
			m.watch(x, c)
		}
		return true
	}
	first, at := len(m.bound), m.tentatively()
	unifiable := m.solve(x, y)
	m.undo(at)
	steps := m.bound[first:]
	m.bound = m.bound[:first]
	if !unifiable || len(steps) == 0 {
		return !unifiable
	}
	for _, b := range steps {
		if !m.isOuter(b) {
			m.watch(b.variable, c)
			return true
		}
	}
	m.undecided = append(m.undecided, c)
	return true
}

func (m *Machine) watch(v, c word) { m.write(v, m.header(v), m.cons(c, m.cdr(v))) }

// isOuter reports whether b binds a variable of an enclosing set.
func (m *Machine) isOuter(b binding) bool { return b.header.serial() < m.task.floor }

// checkOuter follows a unification in an inner set, which may not bind or constrain
// the variables of an enclosing one.
func (m *Machine) checkOuter() verdict {
	if i := slices.IndexFunc(m.bound, m.isOuter); i >= 0 {
		m.need = m.needFor(m.bound[i])
		return blocked
	}
	for _, c := range slices.Clone(m.undecided) {
		if can, _ := m.compare(m.fields(c)[0], m.fields(c)[1]); can {
			return blocked
		}
	}
	return done
}

// needFor returns the split that decides a tentative binding of an outer variable.
func (m *Machine) needFor(b binding) need {
	budget := 1024
	if term, ok := m.export(b.term, &budget); ok {
		return need{what: needEqual, cell: b.variable, term: term}
	}
	if b.term.isPair() {
		return need{what: needSort, cell: b.variable, term: small(int64(sortPair))}
	}
	// Bound to an inner variable of a narrower domain, and perhaps by way of it to more.
	domain := sortTerm
	if term := m.deref(b.term); term.isCell() {
		domain = m.header(term).domain()
	} else {
		domain = term.sort()
	}
	return need{what: needSort, cell: b.variable, term: small(int64(domain))}
}

// export copies a small term so that it means the same in the enclosing set.
func (m *Machine) export(term word, budget *int) (word, bool) {
	term = m.deref(term)
	switch *budget--; {
	case term.isGround():
		return term, true
	case term.isCell():
		return term, m.header(term).serial() < m.task.floor
	case *budget < 0:
		return none, false
	}
	car, ok := m.export(m.car(term), budget)
	if !ok {
		return none, false
	}
	cdr, ok := m.export(m.cdr(term), budget)
	return m.cons(car, cdr), ok
}
