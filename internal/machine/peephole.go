package machine

import "slices"

// thread makes jumps skip the tests whose outcome they know. Equations are tested
// one after another, and this turns that into a decision tree.
func (as *assembler) thread() {
	unpacks := func(l label, pair int32) *instr {
		if to := &as.code[as.target(l)]; to.op == opUnpack && to.mode != speculative && to.b == pair {
			return to
		}
		return nil
	}
	// What is no pair now is no pair at the next equation.
	for i := len(as.code) - 1; i >= 0; i-- {
		if in := &as.code[i]; in.op == opUnpack && in.mode != speculative {
			if to := unpacks(in.no, in.b); to != nil {
				in.no = to.no
			}
		}
	}
	// What has been taken apart need not be again. Each test knows this of the way to
	// it, if that has been only tests.
	type unpacked struct{ pair, parts int32 }
	known := map[int32][]unpacked{}
	for _, table := range as.tables {
		for _, l := range table.entries {
			known[as.target(l)] = nil
		}
	}
	follow := func(l *label, facts []unpacked) {
		for _, f := range facts {
			if to := unpacks(*l, f.pair); to != nil && to.a == f.parts {
				*l = to.yes
			}
		}
		to := as.target(*l)
		if other, ok := known[to]; ok {
			facts = slices.DeleteFunc(slices.Clone(facts), func(f unpacked) bool { return !slices.Contains(other, f) })
		}
		known[to] = facts
	}
	for i := range int32(len(as.code)) {
		in, facts := &as.code[i], known[i]
		delete(known, i)
		switch {
		case in.op == opEqualK:
			follow(&in.yes, facts)
			follow(&in.no, facts)
		case in.op == opUnpack && in.mode != speculative && in.a+1 < trackedSlots:
			follow(&in.no, facts)
			facts = slices.DeleteFunc(slices.Clone(facts), func(f unpacked) bool { return f.parts+1 >= in.a || f.pair >= in.a })
			follow(&in.yes, append(facts, unpacked{in.b, in.a}))
		default:
			for _, l := range [...]label{in.yes, in.no} {
				if l != 0 {
					known[as.target(l)] = nil
				}
			}
			if in.op.operands()&toNext != 0 {
				known[i+1] = nil
			}
		}
	}
}

// minSwitch is the shortest run of tests against constants that is worth a hash table.
const minSwitch = 12

// A switchTable stands for a run of opEqualK on one slot, each the next one's "no".
type switchTable struct {
	tests map[word][]int32 // their addresses, by constant
	last  int32
}

// findSwitches marks such runs in code, which will be placed at base.
func (m *Machine) findSwitches(code []instr, base int32) {
	for first := range int32(len(code)) {
		var run []int32
		for at := first; code[at].op == opEqualK && code[at].b == code[first].b; at += code[at].no / instrBytes {
			run = append(run, at)
		}
		if len(run) < minSwitch {
			continue
		}
		table := &switchTable{tests: map[word][]int32{}, last: base + run[len(run)-1]}
		for i, at := range run {
			in := &code[at]
			if table.tests[in.k] = append(table.tests[in.k], base+at); len(run)-i >= minSwitch/2 {
				in.op, in.c = opSwitch, int32(len(m.switches))
			}
		}
		m.switches = append(m.switches, table)
	}
}

// switchOn runs opSwitch on a value.
func (m *Machine) switchOn(table *switchTable, w word) {
	tests := table.tests[w]
	at, _ := slices.BinarySearch(tests, m.pc)
	if m.pc = table.last; at < len(tests) {
		m.pc = tests[at]
	}
	m.decide(&m.code[m.pc], at < len(tests))
}

// fuse marks the instructions that can run on into the next without a dispatch.
// The next one stays in place, so jumps to it still work.
func fuse(code []instr) {
	for i := len(code) - 2; i >= 0; i-- {
		in, next := &code[i], code[i+1].op
		switch in.op {
		case opMove:
			switch next {
			case opMove:
				in.op = opMove2
			case opCall:
				in.op = opMoveCall
			case opTail:
				in.op = opMoveTail
			case opMove2, opMoveCall, opMove2Call, opMoveTail, opMove2Tail:
				in.op = next + 1
			}
		case opThunk2:
			if next == opReturnCons {
				in.op = opThunk2ReturnCons
			}
		case opEqualK:
			if then := &code[int32(i)+in.no/instrBytes]; then.op == opUnpack && then.b == in.b {
				in.op = opNilOrUnpack
			}
		case opPeek:
			if then := &code[int32(i)+in.yes/instrBytes]; then.op == opMatch && then.b == in.b {
				in.op = opPeekMatch
			}
		}
	}
}
