package markov

import "slices"

// components holds strongly connected components, each after all those that it leads to.
type components struct {
	of      []int32 // by state; -1 for one that was not reached
	members []int32 // component by component, each in ascending order
	start   []int32
}

func (c *components) count() int { return len(c.start) - 1 }

func (c *components) get(component int) []int32 {
	return c.members[c.start[component]:c.start[component+1]]
}

// findComponents searches from the roots, and does not go on from a state that stops. It is
// Tarjan's algorithm (SIAM J. Comput. 1, 1972), with a stack of its own in place of recursion.
func findComponents(c *Chain, roots []int32, stop []bool) *components {
	type frame struct{ state, next, end, number int32 }
	const finished = 1<<31 - 1
	var (
		found   = &components{of: filled[int32](c.States(), -1), start: []int32{0}}
		lowest  = make([]int32, c.States()) // 0 until a state is visited
		open    []int32
		frames  []frame
		visited int32
	)
	enter := func(state int32) {
		visited++
		lowest[state], open = visited, append(open, state)
		f := frame{state, c.Start[state], c.Start[state+1], visited}
		if stop != nil && stop[state] {
			f.end = f.next
		}
		frames = append(frames, f)
	}
	for _, root := range roots {
		if lowest[root] == 0 {
			enter(root)
		}
		for len(frames) > 0 {
			f := &frames[len(frames)-1]
			for ; f.next < f.end && lowest[c.To[f.next]] != 0; f.next++ {
				lowest[f.state] = min(lowest[f.state], lowest[c.To[f.next]])
			}
			if f.next < f.end {
				enter(c.To[f.next])
				continue
			}
			frames = frames[:len(frames)-1]
			if lowest[f.state] != f.number {
				continue
			}
			first := len(open)
			for member := int32(-1); member != f.state; {
				first--
				member = open[first]
				lowest[member], found.of[member] = finished, int32(found.count())
			}
			found.start = append(found.start, found.start[found.count()]+int32(len(open)-first))
			open = open[:first]
		}
	}
	found.collect()
	return found
}

func (c *components) collect() {
	next := slices.Clone(c.start)
	c.members = make([]int32, c.start[c.count()])
	for state, component := range c.of {
		if component >= 0 {
			c.members[next[component]] = int32(state)
			next[component]++
		}
	}
}

// closed reports whether no transition leaves a component.
func (c *components) closed(chain *Chain, component int) bool {
	for _, state := range c.get(component) {
		targets, _ := chain.Row(int(state))
		for _, target := range targets {
			if int(c.of[target]) != component {
				return false
			}
		}
	}
	return true
}
