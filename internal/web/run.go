package web

import (
	"context"
	"time"

	"powerful"
	"powerful/powerdomain"
)

const (
	// glance is the least time between two looks at what is still being computed.
	glance = 100 * time.Millisecond
	// perByte spaces out looks at a large value, so that they never use up the output.
	perByte = 5 * time.Microsecond
	// mostGrowing is how many members are shown while they are being computed.
	mostGrowing = 10
)

// run sends the members as they are found, and the rest of the approximation now and then.
func (w *worker) run(ctx context.Context) *end {
	program, err := powerful.Load(fileName, []byte(w.Program), powerful.LoadOptions{Warn: w.report})
	if err != nil {
		return w.fail(err)
	}
	run, err := program.Start(powerful.Options{Size: w.Bounds.Size, Depth: w.Bounds.Depth, Memory: w.memory, Warn: w.report})
	if err != nil {
		return w.failToRun(err)
	}
	found := 0
	for interval := glance; ; {
		slice, cancel := context.WithTimeout(ctx, interval)
		for m := range run.Members(slice) {
			w.send(event{Member: m.String()})
			if found++; found == w.Bounds.Take {
				break
			}
		}
		cancel()
		began := time.Now()
		bytes := w.sendRest(run)
		if run.Ending() != powerful.TimedOut || ctx.Err() != nil {
			return w.conclude(run)
		}
		interval = max(glance, 8*time.Since(began), time.Duration(bytes)*perByte)
	}
}

// sendRest returns how much text it sent.
func (w *worker) sendRest(run *powerful.Evaluation) (bytes int) {
	var value powerdomain.Value = &powerdomain.Set{Unfinished: true}
	if run.Ending() != powerful.Paused {
		value = run.Rest()
	}
	r := &rest{Steps: run.Stats().Steps}
	if set, isSet := value.(*powerdomain.Set); isSet {
		shown := set.Members
		if r.Unfinished = set.Unfinished; set.Unfinished {
			shown = shown[:min(len(shown), mostGrowing)]
		}
		for _, m := range shown {
			text := m.String()
			r.Members, bytes = append(r.Members, text), bytes+len(text)
		}
	} else {
		r.Value = value.String()
	}
	w.send(event{Rest: r})
	return bytes + len(r.Value)
}

// conclude says why run stopped, and raises the bounds that held it back.
func (w *worker) conclude(run *powerful.Evaluation) *end {
	ending, stats, next := run.Ending(), run.Stats(), w.Bounds
	switch {
	case ending == powerful.Paused:
		ending, next.Take = powerful.Taken, 2*next.Take
	case ending != powerful.Finished:
		return &end{Reason: ending.String()}
	}
	if stats.CutBySize {
		next.Size *= 2
	}
	if stats.CutByDepth {
		next.Depth *= 2
	}
	if ending == powerful.Finished && next != w.Bounds {
		return &end{Reason: endSize, More: w.Bounds.raised(next)}
	}
	return &end{Reason: ending.String(), More: w.Bounds.raised(next)}
}
