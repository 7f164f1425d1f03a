package engine

import (
	"fmt"
	"strings"

	"powerful/internal/prelude"
	"powerful/internal/source"
	"powerful/powerdomain"
)

// Warnings words the run-time warnings of both engines, and gives at most one for
// each place. A nil *Warnings gives none.
type Warnings struct {
	// OfVariables asks for a warning even if the value came from a logical variable.
	// In a translation from Prolog or EqL, nearly every value does.
	OfVariables bool

	report func(source.Diagnostic)
	given  map[source.Pos]bool
}

// ShownParts is about how many pairs of a value an engine should put in a warning.
const ShownParts = 8

// NewWarnings returns Warnings that go to report.
func NewWarnings(report func(source.Diagnostic)) *Warnings {
	return &Warnings{report: report, given: map[source.Pos]bool{}}
}

// Wanted reports whether a warning at pos would be given, so that an engine need
// not build the value for one that would not.
func (w *Warnings) Wanted(pos source.Pos) bool { return w != nil && !w.given[pos] }

// WrongType warns that op, such as "car" or "a condition", needs a value of
// another type, such as "a pair".
func (w *Warnings) WrongType(pos source.Pos, op, needs string, got powerdomain.Value) {
	w.give(pos, fmt.Sprintf("%s needs %s, but got %s", op, needs, got))
}

// NoMatch warns that no pattern of a function fits args. A λ has no name.
func (w *Warnings) NoMatch(pos source.Pos, name string, args []powerdomain.Value) {
	texts := make([]string, len(args))
	for i, arg := range args {
		texts[i] = fmt.Sprint(arg)
	}
	list := strings.Join(texts, ", ")
	if name == "" {
		w.give(pos, "the pattern of this λ does not match "+list)
		return
	}
	w.give(pos, fmt.Sprintf("no equation matches %s(%s)", name, list))
}

// DivisionByZero warns that op, "/" or "%", was asked to divide dividend by 0.
func (w *Warnings) DivisionByZero(pos source.Pos, op string, dividend powerdomain.Value) {
	w.give(pos, fmt.Sprintf("division by zero in %s %s 0", dividend, op))
}

// Incomparable warns that = was given two "functions" or two "sets".
func (w *Warnings) Incomparable(pos source.Pos, kinds string) {
	w.give(pos, "= cannot compare two "+kinds)
}

// Loop warns of a value that needs itself. The name may be "".
func (w *Warnings) Loop(pos source.Pos, name string) {
	if name == "" {
		name = "this value"
	}
	w.give(pos, name+" needs itself, so it is ⊥")
}

func (w *Warnings) give(pos source.Pos, message string) {
	if w.Wanted(pos) {
		w.given[pos] = true
		d := source.Diagnostic{Pos: pos, Message: message, Warning: true}
		if pos.File != nil && pos.File.Library {
			d.Hint = "check the arguments that reach the prelude's " + prelude.FunctionAt(pos)
		}
		w.report(d)
	}
}
