package powerful_test

import (
	"context"
	"errors"
	"io/fs"
	"slices"
	"sync"
	"testing"
	"time"

	"powerful"
	"powerful/powerdomain"
	"powerful/semantics"
)

func engines() []powerful.Engine { return []powerful.Engine{powerful.Rewrite, powerful.Machine} }

func onEachEngine(t *testing.T, test func(*testing.T, powerful.Engine)) {
	for _, engine := range engines() {
		t.Run(string(engine), func(t *testing.T) { test(t, engine) })
	}
}

func texts(ctx context.Context, run *powerful.Evaluation) (list []string) {
	for m := range run.Members(ctx) {
		list = append(list, m.String())
	}
	return list
}

const permutations = `
insertions(x, []) be {[x]}
insertions(x, [y | ys]) be {[x, y | ys]} ∪ {[y | zs] : zs ∈ insertions(x, ys)}
perms([]) be {[]}
perms([x | xs]) be {zs : ys ∈ perms(xs), zs ∈ insertions(x, ys)}
{p : X ∈ terms, X ≠ 1, p ∈ perms([1, 1, 2, X])}`

func TestPausingChangesNothing(t *testing.T) {
	onEachEngine(t, func(t *testing.T, engine powerful.Engine) {
		want := texts(t.Context(), start(permutations, powerful.Options{Engine: engine}))
		if len(want) != 12 {
			t.Fatalf("%d members: %v", len(want), want)
		}
		cancelled, cancel := context.WithCancel(t.Context())
		cancel()
		run := start(permutations, powerful.Options{Engine: engine})
		var got []string
		for run.Ending() != powerful.Finished {
			for m := range run.Members(t.Context()) {
				got = append(got, m.String())
				break
			}
			run.Rest()
			got = append(got, texts(cancelled, run)...)
		}
		if !slices.Equal(got, want) {
			t.Errorf("got  %v\nwant %v", got, want)
		}
		if rest := run.Rest().String(); rest != "{}" {
			t.Errorf("the rest is %s", rest)
		}
	})
}

func TestEndings(t *testing.T) {
	onEachEngine(t, func(t *testing.T, engine powerful.Engine) {
		expired, cancel := context.WithDeadline(t.Context(), time.Time{})
		defer cancel()
		cancelled, cancel := context.WithCancel(t.Context())
		cancel()
		for _, c := range []struct {
			ctx    context.Context
			src    string
			opts   powerful.Options
			ending powerful.Ending
			value  string
		}{
			{t.Context(), "{2, 1}", powerful.Options{Take: 3}, powerful.Finished, "{1, 2}"},
			{t.Context(), "{⊥}", powerful.Options{Take: 1}, powerful.Finished, "{⊥}"},
			{t.Context(), "{1, length([1..])}", powerful.Options{Take: 1}, powerful.Taken, "{1} ∪ …"},
			{t.Context(), "{1} ∪ {[1..]}", powerful.Options{Size: 2}, powerful.Finished, "{1, [1, 2 | …]}"},
			{t.Context(), "{[length([1..])]}", powerful.Options{Steps: 50_000}, powerful.OutOfSteps, "{[…]} ∪ …"},
			{t.Context(), "reverse([1..])", powerful.Options{Memory: 8 << 20}, powerful.OutOfMemory, "…"},
			{expired, "1", powerful.Options{}, powerful.TimedOut, "…"},
			{cancelled, "1", powerful.Options{}, powerful.Interrupted, "…"},
		} {
			c.opts.Engine = engine
			run := start(c.src, c.opts)
			if value := run.Value(c.ctx).String(); value != c.value || run.Ending() != c.ending {
				t.Errorf("%s gave %s and ended by %s, want %s and %s", c.src, value, run.Ending(), c.value, c.ending)
			}
		}
	})
}

func TestSeenMembersCountAsMemory(t *testing.T) {
	onEachEngine(t, func(t *testing.T, engine powerful.Engine) {
		count := func(keeps bool) int {
			run := start("{1..}", powerful.Options{Engine: engine, Memory: 4 << 20, KeepsMembers: keeps, Take: 1 << 20})
			n := 0
			for range run.Members(t.Context()) {
				n++
			}
			if run.Ending() != powerful.OutOfMemory || !run.Rest().(*powerdomain.Set).Unfinished {
				t.Errorf("ended by %s after %d members", run.Ending(), n)
			}
			return n
		}
		if kept, dropped := count(true), count(false); kept >= dropped {
			t.Errorf("%d members fit when they are kept, and %d when they are not", kept, dropped)
		}
	})
}

func TestLoadAndStartErrors(t *testing.T) {
	if _, err := powerful.LoadFile("examples/absent.pf", powerful.LoadOptions{}); !errors.Is(err, fs.ErrNotExist) {
		t.Errorf("a missing file gives %v", err)
	}
	const importing = `import "examples/split.pf" split([])`
	if _, err := powerful.Load("x.pf", []byte(importing), powerful.LoadOptions{}); err == nil {
		t.Error("a file was read without ReadFile")
	}
	program, err := powerful.Load("x.pf", []byte("x be 1"), powerful.LoadOptions{})
	if err != nil {
		t.Fatal(err)
	}
	if _, err := program.Start(powerful.Options{}); !errors.As(err, new(*powerful.Diagnostic)) {
		t.Errorf("starting only definitions gives %v", err)
	}
	if program, err = powerful.LoadFile("examples/split.pf", powerful.LoadOptions{Expr: "split([])"}); err != nil {
		t.Fatal(err)
	}
	for _, opts := range []powerful.Options{{Take: -1}, {Size: -2}, {Engine: "steam"}, {Rule: semantics.Leftmost}, {Engine: powerful.Rewrite, Rule: 99}} {
		if _, err := program.Start(opts); err == nil {
			t.Errorf("%+v is accepted", opts)
		}
	}
}

// TestSeveralAtOnce is for the race detector.
func TestSeveralAtOnce(t *testing.T) {
	program, err := powerful.Load("x.pf", []byte(permutations+" ∪ {{car(0), 99999999999999999999 + 1}}"), powerful.LoadOptions{})
	if err != nil {
		t.Fatal(err)
	}
	values := make([]powerdomain.Value, 8)
	var wg sync.WaitGroup
	for i := range values {
		run, err := program.Start(powerful.Options{Engine: engines()[i%len(engines())], Warn: func(d powerful.Diagnostic) { d.Render(false) }})
		if err != nil {
			t.Fatal(err)
		}
		wg.Go(func() { values[i] = run.Value(t.Context()) })
		wg.Go(func() { run.Stats() })
	}
	wg.Wait()
	for _, v := range values {
		wg.Go(func() {
			if len(v.(*powerdomain.Set).Members) != 13 || v.String() != values[0].String() || !powerdomain.Approximates(v, values[0]) {
				t.Errorf("got  %s\nwant %s", v, values[0])
			}
		})
	}
	wg.Wait()
}
