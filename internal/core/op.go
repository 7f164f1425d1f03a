package core

// An Op names a primitive.
type Op uint8

// The primitives. A range is ⊥ unless its bounds are integers.
const (
	Car Op = iota
	Cdr
	Not
	IsNull
	IsBool
	IsAtom
	IsPair
	IsFunc
	IsSet
	IsInt
	IsSymbol
	Neg
	ListFrom // [a..]
	SetFrom  // {a..}

	AtomEq
	Equal
	Add
	Sub
	Mul
	Div
	Mod
	Less
	LessEq
	Greater
	GreaterEq
	ListRange // [a..b]
	SetRange  // {a..b}
)

var opNames = [...]string{
	Car: "car", Cdr: "cdr", Not: "not", IsNull: "null?", IsBool: "bool?", IsAtom: "atom?",
	IsPair: "pair?", IsFunc: "func?", IsSet: "set?", IsInt: "int?", IsSymbol: "symbol?",
	Neg: "-", ListFrom: "..", SetFrom: "..", AtomEq: "atomeq?", Equal: "=",
	Add: "+", Sub: "-", Mul: "*", Div: "/", Mod: "%",
	Less: "<", LessEq: "≤", Greater: ">", GreaterEq: "≥", ListRange: "..", SetRange: "..",
}

// String returns the primitive's spelling in a program.
func (op Op) String() string { return opNames[op] }

// Arity returns the number of its arguments.
func (op Op) Arity() int {
	if op < AtomEq {
		return 1
	}
	return 2
}
