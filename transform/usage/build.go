package usage

import (
	"slices"

	"github.com/modellint/modellint/internal/diag/rule"
	"github.com/modellint/modellint/internal/model/analysis"
	"github.com/modellint/modellint/internal/solve/markov/absorbing"
	"github.com/modellint/modellint/internal/solve/prob"
	"github.com/modellint/modellint/transform/flow"
)

// builder makes the transition graphs of one flow and of its concurrent branches.
type builder struct {
	flow       *flow.Graph
	walker     *flow.Walker
	prefix     string // tells this flow's own nodes from those of others
	performers map[string]Interval
	composites map[*flow.Node]*Node
	findings   *rule.Findings
	assemble   assembler
}

// assembler makes the graph of a region from its labelled steps.
type assembler func(*builder, *route) *Graph

// route is a region without its control nodes. The chain's states are the region's steps, then the start and the end.
type route struct {
	*flow.Region
	chain      *absorbing.Chain
	labels     [][]*Node // of each state; nil for a control node
	start, end int
}

// next returns the ways out of a labelled step, or of the start.
func (r *route) next(step int) []absorbing.Transition { return r.chain.From(exitOf(step, r.end)) }

// graphOf returns nil if a guard lacks its probability.
func graphOf(run *analysis.Run, g *flow.Graph, performers map[string]Interval, assemble assembler) *Graph {
	for _, node := range g.Nodes {
		if slices.ContainsFunc(node.Edges, func(edge flow.Edge) bool { return !edge.Chance.Known() }) {
			return nil
		}
	}
	b := &builder{
		flow: g, walker: g.Walker(flow.NeverFails), prefix: g.Element.Name + ": ",
		findings: run.Findings, performers: performers, composites: map[*flow.Node]*Node{}, assemble: assemble,
	}
	if activity := run.Model.Activities.Get(g.Element.Name); activity != nil && &activity.Element != g.Element {
		b.prefix = "sequence " + b.prefix
	}
	return b.graph(g.Region(g.Start, func(*flow.Node) bool { return false }))
}

// labels returns the nodes that one step of the flow passes in turn; a control node has none.
func (b *builder) labels(step *flow.Node) []*Node {
	var labels []*Node
	if step.Performer.Failure != nil {
		labels = append(labels, &Node{Name: nodeName(step.Performer.Name), Failure: b.performers[step.Performer.Name]})
	}
	if step.FailsByItself {
		labels = append(labels, &Node{Name: b.prefix + step.Name, Failure: Interval{step.Own, step.Own}})
	}
	if step.Kind == flow.Block {
		labels = append(labels, b.composite(step))
	}
	return labels
}

// nodeName keeps a component from being taken for a state of the chain.
func nodeName(component string) string {
	if component == startName || component == endName || component == failedName {
		return "component " + component
	}
	return component
}

func (b *builder) composite(block *flow.Node) *Node {
	if b.composites[block] != nil {
		return b.composites[block]
	}
	node := &Node{Name: b.prefix + block.Name, Failure: Interval{prob.Never, prob.Never}}
	for _, branch := range block.Branches {
		graph := b.graph(b.flow.Branch(block, branch))
		failure := graph.failure(b.flow.Spend)
		node.Failure = Interval{node.Failure.Low.Or(failure.Low), node.Failure.High.Or(failure.High)}
		node.Branches = append(node.Branches, graph)
	}
	b.composites[block] = node
	return node
}

func (b *builder) graph(region *flow.Region) *Graph {
	r := &route{Region: region, start: len(region.Nodes), end: len(region.Nodes) + 1}
	r.chain = b.controlChain(region, r.start, r.end)
	r.labels = make([][]*Node, r.end+1)
	r.labels[r.start], r.labels[r.end] = []*Node{newStart()}, []*Node{nil}
	var control []int
	for i, step := range r.Nodes {
		r.labels[i] = b.labels(step)
		if r.labels[i] == nil {
			control = append(control, i)
		}
	}
	r.chain.Bypass(control)
	return b.assemble(b, r)
}

// byComponent is the paper's graph. It weighs each edge between labelled steps by how often one run
// is expected to take it, and merges the steps of each component.
func (b *builder) byComponent(r *route) *Graph {
	visits := append(b.walker.Visits(r.Region), 1)
	t := newTally()
	for i, passed := range r.labels[:r.end] {
		if passed == nil {
			continue
		}
		first, last := passed[0], passed[len(passed)-1]
		t.add(first, last, visits[i])
		for _, next := range r.next(i) {
			t.add(last, r.labels[next.To][0], visits[i]*next.Probability)
			if next.To == i && r.Nodes[i].Performer.Failure == nil {
				b.findings.Add(rule.UncountedRepeat, r.Nodes[i].Pos, "a use case counts %q once, though a loop repeats it, because the method drops "+
					"an edge from a node to itself; to count every pass, put another step in the loop", r.Nodes[i].Name)
			}
		}
	}
	return t.graph()
}

// exitOf is the state that holds a step's ways out. It is apart from the state in which the step
// is entered, so that a step that leads back to itself still has that edge.
func exitOf(step, end int) int { return end + 1 + step }

func (b *builder) controlChain(r *flow.Region, start, end int) *absorbing.Chain {
	chain := absorbing.New(2*(end+1), b.flow.Spend)
	stateOf := func(node *flow.Node) int {
		if i, inside := r.Index(node); inside {
			return i
		}
		return end
	}
	chain.Add(exitOf(start, end), stateOf(r.Entry), 1)
	for i, step := range r.Nodes {
		from, fate := i, b.walker.Fate(step)
		if step.Kind == flow.Action || step.Kind == flow.Block {
			from = exitOf(i, end)
		}
		chain.Add(from, end, fate.Starves)
		for _, edge := range step.Edges {
			chain.Add(from, stateOf(edge.To), fate.GoesOn*edge.Chance.Yes)
		}
	}
	return chain
}
