package sysml

import (
	"cmp"

	"github.com/modellint/modellint/internal/format/lower"
	"github.com/modellint/modellint/internal/format/sysml/syntax"
	"github.com/modellint/modellint/internal/model/document"
)

// flowBuilder draws one activity, with the steps of all the actions inside it.
type flowBuilder struct {
	*translator
	lower.Flow
	places  lower.Places
	reasons *document.Node
	path    []*element // the actions that are being drawn, the outermost first
}

// setting is what the steps of one body share.
type setting struct {
	place     *lower.Place
	performer route
	end       *lower.Node // where `terminate` leads
}

// span is a drawn step. Flows arrive at its first node and leave its last, which is nil if none does.
type span struct{ first, last *lower.Node }

func (t *translator) activity(root *element) *document.Node {
	b := &flowBuilder{translator: t, reasons: document.NewMap(root.Pos)}
	if !t.mayUnfold(root, t.stepsInside) {
		return nil
	}
	start := b.Add(lower.Initial, "", root.Pos)
	b.Connect(start, b.action(root, setting{}).first, root.Pos)
	if t.stopped || !b.Fits(t.Session) {
		return nil
	}
	b.places.TellApart()
	activity := b.Activity(root.Pos)
	if len(b.reasons.Entries) > 0 {
		activity = cmp.Or(activity, document.NewMap(root.Pos))
		lower.CopyReasons(activity, b.reasons)
	}
	return activity
}

func (b *flowBuilder) node(kind lower.Kind, name string, e *element, in setting) *lower.Node {
	node := b.Add(kind, name, e.Pos)
	node.Waits = kind != lower.Merge // successions into one step all come before it
	b.places.Add(node, in.place)
	return node
}

// step draws a member of a body, with the decisions that its multiplicity stands for.
func (b *flowBuilder) step(step counted, in setting) span {
	e := step.usage
	drawn := b.action(e, in)
	if drawn.last == nil || isControl(e) {
		return drawn
	}
	if step.count > 1 && step.count == step.least {
		lower.Untranslated(b.reasons, e.Pos, "%q happens %d times; write each of them, or a loop", roleOf(e), step.count)
	} else if step.count > 1 {
		head := b.node(lower.Merge, "", e, in)
		test, exit := b.node(lower.Decision, "repeat "+roleOf(e), e, in), b.node(lower.Merge, "", e, in)
		b.Connect(head, drawn.first, e.Pos)
		b.Connect(drawn.last, test, e.Pos)
		b.way(test, head, "again", e, nil)
		b.way(test, exit, "exit", e, nil)
		head.Waits, drawn = true, span{head, exit}
	}
	if step.least == 0 {
		test, exit := b.node(lower.Decision, "optional "+roleOf(e), e, in), b.node(lower.Merge, "", e, in)
		b.way(test, drawn.first, "then", e, nil)
		b.way(test, exit, "else", e, nil)
		b.Connect(drawn.last, exit, e.Pos)
		drawn = span{test, exit}
	}
	return drawn
}

func (b *flowBuilder) way(from, to *lower.Node, guard string, at *element, probability *document.Node) *lower.Edge {
	edge := b.Connect(from, to, at.Pos)
	edge.Label, edge.Probability = guard, probability
	b.repeats[repeated{at, guard}] = append(b.repeats[repeated{at, guard}], occurrence{root: b.path[0], step: from, guard: edge})
	return edge
}

