package semantics

import (
	"slices"
	"strconv"

	"powerful/internal/graph"
)

// A sizeLimit counts the pairs and inner members of one member, by depth. The
// shallowest are kept, but they are not always found first: so evaluation goes on
// at every depth that could still be shown, and reading the member makes the cut.
type sizeLimit struct {
	limit  int
	counts []int32
	edge   int // the depth at which the counts reach the limit, or else the last
	total  int // of the counts down to edge
}

func (s *sizeLimit) clone() sizeLimit {
	c := *s
	c.counts = slices.Clone(s.counts)
	return c
}

func (s *sizeLimit) isFull() bool { return s.limit > 0 && s.total >= s.limit }

// admits reports whether a pair at this depth may be among those shown.
func (s *sizeLimit) admits(depth int) bool { return !s.isFull() || depth <= s.edge }

// hasRoom reports whether another inner member at this depth would be shown.
func (s *sizeLimit) hasRoom(depth int) bool { return !s.isFull() || depth < s.edge }

func (s *sizeLimit) admitPair(depth int) bool { return s.admits(depth) && s.add(depth, 1) }

func (s *sizeLimit) admitMember(depth int) bool { return s.hasRoom(depth) && s.add(depth, 1) }

func (s *sizeLimit) add(depth, n int) bool {
	if s.limit == 0 {
		return true
	}
	for len(s.counts) <= depth {
		s.counts = append(s.counts, 0)
	}
	if s.counts[depth] += int32(n); depth <= s.edge {
		s.total += n
	}
	for s.total-int(s.counts[s.edge]) >= s.limit {
		s.total -= int(s.counts[s.edge])
		s.edge--
	}
	for s.total < s.limit && s.edge+1 < len(s.counts) {
		s.edge++
		s.total += int(s.counts[s.edge])
	}
	return true
}

// count adds an inner member and its pairs n times.
func (s *sizeLimit) count(b *branch, n int) {
	s.add(b.depth, n)
	for _, p := range b.parts {
		if p.halves != 0 {
			s.add(int(p.depth), n)
		}
	}
}

// isRepeat reports whether b's set already has its member, which then takes up no
// room. It looks only at members made of pairs and constants.
func (e *evaluation) isRepeat(b *branch) bool {
	var key []byte
	for work := []int32{0}; len(work) > 0; {
		p := b.parts[work[len(work)-1]]
		work = work[:len(work)-1]
		if p.halves != 0 {
			key, work = append(key, '('), append(work, p.halves+1, p.halves)
			continue
		}
		if p.leaf == nil {
			return false
		}
		switch leaf := b.store.Resolve(p.leaf); {
		case leaf.Kind == graph.Symbol:
			key = strconv.AppendQuote(key, leaf.Text())
		case leaf.Kind == graph.Int && !leaf.IsSmall():
			key = append(leaf.Big().Append(key, 16), '#')
		case leaf.Kind <= graph.Int:
			key = append(strconv.AppendInt(key, leaf.N, 10), ",?."[leaf.Kind])
		default:
			return false
		}
	}
	if b.set.plain == nil {
		b.set.plain = map[string]bool{}
	}
	repeat := b.set.plain[string(key)]
	b.set.plain[string(key)] = true
	return repeat
}
