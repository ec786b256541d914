package activity

import (
	"github.com/modellint/modellint/internal/solve/faulttree"
	"github.com/modellint/modellint/internal/solve/prob"
	"github.com/modellint/modellint/transform/flow"
	"github.com/modellint/modellint/transform/structure"
)

// stage is a node of the flow once its loops are contracted, so that no cycle is left.
type stage struct {
	name    string
	isJoin  bool
	causes  []faulttree.Node // what fails the activity when the stage runs
	next    []*stage
	choices []*faulttree.Event // if set, the condition for each of next, of which one is taken; else all are
}

func (s *stage) successors() []*stage { return s.next }

// contraction turns a flow into stages.
type contraction struct {
	graph  *flow.Graph
	loops  map[*flow.Node]int
	stages map[*flow.Node]*stage
	doubts structure.Doubts
	notes  []string

	ownEvents   []*faulttree.Event // of the actions
	exposures   map[loopAction][]exposure
	loopActions []loopAction // the keys of exposures, in order
}

// contract returns the stages, each before those it leads to. If it fails, an error has been reported.
func (c *contraction) contract() ([]*stage, bool) {
	if !c.loopsAreSound() {
		return nil, false
	}
	start := c.stageOf(c.graph.Start)
	c.placeLoopEvents()
	return flow.Order(start, (*stage).successors), true
}

func (c *contraction) stageOf(node *flow.Node) *stage {
	if s := c.stages[node]; s != nil {
		return s
	}
	s := &stage{name: node.Name, isJoin: node.Kind == flow.Join}
	c.stages[node] = s
	if c.loops[node] != 0 {
		s.isJoin = s.isJoin && c.loops[c.graph.ForkOf(node)] != c.loops[node]
		c.contractLoop(node, s)
		return s
	}
	if node.Performer.Failure != nil {
		s.causes = append(s.causes, node.Performer.Failure)
	}
	if node.FailsByItself {
		s.causes = append(s.causes, c.ownEvent(node, node.Own))
	}
	for _, edge := range node.Edges {
		s.next = append(s.next, c.stageOf(edge.To))
		if node.Kind == flow.Decision {
			s.choices = append(s.choices, &faulttree.Event{Name: flow.GuardName(node, edge), Chance: edge.Chance})
		}
	}
	s.makeExclusive()
	return s
}

func (s *stage) makeExclusive() {
	if len(s.choices) == 1 {
		s.choices = nil
	}
	choice := &faulttree.Choice{Name: s.name, Events: s.choices, Exhaustive: true}
	for _, event := range s.choices {
		event.Kind, event.Choice = faulttree.Condition, choice
	}
}

func (c *contraction) ownEvent(action *flow.Node, fails prob.P) *faulttree.Event {
	event := &faulttree.Event{Name: action.Name, Label: action.Label, Chance: fails}
	if action.External {
		event.Kind = faulttree.External
	}
	c.ownEvents = append(c.ownEvents, event)
	return event
}
