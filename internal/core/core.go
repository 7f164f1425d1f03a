// Package core is the paper's small language (§3.1), plus integers: what
// package syntax produces and what both engines consume.
//
// Names are already resolved. Each binding place has one [Binder], and a [Var]
// points at it, so there is no shadowing and no capture. Trees are never changed
// once built, and several evaluations may share one.
//
// Sugar arrives translated:
//
//	f(a, b)           f(a)(b)
//	a ≠ b             not(a = b)
//	a and b, a or b   if a then b else FALSE fi, if a then TRUE else b fi
//	[a, b | c]        cons(a, cons(b, c))
//	{a, b}, U(a,b,c)  {a :} ∪ {b :}, a ∪ (b ∪ c)
//	car as a value    λx. car(x), named car
//
// Equations become one function that tests its parameters in order, then names
// their parts. A parameter that is only a name needs neither.
//
//	f([], 0) be A         λp q. if p = [] and q = 0 then A
//	f([x | xs], n) be B         elseif pair?(p) then (λx xs n. B)(car(p), cdr(p), q)
//	                            else NoMatch fi
//
// A pattern qualifier enumerates a new name and takes it apart, left to right. A
// part with no new name and no _ in it is compared whole.
//
//	[T, Y] ∈ s    w ∈ s, w = [T, Y]
//	[x, Y] ∈ s    w ∈ s, pair?(w), x ∈ {car(w) :}, cdr(w) = [Y]
//
// Lists and unions nest to the right and may be millions long, so a pass loops
// along them. Anything else may be deep too: see package deep.
package core

import (
	"math/big"

	"powerful/internal/source"
)

// A Program is an expression with the definitions around it.
type Program struct {
	Library []*Def // what Defs and Body use of the prelude and of imported files
	Defs    []*Def // the file's own definitions
	Body    Expr   // nil if the file has only definitions
	// Atoms holds the distinct *Symbol and *Int literals that the user wrote,
	// and 'nil: the paper's A₁…Aₙ, which --ground enumerates.
	Atoms []Expr
}

// Expr returns the whole program as one closed expression.
func (p *Program) Expr() Expr {
	e := p.Body
	for _, defs := range [][]*Def{p.Defs, p.Library} {
		if len(defs) > 0 {
			e = &Letrec{At: At(defs[0].Name.Pos), Defs: defs, Body: e}
		}
	}
	return e
}

// A Binder is one binding place of a name.
type Binder struct {
	Name string
	ID   int // unique within a Program
	Pos  source.Pos
}

// A Def is "Name be Value".
type Def struct {
	Name  *Binder
	Value Expr
}

// An Expr is a pointer to one of the node types below.
type Expr interface{ Pos() source.Pos }

// At is the place that a message about a node points to.
type At source.Pos

// Pos returns that place.
func (a At) Pos() source.Pos { return source.Pos(a) }

// Nil is the name of the symbol [].
const Nil = "nil"

type (
	// Symbol is 'Name.
	Symbol struct {
		At
		Name string
	}
	// Int is an integer literal.
	Int struct {
		At
		Value *big.Int
	}
	// Bool is TRUE or FALSE.
	Bool struct {
		At
		Value bool
	}
	// Bottom is ⊥ or … written in the program. It gives no warning.
	Bottom struct{ At }
	// NoMatch is the ⊥ of a function none of whose patterns fit. It gives a warning.
	NoMatch struct {
		At
		Func string // "" for a λ
		Args []*Var // the parameters
	}
	// Var is a use of a name.
	Var struct {
		At
		Binder *Binder
	}
	// Lambda is λParam. Body.
	Lambda struct {
		At
		Param *Binder
		Body  Expr
		Name  string // set on the outermost λ of a definition, for printing
	}
	// Apply is Func(Arg).
	Apply struct {
		At
		Func, Arg Expr
	}
	// Letrec is letrec Defs in Body. All the definitions see each other.
	Letrec struct {
		At
		Defs []*Def
		Body Expr
	}
	// If is if Cond then Then else Else fi.
	If struct {
		At
		Cond, Then, Else Expr
		Keyword          string // "if", "and" or "or": how it was written
	}
	// Cons is cons(Car, Cdr).
	Cons struct {
		At
		Car, Cdr Expr
	}
	// Prim is a primitive with all its arguments, strict in each.
	Prim struct {
		At
		Op   Op
		Args []Expr
	}
	// Phi is φ.
	Phi struct{ At }
	// Union is Left ∪ Right.
	Union struct {
		At
		Left, Right Expr
	}
	// Set is {Head : Qualifiers}; with none, a singleton.
	Set struct {
		At
		Head       Expr
		Qualifiers []Qualifier
	}
	// Generator is terms, atoms, bools, ints or symbols.
	Generator struct {
		At
		Domain Domain
	}
)

// A Qualifier is the enumeration Name ∈ Expr or, if Name is nil, the condition Expr.
type Qualifier struct {
	Name *Binder
	Expr Expr
}

// A Domain is one of the sets whose members can be logical variables (§6.2).
type Domain uint8

// The domains.
const (
	Terms Domain = iota
	Atoms
	Bools
	Ints
	Symbols
)

func (d Domain) String() string {
	return [...]string{"terms", "atoms", "bools", "ints", "symbols"}[d]
}
