package xmi

import (
	"cmp"
	"slices"
	"strings"

	"github.com/modellint/modellint/internal/format/lower"
	"github.com/modellint/modellint/internal/format/xmi/uml"
	"github.com/modellint/modellint/internal/model/document"
)

// writeActivities translates each activity that has an action.
func (t *translator) writeActivities() {
	drawn := slices.DeleteFunc(slices.Clone(t.activities), func(activity *uml.Element) bool { return bodyOf(activity) == nil })
	t.nameAll(drawn, "activity")
	for _, activity := range sortedByLook(drawn) {
		d := &diagram{translator: t, top: activity, holder: t.system.Activity(t.names[activity], activity.Pos())}
		t.hold(activity, d.holder)
		start := d.flow.Add(lower.Initial, "", activity.Pos())
		d.expand(bodyOf(activity), nil, span{start, d.flow.Add(lower.Final, "", activity.Pos())}, "", performer{})
		if !d.flow.Fits(t.session) {
			t.session.Exit.Take()
		}
		for _, entry := range d.flow.Activity(activity.Pos()).Fields() {
			d.holder.Put(entry)
		}
	}
}

func hasActions(activity *uml.Element) bool {
	found := false
	activity.Walk(func(e *uml.Element) bool {
		found = found || e.IsAction() || e.IsEdge() && (e.Ref("source").IsActivity() || e.Ref("target").IsActivity())
		return !found && e.IsStructured()
	})
	return found
}

// diagram is one activity being drawn as a flow, with the activities that it calls.
type diagram struct {
	*translator
	top    *uml.Element
	holder *document.Node
	flow   lower.Flow
	size   expansion
}

// span is where the edges into a node arrive, and where those out of it leave.
type span struct{ in, out *lower.Node }

// frame is one activity within a diagram. An activity that is called twice has two frames.
type frame struct {
	*diagram
	activity *uml.Element
	caller   *frame
	depth    int // of calls
	within   string
	lanes    *lanes
	spans    map[*uml.Element]span

	// entered and left hold, for each node, the nodes beside it that its edges come from or lead to.
	entered, left map[*uml.Element][]*uml.Element
}

// expand draws an activity between the two nodes of a span.
func (d *diagram) expand(activity *uml.Element, caller *frame, around span, within string, by performer) {
	d.hold(activity, d.holder)
	d.checkGenerals(d.holder, activity)
	d.system.Call(d.behavior(d.top), d.behavior(activity))
	f := &frame{diagram: d, activity: activity, caller: caller, within: within,
		spans:   map[*uml.Element]span{},
		entered: map[*uml.Element][]*uml.Element{}, left: map[*uml.Element][]*uml.Element{}}
	if caller != nil {
		f.depth = caller.depth + 1
		d.nest(f.depth, activity)
	}
	var nodes, edges, partitions []*uml.Element
	activity.Walk(func(e *uml.Element) bool {
		switch {
		case e.IsNode():
			nodes = append(nodes, e)
		case e.IsEdge():
			edges = append(edges, e)
		case e.Is("ActivityPartition"):
			partitions = append(partitions, e)
		case e.Is("ExceptionHandler"):
			d.note(d.holder, e.Parent, "%s has an exception handler, which is not analysed; draw a decision for it")
		}
		return e.IsNode() || e.Is("ActivityPartition", "InterruptibleActivityRegion")
	})
	d.follow(d.holder, activity, "node")
	f.lanes = d.newLanes(activity, partitions, by)
	for range edges {
		d.grow(&d.size, d.top)
	}
	for _, node := range nodes {
		d.grow(&d.size, d.top)
		f.spans[node] = f.draw(node)
	}
	outsiders := f.connect(edges)
	for _, node := range nodes {
		if node.IsStructured() {
			f.wireStructured(node)
		}
	}
	f.wire(append(membersOfRegion(activity), outsiders...), activity, around)
}

func (f *frame) add(kind lower.Kind, name string, at *uml.Element) *lower.Node {
	spendOnTexts(at, name, f.within)
	node := f.flow.Add(kind, name, at.Pos())
	node.Within, node.Waits = f.within, kind != lower.Merge
	return node
}

