package markov

import "github.com/modellint/modellint/internal/algo/graph"

// components holds strongly connected components, each after all those that it leads to.
type components = graph.Components[int32]

// findComponents searches from the roots, and does not go on from a state that stops.
func findComponents(c *Chain, roots []int32, stop []bool) *components {
	return graph.StrongComponents(c.States(), func(state int32) []int32 {
		if stop != nil && stop[state] {
			return nil
		}
		return c.To[c.Start[state]:c.Start[state+1]]
	}, roots)
}

// isClosed reports whether no transition leaves a component.
func isClosed(chain *Chain, c *components, component int) bool {
	for _, state := range c.Members(component) {
		targets, _ := chain.Row(int(state))
		for _, target := range targets {
			if int(c.Of[target]) != component {
				return false
			}
		}
	}
	return true
}
