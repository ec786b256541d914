package faulttree

import (
	"cmp"
	"iter"
	"math"
	"slices"

	"github.com/modellint/modellint/internal/solve/faulttree/circuit"
	"github.com/modellint/modellint/internal/solve/faulttree/dd"
)

// diagram builds a module's diagram, and returns it with its variable order. If the budget runs out
// first, ok is false and the order is the one that got furthest.
func (s *Solution) diagram(m *circuit.Module) (f dd.Function, order circuit.Order, ok bool) {
	// Most modules are done before other orders could even be worked out. A lone gate is the same in any.
	order = m.PlainOrder()
	lone, polls := len(m.Nodes) <= m.Vars+2, 8+len(m.Nodes)/64
	c := s.construct(m, order, func(nodes int) bool {
		polls--
		return s.budget.poll(nodes) && (lone || polls > 0)
	})
	switch {
	case c.run():
		return c.result(), order, true
	case lone:
		return dd.Function{}, order, false
	}
	return s.race(m)
}

// contender is a construction under one variable order, which can be paused.
type contender struct {
	*construction
	order    circuit.Order
	place    int   // among the proposed orders
	progress []int // after each poll so far
	finished bool
	resume   func() (nodes int, paused bool)
	stop     func()
	nodes    int
}

func (s *Solution) enter(m *circuit.Module, order circuit.Order, place int) *contender {
	c := &contender{order: order, place: place}
	c.resume, c.stop = iter.Pull(func(yield func(int) bool) {
		c.construction = s.construct(m, c.order, yield)
		c.finished = c.run()
	})
	return c
}

// race builds a diagram under several orders by turns, and keeps the first that is done. Turns are
// measured in steps and never in time, so the same order wins on every machine.
func (s *Solution) race(m *circuit.Module) (f dd.Function, order circuit.Order, ok bool) {
	var field []*contender
	for place, order := range m.Orders() {
		field = append(field, s.enter(m, order, place))
	}
	defer func() {
		for _, c := range field {
			c.stop()
		}
	}()
	for {
		c := slices.MinFunc(field, func(a, b *contender) int { return cmp.Compare(a.cost(field), b.cost(field)) })
		for range 2 + len(c.progress)/16 {
			c.nodes, _ = c.resume()
			if c.finished {
				return c.result(), c.order, true
			}
			c.progress = append(c.progress, c.built)
			field = s.cull(field)
			if !s.budget.poll(field[0].nodes) {
				return dd.Function{}, slices.MaxFunc(field, byProgress).order, false
			}
			if !slices.Contains(field, c) {
				break
			}
		}
	}
}

// cost is the work that a contender has had, with a handicap for its place among the proposals and
// for each rival that got further with as much work. The next turn goes to the lowest. The place
// weighs little, since a favourite can lead for long and then explode.
func (c *contender) cost(field []*contender) float64 {
	polls, ahead := len(c.progress), 0
	for _, rival := range field {
		if seen := min(polls, len(rival.progress)); seen > 0 && rival.progress[seen-1] > c.progress[polls-1] {
			ahead++
		}
	}
	return float64(polls+1) * math.Sqrt(float64(c.place+1)) * math.Pow(3, float64(ahead))
}

func byProgress(a, b *contender) int { return cmp.Compare(a.reached(), b.reached()) }

func (c *contender) reached() int {
	if len(c.progress) == 0 {
		return 0
	}
	return c.progress[len(c.progress)-1]
}

// cull retires the contenders that are furthest behind until the rest fit the node limit.
func (s *Solution) cull(field []*contender) []*contender {
	for len(field) > 1 {
		nodes := 0
		for _, c := range field {
			nodes += c.nodes
		}
		if nodes <= s.budget.nodes {
			break
		}
		last := slices.MinFunc(field, byProgress)
		last.stop()
		field = slices.DeleteFunc(field, func(c *contender) bool { return c == last })
	}
	return field
}
