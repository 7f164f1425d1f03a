package machine

import (
	"math/bits"
	"slices"
	"unsafe"
)

// The stack holds only the newest frames of the running branch. The rest, and all
// of any other branch, are a list in the heap: a continuation. Branches share such
// lists, and the collector needs no knowledge of the stack.
//
//	finished │ link: frames, _ │ ret │ slots… │ ret │ update: thunk, reads │ ret │ slots…
//	                                                                             ↑ fp

// These instructions are at fixed addresses.
const (
	pcFinished = iota
	pcUpdate
	pcLink
	pcYield // returns slot 0
	pcFail
)

const (
	updateReturn = word(pcUpdate)<<codeShift | 2<<slotShift | 3<<distShift
	linkReturn   = word(pcLink)<<codeShift | 1<<slotShift | 3<<distShift

	// bottomReturn is below the lowest frame in use. That starts at baseFrame, which
	// leaves room for a link under any frame.
	bottomReturn = word(pcFinished) << codeShift
	baseFrame    = 5
	frameWords   = 3 // header, return word, next
)

func (m *Machine) assembleFixed() {
	as := m.assembler(3)
	as.emit(instr{op: opFinished})
	as.emit(instr{op: opUpdate, b: 0, c: 2})
	as.emit(instr{op: opLink, b: 1, c: 0})
	as.emit(instr{op: opYield})
	as.emit(instr{op: opFail})
	as.finish()
}

// reserveStack makes room for frames of that many slots: below the limit, so that
// a branch that has just been resumed can make a call, and past it.
func (m *Machine) reserveStack(slots int) {
	m.widest = max(m.widest, slots)
	m.stackLimit = m.stackWords + int32(2*m.widest)
	if need := int(m.stackLimit) + 3*m.widest + 128; need > len(m.stack) {
		m.stack = append(m.stack, make([]word, need+256-len(m.stack))...)
	}
}

// spill deals with a full stack. It starts small, since most programs need little.
func (m *Machine) spill() {
	if int64(m.stackWords) < min(int64(m.tuning.stack), m.memory/wordBytes/32) {
		m.stackWords *= 4
		m.reserveStack(0)
		return
	}
	m.goOn(m.suspend(), none)
}

func (m *Machine) slot(i int32) *word { return &m.stack[m.fp+i] }

// again returns the return word that comes to the instruction at pc with no result.
func (m *Machine) again(pc int32) word { return noResult(m.code[pc].retry) }

// noResult sends the result of r to the slot that r itself is in, which is dead.
func noResult(r word) word { return r&^(slotMask<<slotShift) | word(r.dist()-1)<<slotShift }

// frame copies to the heap those slots that are needed on returning by r.
func (m *Machine) frame(r word, slots []word, next word) word {
	live := m.at(r).live &^ (1 << uint32(r.slot()))
	wide := max(int(r.dist())-1-trackedSlots, 0)
	size := frameWords + bits.OnesCount64(live) + wide
	at := m.alloc(size)
	f := fresh(m.heapBase(), at)
	f[0], f[1], f[2] = frameHeader|word(size)<<sizeShift, r, next
	gather(f, unsafe.Pointer(unsafe.SliceData(slots)), live)
	if wide > 0 {
		copy(m.heap[int(at)+size-wide:m.hp], slots[trackedSlots:])
	}
	return at<<8 | tagRecord
}

// gather copies the live slots into frame f, and returns its size.
func gather(f *[4]word, slots unsafe.Pointer, live uint64) word {
	size := word(frameWords)
	for ; live != 0; live &= live - 1 {
		*(*word)(unsafe.Add(unsafe.Pointer(f), size*wordBytes)) = *(*word)(unsafe.Add(slots, bits.TrailingZeros64(live)*wordBytes))
		size++
	}
	return size
}

