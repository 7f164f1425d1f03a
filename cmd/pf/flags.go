package main

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/spf13/pflag"

	"powerful"
	"powerful/semantics"
)

// A choice is a flag with one of a few named values.
type choice[T comparable] struct {
	target  *T
	options []option[T]
}

type option[T comparable] struct {
	name  string
	value T
}

// choiceVar defines a choice. Its default is the name of *target's present value.
func choiceVar[T comparable](flags *pflag.FlagSet, target *T, name, usage string, options ...option[T]) {
	c := &choice[T]{target, options}
	flags.Var(c, name, usage+": "+strings.Join(c.names(), ", "))
}

func (c *choice[T]) names() []string {
	var names []string
	for _, o := range c.options {
		names = append(names, o.name)
	}
	return names
}

func (c *choice[T]) Type() string { return "NAME" }

func (c *choice[T]) String() string {
	if i := slices.IndexFunc(c.options, func(o option[T]) bool { return o.value == *c.target }); i >= 0 {
		return c.options[i].name
	}
	return ""
}

func (c *choice[T]) Set(text string) error {
	i := slices.Index(c.names(), text)
	if i < 0 {
		return errors.New("choose from " + strings.Join(c.names(), ", "))
	}
	*c.target = c.options[i].value
	return nil
}

func engineVar(flags *pflag.FlagSet, engine *powerful.Engine) {
	choiceVar(flags, engine, "engine", "how to evaluate",
		[]option[powerful.Engine]{{"machine", powerful.Machine}, {"rewrite", powerful.Rewrite}}...)
	flags.Lookup("engine").DefValue = string(powerful.Machine)
}

func ruleVar(flags *pflag.FlagSet, rule *semantics.ComputationRule) {
	choiceVar(flags, rule, "rule", "the rewrite engine's computation rule",
		[]option[semantics.ComputationRule]{
			{"safe", semantics.Safe}, {"parallel-outermost", semantics.ParallelOutermost}, {"leftmost", semantics.Leftmost},
		}...)
}

// A count is a flag for a whole number that is at least min.
type count[T int | int64] struct {
	target *T
	min    T
}

func (c count[T]) Type() string   { return "N" }
func (c count[T]) String() string { return fmt.Sprint(*c.target) }

func (c count[T]) Set(text string) error {
	n, err := strconv.ParseInt(strings.ReplaceAll(text, "_", ""), 10, 64)
	if err != nil || n < int64(c.min) || int64(T(n)) != n {
		return fmt.Errorf("expected a whole number, %d or more", c.min)
	}
	*c.target = T(n)
	return nil
}

// A duration is a flag for a positive time.
type duration time.Duration

func (d *duration) Type() string { return "TIME" }

func (d *duration) String() string {
	if *d == 0 {
		return ""
	}
	return time.Duration(*d).String()
}

func (d *duration) Set(text string) error {
	t, err := time.ParseDuration(text)
	if err != nil || t <= 0 {
		return errors.New("expected a time with its unit, such as 500ms, 5s or 2m")
	}
	*d = duration(t)
	return nil
}

// A byteSize is a flag for an amount of memory.
type byteSize int64

func (b *byteSize) Type() string { return "BYTES" }

func (b *byteSize) String() string {
	n, unit := float64(*b), "B"
	for _, larger := range [...]string{"KiB", "MiB", "GiB", "TiB"} {
		if n >= 1024 {
			n, unit = n/1024, larger
		}
	}
	return strings.TrimSuffix(strconv.FormatFloat(n, 'f', 1, 64), ".0") + unit
}

func (b *byteSize) Set(text string) error {
	number := strings.TrimRight(text, "BKMGTIbkmgti")
	unit, known := map[string]float64{
		"": 1, "b": 1,
		"k": 1 << 10, "kib": 1 << 10, "kb": 1e3,
		"m": 1 << 20, "mib": 1 << 20, "mb": 1e6,
		"g": 1 << 30, "gib": 1 << 30, "gb": 1e9,
		"t": 1 << 40, "tib": 1 << 40, "tb": 1e12,
	}[strings.ToLower(text[len(number):])]
	n, err := strconv.ParseFloat(strings.TrimSpace(number), 64)
	if n *= unit; err != nil || !known || !(n >= 1<<20 && n <= math.MaxInt64/4) {
		return errors.New("expected 1MiB or more, with its unit, such as 512MiB or 4GiB")
	}
	*b = byteSize(n)
	return nil
}
