package powerdomain

import "math/big"

// A Value is a finite approximation of an element of the domain D: one of
// [Bottom], [Pending], [Bool], [Int], [Symbol], [*Pair], [*Set], [Func] and [*Var].
// Values are not changed once built.
type Value interface {
	// String returns the value as PowerFuL source, on one line, with its sets
	// tidied as by [Tidy].
	String() string
	value()
}

type (
	// Bottom is ⊥: a part known to be undefined.
	Bottom struct{}
	// Pending is …: a part that was not computed.
	Pending struct{}
	// Bool is TRUE or FALSE.
	Bool bool
	// Symbol is a symbol's text. The empty list is "nil".
	Symbol string
	// Pair is cons(Car, Cdr).
	Pair struct{ Car, Cdr Value }
	// Func is a function. Name is "" unless it was defined under a name.
	Func struct{ Name string }
	// Set holds the members found so far.
	Set struct {
		Members    []Member
		Unfinished bool // there may be more

		summary *summary // set by tidying
	}
	// Var is a logical variable. Its identity is its address.
	Var struct {
		Domain Domain

		number int // the n of Xn, once tidied
	}
	// Int is an integer of any size.
	Int struct {
		small int64
		large *big.Int // nil if the value fits in small
	}
)

// A Member is one member of a set or, if it has variables, a family of them (§6.2):
// {Value : Vars ∈ their domains, Constraints}.
type Member struct {
	Value Value
	// Vars are its own variables. Any other belongs to a member of an enclosing set.
	Vars        []*Var
	Constraints []Disequality
}

// A Disequality says that two terms differ in some part.
type Disequality struct{ Left, Right Value }

// A Domain is the infinite set that a variable ranges over. There is none for
// booleans or pairs, because those are spelled out.
type Domain uint8

// The domains.
const (
	Terms Domain = iota
	Atoms
	Ints
	Symbols
)

// String returns the domain's name in PowerFuL.
func (d Domain) String() string {
	return [...]string{"terms", "atoms", "ints", "symbols"}[d]
}

// includes reports whether d ⊇ e. Two domains are either nested or disjoint.
func (d Domain) includes(e Domain) bool {
	return d == e || d == Terms || d == Atoms && e != Terms
}

// Nil is the empty list.
const Nil Symbol = "nil"

// isFamily reports whether m needs qualifiers.
func (m Member) isFamily() bool { return len(m.Vars) > 0 || len(m.Constraints) > 0 }

// isHole reports whether v is ⊥ or ….
func isHole(v Value) bool { return v == Bottom{} || v == Pending{} }

// NewInt returns n as a value.
func NewInt(n int64) Int { return Int{small: n} }

// NewBigInt returns n as a value. The caller must not change n afterwards.
func NewBigInt(n *big.Int) Int {
	if n.IsInt64() {
		return Int{small: n.Int64()}
	}
	return Int{large: n}
}

// Int64 returns the integer, and whether it fits in an int64.
func (n Int) Int64() (int64, bool) { return n.small, n.large == nil }

// Big returns a copy of the integer.
func (n Int) Big() *big.Int {
	if n.large == nil {
		return big.NewInt(n.small)
	}
	return new(big.Int).Set(n.large)
}

func (Bottom) value()  {}
func (Pending) value() {}
func (Bool) value()    {}
func (Int) value()     {}
func (Symbol) value()  {}
func (*Pair) value()   {}
func (*Set) value()    {}
func (Func) value()    {}
func (*Var) value()    {}
