package machine

// A word is a value, a pointer into the heap, or the header of an object.
//
//	 63                                  8 7      0
//	┌─────────────────────────────────────────────┬┐
//	│ integer, 63 bits                            │0
//	├─────────────────────────────────────┬───────┴┤
//	│ symbol number, boolean or address   │  tag  1│
//	└─────────────────────────────────────┴────────┘
//
// An address counts words from the start of the heap, so the heap can move.
type word uint64

// The bits of a tag, each answering one question in one test.
const (
	boxedBit   = 0x01 // not a small integer
	pointerBit = 0x02
	pairBit    = 0x04
	cellBit    = 0x08 // a thunk or a variable: what it stands for must be looked up
	lazyBit    = 0x10 // not known to be a finite first-order term
	openBit    = 0x20 // not known to be free of variables
)

const (
	tagSymbol = 0x01
	tagBool   = 0x41
	tagHeader = 0x81
	tagMoved  = 0xC1 // left behind by the collector
	tagMarker = 0x21 // a numbered variable in a template

	tagBig    = 0x03
	tagGround = 0x07 // a pair of ground terms
	tagTerm   = 0x27 // a pair of terms
	tagLazy   = 0x37 // any pair
	tagVar    = 0x2B
	tagThunk  = 0x3B // a thunk, a hole or an undecided boolean
	tagFunc   = 0x33
	tagSet    = 0x73
	tagRecord = 0xB3 // the machine's own data
)

const (
	none      word = 0 // ends the machine's own lists
	nilWord   word = tagSymbol
	falseWord word = tagBool
	trueWord  word = 1<<8 | tagBool
	absent    word = 2<<8 | tagBool // in place of a goal: any member will do

	maxSmall = 1<<62 - 1
	minSmall = -1 << 62
)

func small(n int64) word { return word(n << 1) }

func boolean(b bool) word {
	if b {
		return trueWord
	}
	return falseWord
}

func (w word) int() int64      { return int64(w) >> 1 }
func (w word) tag() uint8      { return uint8(w) }
func (w word) addr() word      { return w >> 8 }
func (w word) isSmall() bool   { return w&boxedBit == 0 }
func (w word) isPointer() bool { return w&(boxedBit|pointerBit) == boxedBit|pointerBit }
func (w word) isPair() bool    { return w&(boxedBit|pairBit) == boxedBit|pairBit }
func (w word) isCell() bool    { return w&(boxedBit|cellBit) == boxedBit|cellBit }
func (w word) isTerm() bool    { return w&(boxedBit|lazyBit) != boxedBit|lazyBit }
func (w word) isGround() bool  { return w&(boxedBit|openBit) != boxedBit|openBit }
func (w word) isInt() bool     { return w.isSmall() || w.tag() == tagBig }

// pairTag returns the most informative tag for a pair of car and cdr.
func pairTag(car, cdr word) word {
	return tagGround | (car&-(car&1)|cdr&-(cdr&1))&(lazyBit|openBit)
}

// A sort is a set of the types of value, as bits.
type sort uint8

const (
	sortBool sort = 1 << iota
	sortInt
	sortSymbol
	sortPair
	sortFunc
	sortSet

	sortAtom = sortInt | sortSymbol
	sortTerm = sortBool | sortAtom | sortPair
)

// sort returns the type of a value that is not a cell.
func (w word) sort() sort {
	switch {
	case w.isInt():
		return sortInt
	case w.isPair():
		return sortPair
	case w.tag() == tagSymbol:
		return sortSymbol
	case w.tag() == tagBool:
		return sortBool
	case w.tag() == tagFunc:
		return sortFunc
	}
	return sortSet
}

// A kind says what an object is. Every object but a pair starts with a header:
//
//	 63         39 38       19 18   13 12   8 7         0
//	┌─────────────┬───────────┬───────┬──────┬───────────┐
//	│ code        │ size      │ aux   │ kind │ tagHeader │
//	└─────────────┴───────────┴───────┴──────┴───────────┘
//
// A variable has its serial number in place of code and size. Serial numbers grow,
// so they tell whether a variable belongs to an enclosing set.
//
//	pair     │ car │ cdr │
//	thunk    │ code         │ (value)     │ captured… │
//	resume   │ code         │ frames      │             a thunk that was suspended
//	bound    │              │ value       │             in every branch that can see it
//	local    │ aux: settled │ value       │             in this branch: see the trail
//	variable │ aux: sort    │ constraints │
//	hole     │              │             │             takes anything, unevaluated
//	flip     │              │             │             a member of bools, chosen when needed
//	func     │ code, arity  │ captured… │
//	partial  │              │ func │ arguments… │
//	set      │ unit         │ memo │ captured… │
//	big      │ aux: sign    │ digits… │                 its size runs on into code
//	frame    │              │ return │ next │ live slots… │
//	record   │              │ fields… │
//	memo     │ number       │
type kind uint8

const (
	kindThunk kind = iota
	kindBusyThunk
	kindResume
	kindBusyResume
	kindBound
	kindLocal
	kindBottom
	kindVar
	kindHole
	kindFlip
	kindFunc
	kindPartial
	kindSet
	kindBig
	kindFrame
	kindRecord
	kindMemo
	kindThreaded // a cell with trail entries, during a collection
)

const (
	kindShift, auxShift, sizeShift, codeShift = 8, 13, 19, 39

	busyBit word = 1 << kindShift // set while this branch is evaluating the thunk

	boundHeader   = word(kindBound)<<kindShift | tagHeader
	localHeader   = word(kindLocal)<<kindShift | tagHeader
	settledHeader = localHeader | 1<<auxShift              // the value has no unbound variable in this branch
	frameHeader   = word(kindFrame)<<kindShift | tagHeader // less its size
	bottomHeader  = word(kindBottom)<<kindShift | tagHeader
)

func header(k kind, aux, size, code int) word {
	return word(code)<<codeShift | word(size)<<sizeShift | word(aux)<<auxShift | word(k)<<kindShift | tagHeader
}

func varHeader(k kind, s sort, serial uint64) word {
	return word(serial)<<sizeShift | word(s)<<auxShift | word(k)<<kindShift | tagHeader
}

func (w word) kind() kind     { return kind(w >> kindShift & 31) }
func (w word) isBound() bool  { return w.kind()&^1 == kindBound } // for good, or in this branch
func (w word) aux() int       { return int(w >> auxShift & 63) }
func (w word) size() word     { return w >> sizeShift & (1<<(codeShift-sizeShift) - 1) }
func (w word) code() int32    { return int32(w >> codeShift) }
func (w word) serial() uint64 { return uint64(w >> sizeShift) }
func (w word) domain() sort   { return sort(w.aux()) }

// A return word sits below each frame on the stack. It looks like an integer.
//
//	┌──────────┬─────────────────────┬─────────────────────────┬─┐
//	│ code, 25 │ slot for result, 19 │ distance to caller, 19  │0│
//	└──────────┴─────────────────────┴─────────────────────────┴─┘
const (
	maxSlots = 1<<19 - 2
	maxCode  = 1<<25 - 1

	distShift, slotShift = 1, 20
	slotMask             = 1<<19 - 1
)

func returnWord(pc, slot, dist int32) word {
	return word(pc)<<codeShift | word(slot)<<slotShift | word(dist)<<distShift
}

func (w word) slot() int32 { return int32(w >> slotShift & slotMask) }
func (w word) dist() int32 { return int32(w >> distShift & slotMask) }
