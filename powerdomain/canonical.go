package powerdomain

import (
	"bytes"
	"slices"
)

// A coded member is one of a set's, with the code of its value.
type coded struct {
	code  code
	index int32 // in the set's Members
	has   traits
}

// finishSet puts the members of s in canonical form and order, and fills in its
// summary. The sets inside it are already finished.
func (t *tidier) finishSet(s *Set) {
	base := s.summary.base
	plain := make([]coded, 0, len(s.Members))
	var families []coded
	var all traits
	var chunk code // codes are carved from chunks, to save allocations
	for i := range s.Members {
		m := &s.Members[i]
		if !t.finishMember(m, base) {
			continue
		}
		c := coded{index: int32(i)}
		t.scratch, c.has = t.walker.encode(t.scratch[:0], m.Value, base)
		if len(chunk)+len(t.scratch) > cap(chunk) {
			chunk = make(code, 0, min(2*cap(chunk)+32, 1<<16)+len(t.scratch))
		}
		chunk = append(chunk, t.scratch...)
		c.code = chunk[len(chunk)-len(t.scratch):]
		all |= c.has
		if m.isFamily() {
			families = append(families, c)
		} else {
			plain = append(plain, c)
		}
	}
	compare := func(a, b coded) int { return bytes.Compare(a.code, b.code) }
	if all&hasSet != 0 {
		compare = func(a, b coded) int { return t.sets.compare(a.code, b.code) }
	}
	slices.SortFunc(plain, compare)
	plain = slices.CompactFunc(plain, func(a, b coded) bool { return bytes.Equal(a.code, b.code) })
	t.sortFamilies(s, families)
	if len(plain)+len(families) > 1 && (len(families) > 0 || all&hasHole != 0) {
		plain, families = t.dropCovered(s, plain, families, all)
	}
	t.summarize(s, append(plain, families...))
}

// sortFamilies sorts by text. It writes no more of a text than the comparisons
// need, or nested families would be written once for each level.
func (t *tidier) sortFamilies(s *Set, families []coded) {
	if len(families) < 2 {
		return
	}
	type prefix struct {
		text  []byte
		whole bool
	}
	prefixes := make([]prefix, len(s.Members))
	extend := func(i int32) {
		p := &prefixes[i]
		text, whole := t.text.prefix(s.Members[i], 2*len(p.text)+64)
		*p = prefix{slices.Clone(text), whole}
	}
	slices.SortFunc(families, func(a, b coded) int {
		for {
			p, q := &prefixes[a.index], &prefixes[b.index]
			n := min(len(p.text), len(q.text))
			switch order := bytes.Compare(p.text[:n], q.text[:n]); {
			case order != 0:
				return order
			case len(p.text) == n && !p.whole:
				extend(a.index)
			case len(q.text) == n && !q.whole:
				extend(b.index)
			default:
				return len(p.text) - len(q.text)
			}
		}
	})
}

// dropCovered drops each member that another covers. The first pass leaves no
// two that cover each other, so the second can drop all that are still covered.
func (t *tidier) dropCovered(s *Set, plain, families []coded, all traits) (_, _ []coded) {
	var x index
	at := func(c coded) *entry { return &entry{s.Members[c.index], c.code, c.has} }
	families = slices.DeleteFunc(families, func(c coded) bool { return !x.add(t, at(c)) })
	if all&hasHole != 0 || slices.ContainsFunc(families, func(c coded) bool { return len(s.Members[c.index].Vars) == 0 }) {
		for _, c := range plain {
			x.plain.intern(c.code)
		}
	}
	covered := func(c coded) bool {
		e := at(c)
		if e.isFamily() && len(e.Vars) == 0 {
			if id, _ := x.plain.find(e.code); id >= 0 {
				return true
			}
		}
		return x.coversByMore(t, e, true)
	}
	return slices.DeleteFunc(plain, covered), slices.DeleteFunc(families, covered)
}

// summarize makes kept the members of s.
func (t *tidier) summarize(s *Set, kept []coded) {
	sum := s.summary
	outer := func(x *Var) bool { return x.number <= sum.base }
	// Members that are in order already can close up where they are.
	members := s.Members[:len(kept):len(kept)]
	if 2*len(kept) < len(s.Members) || !slices.IsSortedFunc(kept, func(a, b coded) int { return int(a.index - b.index) }) {
		members = make([]Member, len(kept))
	}
	t.shown = emptied(t.shown)
	c := t.scratch[:0]
	for i, k := range kept {
		m := s.Members[k.index]
		members[i] = m
		if m.isFamily() {
			c = append(c, tagFamily).appendInt(NewInt(int64(len(m.Vars))))
		} else {
			c = append(c, tagMember)
		}
		c = append(c, k.code...)
		if k.has&(hasVar|hasOpenSet) != 0 {
			sum.free, _ = t.appendNewVars(sum.free, m.Value, outer)
		}
		if k.has&hasSet != 0 {
			t.walker.all(m.Value, nil, func(part Value) bool {
				if inner, isSet := part.(*Set); isSet {
					sum.size += inner.summary.size
				}
				return true
			})
		}
		for _, d := range m.Constraints {
			c = append(c, tagDiffer)
			for _, side := range [...]Value{d.Left, d.Right} {
				c, _ = t.walker.encode(c, side, sum.base)
				sum.free, _ = t.appendNewVars(sum.free, side, outer)
			}
		}
	}
	if c = append(c, tagFinished); s.Unfinished {
		c[len(c)-1] = tagUnfinished
	}
	s.Members, t.scratch = members, c
	sum.size += len(c)
	sum.id = t.sets.intern(c)
}
