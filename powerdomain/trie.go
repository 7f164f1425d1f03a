package powerdomain

import (
	"encoding/binary"
	"hash/maphash"
)

// A trie finds the codes of a table that might cover a given one. It is a
// discrimination tree, with an edge for each token, and is built only along the
// paths that searches take.
//
// A variable in a stored code matches a whole part of the query. A hole in the
// query matches a whole part of a stored code; rather than try every branch, the
// search takes one extra edge, to a node that holds them all with that part skipped.
type trie struct {
	nodes    []trieNode // the root is first, so 0 also means no node
	edges    map[trieEdge]int32
	cursors  int // in all the nodes
	searches int
	todo     []trieVisit
	matched  []trieMatch
}

type trieNode struct {
	cursors []cursor // the codes that pass through this node
	// How many of them have been handed to the children, and to skip.
	split, skipped int32
	skip           int32
	// The children reached by a variable form a list.
	firstVar, nextVar int32
	variable          uint32
}

type cursor struct{ id, at int32 }

type trieEdge struct {
	from  int32
	token uint64 // its hash: a collision only adds a candidate
}

type trieVisit struct{ node, at, matched int32 }

// A trieMatch is the part of the query that a variable matched on the way to a node.
type trieMatch struct {
	variable             uint32
	start, end, previous int32
}

func (t *trie) bytes() int64 { return int64(48*cap(t.nodes) + 32*len(t.edges) + 12*t.cursors) }

// search reports whether covers holds for some entry of codes. It tries at least
// every entry that has an instance above query.
func (t *trie) search(codes *table, query code, covers func(id int) bool) bool {
	if codes.len() == 0 {
		return false
	}
	// A few searches, as when a long run is interrupted, do not repay an index.
	if t.searches++; t.searches <= fewEnoughToScan || codes.len() <= fewEnoughToScan {
		for id := range codes.len() {
			if covers(id) {
				return true
			}
		}
		return false
	}
	if t.nodes == nil {
		t.nodes, t.edges = make([]trieNode, 1), map[trieEdge]int32{}
	}
	for id := len(t.nodes[0].cursors); id < codes.len(); id++ {
		t.add(0, cursor{id: int32(id)})
	}
	t.todo, t.matched = append(t.todo[:0], trieVisit{matched: -1}), t.matched[:0]
	for len(t.todo) > 0 {
		v := pop(&t.todo)
		at, cursors := int(v.at), t.nodes[v.node].cursors
		switch {
		case at == len(query) || len(cursors) <= 2,
			// Holes in every combination of places would need exponentially many nodes.
			query.holeAt(at) && t.cursors > 32*len(codes.arena):
			for _, c := range cursors {
				if covers(int(c.id)) {
					return true
				}
			}
		case query.holeAt(at):
			t.todo = append(t.todo, trieVisit{t.skipNode(codes, v.node), v.at + 1, v.matched})
		default:
			t.split(codes, v.node)
			end := query.next(at)
			if query[at] != tagOwnVar {
				if child := t.edges[trieEdge{v.node, maphash.Bytes(codes.seed, query[at:end])}]; child != 0 {
					t.todo = append(t.todo, trieVisit{child, int32(end), v.matched})
				}
			}
			t.followVars(v, query)
		}
	}
	return false
}

// followVars takes the edges of the variables that can match the query's next part.
func (t *trie) followVars(v trieVisit, query code) {
	child := t.nodes[v.node].firstVar
	if child == 0 {
		return
	}
	end := int32(query.skip(int(v.at)))
	for ; child != 0; child = t.nodes[child].nextVar {
		variable, m := t.nodes[child].variable, v.matched
		for m >= 0 && t.matched[m].variable != variable {
			m = t.matched[m].previous
		}
		if m < 0 {
			t.matched = append(t.matched, trieMatch{variable, v.at, end, v.matched})
			t.todo = append(t.todo, trieVisit{child, end, int32(len(t.matched) - 1)})
		} else if query[v.at:end].agrees(query[t.matched[m].start:t.matched[m].end]) {
			t.todo = append(t.todo, trieVisit{child, end, v.matched})
		}
	}
}

// split hands the node's new cursors to its children.
func (t *trie) split(codes *table, node int32) {
	cursors := t.nodes[node].cursors
	for _, c := range cursors[t.nodes[node].split:] {
		stored := codes.at(int(c.id))
		token := stored[c.at:stored.next(int(c.at))]
		edge := trieEdge{node, maphash.Bytes(codes.seed, token)}
		child := t.edges[edge]
		if child == 0 {
			child = t.newNode()
			t.edges[edge] = child
			if token[0] == tagOwnVar {
				t.nodes[child].variable = binary.BigEndian.Uint32(token[1:])
				t.nodes[child].nextVar, t.nodes[node].firstVar = t.nodes[node].firstVar, child
			}
		}
		t.add(child, cursor{c.id, c.at + int32(len(token))})
	}
	t.nodes[node].split = int32(len(cursors))
}

// skipNode returns the node that has this one's cursors a whole part further on.
func (t *trie) skipNode(codes *table, node int32) int32 {
	n := t.nodes[node]
	if n.skip == 0 {
		n.skip = t.newNode()
	}
	for _, c := range n.cursors[n.skipped:] {
		t.add(n.skip, cursor{c.id, int32(codes.at(int(c.id)).skip(int(c.at)))})
	}
	n.skipped = int32(len(n.cursors))
	t.nodes[node] = n
	return n.skip
}

func (t *trie) newNode() int32 {
	t.nodes = append(t.nodes, trieNode{})
	return int32(len(t.nodes) - 1)
}

func (t *trie) add(node int32, c cursor) {
	t.nodes[node].cursors = append(t.nodes[node].cursors, c)
	t.cursors++
}
