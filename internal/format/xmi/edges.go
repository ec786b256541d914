package xmi

import (
	"cmp"
	"slices"
	"strings"

	"github.com/modellint/modellint/internal/format/lower"
	"github.com/modellint/modellint/internal/format/xmi/uml"
)

// link is an edge between two nodes of an activity, with pins replaced by their nodes.
type link struct {
	edge     *uml.Element
	from, to *uml.Element
}

// connect draws the edges of an activity. It returns the elements outside the activity that they lead from or to.
func (f *frame) connect(edges []*uml.Element) (outsiders []*uml.Element) {
	var links []link
	for _, edge := range edges {
		from, to := f.followOne(f.holder, edge, "source"), f.followOne(f.holder, edge, "target")
		if from == nil || to == nil || from.StandIn() || to.StandIn() {
			f.note(f.holder, cmp.Or(from, to, edge), "an edge at %s has a loose end; connect it or delete it")
			continue
		}
		l := link{edge: edge, from: nodeOf(from), to: nodeOf(to)}
		for _, end := range []*uml.Element{l.from, l.to} {
			if _, drawn := f.spans[end]; !drawn {
				if end.IsNode() {
					f.note(f.holder, end, "an edge crosses over to %s, which stands in another activity")
				}
				f.spans[end] = f.draw(end)
				outsiders = append(outsiders, end)
			}
		}
		if edge.Refers("interrupts") || edge.Has("interruptFlow") {
			f.note(f.holder, l.from, "the flow from %s interrupts a region, which is not analysed; draw a decision for it")
		}
		links = append(links, l)
	}
	links = withoutStoreReads(links)
	bySource := map[*uml.Element][]link{}
	for _, l := range links {
		bySource[l.from] = append(bySource[l.from], l)
	}
	for _, l := range links {
		f.drawLinks(bySource[l.from])
		delete(bySource, l.from)
	}
	return outsiders
}

// nodeOf returns the action that a pin belongs to, and any other node as it is.
func nodeOf(end *uml.Element) *uml.Element {
	if end.IsPin() || end.Is("ExpansionNode") {
		if region := cmp.Or(end.Ref("regionAsInput"), end.Ref("regionAsOutput")); region != nil {
			return region
		}
		if end.Parent.IsAction() || end.Parent.IsStructured() {
			return end.Parent
		}
	}
	return end
}

// withoutStoreReads leaves out the edges from a data store to a node that something else starts.
// A store keeps its data, so reading it neither starts a step nor closes a loop.
func withoutStoreReads(links []link) []link {
	started := map[*uml.Element]bool{}
	for _, l := range links {
		started[l.to] = started[l.to] || !l.from.Is("DataStoreNode")
	}
	return slices.DeleteFunc(links, func(l link) bool { return l.from.Is("DataStoreNode") && started[l.to] })
}

// drawLinks draws the edges that leave one node.
func (f *frame) drawLinks(links []link) {
	tags := make([]*uml.Tag, len(links))
	twoValued := false
	for i, l := range links {
		tags[i] = chanceOf(l.edge)
		if tags[i] == nil && l.from.Is("DecisionNode") {
			tags[i] = chanceOf(l.to)
		}
		twoValued = twoValued || strings.EqualFold(guardText(l.edge.Child("guard")), "false")
	}
	if len(links) == 1 && links[0].from.Is("MergeNode") {
		// The end of a region may come to wait for it too, which must not make a decision of it.
		merge := links[0].from
		f.spans[merge] = span{f.spans[merge].in, f.add(lower.Join, "", merge)}
		f.flow.Connect(f.spans[merge].in, f.spans[merge].out, merge.Pos())
	}
	for i, chance := range f.chances(tags) {
		l := links[i]
		// What passes between a structured node and its own members adds nothing to their order.
		if l.from != l.to && (l.from.Contains(l.to) || l.to.Contains(l.from)) || l.from == l.to && l.from.IsStructured() && l.edge.Is("ObjectFlow") {
			continue
		}
		edge := f.flow.Connect(f.spans[l.from].out, f.spans[l.to].in, l.edge.Pos())
		edge.Guard, edge.Label, edge.Probability = guardText(l.edge.Child("guard")), l.edge.Name, chance
		// Tools fill in `true` where no guard was written.
		if strings.EqualFold(edge.Guard, "true") && !twoValued {
			edge.Guard, edge.Label = "", cmp.Or(edge.Label, labelOfTrue(links, l))
		}
		if len(links) == 1 && chance != nil && chance.Text != "1" {
			f.note(f.holder, l.from, "the only way out of %s has a probability; draw the other way too")
		}
		f.place(placement{element: l.edge, edge: edge})
		f.noteCrossing(l)
	}
}

