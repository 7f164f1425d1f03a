package repl

import (
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"sync/atomic"

	"powerful"
	"powerful/internal/engine"
	"powerful/internal/front/answer"
	"powerful/internal/machine"
	"powerful/internal/source"
	"powerful/powerdomain"
	"powerful/semantics"
)

// A run is an evaluation that works a page at a time. While it does, it speaks
// only through events and steps.
type run struct {
	settings Settings
	start    func() engine.Evaluation
	engine   engine.Evaluation
	state    engine.State
	queue    []powerdomain.Member // from the engine, and not yet filtered
	filter   powerdomain.Filter

	events chan event
	gone   chan struct{} // closed once nobody reads them
	steps  atomic.Int64

	// These belong to the reader.
	out       printer
	shown     int
	toldOfCut bool
}

// An event is a warning, the end of a page, or else a member.
type event struct {
	warning *source.Diagnostic
	end     *pageEnd
	member  powerdomain.Member
}

type pageEnd struct {
	why       powerful.Ending
	rest      powerdomain.Value // what the members leave of the approximation
	resumable bool
	driedUp   bool // it was interrupted by the reader, not by the user
	stats     engine.Stats
	err       error
}

func newRun(q query, set Settings) *run {
	r := &run{settings: set, filter: powerdomain.Filter{Size: set.Size}, events: make(chan event, 256), gone: make(chan struct{})}
	cfg := engine.Config{
		Depth: set.Depth, Size: set.Size, Steps: set.Steps, Memory: set.Memory, Ground: set.Ground,
		Warnings: engine.NewWarnings(q.warner(func(d source.Diagnostic) { r.send(event{warning: &d}) })),
	}
	r.start = func() engine.Evaluation {
		// Only the rewrite engine has a choice of rule.
		if set.Engine == powerful.Rewrite || set.Rule != semantics.Safe {
			return semantics.Start(q.program, cfg, set.Rule)
		}
		return machine.Start(q.program, cfg)
	}
	return r
}

func (r *run) send(e event) {
	select {
	case r.events <- e:
	case <-r.gone:
	}
}

// work sends a page.
func (r *run) work(ctx context.Context, take int) {
	end := &pageEnd{rest: &powerdomain.Set{Unfinished: true}}
	defer func() {
		if fault := recover(); fault != nil { // the user's definitions must outlive it
			end.err = fmt.Errorf("internal error: %v", fault)
		}
		r.send(event{end: end})
	}()
	if r.engine == nil {
		r.engine = r.start()
	}
	if end.why = r.members(ctx, take); end.why != powerful.Taken {
		rest := r.engine.Rest()
		if set, ok := rest.(*powerdomain.Set); ok {
			rest = &powerdomain.Set{Members: slices.Concat(r.queue, set.Members), Unfinished: set.Unfinished}
		}
		end.rest = r.filter.Rest(rest)
		if set, ok := end.rest.(*powerdomain.Set); ok && take > 0 && len(set.Members) > take {
			end.rest = powerdomain.Tidy(&powerdomain.Set{Members: set.Members[:take], Unfinished: true})
		}
	}
	end.resumable = end.why == powerful.Taken || end.why == powerful.Interrupted || end.why == powerful.TimedOut
	end.stats = r.engine.Stats()
	end.stats.CutBySize = end.stats.CutBySize || r.filter.CutBySize()
}

// lookahead is how many turns the engine is given, once a page is full, to show
// that there is no other.
const lookahead = 10

func (r *run) members(ctx context.Context, take int) powerful.Ending {
	var kept int64 // bytes of the members that the printer holds
	for sent, turns := 0, 0; ; {
		for ; len(r.queue) > 0; r.queue = r.queue[1:] {
			if sent == take && take > 0 && !r.filter.Covers(r.queue[0]) {
				return powerful.Taken
			}
			if m, fresh := r.filter.Add(r.queue[0]); fresh {
				if sent++; r.settings.Format == powerdomain.OneLine {
					kept += r.filter.Footprint(m)
				}
				r.send(event{member: m})
			}
		}
		stats, budget := r.engine.Stats(), r.settings.Memory
		r.steps.Store(stats.Steps)
		switch {
		case r.state == engine.Finished:
			return powerful.Finished
		case r.state == engine.OutOfSteps:
			return powerful.OutOfSteps
		case r.state == engine.OutOfMemory || r.filter.Bytes()+kept > max(budget-stats.PeakHeap, budget/8):
			return powerful.OutOfMemory
		case ctx.Err() != nil:
			return endingOf(ctx)
		case sent == take && take > 0:
			if turns++; turns > lookahead {
				return powerful.Taken
			}
		}
		r.queue, r.state = r.engine.Advance()
	}
}

func endingOf(ctx context.Context) powerful.Ending {
	if errors.Is(ctx.Err(), context.DeadlineExceeded) {
		return powerful.TimedOut
	}
	return powerful.Interrupted
}

func (r *run) abandon() { close(r.gone) }

// giveUp ends a page without the engine's help.
func (r *run) giveUp(ctx context.Context) pageEnd {
	r.abandon()
	end := pageEnd{why: endingOf(ctx), rest: powerdomain.Pending{}, stats: engine.Stats{Steps: r.steps.Load()}}
	if r.shown > 0 {
		end.rest = &powerdomain.Set{Unfinished: true}
	}
	return end
}

// A printer prints a result, as [powerdomain.Printer] does.
type printer interface {
	Member(powerdomain.Member) error
	End(rest powerdomain.Value, reason string) error
}

// An answerPrinter prints the answers to a goal in another language, one a line.
type answerPrinter struct {
	out  io.Writer
	goal *answer.Goal
	some bool
}

func (p *answerPrinter) Member(m powerdomain.Member) error {
	p.some = true
	_, err := fmt.Fprintln(p.out, p.goal.Answer(m))
	return err
}

func (p *answerPrinter) End(rest powerdomain.Value, _ string) (err error) {
	set, ok := rest.(*powerdomain.Set)
	if !ok {
		return nil
	}
	for _, m := range set.Members {
		err = p.Member(m)
	}
	if !p.some && !set.Unfinished {
		_, err = fmt.Fprintln(p.out, "false")
	}
	return err
}
