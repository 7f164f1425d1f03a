// Package kleene shows the iterates τ⁰(⊥), τ¹(⊥), … of a recursive definition, whose
// limit is its meaning (§5.1).
//
// For "f be e" the functional τ is λf. e. An iterate is built as a core program, with
// f₀ be ⊥ and fₙ₊₁ be τ(fₙ), and the rewrite engine runs it. Definitions that are
// recursive together are iterated together; all others keep their full meaning.
package kleene

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"powerful/internal/core"
	"powerful/internal/engine"
	"powerful/powerdomain"
	"powerful/semantics"
)

// The limits that apply unless others are given.
const (
	DefaultIterates = 6
	DefaultSteps    = 1_000_000
	DefaultSize     = 100
	// MostArguments is how many columns a table may have.
	MostArguments = 50
)

// Options holds the limits on each entry of a table.
type Options struct {
	Steps int64
	Size  int
}

// A Definition is one that has been found in a program.
type Definition struct {
	program *core.Program
	around  []*core.Letrec // outermost first; it is in the last
	def     *core.Def
	group   []*core.Def // those that are recursive together with it, and itself
	// Recursive reports whether it refers to itself, directly or not.
	Recursive bool
}

// Find returns the definition of a name: in a letrec that begins the program's
// expression, in the file, or among what the program uses from elsewhere. It returns
// nil if there is none.
func Find(p *core.Program, name string) *Definition {
	around := []*core.Letrec{{Defs: p.Library}, {Defs: p.Defs}}
	for e, ok := p.Body.(*core.Letrec); ok; e, ok = e.Body.(*core.Letrec) {
		around = append(around, e)
	}
	for i, scope := range slices.Backward(around) {
		for _, def := range scope.Defs {
			if def.Name.Name == name {
				d := &Definition{program: p, around: around[:i+1], def: def}
				d.group, d.Recursive = recursiveWith(def, scope.Defs)
				return d
			}
		}
	}
	return nil
}

// Partners returns the names of the others that are iterated together with d.
func (d *Definition) Partners() []string {
	var names []string
	for _, def := range d.group {
		if def != d.def {
			names = append(names, def.Name.Name)
		}
	}
	return names
}

// iterate returns a program for τⁿ(⊥) applied to args.
func (d *Definition) iterate(n int, args []core.Expr) *core.Program {
	iterates := &core.Letrec{}
	var last []core.Expr
	for i := 0; i <= n; i++ {
		var next []core.Expr
		for _, def := range d.group {
			var value core.Expr = &core.Bottom{}
			if i > 0 {
				value = def.Value
				for _, other := range slices.Backward(d.group) {
					value = &core.Lambda{Param: other.Name, Body: value}
				}
				value = apply(value, last)
			}
			name := &core.Binder{Name: def.Name.Name, ID: -len(iterates.Defs)}
			iterates.Defs = append(iterates.Defs, &core.Def{Name: name, Value: value})
			next = append(next, &core.Var{Binder: name})
		}
		last = next
	}
	iterates.Body = apply(last[slices.Index(d.group, d.def)], args)
	var body core.Expr = iterates
	for _, scope := range slices.Backward(d.around) {
		body = &core.Letrec{Defs: scope.Defs, Body: body}
	}
	return &core.Program{Body: body, Atoms: d.program.Atoms}
}

func apply(f core.Expr, args []core.Expr) core.Expr {
	for _, arg := range args {
		f = &core.Apply{Func: f, Arg: arg}
	}
	return f
}

// arity returns the number of parameters that the definition is written with.
func (d *Definition) arity() int {
	n := 0
	for λ, ok := d.def.Value.(*core.Lambda); ok; λ, ok = λ.Body.(*core.Lambda) {
		n++
	}
	return n
}

// IsFunction reports whether the definition's iterates are functions.
func (d *Definition) IsFunction(ctx context.Context, opts Options) bool {
	value, _ := evaluate(ctx, d.iterate(DefaultIterates, nil), opts, 1)
	_, isFunc := value.(powerdomain.Func)
	return isFunc
}

// evaluate runs p until it has found take members, or to the end if take is 0. It
// reports whether the value is whole.
func evaluate(ctx context.Context, p *core.Program, opts Options, take int) (powerdomain.Value, bool) {
	e := semantics.Start(p, engine.Config{Steps: opts.Steps, Size: opts.Size, Memory: 1 << 30}, semantics.Safe)
	var (
		filter  powerdomain.Filter
		members []powerdomain.Member
	)
	state := engine.Running
	for state == engine.Running && ctx.Err() == nil && (take == 0 || len(members) < take) {
		var found []powerdomain.Member
		found, state = e.Advance()
		for _, m := range found {
			if m, isNew := filter.Add(m); isNew {
				members = append(members, m)
			}
		}
	}
	value := e.Rest()
	if rest, ok := value.(*powerdomain.Set); ok {
		if take == 0 || len(members) < take {
			members = append(members, rest.Members...)
		}
		value = &powerdomain.Set{Members: members, Unfinished: rest.Unfinished}
	}
	return powerdomain.Tidy(value), state == engine.Finished && !e.Stats().CutBySize
}

// A Column is one use of the definition: its name alone, or a call.
type Column struct {
	Heading string
	args    []core.Expr
}

// Itself returns the one column of a definition that is not a function.
func (d *Definition) Itself() []Column { return []Column{{Heading: d.def.Name.Name}} }

// Calls returns a column for each member of the set that a program denotes. If the
// function has several parameters, a member that lists as many gives them all.
func (d *Definition) Calls(ctx context.Context, set *core.Program, opts Options) ([]Column, error) {
	value, whole := evaluate(ctx, set, opts, MostArguments+1)
	arguments, ok := value.(*powerdomain.Set)
	switch {
	case !ok:
		return nil, fmt.Errorf("expected a set of arguments, such as {0..5}, but got %s", value)
	case !whole || len(arguments.Members) > MostArguments:
		return nil, fmt.Errorf("expected a finite set of at most %d small arguments", MostArguments)
	case len(arguments.Members) == 0:
		return nil, errors.New("the set of arguments is empty")
	}
	var columns []Column
	for _, m := range arguments.Members {
		values := items(m.Value)
		if n := d.arity(); n < 2 || len(values) != n {
			values = []powerdomain.Value{m.Value}
		}
		var column Column
		var texts []string
		for _, v := range values {
			arg, ok := expression(v)
			if !ok {
				return nil, fmt.Errorf("%s has a function or a variable in it, so it cannot head a column", m)
			}
			column.args, texts = append(column.args, arg), append(texts, v.String())
		}
		column.Heading = d.def.Name.Name + "(" + strings.Join(texts, ", ") + ")"
		columns = append(columns, column)
	}
	return columns, nil
}

// A Row is one iterate: its value in each column.
type Row struct {
	Values []string
	Whole  bool // no limit cut any of them
}

// Row computes τⁿ(⊥).
func (d *Definition) Row(ctx context.Context, n int, columns []Column, opts Options) Row {
	row := Row{Whole: true}
	for _, column := range columns {
		value, whole := evaluate(ctx, d.iterate(n, column.args), opts, opts.Size+1)
		row.Values, row.Whole = append(row.Values, value.String()), row.Whole && whole
	}
	return row
}
