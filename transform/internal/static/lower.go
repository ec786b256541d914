package static

import (
	"slices"

	"github.com/modellint/modellint/internal/solve/faulttree"
	"github.com/modellint/modellint/transform/internal/instance"
)

// detail marks the families whose components a tree splits into their failures, and whose groups into their members.
type detail map[family]bool

// family is the source that an instance shares with the most copies. They must all be in the same detail,
// or their common cause would be two events.
type family *instance.Source

func familyOf(tree *instance.Tree, i *instance.Instance) family {
	sources := tree.Sources(i)
	if sources == nil {
		return nil
	}
	return sources[len(sources)-1]
}

// lowering makes the nodes of conditions at one level of detail.
type lowering struct {
	*Forest
	tree   *instance.Tree
	detail detail
	nodes  map[*instance.Condition]Node
}

func (f *Forest) newLowering(tree *instance.Tree, d detail) *lowering {
	return &lowering{Forest: f, tree: tree, detail: d, nodes: map[*instance.Condition]Node{}}
}

var gateOps = map[instance.Op]faulttree.Op{
	instance.Or: faulttree.Or, instance.And: faulttree.And, instance.AtLeast: faulttree.AtLeast, instance.Not: faulttree.Not,
}

// node returns nil if an error has been reported.
func (l *lowering) node(c *instance.Condition) Node {
	if c.Op == instance.Fault || c.Op == instance.Derived {
		return l.leaf(c)
	}
	if c.Op >= instance.Formula {
		return l.stateEvent(c)
	}
	node, done := l.nodes[c]
	if !done {
		node = l.gate(c)
		l.nodes[c] = node
	}
	return node
}

func (l *lowering) gate(c *instance.Condition) Node {
	gate := &faulttree.Gate{Name: c.Name, Label: c.Label, Op: gateOps[c.Op], Min: c.Min}
	gate.Inputs = make([]Node, 0, len(c.Args))
	for _, arg := range c.Args {
		if c.Instance != nil && c.Name == c.Instance.Path && arg == l.tree.Own(c.Instance) {
			gate.Inputs = append(gate.Inputs, l.causes(arg)...)
		} else {
			gate.Inputs = append(gate.Inputs, l.node(arg))
		}
	}
	if slices.Contains(gate.Inputs, nil) {
		return nil
	}
	if c.Unshaped != nil || c.Element != nil && len(c.Element.Untranslated) > 0 {
		l.origins[gate] = &origin{element: c.Element, unshaped: c.Unshaped}
	}
	return gate
}

func (l *lowering) leaf(c *instance.Condition) Node {
	if node, done := l.nodes[c]; done {
		return node
	}
	causes := l.causes(c)
	switch {
	case slices.Contains(causes, nil):
		return nil
	case len(causes) == 1:
		return causes[0]
	}
	i := c.Instance
	gate := &faulttree.Gate{Name: i.Path, Label: i.Type.Label, Op: faulttree.Or, Inputs: causes}
	if c.Failure != nil {
		gate.Name, gate.Label = i.Path+"."+c.Failure.Name+" (any cause)", c.Failure.Label
	} else if !i.Type.IsLeaf() {
		gate.Name += " (itself)"
	}
	l.nodes[c] = gate
	return gate
}

// causes lists the nodes of which any makes a leaf hold. One is nil if an error has been reported.
func (l *lowering) causes(c *instance.Condition) []Node {
	i := c.Instance
	sources := l.tree.Sources(i)
	if sources == nil || i.Type.Broken {
		return []Node{nil}
	}
	l.mayMeet = l.mayMeet || c.Op == instance.Derived || c.Failure != nil
	isDetailed := c.Failure != nil || l.detail[sources[len(sources)-1]]
	if isDetailed && c.Op == instance.Derived {
		opened := l.tree.Open(c)
		if opened == nil {
			return []Node{nil}
		}
		return []Node{l.node(opened)}
	}
	causes := make([]Node, 0, len(sources))
	for _, source := range sources {
		if !isDetailed {
			causes = append(causes, l.wholeEvent(i, source))
			continue
		}
		for _, event := range l.modeEvents(i, source) {
			if c.Failure == nil || c.Failure == l.origins[event].failure() {
				causes = append(causes, event)
			}
		}
	}
	return causes
}
