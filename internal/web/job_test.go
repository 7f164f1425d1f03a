package web

import (
	"encoding/json"
	"slices"
	"strings"
	"testing"

	"powerful/internal/trace"
)

func TestRun(t *testing.T) {
	p := newPlayground(t)
	for program, want := range map[string]string{
		"{1, 1}": "{1}", "{}": "", "{⊥}": "{⊥}", "[1, ⊥]": "[1, ⊥]",
		"{X : X ∈ atoms, X ≠ 1}": "{X1 : X1 ∈ atoms, X1 ≠ 1}",
	} {
		a := p.run(program)
		got := strings.Join(slices.Concat(a.members, a.rest.Members), " ∪ ") + a.rest.Value
		if got != want || a.rest.Unfinished || a.end != (end{Reason: endFinished}) {
			t.Errorf("%s gave %+v, want %s", program, a, want)
		}
	}
}

func TestMoreGoesOnAndHoldsNothingMeanwhile(t *testing.T) {
	p := newPlayground(t)
	j := job{Task: runTask, Program: "{n * n : n ∈ {1..}}"}
	var before []string
	for want := firstTake; ; want *= 2 {
		a := p.do(j)
		if len(a.members) != want || !slices.Equal(a.members[:len(before)], before) || !a.rest.Unfinished {
			t.Fatalf("%d members, want %d that begin with the %d before", len(a.members), want, len(before))
		}
		if p.awaitJobs(0); a.end.More == nil {
			break
		}
		before, j.Bounds = a.members, *a.end.More
	}
	if j.Bounds.Take != lastTake {
		t.Errorf("More ended at %+v", j.Bounds)
	}
}

func TestMoreOfACutValue(t *testing.T) {
	p := newPlayground(t)
	for _, first := range []bounds{{Size: 2}, {Depth: 2}} {
		j := job{Task: runTask, Program: "[1..]", Bounds: first}
		for _, want := range []string{"[1, 2 | …]", "[1, 2, 3, 4 | …]"} {
			a := p.do(j)
			if a.rest.Value != want || a.end.Reason != endSize || a.end.More == nil {
				t.Fatalf("%+v gave %+v, want %s", j.Bounds, a, want)
			}
			j.Bounds = *a.end.More
		}
	}
}

func TestBoundsAreCapped(t *testing.T) {
	const huge = 1 << 30
	if got := (bounds{huge, huge, huge, huge}).within(); got != (bounds{lastTake, lastSize, lastSize, lastSteps}) {
		t.Errorf("got %+v", got)
	}
	// To the engine, a size of -1 is no limit.
	a := newPlayground(t).do(job{Task: runTask, Program: "[1..]", Bounds: bounds{-1, -1, -1, -1}})
	if !strings.HasSuffix(a.rest.Value, " 500 | …]") {
		t.Errorf("got %+v", a)
	}
}

func TestTrace(t *testing.T) {
	p := newPlayground(t)
	a := p.do(job{Task: traceTask, Program: "{X : X ∈ terms, X ≠ 'a}", Only: []trace.Kind{trace.Split, trace.Union}})
	var got []string
	for _, b := range a.branches[1:] {
		got = append(got, b.Case+": "+string(b.Fate))
	}
	if want := []string{"u = 'a: empty", "u ≠ 'a: member"}; !slices.Equal(got, want) || len(a.steps) != 3 || a.steps[0].Rule != "T3" {
		t.Errorf("got %+v", a)
	}
	for rule, want := range map[string]string{"safe": "{1} ∪ …", "parallel-outermost": "{1} ∪ …", "leftmost": "{} ∪ …"} {
		a := p.do(job{Task: traceTask, Program: spin + "spin(0) ∪ {1}", Rule: rule})
		if a.end.Value != want || len(a.steps) != firstSteps || a.end.More.Steps != 2*firstSteps {
			t.Errorf("%s: %d steps, and %+v", rule, len(a.steps), a.end)
		}
	}
}

func TestMessagesAreWhereTheEditorHasThem(t *testing.T) {
	p := newPlayground(t)
	for _, c := range []struct {
		task    task
		program string
		offset  int
		text    string
	}{
		{checkTask, "1 +\n oops", 5, "oops"},
		{checkTask, "[\"😀e\u0301\", \u200b\u200boops]", 11, "oops"}, // two units, then text that cleaning shortens
		{checkTask, "{1 : X ∈ terms}", 5, "never used"},
		{runTask, "[car(1)]", 1, "car needs a pair"},
		{runTask, "x be 1", 6, "nothing to evaluate"},
		{traceTask, "x be 1", 6, "nothing to evaluate"},
	} {
		got := p.do(job{Task: c.task, Program: c.program}).messages
		if len(got) != 1 || got[0].Offset == nil || *got[0].Offset != c.offset || !strings.Contains(got[0].Text, c.text) {
			text, _ := json.Marshal(got)
			t.Errorf("%s %q gave %s", c.task, c.program, text)
		}
	}
}

func TestEveryExampleRuns(t *testing.T) {
	p := newPlayground(t)
	var menu []example
	if err := json.NewDecoder(p.send(p.request("GET", "/page/examples", nil)).Body).Decode(&menu); err != nil || len(menu) < 20 {
		t.Fatal(len(menu), err)
	}
	for _, e := range menu {
		a := p.do(job{Task: runTask, Program: e.Program, Bounds: bounds{Take: 1}})
		if !slices.Contains([]string{endFinished, endSize, "take"}, a.end.Reason) || len(a.members) == 0 && a.rest.Value == "" {
			t.Errorf("%s/%s: %+v", e.Group, e.Name, a)
		}
	}
}