// action draws an action or a node of any kind.
func (b *flowBuilder) action(e *element, in setting) span {
	defer b.leave()
	if !b.enter(e.Pos) || len(b.path) > 0 && !b.unfold(1, e.Pos) {
		idle := b.Add(lower.Merge, "", e.Pos)
		return span{idle, idle}
	}
	for _, each := range b.lineage(e) {
		b.placed[each] = true
	}
	if isControl(e) || isBareAssignment(e) {
		return b.control(e, in)
	}
	isEndless := len(b.path) > 0 && b.isEndless(e, b.stepsInside, b.reasons, "write a loop instead")
	b.path = append(b.path, e)
	defer func() { b.path = b.path[:len(b.path)-1] }()
	if performer := b.performerOf(b.path, b.reasons); performer != nil {
		in.performer = performer
	}
	for _, each := range b.lineage(e) {
		b.checkGenerals(each, b.reasons)
	}
	b.checkVariation(e, b.reasons)
	b.checkRedefinitions(e, b.reasons)
	switch {
	case isEndless:
	case isBlock(e):
		return b.block(e, in)
	case b.isFlow(e):
		return b.composite(e, in)
	}
	for _, inner := range b.stepsInside(e) {
		b.placed[inner] = b.placed[inner] || isControl(inner) || isBareAssignment(inner)
	}
	leaf := b.leaf(e, b.keysOf(e, lower.OnAction, b.reasons), in)
	return span{leaf, leaf}
}

func (b *flowBuilder) control(e *element, in setting) span {
	kind, name := lower.Merge, ""
	switch e.Kind {
	case syntax.Decide:
		kind, name = lower.Decision, "decision"
	case syntax.Fork:
		kind, name = lower.Fork, "fork"
	case syntax.Join:
		kind, name = lower.Join, "join"
	}
	node := b.node(kind, cmp.Or(e.Name, name), e, in)
	node.Waits = e.Kind != syntax.Merge
	if e.Kind == syntax.Terminate {
		if e.Name != "" {
			node.Kind, node.Marker = lower.Action, true
		}
		b.Connect(node, cmp.Or(in.end, b.Add(lower.Final, "", e.Pos)), e.Pos)
		return span{first: node}
	}
	return span{node, node}
}

func (b *flowBuilder) leaf(e *element, keys *document.Node, in setting) *lower.Node {
	name := nameOf(e)
	if name == "" && e.Link != nil && e.Payload != nil {
		name = string(e.Kind) + " " + e.Payload.Last()
	} else if name == "" && e.Link != nil && e.Moment != nil {
		name = "accept " + e.When + " " + e.Moment.Text
	} else if name == "" && len(e.Types) > 0 {
		name = roleOf(e)
	}
	node := b.node(lower.Action, name, e, in)
	node.Keys = keys
	if in.performer != nil {
		b.performing[b.component(in.performer.last())] = true
		lower.SetPerformer(keys, b.nameActing(in.performer, e.Pos))
	}
	b.applyTexts(keys, b.reasons, e, lower.OnAction)
	b.repeats[repeated{e, ""}] = append(b.repeats[repeated{e, ""}], occurrence{root: b.path[0], step: node})
	return node
}

// composite draws the steps of an action in its place. A failure figure of its own is one more step.
func (b *flowBuilder) composite(e *element, in setting) span {
	in.end = b.node(lower.Join, "", e, in)
	keys := document.NewMap(e.Pos)
	if e.Kind != syntax.UseCase && b.isAction(e) { // the figures of a use case or a part mean something else
		keys = b.keysOf(e, lower.OnAction, b.reasons)
	}
	drawn := b.headed(e, keys, in)
	b.Connect(drawn.last, in.end, e.Pos)
	return span{drawn.first, in.end}
}

// headed draws a body after a step that keeps its name. If the body has steps, that can fail only if keys say so.
func (b *flowBuilder) headed(e *element, keys *document.Node, in setting) span {
	isNamed, canFail := nameOf(e) != "" && e != b.path[0], keys.Get("probability") != nil
	inner := in
	if isNamed {
		inner.place = in.place.Within(nameOf(e))
	}
	drawn := b.body(e, inner)
	if isNamed || canFail {
		head := b.leaf(e, keys, in)
		head.Marker = !canFail && (b.isFlow(e) || b.hasMessages(e))
		b.Connect(head, drawn.first, e.Pos)
		drawn.first = head
	}
	return drawn
}
