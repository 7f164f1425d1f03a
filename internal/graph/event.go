package graph

// An Observer is told of each move of an evaluation, just before it is made. It
// may read the graph and call Rest, but it must not keep the event's nodes.
type Observer func(*Event)

// An Event is one move in one branch of a union tree.
type Event struct {
	Kind   EventKind
	Branch Branch
	// Rule, Redex and Result describe a rewrite. A split has no Result, and the
	// opening of a binder has only its new variable there.
	Rule          *Rule
	Redex, Result *Node
	// Var is the variable that is split, and Owner the branch that introduced it:
	// Branch itself, or one whose member Branch helps to compute.
	Var   *Node
	Owner int
	// Children are the branches that a fork or a split makes, or the one that
	// starts on an inner set.
	Children []Branch
}

// An EventKind says what happened.
type EventKind uint8

// The kinds of event.
const (
	Rewritten EventKind = iota
	Forked              // the branch is a union, and each side becomes a branch
	Opened              // the branch is term(u). body, and takes u for its own
	Divided             // the owner of a variable is split
	Entered             // a part of the branch's member is a set, with a tree of its own
	Continued           // an inner branch goes on as Children[0], after a split around it
	Found               // the branch is a finished member
	Emptied             // the branch is φ
	Cut                 // the branch is dropped by a limit on size
)

// A Branch is a leaf of a union tree, as an observer sees it.
type Branch struct {
	ID int
	// Within is the branch whose member holds this one's set, or 0 at the top.
	Within int
	// Term is a set or, in the first branch, the program's value.
	Term  *Node
	Store *Store
	// Variables are the unbound ones that the branch has introduced.
	Variables []*Node
	// Constraints are its disequalities.
	Constraints []Disequality
	// Case is what a child of a split assumes.
	Case Case
}

// A Disequality says that not all of its equations hold.
type Disequality []Equation

// An Equation says that an unbound variable is a finished term.
type Equation struct{ Var, Term *Node }
