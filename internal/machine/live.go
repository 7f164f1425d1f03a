package machine

// findLive computes which slots each instruction needs. All jumps go forward but
// the loop of opTail, which needs only its arguments, so one pass is enough.
func (as *assembler) findLive() {
	bit := func(slot int32) uint64 { return 1 << uint32(slot) }
	tables := as.tables
	for i := len(as.code) - 1; i >= 0; i-- {
		in := &as.code[i]
		uses := in.op.operands()
		if in.isCall() && in.a == tailSlot {
			uses &^= writesA | toNext
		}
		var live uint64
		if uses&toNext != 0 {
			live |= as.code[i+1].live
		}
		if uses&toYes != 0 && in.yes != 0 {
			live |= as.code[as.labels[in.yes]].live
		}
		if uses&toNo != 0 && in.no != 0 {
			live |= as.code[as.labels[in.no]].live
		}
		if in.op == opSelect {
			table := tables[len(tables)-1]
			for _, l := range table.entries {
				live |= as.code[as.labels[l]].live
			}
			for _, slot := range table.slots {
				live |= bit(slot)
			}
			tables = tables[:len(tables)-1]
		}
		if uses&(writesA|writesPair) != 0 {
			live &^= bit(in.a)
		}
		if uses&writesPair != 0 {
			live &^= bit(in.a + 1)
		}
		if in.op == opPairs {
			live &^= bit(in.a+2) | bit(in.a+3)
		}
		for use, slot := range [...]int32{in.a, in.b, in.c} {
			if uses&(readsA<<use) != 0 {
				live |= bit(slot)
			}
		}
		if uses&readsArgs != 0 {
			live |= (bit(int32(in.n)) - 1) << uint32(in.b)
		}
		if in.op == opApply && in.mode == inside {
			live |= bit(1)
		}
		if in.op == opClosed {
			live |= uint64(in.k)
		}
		if (in.op == opEqual || in.op == opUnify) && in.mode == inside {
			live |= bit(siteSlot)
		}
		in.live = live
	}
}
