package machine

import (
	"slices"

	"powerful/internal/core"
	"powerful/internal/machine/ir"
)

// A clauseIndex finds the sets of a union that can have a member equal to a goal.
// It is a decision tree, grown as goals arrive, so it fits the ways it is asked.
type clauseIndex struct {
	slots   []int32     // where the goal's items are
	heads   [][]ir.Expr // of each clause, an item a slot; nil if it may be anything
	entries []int32
	root    *selection
}

// A place is a path of cars and cdrs into one item of a goal.
type place struct {
	item   uint8
	length uint8
	cdrs   uint32 // bit i is set if step i is a cdr
}

const (
	maxPlaces = 48
	maxPath   = 32

	// Keys, besides atoms and booleans.
	anyKey  = absent            // it could be anything
	pairKey = absent + 1<<8     // a pair
	oddKey  = absent + 2*(1<<8) // what no head has there
)

// A selection is the clauses that are left after some places have been looked at.
type selection struct {
	number  int
	index   *clauseIndex
	clauses []int32
	forks   []fork // the places that could narrow it further, the best first
	planned bool
}

type fork struct {
	place
	byKey    map[word][]int32
	anyKey   []int32
	few      []outcome // the first outcomes, which are quicker to scan than to hash
	outcomes map[word]*selection
}

type outcome struct {
	key word
	to  *selection
}

// onlyPair returns the one clause that allows a pair as the given item, or -1.
func (x *clauseIndex) onlyPair(item int) int {
	only := -1
	for i, head := range x.heads {
		if head != nil {
			if k, ok := head[item].(*ir.Const); ok {
				if _, pair := k.Data.(*core.Cons); !pair {
					continue
				}
			}
		}
		if only >= 0 {
			return -1
		}
		only = i
	}
	return only
}

// headKey returns what a clause's head has at a place.
func (m *Machine) headKey(head []ir.Expr, p place) word {
	if head == nil {
		return anyKey
	}
	e := head[p.item]
	for step := range p.length {
		car, cdr, ok := ir.Split(e)
		if !ok {
			return anyKey
		}
		if e = car; p.cdrs>>step&1 != 0 {
			e = cdr
		}
	}
	if k, ok := m.immediate(e); ok {
		return k
	}
	if _, _, ok := ir.Split(e); ok {
		return pairKey
	}
	return anyKey
}

func (m *Machine) newSelection(x *clauseIndex, clauses []int32) *selection {
	s := &selection{number: len(m.selections), index: x, clauses: clauses, planned: len(clauses) < 2}
	m.selections = append(m.selections, s)
	return s
}

// plan finds the places at which the clauses of s differ.
func (m *Machine) plan(s *selection) {
	var places []place
	for item := range s.index.slots {
		places = append(places, place{item: uint8(item)})
	}
	for i := 0; i < len(places) && i < maxPlaces; i++ {
		f := fork{place: places[i], byKey: map[word][]int32{}}
		for _, clause := range s.clauses {
			if key := m.headKey(s.index.heads[clause], f.place); key == anyKey {
				f.anyKey = append(f.anyKey, clause)
			} else {
				f.byKey[key] = append(f.byKey[key], clause)
			}
		}
		if len(f.byKey) > 1 || len(f.byKey) == 1 && len(f.anyKey) > 0 {
			s.forks = append(s.forks, f)
		}
		if car := f.place; f.byKey[pairKey] != nil && car.length < maxPath {
			car.length++
			cdr := car
			cdr.cdrs |= 1 << f.length
			places = append(places, car, cdr)
		}
	}
	slices.SortStableFunc(s.forks, func(a, b fork) int { return len(b.byKey) - len(a.byKey) })
	s.planned = true
}

// narrowed returns the selection that follows from finding key at f.
func (m *Machine) narrowed(s *selection, f *fork, key word) *selection {
	for _, o := range f.few {
		if o.key == key {
			return o.to
		}
	}
	if to := f.outcomes[key]; to != nil {
		return to
	}
	if f.byKey[key] == nil && key != oddKey {
		return m.narrowed(s, f, oddKey)
	}
	clauses := slices.Concat(f.byKey[key], f.anyKey)
	slices.Sort(clauses)
	to := s
	if len(clauses) < len(s.clauses) {
		to = m.newSelection(s.index, clauses)
	}
	if len(f.few) < 8 {
		f.few = append(f.few, outcome{key, to})
	} else {
		if f.outcomes == nil {
			f.outcomes = map[word]*selection{}
		}
		f.outcomes[key] = to
	}
	return to
}

// goalKey returns what the goal has at a place, or the thunk that hides it.
func (m *Machine) goalKey(x *clauseIndex, p place) word {
	w := m.deref(*m.slot(x.slots[p.item]))
	step := uint8(0)
	for ; step < p.length && w.isPair(); step++ {
		w = m.deref(m.heap[w.addr()+word(p.cdrs>>step&1)])
	}
	switch {
	case w.isCell() && m.header(w).kind() < kindBound:
		return w
	case w.isCell():
		return anyKey
	case step < p.length:
		return oddKey
	case w.isPair():
		return pairKey
	case w.isPointer():
		return oddKey
	}
	return w
}

// selectClause runs opSelect. Where only one clause fits, no choice is left behind.
func (m *Machine) selectClause(x *clauseIndex) {
	s := x.root
	for i := 0; len(s.clauses) > 1; {
		if !s.planned {
			m.plan(s)
		}
		if i == len(s.forks) {
			break
		}
		f := &s.forks[i]
		i++
		switch key := m.goalKey(x, f.place); {
		case key == anyKey:
		case key.isCell():
			m.call(m.builtin.evaluate, m.again(m.pc), key)
			return
		default:
			if to := m.narrowed(s, f, key); to != s {
				s, i = to, 0
			}
		}
	}
	switch len(s.clauses) {
	case 0:
		m.fail()
	case 1:
		m.pc = x.entries[s.clauses[0]]
	default:
		m.tryClause(s, 0, m.fork(m.again(m.pc)))
	}
}

// tryClause runs one clause of s, and leaves the later ones as a choice.
func (m *Machine) tryClause(s *selection, i int, cont word) {
	if i+1 < len(s.clauses) {
		m.push(clauseBranch, cont, small(int64(s.number)), small(int64(i+1)))
	}
	m.pc = s.index.entries[s.clauses[i]]
}
