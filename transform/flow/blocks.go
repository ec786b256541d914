package flow

import (
	"slices"

	"github.com/modellint/modellint/internal/diag/rule"
)

// nesting folds each fork, with its branches up to their join, into one block.
//
// A fork's branches may close in stages, at several joins, and several forks may close at one.
// Either way the result is blocks within blocks. Where no such nesting exists, the flow is tangled.
type nesting struct {
	graph    *Graph
	folded   map[*Node]*Node // by fork; nil while it is being folded, and if it is tangled
	closedBy map[*Node]*Node // the fork of each join
	passed   map[*Node]bool  // joins that lie wholly within one flow
	tangle   *Node           // the first tangled fork
}

// strand is one flow out of a fork, followed as far as the joins that it meets first.
type strand struct {
	entry   *Node
	joins   []*Node
	ends    bool // it may end before any
	returns bool // it may come back to the fork, or to one around it
}

func nest(g *Graph) *nesting {
	n := &nesting{graph: g, folded: map[*Node]*Node{}, closedBy: map[*Node]*Node{}, passed: map[*Node]bool{}}
	for _, node := range slices.Backward(g.Nodes) {
		if _, done := n.folded[node]; node.Kind == Fork && !done {
			n.fold(node)
		}
	}
	return n
}

func (n *nesting) fold(fork *Node) {
	n.folded[fork] = nil
	var strands []*strand
	for _, edge := range fork.Edges {
		strands = append(strands, n.follow(edge.To))
	}
	block := n.close(fork, strands)
	if block == nil {
		n.tangle = fork
		block = n.block(fork, nil, nil) // lets the forks around it be folded; Nests keeps it from being used
	}
	n.folded[fork] = block
}

func (n *nesting) follow(entry *Node) *strand {
	s := &strand{entry: entry}
	Order(entry, func(node *Node) []*Node {
		n.graph.Spend(VisitSteps + len(node.Edges))
		if _, met := n.folded[node]; node.Kind == Fork && !met {
			n.fold(node)
		}
		switch {
		case node.Kind == End:
			s.ends = true
		case node.Kind == Join && !n.passed[node]:
			s.joins = append(s.joins, node)
		case node.Kind == Fork && n.folded[node] == nil:
			s.returns = true
		case node.Kind == Fork:
			return []*Node{n.folded[node]}
		default:
			return node.Successors()
		}
		return nil
	})
	return s
}

// close joins a fork's strands, at the earliest join first, until one is left. It returns nil if they are tangled.
func (n *nesting) close(fork *Node, strands []*strand) *Node {
	for {
		join := n.nextJoin(fork, strands)
		if join == nil {
			return n.detach(fork, strands)
		}
		var meeting, others, loose []*strand
		for _, s := range strands {
			switch {
			case slices.Contains(s.joins, join):
				meeting = append(meeting, s)
			case len(s.joins) == 0 && !s.returns:
				loose = append(loose, s)
			default:
				others = append(others, s)
			}
		}
		isOwn := n.graph.dominates(fork, join)
		if len(meeting) == 1 && isOwn && (len(others) > 0 || n.closedBy[join] != nil) {
			n.passed[join] = true
			*meeting[0] = *n.follow(meeting[0].entry)
			continue
		}
		if slices.ContainsFunc(meeting, func(s *strand) bool { return len(s.joins) > 1 || s.returns }) {
			return nil
		}
		n.closedBy[join], n.passed[join] = fork, isOwn
		n.warnOfStarving(fork, join, meeting, loose)
		block := n.block(fork, append(meeting, loose...), join)
		if len(others) == 0 {
			return block
		}
		strands = append(others, n.follow(block))
	}
}

// nextJoin returns the earliest join that several strands meet, or that only this fork leads to.
func (n *nesting) nextJoin(fork *Node, strands []*strand) *Node {
	met := map[*Node]int{}
	var earliest *Node
	for _, s := range strands {
		n.graph.Spend(1 + 2*len(s.joins))
		for _, join := range s.joins {
			met[join]++
			if (met[join] > 1 || n.graph.dominates(fork, join)) && (earliest == nil || join.order < earliest.order) {
				earliest = join
			}
		}
	}
	return earliest
}

// detach folds a fork whose strands do not meet. One of them at most may go on to an outer join or
// round a loop; the others then run beside it to their ends.
func (n *nesting) detach(fork *Node, strands []*strand) *Node {
	var carriers, loose []*strand
	for _, s := range strands {
		if len(s.joins) > 0 || s.returns {
			carriers = append(carriers, s)
		} else {
			loose = append(loose, s)
		}
	}
	if len(carriers) > 1 {
		return nil
	}
	block := n.block(fork, loose, nil)
	if len(carriers) == 1 {
		block.Edges = []Edge{onward(carriers[0].entry)}
	}
	return block
}

func (n *nesting) block(fork *Node, strands []*strand, join *Node) *Node {
	block := &Node{Name: fork.Name, Pos: fork.Pos, Kind: Block, Join: join, Edges: []Edge{onward(n.graph.End)}, order: fork.order}
	if join != nil {
		block.Name, block.Edges[0].To = fork.Name+" … "+join.Name, join
	}
	for _, s := range strands {
		block.Branches = append(block.Branches, Branch{Entry: s.entry, Awaited: len(s.joins) > 0})
	}
	return block
}

func (n *nesting) warnOfStarving(fork, join *Node, meeting, loose []*strand) {
	findings := n.graph.run.Findings
	for _, s := range meeting {
		if s.ends {
			findings.Add(rule.StarvedJoin, join.Pos, "the branch %q of %q may end without reaching the join %q, and what follows is then skipped; "+
				"if that is not meant, lead all its ways to the join", s.entry.Name, fork.Name, join.Name)
		}
	}
	for _, s := range loose {
		findings.Add(rule.StarvedJoin, join.Pos, "the branch %q of %q never reaches the join %q, which is taken not to wait for it; "+
			"if that is not meant, lead it to the join", s.entry.Name, fork.Name, join.Name)
	}
}

// Nests reports whether the forks nest, so that Folded can be used. If they do not, it says so in a finding.
func (g *Graph) Nests() bool {
	if fork := g.blocks.tangle; fork != nil {
		g.ReportTangle(fork)
	}
	return g.blocks.tangle == nil
}

// ReportTangle says that the flow cannot be analysed because of a fork.
func (g *Graph) ReportTangle(fork *Node) {
	g.run.Findings.Add(rule.TangledFlow, fork.Pos, "in %q, flows cross into or out of the branches of the fork %q; "+
		"a loop or a use case needs each fork and its join to form one block", g.Element.Name, fork.Name)
}

// Folded returns the block that stands for a fork, and any other node as it is.
func (g *Graph) Folded(node *Node) *Node {
	if node.Kind == Fork {
		return g.blocks.folded[node]
	}
	return node
}

// ForkOf returns the fork that a join closes, or nil if the flow is tangled there.
func (g *Graph) ForkOf(join *Node) *Node { return g.blocks.closedBy[join] }
