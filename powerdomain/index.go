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

// A mention is something that the equations of a solved constraint say about a
// variable: that it is bound, that its term has a certain atom in it or, with no
// variable, that two are equal. Within a group, one family covers another only if
// each of its constraints follows from one of the other's, and so makes all the
// mentions that that one does.
type mention struct {
	group, variable int
	atom            Value
}

// mentionsIn returns the mentions that c makes.
func mentionsIn(w *walker, group int, c Disequality) []mention {
	var list []mention
	aliased, terms := false, map[string]bool{}
	note := func(left, term Value) {
		x, isVar := left.(*Var)
		if !isVar {
			return
		}
		if _, isVar := term.(*Var); isVar {
			aliased = true
			return
		}
		text, _ := w.encode(nil, term, 0)
		aliased, terms[string(text)] = aliased || terms[string(text)], true
		list = append(list, mention{group, x.number, nil})
		w.all(term, nil, func(part Value) bool {
			if _, isVar := part.(*Var); !isVar {
				list = append(list, mention{group, x.number, feature(part)})
			}
			return true
		})
	}
	note(c.Left, c.Right)
	for {
		lefts, isList := c.Left.(*Pair)
		rights, bothLists := c.Right.(*Pair)
		if !isList || !bothLists {
			break
		}
		note(lefts.Car, rights.Car)
		c = Disequality{lefts.Cdr, rights.Cdr}
	}
	if aliased {
		list = append(list, mention{group, 0, Nil})
	}
	return list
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
// covers all that come after it, and is listed under the empty mention.
func (x *index) file(t *tidier, group, i int) {
	if x.mentions == nil {
		x.mentions = map[mention][]int32{}
	}
	best, fewest := []mention{{group: group}}, -1
	for _, c := range x.groups[group][i].Constraints {
		made := mentionsIn(&t.walker, group, c)
		if n := len(x.rarest(made)); len(made) > 0 && (fewest < 0 || n < fewest) {
			best, fewest = made, n
		}
	}
	for _, m := range best {
		list := x.mentions[m]
		if len(list) == 0 || list[len(list)-1] != int32(i) {
			x.mentions[m] = append(list, int32(i))
		}
	}
}

// rarest returns the shortest list of families filed under one of the mentions.
func (x *index) rarest(made []mention) (list []int32) {
	for i, m := range made {
		if l := x.mentions[m]; i == 0 || len(l) < len(list) {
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
			slices.ContainsFunc(x.mentions[mention{group: group}], at) ||
			slices.ContainsFunc(e.Constraints, func(c Disequality) bool {
				return slices.ContainsFunc(x.rarest(mentionsIn(&t.walker, group, c)), at)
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
