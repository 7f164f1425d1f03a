package main

import (
	"context"
	"fmt"
	"strings"

	"github.com/spf13/pflag"

	"powerful/internal/core"
	"powerful/internal/kleene"
	"powerful/internal/load"
)

// An iterator is the kleene command, with its flags.
type iterator struct {
	in       *input
	on       string
	iterates int
	opts     kleene.Options
}

func setupKleene(flags *pflag.FlagSet) action {
	k := &iterator{
		in: inputFlags(flags), iterates: kleene.DefaultIterates,
		opts: kleene.Options{Steps: kleene.DefaultSteps, Size: kleene.DefaultSize},
	}
	flags.StringVar(&k.on, "on", "{0..5}", "tabulate a function on the members of `SET`")
	flags.Var(count[int]{&k.iterates, 0}, "iterates", "go as far as the Nth iterate")
	flags.Var(count[int64]{&k.opts.Steps, 1}, "steps", "give each entry at most N steps")
	flags.Var(count[int]{&k.opts.Size, 1}, "size", "cut each entry at about N pairs or members")
	return k.run
}

func (k *iterator) run(c *console, args []string) error {
	if len(args) == 0 || len(args) == 1 && k.in.expr == "" {
		return usagef("give a file and the name of a definition in it: pf kleene FILE NAME")
	}
	if strings.TrimSpace(k.on) == "" {
		return usagef("the set after --on is empty")
	}
	name := args[len(args)-1]
	file, data, err := k.in.read(c, args[:len(args)-1])
	if err != nil {
		return err
	}
	opts := load.Options(k.in.options(c))
	program := func(expr string) (*core.Program, error) {
		opts.Expr = expr
		unit, err := load.Bytes(file, data, opts)
		opts.Warn = nil // once is enough
		if err != nil {
			return nil, err
		}
		if unit.Translation != nil {
			return nil, usagef("kleene needs a PowerFuL file; 'pf translate %s' gives one", file)
		}
		return unit.Goals[0].Program, nil
	}
	def, err := findDefinition(name, k.in.expr, program)
	if err != nil {
		return err
	}

	ctx, stop := interruptible(context.Background())
	defer stop()
	columns := def.Itself()
	if k.in.flags.Changed("on") || def.IsFunction(ctx, k.opts) {
		set, err := program(k.on)
		if err != nil {
			return err
		}
		if !def.IsFunction(ctx, k.opts) && ctx.Err() == nil {
			return usagef("--on is for a function, and %s is not one", name)
		}
		if columns, err = def.Calls(ctx, set, k.opts); err != nil && ctx.Err() != nil {
			return exitInterrupted
		} else if err != nil {
			return usagef("--on: %v", err)
		}
	}
	return k.tabulate(ctx, c, def, columns)
}

// findDefinition looks in the program, and then in the prelude and the imports, of
// which a program holds only what it mentions.
func findDefinition(name, expr string, program func(expr string) (*core.Program, error)) (*kleene.Definition, error) {
	for _, expr := range []string{expr, name} {
		p, err := program(expr)
		if err != nil {
			return nil, err
		}
		if def := kleene.Find(p, name); def != nil {
			return def, nil
		}
	}
	return nil, usagef("%q is not the name of a definition", name)
}

func (k *iterator) tabulate(ctx context.Context, c *console, def *kleene.Definition, columns []kleene.Column) error {
	var rows []kleene.Row
	whole := true
	for n := 0; n <= k.iterates && ctx.Err() == nil && !def.Fixpoint(columns, rows); n++ {
		rows = append(rows, def.Row(ctx, n, columns, k.opts))
		whole = whole && rows[n].Whole
	}
	if err := kleene.Write(c, columns, rows); err != nil {
		return err
	}
	switch partners := def.Partners(); {
	case !def.Recursive:
		fmt.Fprintln(c, "\nIt is not recursive, so τ¹(⊥) is its meaning.")
	case def.Fixpoint(columns, rows):
		fmt.Fprintln(c, "\nThe last two are equal, so that is the least fixpoint.")
	case partners != nil:
		fmt.Fprintf(c, "\nIt is iterated together with %s.\n", strings.Join(partners, ", "))
	}
	switch {
	case ctx.Err() != nil:
		return exitInterrupted
	case !whole:
		c.notef("some entries were cut at --steps %d or --size %d; raise them to see more", k.opts.Steps, k.opts.Size)
		return exitBudget
	}
	return nil
}
