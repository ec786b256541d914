package plantuml

import (
	"github.com/modellint/modellint/internal/format/lower"
	"github.com/modellint/modellint/internal/format/plantuml/syntax"
)

// arrows draws a diagram in the older syntax, whose partitions are its lanes.
func (b *flowBuilder) arrows(arrows []syntax.Arrow) {
	kinds := map[syntax.StepKind]lower.Kind{
		syntax.Start: lower.Initial, syntax.Stop: lower.Final, syntax.If: lower.Decision, syntax.Fork: lower.Fork,
	}
	nodes := map[*syntax.Shape]*lower.Node{}
	node := func(shape *syntax.Shape) *lower.Node {
		b.tails = nil
		if nodes[shape] != nil {
			return nodes[shape]
		}
		if shape.Kind == syntax.Action {
			b.enterLane(&syntax.Step{Alias: shape.Partition, Pos: shape.Partition.Pos})
			nodes[shape] = b.action(shape.Text, shape.Text.Pos)
		} else {
			nodes[shape] = b.Add(kinds[shape.Kind], b.label(shape.Text, onNothing).text, shape.Text.Pos)
		}
		return nodes[shape]
	}
	for _, arrow := range arrows {
		edge, l := b.Connect(node(arrow.From), node(arrow.To), arrow.Pos), b.guard(arrow.Label, lower.OnBranch)
		edge.Probability = b.keys(l, lower.OnBranch).Get("probability")
		edge.Label = l.text
		if arrow.From.Kind == syntax.Action {
			edge.Guard = l.text
		}
	}
}
