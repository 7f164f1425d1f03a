// Package semantics runs the paper's equations as rewrite rules.
package semantics

import (
	"powerful/internal/core"
	"powerful/internal/engine"
)

// A ComputationRule chooses the calls that are expanded next (§5.1).
type ComputationRule uint8

// The computation rules.
const (
	Safe ComputationRule = iota
	ParallelOutermost
	Leftmost
)

// Start returns an evaluation of p that has not yet taken a step.
func Start(p *core.Program, cfg engine.Config, rule ComputationRule) engine.Evaluation {
	panic("semantics: the engine is not written yet")
}
