package activity

import (
	"slices"

	"github.com/modellint/modellint/internal/solve/faulttree"
	"github.com/modellint/modellint/transform/flow"
)

// treeOf builds the fault tree from the last stage to the first. Each decision gives a contracted
// event, an OR of one INHIBIT gate for each guard, which holds all that runs because of that guard.
func treeOf(g *flow.Graph, stages []*stage) faulttree.Node {
	c := conditionsOf(g, stages)
	for _, s := range slices.Backward(stages) {
		g.Spend(0) // only to see whether the context has ended
		runs := c.of[s]
		var paths []faulttree.Node
		for i, guard := range c.guards[s] {
			if path := inhibit(s.choices[i].Name, guard, s.choices[i]); path != nil {
				paths = append(paths, path)
			}
		}
		if len(paths) > 0 {
			runs.causes = append(runs.causes, &faulttree.Gate{Name: s.name, Op: faulttree.Or, Inputs: paths})
		}
		for _, cause := range slices.Backward(s.causes) {
			runs.causes = append(runs.causes, cause)
		}
		if runs.first == s {
			runs.distribute()
		}
		if join, gated := c.joins[s]; gated {
			if after := inhibit("after "+s.name, join.term, join.arrival); after != nil {
				c.of[join.from].causes = append(c.of[join.from].causes, after)
			}
		}
	}
	return &faulttree.Gate{Name: g.Element.Name + " fails", Op: faulttree.Or, Inputs: inFlowOrder(c.start.causes)}
}

// distribute hands a condition's causes to each of its terms; to several, as one gate that they share.
func (c *condition) distribute() {
	causes := c.causes
	if len(c.terms) > 1 && len(causes) > 1 {
		causes = []faulttree.Node{combine(faulttree.Or, "from "+c.first.name, inFlowOrder(causes))}
	}
	for _, t := range c.terms {
		t.causes = append(t.causes, causes...)
	}
}

func inhibit(name string, t *term, condition faulttree.Node) faulttree.Node {
	cause := combine(faulttree.Or, name+" (path)", inFlowOrder(t.causes))
	if cause == nil {
		return nil
	}
	return &faulttree.Gate{Name: name, Op: faulttree.Inhibit, Inputs: []faulttree.Node{cause, condition}}
}

// combine returns a gate over the inputs, the input itself if there is one, and nil if there is none.
func combine(op faulttree.Op, name string, inputs []faulttree.Node) faulttree.Node {
	switch len(inputs) {
	case 0:
		return nil
	case 1:
		return inputs[0]
	}
	return &faulttree.Gate{Name: name, Op: op, Inputs: inputs}
}

// inFlowOrder reverses causes that were gathered backwards, and keeps each once.
func inFlowOrder(causes []faulttree.Node) []faulttree.Node {
	var ordered []faulttree.Node
	seen := map[faulttree.Node]bool{}
	for _, cause := range slices.Backward(causes) {
		if !seen[cause] {
			seen[cause], ordered = true, append(ordered, cause)
		}
	}
	return ordered
}

// distinguish renames each action's own event that has the name of another event of the tree,
// as when the action "Pump" is allocated to the component "Pump".
func distinguish(own []*faulttree.Event, top faulttree.Node) {
	named := map[string]int{}
	flow.Order(top, func(node faulttree.Node) []faulttree.Node {
		if gate, isGate := node.(*faulttree.Gate); isGate {
			return gate.Inputs
		}
		named[node.(*faulttree.Event).Name]++
		return nil
	})
	for _, event := range own {
		for named[event.Name] > 1 {
			event.Name += " (action)"
			named[event.Name]++
		}
	}
}
