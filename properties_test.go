package powerful_test

import (
	"context"
	"flag"
	"fmt"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"powerful"
	"powerful/powerdomain"
	"powerful/semantics"
)

// forEachEvaluator checks a property of every engine, and of both safe computation
// rules. The seed is fixed unless -rapid.seed gives another.
func forEachEvaluator(t *testing.T, property func(*rapid.T, powerful.Options)) {
	if seed := flag.Lookup("rapid.seed").Value; seed.String() == "0" {
		if err := seed.Set("1989"); err != nil {
			t.Fatal(err)
		}
	}
	for _, evaluator := range []struct {
		name string
		opts powerful.Options
	}{
		{"default", powerful.Options{}},
		{"rewrite", powerful.Options{Engine: powerful.Rewrite}},
		{"parallel-outermost", powerful.Options{Engine: powerful.Rewrite, Rule: semantics.ParallelOutermost}},
	} {
		t.Run(evaluator.name, rapid.MakeCheck(func(t *rapid.T) { property(t, evaluator.opts) }))
	}
}

func approximationOf(t *rapid.T, program string, opts powerful.Options) (powerdomain.Value, powerful.Ending) {
	p, err := powerful.Load("property.pf", []byte(program), powerful.LoadOptions{})
	if err != nil {
		t.Fatalf("%s: %v", program, err)
	}
	run, err := p.Start(opts)
	if err != nil {
		t.Fatal(err)
	}
	return run.Value(context.Background()), run.Ending()
}

// finalValueOf evaluates a program that must finish.
func finalValueOf(t *rapid.T, program string, opts powerful.Options) powerdomain.Value {
	opts.Steps = 20_000_000
	value, ending := approximationOf(t, program, opts)
	if ending != powerful.Finished {
		t.Fatalf("%s: %v", program, ending)
	}
	return value
}

// A programWriter draws program text over some names. Types are only likely to be
// right, so that ⊥ turns up as well.
type programWriter struct {
	*rapid.T
	names   []string
	endless bool // it may write what never finishes
}

func (w programWriter) pick(choices ...string) string {
	return rapid.SampledFrom(choices).Draw(w.T, "choice")
}

// fill replaces each V in a form by a value, B by a condition and S by a set.
func (w programWriter) fill(depth int, forms ...string) string {
	var text strings.Builder
	for _, c := range w.pick(forms...) {
		switch c {
		case 'V':
			text.WriteString(w.value(depth - 1))
		case 'B':
			text.WriteString(w.condition(depth - 1))
		case 'S':
			text.WriteString(w.set(depth - 1))
		default:
			text.WriteRune(c)
		}
	}
	return text.String()
}

func (w programWriter) value(depth int) string {
	if depth <= 0 {
		return w.pick(append(append([]string{"'a", "[]", "1", "true"}, w.names...), w.names...)...)
	}
	forms := []string{"V", "V", "[V | V]", "[V | V]", "[V]", "car(V)", "cdr(V)", "if B then V else V fi", "(λv. [v | v])(V)", "(B)", "[V | ⊥]"}
	if w.endless {
		forms = append(forms, "[V | spin(0)]", "[spin(0) | V]", "[V, V]", "[V, S]", "[length([1..9]), V]")
	}
	return w.fill(depth, forms...)
}

func (w programWriter) condition(depth int) string {
	if depth <= 0 {
		return w.fill(0, "V = V", "V ≠ V")
	}
	return w.fill(depth, "V = V", "V ≠ V", "V ≠ V", "not(B)", "((B) and (B))", "((B) or (B))", "(V)",
		"pair?(V)", "atom?(V)", "bool?(V)", "null?(V)", "int?(V)", "symbol?(V)", "atomeq?(V, V)")
}

// set draws a set that has finitely many members for each value of the names.
func (w programWriter) set(depth int) string {
	if depth <= 0 {
		return w.fill(0, "{V}", "{V, V}", "{}")
	}
	inner := w
	z := fmt.Sprint("z", len(w.names))
	inner.names = append(w.names[:len(w.names):len(w.names)], z, z)
	switch w.pick("union", "filter", "search", "other") {
	case "union":
		return w.fill(depth, "(S ∪ S)")
	case "filter":
		return fmt.Sprintf("{%s : %s ∈ %s, %s}", inner.value(depth-1), z, w.set(depth-1), inner.condition(depth-1))
	case "search":
		return fmt.Sprintf("{%s : %s ∈ %s, %s, %s}", inner.condition(0), z, w.generator(), inner.condition(depth-1), inner.condition(depth-1))
	}
	if w.endless {
		return w.fill(depth, "(spin(0) ∪ S)", "{[n, V] : n ∈ {1..}}", "{V, S}")
	}
	return w.fill(depth, "{V, S}", "{S}")
}

func (w programWriter) generator() string {
	return w.pick("terms", "terms", "terms", "atoms", "bools", "ints", "symbols")
}

// groundTerm draws a small term, often one that the conditions mention.
func (w programWriter) groundTerm(depth int) string {
	if depth > 0 && rapid.IntRange(0, 2).Draw(w.T, "shape") == 0 {
		return "[" + w.groundTerm(depth-1) + " | " + w.groundTerm(depth-1) + "]"
	}
	return w.pick("'a", "[]", "1", "TRUE", "FALSE", "'other", "2")
}

