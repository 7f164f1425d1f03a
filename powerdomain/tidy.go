package powerdomain

import "slices"

// Tidy returns v in canonical form, which denotes the same approximation.
//
// In each set, a member that another covers is dropped. The members without
// variables of their own come first, in the order ⊥, FALSE, TRUE, integers,
// symbols, pairs, sets, functions; then the families, in the order of their text.
// Sets inside members are compared for sameness only, and functions are the same
// if they print the same.
//
// In each family, the variables are those that show, in order of first
// appearance. Its disequalities are solved and sorted, and none is always true,
// implied by another, or satisfiable through a variable that does not show.
func Tidy(v Value) Value { return newTidier().value(v) }

// A summary is what the enclosing member needs to know of a tidy set.
type summary struct {
	id   int    // equal for sets that are the same, within one tidier
	base int    // its members' own variables are numbered from base+1
	size int    // bytes of code, with those of inner sets
	free []*Var // the variables from outside, in order of first appearance
}

// A tidier tidies in two sweeps, which is how it avoids recursion. Going down, it
// copies each set and numbers the variables. Coming up, it finishes each copy in
// place, after the sets inside it.
type tidier struct {
	sets *table // the codes of tidy sets

	renamed map[*Var]*Var // the copy of each variable
	free    int           // the highest number of a variable that no member owns
	copying []copying
	copied  []*Set // outermost first
	// unsettled reports that a member's variables were numbered in the wrong order
	// for the sets inside it, which must be sorted again.
	unsettled bool

	size int  // if not zero, the most pairs in the term of a disequality
	bits int  // if not zero, the most in an integer
	cut  bool // some term had more

	given     bindings // applied while copying
	owned     *Set     // nobody else has it, so its list of members need not be copied
	helping   bool     // this tidier works for another, and may not start a third
	holesSame bool     // copy … as ⊥

	walker   walker
	unifier  unifier
	matching []equation
	shown    map[*Var]bool
	scratch  code
	text     textWriter
}

// copying is a set whose members from next on are still the originals.
type copying struct {
	set  *Set
	next int
}

// maxSweeps bounds the search for a numbering of variables and an order of inner
// sets that agree. Each depends on the other, and two sweeps nearly always do.
const maxSweeps = 4

func newTidier() *tidier { return &tidier{sets: &table{}} }

func (t *tidier) value(v Value) Value {
	m, _ := t.member(Member{Value: v})
	return m.Value
}

// member tidies m, and reports whether it has an instance.
func (t *tidier) member(m Member) (Member, bool) {
	for sweep := 1; ; sweep++ {
		t.renamed, t.free, t.unsettled = emptied(t.renamed), 0, false
		copied := t.copyAll(m)
		if t.free > 0 && (len(m.Vars) > 0 || len(t.copied) > 0) {
			copied = t.copyAll(m) // now that it is known which numbers are taken
		}
		for _, s := range slices.Backward(t.copied) {
			t.finishSet(s)
		}
		m = copied
		if !t.finishMember(&m, t.free) {
			return m, false
		}
		if !t.unsettled || sweep == maxSweeps {
			return m, true
		}
	}
}

// copyAll copies m and the sets in it. It goes depth first, so that an engine may
// use one variable in several members.
func (t *tidier) copyAll(m Member) Member {
	t.copied = t.copied[:0]
	m = t.copyMember(m, t.free)
	for len(t.copying) > 0 {
		c := &t.copying[len(t.copying)-1]
		if c.next == len(c.set.Members) {
			pop(&t.copying)
			continue
		}
		inner := &c.set.Members[c.next]
		c.next++
		*inner = t.copyMember(*inner, c.set.summary.base)
	}
	return m
}

func (t *tidier) copyMember(m Member, base int) Member {
	var out Member
	if len(m.Vars) > 0 {
		vars := make([]Var, len(m.Vars))
		out.Vars = make([]*Var, len(m.Vars))
		for i, x := range m.Vars {
			vars[i] = Var{Domain: x.Domain, number: base + 1 + i}
			out.Vars[i], t.renamed[x] = &vars[i], &vars[i]
		}
	}
	leaf := func(part Value) Value {
		switch part := part.(type) {
		case *Var:
			return t.rename(part)
		case *Set:
			s := &Set{Members: part.Members, Unfinished: part.Unfinished, summary: &summary{base: base + len(m.Vars)}}
			if part != t.owned {
				s.Members = slices.Clone(s.Members)
			}
			t.copying, t.copied = append(t.copying, copying{set: s}), append(t.copied, s)
			return s
		case Int:
			if t.bits > 0 && part.large != nil && part.large.BitLen() > t.bits {
				return Pending{}
			}
		case Pending:
			if t.holesSame {
				return Bottom{}
			}
		}
		return part
	}
	out.Value = t.walker.rebuild(m.Value, t.given, false, leaf)
	if len(m.Constraints) > 0 {
		out.Constraints = make([]Disequality, len(m.Constraints))
		for i, c := range m.Constraints {
			out.Constraints[i] = Disequality{
				t.walker.rebuild(c.Left, t.given, true, leaf),
				t.walker.rebuild(c.Right, t.given, true, leaf),
			}
		}
	}
	return out
}

// rename returns the copy of x. A variable that no member owns, as in a warning,
// is numbered before all others.
func (t *tidier) rename(x *Var) *Var {
	y := t.renamed[x]
	if y == nil {
		t.free++
		y = &Var{Domain: x.Domain, number: t.free}
		t.renamed[x] = y
	}
	return y
}

// finishMember keeps the variables that show, and simplifies the constraints. It
// reports whether m has an instance.
func (t *tidier) finishMember(m *Member, base int) bool {
	if len(m.Vars) > 0 {
		t.shown = emptied(t.shown)
		shown, inSets := t.appendNewVars(nil, m.Value, func(x *Var) bool { return x.number > base })
		if inSets && !slices.Equal(shown, m.Vars) {
			t.unsettled = true
		}
		for _, x := range m.Vars {
			if !t.shown[x] {
				x.number = hidden
			}
		}
		if !inSets {
			for i, x := range shown {
				x.number = base + 1 + i
			}
		}
		m.Vars = shown
	}
	ok := true
	if len(m.Constraints) > 0 {
		m.Constraints, ok = t.simplify(m.Constraints)
	}
	return ok
}

// appendNewVars appends the wanted variables of v that are not yet in t.shown, in
// order of first appearance. It also reports whether v has sets in it.
func (t *tidier) appendNewVars(vars []*Var, v Value, wanted func(*Var) bool) (_ []*Var, sets bool) {
	note := func(x *Var) {
		if wanted(x) && !t.shown[x] {
			t.shown[x], vars = true, append(vars, x)
		}
	}
	t.walker.all(v, nil, func(part Value) bool {
		switch part := part.(type) {
		case *Var:
			note(part)
		case *Set:
			sets = true
			for _, x := range part.summary.free {
				note(x)
			}
		}
		return true
	})
	return vars, sets
}
