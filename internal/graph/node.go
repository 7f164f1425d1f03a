// Package graph is the term graph that the rewrite engine works on (§5).
//
// A term is a [Node]: a call of E, D or F; a primitive; a constructor; or a binder
// term(u). with its logical variable. A [Rule] rewrites one node, and the result
// replaces it in place, so all who share the node share the work.
//
// A split of a logical variable divides the world in two or three, and what is
// true in one part must not be written where another can read it. So every node
// has a Level: how many splits lay above the branch that can first see it. A step
// that reads nothing learnt after that is done in place, once for all branches.
// Any other is recorded in the branch's persistent [Store]. A program without
// logical variables stays at level 0 and never uses a store.
package graph

import (
	"math/big"

	"powerful/internal/core"
)

// A Kind is the symbol at the head of a term.
type Kind uint8

// The kinds, with the fields that each uses.
const (
	// Values: the outermost constructor is known.
	Bottom      Kind = iota
	Bool             // N is 1 for TRUE
	Int              // N, or Expr if it is large
	Symbol           // Expr
	Pair             // ⟨A, B⟩
	Lambda           // λX. E⟦…⟧Env[X/id]: see [Node.Abstraction]
	Fix              // λf. f(F⟦fix⟧(f))
	Phi              // φ
	Singleton        // {A}
	Union            // A ∪ B
	Binder           // term(B). A, where A is f⁺(…g⁺({B})…) and is copied to be used
	Var              // a logical variable of Type, introduced N sets deep
	Environment      // Env: what D returns

	// Calls of the three recursive functions.
	CallE   // E⟦Expr⟧Env, less the first N qualifiers if Expr is a set
	CallD   // D⟦Expr's definitions⟧Env.Parent; A is an enclosing call of D, or nil
	CallFix // F⟦fix⟧
	CallF   // F⟦terms⟧, F⟦atoms⟧ and so on, by Type

	// Primitives. Expr is the place to blame for a wrong type.
	Lookup // Env(Expr); A is the call of D that Env waits for, or nil
	Apply  // A(B)
	If     // if(A, B, C)
	Not    // not(A)
	Left   // left(A)
	Right  // right(A)
	Test   // pair?(A) and so on, by Type
	Coerce // pair!(A) and so on, by Type; N is a [Role]
	IsA    // isB?(A), for the atom B
	AtomEq // atomeq?(A, B)
	Equal  // equal?(A, B)
	Arith  // Op(A) or Op(A, B), on integers
	Plus   // B⁺(A)

	Indirection // A: what a node becomes when it rewrites to another that exists

	NumKinds
)

// A Type is a union of the summands of the domain D.
type Type uint8

// The types.
const (
	BoolType Type = 1 << iota
	IntType
	SymbolType
	PairType
	FuncType
	SetType

	AtomType = IntType | SymbolType
	TermType = BoolType | AtomType | PairType
)

// Within reports whether every value of t is a value of u.
func (t Type) Within(u Type) bool { return t&^u == 0 }

// Meets reports whether some value is of both types.
func (t Type) Meets(u Type) bool { return t&u != 0 }

// String returns the name that pair?, pair! and term(u). are made from.
func (t Type) String() string {
	switch t {
	case BoolType:
		return "bool"
	case IntType:
		return "int"
	case SymbolType:
		return "symbol"
	case PairType:
		return "pair"
	case FuncType:
		return "func"
	case SetType:
		return "set"
	case AtomType:
		return "atom"
	}
	return "term"
}

// A Role says what a coerced value is for, when the expression blamed does not.
type Role int64

// The roles.
const (
	Operand Role = iota
	Condition
	Generator
	UnionOperand
)

type flags uint8

const (
	term         flags = 1 << iota // see IsTerm
	ground                         // a term without variables
	endless                        // see GaveUp
	fromVariable                   // see Reading.FromVariable
	wasSet                         // an indirection that replaced a set
)

// A Node is a term.
type Node struct {
	Kind  Kind
	Type  Type
	Op    core.Op
	flags flags
	seen  Epoch
	// Library marks a term that comes from the prelude, if the Graph is told to.
	Library bool
	era     uint16 // how often the ids had run out before this one
	Level   int32
	id      uint32 // not 0 if some store may hold another version of this node

	A, B, C *Node
	Expr    core.Expr
	Env     *Env
	N       int64
	Name    *core.Binder // the definition whose value this is, if any
}

