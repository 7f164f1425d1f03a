package powerdomain

import "slices"

// An entry is a tidy member with the code of its value.
type entry struct {
	Member
	code code
	has  traits
}

// An index holds tidy members of one set, and says whether any of them covers
// another member. The zero value is empty.
type index struct {
	plain     table // of members that are not families, only the codes are kept
	plainTrie trie

	heads     table // the distinct values of families
	headTrie  trie
	groups    [][]Member // the families with each of those values
	open      []int      // the first few groups with variables inside sets
	mentions  map[mention][]int32
	familySum int64 // bytes
}

// A mention lists the families of a group that are filed under a constraint with
// this feature. Within a group, one family covers another only if each of its
// constraints follows from one of the other's, and so has all that one's features.
type mention struct {
	group   int
	feature Value
}

func (x *index) bytes() int64 {
	return x.plain.bytes() + x.plainTrie.bytes() + x.heads.bytes() + x.headTrie.bytes() +
		x.familySum + 96*int64(len(x.mentions))
}

// add adds e, unless it is covered, and reports whether it did.
func (x *index) add(t *tidier, e *entry) bool {
	if !e.isFamily() {
		id, place := x.plain.find(e.code)
		if id >= 0 || x.coversByMore(t, e, false) {
			return false
		}
		x.plain.put(e.code, place)
		return true
	}
	if x.covers(t, e) {
		return false
	}
	group := x.heads.intern(e.code)
	if group == len(x.groups) {
		x.groups = append(x.groups, nil)
		if e.has&hasOpenSet != 0 && len(x.open) < fewEnoughToScan {
			x.open = append(x.open, group)
		}
	}
	x.groups[group] = append(x.groups[group], e.Member)
	x.familySum += t.footprint(e.Member)
	if n := len(x.groups[group]); n > fewEnoughToScan {
		x.file(t, group, n-1)
	}
	return true
}

// file lists a family under its most unusual constraint. One that has none
// covers all that come after it, and is listed under no feature.
func (x *index) file(t *tidier, group, i int) {
	if x.mentions == nil {
		x.mentions = map[mention][]int32{}
	}
	best, fewest := []Value{nil}, -1
	for _, c := range x.groups[group][i].Constraints {
		fs := features(&t.walker, c)
		if n := len(x.rarest(group, fs)); len(fs) > 0 && (fewest < 0 || n < fewest) {
			best, fewest = fs, n
		}
	}
	for _, f := range best {
		list := x.mentions[mention{group, f}]
		if len(list) == 0 || list[len(list)-1] != int32(i) {
			x.mentions[mention{group, f}] = append(list, int32(i))
		}
	}
}

// rarest returns the shortest list of families that mention one of the features.
func (x *index) rarest(group int, features []Value) (list []int32) {
	for i, f := range features {
		if l := x.mentions[mention{group, f}]; i == 0 || len(l) < len(list) {
			list = l
		}
	}
	return list
}

// covers reports whether some member of x covers e.
func (x *index) covers(t *tidier, e *entry) bool {
	if len(e.Vars) == 0 {
		if id, _ := x.plain.find(e.code); id >= 0 {
			return true
		}
	}
	return x.coversByMore(t, e, false)
}

// coversByMore is covers, leaving out a plain member with e's very code and, if
// present is true, e itself.
func (x *index) coversByMore(t *tidier, e *entry, present bool) bool {
	if e.has&hasHole != 0 && len(e.Vars) == 0 && x.plainTrie.search(&x.plain, e.code, func(id int) bool {
		other := x.plain.at(id)
		return e.code.below(other) && (e.isFamily() || !slices.Equal(e.code, other))
	}) {
		return true
	}
	if len(x.groups) == 0 {
		return false
	}
	known := premises{list: e.Constraints}
	covers := func(family Member) bool {
		return !(present && sameFamily(family, e.Member)) && t.covers(family, e.Member, &known, nil)
	}
	groupCovers := func(group int) bool {
		families := x.groups[group]
		if len(families) <= fewEnoughToScan || !slices.Equal(x.heads.at(group), e.code) {
			return slices.ContainsFunc(families, covers)
		}
		at := func(i int32) bool { return covers(families[i]) }
		return slices.ContainsFunc(families[:fewEnoughToScan], covers) ||
			slices.ContainsFunc(x.mentions[mention{group, nil}], at) ||
			slices.ContainsFunc(e.Constraints, func(c Disequality) bool {
				return slices.ContainsFunc(x.rarest(group, features(&t.walker, c)), at)
			})
	}
	return x.headTrie.search(&x.heads, e.code, groupCovers) ||
		e.has&hasSet != 0 && slices.ContainsFunc(x.open, groupCovers)
}

// sameFamily reports whether a and b are one object. Tidying gives each family
// its own variables and its own list of constraints.
func sameFamily(a, b Member) bool {
	if len(a.Vars) > 0 {
		return len(b.Vars) > 0 && a.Vars[0] == b.Vars[0]
	}
	return len(b.Constraints) > 0 && &a.Constraints[0] == &b.Constraints[0]
}
