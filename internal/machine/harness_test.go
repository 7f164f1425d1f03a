package machine

import (
	"fmt"
	"testing"

	"powerful/internal/core"
	"powerful/internal/engine"
	"powerful/internal/source"
	"powerful/powerdomain"
	"powerful/syntax"
)

// tiny makes collections, stack spills and switches of branch happen everywhere.
var tiny = tuning{nursery: 8, stack: 16, slice: 7, glance: 2, small: 3, height: 1, background: 1 << 30}

// tunings are the ways each test runs the machine.
var tunings = map[string]tuning{
	"normal":      normal(),
	"tiny":        tiny,
	"depth first": {nursery: 200, stack: 1 << 10, slice: 1 << 12, glance: 50, height: 1 << 20, background: 1 << 12},
}

type failer interface {
	Helper()
	Fatalf(format string, args ...any)
}

func load(t failer, text string) *core.Program {
	t.Helper()
	p, _, err := syntax.Load(&source.File{Name: "test.pf", Text: text}, syntax.Options{})
	if err != nil {
		t.Fatalf("%v\n%s", err, text)
	}
	return p
}

// A result is the approximation that a run reached.
type result struct {
	value powerdomain.Value
	state engine.State
	stats engine.Stats
}

func (r result) whole() bool {
	return r.state == engine.Finished && !r.stats.CutByDepth && !r.stats.CutBySize
}

// finish runs e to its end, or until it has given take distinct members.
func finish(e engine.Evaluation, take int) result {
	var members []powerdomain.Member
	var filter powerdomain.Filter
	state := engine.Running
	for state == engine.Running && (take == 0 || len(members) < take) {
		var found []powerdomain.Member
		found, state = e.Advance()
		for _, m := range found {
			if m, fresh := filter.Add(m); fresh {
				members = append(members, m)
			}
		}
	}
	value := filter.Rest(e.Rest())
	if set, ok := value.(*powerdomain.Set); ok {
		if take > 0 && len(members) >= take {
			members, set.Members = members[:take], nil
		}
		value = &powerdomain.Set{Members: append(members, set.Members...), Unfinished: set.Unfinished || state != engine.Finished}
	}
	return result{powerdomain.Tidy(value), state, e.Stats()}
}

// expect checks a program's finished value, under every tuning.
func expect(t *testing.T, text, want string) {
	t.Helper()
	p := load(t, text)
	for name, tuning := range tunings {
		r := finish(start(p, engine.Config{Steps: 20_000_000}, tuning), 0)
		if got := show(r.value); got != want || r.state != engine.Finished {
			t.Errorf("%s (%s)\n got %.300s, in state %d\nwant %s", text, name, got, r.state, want)
		}
	}
}

func show(v powerdomain.Value) string { return fmt.Sprint(v) }
