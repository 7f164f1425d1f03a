package machine

import (
	"unsafe"

	"powerful/internal/machine/ir"
)

const instrBytes = int32(unsafe.Sizeof(instr{}))

// trackedSlots is how many slots of a frame have exact liveness. Any further ones
// count as live while they are in scope, so they start out cleared.
const trackedSlots = 64

// A label is a place in the procedure being assembled. The zero label is none.
type label = int32

// An assembler builds one procedure. Slots are handed out as a stack.
type assembler struct {
	m      *Machine
	code   []instr
	sites  []ir.Expr // the expression that a warning about each instruction is about
	labels []int32
	tables []*clauseIndex // of each opSelect in turn
	links  []*link
	placed int // where the latest label is
	top    int32
	room   int32 // the most slots used
}

func (m *Machine) assembler(params int) *assembler {
	return &assembler{m: m, labels: []int32{-1}, top: int32(params), room: int32(params)}
}

func (as *assembler) label() label {
	as.labels = append(as.labels, -1)
	return label(len(as.labels) - 1)
}

// place puts l at the next instruction, and takes back a jump that would go just there.
func (as *assembler) place(l label) {
	if last := len(as.code) - 1; last >= as.placed && as.code[last].op == opJump && as.code[last].yes == l {
		as.code, as.sites = as.code[:last], as.sites[:last]
	}
	as.labels[l], as.placed = int32(len(as.code)), len(as.code)
}

func (as *assembler) emit(in instr) {
	in.retry = returnWord(0, 0, as.top+1)
	as.code, as.sites = append(as.code, in), append(as.sites, nil)
}

// emitAt emits an instruction that may warn about e.
func (as *assembler) emitAt(e ir.Expr, in instr) {
	as.emit(in)
	as.sites[len(as.sites)-1] = e
}

func (as *assembler) jump(l label) { as.emit(instr{op: opJump, yes: l}) }

func (as *assembler) move(dst, src int32) {
	if dst != src {
		as.emit(instr{op: opMove, a: dst, b: src})
	}
}

// slots reserves n slots and returns the first.
func (as *assembler) slots(n int) int32 {
	first := as.top
	for range n {
		if as.top >= trackedSlots {
			as.emit(instr{op: opConst, a: as.top})
		}
		as.top++
	}
	if as.room = max(as.room, as.top); as.room > maxSlots {
		panic(outOfMemory{})
	}
	return first
}

func (as *assembler) slot() int32 { return as.slots(1) }

// shuffle moves each sources[i] into slot i, all at once.
func (as *assembler) shuffle(sources []int32) {
	readers := map[int32]int{}
	for dst, src := range sources {
		if int32(dst) != src {
			readers[src]++
		}
	}
	// Once nothing more reads a slot it can be written, which may free its source.
	settle := func(dst int32) {
		for int(dst) < len(sources) && sources[dst] != dst && readers[dst] == 0 {
			src := sources[dst]
			as.move(dst, src)
			sources[dst] = dst
			readers[src]--
			dst = src
		}
	}
	for dst := range sources {
		settle(int32(dst))
	}
	spare := max(as.top, int32(len(sources)))
	as.room = max(as.room, spare+1)
	for dst, src := range sources {
		if int32(dst) != src { // a cycle
			as.move(spare, src)
			sources[dst] = spare
			readers[src]--
			settle(src)
		}
	}
}

// finish adds the procedure to the machine's code and returns its address.
func (as *assembler) finish() int32 {
	m, base := as.m, int32(len(as.m.code))
	if len(m.code)+len(as.code) > maxCode {
		panic(outOfMemory{})
	}
	as.thread()
	as.findLive()
	for _, table := range as.tables {
		for i, l := range table.entries {
			table.entries[i] = base + as.target(l)
		}
	}
	targets := make([][2]int32, len(as.code))
	for i, in := range as.code {
		for j, l := range [2]label{in.yes, in.no} {
			if l != 0 {
				targets[i][j] = (as.target(l) - int32(i)) * instrBytes
			}
		}
	}
	for i := range as.code {
		in, pc := &as.code[i], base+int32(i)
		in.yes, in.no = targets[i][0], targets[i][1]
		in.retry |= returnWord(pc, 0, 0)
		if in.isCall() && in.a != tailSlot {
			in.k = returnWord(pc+1, in.a, in.b)
			if as.code[i+1].op == opJump {
				in.k += word(targets[i+1][0]/instrBytes) << codeShift
			}
		}
	}
	for _, l := range as.links {
		l.site, l.stub = l.site+base, l.stub+base
		as.code[l.site-base].aim(l.site, l.stub)
		m.unitAt[l.stub] = l.unit
	}
	m.findSwitches(as.code, base)
	fuse(as.code)
	m.code, m.sites = append(m.code, as.code...), append(m.sites, as.sites...)
	m.reserveStack(int(as.room))
	return base
}

// tailSlot, as the result slot of opApply or opEnumerate, makes it a tail call.
const tailSlot = -1

func (in *instr) isCall() bool { return in.op == opCall || in.op == opApply || in.op == opEnumerate }

// aim makes the call or closure at pc refer to the procedure at entry.
func (in *instr) aim(pc, entry int32) {
	if in.op == opCall || in.op == opTail {
		in.yes = (entry - pc) * instrBytes
	} else {
		in.k = in.k&(1<<codeShift-1) | word(entry)<<codeShift
	}
}

// target returns the instruction that a jump to l ends up at.
func (as *assembler) target(l label) int32 {
	at := as.labels[l]
	for as.code[at].op == opJump {
		at = as.labels[as.code[at].yes]
	}
	as.labels[l] = at
	return at
}
