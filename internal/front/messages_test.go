package front_test

import (
	"strings"
	"testing"

	"powerful"
)

func TestErrors(t *testing.T) {
	deep := strings.Repeat("f(", 10_001) + "a" + strings.Repeat(")", 10_001)
	for _, c := range []struct{ name, text, goal, want, hint string }{
		{"p.pl", "p(a).\np(b) :- q, !.\nq.", "p(X)", "p.pl:2:12: the cut (!) has no logical meaning", "dif/2"},
		{"p.pl", "p :- q.\nq :- \\+ r.\nr.", "p", `p.pl:2:6: \+/1 has no logical meaning`, "dif/2"},
		{"p.pl", "p(X) :- var(X).", "p(1)", "p.pl:1:9: var/1 has no logical meaning", "functor"},
		{"p.pl", "p :- assert(q).", "p", "p.pl:1:6: assert/1 has no logical meaning", "argument"},
		{"p.pl", "p(L) :- findall(X, q(X), L).", "p(L)", "p.pl:1:9: findall/3 has no logical meaning", "every answer"},
		{"p.pl", "p :- write(hi), nl.", "p", "p.pl:1:6: write/1 has no logical meaning", "argument"},
		{"p.pl", "", "a \\= b", `<expr>:1:3: \=/2 has no logical meaning`, "dif/2"},
		{"p.pl", "p(X) :- ( X = 1 -> true ; fail ).", "p(1)", "p.pl:1:13: this if-then-else has no logical meaning", "dif(X, Y)"},
		{"p.pl", "a --> [x], !, a.", "phrase(a, L)", "p.pl:1:12: the cut (!)", ""},
		{"p.pl", "q(X) :- print(X).\np(G) :- maplist(G, [1]).", "p(q)", "p.pl:1:9: print/1", ""},
		{"p.pl", "p(G) :- G.", "p(\\+ a)", `<expr>:1:3: \+/1`, ""},
		{"p.pl", "p(G) :- G.", "p((1 < 2 -> true ; fail))", "<expr>:1:10: this if-then-else", ""},
		{"p.pl", "p(X) => q(X).", "p(1)", "p.pl:1:6: a => rule", ":-"},
		{"p.pl", ":- table p(_, min).\np(a, 1).", "p(a, X)", "p.pl:1:10: a table with modes", ""},
		{"p.pl", "p :- q(1).\nq(1, 2).", "p", "p.pl:1:6: unknown predicate q/1", "q/2"},
		{"p.pl", "", "maplist(typo, [1])", "<expr>:1:9: unknown predicate typo/1", "dynamic"},
		{"p.pl", "p(X) :- X is 1 / 2.", "p(X)", "p.pl:1:16: / can give a floating-point number", "//"},
		{"p.pl", "p(X) :- X is sqrt(4).", "p(X)", "p.pl:1:14: sqrt/1 is not a function on integers", "gcd"},
		{"p.pl", "p(1.5).", "p(X)", "p.pl:1:3: there are no floating-point numbers", ""},
		{"p.pl", "p :- 1.", "p", "p.pl:1:6: this is not a goal", ""},
		{"p.pl", "p(a)\np(b).", "", "p.pl:2:1: expected an operator or the full stop", "missing"},
		{"p.pl", "p(a), p(b).", "", "p.pl:1:5: ','/2 is built in", "full stop"},
		{"p.pl", "p(a, .", "", "p.pl:1:6: expected a term", ""},
		{"p.pl", "p([a, b).", "", "p.pl:1:8: expected “,” or “]”", ""},
		{"p.pl", "p(a", "", "p.pl:1:2: this “(” is never closed", ""},
		{"p.pl", "p('a).\nq.", "", "p.pl:1:3: this quotation is never closed", ""},
		{"p.pl", "p('\\q').", "", "p.pl:1:4: this escape", ""},
		{"p.pl", "p. /* q.", "", "p.pl:1:4: this comment is never closed", ""},
		{"p.pl", "p(a = b = c).", "", "p.pl:1:9: the priority of “=” clashes", "brackets"},
		{"p.pl", "p :- G(a).", "", "p.pl:1:6: the variable G cannot take arguments", ""},
		{"p.pl", "X :- p.", "", "p.pl:1:1: the head of a clause", ""},
		{"p.pl", ":- op(1300, xfx, a).", "", "p.pl:1:7: the priority of an operator", ""},
		{"p.pl", "p.", "p. p.", "<expr>:1:4: expected an operator or the end of the goal", ""},
		{"p.pl", "p.", "", "p.pl:1:3: there is no goal", "?- Goal."},
		{"p.pl", deep + ".", "", "p.pl:1:20002: brackets are nested more than 10,000 deep", ""},
		{"p.eql", "? x = " + deep, "", "p.eql:1:20008: brackets are nested", ""},
		{"p.trs", "(RULES " + deep + " -> a)", "", "p.trs:1:20009: brackets are nested", ""},
		{"p.amlog", deep + ".", "", "p.amlog:1:20002: brackets are nested", ""},
		{"p.eql", "f(x) = 1", "", "p.eql:1:6: expected “=>”", ""},
		{"p.eql", "f(g(x)) => 1", "", "p.eql:1:3: a pattern may have only", "where"},
		{"p.eql", "f => 1", "", "p.eql:1:1: a rule must start with an operation", "f()"},
		{"p.eql", "f(x) => 1 where g(x)", "", "p.eql:1:21: expected “=”", "true"},
		{"p.eql", "f(x) => 1.5", "", "p.eql:1:9: a numeral", ""},
		{"p.trs", "(VAR x) (RULES x -> a)", "", "p.trs:1:16: the left side of a rule cannot be a variable", ""},
		{"p.trs", "(RULES f(a) -> f(a, a))", "", "p.trs:1:16: f has 2 arguments here, but 1 at p.trs:1:8", ""},
		{"p.trs", "(RULES f(a) = a)", "", "p.trs:1:13: expected “->”", ""},
		{"p.trs", "(RULES a -> b", "", "p.trs:1:1: this “(” is never closed", ""},
		{"p.trs", "(THEORY (AC +))", "", "p.trs:1:2: the section THEORY is not supported", ""},
		{"p.trs", "(format TRS)", "", "p.trs:1:2: this is the ARI format", ""},
		{"p.trs", "(RULES a -> b)", "a = b", "<expr>:1:3: expected “==”", ""},
		{"p.amlog", "F(a) = b\nF(b) = c.", "", "p.amlog:2:1: expected the full stop", ""},
		{"p.amlog", "*x = a.", "", "p.amlog:1:1: the left side of a clause cannot be a variable", ""},
	} {
		program, err := powerful.Load(c.name, []byte(c.text), powerful.LoadOptions{Expr: c.goal})
		if err == nil {
			_, err = program.Goals()
		}
		if d, ok := err.(*powerful.Diagnostic); !ok || !strings.HasPrefix(d.Error(), c.want) || !strings.Contains(d.Hint, c.hint) {
			t.Errorf("%.40s:\n got %v\nwant %s, with a hint of %q", c.text, err, c.want, c.hint)
		}
	}
}

