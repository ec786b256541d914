package faulttree

import (
	"context"
	"slices"

	"github.com/modellint/modellint/internal/diag/limit"
	"github.com/modellint/modellint/internal/solve/faulttree/circuit"
)

// Cache keeps the diagrams and cut sets of the trees that it solves, so that a later tree of the same
// shape is only evaluated. Its problems must all have the same limits. The zero value is ready, a nil
// one keeps nothing, and it is not safe for concurrent use.
type Cache struct {
	// Built and Reused count the trees for which it built diagrams, and those for which it had them.
	Built, Reused int

	byHash map[uint64][]*cached
	nodes  int // of all that it keeps
}

// cached is all that a solution holds that no probability bears on.
type cached struct {
	cache   *Cache
	circuit *circuit.Circuit
	faults  []bool // by variable
	parts   []part
	limited *LimitError
	sets    *CutSets // without a solution; nil until they are found
}

// Solve gives what p.Solve gives, bit for bit.
func (c *Cache) Solve(ctx context.Context, p *Problem) (*Solution, error) {
	if c == nil {
		return p.Solve(ctx)
	}
	hash, faults := hashOf(p.circuit), faultsOf(p.events)
	for _, known := range c.byHash[hash] {
		if slices.Equal(known.faults, faults) && sameCircuit(known.circuit, p.circuit) {
			c.Reused++
			s := &Solution{Problem: p, Limited: known.limited, parts: known.parts, budget: p.newBudget(ctx), cached: known}
			return s, s.quantify(ctx)
		}
	}
	s, err := p.build(ctx)
	if err != nil {
		return nil, err
	}
	c.Built++
	nodes := len(p.circuit.Nodes)
	for i := range s.parts {
		nodes += len(s.parts[i].function.Nodes)
	}
	if c.reserve(nodes, p.limits) {
		if c.byHash == nil {
			c.byHash = map[uint64][]*cached{}
		}
		s.cached = &cached{cache: c, circuit: p.circuit, faults: faults, parts: s.parts, limited: s.Limited}
		c.byHash[hash] = append(c.byHash[hash], s.cached)
	}
	return s, s.quantify(ctx)
}

// reserve reports whether so many more nodes may be kept. All together are held to the limit on one diagram.
func (c *Cache) reserve(nodes int, limits limit.Values) bool {
	if c.nodes+nodes > limits.Of(limit.DiagramNodes) {
		return false
	}
	c.nodes += nodes
	return true
}

func (c *cached) cutSetsOf(s *Solution) (*CutSets, error) {
	if c.sets != nil {
		sets := *c.sets
		sets.Solution = s
		return &sets, nil
	}
	sets, err := s.findCutSets()
	if err != nil {
		return nil, err
	}
	nodes := 0
	for _, family := range sets.families {
		nodes += len(family.Nodes)
	}
	if c.cache.reserve(nodes, s.limits) {
		c.sets = &CutSets{Partial: sets.Partial, Faults: sets.Faults, families: sets.families}
	}
	return sets, nil
}

func faultsOf(events []*Event) []bool {
	faults := make([]bool, len(events))
	for v, event := range events {
		faults[v] = event.Kind != Condition
	}
	return faults
}

func hashOf(c *circuit.Circuit) uint64 {
	hash := circuit.Mix(uint64(c.Vars)<<32 | uint64(c.Top))
	for _, gate := range c.Nodes[c.Vars+1:] {
		hash = circuit.Mix(hash + uint64(gate.Min))
		for _, input := range gate.Inputs {
			hash = circuit.Mix(hash + uint64(input))
		}
	}
	return hash
}

func sameCircuit(a, b *circuit.Circuit) bool {
	return a.Vars == b.Vars && a.Top == b.Top && slices.EqualFunc(a.Nodes, b.Nodes, func(g, h circuit.Gate) bool {
		return g.Min == h.Min && slices.Equal(g.Inputs, h.Inputs)
	})
}
