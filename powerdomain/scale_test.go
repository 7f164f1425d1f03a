package powerdomain

import (
	"fmt"
	"io"
	"runtime/debug"
	"strings"
	"testing"
)

// Sets in which no member covers another, and which would take quadratic time to
// compare pairwise.
var wideSets = []struct {
	name   string
	member func(i int, x, y *Var) Member
}{
	{"integers", func(i int, _, _ *Var) Member { return one(num(i * 7919 % 1_000_003)) }},
	{"lists", func(i int, _, _ *Var) Member { return one(list(num(i%10), a, num(i/10), b)) }},
	{"sets", func(i int, _, _ *Var) Member { return one(plain(a, num(i))) }},
	{"holes", func(i int, _, _ *Var) Member { return one(list(bot, num(i))) }},
	{"holes among whole members", func(i int, _, _ *Var) Member {
		return one(list([]Value{bot, num(i)}[i%2], num(i)))
	}},
	{"families", func(i int, x, _ *Var) Member { return family(list(x, num(i)), vars(x)) }},
	{"families among whole members", func(i int, x, _ *Var) Member {
		return family(list([]Value{x, num(i)}[i%2], num(i)), vars(x))
	}},
	{"families that differ in constraints", func(i int, x, y *Var) Member {
		return family(list(x, y), vars(x, y), x, y, x, a, list(x, y), list(b, num(i)))
	}},
}

func printAll(tb testing.TB, format Format, n int, member func(int, *Var, *Var) Member) {
	var f Filter
	p := Printer{Out: io.Discard, Format: format}
	x, y := &Var{}, &Var{}
	for i := range n {
		m, fresh := f.Add(member(i, x, y))
		if !fresh {
			tb.Fatalf("member %d is covered", i)
		}
		p.Member(m)
	}
	if !f.Covers(member(n/2, x, y)) {
		tb.Fatal("a duplicate is not covered")
	}
	p.End(&Set{}, "")
}

func TestWideSets(t *testing.T) {
	const n = 20_000
	for _, c := range wideSets {
		t.Run(c.name, func(t *testing.T) {
			printAll(t, Stream, n, c.member)
			s := &Set{}
			x, y := &Var{}, &Var{}
			for i := range n + n/10 {
				s.Members = append(s.Members, c.member(i%n, x, y))
			}
			if got := len(Tidy(s).(*Set).Members); got != n {
				t.Errorf("%d members, want %d", got, n)
			}
		})
	}
}

func BenchmarkPrint(b *testing.B) {
	for _, c := range wideSets {
		for format, name := range []string{"stream", "value"} {
			for _, n := range []int{100_000, 1_000_000} {
				b.Run(fmt.Sprintf("%s/%s/%d", c.name, name, n), func(b *testing.B) {
					for b.Loop() {
						printAll(b, Format(format), n, c.member)
					}
				})
			}
		}
	}
}

func TestDeepValues(t *testing.T) {
	defer debug.SetMaxStack(debug.SetMaxStack(1 << 18))
	const n = 15_000
	x := &Var{}
	for _, c := range []struct {
		name        string
		wrap        func(Value) Value
		open, close string
	}{
		{"cdr", func(v Value) Value { return cons(a, v) }, "", ""},
		{"car", func(v Value) Value { return list(v) }, "[", "]"},
		{"sets", func(v Value) Value { return plain(v, num(0)) }, "{0, ", "}"},
		{"families", func(v Value) Value {
			return union(family(list(x, v), vars(x), x, a), family(cons(b, x), vars(x), x, Nil))
		}, "", ""},
	} {
		t.Run(c.name, func(t *testing.T) {
			whole, part := b, bot
			for range n {
				whole, part = c.wrap(whole), c.wrap(part)
			}
			text := whole.String()
			if len(text) < 2*n || c.open != "" && text != strings.Repeat(c.open, n)+"'b"+strings.Repeat(c.close, n) {
				t.Errorf("printed %.80s", text)
			}
			if got := show(t, Printer{Format: JSONLines}, []Member{one(whole), one(whole)}, &Set{}); strings.Count(got, "\n") != 2 {
				t.Error("the duplicate is not dropped")
			}
			if c.name != "families" && (!Approximates(part, whole) || Approximates(whole, part)) {
				t.Error("the order is wrong")
			}
		})
	}
}

func TestManyConstraints(t *testing.T) {
	const n = 20_000
	x, y := &Var{}, &Var{}
	m := family(list(x, y), vars(x, y))
	for i := range n {
		m.Constraints = append(m.Constraints, Disequality{x, num(2 * i)}, Disequality{list(x, y), list(num(i), a)})
	}
	got := Tidy(union(m, m)).(*Set)
	if len(got.Members) != 1 || len(got.Members[0].Constraints) != n+n/2 {
		t.Errorf("%d members, the first with %d constraints", len(got.Members), len(got.Members[0].Constraints))
	}
}
