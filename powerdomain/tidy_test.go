package powerdomain

import (
	"math"
	"testing"
)

func TestTidy(t *testing.T) {
	x, y, z, h := &Var{}, &Var{}, &Var{}, &Var{}
	i, s, at := &Var{Domain: Ints}, &Var{Domain: Symbols}, &Var{Domain: Atoms}
	var shared Value = a
	for range 100 {
		shared = cons(shared, shared)
	}
	for _, c := range []struct {
		name string
		raw  Value
		want string
	}{
		{"order", plain(Func{}, Func{"f"}, plain(num(1), num(2)), plain(num(1)), plain(), list(a), cons(a, b), Nil, Symbol("z"), a, Symbol(""), num(1), Bool(true), Bool(false)),
			`{FALSE, TRUE, 1, "", 'a, [], 'z, ['a | 'b], ['a], {}, {1}, {1, 2}, <function>, <function f>}`},
		{"integers", plain(huge("99999999999999999999"), NewInt(math.MaxInt64), num(256), num(255), num(0), num(-1), num(-256), num(-257), NewInt(math.MinInt64),
			huge("-99999999999999999998"), huge("-99999999999999999999"), huge("-999999999999999999999999"), huge("99999999999999999999")),
			"{-999999999999999999999999, -99999999999999999999, -99999999999999999998, -9223372036854775808, -257, -256, -1, 0, 255, 256, 9223372036854775807, 99999999999999999999}"},
		{"sets order by their members", plain(list(plain(num(2)), a), list(plain(num(1), num(3)), b)), "{[{1, 3}, 'b], [{2}, 'a]}"},
		{"functions are as they print", plain(Func{}, Func{}, Func{"f"}, Func{"f"}), "{<function>, <function f>}"},
		{"only bottom", plain(bot, bot), "{⊥}"},
		{"less defined", plain(list(num(1), bot), list(num(1), num(2)), list(num(3), bot), cons(bot, bot), bot), "{[1, 2], [3, ⊥]}"},
		{"what may be more is kept", plain(list(bot), list(dots)), "{[…]}"},
		{"inner sets are only the same or not", plain(plain(a), plain(a, b), plain(b, a, a), list(plain(bot)), list(plain(a))), "{[{⊥}], [{'a}], {'a}, {'a, 'b}}"},
		{"unfinished", list(&Set{Unfinished: true}, &Set{Members: []Member{one(a), family(list(x), vars(x))}, Unfinished: true}),
			"[{} ∪ …, {'a} ∪ {[X1] : X1 ∈ terms} ∪ …]"},
		{"free variables", list(y, union(family(list(x, z), vars(x))), y), "[X1, {[X3, X2] : X3 ∈ terms}, X1]"},

		{"generators", union(family(list(y, x, i, z), vars(x, y, z, i, h))), "{[X1, X2, X3, X4] : X1, X2 ∈ terms, X3 ∈ ints, X4 ∈ terms}"},
		{"repeated", union(family(list(x, y), vars(y, x), y, x, x, y, a, y, list(x), list(y))), "{[X1, X2] : X1, X2 ∈ terms, X1 ≠ X2, X2 ≠ 'a}"},
		{"always true", union(family(list(x, i, s), vars(x, i, s), i, s, i, a, s, list(x), x, list(x), list(x, x), list(a, b), x, Func{})),
			"{[X1, X2, X3] : X1 ∈ terms, X2 ∈ ints, X3 ∈ symbols}"},
		{"true by two domains", union(family(list(x, i), vars(x, i), list(x, x), list(i, a))), "{[X1, X2] : X1 ∈ terms, X2 ∈ ints}"},
		{"a narrow variable on the left", union(family(list(i, x), vars(x, i), x, i)), "{[X1, X2] : X1 ∈ ints, X2 ∈ terms, X1 ≠ X2}"},
		{"disjunction", union(family(list(x, y), vars(x, y), list(b, y, x), list(b, x, a))), "{[X1, X2] : X1, X2 ∈ terms, [X1, X2] ≠ ['a, 'a]}"},
		{"three alike", union(family(list(x, y, z), vars(x, y, z), list(z, y), list(x, x), list(x, y), list(y, z))),
			"{[X1, X2, X3] : X1, X2, X3 ∈ terms, [X1, X2] ≠ [X3, X3]}"},
		{"implied", union(family(list(x, y), vars(x, y), list(x, y), list(a, b), x, a, list(x, y), list(b, b), x, y)),
			"{[X1, X2] : X1, X2 ∈ terms, X1 ≠ 'a, X1 ≠ X2}"},
		{"hidden", union(family(x, vars(x, h), x, h, x, list(h), list(x, h), list(a, b), list(x, h), list(b, h))), "{X1 : X1 ∈ terms, X1 ≠ 'b}"},
		{"hidden, against a shared term", union(family(a, vars(h), h, shared)), "{'a}"},
		{"no instance", union(family(x, vars(x), list(x), list(x))), "{}"},

		{"instances and renamings", union(one(a), one(list(a, b)), one(list(a, a)), family(list(x, x), vars(x)), family(list(y, y), vars(y)), family(list(i, i), vars(i))),
			"{'a, ['a, 'b]} ∪ {[X1, X1] : X1 ∈ terms}"},
		{"not terms", union(one(Func{}), one(list(plain())), one(list(bot)), family(x, vars(x))), "{[{}], <function>} ∪ {X1 : X1 ∈ terms}"},
		{"excluded", union(one(a), one(b), one(Bool(true)), family(at, vars(at), at, a)), "{TRUE, 'a} ∪ {X1 : X1 ∈ atoms, X1 ≠ 'a}"},
		{"more constrained", union(family(x, vars(x), x, a, x, b), family(x, vars(x), x, a), family(i, vars(i)), family(list(y), vars(y))), "{X1 : X1 ∈ terms, X1 ≠ 'a}"},
		{"holes can be filled to fit", union(one(list(cons(a, bot), cons(bot, b))), one(list(cons(a, bot), cons(b, bot))), family(list(x, x), vars(x))),
			"{[['a | ⊥], ['b | ⊥]]} ∪ {[X1, X1] : X1 ∈ terms}"},
		{"holes can be filled to differ", union(one(list(a, bot)), one(list(a, a)), family(list(x, y), vars(x, y), x, y)), "{['a, 'a]} ∪ {[X1, X2] : X1, X2 ∈ terms, X1 ≠ X2}"},
		{"a hole cannot be filled both ways", union(one(list(a, bot)), family(list(x, x), vars(x), x, a)), "{['a, ⊥]} ∪ {[X1, X1] : X1 ∈ terms, X1 ≠ 'a}"},
		{"a less defined family", union(family(list(x, bot), vars(x)), family(list(x, a), vars(x)), one(list(b, bot))), "{[X1, 'a] : X1 ∈ terms}"},

		{"an outer variable in an inner constraint", union(family(union(family(y, vars(y), y, at)), vars(h, at), at, a)),
			"{{X2 : X2 ∈ terms, X1 ≠ X2} : X1 ∈ atoms, X1 ≠ 'a}"},
		{"and one that is then dropped", union(family(union(family(y, vars(y, h), list(y, h), list(x, a))), vars(x), x, a)), "{{X1 : X1 ∈ terms}}"},
		{"outer variables are not wildcards", union(family(plain(a, x), vars(x))), "{{'a, X1} : X1 ∈ terms}"},
		{"inner sets follow the numbering", union(family(list(y, x, plain(x, y)), vars(x, y)), family(list(x, y, plain(x, y)), vars(x, y))),
			"{[X1, X2, {X1, X2}] : X1, X2 ∈ terms}"},
		{"an instance inside a set", union(one(plain(num(1), a)), one(plain(a)), one(plain(num(1), b)), family(plain(a, x), vars(x))),
			"{{1, 'b}} ∪ {{'a, X1} : X1 ∈ terms}"},
		{"an instance beside an inner family", union(one(list(a, union(family(y, vars(y))))), family(list(x, union(family(y, vars(y)))), vars(x))),
			"{[X1, {X2 : X2 ∈ terms}] : X1 ∈ terms}"},
	} {
		t.Run(c.name, func(t *testing.T) {
			tidy := Tidy(c.raw)
			if got := tidy.String(); got != c.want {
				t.Errorf("got  %s\nwant %s", got, c.want)
			}
			if again := Tidy(tidy).String(); again != c.want {
				t.Errorf("tidied twice: %s", again)
			}
			if raw := c.raw.String(); raw != c.want {
				t.Errorf("printed raw: %s", raw)
			}
		})
	}
}

func TestApproximates(t *testing.T) {
	x, y := &Var{}, &Var{}
	// Each value is strictly below those after it in its chain.
	for _, chain := range [][]Value{
		{dots, cons(bot, dots), cons(a, bot), list(a)},
		{bot, &Set{Unfinished: true}, plain(bot), plain(list(dots)), plain(list(a)), plain(list(a), b), union(family(x, vars(x), x, a)), union(family(x, vars(x)))},
		{plain(plain()), plain(plain(bot)), plain(plain(a), plain(b)), plain(plain(num(1)), plain(a, b)), plain(plain(a, b, num(1)))},
		{plain(list(a, plain(a))), union(family(list(x, plain(x)), vars(x))), union(family(list(y, plain(y, b)), vars(y)))},
		{bot, Func{"f"}},
	} {
		for i, lower := range chain {
			for j, upper := range chain {
				if got := Approximates(lower, upper); got != (i <= j) {
					t.Errorf("%s ⊑ %s is %t", lower, upper, got)
				}
			}
		}
	}
	if !Approximates(list(dots), list(bot)) || !Approximates(list(bot), list(dots)) {
		t.Error("⊥ and … differ")
	}
}
