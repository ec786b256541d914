package flow

import (
	"fmt"
	"slices"
	"strings"

	"github.com/modellint/modellint/internal/diag/phrase"
	"github.com/modellint/modellint/internal/diag/rule"
	"github.com/modellint/modellint/internal/diag/source"
	"github.com/modellint/modellint/internal/model"
	"github.com/modellint/modellint/internal/model/analysis"
	"github.com/modellint/modellint/transform/failure"
	"github.com/modellint/modellint/transform/internal/static"
	"github.com/modellint/modellint/transform/structure"
)

type activityGraphs map[*model.Activity]*Graph

// OfActivity returns an activity's flow, or nil if it has errors, which are then reported.
func OfActivity(run *analysis.Run, activity *model.Activity) *Graph {
	graphs := *analysis.Shared(run, func(*analysis.Run) *activityGraphs { return &activityGraphs{} })
	if _, done := graphs[activity]; !done {
		graphs[activity] = buildActivity(run, activity)
	}
	return graphs[activity]
}

type activityBuilder struct {
	*Graph
	activity *model.Activity
	nodes    map[string]*Node
	gaps     map[*Node]rule.Finding
	linked   bool // every edge leads where the file says
	valued   bool // every number and performer could be worked out
}

var kindOfStep = map[model.StepKind]Kind{
	model.Action: Action, model.Decision: Decision, model.Fork: Fork, model.Join: Join, model.Merge: Merge,
}

func buildActivity(run *analysis.Run, activity *model.Activity) *Graph {
	b := &activityBuilder{
		Graph: newGraph(run, &activity.Element), activity: activity,
		nodes: map[string]*Node{}, gaps: map[*Node]rule.Finding{}, linked: activity.Start.Given(), valued: !activity.Broken,
	}
	for _, step := range activity.Steps.All() {
		b.nodes[step.Name] = &Node{Name: step.Name, Label: step.Label, Pos: step.Pos, Kind: kindOfStep[step.Kind], External: step.External}
	}
	b.Start = b.target(activity.Start)
	for _, step := range activity.Steps.Sorted() {
		b.link(step, b.nodes[step.Name])
	}
	if !b.linked {
		return nil
	}
	sound := b.finish()
	b.reportUnreachable()
	if !sound || !b.valued {
		return nil
	}
	for _, node := range b.Nodes {
		if gap, ok := b.gaps[node]; ok {
			b.Gaps = append(b.Gaps, gap)
		}
	}
	return b.Graph
}

func (b *activityBuilder) target(name model.Text) *Node {
	if !name.Given() {
		return b.End
	}
	if node := b.nodes[name.Value]; node != nil {
		return node
	}
	b.run.Findings.Add(rule.UnknownName, name.Pos, "the activity %q has no step %q%s", b.activity.Name, name.Value, phrase.Suggest(name.Value, b.activity.Steps.Names()))
	b.linked = false
	return b.End
}

func (b *activityBuilder) link(step *model.Step, node *Node) {
	switch step.Kind {
	case model.Decision:
		b.linkDecision(step, node)
	case model.Fork:
		for _, branch := range step.Branches {
			node.Edges = append(node.Edges, onward(b.target(branch)))
		}
		slices.SortFunc(node.Edges, func(x, y Edge) int { return strings.Compare(x.To.Name, y.To.Name) })
	default:
		node.Edges = []Edge{onward(b.target(step.Next))}
	}
	if step.Broken && step.Kind != model.Action {
		b.linked = false
	}
	if step.Kind == model.Action {
		b.allocate(step, node)
	}
}

func (b *activityBuilder) linkDecision(step *model.Step, node *Node) {
	outcomes := Outcomes{Name: fmt.Sprintf("the guards of %q", step.Name), Pos: step.Pos, TakesRest: true}
	for _, guard := range step.Guards.Sorted() {
		outcomes.Given = append(outcomes.Given, guard.Probability)
		node.Edges = append(node.Edges, Edge{To: b.target(guard.Next), Guard: guard.Name})
	}
	if step.Broken {
		return
	}
	gap, ok := b.weigh(node, outcomes)
	b.valued = b.valued && ok
	if gap != nil {
		b.gaps[node] = *gap
	}
}

// weigh gives a decision's edges their chances. It returns the finding that asks for those that are missing.
func (g *Graph) weigh(decision *Node, outcomes Outcomes) (gap *rule.Finding, ok bool) {
	chances, ok := outcomes.Chances(g.run)
	var open []string
	for i, c := range chances {
		decision.Edges[i].Chance = c
		g.HasNumbers = g.HasNumbers || outcomes.Given[i].IsKnown()
		if !c.Known() {
			open = append(open, decision.Edges[i].Guard)
		}
	}
	if len(open) > 0 {
		gap = missing(outcomes.Pos, "among %s, %s have no `probability`; give it to all but one", outcomes.Name, phrase.Some(phrase.Quoted(open), 4))
	}
	return gap, ok
}

func (b *activityBuilder) allocate(step *model.Step, node *Node) {
	if len(step.By) > 0 {
		paths, fails, ok := static.Of(b.run).Performers(step.By)
		node.Performer = structure.Performer{Name: paths, Failure: fails}
		b.valued = b.valued && ok
	}
	node.FailsByItself = step.Probability != nil || node.Performer.Failure == nil
	node.Own = failure.ChanceOf(step.Probability)
	b.HasNumbers = b.HasNumbers || node.Own.Known()
	if node.FailsByItself && !node.Own.Known() {
		b.gaps[node] = *missing(step.Pos, "the action %q has no `probability`; give it one, or allocate it with `by` to a component that has failure data", step.Name)
	}
}

func missing(pos source.Pos, format string, args ...any) *rule.Finding {
	return &rule.Finding{Rule: rule.MissingNumber, Pos: pos, Message: fmt.Sprintf(format, args...)}
}

// reportUnreachable names each stretch of steps that no flow reaches once, at its first step.
func (b *activityBuilder) reportUnreachable() {
	if len(b.Nodes) > len(b.nodes) { // every step, and the end
		return
	}
	told, followsAnother := map[*Node]bool{}, map[*Node]bool{}
	for _, node := range b.Nodes {
		told[node] = true
	}
	for _, node := range b.nodes {
		for _, edge := range node.Edges {
			followsAnother[edge.To] = true
		}
	}
	for _, heads := range []bool{true, false} { // a circle has no head
		for _, step := range b.activity.Steps.All() {
			node := b.nodes[step.Name]
			if told[node] || heads && followsAnother[node] {
				continue
			}
			var names []string
			for _, lost := range Order(node, func(n *Node) []*Node {
				return slices.DeleteFunc(n.Successors(), func(s *Node) bool { return told[s] || s == b.End })
			}) {
				told[lost], names = true, append(names, lost.Name)
			}
			b.run.Findings.Add(rule.UnreachableStep, step.Pos, "no flow of %q reaches %s, so what fails there is not counted; lead a step to %q, or remove it",
				b.activity.Name, phrase.Some(phrase.Quoted(names), 4), step.Name)
		}
	}
}
