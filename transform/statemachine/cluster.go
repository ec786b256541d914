package statemachine

import (
	"slices"

	"github.com/modellint/modellint/internal/model/expr"
	"github.com/modellint/modellint/internal/solve/markov"
	"github.com/modellint/modellint/transform/statemachine/machine"
)

// cluster is machines that guards, calls, standby or crews tie together, as a condition sees them.
type cluster struct {
	tests []*formula // the largest parts of the condition that read this cluster alone

	// Either it is one slot that nothing ties to another, or it needs a chain.
	modes *modes
	chain *chain
}

// clustered is a condition whose tests each read one cluster.
type clustered struct {
	top      *formula
	clusters []*cluster
	of       map[*formula]*cluster // for each test
}

// cluster sorts the machines of a condition into clusters.
func (s *study) cluster(condition *formula) *clustered {
	c := &clustered{of: map[*formula]*cluster{}}
	leaves := condition.leaves()
	tests := make([]*expr.Expr, len(leaves))
	for i, leaf := range leaves {
		tests[i] = leaf.test
	}
	for _, group := range s.system.Independent(tests, true) {
		for i, cluster := range s.clustersOf(pick(tests, group)) {
			c.of[leaves[group[i]]] = cluster
		}
	}
	c.top = fold(condition, c.regroup)
	for _, test := range c.top.leaves() {
		cluster := c.of[test]
		if cluster.tests == nil {
			c.clusters = append(c.clusters, cluster)
		}
		cluster.tests = append(cluster.tests, test)
	}
	return c
}

// clustersOf gives the cluster of each of some tests that share machines. That is the same for all,
// unless they read only the independent failures of one free machine.
func (s *study) clustersOf(tests []*expr.Expr) []*cluster {
	shared := slices.Repeat([]*cluster{{}}, len(tests))
	slice := s.system.Slice(true).Observe(tests...)
	if slice.Size() != 1 || !isStatic(slice) {
		return shared
	}
	own, bySlot := make([]*cluster, len(tests)), map[int]*cluster{}
	for i, test := range tests {
		slot, ok := soleSlot(test)
		if !ok {
			return shared
		}
		if bySlot[slot] == nil {
			bySlot[slot] = &cluster{modes: modesOf(slice, s.system.Slots[slot])}
		}
		own[i] = bySlot[slot]
	}
	return own
}

// regroup makes one test of all the inputs of a gate that read the same cluster. In a vote it makes
// one for each number of them, so that which ones hold is not told apart.
func (c *clustered) regroup(f *formula, inputs []*formula) *formula {
	if f.test != nil {
		return f
	}
	var args []*formula
	var order []*cluster
	inside := map[*cluster][]*formula{}
	for _, input := range inputs {
		cluster := c.of[input]
		if cluster == nil {
			args = append(args, input)
			continue
		}
		if inside[cluster] == nil {
			order = append(order, cluster)
		}
		inside[cluster] = append(inside[cluster], input)
	}
	test := func(cluster *cluster, needed int) *formula {
		group := inside[cluster]
		if len(group) == 1 {
			return group[0]
		}
		merged := &formula{test: gateOf(needed, group...).term()}
		c.of[merged] = cluster
		return merged
	}
	if len(order) == 1 && len(args) == 0 {
		return test(order[0], f.min)
	}
	needed := f.min
	for _, cluster := range order {
		size := len(inside[cluster])
		// With fewer than least, the other inputs could not make up the rest.
		least := max(1, f.min-(len(inputs)-size))
		needed -= least - 1
		for count := least; count <= min(size, f.min); count++ {
			args = append(args, test(cluster, count))
		}
	}
	return gateOf(needed, args...)
}

// soleSlot returns the slot that a term reads, if there is just one.
func soleSlot(term *expr.Expr) (slot int, ok bool) {
	slot, ok = -1, true
	term.Walk(func(node *expr.Expr) {
		if node.Op == expr.Read || node.Op == expr.Within {
			ok = ok && (slot < 0 || slot == node.Slot)
			slot = node.Slot
		}
	})
	return slot, ok && slot >= 0
}

// isStatic reports whether all that the machines of a slice do is fail, whatever the others do, and be repaired.
func isStatic(slice *machine.Slice) bool {
	for _, c := range slice.Components() {
		if slice.Depth(c) != machine.Outline {
			return false
		}
		for _, t := range slice.Transitions(c) {
			if t.Kind == machine.Failing && isGuarded(t) {
				return false
			}
		}
	}
	return true
}

// isGuarded reports whether a failure waits for anything but its own absence.
func isGuarded(failing *machine.Transition) bool {
	if failing.From != nil {
		return !failing.Guard.Is(true)
	}
	return failing.Guard.Op != expr.Not || failing.Guard.Args[0] != failing.Failure.Holds
}

// modes is the failures that compete for one slot of a static machine.
type modes struct {
	slot      *machine.Slot
	failing   []*machine.Transition // those that can occur
	repairing []*machine.Transition
}

func modesOf(slice *machine.Slice, slot *machine.Slot) *modes {
	m := &modes{slot: slot}
	for _, t := range slice.Transitions(slot.Owner) {
		switch {
		case t.Failure != slot.Failure && (slot.Failure != nil || t.From == nil):
		case t.Kind == machine.Repairing:
			m.repairing = append(m.repairing, t)
		case t.Rate.PerHour > 0 || t.Rate.Gaps != nil:
			m.failing = append(m.failing, t)
		}
	}
	return m
}

// holds tells whether a test holds while the slot is in no failure, and then while it is in each.
func (m *modes) holds(test *expr.Expr) []bool {
	holds := make([]bool, 1+len(m.failing))
	for state := range holds {
		value := m.slot.Initial
		if state > 0 && m.slot.Failure != nil {
			value = 1
		} else if state > 0 {
			value = m.failing[state-1].To.Entry
		}
		holds[state] = test.Eval(func(int) int { return value }) != 0
	}
	return holds
}

// chain has the states in the order of holds. As in every chain, a rate that is not known stands as 1.
func (m *modes) chain() *markov.Chain {
	rateOf := func(t *machine.Transition) float64 {
		if t.Rate.Gaps != nil {
			return 1
		}
		return t.Rate.PerHour
	}
	var chain markov.Builder
	for i, failing := range m.failing {
		chain.Add(0, 1+i, rateOf(failing))
		for _, repairing := range m.repairing {
			if repairing.Failure == failing.Failure {
				chain.Add(1+i, 0, rateOf(repairing))
			}
		}
	}
	return chain.Chain(1 + len(m.failing))
}