// restore brings the first frame of cont back at fp, and gives it a result, as run does.
func (m *Machine) restore(cont, result word) {
	f := m.heap[cont.addr():]
	r := f[1]
	if next := f[2]; next != none {
		m.stack[m.fp], m.stack[m.fp+2] = next, linkReturn
		m.fp += 3
	}
	m.pc = r.code()
	slots, i := m.stack[m.fp:], word(frameWords)
	for live := m.code[m.pc].live &^ (1 << uint32(r.slot())); live != 0; live &= live - 1 {
		slots[bits.TrailingZeros64(live)] = f[i]
		i++
	}
	if size := f[0].size(); i < size {
		copy(slots[trackedSlots:], f[i:size])
	}
	slots[r.slot()] = result
}

func (m *Machine) emptyStack() { m.fp, m.stack[baseFrame-1] = baseFrame, bottomReturn }

// goOn makes cont the whole of the running branch.
func (m *Machine) goOn(cont, result word) {
	m.emptyStack()
	m.restore(cont, result)
}

// continuation returns the continuation that runs a built-in procedure and then next.
func (m *Machine) continuation(u *unit, next word, args ...word) word {
	return m.frame(m.again(m.entry(u, valueMode).pc), args, next)
}

// jumpTo replaces the current frame with a call of the procedure at pc.
func (m *Machine) jumpTo(pc int32, args ...word) {
	copy(m.stack[m.fp:], args)
	m.pc = pc
	m.fuel--
}

// begin empties the stack and runs a built-in procedure.
func (m *Machine) begin(u *unit, args ...word) {
	pc := m.entry(u, valueMode).pc
	m.emptyStack()
	m.jumpTo(pc, args...)
}

// call calls a built-in procedure from the current instruction, returning by r.
func (m *Machine) call(u *unit, r word, args ...word) {
	pc := m.entry(u, valueMode).pc
	m.fp += r.dist()
	m.stack[m.fp-1] = r
	m.jumpTo(pc, args...)
}

// into returns the return word that puts a result in a slot and retries the current instruction.
func (m *Machine) into(slot int32) word { return m.code[m.pc].retry | returnWord(0, slot, 0) }

// past returns the return word that comes to the next instruction with no result.
func (m *Machine) past() word { return m.again(m.pc) + returnWord(1, 0, 0) }

func (m *Machine) yield(w word) {
	*m.slot(0), m.pc = w, pcYield
}

// enter evaluates the thunk in a slot, and then retries the current instruction.
func (m *Machine) enter(slot int32) {
	thunk, r := *m.slot(slot), m.into(slot)
	h := m.header(thunk)
	m.heap[thunk.addr()] |= busyBit
	m.fp += r.dist() + 3
	copy(m.stack[m.fp-4:], []word{r, thunk, m.reads, updateReturn})
	if h.kind() == kindResume {
		m.restore(m.cdr(thunk), none)
		return
	}
	m.jumpTo(h.code(), m.fields(thunk)[1:]...)
}

// settles reports whether the result of the update frame at fp will hold in every
// branch that can see its thunk: it has read nothing of this branch's own, or no
// other branch can see it.
func (m *Machine) settles(fp int32) bool {
	return m.stack[fp+1] == m.reads || m.stack[fp].addr() >= m.old
}

