package web

import (
	"context"
	"encoding/json"
	"io"
	"os"
	"runtime"
	"runtime/debug"
	"runtime/metrics"
	"time"
)

const workerVariable = "PF_PLAYGROUND_WORKER"

// How a worker exits when it cannot send an End. Go's own crashes exit with 2.
const (
	exitAbandoned   = 3
	exitOutOfMemory = 4
)

// IsWorker reports whether a server started this process, which should then call [Work].
func IsWorker() bool { return os.Getenv(workerVariable) != "" }

// Work does the job on standard input, and writes its events to standard output.
// It takes the process over, and may exit it.
func Work() error {
	var o order
	if err := json.NewDecoder(os.Stdin).Decode(&o); err != nil {
		os.Exit(exitAbandoned)
	}
	go func() { // however the server ends, its end of the pipe closes
		io.Copy(io.Discard, os.Stdin)
		os.Exit(exitAbandoned)
	}()
	runtime.GOMAXPROCS(2) // one to work, and one to collect garbage and keep watch
	debug.SetMemoryLimit(o.Budget.Memory * 5 / 3)
	go exitAbove(o.Budget.Memory * 2)

	ctx, cancel := context.WithTimeout(context.Background(), o.Budget.Time)
	defer cancel()
	w := &worker{job: o.Job, memory: o.Budget.Memory, out: json.NewEncoder(os.Stdout)}
	w.Bounds = w.Bounds.within()
	w.out.SetEscapeHTML(false)
	return w.out.Encode(event{End: w.do(ctx)})
}

// exitAbove ends the process if it comes to hold more than ceiling bytes. That catches
// what no engine counts: loading, recording a derivation, and printing.
func exitAbove(ceiling int64) {
	samples := []metrics.Sample{{Name: "/memory/classes/total:bytes"}, {Name: "/memory/classes/heap/released:bytes"}}
	for range time.Tick(2 * time.Millisecond) {
		if metrics.Read(samples); int64(samples[0].Value.Uint64()-samples[1].Value.Uint64()) > ceiling {
			os.Exit(exitOutOfMemory)
		}
	}
}

// A worker does one job.
type worker struct {
	job
	memory   int64
	out      *json.Encoder
	warnings int
}

func (w *worker) do(ctx context.Context) *end {
	switch w.Task {
	case runTask:
		return w.run(ctx)
	case traceTask:
		return w.trace(ctx)
	}
	return w.check()
}

func (w *worker) send(e event) {
	if w.out.Encode(e) != nil {
		os.Exit(exitAbandoned)
	}
}
