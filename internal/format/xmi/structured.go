package xmi

import (
	"cmp"
	"slices"

	"github.com/modellint/modellint/internal/format/lower"
	"github.com/modellint/modellint/internal/format/xmi/uml"
	"github.com/modellint/modellint/internal/model/document"
)

// wireStructured runs what a structured node holds between its entry and its exit.
func (f *frame) wireStructured(node *uml.Element) {
	members, around := membersOfRegion(node), f.spans[node]
	switch node.Kind {
	case "LoopNode", "ExpansionRegion":
		f.wireLoop(node, members, around)
	case "ConditionalNode":
		f.wireClauses(node, members, around)
	case "SequenceNode":
		last := around.in
		for _, member := range members {
			last = f.after(last, []*uml.Element{member}, node)
		}
		f.flow.Connect(last, around.out, node.Pos())
	default:
		f.wire(members, node, around)
	}
}

// take moves the members that a property lists out of the rest.
func (f *frame) take(rest *[]*uml.Element, e *uml.Element, role string) []*uml.Element {
	listed := f.follow(f.holder, e, role)
	e.Spend(len(*rest) * (stepsPerLink + len(listed)))
	taken := slices.DeleteFunc(slices.Clone(*rest), func(member *uml.Element) bool { return !slices.Contains(listed, member) })
	*rest = slices.DeleteFunc(*rest, func(member *uml.Element) bool { return slices.Contains(listed, member) })
	return taken
}

// wireLoop draws a loop as a decision between `again` and `done`. An expansion region is a loop
// over its collection, which runs at least once.
func (f *frame) wireLoop(loop *uml.Element, rest []*uml.Element, around span) {
	setup, test, body := f.take(&rest, loop, "setupPart"), f.take(&rest, loop, "test"), f.take(&rest, loop, "bodyPart")
	// What no part lists is a step of the body, or else only hands on the loop's variables.
	for _, member := range rest {
		if member.IsAction() || member.IsStructured() || body == nil && test == nil || loop.Ref("bodyPart") == nil {
			body = append(body, member)
		} else {
			test = append(test, member)
		}
	}
	head, decision := f.add(lower.Merge, "", loop), f.add(lower.Decision, cmp.Or(loop.Name, "loop"), loop)
	f.flow.Connect(f.after(around.in, setup, loop), head, loop.Pos())
	again := f.add(lower.Merge, "", loop)
	if loop.Get("isTestedFirst") == "true" {
		f.flow.Connect(f.after(head, test, loop), decision, loop.Pos())
		f.flow.Connect(f.after(again, body, loop), head, loop.Pos())
	} else {
		f.flow.Connect(f.after(f.after(head, body, loop), test, loop), decision, loop.Pos())
		f.flow.Connect(again, head, loop.Pos())
	}
	keys := document.NewMap(loop.Pos())
	f.applyTags(keys, lower.OnLoop, loop, f.holder)
	repeat := f.flow.Connect(decision, again, loop.Pos())
	repeat.Guard, repeat.Probability = "again", keys.Get("again")
	f.place(placement{element: loop, edge: repeat})
	f.flow.Connect(decision, around.out, loop.Pos()).Guard = "done"
}

// wireClauses draws a conditional node as all its tests, and then a decision between the bodies.
func (f *frame) wireClauses(conditional *uml.Element, rest []*uml.Element, around span) {
	decision := f.add(lower.Decision, conditional.Name, conditional)
	clauses := slices.Collect(conditional.Each("clause"))
	tags := make([]*uml.Tag, len(clauses))
	for i, clause := range clauses {
		tags[i] = chanceOf(clause)
	}
	for i, chance := range f.chances(tags) {
		branch := f.add(lower.Merge, "", clauses[i])
		edge := f.flow.Connect(decision, branch, clauses[i].Pos())
		edge.Guard, edge.Probability = clauses[i].Ref("test").Title(), chance
		f.place(placement{element: clauses[i], edge: edge})
		f.flow.Connect(f.after(branch, f.take(&rest, clauses[i], "body"), conditional), around.out, clauses[i].Pos())
	}
	if conditional.Get("isAssured") != "true" || len(clauses) == 0 {
		f.flow.Connect(decision, around.out, conditional.Pos()).Guard = "else"
	}
	f.flow.Connect(f.after(around.in, rest, conditional), decision, conditional.Pos())
}
