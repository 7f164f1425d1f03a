package main

import (
	"context"
	"os"
	"os/signal"
	"runtime/debug"
	"runtime/metrics"
	"sync"
	"time"
)

// interruptible returns a context that Ctrl-C cancels. If the process has not
// ended a second later, as when its output is blocked, another Ctrl-C kills it.
func interruptible(parent context.Context) (context.Context, context.CancelFunc) {
	ctx, stop := signal.NotifyContext(parent, os.Interrupt)
	context.AfterFunc(ctx, func() { time.AfterFunc(time.Second, stop) })
	return ctx, stop
}

// interruptibleLater is interruptible from the first call of listen; until then Ctrl-C
// just ends the process. Listening takes two threads, which a short run does without.
func interruptibleLater() (ctx context.Context, listen func()) {
	ctx, cancel := context.WithCancel(context.Background())
	return ctx, sync.OnceFunc(func() {
		signalled, _ := interruptible(ctx) // it listens until the process ends
		context.AfterFunc(signalled, cancel)
	})
}

// limitMemory makes Go collect garbage early enough that the process stays near
// the budget. The engine counts its own memory and stops repeatably; the ceiling
// that is returned is a last resort, for whatever that count misses.
func limitMemory(budget int64) (ceiling int64) {
	loaded := readMetric("/memory/classes/heap/objects:bytes")
	debug.SetMemoryLimit(loaded + budget + budget/4 + 12<<20)
	return loaded + 2*budget + 32<<20
}

// limitMemoryLater is limitMemory from the first call of ceiling, unless the budget is
// small enough for the wait to matter. Reading a first metric slows a short run.
func limitMemoryLater(budget int64) (ceiling func() int64) {
	ceiling = sync.OnceValue(func() int64 { return limitMemory(budget) })
	if budget < 1<<30 {
		ceiling()
	}
	return ceiling
}

func readMetric(name string) int64 {
	sample := []metrics.Sample{{Name: name}}
	metrics.Read(sample)
	return int64(sample[0].Value.Uint64())
}
