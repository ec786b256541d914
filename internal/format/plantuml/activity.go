package plantuml

import (
	"cmp"
	"slices"
	"strings"

	"github.com/modellint/modellint/internal/diag/rule"
	"github.com/modellint/modellint/internal/diag/source"
	"github.com/modellint/modellint/internal/format/lower"
	"github.com/modellint/modellint/internal/format/plantuml/syntax"
	"github.com/modellint/modellint/internal/model/document"
)

// flowBuilder draws the graph of an activity diagram.
type flowBuilder struct {
	*translator
	lower.Flow
	places     lower.Places
	held       []string       // the names of its partitions, and of its actions that have a probability
	reasons    *document.Node // holds what is untranslated, until there is an activity to hold it
	tails      []tail
	lane       string
	lanes      map[string]string // the component of each alias
	partitions []string
	place      *lower.Place
	loops      []*loop
	connectors map[string]*lower.Node
	connected  *lower.Node // the latest of them
	gotos      []*syntax.Step
	placed     map[string]bool // the connectors that a goto can lead to
}

// tail is an arrow that still needs its head.
type tail struct {
	from     *lower.Node
	label    label
	fallback string // names the guard if the drawing does not
	never    bool   // it leaves a loop whose condition always holds
}

type loop struct {
	breaks   []tail
	backward []backward
}

// backward is an action on the way back to the head of a loop.
type backward struct {
	step *syntax.Step
	lane string
}

func (t *translator) activity(d *diagram) {
	b := &flowBuilder{
		translator: t, reasons: document.NewMap(d.pos),
		lanes: map[string]string{}, connectors: map[string]*lower.Node{}, placed: map[string]bool{},
	}
	if len(d.Activity.Arrows) > 0 {
		b.arrows(d.Activity.Arrows)
	} else {
		b.tails = []tail{{from: b.Add(lower.Initial, "", d.pos)}}
		b.steps(d.Activity.Steps)
		b.finish(d.pos)
	}
	for _, step := range b.gotos {
		if !b.placed[step.Text.Value] {
			t.Findings.Add(rule.UnknownName, step.Pos, "there is no `%s` to go to", step.Text.Value)
		}
	}
	if !b.Fits(t.Session) {
		return
	}
	b.places.TellApart()
	activity := b.Activity(d.pos)
	if activity == nil {
		return
	}
	lower.SetLabel(activity, d.name, d.title, d.pos)
	lower.CopyReasons(activity, b.reasons)
	t.markHidden(d, activity)
	t.holds[d.name] = b.held
	t.system.AddActivity(d.name, activity)
}

// lead gives the loose arrows a node as their head.
func (b *flowBuilder) lead(to *lower.Node, pos source.Pos) {
	for _, tail := range b.tails {
		edge := b.Connect(tail.from, to, tail.label.pos.Or(pos))
		if tail.fallback != "" {
			edge.Never = tail.never
			edge.Label = cmp.Or(tail.label.text, tail.fallback)
			edge.Probability = b.keys(tail.label, lower.OnBranch).Get("probability")
		}
	}
	b.tails = []tail{{from: to}}
}

// then draws the next node of the flow.
func (b *flowBuilder) then(kind lower.Kind, name string, pos source.Pos) *lower.Node {
	node := b.Add(kind, name, pos)
	partition := ""
	if len(b.partitions) > 0 {
		partition = b.partitions[len(b.partitions)-1]
	}
	b.places.Add(node, b.place, partition, b.lane)
	b.lead(node, pos)
	return node
}

// finish ends the loose arrows. One that leaves a connector goes on where that is drawn again.
func (b *flowBuilder) finish(pos source.Pos) {
	if len(b.tails) > 1 || len(b.tails) == 1 && b.tails[0].from != b.connected {
		b.lead(b.Add(lower.Final, "", pos), pos)
	}
	b.tails = nil
}

