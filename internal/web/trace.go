package web

import (
	"context"

	"powerful/internal/load"
	"powerful/internal/trace"
)

// trace sends a derivation: its union tree, and then its steps. In that order, what
// the limit on output lets through can still be shown.
func (w *worker) trace(ctx context.Context) *end {
	unit, err := load.Bytes(fileName, []byte(w.Program), load.Options{Warn: w.report})
	if err != nil {
		return w.fail(err)
	}
	if err := unit.Runnable(); err != nil {
		return w.failToRun(err)
	}
	rule, _ := w.rule()
	d := trace.Record(ctx, unit.Goals[0].Program, trace.Options{
		Rule: rule, Only: w.Only, Prelude: w.Prelude,
		Steps: w.Bounds.Steps, Depth: w.Bounds.Depth, Memory: w.memory, Warn: w.report,
	})
	for _, b := range d.Tree {
		w.send(event{Branch: new(branch(b))})
	}
	for _, s := range d.Steps {
		w.send(event{Step: newStep(s)})
	}
	e := &end{Reason: string(d.Ending), Value: d.Value}
	switch next := w.Bounds; d.Ending {
	case trace.OutOfSteps, trace.OutOfWork:
		next.Steps *= 2
		e.More = w.Bounds.raised(next)
	case trace.Interrupted:
		e.Reason = endTimeout
	}
	return e
}

func newStep(s trace.Step) *step {
	out := &step{
		Rule: s.Rule, Equation: s.Equation, Section: s.Section, Branch: s.Branch, Skipped: s.Skipped,
		Before: pieces(s.Before), After: pieces(s.After), Member: s.Member, Approximation: s.Approximation,
	}
	for _, d := range s.Where {
		out.Where = append(out.Where, definition{d.Name, pieces(d.Value)})
	}
	for _, c := range s.Children {
		out.Children = append(out.Children, child{c.Branch, c.Case, pieces(c.Term)})
	}
	return out
}

func pieces(t trace.Term) []piece {
	out := make([]piece, len(t))
	for i, p := range t {
		out[i] = piece(p)
	}
	return out
}
