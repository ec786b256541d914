package activity

import (
	"cmp"
	"maps"
	"slices"

	"github.com/modellint/modellint/internal/solve/faulttree"
	"github.com/modellint/modellint/transform/flow"
)

// term is one reason for a stage to run: the activity starts, a decision that runs takes a guard,
// or a join gets all its branches.
type term struct {
	origin *stage // nil for the start
	rank   [2]int // of the origin, and of the guard in it
	causes []faulttree.Node
}

// condition holds when any of its terms does. Stages in a row share one.
type condition struct {
	terms  []*term
	first  *stage
	causes []faulttree.Node
}

// conditions says when each stage runs, in the fewest terms: where all the guards of a decision
// have merged again, the decision's own condition takes their place.
type conditions struct {
	graph  *flow.Graph
	rank   map[*stage]int
	start  *term
	of     map[*stage]*condition
	guards map[*stage][]*term
	joins  map[*stage]gatedJoin

	before    map[*stage][]*stage
	dominator map[*stage]*stage
}

func conditionsOf(g *flow.Graph, stages []*stage) *conditions {
	c := &conditions{
		graph: g, rank: map[*stage]int{}, start: &term{rank: [2]int{-1}}, of: map[*stage]*condition{},
		guards: map[*stage][]*term{}, joins: map[*stage]gatedJoin{}, before: map[*stage][]*stage{},
	}
	if slices.ContainsFunc(stages, func(s *stage) bool { return s.isJoin }) {
		c.dominator = flow.Dominators(stages[0], (*stage).successors)
	}
	arriving := map[*stage][]*condition{stages[0]: {{terms: []*term{c.start}, first: stages[0]}}}
	for rank, s := range stages {
		g.Spend(0) // only to see whether the context has ended
		c.rank[s] = rank
		c.of[s] = c.conditionOf(s, arriving[s])
		for i, next := range s.next {
			passed := c.of[s]
			if s.choices != nil {
				c.guards[s] = append(c.guards[s], &term{origin: s, rank: [2]int{rank, i}})
				passed = &condition{terms: c.guards[s][i : i+1 : i+1], first: next}
			}
			arriving[next], c.before[next] = append(arriving[next], passed), append(c.before[next], s)
		}
	}
	return c
}

func (c *conditions) conditionOf(s *stage, arriving []*condition) *condition {
	if s.isJoin {
		if from, arrival := c.dominator[s], c.arrival(s); arrival != nil {
			joined := &term{rank: [2]int{c.rank[s], -1}}
			c.joins[s] = gatedJoin{from: from, arrival: arrival, term: joined}
			return &condition{terms: []*term{joined}, first: s}
		}
	}
	if len(arriving) == 1 {
		return arriving[0]
	}
	terms, taken := map[*term]bool{}, map[*stage]int{}
	var add func(*term)
	add = func(t *term) {
		c.graph.Spend(flow.VisitSteps)
		if terms[t] {
			return
		}
		terms[t] = true
		if t.origin == nil {
			return
		}
		taken[t.origin]++
		if taken[t.origin] == len(t.origin.next) {
			for _, outer := range c.of[t.origin].terms {
				add(outer)
			}
		}
	}
	for _, each := range arriving {
		for _, t := range each.terms {
			add(t)
		}
	}
	always := terms[c.start]
	maps.DeleteFunc(terms, func(t *term, _ bool) bool {
		return always && t != c.start || t.origin != nil && taken[t.origin] == len(t.origin.next)
	})
	return &condition{first: s, terms: slices.SortedFunc(maps.Keys(terms), func(a, b *term) int {
		return cmp.Or(cmp.Compare(a.rank[0], b.rank[0]), cmp.Compare(a.rank[1], b.rank[1]))
	})}
}
