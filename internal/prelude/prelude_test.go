package prelude_test

import (
	"fmt"
	"testing"

	"powerful"
)

// A ⊥ in an argument marks a part that the function must not read.
func TestPrelude(t *testing.T) {
	for program, want := range map[string]string{
		"[id(1), const(1, ⊥), compose(car, cdr, [1, 2]), flip(cons, 1, 2)]": "[1, 1, 2, [2 | 1]]",

		"[map(λx. -x, [1, 2]), map(⊥, []), map(id, [1 | ⊥])]":          "[[-1, -2], [], [1 | ⊥]]",
		"[filter(int?, [1, 'a, 2]), filter(int?, ['a, 1 | ⊥])]":        "[[1, 2], [1 | ⊥]]",
		"[foldr(cons, 0, [1, 2]), foldr(const, ⊥, [1 | ⊥])]":           "[[1, 2 | 0], 1]",
		"[foldl(cons, 0, [1, 2]), foldl(λ_ x. x, ⊥, [⊥, 2])]":          "[[[0 | 1] | 2], 2]",
		"[append([1], [2]), append([1], ⊥), append([1 | ⊥], [2])]":     "[[1, 2], [1 | ⊥], [1 | ⊥]]",
		"[concat([[1], [], [2, 3]]), concat([[1] | ⊥])]":               "[[1, 2, 3], [1 | ⊥]]",
		"[take(2, [1, 2 | ⊥]), take(5, [1]), take(0, ⊥), take(-1, ⊥)]": "[[1, 2], [1], [], []]",
		"[drop(1, [⊥, 2]), drop(5, [1]), drop(-1, [1])]":               "[[2], [], [1]]",
		"[nth(0, [1 | ⊥]), nth(2, [5..]), nth(1, [1]), nth(-1, [1])]":  "[1, 7, ⊥, ⊥]",
		"[zip([1, 2], ['a]), zip([], ⊥), zip(['a], [1..])]":            "[[[1, 'a]], [], [['a, 1]]]",
		"[all(⊥, []), all(int?, [1, 2]), all(int?, [1, 'a | ⊥])]":      "[TRUE, TRUE, FALSE]",
		"[any(⊥, []), any(int?, ['a]), any(int?, ['a, 1 | ⊥])]":        "[FALSE, FALSE, TRUE]",
		"[take(3, iterate(λn. 2 * n, 1)), take(2, repeat('a))]":        "[[1, 2, 4], ['a, 'a]]",
		"[reverse([1, ⊥, 3]), length([⊥, ⊥]), sum([1..100]), sum([])]": "[[3, ⊥, 1], 2, 5050, 0]",

		"[elements([]), elements([2, 1, 2]), elements([1 | ⊥])]":      "[{}, {1, 2}, {1}]",
		"[image(λn. n % 2, {1..5}), select(int?, {1, 'a, ⊥})]":        "[{0, 1}, {1}]",
		"[bigU({{1}, {2, 3}, ⊥}), intersection({1, 2}, {2, 3})]":      "[{1, 2, 3}, {2}]",
		"crossprod({1, 2}, {'a})":                                     "{[1 | 'a], [2 | 'a]}",
		"{[A, B] : A, B ∈ terms, append(A, B) = [1]}":                 "{[[], [1]], [[1], []]}",
		"append be 0, _sum be 0 in [concat([[1], [2]]), sum([1, 2])]": "[[1, 2], 3]",
	} {
		if got := evaluate(t, program, 0); got != want {
			t.Errorf("%s: got %s, want %s", program, got, want)
		}
	}
	if got, want := evaluate(t, "nats", 3), "{0, 1, 2} ∪ …"; got != want {
		t.Errorf("nats: got %s, want %s", got, want)
	}
}

func evaluate(t *testing.T, text string, take int) string {
	t.Helper()
	program, err := powerful.Load("t.pf", []byte(text), powerful.LoadOptions{})
	if err != nil {
		t.Fatal(err)
	}
	e, err := program.Start(powerful.Options{Take: take, Steps: 1_000_000})
	if err != nil {
		t.Fatal(err)
	}
	return fmt.Sprint(e.Value(t.Context()))
}

func TestWarningsNameTheFunctionThatWasCalled(t *testing.T) {
	for expr, want := range map[string][2]string{
		"length(5)":        {"no equation matches length(5)", "length"},
		"reverse([1 | 5])": {"no equation matches reverse(5)", "reverse"},
		"take(2, 5)":       {"no equation matches take(2, 5)", "take"},
		"drop(2, 5)":       {"no equation matches drop(2, 5)", "drop"},
		"sum(5)":           {"no equation matches sum(5)", "sum"},
		"sum(['a])":        {"+ needs an integer, but got 'a", "sum"},
	} {
		program, err := powerful.Load("t.pf", []byte(expr), powerful.LoadOptions{})
		if err != nil {
			t.Fatal(err)
		}
		for _, engine := range []powerful.Engine{powerful.Rewrite, powerful.Machine} {
			var got powerful.Diagnostic
			e, err := program.Start(powerful.Options{Engine: engine, Warn: func(d powerful.Diagnostic) { got = d }})
			if err != nil {
				t.Fatal(err)
			}
			if e.Value(t.Context()); got.Message != want[0] || got.Hint != "check the arguments that reach the prelude's "+want[1] {
				t.Errorf("%s on %s: %s (%s)", expr, engine, got.Message, got.Hint)
			}
		}
	}
}
