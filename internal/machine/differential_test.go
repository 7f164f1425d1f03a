package machine

import (
	"flag"
	"math/rand/v2"
	"strings"
	"testing"

	"powerful/internal/engine"
	"powerful/semantics"
)

var (
	programs     = flag.Uint64("programs", 1500, "how many random programs the engines are compared on")
	showPrograms = flag.Bool("show", false, "with -v, print each program before it is run")
	firstSeed    = flag.Uint64("first", 0, "the seed of the first of them")
)

// compareEngines runs one random program on the rewrite engine and on the machine
// under every tuning. It reports whether all of them finished.
func compareEngines(t *testing.T, seed uint64) bool {
	text := randomProgram(seed)
	p := load(t, text)
	text = strings.TrimPrefix(text, library)
	if *showPrograms {
		t.Logf("seed %d:\n%s", seed, text)
	}
	cfg := engine.Config{Steps: 6000, Size: 60, Memory: 256 << 20, Ground: seed%16 == 0}
	oracle := finish(semantics.Start(p, cfg, semantics.Safe), 100)
	o, all := order{rand.New(rand.NewPCG(seed, 1))}, oracle.whole()
	for name, tuning := range tunings {
		r := finish(start(p, cfg, tuning), 100)
		all = all && r.whole()
		if oracle.whole() && !o.below(r.value, oracle.value) || r.whole() && !o.below(oracle.value, r.value) || clash(r.value, oracle.value) {
			t.Errorf("seed %d, %s:\n%s\nrewrite (whole: %t) %.600s\nmachine (whole: %t) %.600s", seed, name, text, oracle.whole(), show(oracle.value), r.whole(), show(r.value))
			break
		}
	}
	return all
}

func TestEnginesAgree(t *testing.T) {
	finished := uint64(0)
	for seed := range *programs {
		if compareEngines(t, *firstSeed+seed) {
			finished++
		}
	}
	t.Logf("both engines finished %d of %d programs", finished, *programs)
	if finished < *programs/2 {
		t.Error("that is too few for the comparison to mean much")
	}
}

func FuzzEnginesAgree(f *testing.F) {
	f.Add(uint64(1) << 40)
	f.Fuzz(func(t *testing.T, seed uint64) { compareEngines(t, seed) })
}

func TestOrderTellsValuesApart(t *testing.T) {
	o := order{rand.New(rand.NewPCG(1, 1))}
	value := func(text string) result { return finish(Start(load(t, text), engine.Config{}), 0) }
	for _, c := range []struct {
		a, b  string
		below bool
	}{
		{"atoms", "{'a} ∪ {X : X ∈ atoms, X ≠ 'a}", true},
		{"atoms", "symbols", false},
		{"{[1, ⊥]}", "{[X, X] : X ∈ ints}", true},
		{"{[1, 2]}", "{[X, X] : X ∈ ints}", false},
		{"{{1, 2}}", "{{1}, {2}}", false},
		{"{[1, 1]}", "{[X, Y] : X, Y ∈ ints, X ≠ Y}", false},
	} {
		if got := o.below(value(c.a).value, value(c.b).value); got != c.below {
			t.Errorf("%s ⊑ %s is %t", c.a, c.b, got)
		}
	}
}
