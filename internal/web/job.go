package web

import (
	"cmp"
	"errors"
	"time"

	"powerful/internal/trace"
	"powerful/semantics"
)

// A job is what the page asks for.
type job struct {
	Task    task   `json:"task"`
	Program string `json:"program"`
	Bounds  bounds `json:"bounds"`
	// The rest are for a derivation, and are as the flags of pf trace.
	Rule    string       `json:"rule"`
	Only    []trace.Kind `json:"only"`
	Prelude bool         `json:"prelude"`
}

type task string

const (
	checkTask task = "check"
	runTask   task = "run"
	traceTask task = "trace"
)

// bounds say how much of an infinite result to show. They are what More raises.
type bounds struct {
	Take  int `json:"take"`
	Size  int `json:"size"`
	Depth int `json:"depth"` // 0 is none
	Steps int `json:"steps"` // of a derivation
}

// The first bounds, and the last. More doubles them.
const (
	firstTake, lastTake   = 50, 12_800
	firstSize, lastSize   = 500, 64_000
	firstSteps, lastSteps = 200, 3_200
)

// within returns b with its first values for those that are missing, and none past its last.
func (b bounds) within() bounds {
	clamp := func(n, first, last int) int { return min(cmp.Or(max(n, 0), first), last) }
	return bounds{
		Take:  clamp(b.Take, firstTake, lastTake),
		Size:  clamp(b.Size, firstSize, lastSize),
		Depth: clamp(b.Depth, 0, lastSize),
		Steps: clamp(b.Steps, firstSteps, lastSteps),
	}
}

// raised returns next as far as it is allowed, or nil if that is no further than b.
func (b bounds) raised(next bounds) *bounds {
	if next = next.within(); next == b {
		return nil
	}
	return &next
}

func (j *job) rule() (semantics.ComputationRule, bool) {
	rule, known := map[string]semantics.ComputationRule{
		"": semantics.Safe, "safe": semantics.Safe, "parallel-outermost": semantics.ParallelOutermost, "leftmost": semantics.Leftmost,
	}[j.Rule]
	return rule, known
}

func (j *job) validate() error {
	if j.Task != checkTask && j.Task != runTask && j.Task != traceTask {
		return errors.New("there is no such task")
	}
	if _, known := j.rule(); !known {
		return errors.New("there is no such computation rule")
	}
	return nil
}

// A budget is what one job may use.
type budget struct {
	Time   time.Duration
	Memory int64 // bytes, as the engine counts them
}

// An order is what a worker reads.
type order struct {
	Job    job
	Budget budget
}
