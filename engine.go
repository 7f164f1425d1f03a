package powerful

import (
	"fmt"

	"powerful/internal/core"
	"powerful/internal/engine"
	"powerful/internal/machine"
	"powerful/semantics"
)

// An Engine is a way to evaluate. All give a program the same meaning.
type Engine string

// The engines.
const (
	Machine Engine = "machine" // the equations compiled for an abstract machine: the default
	Rewrite Engine = "rewrite" // the paper's equations, run as rewrite rules
)

func startEngine(p *core.Program, cfg engine.Config, opts Options) (engine.Evaluation, error) {
	switch opts.Engine {
	case Machine, "":
		return machine.Start(p, cfg), nil
	case Rewrite:
		return semantics.Start(p, cfg, opts.Rule), nil
	}
	return nil, fmt.Errorf("there is no engine named %q", opts.Engine)
}
