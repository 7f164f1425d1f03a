package web

import (
	"powerful/internal/trace"
)

// An event is one line of the answer to a job. Just one field is set, and the last
// event of every answer is an End.
type event struct {
	Message *message `json:"message,omitempty"`
	Member  string   `json:"member,omitempty"`
	Rest    *rest    `json:"rest,omitempty"`
	Step    *step    `json:"step,omitempty"`
	Branch  *branch  `json:"branch,omitempty"`
	End     *end     `json:"end,omitempty"`
}

// longestEvent, in bytes, is also about the most that the server holds for one job.
const longestEvent = 1 << 20

// A message is an error or a warning.
type message struct {
	Text    string `json:"text"`
	Hint    string `json:"hint,omitempty"`
	Warning bool   `json:"warning,omitempty"`
	// Offset counts UTF-16 units, as the editor does. It is nil for a place in the prelude.
	Offset *int `json:"offset,omitempty"`
}

// A rest is the part of the approximation that is not a finished member. It replaces the last.
type rest struct {
	Value      string   `json:"value,omitempty"`   // if it is not a set
	Members    []string `json:"members,omitempty"` // some of those still being computed
	Unfinished bool     `json:"unfinished,omitempty"`
	Steps      int64    `json:"steps"`
}

// An end says why a job is over.
type end struct {
	// Reason is a powerful.Ending, a trace.Ending, or one of the constants below.
	Reason string `json:"reason"`
	// More, if there is more to see, is the bounds that would show some of it.
	More  *bounds `json:"more,omitempty"`
	Value string  `json:"value,omitempty"` // that a derivation has reached
}

const (
	endFinished = "finished"
	endError    = "error" // in the program; a message has said what
	endSize     = "size"
	endTimeout  = "timeout"
	endMemory   = "memory"
	endOutput   = "output"
	endCrash    = "crash"
)

// A step is a [trace.Step].
type step struct {
	Rule          string       `json:"rule"`
	Equation      string       `json:"equation"`
	Section       string       `json:"section,omitempty"`
	Branch        int          `json:"branch"`
	Skipped       int          `json:"skipped,omitempty"`
	Before        []piece      `json:"before"`
	After         []piece      `json:"after,omitempty"`
	Where         []definition `json:"where,omitempty"`
	Children      []child      `json:"children,omitempty"`
	Member        string       `json:"member,omitempty"`
	Approximation string       `json:"approximation"`
}

type piece struct {
	Text   string      `json:"text"`
	Style  trace.Style `json:"style,omitempty"`
	Marked bool        `json:"marked,omitempty"`
}

type definition struct {
	Name  string  `json:"name"`
	Value []piece `json:"value"`
}

type child struct {
	Branch int     `json:"branch"`
	Case   string  `json:"case,omitempty"`
	Term   []piece `json:"term"`
}

// A branch is a [trace.Branch].
type branch struct {
	ID     int        `json:"id"`
	Parent int        `json:"parent"`
	Inner  bool       `json:"inner,omitempty"`
	Case   string     `json:"case,omitempty"`
	Began  int        `json:"began"`
	Ended  int        `json:"ended"`
	Fate   trace.Fate `json:"fate"`
	Label  string     `json:"label,omitempty"`
}
