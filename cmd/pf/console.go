package main

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"sync"

	"golang.org/x/term"

	"powerful"
)

// A console is the standard streams. Writing to it writes standard output, through
// a buffer; messages and the status line go to standard error, in order with it.
// Several goroutines may use it at once.
type console struct {
	stdin, stdout, stderr *os.File
	live                  bool // standard error is a terminal that can redraw a line
	color                 bool

	mu      sync.Mutex
	pending []byte
	failed  error // the first error in writing standard output
	status  bool  // the status line is showing
}

const bufferSize = 32 << 10

func newConsole(stdin, stdout, stderr *os.File) *console {
	live := isTerminal(stderr) && os.Getenv("TERM") != "dumb" && enableEscapes(stderr)
	return &console{stdin: stdin, stdout: stdout, stderr: stderr, live: live, color: live && os.Getenv("NO_COLOR") == ""}
}

func isTerminal(f *os.File) bool { return term.IsTerminal(int(f.Fd())) }

// Write never splits p, so a run that is killed leaves whole lines. Once it fails
// it always does, and [console.report] deals with that.
func (c *console) Write(p []byte) (int, error) {
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.pending = append(c.pending, p...); len(c.pending) >= bufferSize {
		c.drain()
	}
	if c.failed != nil {
		return 0, c.failed
	}
	return len(p), nil
}

// flush writes what is buffered.
func (c *console) flush() error {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.drain()
	return c.failed
}

// probe notices that the reader of a pipe has gone, without writing to it.
func (c *console) probe() {
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.failed == nil {
		c.failed = probePipe(c.stdout)
	}
}

func (c *console) drain() {
	if len(c.pending) > 0 && c.failed == nil {
		if c.status && isTerminal(c.stdout) {
			c.eraseStatus()
		}
		_, c.failed = c.stdout.Write(c.pending)
	}
	c.pending = c.pending[:0]
}

// say writes text to standard error, after the output so far.
func (c *console) say(text string) {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.drain()
	c.eraseStatus()
	fmt.Fprint(c.stderr, text)
}

func (c *console) notef(format string, args ...any) {
	c.say("pf: " + fmt.Sprintf(format, args...) + "\n")
}

func (c *console) diagnose(d powerful.Diagnostic) { c.say(d.Render(c.color)) }

// showStatus replaces the status line, or with "" removes it.
func (c *console) showStatus(text string) {
	c.mu.Lock()
	defer c.mu.Unlock()
	if text == "" {
		c.eraseStatus()
		return
	}
	if width, _, err := term.GetSize(int(c.stderr.Fd())); err == nil && width > 0 {
		text = text[:min(len(text), width-1)] // a line that wraps cannot be erased
	}
	if c.color {
		text = "\x1b[2m" + text + "\x1b[0m"
	}
	// The cursor rests at the start, so that another program's output overwrites the line.
	fmt.Fprint(c.stderr, "\r"+text+"\x1b[K\r")
	c.status = true
}

func (c *console) eraseStatus() {
	if c.status {
		fmt.Fprint(c.stderr, "\r\x1b[K")
		c.status = false
	}
}

// cause strips the system call and the path from an error about a file.
func cause(err error) error {
	if e, ok := errors.AsType[*fs.PathError](err); ok {
		return e.Err
	}
	return err
}
