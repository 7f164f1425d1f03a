package machine

import (
	"math/bits"
	"unsafe"
)

// run executes the common cases of instructions. It returns true at one that slow
// must finish, and false when fuel, heap or stack has run out.
//
// It calls no function, so Go keeps its few variables in registers.
func (m *Machine) run() (slow bool) {
	var (
		heap       = m.heapBase()
		fp         = unsafe.Pointer(&m.stack[m.fp])
		in         = &m.code[m.pc]
		hp         = m.hp
		v, w       word
		s          int32
		stackLimit = uintptr(m.stackLimit) * wordBytes
	)
	for {
		switch in.op {
		case opMove3:
			*slot(fp, in.a) = *slot(fp, in.b)
			in = in.next()
			fallthrough
		case opMove2:
			*slot(fp, in.a) = *slot(fp, in.b)
			in = in.next()
			fallthrough
		case opMove:
			*slot(fp, in.a) = *slot(fp, in.b)
		case opConst:
			*slot(fp, in.a) = in.k
		case opGlobal:
			*slot(fp, in.a) = *slot(unsafe.Pointer(unsafe.SliceData(m.globals)), in.b)
		case opCons:
			if hp > m.heapLimit {
				goto pause
			}
			car, cdr, o := *slot(fp, in.b), *slot(fp, in.c), fresh(heap, hp)
			o[0], o[1] = car, cdr
			*slot(fp, in.a) = hp<<8 | pairTag(car, cdr)
			hp += 2
		case opThunk1:
			if hp > m.heapLimit {
				goto pause
			}
			o := fresh(heap, hp)
			o[0], o[1], o[2] = in.k, none, *slot(fp, in.b)
			*slot(fp, in.a) = hp<<8 | tagThunk
			hp += 3
		case opThunk2:
			if hp > m.heapLimit {
				goto pause
			}
			o := fresh(heap, hp)
			o[0], o[1], o[2], o[3] = in.k, none, *slot(fp, in.b), *slot(fp, in.c)
			*slot(fp, in.a) = hp<<8 | tagThunk
			hp += 4
		case opAlloc:
			size := in.k.size()
			if hp+size > m.heapLimit {
				goto leave
			}
			fresh(heap, hp)[0] = in.k
			for i := word(1); i < size; i++ {
				fresh(heap, hp+i)[0] = none
			}
			*slot(fp, in.a) = hp<<8 | word(in.mode)
			hp += size
		case opStore:
			*slot(unsafe.Pointer(object(heap, *slot(fp, in.a))), in.c) = *slot(fp, in.b)
		case opCell:
			if hp > m.heapLimit {
				goto pause
			}
			o := fresh(heap, hp)
			o[0], o[1] = in.k|word(m.serial)<<sizeShift, none
			*slot(fp, in.a) = hp<<8 | word(in.mode)
			hp += 2
			if m.serial++; in.k.kind() != kindHole {
				m.lastVar = m.serial
			}
		case opDeref:
			if s, w = in.a, *slot(fp, in.a); w.isCell() && object(heap, w)[0].isBound() {
				goto eval
			}

		case opEval:
			if s, w = in.b, *slot(fp, in.b); w.isCell() && object(heap, w)[0].kind() != kindVar {
				goto eval
			}
		case opNudge:
			if in.c--; in.c <= 0 {
				goto leave
			}
		case opJump:
			goto yes
		case opMove3Call:
			*slot(fp, in.a) = *slot(fp, in.b)
			in = in.next()
			fallthrough
		case opMove2Call:
			*slot(fp, in.a) = *slot(fp, in.b)
			in = in.next()
			fallthrough
		case opMoveCall:
			*slot(fp, in.a) = *slot(fp, in.b)
			in = in.next()
			fallthrough
		case opCall:
			fp = unsafe.Pointer(slot(fp, in.b))
			*slot(fp, -1) = in.k
			in = in.jump(in.yes)
			goto called
		case opMove3Tail:
			*slot(fp, in.a) = *slot(fp, in.b)
			in = in.next()
			fallthrough
		case opMove2Tail:
			*slot(fp, in.a) = *slot(fp, in.b)
			in = in.next()
			fallthrough
		case opMoveTail:
			*slot(fp, in.a) = *slot(fp, in.b)
			in = in.next()
			fallthrough
		case opTail:
			in = in.jump(in.yes)
			goto stepped
		case opApply:
			if s, w = in.c, *slot(fp, in.c); w.tag() != tagFunc {
				goto operand
			}
			o := object(heap, w)
			h, n := o[0], int32(in.n)
			if h.aux() != int(n) {
				goto leave
			}
			if in.k != 0 {
				fp = unsafe.Pointer(slot(fp, in.b))
				*slot(fp, -1) = in.k
			} else {
				for i := range n {
					*slot(fp, i) = *slot(fp, in.b+i)
				}
			}
			for i := range int32(h.size()) - 1 {
				*slot(fp, n+i) = *slot(unsafe.Pointer(o), 1+i)
			}
			in = m.at(h)
			goto called
		case opReturn:
			if v = *slot(fp, in.b); v.isCell() && object(heap, v)[0].kind() != kindVar {
				s, w = in.b, v
				goto eval
			}
			goto ret
		case opYield:
			v = *slot(fp, in.b)
			goto ret
		case opReturnK:
			v = in.k
			goto ret
		case opThunk2ReturnCons:
			if hp > m.heapLimit {
				goto pause
			}
			o := fresh(heap, hp)
			o[0], o[1], o[2], o[3] = in.k, none, *slot(fp, in.b), *slot(fp, in.c)
			*slot(fp, in.a) = hp<<8 | tagThunk
			hp += 4
			in = in.next()
			fallthrough
		case opReturnCons:
			if hp > m.heapLimit {
				goto pause
			}
			car, cdr, o := *slot(fp, in.b), *slot(fp, in.c), fresh(heap, hp)
			o[0], o[1] = car, cdr
			v = hp<<8 | pairTag(car, cdr)
			hp += 2
			goto ret
		case opLink:
			w, v = *slot(fp, 0), *slot(fp, 1)
			goto restore

		case opAdd:
			v, w = *slot(fp, in.b), *slot(fp, in.c)
			sum := v + w
			if !(v | w).isSmall() || int64((v^sum)&(w^sum)) < 0 {
				goto operands
			}
			*slot(fp, in.a) = sum
		case opAddK:
			v, w = *slot(fp, in.b), in.k
			sum := v + w
			if !v.isSmall() || int64((v^sum)&(w^sum)) < 0 {
				goto operands
			}
			*slot(fp, in.a) = sum
		case opSub:
			v, w = *slot(fp, in.b), *slot(fp, in.c)
			diff := v - w
			if !(v | w).isSmall() || int64((v^w)&(v^diff)) < 0 {
				goto operands
			}
			*slot(fp, in.a) = diff
		case opMul:
			v, w = *slot(fp, in.b), *slot(fp, in.c)
			x := uint64(v.int())
			hi, lo := bits.Mul64(x, uint64(w))
			hi -= uint64(int64(x)>>63)&uint64(w) + uint64(int64(w)>>63)&x
			if !(v | w).isSmall() || int64(hi) != int64(lo)>>63 {
				goto operands
			}
			*slot(fp, in.a) = word(lo)
		case opDiv:
			v, w = *slot(fp, in.b), *slot(fp, in.c)
			if !(v | w).isSmall() || int64(w) <= 0 {
				goto operands
			}
			*slot(fp, in.a) = small(int64(v)/int64(w) + int64(v)%int64(w)>>63)
		case opMod:
			v, w = *slot(fp, in.b), *slot(fp, in.c)
			if !(v | w).isSmall() || int64(w) <= 0 {
				goto operands
			}
			r := int64(v) % int64(w)
			*slot(fp, in.a) = word(r + r>>63&int64(w))

		case opLess:
			if v, w = *slot(fp, in.b), *slot(fp, in.c); !(v | w).isSmall() {
				goto operands
			} else if int64(v) < int64(w) {
				goto yes
			}
			goto no
		case opGreater:
			if v, w = *slot(fp, in.b), *slot(fp, in.c); !(v | w).isSmall() {
				goto operands
			} else if int64(v) > int64(w) {
				goto yes
			}
			goto no
		case opLessK:
			if s, w = in.b, *slot(fp, in.b); !w.isSmall() {
				goto operand
			} else if int64(w) < int64(in.k) {
				goto yes
			}
			goto no
		case opGreaterK:
			if s, w = in.b, *slot(fp, in.b); !w.isSmall() {
				goto operand
			} else if int64(w) > int64(in.k) {
				goto yes
			}
			goto no
		case opEqual:
			v, w = *slot(fp, in.b), *slot(fp, in.c)
			if v == w && v.isTerm() {
				goto yes
			} else if !v.isPointer() && !w.isCell() || !w.isPointer() && !v.isCell() {
				goto no
			}
			goto operands
		case opNilOrUnpack:
			if w = *slot(fp, in.b); w.isPair() {
				in = in.jump(in.no)
				o := object(heap, w)
				*slot(fp, in.a), *slot(fp, in.a+1) = o[0], o[1]
				goto yes
			}
			fallthrough
		case opEqualK:
			if s, w = in.b, *slot(fp, in.b); w == in.k {
				goto yes
			} else if w.isCell() {
				goto eval
			}
			goto no
		case opTest:
			if s, w = in.b, *slot(fp, in.b); w == trueWord {
				goto yes
			} else if w == falseWord {
				goto no
			}
			goto operand
		case opIs:
			if s, w = in.b, *slot(fp, in.b); w.isCell() {
				goto eval
			} else if w.sort()&sort(in.mode) != 0 {
				goto yes
			}
			goto no
		case opUnpack:
			if s, w = in.b, *slot(fp, in.b); w.isPair() {
				o := object(heap, w)
				*slot(fp, in.a), *slot(fp, in.a+1) = o[0], o[1]
				goto yes
			} else if w.isCell() && (in.mode != speculative || object(heap, w)[0].isBound()) {
				goto eval
			}
			goto no
		case opClosed:
			for inputs := uint64(in.k); inputs != 0 && m.lastVar != 0; inputs &= inputs - 1 {
				if !slot(fp, int32(bits.TrailingZeros64(inputs))).isGround() {
					goto no
				}
			}
			goto yes

		case opChoice: // as fork and push, with at most one other frame on the stack
			n := len(m.deep.items)
			if hp+3*trackedSlots > m.heapLimit || n == cap(m.deep.items) || m.deep.len() >= m.ceiling || in.retry.dist() > trackedSlots {
				goto leave
			}
			if w, v = *slot(fp, -1), none; w == linkReturn {
				v = *slot(fp, -3)
			} else if w != bottomReturn {
				caller := unsafe.Pointer(slot(fp, -w.dist()))
				if *slot(caller, -1) != linkReturn || w.dist() > trackedSlots {
					goto leave
				}
				o := fresh(heap, hp)
				size := gather(o, caller, m.at(w).live&^(1<<uint32(w.slot())))
				o[0], o[1], o[2] = frameHeader|size<<sizeShift, w, *slot(caller, -3)
				v, hp = hp<<8|tagRecord, hp+size
				*slot(fp, -4), *slot(fp, -3), *slot(fp, -1) = bottomReturn, v, linkReturn
			}
			o, other := fresh(heap, hp), in.jump(in.no)
			size := gather(o, fp, other.live)
			o[0], o[1], o[2] = frameHeader|size<<sizeShift, noResult(other.retry), v
			v, hp = hp<<8|tagRecord, hp+size
			m.deep.items = m.deep.items[:n+1]
			b := &m.deep.items[n]
			b.kind, b.cont, b.a, b.b, b.store, b.task, b.reader = plainBranch, v, none, none, m.store, m.task, nil
			m.old = hp
			m.task.live++
			m.stats.Branches++
		case opFail: // as backtrack, to a choice of the same task
			top := len(m.deep.items) - 1
			if m.deep.len() == 0 || m.breadth || m.steps() >= m.turnEnd {
				goto leave
			}
			b := &m.deep.items[top]
			if b.task != m.task || b.kind > rangeBranch || b.task.full || b.task.cancelled {
				goto leave
			}
			for m.store > b.store {
				c := &m.trail[m.store]
				o := fresh(heap, c.cell)
				o[0], o[1], c.head, c.value, m.store = c.head, c.value, o[0], o[1], c.parent
			}
			if m.store != b.store {
				goto leave
			}
			m.trail = m.trail[:max(int(m.store)+1, m.pinned)]
			if w, v = b.cont, b.a; v == b.b {
				m.deep.items = m.deep.items[:top]
				m.task.live--
			} else {
				b.a += small(1)
				m.stats.Branches++
			}
			m.old, fp = hp, unsafe.Pointer(&m.stack[baseFrame])
			*slot(fp, -1) = bottomReturn
			goto restore
		case opUnify:
			if v, w = *slot(fp, in.b), *slot(fp, in.c); v == w && v.isTerm() {
				break
			} else if !v.isCell() {
				if !v.isPointer() && !w.isCell() {
					goto fail
				}
				goto operands
			}
			if o := object(heap, v); o[0].kind() == kindHole || isFresh(o) && w.isGround() {
				goto bind
			}
			s, w = in.b, v
			goto eval
		case opUnifyK:
			if v, w = *slot(fp, in.b), in.k; v == w {
				break
			} else if !v.isCell() {
				goto fail
			} else if o := object(heap, v); o[0].kind() == kindHole || isFresh(o) {
				goto bind
			}
			s, w = in.b, v
			goto eval
		case opPeekMatch:
			if w = *slot(fp, in.b); w.isPair() {
				in = in.jump(in.yes)
				goto match
			}
			fallthrough
		case opPeek:
			if s, w = in.b, *slot(fp, in.b); w.isPair() {
				goto yes
			} else if w.isCell() && object(heap, w)[0].kind() < kindVar {
				goto eval
			}
			goto no
		case opMatch:
			if s, w = in.b, *slot(fp, in.b); w.isPair() {
				goto match
			}
			goto operand
		case opPut:
			car := *slot(fp, in.c)
			if v = *slot(fp, in.b); v.tag() != tagVar || !car.isGround() || !isFresh(object(heap, v)) {
				break
			}
			if hp > m.heapLimit {
				goto pause
			}
			o, rest := fresh(heap, hp), (hp+2)<<8|tagVar
			o[0], o[1], o[2], o[3] = car, rest, freshVar|word(m.serial)<<sizeShift, none
			*slot(fp, in.a), w = rest, hp<<8|tagTerm
			hp += 4
			m.serial++
			m.lastVar = m.serial
			if v.addr() < m.old {
				goto bind
			}
			object(heap, v)[0], object(heap, v)[1] = boundHeader, w
			goto yes
		case opTerm:
			if s, w = in.b, *slot(fp, in.b); !w.isTerm() {
				goto operand
			}
		case opOpen:
			if s, w = in.b, *slot(fp, in.b); !w.isCell() {
				goto no
			} else if k := object(heap, w)[0].kind(); k == kindVar || k == kindHole {
				goto yes
			}
			goto eval
		case opCount:
			if w = *slot(fp, 0); w.tag() == tagSet && object(heap, w)[1].isSmall() {
				object(heap, w)[1] += oneTry
			}
		case opPairs:
			if v, w = *slot(fp, in.b), *slot(fp, in.c); v.isPair() && w.isPair() && !(v | w).isTerm() {
				x, y := object(heap, v), object(heap, w)
				*slot(fp, in.a), *slot(fp, in.a+1), *slot(fp, in.a+2), *slot(fp, in.a+3) = x[0], x[1], y[0], y[1]
				break
			}
			if s = in.c; !v.isPair() {
				s, w = in.b, v
			}
			if w.isCell() && object(heap, w)[0].kind() < kindVar {
				goto eval
			}
			goto no
		case opForce:
			if s, w = in.b, *slot(fp, in.b); !w.isTerm() {
				goto operand
			}
			v = w
			goto ret
		default:
			goto leave
		}
		in = in.next()
		continue

	stepped:
		if m.fuel--; m.fuel > 0 {
			continue
		}
		goto pause
	yes:
		in = in.jump(in.yes)
		continue
	no:
		in = in.jump(in.no)
		continue

	fail:
		in = m.at(pcFail << codeShift)
		continue

	bind: // the cell v, which needs no checks, to w; as write
		if o := object(heap, v); v.addr() >= m.old {
			o[0], o[1] = boundHeader, w
		} else if n := len(m.trail); n < cap(m.trail) && o[0].serial() >= m.task.floor {
			m.trail = m.trail[:n+1]
			m.trail[n], m.store = change{v.addr(), o[0], o[1], m.store}, int32(n)
			o[0], o[1] = localHeader, w
			m.reads++
		} else {
			goto leave
		}
		if in.op == opPut {
			goto yes
		}
		in = in.next()
		continue

	match: // w is a pair
		*slot(fp, in.a), *slot(fp, in.a+1) = object(heap, w)[0], object(heap, w)[1]
		if in.yes != 0 && w.isTerm() {
			goto yes
		}
		in = in.next()
		continue

	restore: // the first frame of continuation w comes back at fp, with the result v
		{
			o := object(heap, w)
			r := o[1]
			if o[2] != none {
				*slot(fp, 0), *slot(fp, 2) = o[2], linkReturn
				fp = unsafe.Pointer(slot(fp, 3))
			}
			in = m.at(r)
			saved := unsafe.Pointer(&o[frameWords])
			for live := in.live &^ (1 << uint32(r.slot())); live != 0; live &= live - 1 {
				*slot(fp, int32(bits.TrailingZeros64(live))) = *slot(saved, 0)
				saved = unsafe.Pointer(slot(saved, 1))
			}
			for i := int32(trackedSlots); i < r.dist()-1; i++ {
				*slot(fp, i) = *slot(saved, i-trackedSlots)
			}
			*slot(fp, r.slot()) = v
			goto stepped
		}

	ret: // v is the result
		for w = *slot(fp, -1); w == updateReturn; w = *slot(fp, -1) {
			fp = unsafe.Pointer(slot(fp, -3))
			if w = *slot(fp, 0); w.addr() < m.old {
				if *slot(fp, 1) != m.reads {
					*slot(fp, 2) = v
					in = m.at(updateReturn)
					goto leave
				}
				m.old = hp
			}
			o := object(heap, w)
			o[0], o[1] = boundHeader, v
		}
		if w == linkReturn {
			fp = unsafe.Pointer(slot(fp, -3))
			w = *slot(fp, 0)
			goto restore
		}
		fp = unsafe.Pointer(slot(fp, -w.dist()))
		*slot(fp, w.slot()) = v
		in = m.at(w)
		continue

	operands: // v and w, from b and c, are not what the instruction hoped for
		if s = in.c; v.isCell() {
			s, w = in.b, v
		}
		if in.mode == speculative && (!w.isCell() || !object(heap, w)[0].isBound()) {
			goto no
		}
	operand: // nor is w, from slot s
		if !w.isCell() {
			goto leave
		}
	eval: // w, from slot s, is a cell
		switch o := object(heap, w); o[0].kind() {
		case kindLocal:
			m.reads++
			fallthrough
		case kindBound:
			*slot(fp, s) = o[1]
			continue
		case kindThunk: // as enter
			h := o[0]
			o[0] = h | busyBit
			fp = unsafe.Pointer(slot(fp, in.retry.dist()+3))
			*slot(fp, -4), *slot(fp, -3), *slot(fp, -2), *slot(fp, -1) = in.retry|word(s)<<slotShift, w, m.reads, updateReturn
			*slot(fp, 0), *slot(fp, 1) = o[2], o[3]
			for i := int32(4); i < int32(h.size()); i++ {
				*slot(fp, i-2) = *slot(unsafe.Pointer(o), i)
			}
			in = m.at(h)
		default:
			goto leave
		}
	called:
		if m.fuel--; m.fuel > 0 && uintptr(fp)-uintptr(unsafe.Pointer(unsafe.SliceData(m.stack))) < stackLimit {
			continue
		}
		goto pause
	}
leave:
	slow = true
pause:
	m.hp = hp
	m.fp = int32((uintptr(fp) - uintptr(unsafe.Pointer(unsafe.SliceData(m.stack)))) / wordBytes)
	m.pc = int32((uintptr(unsafe.Pointer(in)) - uintptr(unsafe.Pointer(unsafe.SliceData(m.code)))) / uintptr(instrBytes))
	return slow
}
