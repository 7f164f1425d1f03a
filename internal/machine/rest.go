package machine

import (
	"cmp"
	"maps"
	"slices"

	"powerful/internal/engine"
	"powerful/powerdomain"
)

func byAge(a, b *job) int { return cmp.Compare(a.number, b.number) }

func (c *collector) inOrder() []*job { return slices.SortedFunc(maps.Keys(c.jobs), byAge) }

// A snapshot is what Rest adds to the approximations that jobs hold.
type snapshot struct {
	members map[*powerdomain.Set][]powerdomain.Member // still being shown
	parts   map[*powerdomain.Value]powerdomain.Value  // evaluated, but not yet shown
}

// Rest returns what Advance has not: see [engine.Evaluation].
func (m *Machine) Rest() powerdomain.Value {
	s := snapshot{map[*powerdomain.Set][]powerdomain.Member{}, map[*powerdomain.Value]powerdomain.Value{}}
	jobs := slices.SortedFunc(slices.Values(m.jobs), byAge)
	if m.done == nil && m.state != engine.OutOfMemory {
		store, fuel, reads := m.store, m.fuel, m.reads
		m.glimpseRestarts(s)
		m.glimpseParts(s, jobs)
		m.switchTo(store)
		m.fuel, m.reads = fuel, reads
	}
	for _, j := range jobs {
		if j.owner != nil {
			member := j.member
			member.Value = s.at(&j.member.Value)
			s.members[j.owner.set] = append(s.members[j.owner.set], member)
		}
	}
	whole := m.root.member.Value
	if m.top != nil {
		whole = m.top.set
	}
	// Jobs go on changing their values, so the result is a copy.
	for todo := []*powerdomain.Value{&whole}; len(todo) > 0; {
		at := todo[len(todo)-1]
		todo = todo[:len(todo)-1]
		switch v := (*at).(type) {
		case *powerdomain.Pair:
			pair := &powerdomain.Pair{Car: s.at(&v.Car), Cdr: s.at(&v.Cdr)}
			*at, todo = pair, append(todo, &pair.Cdr, &pair.Car)
		case *powerdomain.Set:
			set := &powerdomain.Set{Members: slices.Concat(v.Members, s.members[v]), Unfinished: v.Unfinished}
			for i := range set.Members {
				todo = append(todo, &set.Members[i].Value)
			}
			*at = set
		}
	}
	if limit := m.config.Size; limit > 0 && m.top == nil {
		trim(&whole, limit)
	} else if limit > 0 {
		for members, i := whole.(*powerdomain.Set).Members, 0; i < len(members); i++ {
			trim(&members[i].Value, limit)
		}
	}
	return whole
}

func (s snapshot) at(place *powerdomain.Value) powerdomain.Value {
	if v, ok := s.parts[place]; ok {
		return v
	}
	return *place
}

// glimpseParts keeps a member from seeming to lose parts when a split restarts its job.
func (m *Machine) glimpseParts(s snapshot, jobs []*job) {
	for _, j := range jobs {
		if j.generation == 0 {
			continue
		}
		m.switchTo(j.store)
		room := cmp.Or(m.config.Size, maxQuick) - j.size.total
		for _, t := range j.tasks {
			if t.walker != nil {
				for _, p := range t.walker.parts {
					s.parts[p.into] = m.glimpse(j, p.word, p.depth, m.config.Depth, &room)
				}
			}
		}
	}
}

// glimpseRestarts adds the members whose jobs were cancelled by a split, and have
// not started again.
func (m *Machine) glimpseRestarts(s snapshot) {
	if m.builtin.restart.entries == nil {
		return
	}
	restart := m.entry(m.builtin.restart, valueMode).pc
	add := func(c *collector, root word) {
		j, room := &job{owner: c}, cmp.Or(m.config.Size, maxQuick)
		j.member.Value = m.glimpse(j, root, c.depth, m.config.Depth, &room)
		s.members[c.set] = append(s.members[c.set], j.member)
	}
	if m.pc == restart && !m.task.cancelled {
		add(m.task.collector, *m.slot(0))
	}
	for b := range m.branches() {
		if b.cont != none && !b.task.cancelled && m.fields(b.cont)[0].code() == restart {
			m.switchTo(b.store)
			add(b.task.collector, m.fields(b.cont)[frameWords-1])
		}
	}
}
