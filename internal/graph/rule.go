package graph

import "powerful/internal/core"

// A Rule is one equation, read from left to right. The engine, the trace,
// pf equations and the manual all read the same table of them.
type Rule struct {
	Name     string
	Equation string // one line for each case
	Section  string // of the paper; "" for an addition to it
	Class    Class

	// The rule applies to a term with one of these Heads, once its strict arguments
	// are known, if When is nil or true. The first rule that applies is used.
	Heads []Kind
	When  func(*Redex) bool
	// OnVariable rules are those for a strict argument that is a logical variable.
	OnVariable bool

	// A rule has either a Rewrite, which returns the term that replaces the redex,
	// or a Split.
	Rewrite func(*Redex) *Node
	Split   func(*Redex) Split

	Fault Fault
	// Cost, if not nil, says beforehand what Rewrite needs beyond one step.
	Cost func(*Redex) Cost
}

// A Class is a kind of step.
type Class uint8

// The classes.
const (
	Substitution   Class = iota // expands a call of E, D or F (§5.1)
	Simplification              // applies a primitive
	Splitting                   // divides a set by cases on a logical variable (§6.2)
)

// A Fault is a mistake in the program that a rule's use reveals.
type Fault uint8

// The faults.
const (
	NoFault Fault = iota
	WrongType
	NoMatch
	DivisionByZero
	Incomparable
)

// A Cost is the time and the memory that a step takes.
type Cost struct{ Steps, Bytes int64 }

// A Redex is a term that is about to be rewritten, and the means to build its result.
type Redex struct {
	*Graph
	Node *Node
	// A and B are the strict arguments, evaluated. B is nil if there is only one.
	A, B *Node
	// Atoms are the program's A₁…Aₙ.
	Atoms []core.Expr
	Facts Facts
	// InMember reports that the term is part of a member that is being reported,
	// where no variable may be left that ranges over the booleans.
	InMember bool
}

// Facts are what a branch knows of its logical variables.
type Facts interface {
	// Variables returns the unbound variables in a finished term.
	Variables(t *Node) []*Node
	// Excludes reports whether the disequalities rule out u = t.
	Excludes(u, t *Node) bool
	// Tried returns how many integers an enumeration of u has tried.
	Tried(u *Node) int64
}

// A Split divides the values of a variable into cases.
type Split struct {
	Var   *Node
	Cases []Case
	// Ways orders splits: those with fewer go first (§6.3).
	Ways int
}

// A Case is one part of a split. With neither term, it is the integers that an
// enumeration has yet to try.
type Case struct {
	Is, IsNot *Node
	// Result, if not nil, is what the redex comes to in this case.
	Result *Node
}

// A Disequality says that not all of its equations hold.
type Disequality []Equation

// An Equation says that an unbound variable is a finished term.
type Equation struct{ Var, Term *Node }
