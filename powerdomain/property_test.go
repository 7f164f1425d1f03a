package powerdomain

import (
	"fmt"
	"slices"
	"testing"

	"pgregory.net/rapid"
)

func drawTerm(t *rapid.T, leaves []Value, depth int) Value {
	if depth > 0 && rapid.IntRange(0, 2).Draw(t, "shape") > 0 {
		return cons(drawTerm(t, leaves, depth-1), drawTerm(t, leaves, depth-1))
	}
	return leaves[rapid.IntRange(0, len(leaves)-1).Draw(t, "leaf")]
}

func drawMember(t *rapid.T, extra ...Value) Member {
	var m Member
	leaves := []Value{a, b, num(1)}
	for range rapid.IntRange(0, 3).Draw(t, "variables") {
		x := &Var{Domain: rapid.SampledFrom([]Domain{Terms, Terms, Terms, Atoms, Ints, Symbols}).Draw(t, "domain")}
		m.Vars, leaves = append(m.Vars, x), append(leaves, x, x)
	}
	m.Value = drawTerm(t, slices.Concat(leaves, extra), 2)
	for range rapid.IntRange(0, 5*len(m.Vars)).Draw(t, "constraints") {
		m.Constraints = append(m.Constraints, Disequality{drawTerm(t, leaves, 1), drawTerm(t, leaves, 1)})
	}
	return m
}

// isInstance decides the plain way whether a ground term is an instance of m,
// giving each hidden variable an atom of its own.
func isInstance(ground Value, m Member) bool {
	texts := map[*Var]string{}
	var spell func(Value) string
	spell = func(v Value) string {
		switch v := v.(type) {
		case *Pair:
			return "(" + spell(v.Car) + " " + spell(v.Cdr) + ")"
		case *Var:
			if texts[v] == "" {
				texts[v] = fmt.Sprintf("%p", v)
			}
			return texts[v]
		}
		return v.String()
	}
	var match func(pattern, v Value) bool
	match = func(pattern, v Value) bool {
		switch p := pattern.(type) {
		case *Pair:
			q, ok := v.(*Pair)
			return ok && match(p.Car, q.Car) && match(p.Cdr, q.Cdr)
		case *Var:
			_, isInt := v.(Int)
			_, isSymbol := v.(Symbol)
			if texts[p] == "" {
				texts[p] = spell(v)
			}
			return texts[p] == spell(v) && [...]bool{Terms: true, Atoms: isInt || isSymbol, Ints: isInt, Symbols: isSymbol}[p.Domain]
		}
		return pattern == v
	}
	return match(m.Value, ground) && !slices.ContainsFunc(m.Constraints, func(c Disequality) bool { return spell(c.Left) == spell(c.Right) })
}

func TestTidyingKeepsTheInstances(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		raw := &Set{}
		for range rapid.IntRange(1, 6).Draw(t, "members") {
			raw.Members = append(raw.Members, drawMember(t))
		}
		tidy := Tidy(raw).(*Set)
		for _, m := range raw.Members {
			for range 4 {
				choice := bindings{}
				for _, x := range m.Vars {
					choice[x] = drawTerm(t, []Value{a, b, num(1), num(2), Bool(true)}, rapid.IntRange(0, 1).Draw(t, "depth"))
				}
				ground := new(walker).rebuild(m.Value, choice, false, func(v Value) Value { return v })
				has := func(m Member) bool { return isInstance(ground, m) }
				if want := slices.ContainsFunc(raw.Members, has); slices.ContainsFunc(tidy.Members, has) != want {
					t.Fatalf("%s ∈ %s should be %t", ground, tidy, want)
				}
			}
		}
	})
}

func TestCanonicalFormIgnoresOrder(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		var members, shuffled []Member
		for range rapid.IntRange(1, 5).Draw(t, "members") {
			m := drawMember(t, bot)
			members = append(members, m)
			m = Member{m.Value, rapid.Permutation(m.Vars).Draw(t, "variables"), rapid.Permutation(m.Constraints).Draw(t, "constraints")}
			for i, c := range m.Constraints {
				m.Constraints[i] = Disequality{c.Right, c.Left}
			}
			shuffled = append(shuffled, m, m)
		}
		slices.Reverse(shuffled)
		if got, want := union(shuffled...).String(), union(members...).String(); got != want {
			t.Fatalf("%s\n%s", got, want)
		}
	})
}

func TestIndexAgreesWithAScan(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		var f Filter
		var shown []Member
		x, y := &Var{}, &Var{}
		alike := rapid.Bool().Draw(t, "alike")
		for i := range 50 {
			raw := drawMember(t, bot, dots)
			if raw.Value = list(num(i%3), raw.Value); alike {
				leaves := []Value{x, y, a, b, Nil, num(1), num(2), num(3), num(4)}
				raw = family(list(x, y), vars(x, y), x, drawTerm(t, leaves[1:], 1), list(x, y), list(drawTerm(t, leaves, 0), drawTerm(t, leaves[2:], 0)))
			}
			scan := newTidier()
			m, want := scan.member(raw)
			want = want && !slices.ContainsFunc(shown, func(g Member) bool { return scan.covers(g, m, &premises{list: m.Constraints}, nil) })
			if _, fresh := f.Add(raw); fresh != want {
				t.Fatalf("after %v, %s should be shown: %t", shown, m, want)
			}
			if want {
				shown = append(shown, m)
			}
		}
	})
}
