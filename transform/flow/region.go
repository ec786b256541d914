package flow

import (
	"github.com/modellint/modellint/internal/solve/markov/absorbing"
	"github.com/modellint/modellint/internal/solve/prob"
)

// Region is a stretch of a flow that one thread of control runs through, its forks folded into blocks.
type Region struct {
	Nodes []*Node // its entry first; none if it is left at once
	Entry *Node
	index map[*Node]int
}

// Region returns the nodes from entry up to the end, or up to those that lie outside. The graph's forks must nest.
func (g *Graph) Region(entry *Node, outside func(*Node) bool) *Region {
	r := &Region{Entry: entry, index: map[*Node]int{}}
	inside := func(node *Node) bool { return node != g.End && !outside(node) }
	if !inside(entry) {
		return r
	}
	r.Nodes = Order(entry, func(node *Node) []*Node {
		g.Spend(VisitSteps + len(g.Folded(node).Edges))
		var next []*Node
		for _, edge := range g.Folded(node).Edges {
			if inside(edge.To) {
				next = append(next, edge.To)
			}
		}
		return next
	})
	for i, node := range r.Nodes {
		r.index[node], r.Nodes[i] = i, g.Folded(node)
	}
	return r
}

// Branch returns the region of one branch of a block.
func (g *Graph) Branch(block *Node, branch Branch) *Region {
	return g.Region(branch.Entry, func(node *Node) bool { return node == block.Join })
}

// Index returns the place in Nodes of the node that an edge leads to, if that is in the region.
func (r *Region) Index(node *Node) (int, bool) {
	i, ok := r.index[node]
	return i, ok
}

// Fate is how one pass through a node turns out. The three add up to 1.
type Fate struct {
	Fails   float64
	GoesOn  float64
	Starves float64 // only a block does, when an awaited branch ends short of its join
}

// Walker works out where runs through a flow go. All the numbers that it meets must be known.
type Walker struct {
	graph *Graph
	fails func(action *Node) prob.P
	fates map[*Node]Fate
}

// Walker returns a walker under which each pass through an action fails with the given chance.
func (g *Graph) Walker(fails func(action *Node) prob.P) *Walker {
	return &Walker{graph: g, fails: fails, fates: map[*Node]Fate{}}
}

// NeverFails is for a walker that follows control alone.
func NeverFails(*Node) prob.P { return prob.Never }

// Visits returns how often one run is expected to enter each of a region's nodes.
func (w *Walker) Visits(r *Region) []float64 {
	if len(r.Nodes) == 0 {
		return nil
	}
	out := len(r.Nodes)
	chain := absorbing.New(out+1, w.graph.Spend)
	for i, node := range r.Nodes {
		fate := w.Fate(node)
		chain.Add(i, out, fate.Fails+fate.Starves)
		for _, edge := range node.Edges {
			to, inside := r.Index(edge.To)
			if !inside {
				to = out
			}
			chain.Add(i, to, fate.GoesOn*edge.Chance.Yes)
		}
	}
	return chain.Visits(0)[:out]
}

// Fate returns how one pass through a node turns out.
func (w *Walker) Fate(node *Node) Fate {
	switch node.Kind {
	case Action:
		fails := w.fails(node)
		return Fate{Fails: fails.Yes, GoesOn: fails.No}
	case Block:
		if _, done := w.fates[node]; !done {
			w.fates[node] = w.fateOfBlock(node)
		}
		return w.fates[node]
	}
	return Fate{GoesOn: 1}
}

func (w *Walker) fateOfBlock(block *Node) Fate {
	all := Fate{GoesOn: 1}
	for _, branch := range block.Branches {
		one := w.fateOfBranch(w.graph.Branch(block, branch))
		if !branch.Awaited {
			one.GoesOn, one.Starves = one.GoesOn+one.Starves, 0
		}
		all = Fate{
			Fails:   all.Fails + (all.GoesOn+all.Starves)*one.Fails,
			GoesOn:  all.GoesOn * one.GoesOn,
			Starves: all.Starves*(one.GoesOn+one.Starves) + all.GoesOn*one.Starves,
		}
	}
	return all
}

// fateOfBranch counts reaching the join as going on, and reaching the end as starving it.
func (w *Walker) fateOfBranch(r *Region) Fate {
	var fate Fate
	leave := func(to *Node, probability float64) {
		if to == w.graph.End {
			fate.Starves += probability
		} else {
			fate.GoesOn += probability
		}
	}
	if len(r.Nodes) == 0 {
		leave(r.Entry, 1)
	}
	for i, visits := range w.Visits(r) {
		pass := w.Fate(r.Nodes[i])
		fate.Fails += visits * pass.Fails
		fate.Starves += visits * pass.Starves
		for _, edge := range r.Nodes[i].Edges {
			if _, inside := r.Index(edge.To); !inside {
				leave(edge.To, visits*pass.GoesOn*edge.Chance.Yes)
			}
		}
	}
	return fate
}