func (b *flowBuilder) steps(steps []*syntax.Step) {
	for _, step := range steps {
		switch step.Kind {
		case syntax.Action:
			b.action(step.Text, step.Pos)
		case syntax.Start:
			if len(b.tails) == 0 {
				b.then(lower.Initial, "", step.Pos)
			}
		case syntax.Stop:
			b.finish(step.Pos)
		case syntax.Break, syntax.Backward:
			b.leaveLoop(step)
		case syntax.Lane:
			b.enterLane(step)
		case syntax.Connector, syntax.Goto:
			b.connector(step)
		case syntax.Caption:
			b.caption(step)
		case syntax.If, syntax.Switch:
			b.decision(step)
		case syntax.While, syntax.Repeat:
			b.loop(step)
		case syntax.Fork, syntax.Split:
			b.fork(step)
		case syntax.Partition:
			b.partitions = append(b.partitions, b.label(step.Text, onNothing).text)
			b.held = append(b.held, b.partitions[len(b.partitions)-1])
		case syntax.PartitionEnd:
			b.partitions = b.partitions[:max(0, len(b.partitions)-1)]
		}
	}
}

func (b *flowBuilder) action(text syntax.Text, pos source.Pos) *lower.Node {
	l := b.label(text, lower.OnAction)
	node := b.then(lower.Action, l.text, l.pos.Or(pos))
	node.Keys = document.NewMap(node.Pos)
	if b.lane != "" {
		lower.SetPerformer(node.Keys, document.NewString(node.Pos, b.lane))
	}
	b.apply(node.Keys, l, lower.OnAction)
	if node.Keys.Get("probability") != nil {
		b.held = append(b.held, l.text)
	}
	return node
}

// enterLane names a lane by its title. Its alias is only a short way to come back to it.
func (b *flowBuilder) enterLane(step *syntax.Step) {
	alias, title := b.label(step.Alias, lower.OnComponent), b.label(step.Text, lower.OnComponent)
	name, known := b.lanes[alias.text]
	if !known {
		name = cmp.Or(title.text, alias.text)
		if name != "" {
			name = b.component(name, "", step.Pos)
		}
		b.lanes[alias.text] = name
	}
	b.lane = name
	if name != "" {
		b.apply(b.system.Component(name, step.Pos).Keys, alias, lower.OnComponent)
		b.apply(b.system.Component(name, step.Pos).Keys, title, lower.OnComponent)
	}
}

func (b *flowBuilder) connector(step *syntax.Step) {
	name := step.Text.Value
	if b.connectors[name] == nil {
		b.connectors[name] = b.Add(lower.Merge, "", step.Pos)
	}
	b.connected = b.connectors[name]
	b.lead(b.connected, step.Pos)
	if step.Kind == syntax.Goto {
		b.gotos, b.tails = append(b.gotos, step), nil
	} else {
		b.placed[name] = true
	}
}

// caption labels the arrow that leaves a decision, where the decision itself has not.
func (b *flowBuilder) caption(step *syntax.Step) {
	if len(b.tails) == 0 || b.tails[0].fallback == "" || len(b.tails) > 1 && b.tails[0].label.text != "" {
		b.label(step.Text, onNothing)
		return
	}
	old, l := &b.tails[0].label, b.guard(step.Text, lower.OnBranch)
	old.text, old.pos, old.tags = cmp.Or(old.text, l.text), old.pos.Or(l.pos), append(old.tags, l.tags...)
}

// diamond draws a decision. One with no condition of its own is named by its first guard.
func (b *flowBuilder) diamond(condition syntax.Text, branches []*syntax.Branch, pos source.Pos) *lower.Node {
	name := b.guard(condition, onNothing).text
	if name == "" && len(branches) > 0 {
		name = b.guard(branches[0].Label, lower.OnBranch).text
	}
	return b.then(lower.Decision, cmp.Or(name, "decision"), condition.Pos.Or(pos))
}

func (b *flowBuilder) way(from *lower.Node, text syntax.Text, fallback string) tail {
	return tail{from: from, label: b.guard(text, lower.OnBranch), fallback: fallback}
}

