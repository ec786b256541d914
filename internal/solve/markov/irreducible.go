package markov

import "slices"

// asOneClass returns a large chain as one class, if a quick test shows that every state leads to
// every other. That spares most models the scattered reads of a depth-first search.
func (c *carver) asOneClass(reward []float64) *class {
	if c.chain.States() <= smallSystem || !allFollowFirst(c.chain) {
		return nil
	}
	if whole := c.class(sequence(c.chain.States()), reward); whole.halves().allLeadTo(slices.Index(whole.states, 0)) {
		return whole
	}
	return nil
}

// allFollowFirst relies on states being numbered as a search from the first one meets them.
// It also wants every state to have a move.
func allFollowFirst(c *Chain) bool {
	met := int32(1)
	for state := range c.States() {
		targets, _ := c.Row(state)
		if int32(state) >= met || len(targets) == 0 {
			return false
		}
		for _, target := range targets {
			if target == met {
				met++
			}
		}
	}
	return true
}

// allLeadTo passes to and fro over the states that are not yet known to.
func (h *halves) allLeadTo(goal int) bool {
	const mostPasses = 16 // over all states, in total
	n := len(h.hold)
	leads, open := make([]bool, n), slices.Delete(sequence(n), goal, goal+1)
	leads[goal] = true
	leadsThrough := func(side *Chain, state int32) bool {
		targets, _ := side.Row(int(state))
		return slices.ContainsFunc(targets, func(target int32) bool { return leads[target] })
	}
	for visits := 0; len(open) > 0; {
		visits += len(open)
		if visits > mostPasses*n {
			return false
		}
		still := open[:0]
		for _, state := range open {
			leads[state] = leadsThrough(&h.lower, state) || leadsThrough(&h.upper, state)
			if !leads[state] {
				still = append(still, state)
			}
		}
		if len(still) == len(open) {
			return false
		}
		open = still
		slices.Reverse(open)
	}
	return true
}
