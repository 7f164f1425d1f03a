package powerdomain

import (
	"bytes"
	"encoding/binary"
	"hash/maphash"
	"math/bits"
)

// A code is a tidy value flattened to bytes: a token for each part, in preorder.
// Equal values have equal codes, and bytes compare in the canonical order, except
// that an inner set is a single token, which names an entry of a table.
type code []byte

// The first byte of each token, in canonical order, and what follows it.
const (
	tagFinished   = iota // ends the members of a set
	tagUnfinished        // likewise
	tagMember            // then a value
	tagFamily            // then how many variables, a value, and disequalities
	tagDiffer            // then two values
	tagBottom
	tagPending
	tagFalse
	tagTrue
	tagLargeNegative                         // 4 bytes of length and the magnitude, all complemented
	tagZero          = tagLargeNegative + 10 // tagZero+n and tagZero-1-n: the last n bytes
	tagLargePositive = tagZero + 9           // 4 bytes of length and the magnitude
	tagSymbol        = tagLargePositive + 1  // text, then 0
	tagPair          = tagSymbol + 1
	tagSet           = tagPair + 1 // 4 bytes of table entry
	tagFunc          = tagSet + 1  // text, then 0
	tagOuterVar      = tagFunc + 1 // 4 bytes of number, counted from the base, then the domain
	tagOwnVar        = tagOuterVar + 1
)

// traits says what a value holds outside its inner sets.
type traits uint8

const (
	hasHole traits = 1 << iota
	hasSet
	hasOpenSet // a set that mentions a variable from outside
	hasVar
)

// encode appends v's code to c. Variables numbered above base are the member's
// own. The code of a value that is not tidy is useless, but its traits are right.
func (w *walker) encode(c code, v Value, base int) (code, traits) {
	var has traits
	w.todo = w.todo[:0]
	for {
		switch x := v.(type) {
		case *Pair:
			c = append(c, tagPair)
			w.todo = append(w.todo, x.Cdr)
			v = x.Car
			continue
		case Int:
			c = c.appendInt(x)
		case Symbol:
			c = append(c, tagSymbol).appendText(string(x))
		case Bool:
			c = append(c, tagFalse)
			if x {
				c[len(c)-1] = tagTrue
			}
		case Bottom:
			c, has = append(c, tagBottom), has|hasHole
		case Pending:
			c, has = append(c, tagPending), has|hasHole
		case Func:
			c = append(c, tagFunc).appendText(x.Name)
		case *Set:
			has |= hasSet
			if x.summary != nil {
				c = binary.BigEndian.AppendUint32(append(c, tagSet), uint32(x.summary.id))
				if len(x.summary.free) > 0 {
					has |= hasOpenSet
				}
			}
		case *Var:
			has |= hasVar
			tag := byte(tagOuterVar)
			if x.number > base {
				tag = tagOwnVar
			}
			c = append(binary.BigEndian.AppendUint32(append(c, tag), uint32(x.number-base)^1<<31), byte(x.Domain))
		}
		if len(w.todo) == 0 {
			return c, has
		}
		v = pop(&w.todo)
	}
}

func (c code) appendInt(n Int) code {
	if n.large != nil {
		start := len(c)
		magnitude := n.large.Bytes()
		c = append(binary.BigEndian.AppendUint32(append(c, tagLargePositive), uint32(len(magnitude))), magnitude...)
		if n.large.Sign() < 0 {
			for i := start; i < len(c); i++ {
				c[i] = ^c[i]
			}
			c[start] = tagLargeNegative
		}
		return c
	}
	length := (bits.Len64(uint64(n.small^n.small>>63)) + 7) / 8
	if n.small < 0 {
		c = append(c, byte(tagZero-1-length))
	} else {
		c = append(c, byte(tagZero+length))
	}
	for i := length - 1; i >= 0; i-- {
		c = append(c, byte(n.small>>(8*i)))
	}
	return c
}

// appendText shifts the bytes of s to make room for a terminator below them all.
func (c code) appendText(s string) code {
	for i := range len(s) {
		if s[i] < 0xfe {
			c = append(c, s[i]+1)
		} else {
			c = append(c, 0xff, s[i])
		}
	}
	return append(c, 0)
}

// next returns the end of the token at i.
func (c code) next(i int) int {
	switch tag := int(c[i]); {
	case tag < tagLargeNegative || tag == tagPair:
		return i + 1
	case tag == tagLargeNegative:
		return i + 5 + int(^binary.BigEndian.Uint32(c[i+1:]))
	case tag < tagZero:
		return i + tagZero - tag
	case tag < tagLargePositive:
		return i + 1 + tag - tagZero
	case tag == tagLargePositive:
		return i + 5 + int(binary.BigEndian.Uint32(c[i+1:]))
	case tag == tagSymbol || tag == tagFunc:
		return i + 1 + bytes.IndexByte(c[i:], 0)
	case tag == tagSet:
		return i + 5
	}
	return i + 6
}

