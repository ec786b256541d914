package lower

import "slices"

// Place is a block of a structured flow, such as a branch or a called action. Nil is the outermost.
type Place struct {
	name  string
	outer *Place
}

// Within returns a block inside p.
func (p *Place) Within(name string) *Place { return &Place{name: name, outer: p} }

// path names the innermost blocks, up to a depth.
func (p *Place) path(depth int) string {
	if p == nil {
		return "main flow"
	}
	if depth == 1 || p.outer == nil {
		return p.name
	}
	return p.outer.path(depth-1) + ", " + p.name
}

// Places tells namesakes apart by the blocks that they stand in. Unlike their neighbours, those
// stay the same when a step is inserted. The zero value is ready.
type Places struct {
	namesakes map[string][]placed
}

type placed struct {
	node  *Node
	place *Place
	areas []string
}

// Add notes where a node stands. Its areas, such as a lane, are tried before its blocks.
func (p *Places) Add(node *Node, place *Place, areas ...string) {
	if p.namesakes == nil {
		p.namesakes = map[string][]placed{}
	}
	if node.Name != "" {
		p.namesakes[node.Name] = append(p.namesakes[node.Name], placed{node, place, areas})
	}
}

// TellApart sets Within of each namesake to the least that only it can claim.
func (p *Places) TellApart() {
	const deepest = 4
	for _, group := range p.namesakes {
		if len(group) < 2 {
			continue
		}
		wishes := make([]Wish, len(group))
		for i, each := range group {
			wishes[i].Hints = slices.Clone(each.areas)
			for depth := 1; depth <= deepest; depth++ {
				wishes[i].Hints = append(wishes[i].Hints, each.place.path(depth))
			}
		}
		for i, name := range Unique(wishes) {
			if name[len(name)-1] == ')' {
				group[i].node.Within = name[len(" (") : len(name)-1]
			}
		}
	}
}
