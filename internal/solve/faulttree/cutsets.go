package faulttree

import (
	"cmp"
	"context"
	"math/big"
	"slices"

	"github.com/modellint/modellint/internal/solve/faulttree/dd"
)

// CutSets holds the minimal cut sets of a tree without listing them: the minimal sets of events
// that cause the top event while no other event occurs. None holds two outcomes of one Choice.
type CutSets struct {
	*Solution

	// Partial is the limit that kept some cut sets from being found, or nil. Then those that have at
	// most Faults faults are all there, which is enough for the single points.
	Partial *LimitError
	Faults  int

	families []dd.Family // by part; a level stands for any one set of its leaf
}

// CutSets finds the minimal cut sets. Its error is the context's, or a *LimitError if not even the
// sets with one fault could be found.
func (s *Solution) CutSets() (*CutSets, error) {
	if s.cached != nil {
		return s.cached.cutSetsOf(s)
	}
	return s.findCutSets()
}

func (s *Solution) findCutSets() (*CutSets, error) {
	c := &CutSets{Solution: s, Partial: s.Limited, Faults: mostFaults, families: make([]dd.Family, len(s.parts))}
	whole := s.newBudget(s.budget.ctx)
	budget := whole.share(1)
	var hard []int
	for i := range s.parts {
		p, ok := &s.parts[i], false
		if !p.unsolved {
			c.families[i], ok = p.function.Minimal(s.monotone(p), budget.poll)
		}
		if !ok {
			hard, c.Partial, budget = append(hard, i), cmp.Or(c.Partial, &LimitError{budget.passed}), budget.share(4)
		}
	}
	faulty := s.faulty()
	for _, i := range hard {
		var faults int
		c.families[i], faults = s.fewFaults(&s.parts[i], byLevel(&s.parts[i], faulty), whole.share(8*len(hard)))
		c.Faults = min(c.Faults, faults)
	}
	if err := whole.ctx.Err(); err != nil {
		return nil, err
	} else if c.Faults == 0 {
		return nil, c.Partial
	}
	if s.top().flipped {
		c.families[len(s.parts)-1].Root = dd.EmptySet
	}
	return c, nil
}

// faulty tells which leaves have no Condition below them.
func (s *Solution) faulty() []bool {
	faulty := make([]bool, 0, len(s.events)+len(s.parts))
	for _, event := range s.events {
		faulty = append(faulty, event.Kind != Condition)
	}
	for _, p := range s.parts {
		faulty = append(faulty, !slices.ContainsFunc(p.leaves, func(leaf int32) bool { return !faulty[leaf] }))
	}
	return faulty
}

func (s *Solution) monotone(p *part) bool {
	top := p.module.Top
	if p.flipped {
		top = top.Not()
	}
	return p.module.Monotone(top, func(v int) bool { return s.flipped(p.module.Leaves[v]) })
}

// Count returns how many were found.
func (c *CutSets) Count() *big.Int {
	counts := slices.Repeat([]*big.Int{big.NewInt(1)}, len(c.events))
	for i, family := range c.families {
		counts = append(counts, family.Count(byLevel(&c.parts[i], counts)))
		for _, leaf := range c.parts[i].leaves {
			counts[leaf] = nil // no one else uses it, and it may be long
		}
	}
	return counts[len(counts)-1]
}

// SinglePoints returns the sorted names of the faults that are the only fault in some cut set.
func (c *CutSets) SinglePoints() []string {
	// harmless tells of a leaf, and of a node, whether one of its sets holds no fault.
	harmless := make([]bool, len(c.events), len(c.events)+len(c.parts))
	for v, event := range c.events {
		harmless[v] = event.Kind == Condition
	}
	harmlessNodes := make([][]bool, len(c.parts))
	for i, family := range c.families {
		nodes := make([]bool, len(family.Nodes))
		nodes[dd.EmptySet] = true
		for j := 2; j < len(nodes); j++ {
			n := family.Nodes[j]
			nodes[j] = nodes[n.Low] || nodes[n.High] && harmless[c.parts[i].leaves[n.Level]]
		}
		harmlessNodes[i], harmless = nodes, append(harmless, nodes[family.Root])
	}

	// alone tells of a leaf whether it is in a cut set whose other members hold no fault.
	alone := make([]bool, len(harmless))
	alone[len(alone)-1] = true
	for i, family := range slices.Backward(c.families) {
		reached := make([]bool, len(family.Nodes))
		reached[family.Root] = alone[len(c.events)+i]
		for j := int(family.Root); j > int(dd.EmptySet); j-- {
			if reached[j] {
				n := family.Nodes[j]
				leaf := c.parts[i].leaves[n.Level]
				reached[n.Low], reached[n.High] = true, reached[n.High] || harmless[leaf]
				alone[leaf] = alone[leaf] || harmlessNodes[i][n.High]
			}
		}
	}
	var names []string
	for v, event := range c.events {
		if alone[v] && !harmless[v] {
			names = append(names, event.Name)
		}
	}
	return slices.Compact(names)
}

// namesakeSets is how many cut sets HasCutSet looks through when events share a name.
const namesakeSets = 1000

// HasCutSet reports whether the events of these names are a minimal cut set. It solves only what is
// left of the tree when no other event occurs, so it is quick however hard the whole tree is.
func (p *Problem) HasCutSet(ctx context.Context, names []string) (bool, error) {
	names = slices.Compact(slices.Sorted(slices.Values(names)))
	rest := *p
	rest.circuit = p.circuit.Restrict(func(v int) bool {
		_, named := slices.BinarySearch(names, p.events[v].Name)
		return named
	})
	solution, err := rest.Solve(ctx)
	if err != nil {
		return false, err
	}
	sets, err := solution.CutSets()
	if err != nil {
		return false, err
	}
	return slices.ContainsFunc(sets.Likeliest(namesakeSets), func(set CutSet) bool {
		return slices.Equal(set.Names(), names)
	}), nil
}
