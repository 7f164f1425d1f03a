package machine

// An instr works on the slots of the current frame, named a, b and c below.
//
// An instruction that needs an operand's value evaluates the operand itself: it
// enters the thunk, has the result put back in the slot, and runs again. The same
// goes for a logical variable, which it splits. So no instruction is ever half done,
// and a branch can be set aside between any two.
type instr struct {
	op      opcode
	mode    uint8 // a tag, a sort or a flag, as op needs
	n       uint16
	a, b, c int32
	yes, no int32 // jumps, in bytes from this instruction; labels while compiling
	k       word
	retry   word   // the return word that comes back to this instruction
	live    uint64 // which of the first 64 slots are needed from here on
}

type opcode uint8

const (
	// Data.
	opMove   opcode = iota // a ← b
	opConst                // a ← k
	opGlobal               // a ← globals[b]
	opCons                 // a ← [b | c]
	opThunk1               // a ← a thunk with header k, capturing b
	opThunk2               // a ← a thunk with header k, capturing b and c
	opAlloc                // a ← an empty object with header k and tag mode
	opStore                // word c of object a ← b
	opCell                 // a ← a new variable, hole or flip with header k and tag mode
	opDeref                // a ← what hole a was given

	// Control. A call's arguments are the n slots from b on, which start the callee's frame.
	opEval       // evaluate b
	opNudge      // count c down, and at zero try b for a while
	opJump       // go to yes
	opCall       // call yes, returning by k
	opTail       // go to yes, a procedure whose n arguments are in the first slots
	opApply      // call function c, returning by k, or in tail position if k is 0
	opReturn     // evaluate b and return it
	opYield      // return b as it is: a member of a set
	opReturnK    // return k
	opReturnCons // return [b | c]
	opBottom     // the thunks being evaluated are ⊥
	opNoMatch    // the same, with a warning that shows the n slots from b on
	opLink       // return b to the frames in the heap that c leads to
	opUpdate     // update thunk b with c in this branch, and return c
	opResolve    // compile the procedure that link k waits for, and go there

	// Arithmetic. With mode speculative, it goes to no rather than evaluate or fail.
	opAdd  // a ← b + c
	opAddK // a ← b + k
	opSub  // a ← b - c
	opMul  // a ← b * c
	opDiv  // a ← b / c
	opMod  // a ← b % c

	// Tests go to yes or no.
	opLess     // b < c
	opGreater  // b > c
	opLessK    // b < k
	opGreaterK // b > k
	opEqual    // b = c
	opEqualK   // b = k, an atom or a boolean
	opTest     // b, a boolean
	opIs       // b has one of the sorts in mode
	opUnpack   // b is a pair; if so, a ← its car and a+1 ← its cdr. It may be speculative.
	opClosed   // no logical variable can be reached from the slots in mask k
	opWrong    // warn that b does not have one of the sorts in mode, then opBottom

	// Sets.
	opChoice    // go on, and later go to no as another branch
	opFail      // this branch is φ
	opRange     // a ← each integer from b to c; if they are not both small, go to no
	opEnumerate // ask set c for a member, or with the goal in the n slots from b on; as opApply
	opUnify     // make goal b equal to c, or fail
	opUnifyK    // make goal b equal to k, or fail
	opMatch     // make goal b a pair [a | a+1], or fail; go to yes if both are terms
	opPut       // if goal b is a fresh variable and c is ground, b ← [c | a], a fresh; go to yes
	opTerm      // make goal b a term, or fail; it may be a pair only if the sorts in mode allow
	opPeek      // go to yes if goal b is a pair already, else to no
	opOpen      // go to yes if goal b is a hole or a variable, else evaluate it and go to no
	opSelect    // try the clauses of index k that the goal can match
	opGate      // go to yes, or ask the table of the recursive set c
	opCount     // note that the set in slot 0 has tried one more member

	// These appear only in built-in procedures.
	opPairs    // if b and c are pairs that need evaluating, a…a+3 ← their parts; else go to no
	opForce    // evaluate b; return it if it is a term; else a, a+1 ← its parts
	opRetag    // return pair b, rebuilt from the terms a and a+1
	opSettle   // the speculation has succeeded with b
	opAsk      // a ← each answer to goal b in the table of set c
	opAnswer   // add b to the table that this branch produces
	opNeed     // split a variable, as the need in this frame says
	opDeliver  // b is a member of a set that is being shown
	opShow     // go on showing the current member
	opRestart  // show member b again, its variables having been split
	opFinished // not reached: what the first frame of a branch would return to

	// Fused forms, which skip the dispatch of the instructions that follow.
	opMove2
	opMove3
	opMoveCall
	opMove2Call
	opMove3Call
	opMoveTail
	opMove2Tail
	opMove3Tail
	opThunk2ReturnCons
	opNilOrUnpack
	opPeekMatch
	opSwitch // opEqualK, and the tests of b that follow it, by table c
)

// speculative is the mode of an instruction that may only use what is already evaluated.
const speculative = 1

// inside is the mode of opEqual, opUnify or opApply in a built-in procedure, whose
// frame says where the comparison or the call was written.
const inside = 2

// The mode of opEnumerate is the mode to run the set in, and these bits.
const (
	pastGate    = 0x80 // run a recursive set's clauses, not its table
	alternative = 0x40 // the set is one side of a union
)

// operands says which fields of an instruction name slots that it reads or writes,
// and where control goes next.
type operands uint16

const (
	readsA operands = 1 << iota
	readsB
	readsC
	readsArgs // the n slots from b on
	writesA
	writesPair // a and a+1
	toNext
	toYes
	toNo
)

func (op opcode) operands() operands {
	const test = toYes | toNo
	switch op {
	case opMove, opThunk1:
		return writesA | readsB | toNext
	case opConst, opGlobal, opAlloc, opCell:
		return writesA | toNext
	case opCons, opThunk2, opAsk:
		return writesA | readsB | readsC | toNext
	case opStore:
		return readsA | readsB | toNext
	case opDeref:
		return readsA | toNext
	case opEval, opNudge, opUnifyK, opCount, opTerm:
		return readsB | toNext
	case opJump:
		return toYes
	case opCall:
		return writesA | readsArgs | toNext
	case opApply, opEnumerate:
		return writesA | readsArgs | readsC | toNext
	case opTail, opNoMatch, opResolve, opSelect, opRestart:
		return readsArgs
	case opReturn, opYield, opWrong, opSettle, opAnswer, opDeliver:
		return readsB
	case opReturnCons, opUpdate, opLink:
		return readsB | readsC
	case opAdd, opSub, opMul, opDiv, opMod, opRange:
		return writesA | readsB | readsC | toNext | toNo
	case opAddK:
		return writesA | readsB | toNext | toNo
	case opLess, opGreater, opEqual:
		return readsB | readsC | test
	case opLessK, opGreaterK, opEqualK, opTest, opIs, opPeek, opOpen:
		return readsB | test
	case opUnpack:
		return writesPair | readsB | test
	case opClosed:
		return test
	case opChoice:
		return toNext | toNo
	case opUnify:
		return readsB | readsC | toNext
	case opNeed:
		return readsArgs | toNext
	case opMatch:
		return writesPair | readsB | toNext | toYes
	case opPut:
		return writesA | readsB | readsC | toNext | toYes
	case opGate:
		return readsArgs | readsC | toYes
	case opPairs:
		return writesPair | readsB | readsC | toNext | toNo
	case opForce:
		return writesPair | readsB | toNext
	case opRetag:
		return readsA | readsB | readsC | readsArgs
	}
	return 0
}