func TestOnlyWhatIsReachedIsRefused(t *testing.T) {
	const text = `main :- p(X), write(X), nl, !, halt.
		price(1.5).
		p(main). p(write). p(X) :- member(G, [q]), call(G, X).
		q(X) :- member(X, [nl]).`
	check(t, "p.pl", text, "", query{"p(X)", "X = main; X = write; X = nl"})
}

func TestWarningsPointIntoTheOriginal(t *testing.T) {
	for _, c := range []struct{ name, text, goal, want string }{
		{"p.pl", "p.\n:- initialization(main).", "p", "p.pl:2:4: warning: the directive initialization/1 is ignored"},
		{"p.pl", ":- use_module(library(clpfd)).", "true", "p.pl:1:4: warning: this directive is ignored"},
		{"p.pl", "p(X, Y) :-\n  Y is 1 + X * 2.", "p(a, Y)", "p.pl:2:14: warning: * needs an integer, but got 'a"},
		{"p.pl", "p(X, Y) :- Y is 4 // 2,\n  _ is Y // X.", "p(0, Y)", "p.pl:2:10: warning: division by zero"},
		{"p.pl", "p(X) :- X =:= X.", "p(a)", "p.pl:1:11: warning: - needs an integer"},
		{"p.pl", "p(X, Y) :- Y is X.", "p(a, Y)", "p.pl:1:14: warning: + needs an integer"},
		{"p.pl", "p(S) :-\n  sum_list([1, a], S).", "p(S)", "p.pl:2:3: warning: + needs an integer"},
		{"p.pl", "", "X is 2 ^ -1", "<expr>:1:8: warning: no equation matches reciprocal(2)"},
		{"p.eql", "f(x) =>\n  x + 1", "f([])", "p.eql:2:5: warning: + needs an integer"},
		{"p.eql", "f(x) => g(x)", "f(1)", "p.eql:1:9: warning: no rule defines g/1"},
		{"p.trs", "(RULES f(a) -> a)", "f(result) == a", "<expr>:1:3: warning: result is not in the rules"},
		{"p.trs", "(CONDITIONTYPE ORIENTED) (RULES a -> b  c -> b | b == a)", "c == b", "p.trs:1:55: warning: LCNC_d rewrites both sides"},
		{"p.trs", "(STRATEGY INNERMOST) (RULES a -> b)", "a == b", "p.trs:1:2: warning: the section STRATEGY is ignored"},
		{"p.amlog", "Car([A | L]) = A.", "Car([b]) = b", "p.amlog:1:10: warning: L is the rest of a list"},
	} {
		var got []string
		warn := func(d powerful.Diagnostic) { got = append(got, d.Error()) }
		solve(t, goalOf(t, c.name, c.text, powerful.LoadOptions{Expr: c.goal, Warn: warn}), powerful.Options{Warn: warn})
		if len(got) != 1 || !strings.HasPrefix(got[0], c.want) {
			t.Errorf("%s:\n got %q\nwant %s", c.text, got, c.want)
		}
	}
}