// instancesOf reads a printed set of triples back, and returns the third parts of
// those that begin with two ground terms.
func instancesOf(t *rapid.T, set powerdomain.Value, x, y string) powerdomain.Value {
	return finalValueOf(t, fmt.Sprintf("{r : [%s, %s, r] ∈ (%s)}", x, y, set), powerful.Options{Engine: powerful.Rewrite})
}

func TestFamiliesHoldExactlyTheTermsThatMeetTheCondition(t *testing.T) {
	forEachEvaluator(t, func(t *rapid.T, opts powerful.Options) {
		w := programWriter{T: t, names: []string{"x", "y"}}
		condition := w.condition(3)
		families := finalValueOf(t, "{[x, y] : x, y ∈ terms, "+condition+"}", opts)
		for range 12 {
			x, y := w.groundTerm(2), w.groundTerm(2)
			holds := finalValueOf(t, fmt.Sprintf("(λx y. %s)(%s, %s)", condition, x, y), opts) == powerdomain.Bool(true)
			single := finalValueOf(t, fmt.Sprintf("{[%s, %s]}", x, y), opts)
			if powerdomain.Approximates(single, families) != holds {
				t.Fatalf("%s is %v of x = %s, y = %s, but the families are %s", condition, holds, x, y, families)
			}
		}
	})
}

func TestInnerSetsSplitOuterVariablesCorrectly(t *testing.T) {
	forEachEvaluator(t, func(t *rapid.T, opts powerful.Options) {
		w := programWriter{T: t, names: []string{"x", "y"}}
		head, condition := w.fill(3, "S", "[S, V]", "[S | S]"), w.condition(1)
		generators := fmt.Sprintf("x ∈ %s, y ∈ %s", w.generator(), w.generator())
		families := finalValueOf(t, fmt.Sprintf("{[x, y, %s] : %s, %s}", head, generators, condition), opts)
		for range 4 {
			x, y := w.groundTerm(2), w.groundTerm(2)
			want := finalValueOf(t, fmt.Sprintf("{(λx y. %s)(%s, %s) : %s, x = %[2]s, y = %[3]s, %[5]s}", head, x, y, generators, condition), opts)
			if got := instancesOf(t, families, x, y); !powerdomain.Approximates(got, want) || !powerdomain.Approximates(want, got) {
				t.Fatalf("%s at x = %s, y = %s is %s, but the families give %s: %s", head, x, y, want, got, families)
			}
		}
	})
}

func TestOrderOfConditionsDoesNotChangeTheSet(t *testing.T) {
	forEachEvaluator(t, func(t *rapid.T, opts powerful.Options) {
		w := programWriter{T: t, names: []string{"x", "y", "hidden"}}
		generators := fmt.Sprintf("x ∈ %s, y ∈ %s, hidden ∈ %s", w.generator(), w.generator(), w.generator())
		conditions := []string{w.condition(0), w.condition(1), w.condition(2)}
		setOf := func(conditions []string) powerdomain.Value {
			return finalValueOf(t, fmt.Sprintf("{[x, y] : %s, %s}", generators, strings.Join(conditions, ", ")), opts)
		}
		first, second := setOf(conditions), setOf(rapid.Permutation(conditions).Draw(t, "order"))
		// The two may be divided into different families, so compare their instances.
		for range 20 {
			single := finalValueOf(t, fmt.Sprintf("{[%s, %s]}", w.groundTerm(2), w.groundTerm(2)), opts)
			if powerdomain.Approximates(single, first) != powerdomain.Approximates(single, second) {
				t.Fatalf("%q: %s is in only one of %s and %s", conditions, single, first, second)
			}
		}
	})
}

func TestMoreStepsGiveAMoreDefinedApproximation(t *testing.T) {
	forEachEvaluator(t, func(t *rapid.T, opts powerful.Options) {
		const spin = "spin(n) be spin(n + 1)\n"
		opts.Size = powerful.NoLimit
		chain := func(program string, view func(powerdomain.Value) powerdomain.Value) {
			var last powerdomain.Value = powerdomain.Bottom{}
			opts.Steps = 0
			for range 6 {
				opts.Steps += rapid.Int64Range(1, 1+2*max(opts.Steps, 20)).Draw(t, "more")
				value, _ := approximationOf(t, spin+program, opts)
				if value = view(value); !powerdomain.Approximates(last, value) {
					t.Fatalf("%s: %s, then %s at %d steps", program, last, value, opts.Steps)
				}
				last = value
			}
		}
		w := programWriter{T: t, endless: true}
		chain(w.fill(4, "V", "S", "[V, V]"), func(v powerdomain.Value) powerdomain.Value { return v })

		// A family may be divided as it grows, so follow one of its instances.
		w.names = []string{"x", "y"}
		x, y := w.groundTerm(1), w.groundTerm(1)
		chain(w.fill(3, "{[x, y, V] : x, y ∈ terms, B}"), func(v powerdomain.Value) powerdomain.Value { return instancesOf(t, v, x, y) })
	})
}
