package machine

import "unsafe"

// The instruction loop addresses memory directly, with no bounds checks: the compiler
// fixes every slot number, and allocSlack covers every allocation.

func slot(fp unsafe.Pointer, i int32) *word { return (*word)(unsafe.Add(fp, int(i)*wordBytes)) }

func object(heap unsafe.Pointer, w word) *[4]word {
	return (*[4]word)(unsafe.Add(heap, w.addr()*wordBytes))
}

func fresh(heap unsafe.Pointer, hp word) *[4]word { return (*[4]word)(unsafe.Add(heap, hp*wordBytes)) }

func (in *instr) next() *instr            { return in.jump(instrBytes) }
func (in *instr) jump(bytes int32) *instr { return (*instr)(unsafe.Add(unsafe.Pointer(in), bytes)) }

func (m *Machine) heapBase() unsafe.Pointer { return unsafe.Pointer(unsafe.SliceData(m.heap)) }

func (m *Machine) at(w word) *instr {
	return (*instr)(unsafe.Add(unsafe.Pointer(unsafe.SliceData(m.code)), uintptr(w>>codeShift)*uintptr(instrBytes)))
}

// freshVar is the header of a variable that ranges over terms, less its serial number.
const freshVar = word(sortTerm)<<auxShift | word(kindVar)<<kindShift | tagHeader

// isFresh reports whether a cell is an unbound variable that any term will do for.
func isFresh(o *[4]word) bool { return o[0]&(1<<sizeShift-1) == freshVar && o[1] == none }
