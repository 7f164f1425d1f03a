package repl

import (
	"os"
	"strings"
	"testing"

	"powerful/internal/engine"
	"powerful/internal/source"
	"powerful/powerdomain"
)

// A screen is a Console that keeps results and messages together.
type screen struct{ strings.Builder }

func (*screen) Flush() error      { return nil }
func (*screen) Status(string)     {}
func (s *screen) Say(text string) { s.WriteString(text) }

// A brokenEngine finds one member, and then calls fail.
type brokenEngine struct {
	fail  func()
	found bool
}

func (e *brokenEngine) Advance() ([]powerdomain.Member, engine.State) {
	if e.found {
		e.fail()
	}
	e.found = true
	return []powerdomain.Member{{Value: powerdomain.Bool(true)}}, engine.Running
}

func (*brokenEngine) Rest() powerdomain.Value { return &powerdomain.Set{Unfinished: true} }
func (*brokenEngine) Stats() engine.Stats     { return engine.Stats{} }

func TestSessionOutlivesItsEngine(t *testing.T) {
	presses := make(chan os.Signal, 1)
	for want, fail := range map[string]func(){
		"  {TRUE}\npf: internal error: broken\n7\n": func() { panic("broken") },
		"  {TRUE}\n∪ …\n-- interrupted\n7\n": func() {
			presses <- os.Interrupt
			<-t.Context().Done()
		},
	} {
		out := &screen{}
		s := New(Config{
			Console: out, Settings: DefaultSettings(), Attended: true, LimitMemory: func(int64) {},
			Interrupts: func() (<-chan os.Signal, func()) { return presses, func() {} },
		})
		s.accept("x be 7")
		r := newRun(query{warner: func(report func(source.Diagnostic)) func(source.Diagnostic) { return report }}, *s.Settings)
		r.start = func() engine.Evaluation { return &brokenEngine{fail: fail} }
		s.report(s.page(r, 0))
		if s.accept("x"); out.String() != want {
			t.Errorf("printed\n%s\nwant\n%s", out, want)
		}
	}
}
