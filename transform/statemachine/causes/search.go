package causes

import (
	"context"
	"errors"
	"slices"
)

// comparisonsPerSet turns the limit on the sets that are kept into one on comparing them.
const comparisonsPerSet = 200

// Causes holds the minimal event sets of a graph's paths to its goals.
type Causes struct {
	// Sets lists the events of each cause. All lists are sorted.
	Sets [][]int

	graph   *Graph
	table   *table
	minimal [][]set // for each state, the minimal event sets of the paths to it
	whole   bool    // minimal also has the sets that hold a cause
	needed  []set   // for each state, the union of its minimal sets
}

// Find returns the causes, or ErrTooLarge if it would have to keep more than most sets.
//
// It is a label-setting search, as for paths that are shortest by several criteria: each state keeps
// the minimal sets of the paths to it, and the smaller sets are passed on first, so that none that is
// passed on is later withdrawn.
func Find(ctx context.Context, g *Graph, most int) (*Causes, error) {
	found, err := find(ctx, g, most, true)
	if errors.Is(err, ErrTooLarge) {
		return find(ctx, g, most, false)
	}
	return found, err
}

type label struct {
	state int32
	set   set
}

type search struct {
	*Causes
	budget  Budget
	most    int
	kept    int
	waiting [][]label // by the size of their sets
	causes  []set
	isCause map[set]bool
}

func find(ctx context.Context, g *Graph, most int, whole bool) (*Causes, error) {
	s := &search{
		Causes: &Causes{graph: g, table: newTable(g), minimal: make([][]set, g.States()), whole: whole},
		budget: Budget{Context: ctx, Left: most * comparisonsPerSet}, most: most, isCause: map[set]bool{},
	}
	s.minimal[0], s.waiting = []set{empty}, [][]label{{{0, empty}}}
	for size := 0; size < len(s.waiting); size++ {
		smaller := s.causes
		for i := 0; i < len(s.waiting[size]); i++ {
			if err := s.pass(s.waiting[size][i], smaller); err != nil {
				return nil, err
			}
		}
		s.waiting[size] = nil
	}
	for _, cause := range s.causes {
		s.Sets = append(s.Sets, s.table.events(cause))
	}
	slices.SortFunc(s.Sets, slices.Compare)
	return s.Causes, nil
}

// pass hands a label's set on to the states that follow. Smaller has the causes of fewer events.
func (s *search) pass(at label, smaller []set) error {
	g, work := s.graph, len(s.minimal[at.state])
	if !slices.Contains(s.minimal[at.state], at.set) {
		return s.budget.spend(work)
	}
	if g.Goal[at.state] || !s.whole {
		work += len(smaller)
		if s.isCause[at.set] || s.table.anyWithin(smaller, at.set) {
			return s.budget.spend(work)
		}
	}
	if g.Goal[at.state] {
		s.causes, s.isCause[at.set] = append(s.causes, at.set), true
	}
	for edge, end := g.edges(at.state); edge < end; edge++ {
		next := label{g.To[edge], s.table.with(at.set, g.Steps[g.Step[edge]].Events...)}
		work += 1 + len(s.minimal[next.state])
		var isNew bool
		s.minimal[next.state], isNew = s.table.offer(s.minimal[next.state], next.set)
		if !isNew {
			continue
		}
		size := s.table.size(next.set)
		for len(s.waiting) <= size {
			s.waiting = append(s.waiting, nil)
		}
		s.waiting[size] = append(s.waiting[size], next)
		s.kept++
	}
	if s.kept > s.most || len(s.table.bits) > s.most {
		return ErrTooLarge
	}
	return s.budget.spend(work)
}
