// Package web is the playground that pf serve puts in a browser.
//
// The page (in page/) posts a job: a program, and whether to check it, run it or
// trace it. The answer is a stream of events, a line of JSON each.
//
//	page ── job ──▶ guard ──▶ pool ── job ──▶ worker
//	     ◀─ events ────────── relay ◀─ events ─┘
//
// The server never reads a program. Each job has a worker, which is this binary
// started again, because only a process can be stopped in the middle of loading or
// of one huge multiplication, and only a process is sure to give its memory back.
// A worker lives no longer than its request, so Stop is just hanging up.
//
// Nothing is kept between requests. Evaluation is repeatable, so More is the same job
// with larger bounds, and a run that waits for More holds no worker and no memory.
package web

import (
	"context"
	"errors"
	"io"
	"log"
	"net"
	"net/http"
	"sync/atomic"
	"time"
)

// Config says how to serve.
type Config struct {
	// Worker is a command line that starts this program so that it asks [IsWorker].
	Worker []string
	// Name is a host name that the server answers to, besides localhost and its address.
	Name string
	// Log receives what goes wrong, such as a worker's crash.
	Log io.Writer
}

// limits are what keeps the server's time and memory bounded. docs/playground.md lists them.
type limits struct {
	budget
	Request     int64 // bytes
	Output      int   // bytes of one job's events
	Workers     int
	Waiting     int // jobs that may wait for a worker, each for as long as one may run
	Connections int64
}

func defaultLimits() limits {
	return limits{
		budget:  budget{Time: 30 * time.Second, Memory: 96 << 20},
		Request: 256 << 10, Output: 16 << 20, Workers: 4, Waiting: 60, Connections: 512,
	}
}

// patience is how long a client may take to send a request, or to read a file.
const patience = 10 * time.Second

// Serve serves the playground until ctx ends, and then stops every run.
func Serve(ctx context.Context, l net.Listener, cfg Config) error {
	return newPool(cfg, defaultLimits()).serve(ctx, l)
}

func (p *pool) serve(ctx context.Context, l net.Listener) error {
	routes := http.NewServeMux()
	routes.HandleFunc("GET /{$}", func(w http.ResponseWriter, r *http.Request) { serveFile(w, r, "index.html") })
	routes.HandleFunc("GET /page/{file}", func(w http.ResponseWriter, r *http.Request) { serveFile(w, r, r.PathValue("file")) })
	routes.HandleFunc("GET /page/examples", serveExamples)
	routes.Handle("POST /page/job", p)

	server := &http.Server{
		Handler:        guard(p.Name, routes),
		BaseContext:    func(net.Listener) context.Context { return ctx },
		ConnState:      limitConnections(p.Connections),
		ErrorLog:       log.New(p.Log, "pf: ", 0),
		ReadTimeout:    patience,
		WriteTimeout:   patience,
		MaxHeaderBytes: 32 << 10,
	}
	defer context.AfterFunc(ctx, func() { server.Close() })()
	err := server.Serve(l)
	server.Close()
	p.drain()
	if errors.Is(err, http.ErrServerClosed) {
		return nil
	}
	return err
}

// limitConnections closes new connections while most are open.
func limitConnections(most int64) func(net.Conn, http.ConnState) {
	var open atomic.Int64
	return func(c net.Conn, state http.ConnState) {
		switch state {
		case http.StateNew:
			if open.Add(1) > most {
				c.Close()
			}
		case http.StateClosed:
			open.Add(-1)
		}
	}
}
