package activity

import (
	"fmt"
	"slices"

	"github.com/modellint/modellint/internal/diag/phrase"
	"github.com/modellint/modellint/internal/solve/faulttree"
	"github.com/modellint/modellint/internal/solve/prob"
	"github.com/modellint/modellint/transform/flow"
)

// A loop becomes one stage. The activity survives only if it survives the loop, so it is enough
// that the events of the loop's actions multiply to the loop's chance of survival, and that its
// ways out have the chances they have among the runs that survive. Both come from its Markov chain.

// loop is a strongly connected part of a flow, entered at one node.
type loop struct {
	graph    *flow.Graph
	body     *flow.Region
	branches map[*flow.Node][]*flow.Region // of each block within it, at any depth
	blocks   []*flow.Node                  // each after those within it
	starving map[*flow.Node]bool
	actions  []*flow.Node
	exits    []exit
	weighed  bool // every guard and own failure in it has its number
}

// exit is a way out of a loop: an edge, or a block that starves.
type exit struct {
	from    int // in the body
	edge    flow.Edge
	starves bool
}

// loopsAreSound refuses loops that cut through forks, whose passes would not be independent.
func (c *contraction) loopsAreSound() bool {
	entries, entered := map[int][]*flow.Node{}, map[*flow.Node]bool{}
	for _, node := range c.graph.Nodes {
		for _, next := range node.Successors() {
			if id := c.loops[next]; id != 0 && id != c.loops[node] && !entered[next] {
				entries[id], entered[next] = append(entries[id], next), true
			}
		}
	}
	for _, node := range c.graph.Nodes {
		id := c.loops[node]
		if id == 0 || node.Kind != flow.Fork && node.Kind != flow.Join {
			continue
		}
		if !c.graph.Nests() {
			return false
		}
		if fork := c.graph.ForkOf(node); fork != nil && c.loops[fork] != id && !slices.Equal(entries[id], []*flow.Node{node}) {
			c.graph.ReportTangle(fork)
			return false
		}
	}
	return true
}

func (c *contraction) contractLoop(entry *flow.Node, s *stage) {
	l := &loop{graph: c.graph, branches: map[*flow.Node][]*flow.Region{}, weighed: true}
	l.body = c.graph.Region(entry, func(node *flow.Node) bool { return node.Kind != flow.Block && c.loops[node] != c.loops[entry] })
	l.survey(l.body, map[*flow.Node]bool{})
	l.findExits()

	shares, exitChances := l.weigh()
	for _, action := range l.actions {
		if action.FailsByItself {
			c.expose(loopAction{action, c.loops[entry]}, s, shares[action])
		}
	}
	s.causes = append(s.causes, c.performers(l)...)
	for i, way := range l.exits {
		name := flow.GuardName(l.body.Nodes[way.from], way.edge)
		s.next = append(s.next, c.stageOf(way.edge.To))
		s.choices = append(s.choices, &faulttree.Event{Name: name, Chance: exitChances[i]})
	}
	s.makeExclusive()

	var names []string
	for _, node := range l.body.Nodes {
		names = append(names, node.Name)
	}
	c.notes = append(c.notes, "the loop through "+phrase.Some(names, 12))
}

func (l *loop) survey(r *flow.Region, seen map[*flow.Node]bool) {
	for _, node := range r.Nodes {
		if seen[node] {
			continue
		}
		seen[node] = true
		l.weighed = l.weighed && (!node.FailsByItself || node.Own.Known()) &&
			!slices.ContainsFunc(node.Edges, func(edge flow.Edge) bool { return !edge.Chance.Known() })
		if node.Kind == flow.Action {
			l.actions = append(l.actions, node)
		}
		for _, branch := range node.Branches {
			region := l.graph.Branch(node, branch)
			l.branches[node] = append(l.branches[node], region)
			l.survey(region, seen)
		}
		if node.Kind == flow.Block {
			l.blocks = append(l.blocks, node)
		}
	}
}

func (l *loop) findExits() {
	l.starving = l.starvingBlocks()
	for i, node := range l.body.Nodes {
		if l.starving[node] {
			l.exits = append(l.exits, exit{from: i, edge: flow.Edge{To: l.graph.End, Guard: "unjoined"}, starves: true})
		}
		for _, edge := range node.Edges {
			if _, inside := l.body.Index(edge.To); !inside {
				l.exits = append(l.exits, exit{from: i, edge: edge})
			}
		}
	}
}

// starvingBlocks finds the blocks in which an awaited branch may end short of the join.
func (l *loop) starvingBlocks() map[*flow.Node]bool {
	starving := map[*flow.Node]bool{}
	mayEnd := func(node *flow.Node) bool { return starving[node] || slices.Contains(node.Successors(), l.graph.End) }
	for _, block := range l.blocks {
		for i, branch := range block.Branches {
			starving[block] = starving[block] || branch.Awaited && slices.ContainsFunc(l.branches[block][i].Nodes, mayEnd)
		}
	}
	return starving
}