// draw adds the nodes of the flow that stand for a node of the activity.
func (f *frame) draw(e *uml.Element) span {
	f.follow(f.holder, e, "incoming")
	f.follow(f.holder, e, "outgoing")
	var node *lower.Node
	switch {
	case e.IsAction() || e.IsActivity():
		return f.drawAction(e)
	case e.IsStructured():
		return span{f.add(lower.Fork, "", e), f.add(lower.Join, "", e)}
	case e.Is("DecisionNode"):
		node = f.add(lower.Decision, cmp.Or(e.Name, e.Ref("decisionInput").Title()), e)
	case e.Is("MergeNode"):
		node = f.add(lower.Merge, e.Name, e)
	case e.Is("ForkNode"):
		node = f.add(lower.Fork, e.Name, e)
	case e.Is("JoinNode"):
		node = f.add(lower.Join, e.Name, e)
		if condition := e.Child("joinSpec").Value(); !slices.Contains([]string{"", "and", "true"}, strings.ToLower(condition)) {
			f.note(f.holder, e, "%s has a join specification, and is read as waiting for all its flows")
		}
	default:
		// Initial, final and object nodes hand on what reaches them, to all who take it.
		node = f.add(lower.Join, "", e)
	}
	return span{node, node}
}

func (f *frame) drawAction(e *uml.Element) span {
	called := f.calledBy(e)
	by := f.lanes.performerOf(e, called)
	action := f.add(lower.Action, actionName(e, called), e)
	action.Keys = document.NewMap(e.Pos())
	for _, described := range distinct([]*uml.Element{called, e.Ref("operation"), e}) {
		if described == nil {
			continue
		}
		// What is said of the action itself comes last, and wins.
		keys := document.NewMap(e.Pos())
		f.applyTags(keys, lower.OnAction, described, f.holder)
		for _, failure := range structured(described, "failure") {
			for _, field := range failure.Tags {
				f.applyTag(keys, lower.OnAction, field, f.holder)
			}
		}
		for _, entry := range keys.Fields() {
			action.Keys.Put(entry)
		}
	}
	expands := called.IsActivity() && hasActions(called) && !f.recurs(called, e)
	if expands && action.Keys.Get("probability") == nil {
		action.Keys, action.Marker = nil, true
	} else {
		by.describe(action.Keys, e)
	}
	f.place(placement{element: e, node: action})
	if !expands {
		return span{action, action}
	}
	body := span{f.add(lower.Fork, "", e), f.add(lower.Join, "", e)}
	f.flow.Connect(action, body.in, e.Pos())
	f.expand(called, f, body, strings.TrimPrefix(f.within+"/"+action.Name, "/"), by)
	return span{action, body.out}
}

func (p performer) describe(keys *document.Node, at *uml.Element) {
	if p.component != nil {
		p.component.performs = true
		lower.SetPerformer(keys, text(at, p.component.name))
	}
	if p.needs != nil {
		lower.SetPerformer(keys, p.needs)
	}
	if p.external {
		keys.Set("external", document.NewBool(at.Pos(), true))
	}
}

// calledBy returns the behaviour that an action runs, or nil.
func (f *frame) calledBy(action *uml.Element) *uml.Element {
	if action.IsActivity() {
		return action
	}
	if behavior := f.followOne(f.holder, action, "behavior"); behavior != nil {
		if behavior.IsMachine() || behavior.Is("Interaction") && hasMessages(behavior) {
			f.note(f.holder, action, "%s calls a state machine or an interaction, and is read as one step")
		}
		return behavior
	}
	operation := f.followOne(f.holder, action, "operation")
	methods := distinct(slices.Concat(f.follow(f.holder, operation, "method"), f.methods[operation]))
	if len(methods) > 1 {
		f.note(f.holder, action, "%s calls an operation with several methods, and is read as one step")
	} else if len(methods) == 1 {
		return methods[0]
	}
	return nil
}

func (f *frame) recurs(called, action *uml.Element) bool {
	if !f.recursion.LeadsBack(f.activity, called) {
		return false
	}
	f.note(f.holder, action, "%s calls an activity that leads back to this one, and is read as one step; draw a loop for it")
	return true
}

// actionName falls back on what a tool shows in the box of an action that has no name.
func actionName(action, called *uml.Element) string {
	if name := cmp.Or(action.Name, action.Ref("operation").Title(), called.Title(), lower.Clean(action.Get("body"))); name != "" {
		return name
	}
	if signal := action.Ref("signal").Title(); signal != "" {
		return "send " + signal
	}
	if event := triggerName(action.Child("trigger")); event != "" {
		return "accept " + event
	}
	if feature := action.Ref("structuralFeature").Title(); feature != "" {
		return strings.TrimSuffix(action.Kind, "Action") + " " + feature
	}
	return ""
}
