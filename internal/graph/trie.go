package graph

import "math/bits"

// A trie is a persistent map from nodes to their versions. A node's serial number is
// spelled in octal from its highest digit, so the nodes that one branch has just used
// lie together, and a batch of them costs one copied path. A hashed map would copy a
// path for each. The nil trie is empty.
type trie struct {
	below    [fan]*trie
	versions [fan]*Node
	batch    *entry // the batch that made it, which alone may change it
	seen     Epoch
}

const (
	digitBits = 3
	fan       = 1 << digitBits
)

// firstDigit returns the shift that brings the first digit of key to the end.
func firstDigit(key uint64) int { return (bits.Len64(key) - 1) / digitBits * digitBits }

func (t *trie) get(key uint64) *Node {
	for shift := firstDigit(key); shift > 0 && t != nil; shift -= digitBits {
		t = t.below[key>>shift%fan]
	}
	if t == nil {
		return nil
	}
	return t.versions[key%fan]
}

// with returns t with one more version. Whatever an earlier batch made is unchanged.
func (t *trie) with(key uint64, version *Node, batch *entry) *trie {
	root := t.own(batch)
	t = root
	for shift := firstDigit(key); shift > 0; shift -= digitBits {
		next := &t.below[key>>shift%fan]
		*next = (*next).own(batch)
		t = *next
	}
	t.versions[key%fan] = version
	return root
}

func (t *trie) own(batch *entry) *trie {
	switch {
	case t == nil:
		return &trie{batch: batch}
	case t.batch == batch:
		return t
	}
	return &trie{below: t.below, versions: t.versions, batch: batch}
}

// count recurses only as deep as a serial number has digits.
func (t *trie) count(c *Census) {
	if t != nil && c.First(&t.seen) {
		c.Bytes += trieBytes
		for _, below := range t.below {
			below.count(c)
		}
	}
}
