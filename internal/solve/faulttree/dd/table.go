// Package dd holds the decision diagrams that fault trees are solved with: binary ones for Boolean
// functions, and zero-suppressed ones for families of sets.
//
// Nodes lie in flat arrays, children before parents, so the collector has nothing to scan and most
// algorithms over a finished diagram are a single loop.
package dd

import (
	"math"
)

// Ref points to a node. What its bits mean depends on the kind of diagram.
type Ref uint32

// Node tests the variable at its level. Level 0 is nearest to the root.
type Node struct {
	Level     uint32
	Low, High Ref
}

// Bottom is the level of the terminals.
const Bottom = math.MaxUint32

// MaxNodes is the most nodes that a table can address.
const MaxNodes = 1 << 30

// Poll is called after every PollSteps steps of work with the number of nodes held. When it returns
// false the table halts: every operation returns at once, and its result means nothing.
type Poll func(nodes int) bool

// PollSteps is the work between two calls of a Poll. A step is one result that was not remembered.
const PollSteps = 512

const (
	firstSlots   = 32
	smallTable   = 1 << 15 // slots; below it, indexing anew costs more than spare room
	stepsPerMemo = 4
	mostMemos    = 1 << 22
)

// table keeps each node once, and remembers the results of recent operations.
type table struct {
	nodes []Node

	// slots is an open-addressed index of nodes. The bits that a node's number does not need hold
	// part of its hash, which spares most probes a visit to the node.
	slots []uint32
	memos []memo

	poll   Poll
	steps  int
	fuel   int // steps until the next poll
	halted bool
}

type memo struct{ f, g, result Ref }

func newTable(terminals int, poll Poll) table {
	t := table{nodes: make([]Node, terminals, firstSlots/2), memos: make([]memo, firstSlots), poll: poll, fuel: PollSteps}
	for i := range t.nodes {
		t.nodes[i].Level = Bottom
	}
	t.reindex(firstSlots)
	return t
}

// Halted reports whether the poll has stopped the work.
func (t *table) Halted() bool { return t.halted }

// Len is the number of nodes held, whether or not they are still needed.
func (t *table) Len() int { return len(t.nodes) }

// Step pays for one step, and reports whether work may go on.
func (t *table) Step() bool {
	t.fuel--
	return t.fuel > 0 || t.refuel()
}

func (t *table) refuel() bool {
	if t.halted || len(t.nodes) >= MaxNodes-MaxNodes/4 || !t.poll(len(t.nodes)) {
		t.halted = true
		return false
	}
	t.fuel, t.steps = PollSteps, t.steps+PollSteps
	t.growMemos()
	return true
}

func pairHash(f, g Ref) uint64 { return (uint64(f)<<32 | uint64(g)) * 0x9e3779b97f4a7c15 }

func (n Node) hash() uint32 {
	h := pairHash(n.Low, n.High)
	return uint32((h ^ h>>32 + uint64(n.Level)) * 0xd6e8feb86659fd93 >> 32)
}

// memo returns the one place where the result for a pair of operands may be remembered.
func (t *table) memo(f, g Ref) *memo {
	return &t.memos[pairHash(f, g)>>32*uint64(len(t.memos))>>32]
}

// intern returns the number of the node, adding it if it is new.
func (t *table) intern(n Node) uint32 {
	hash, mask := n.hash(), uint32(len(t.slots)-1)
	at := hash & mask
	for ; t.slots[at] != 0; at = (at + 1) & mask {
		if number := t.slots[at] ^ hash&^mask; number <= mask && t.nodes[number] == n {
			return number
		}
	}
	number := uint32(len(t.nodes))
	t.nodes = append(t.nodes, n)
	t.slots[at] = hash&^mask | number
	if len(t.nodes) == cap(t.nodes) {
		t.grow()
	}
	return number
}

func (t *table) grow() {
	size := 2 * len(t.slots)
	if size < smallTable {
		size *= 2
	}
	t.nodes = append(make([]Node, 0, size/2), t.nodes...)
	t.reindex(size)
}

// reindex builds the index anew with so many slots.
func (t *table) reindex(size int) {
	if size == len(t.slots) {
		clear(t.slots)
	} else {
		t.slots = make([]uint32, size)
	}
	mask := uint32(size - 1)
	for number, n := range t.nodes {
		if n.Level == Bottom {
			continue
		}
		hash := n.hash()
		at := hash & mask
		for t.slots[at] != 0 {
			at = (at + 1) & mask
		}
		t.slots[at] = hash&^mask | uint32(number)
	}
}

// growMemos keeps the memos in proportion to the work done. Fewer would have results worked out
// again and again, and more would only crowd the processor's cache.
func (t *table) growMemos() {
	if want := min(t.steps/stepsPerMemo, mostMemos); want >= 2*len(t.memos) || want == mostMemos && want > len(t.memos) {
		old := t.memos
		t.memos = make([]memo, want)
		for _, m := range old {
			*t.memo(m.f, m.g) = m
		}
	}
}

// sweep appends to kept the nodes that the roots reach, in their order and renumbered, and updates
// the roots. A Ref holds a node's number above its lowest shift bits. kept may be nodes[:0].
func sweep(kept, nodes []Node, roots []Ref, shift uint) []Node {
	moved := make([]Ref, len(nodes))
	for _, root := range roots {
		moved[root>>shift] = 1
	}
	count := 0
	for i := len(nodes) - 1; i >= 0; i-- {
		if n := nodes[i]; n.Level == Bottom {
			moved[i] = 1
		} else if moved[i] != 0 {
			moved[n.Low>>shift], moved[n.High>>shift] = 1, 1
		}
		count += int(moved[i])
	}
	if kept == nil {
		kept = make([]Node, 0, count)
	}
	follow := func(r Ref) Ref { return moved[r>>shift]<<shift | r&(1<<shift-1) }
	for i, n := range nodes {
		if moved[i] != 0 {
			moved[i] = Ref(len(kept))
			kept = append(kept, Node{n.Level, follow(n.Low), follow(n.High)})
		}
	}
	for i, root := range roots {
		roots[i] = follow(root)
	}
	return kept
}
