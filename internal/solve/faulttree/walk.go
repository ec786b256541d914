package faulttree

// Contents returns every event and gate of a tree once, in the order in which a depth-first walk
// finishes with them, so that each gate comes after its inputs.
func Contents(top Node) (events []*Event, gates []*Gate) {
	type visit struct {
		gate *Gate
		next int
	}
	seen := map[Node]bool{}
	path := []visit{{gate: &Gate{Inputs: []Node{top}}}}
	for {
		here := &path[len(path)-1]
		if here.next == len(here.gate.Inputs) {
			if len(path) == 1 {
				return events, gates
			}
			gates, path = append(gates, here.gate), path[:len(path)-1]
			continue
		}
		input := here.gate.Inputs[here.next]
		here.next++
		if seen[input] {
			continue
		}
		seen[input] = true
		switch input := input.(type) {
		case *Event:
			events = append(events, input)
		case *Gate:
			path = append(path, visit{gate: input})
		}
	}
}
