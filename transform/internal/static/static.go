// Package static turns conditions over instances into fault trees at the end of the mission, and solves
// them with bounds that hold whatever a static tree cannot say.
package static

import (
	"slices"

	"github.com/modellint/modellint/internal/model/analysis"
	"github.com/modellint/modellint/internal/solve/faulttree"
	"github.com/modellint/modellint/transform/internal/instance"
)

// Node is a node of a fault tree.
type Node = faulttree.Node

// Forest makes the fault trees of one run. In all of them, one failure of one instance is one event.
type Forest struct {
	run     *analysis.Run
	origins map[Node]*origin // of the events, and of the gates that have something to tell
	whole   map[*instance.Source]*faulttree.Event
	modes   map[*instance.Source][]*faulttree.Event
	states  map[*instance.Condition]*faulttree.Event
	coarse  map[*instance.Tree]*lowering
	tops    map[Node]top

	performers map[string]Node // by their paths

	hasPools bool // some part has standby or crews
	mayMeet  bool // some tree names a failure or a group, so that one thing may be in it in two forms
}

// top is what a node that Lower gave stands for.
type top struct {
	tree      *instance.Tree
	condition *instance.Condition
}

// Of returns the run's forest.
func Of(run *analysis.Run) *Forest { return analysis.Shared(run, newForest) }

func newForest(run *analysis.Run) *Forest {
	f := &Forest{
		run: run, origins: map[Node]*origin{}, whole: map[*instance.Source]*faulttree.Event{},
		modes: map[*instance.Source][]*faulttree.Event{}, states: map[*instance.Condition]*faulttree.Event{},
		coarse: map[*instance.Tree]*lowering{}, tops: map[Node]top{}, performers: map[string]Node{},
	}
	for _, k := range instance.Of(run).Types() {
		f.hasPools = f.hasPools || slices.ContainsFunc(k.Slots, isPool)
	}
	return f
}

// Lower returns the tree of a condition, or nil if that is nil or an error has been reported. A component or
// a group is one event in it. The node may go into a larger tree: Solve and Chance then look at the whole,
// and go into the detail of whatever it holds in two forms.
func (f *Forest) Lower(tree *instance.Tree, c *instance.Condition) Node {
	if c == nil {
		return nil
	}
	if f.coarse[tree] == nil {
		f.coarse[tree] = f.newLowering(tree, nil)
	}
	node := f.coarse[tree].node(c)
	if node != nil {
		f.tops[node] = top{tree, c}
	}
	return node
}
