package markov

import "slices"

// asOneClass returns a large chain as one system in sweep order, if a quick test shows that every
// state leads to every other. That spares most models the scattered reads of a depth-first search.
func (c *carver) asOneClass(reward []float64) *system {
	if c.chain.States() <= smallSystem || !allFollowFirst(c.chain) {
		return nil
	}
	states := c.chain.inSweepOrder(sequence(c.chain.States()))
	if s := c.cut(states, reward, nothing); allLeadTo(&s.Chain, slices.Index(states, 0)) {
		return s
	}
	return nil
}

// allFollowFirst relies on states being numbered as a search from the first one meets them.
func allFollowFirst(c *Chain) bool {
	met := int32(1)
	for state := range c.States() {
		if int32(state) >= met {
			return false
		}
		targets, _ := c.Row(state)
		for _, target := range targets {
			if target == met {
				met++
			}
		}
	}
	return true
}

// allLeadTo passes to and fro over the states that are not yet known to.
func allLeadTo(c *Chain, goal int) bool {
	const mostPasses = 16 // over all states, in total
	leads, open := make([]bool, c.States()), slices.Delete(sequence(c.States()), goal, goal+1)
	leads[goal] = true
	for visits := 0; len(open) > 0; {
		if visits += len(open); visits > mostPasses*c.States() {
			return false
		}
		still := open[:0]
		for _, state := range open {
			targets, _ := c.Row(int(state))
			if leads[state] = slices.ContainsFunc(targets, func(target int32) bool { return leads[target] }); !leads[state] {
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