// capture moves the frames from fp down into the heap. The top one is returned to by r.
//
// With freeze, a thunk that is half evaluated takes its frames into itself. Any
// branch can then carry the work on, and the thunk lets go of what it had captured,
// such as the head of a stream.
func (m *Machine) capture(fp int32, r word, freeze bool) word {
	var first, last, innermost word
	frozen, top := 0, true
	add := func(f word) {
		if first == none {
			first = f
		} else {
			m.heap[last.addr()+2] = f
		}
		last = f
	}
	for {
		below := m.stack[fp-1]
		switch {
		case r == linkReturn && (below == bottomReturn || freeze && below == updateReturn && m.settles(fp-3)):
			add(m.stack[fp])
		case r != updateReturn:
			add(m.frame(r, m.stack[fp:], none))
		case freeze && m.settles(fp):
			thunk := m.stack[fp]
			o := m.heap[thunk.addr():]
			if f := m.heap[first.addr():]; !top && first == last && f[2] == none && m.code[f[1].code()].op == opReturn && f[0].size() == frameWords+1 {
				// It only passes on another thunk's value, so a loop of such tail calls takes no space.
				o[0], o[1] = boundHeader, f[frameWords]
			} else {
				size := 2
				if m.keepsCaptured(thunk) {
					size = int(o[0].size())
				}
				o[0], o[1] = header(kindResume, 0, size, int(o[0].code())), first
				if frozen++; frozen == 1 {
					innermost = thunk
				}
			}
			first, top, below = none, false, noResult(below)
		default:
			o := m.heap[m.stack[fp].addr():]
			if o[0] &^= busyBit; o[0].kind() == kindResume && o[0].size() > 2 && !m.settles(fp) {
				o[0], o[1] = header(kindThunk, 0, int(o[0].size()), int(o[0].code())), none
			}
			add(m.frame(r, m.stack[fp:], none))
		}
		if below == bottomReturn {
			break
		}
		fp, r = fp-below.dist(), below
	}
	if frozen > 0 {
		m.publish()
	}
	if frozen > 1 {
		// Start where the work is, not by walking down the whole chain to it.
		return m.continuation(m.builtin.evaluate, first, innermost)
	}
	return first
}

// keepsCaptured reports whether a thunk that is being frozen should keep what it
// captured too. If it later reads this branch's store, its frames stay as they are
// for other branches, and could hold a stream; it then goes back to its start.
func (m *Machine) keepsCaptured(thunk word) bool {
	return m.lastVar != 0 && !slices.ContainsFunc(m.fields(thunk)[1:], func(w word) bool { return w.tag() == tagThunk || w.tag() == tagLazy })
}

// suspend empties the stack into a continuation that retries the current instruction.
func (m *Machine) suspend() word { return m.capture(m.fp, m.again(m.pc), true) }

// fork returns a continuation that returns to the current frame by r, while the
// frame goes on running. Sets are never enumerated under a thunk.
func (m *Machine) fork(r word) word {
	fp := unsafe.Pointer(&m.stack[m.fp])
	var below word
	switch ret := *slot(fp, -1); ret {
	case bottomReturn:
	case linkReturn:
		below = *slot(fp, -3)
	default:
		if caller := m.fp - ret.dist(); *slot(fp, -ret.dist()-1) == linkReturn {
			below = m.frame(ret, m.stack[caller:], *slot(fp, -ret.dist()-3))
		} else {
			below = m.capture(caller, ret, false)
		}
		*slot(fp, -4), *slot(fp, -3), *slot(fp, -1) = bottomReturn, below, linkReturn
	}
	return m.frame(r, m.stack[m.fp:], below)
}

// unwind abandons the frames on the stack. With bottom, their thunks are ⊥.
func (m *Machine) unwind(bottom bool) {
	for m.stack[m.fp-1] != bottomReturn {
		r := m.stack[m.fp-1]
		m.fp -= r.dist()
		if r != updateReturn {
			continue
		}
		o := m.heap[m.slot(0).addr():]
		if o[0] &^= busyBit; bottom && m.settles(m.fp) {
			o[0], o[1] = bottomHeader, none
		}
	}
}

// bottom ends the current evaluation with ⊥. Whatever is being evaluated was needed
// by all that waits for it, so nothing is left but to tell the branch's owner.
func (m *Machine) bottom() {
	if m.trial.active {
		m.unwind(false) // it may never be needed, and if it is, it must warn then
		m.trial.bottom = true
		m.endTrial(none, false)
		return
	}
	m.unwind(true)
	if w := m.task.walker; w != nil {
		m.showBottom(w)
	} else {
		m.fail()
	}
}