// IsValue reports whether the outermost constructor of n is known.
func (n *Node) IsValue() bool { return n.Kind < CallE }

// IsCall reports whether n is a call of E, D or F.
func (n *Node) IsCall() bool { return CallE <= n.Kind && n.Kind < Lookup }

// IsAtom reports whether n is an integer or a symbol.
func (n *Node) IsAtom() bool { return n.Kind == Int || n.Kind == Symbol }

// IsTerm reports whether n is known to be finished: finite, total and first-order,
// with nothing but constructors and variables in it.
func (n *Node) IsTerm() bool { return n.flags&term != 0 }

// IsGround reports whether n is a finished term without variables.
func (n *Node) IsGround() bool { return n.flags&ground != 0 }

// GaveUp reports whether an attempt to finish the pair n was abandoned.
func (n *Node) GaveUp() bool { return n.flags&endless != 0 }

// GiveUp records that it was.
func (n *Node) GiveUp() { n.flags |= endless }

// Finish points the pair n straight at its halves, which are finished terms.
func (n *Node) Finish(left, right *Node) {
	n.A, n.B = left, right
	n.flags |= term | left.flags&right.flags&ground
}

// Types returns the types that n may have, or 0 if n is ⊥ or not yet known. The
// results of set! and ⁺ are sets before they are evaluated: at worst they are φ.
func (n *Node) Types() Type {
	switch n.Kind {
	case Bool:
		return BoolType
	case Int:
		return IntType
	case Symbol:
		return SymbolType
	case Pair:
		return PairType
	case Lambda, Fix:
		return FuncType
	case Phi, Singleton, Union, Binder, Plus:
		return SetType
	case Coerce:
		return n.Type & SetType
	case Var:
		return n.Type
	}
	return 0
}

// IsTrue reports whether the boolean n is TRUE.
func (n *Node) IsTrue() bool { return n.N != 0 }

// Text returns the name of the symbol n.
func (n *Node) Text() string { return n.Expr.(*core.Symbol).Name }

// IsSmall reports whether the integer n is held in n.N.
func (n *Node) IsSmall() bool { return n.Expr == nil }

// Big returns the integer n. The caller must not change it.
func (n *Node) Big() *big.Int {
	if n.IsSmall() {
		return big.NewInt(n.N)
	}
	return n.Expr.(*core.Int).Value
}

// Words returns the size of the integer n.
func (n *Node) Words() int64 {
	if n.IsSmall() {
		return 1
	}
	return int64(n.Big().BitLen()/64 + 1)
}

// SameConstant reports whether two atoms or booleans are the same.
func SameConstant(a, b *Node) bool {
	switch {
	case a.Kind != b.Kind:
		return false
	case a.Kind == Symbol:
		return a.Text() == b.Text()
	case a.IsSmall() || b.IsSmall():
		return a.IsSmall() == b.IsSmall() && a.N == b.N
	}
	return a.Big().Cmp(b.Big()) == 0
}

// Nesting returns how many sets lie around the one that introduced the variable n.
func (n *Node) Nesting() int { return int(n.N) }

// Younger reports whether the variable n was introduced after the variable v.
func (n *Node) Younger(v *Node) bool { return n.serial() > v.serial() }

// serial tells apart the nodes that have an id, in the order that they got it.
func (n *Node) serial() uint64 { return uint64(n.era)<<32 | uint64(n.id) }

// Abstraction takes apart the function n, which is λX. E⟦body⟧n.Env[X/param]. If
// body is a set, its first qualifiers are left out.
func (n *Node) Abstraction() (param *core.Binder, body core.Expr, qualifiers int) {
	switch e := n.Expr.(type) {
	case *core.Set:
		return e.Qualifiers[n.N].Name, e, int(n.N) + 1
	case *core.Letrec:
		return e.Defs[n.N].Name, e.Defs[n.N].Value, 0
	}
	e := n.Expr.(*core.Lambda)
	return e.Param, e.Body, 0
}