// branch draws the steps that one way out of a decision leads to.
func (b *flowBuilder) branch(way tail, steps []*syntax.Step) {
	outer := b.place
	b.place = outer.Within(way.from.Name + ": " + cmp.Or(way.label.text, way.fallback))
	b.tails = []tail{way}
	b.steps(steps)
	b.place = outer
}

// decision draws an if or a switch. Each elseif is a decision of its own.
func (b *flowBuilder) decision(step *syntax.Step) {
	node := b.diamond(step.Text, step.Branches, step.Pos)
	var ends []tail
	complete := step.Kind == syntax.Switch && len(step.Branches) > 0
	for i, branch := range step.Branches {
		fallback := "then"
		if branch.IsElse || branch.Condition != nil || step.Kind == syntax.Switch {
			fallback = "else"
		}
		if branch.Condition != nil {
			b.tails = []tail{b.way(node, branch.Label, fallback)}
			node = b.diamond(*branch.Condition, step.Branches[i+1:], step.Pos)
			continue
		}
		b.branch(b.way(node, branch.Label, fallback), branch.Steps)
		ends, complete = append(ends, b.tails...), complete || branch.IsElse
	}
	if !complete {
		ends = append(ends, tail{from: node, fallback: "else"})
	}
	b.gather(ends, step.Pos)
}

// gather makes one loose arrow of several, so that nested blocks do not pass ever more of them on.
func (b *flowBuilder) gather(ends []tail, pos source.Pos) {
	b.tails = ends
	if len(ends) > 1 {
		b.lead(b.Add(lower.Merge, "", pos), pos)
	}
}

func (b *flowBuilder) loop(step *syntax.Step) {
	body, frame := step.Branches[0], &loop{}
	b.loops = append(b.loops, frame)
	var head, test *lower.Node
	if step.Kind == syntax.While {
		test = b.diamond(step.Text, step.Branches, step.Pos)
		head = test
		b.branch(b.way(test, body.Label, "again"), body.Steps)
	} else {
		head = b.then(lower.Merge, "", step.Pos)
		b.steps(body.Steps)
		test = b.diamond(step.Text, step.Branches, step.Pos)
		b.tails = []tail{b.way(test, body.Label, "again")}
	}
	b.loops = b.loops[:len(b.loops)-1]
	lane := b.lane
	for _, back := range frame.backward {
		b.lane = back.lane
		b.action(back.step.Text, back.step.Pos)
	}
	b.lane = lane
	b.lead(head, step.Pos)
	exit := b.way(test, step.Exit, "exit")
	exit.never = lower.AlwaysHolds(test.Name)
	b.tails = append([]tail{exit}, frame.breaks...)
}

func (b *flowBuilder) leaveLoop(step *syntax.Step) {
	if len(b.loops) == 0 { // PlantUML draws a break outside a loop as a loose end
		b.finish(step.Pos)
		return
	}
	frame := b.loops[len(b.loops)-1]
	if step.Kind == syntax.Backward {
		frame.backward = append(frame.backward, backward{step, b.lane})
	} else {
		frame.breaks, b.tails = append(frame.breaks, b.tails...), nil
	}
}

func (b *flowBuilder) fork(step *syntax.Step) {
	bar := b.then(lower.Fork, "fork", step.Pos)
	var ends []tail
	for _, branch := range step.Branches {
		b.tails = []tail{{from: bar}}
		b.steps(branch.Steps)
		ends = append(ends, b.tails...)
	}
	if !slices.Contains([]string{"", "and"}, strings.ToLower(step.Ending)) {
		lower.Untranslated(b.reasons, step.Pos, "this fork ends with `%s`, so it goes on before all its branches are done; "+
			"end it with `end fork`, and model redundancy with `needs`", step.Ending)
	}
	b.tails = ends
	if len(ends) > 0 {
		b.then(lower.Join, "join", step.Pos)
	}
}