// labelOfTrue keeps `true` as the name of a guard if no other way out has it.
func labelOfTrue(links []link, own link) string {
	for _, l := range links {
		if l != own && strings.EqualFold(guardText(l.edge.Child("guard")), "true") {
			return ""
		}
	}
	return "true"
}

// noteCrossing records that an edge enters and leaves the nodes that it crosses the border of.
func (f *frame) noteCrossing(l link) {
	from, to := l.from, l.to
	for from.Parent.IsStructured() && !from.Parent.Contains(l.to) {
		from = from.Parent
	}
	for to.Parent.IsStructured() && !to.Parent.Contains(l.from) {
		to = to.Parent
	}
	if from == l.from {
		f.left[from] = append(f.left[from], to)
	}
	if to == l.to {
		f.entered[to] = append(f.entered[to], from)
	}
}

func membersOfRegion(region *uml.Element) []*uml.Element {
	var members []*uml.Element
	region.Walk(func(e *uml.Element) bool {
		if e.IsNode() && nodeOf(e) == e {
			members = append(members, e)
		}
		return e.Is("ActivityPartition", "InterruptibleActivityRegion")
	})
	return members
}

// wire runs some nodes between the two nodes of a span. As in UML, each node that no other of them
// leads to starts with the span, and the span ends when all their flows have.
func (f *frame) wire(members []*uml.Element, at *uml.Element, around span) {
	inside := map[*uml.Element]bool{}
	for _, member := range members {
		inside[member] = true
	}
	isInside := func(e *uml.Element) bool { return inside[e] }
	var starts []*uml.Element
	ends := false
	for _, member := range members {
		idle := !f.spans[member].in.Entered() && !f.spans[member].out.Left() && !member.IsAction() && !member.IsStructured()
		if idle {
			continue
		}
		if !slices.ContainsFunc(f.entered[member], isInside) {
			starts = append(starts, member)
		}
		node := f.spans[member].out
		switch {
		case member.Is("ActivityFinalNode") && at != f.activity:
			f.note(f.holder, at, "a final node inside %s ends the whole activity, and is read as ending only that node")
			fallthrough
		case !slices.ContainsFunc(f.left[member], isInside) && !(member.Is("DecisionNode") && node.Left()):
			f.flow.Connect(node, around.out, member.Pos())
			ends = true
		}
	}
	if len(starts) == 0 && slices.ContainsFunc(members, func(e *uml.Element) bool { return f.left[e] != nil }) {
		starts = sortedByLook(slices.DeleteFunc(slices.Clone(members), func(e *uml.Element) bool { return f.left[e] == nil }))[:1]
		f.note(f.holder, at, "nothing shows where the flow of %s starts; draw an initial node")
	}
	for _, start := range starts {
		f.flow.Connect(around.in, f.spans[start].in, start.Pos())
	}
	if len(starts) == 0 || !ends {
		f.flow.Connect(around.in, around.out, at.Pos())
	}
}

// after runs some nodes after a node of the flow, and returns the node at which they have all ended.
func (f *frame) after(node *lower.Node, members []*uml.Element, at *uml.Element) *lower.Node {
	around := span{f.add(lower.Fork, "", at), f.add(lower.Join, "", at)}
	f.flow.Connect(node, around.in, at.Pos())
	f.wire(members, at, around)
	return around.out
}
