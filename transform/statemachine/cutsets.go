package statemachine

import (
	"maps"
	"slices"

	"github.com/modellint/modellint/internal/diag/limit"
	"github.com/modellint/modellint/internal/model/analysis"
	"github.com/modellint/modellint/internal/solve/faulttree"
	"github.com/modellint/modellint/transform/statemachine/causes"
	"github.com/modellint/modellint/transform/statemachine/machine"
)

// withoutChain finds the causes of a goal whose joint chain was not built copy by copy, or returns nil.
// They have no probabilities, which would need that chain.
func (f *causeFinder) withoutChain(t *target) *causeList {
	slice := f.system.Slice(true).Observe(t.goal)
	if static := f.staticTree(slice, formulaOf(t.goal), f.names); static != nil {
		return f.ofTree(static.top, slice, true)
	}
	if d, ok := t.solution.(*modular); ok {
		if top := f.treeOf(d); top != nil {
			return f.ofTree(top, slice, false)
		}
	}
	if t.bounded() || slice.Size() > smallChain {
		return nil
	}
	c, err := f.explore(expedition{slice: slice, goal: t.goal, most: sampledStates, modest: true}, f.analysis.Pos)
	if err != nil {
		return nil
	}
	return f.ofChain(c)
}

// treeOf puts the causes of each test in its place. Independent clusters can each wait for the others, so
// any of their causes combine. That is not so for two tests of one chain, and where those meet it returns nil.
func (f *causeFinder) treeOf(d *modular) faulttree.Node {
	if d.joinsTestsOfOneChain() {
		return nil
	}
	t, nodes := newFaultTree(f.names), map[*formula]faulttree.Node{}
	for _, c := range d.clusters {
		if c.modes != nil {
			for _, test := range c.tests {
				nodes[test] = t.leaf(c.modes, test)
			}
		} else if c.chain.counted || !f.addCauses(c, nodes) {
			return nil
		}
	}
	return fold(d.top, func(part *formula, inputs []faulttree.Node) faulttree.Node {
		if part.test != nil {
			return nodes[part]
		}
		return part.gate(inputs)
	})
}

// addCauses gives each test of a chain an OR of its causes, and reports whether it could.
func (f *causeFinder) addCauses(c *cluster, nodes map[*formula]faulttree.Node) bool {
	var events []faulttree.Node
	for _, event := range c.chain.numberEvents(f.names) {
		kind := faulttree.Condition
		if event.Fault {
			kind = faulttree.Basic
		}
		events = append(events, &faulttree.Event{Name: event.Name, Kind: kind})
	}
	for i, test := range c.tests {
		graph := *c.chain.graph
		graph.Goal = c.chain.holds[i]
		found, err := causes.Find(f.run.Context, &graph, f.run.Limits.Of(limit.CauseSets))
		if err != nil {
			return false
		}
		gate := &faulttree.Gate{Op: faulttree.Or}
		for _, set := range found.Sets {
			gate.Inputs = append(gate.Inputs, &faulttree.Gate{Op: faulttree.And, Inputs: pick(events, set)})
		}
		nodes[test] = gate
	}
	return true
}

// joinsTestsOfOneChain reports whether some gate needs several inputs, two of which test one chain differently.
func (c *clustered) joinsTestsOfOneChain() (joins bool) {
	several := &formula{}
	fold(c.top, func(f *formula, inputs []map[*cluster]*formula) map[*cluster]*formula {
		if own := c.of[f]; f.test != nil && own.chain != nil && len(own.tests) > 1 {
			return map[*cluster]*formula{own: f}
		}
		tested := map[*cluster]*formula{}
		for _, input := range inputs {
			for cluster, test := range input {
				if other := tested[cluster]; other != nil && (other != test || test == several) {
					joins, test = joins || f.min > 1, several
				}
				tested[cluster] = test
			}
		}
		return tested
	})
	return joins
}

// ofTree lists the minimal cut sets of a tree whose events are those of a slice.
func (f *causeFinder) ofTree(top faulttree.Node, slice *machine.Slice, orderIsFree bool) *causeList {
	problem, err := faulttree.Compile(top, f.run.Limits)
	if err != nil {
		return nil
	}
	solution, err := analysis.Lent[faulttree.Cache](f.run).Solve(f.run.Context, problem)
	if err != nil {
		return nil
	}
	sets, err := solution.CutSets()
	if err != nil || sets.Partial != nil {
		return nil
	}
	leaves := f.leavesOf(slice)
	list := newCauseList()
	list.count, list.faultFree = sets.Count(), occursWithNoFault(top)
	for name := range maps.Keys(leaves) {
		list.events[name] = true
	}
	for _, name := range sets.SinglePoints() {
		list.singles[name] = true
	}
	for _, set := range sets.Likeliest(keptCauses) {
		c := &cause{events: set.Names(), orderKnown: orderIsFree, tree: node{gate: causes.AnyOrder}}
		for _, name := range c.events {
			c.tree.inputs = append(c.tree.inputs, leaves[name])
		}
		if len(c.events) == 1 {
			c.tree = c.tree.inputs[0]
		}
		list.listed = append(list.listed, c)
	}
	ctx := f.run.Context
	list.has = func(events []string) bool {
		has, err := problem.HasCutSet(ctx, events)
		return has && err == nil
	}
	list.rank()
	return list
}

// leavesOf gives, by name, each event of a slice with a transition that makes it.
func (f *causeFinder) leavesOf(slice *machine.Slice) map[string]node {
	leaves := map[string]node{}
	for _, c := range slice.Components() {
		for _, t := range slices.Backward(slice.Transitions(c)) {
			for _, event := range f.names.events(t) {
				leaves[event.Name] = node{gate: causes.Event, event: event, move: t}
			}
		}
	}
	return leaves
}

func occursWithNoFault(top faulttree.Node) bool {
	events, gates := faulttree.Contents(top)
	occurs := map[faulttree.Node]bool{}
	for _, event := range events {
		occurs[event] = event.Kind == faulttree.Condition
	}
	for _, gate := range gates {
		count := 0
		for _, input := range gate.Inputs {
			if occurs[input] {
				count++
			}
		}
		switch gate.Op {
		case faulttree.Not:
			occurs[gate] = count == 0
		case faulttree.And:
			occurs[gate] = count == len(gate.Inputs)
		default:
			occurs[gate] = count >= max(1, gate.Min)
		}
	}
	return occurs[top]
}