// skip returns the end of the value that starts at i.
func (c code) skip(i int) int {
	for open := 1; open > 0; i = c.next(i) {
		if c[i] == tagPair {
			open++
		} else {
			open--
		}
	}
	return i
}

func (c code) holeAt(i int) bool { return c[i] == tagBottom || c[i] == tagPending }

// below reports whether d is c with some holes filled. Here ⊥ is below …, which
// may yet turn out to be more.
func (c code) below(d code) bool {
	for i, j := 0, 0; i < len(c); {
		end := c.next(i)
		switch {
		case c.holeAt(i) && d[j] >= c[i]:
			j = d.skip(j)
		case bytes.HasPrefix(d[j:], c[i:end]):
			j += end - i
		default:
			return false
		}
		i = end
	}
	return true
}

// agrees reports whether c and d are the same wherever neither has a hole.
func (c code) agrees(d code) bool {
	for i, j := 0, 0; i < len(c); {
		if c.holeAt(i) || d.holeAt(j) {
			i, j = c.skip(i), d.skip(j)
			continue
		}
		end := c.next(i)
		if !bytes.HasPrefix(d[j:], c[i:end]) {
			return false
		}
		i, j = end, j+end-i
	}
	return true
}

// A table numbers distinct codes. It holds no pointers, so a million members cost
// the collector nothing. The zero value is empty.
type table struct {
	arena []byte
	ends  []int    // of each code in arena
	slots []uint64 // open addressing: half a hash, then 1 + the code's number
	seed  maphash.Seed
}

func (t *table) len() int { return len(t.ends) }

func (t *table) bytes() int64 { return int64(cap(t.arena) + 8*cap(t.ends) + 8*len(t.slots)) }

func (t *table) at(id int) code {
	start := 0
	if id > 0 {
		start = t.ends[id-1]
	}
	return t.arena[start:t.ends[id]]
}

// A place is where a code is or would go in a table, until the table next changes.
type place struct {
	slot int
	hash uint64
}

// find returns c's number, or -1 and the place for it.
func (t *table) find(c code) (int, place) {
	if 4*len(t.ends) >= 3*len(t.slots) {
		t.grow()
	}
	hash := maphash.Bytes(t.seed, c) >> 32
	mask := len(t.slots) - 1
	for i := int(hash) & mask; ; i = (i + 1) & mask {
		slot := t.slots[i]
		if slot == 0 {
			return -1, place{i, hash}
		}
		if id := int(uint32(slot)) - 1; slot>>32 == hash && bytes.Equal(t.at(id), c) {
			return id, place{}
		}
	}
}

// put adds c where find said, and returns its number.
func (t *table) put(c code, p place) int {
	t.arena = append(roomFor(t.arena, len(c)), c...)
	t.ends = append(roomFor(t.ends, 1), len(t.arena))
	t.slots[p.slot] = p.hash<<32 | uint64(len(t.ends))
	return len(t.ends) - 1
}

// intern returns c's number, adding it if it is new.
func (t *table) intern(c code) int {
	id, p := t.find(c)
	if id < 0 {
		id = t.put(c, p)
	}
	return id
}

func (t *table) grow() {
	old := t.slots
	if old == nil {
		t.seed = maphash.MakeSeed()
	}
	t.slots = make([]uint64, max(16, 2*len(old)))
	mask := len(t.slots) - 1
	for _, slot := range old {
		if slot != 0 {
			i := int(slot>>32) & mask
			for t.slots[i] != 0 {
				i = (i + 1) & mask
			}
			t.slots[i] = slot
		}
	}
}

// compare orders two codes whose inner sets are entries of t. Different entries
// differ somewhere, so the first pair of them decides, and nothing need be stacked.
func (t *table) compare(a, b code) int {
	for i := 0; i < len(a) && i < len(b); {
		x, y := a[i:a.next(i)], b[i:b.next(i)]
		switch order := bytes.Compare(x, y); {
		case order == 0:
			i += len(x)
		case x[0] == tagSet && y[0] == tagSet:
			a, b, i = t.at(int(binary.BigEndian.Uint32(x[1:]))), t.at(int(binary.BigEndian.Uint32(y[1:]))), 0
		default:
			return order
		}
	}
	return len(a) - len(b)
}
