package machine

import "slices"

// closeTable stops a table's producers, and lets its readers see the end.
func (m *Machine) closeTable(t *table, state tableState) {
	last := m.active[len(m.active)-1]
	m.active[t.place], last.place = last, t.place
	m.active = m.active[:len(m.active)-1]
	t.state, t.cancelled = state, true
	m.wakeReaders(t.readers)
	t.readers, t.atEnd, t.seen = nil, nil, nil
	for _, x := range t.indexes {
		x.waiting = nil
	}
}

// sweepTables completes the tables that can get no more answers: those whose
// producers all wait, and only for such tables. It drops those that nobody reads.
func (m *Machine) sweepTables() {
	var busy, wanted []*table
	reads := map[*table][]*table{}
	cost := 0
	for _, t := range m.active {
		t.readers = slices.DeleteFunc(t.readers, func(r *reader) bool { return r.task.cancelled })
		cost += 1 + len(t.readers)
		if t.live > t.waiting {
			busy = append(busy, t)
		}
		for _, r := range t.readers {
			if by := r.task.table; by == nil {
				wanted = append(wanted, t)
			} else if by != t {
				reads[by] = append(reads[by], t)
			}
		}
	}
	m.closeUnreached(complete, busy, func(t *table, todo []*table) []*table {
		for _, r := range t.readers {
			if r.task.table != nil {
				todo = append(todo, r.task.table)
			}
		}
		return todo
	})
	m.closeUnreached(dropped, wanted, func(t *table, todo []*table) []*table { return append(todo, reads[t]...) })
	m.sweepAt = m.steps() + m.tuning.glance + 64*int64(cost)
}

func (m *Machine) closeUnreached(state tableState, todo []*table, follow func(*table, []*table) []*table) {
	for _, t := range m.active {
		t.marked = false
	}
	for len(todo) > 0 {
		t := todo[len(todo)-1]
		if todo = todo[:len(todo)-1]; !t.marked && t.state == incomplete {
			t.marked = true
			todo = follow(t, todo)
		}
	}
	for _, t := range slices.Clone(m.active) {
		if !t.marked {
			m.closeTable(t, state)
		}
	}
}
