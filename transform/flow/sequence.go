package flow

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/modellint/modellint/internal/model"
	"github.com/modellint/modellint/internal/model/analysis"
	"github.com/modellint/modellint/transform/failure"
	"github.com/modellint/modellint/transform/structure"
)

type sequenceBuilder struct {
	*Graph
	fragments int
	outlines  map[*model.Operand]string
	lacking   map[string]bool // the lifelines whose failure data has been asked for
	valid     bool
}

// OfSequence returns a sequence's flow, or nil if it has errors, which are then reported.
// A message is its sender acting and then its receiver; actors are skipped.
func OfSequence(run *analysis.Run, sequence *model.Sequence) *Graph {
	b := &sequenceBuilder{Graph: newGraph(run, &sequence.Element), outlines: map[*model.Operand]string{}, lacking: map[string]bool{}, valid: !sequence.Broken}
	b.Start = b.messages(sequence.Messages, b.End)
	if !b.valid || !b.finish() {
		return nil
	}
	return b.Graph
}

// messages builds the flow of a list, which then goes on to next, and returns its first node.
func (b *sequenceBuilder) messages(list []*model.Message, next *Node) *Node {
	first := &Node{Kind: Merge}
	last := first
	for _, message := range list {
		after := &Node{Kind: Merge}
		last.Edges, last = []Edge{onward(b.message(message, after))}, after
	}
	last.Edges = []Edge{onward(next)}
	return first
}

func (b *sequenceBuilder) message(message *model.Message, next *Node) *Node {
	if message.Broken {
		return next
	}
	if message.Kind == model.Plain {
		return b.exchange(message, next)
	}
	b.fragments++
	keyword := map[model.MessageKind]string{model.Alt: "alt", model.Opt: "opt", model.Loop: "loop", model.Par: "par"}[message.Kind]
	node := &Node{Name: fmt.Sprintf("%s %d", keyword, b.fragments), Pos: message.Pos, Kind: Decision}
	switch {
	case len(message.Operands) == 0:
		return next
	case message.Kind == model.Par:
		node.Kind = Fork
		join := &Node{Name: "end of " + node.Name, Pos: message.Pos, Kind: Join, Edges: []Edge{onward(next)}}
		for _, operand := range b.sortedOperands(message) {
			node.Edges = append(node.Edges, onward(b.messages(operand.Messages, join)))
		}
	case message.Kind == model.Alt:
		b.alternatives(message, node, next)
	case message.Kind == model.Opt:
		b.eitherOr(node, message.Operands[0], "probability", b.messages(message.Operands[0].Messages, next), next)
	default:
		body := b.messages(message.Operands[0].Messages, node)
		b.eitherOr(node, message.Operands[0], "again", body, next)
		return body
	}
	return node
}

// exchange builds the two ends of a plain message. One to the sender itself is a single visit of its own.
func (b *sequenceBuilder) exchange(message *model.Message, next *Node) *Node {
	receipt := b.act(message.To, next)
	sending := b.act(message.From, receipt)
	if receipt != next {
		receipt.KeepsControl = true
	}
	switch {
	case sending == receipt:
	case message.From.Value == message.To.Value:
		sending.KeepsControl, receipt.Continues = true, true
	default:
		sending.Continues = true
	}
	return sending
}

// sortedOperands orders guards by name, and concurrent branches, which have none, by what they hold.
func (b *sequenceBuilder) sortedOperands(message *model.Message) []*model.Operand {
	return slices.SortedFunc(slices.Values(message.Operands), func(x, y *model.Operand) int {
		return cmp.Or(strings.Compare(x.Name, y.Name), strings.Compare(b.outline(x), b.outline(y)))
	})
}

// outline writes what an operand holds, in a form that the order of the file does not affect.
func (b *sequenceBuilder) outline(operand *model.Operand) string {
	if b.outlines[operand] == "" {
		var text strings.Builder
		fmt.Fprint(&text, operand.Name, " ", failure.ChanceOf(operand.Probability))
		for _, message := range operand.Messages {
			fmt.Fprintf(&text, " %d %q %q", message.Kind, message.From.Value, message.To.Value)
			for _, inner := range b.sortedOperands(message) {
				text.WriteString("(" + b.outline(inner) + ")")
			}
		}
		b.outlines[operand] = text.String()
	}
	return b.outlines[operand]
}

func (b *sequenceBuilder) alternatives(message *model.Message, node, next *Node) {
	outcomes := Outcomes{Name: "the guards of this `alt`", Pos: message.Pos, TakesRest: true}
	for _, operand := range b.sortedOperands(message) {
		outcomes.Given = append(outcomes.Given, operand.Probability)
		node.Edges = append(node.Edges, Edge{To: b.messages(operand.Messages, next), Guard: operand.Name})
	}
	gap, ok := b.weigh(node, outcomes)
	b.valid = b.valid && ok
	if gap != nil {
		b.Gaps = append(b.Gaps, *gap)
	}
}

func (b *sequenceBuilder) eitherOr(node *Node, operand *model.Operand, key string, taken, skipped *Node) {
	taking := failure.ChanceOf(operand.Probability)
	node.Edges = []Edge{{To: taken, Guard: "yes", Chance: taking}, {To: skipped, Guard: "no", Chance: taking.Not()}}
	b.HasNumbers = b.HasNumbers || taking.Known()
	if !taking.Known() {
		b.Gaps = append(b.Gaps, *missing(node.Pos, "this `%s` has no `%s`; give its chance", operand.Name, key))
	}
}

// act skips an actor, unless a component of its name says how it fails.
func (b *sequenceBuilder) act(lifeline model.Text, next *Node) *Node {
	if !lifeline.Given() {
		return next
	}
	performer, ok := structure.Of(b.run).Performer(lifeline)
	b.valid = b.valid && ok
	node := &Node{Name: lifeline.Value, Pos: lifeline.Pos, Kind: Action, Performer: performer, Edges: []Edge{onward(next)}}
	switch {
	case !ok || performer.Failure != nil:
	case b.run.Model.Actors.Get(lifeline.Value) != nil:
		return next
	default:
		node.FailsByItself = true
		b.askForData(lifeline)
	}
	return node
}

func (b *sequenceBuilder) askForData(lifeline model.Text) {
	if b.lacking[lifeline.Value] {
		return
	}
	pos := lifeline.Pos
	if component := b.run.Model.Type(lifeline.Value); component != nil {
		pos = component.Pos
	}
	b.lacking[lifeline.Value] = true
	b.Gaps = append(b.Gaps, *missing(pos, "%q has no failure data; give it a `reliability`, `probability`, `rate` or `mtbf`", lifeline.Value))
}