// weigh returns the chance of each action's own failure over all its passes, and that of each exit.
// The loop's whole hazard is shared among its actions by the hazard that each is exposed to.
func (l *loop) weigh() (shares map[*flow.Node]prob.P, exits []prob.P) {
	exits = make([]prob.P, len(l.exits))
	if !l.weighed {
		return nil, exits
	}
	failing, sound := l.graph.Walker(ownChance), l.graph.Walker(flow.NeverFails)
	lost := l.run(failing, exits)
	if lost.No == 0 {
		l.run(sound, exits) // no run survives, so any chances will do
	}
	return l.share(lost, l.passes(sound)), exits
}

func ownChance(action *flow.Node) prob.P {
	if action.FailsByItself {
		return action.Own
	}
	return prob.Never
}

// run returns the chance of failing in the loop, and fills in that of each exit among the survivors.
func (l *loop) run(w *flow.Walker, exits []prob.P) (lost prob.P) {
	visits := w.Visits(l.body)
	for i, node := range l.body.Nodes {
		lost.Yes += visits[i] * w.Fate(node).Fails
	}
	for i, way := range l.exits {
		fate := w.Fate(l.body.Nodes[way.from])
		taken := fate.GoesOn * way.edge.Chance.Yes
		if way.starves {
			taken = fate.Starves
		}
		exits[i] = prob.P{Yes: visits[way.from] * taken, No: lost.No}
		lost.No += exits[i].Yes
	}
	later := 0.0
	for i, taken := range slices.Backward(exits) {
		if lost.No > 0 {
			exits[i] = prob.P{Yes: taken.Yes / lost.No, No: (taken.No + later) / lost.No}
		}
		later += taken.Yes
	}
	return lost
}

// passes returns how often each node runs when nothing fails.
func (l *loop) passes(sound *flow.Walker) map[*flow.Node]float64 {
	passes := map[*flow.Node]float64{}
	enter := func(r *flow.Region, times float64) {
		for i, visits := range sound.Visits(r) {
			passes[r.Nodes[i]] += times * visits
		}
	}
	enter(l.body, 1)
	for _, block := range slices.Backward(l.blocks) {
		for _, branch := range l.branches[block] {
			enter(branch, passes[block])
		}
	}
	return passes
}

// certainHazard stands for the infinite hazard of an action that always fails.
const certainHazard = 1000

func (l *loop) share(lost prob.P, passes map[*flow.Node]float64) map[*flow.Node]prob.P {
	hazard := func(action *flow.Node) float64 {
		return passes[action] * min(certainHazard, ownChance(action).Hazard())
	}
	total := 0.0
	for _, action := range l.actions {
		total += hazard(action)
	}
	shares := map[*flow.Node]prob.P{}
	for _, action := range l.actions {
		shares[action] = prob.Never
		if hazard(action) > 0 {
			shares[action] = prob.OfHazard(lost.Hazard() * (hazard(action) / total))
		}
	}
	return shares
}

// performers returns the failures of the components that a loop's actions are allocated to.
// A component is the same event in every pass, so one that some runs avoid is counted for all, as a bound.
func (c *contraction) performers(l *loop) []faulttree.Node {
	var causes []faulttree.Node
	seen := map[faulttree.Node]bool{nil: true}
	for _, action := range l.actions {
		failure := action.Performer.Failure
		if seen[failure] {
			continue
		}
		seen[failure] = true
		if l.canAvoid(failure) {
			failure = &faulttree.Gate{Op: faulttree.Or, Inputs: []faulttree.Node{failure}}
			c.doubts.Overstate(failure,
				fmt.Sprintf("%q is counted for every run of a loop in which only some use it", action.Performer.Name))
		}
		causes = append(causes, failure)
	}
	return causes
}

// canAvoid reports whether some run gets through the loop without the component that has this failure.
func (l *loop) canAvoid(failure faulttree.Node) bool {
	uses := map[*flow.Node]bool{}
	avoids := func(r *flow.Region) bool {
		leaves := len(r.Nodes) == 0
		if !leaves {
			flow.Order(0, func(i int) (next []int) {
				node := r.Nodes[i]
				l.graph.Spend(flow.VisitSteps + len(node.Edges))
				if uses[node] || node.Performer.Failure == failure {
					return nil
				}
				leaves = leaves || l.starving[node]
				for _, edge := range node.Edges {
					to, inside := r.Index(edge.To)
					leaves = leaves || !inside
					if inside {
						next = append(next, to)
					}
				}
				return next
			})
		}
		return leaves
	}
	for _, block := range l.blocks {
		uses[block] = slices.ContainsFunc(l.branches[block], func(r *flow.Region) bool { return !avoids(r) })
	}
	return avoids(l.body)
}
