package flow

import (
	"slices"

	"github.com/modellint/modellint/internal/diag/phrase"
	"github.com/modellint/modellint/internal/diag/rule"
)

// finish orders the nodes, and reports whether every loop can end and every join closes a fork.
func (g *Graph) finish() bool {
	g.Nodes = Order(g.Start, (*Node).Successors)
	for i, node := range g.Nodes {
		node.order = i
	}
	if !g.checkEnds() {
		return false
	}
	if slices.ContainsFunc(g.Nodes, func(node *Node) bool { return node.Kind == Fork || node.Kind == Join }) {
		g.dominator = Dominators(g.Start, (*Node).Successors)
	}
	g.blocks = nest(g)
	return g.checkJoins()
}

func isPossible(edge Edge) bool { return !edge.Chance.Known() || edge.Chance.Yes > 0 }

// checkEnds works back from the end. A fork can end only if all its branches can.
func (g *Graph) checkEnds() bool {
	before, waiting := map[*Node][]*Node{}, map[*Node]int{}
	for _, node := range g.Nodes {
		waiting[node] = 1
		if node.Kind == Fork {
			waiting[node] = len(node.Edges)
		}
		for _, edge := range node.Edges {
			if isPossible(edge) {
				before[edge.To] = append(before[edge.To], node)
			}
		}
	}
	waiting[g.End] = 0
	for ending := []*Node{g.End}; len(ending) > 0; ending = ending[1:] {
		for _, node := range before[ending[0]] {
			waiting[node]--
			if waiting[node] == 0 {
				ending = append(ending, node)
			}
		}
	}
	isStuck := func(node *Node) bool { return waiting[node] > 0 }
	seen := map[*Node]bool{}
	for _, node := range g.Nodes {
		var path []*Node
		for ; isStuck(node) && !seen[node]; node = node.Edges[slices.IndexFunc(node.Edges, func(e Edge) bool { return isPossible(e) && isStuck(e.To) })].To {
			seen[node], path = true, append(path, node)
		}
		if from := slices.Index(path, node); from >= 0 {
			g.reportEndless(path[from:])
		}
	}
	return len(seen) == 0
}

func (g *Graph) reportEndless(circle []*Node) {
	circle = slices.DeleteFunc(circle, func(node *Node) bool { return node.Name == "" })
	var names []string
	for _, node := range circle {
		names = append(names, node.Name)
	}
	g.run.Findings.Add(rule.EndlessLoop, circle[0].Pos, "in %q, the loop through %s cannot end; give it a way out with a chance above 0",
		g.Element.Name, phrase.Some(phrase.Quoted(names), 6))
}

func (g *Graph) checkJoins() bool {
	sound, afterFork := true, false
	for _, node := range g.Nodes {
		afterFork = afterFork || node.Kind == Fork
		if node.Kind != Join || g.blocks.closedBy[node] != nil {
			continue
		}
		// Where forks do not nest, any fork before a join may be the one that it closes.
		if g.blocks.tangle != nil && afterFork {
			continue
		}
		g.run.Findings.Add(rule.UnmatchedJoin, node.Pos, "the join %q closes no fork, so it would wait for ever; "+
			"to merge the branches of a decision, lead them straight to the next step", node.Name)
		sound = false
	}
	return sound
}

// dominates reports whether every path to b passes a.
func (g *Graph) dominates(a, b *Node) bool {
	for b != nil && b.order > a.order {
		g.Spend(1)
		b = g.dominator[b]
	}
	return a == b
}
