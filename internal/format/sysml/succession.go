package sysml

import (
	"cmp"
	"slices"

	"github.com/modellint/modellint/internal/diag/rule"
	"github.com/modellint/modellint/internal/format/lower"
	"github.com/modellint/modellint/internal/format/sysml/syntax"
	"github.com/modellint/modellint/internal/model/document"
)

// endpoint is an end of a succession or a transition: a member, or a name that is none.
type endpoint struct {
	chain []*element
	ref   *syntax.Reference // nil where the end is given by its place
}

// link is a succession or a transition. Where a member only says `then`, it is that member.
type link struct {
	from, to endpoint
	by       *element
}

func (e endpoint) isAbsent() bool { return e.ref == nil && len(e.chain) == 0 }

// is reports whether the end is `start` or `done`, which every action inherits from the library.
func (e endpoint) is(name string) bool {
	return e.ref != nil && e.ref.Last() == name && len(e.ref.Dots) == 0 &&
		(len(e.chain) < len(e.ref.Names) || e.chain[len(e.chain)-1].Has(syntax.Referential))
}

func (l link) isGuarded() bool {
	return l.isWritten() && (l.by.Guard != nil || l.by.Has(syntax.Else))
}

// isWritten reports whether the link has a declaration of its own.
func (l link) isWritten() bool {
	return l.by.Kind == syntax.Succession || l.by.Kind == syntax.Transition
}

// linksIn reads the successions and transitions that one body declares. Those without a source
// leave the member before them that isNode accepts.
func (t *translator) linksIn(body *element, isNode func(*element) bool) []link {
	var links []link
	var previous endpoint
	for _, member := range body.Members {
		end := func(ref *syntax.Reference) endpoint { return endpoint{t.chain(ref, member), ref} }
		switch {
		case member.Kind == syntax.First:
			previous = end(member.From)
			links = append(links, link{to: previous, by: member})
		case member.Kind == syntax.Succession, member.Kind == syntax.Transition, member.Has(syntax.Ordering):
			if member.To == nil {
				continue
			}
			l := link{previous, end(member.To), member}
			if member.From != nil {
				l.from = end(member.From)
			}
			links = append(links, l)
			if member.Kind == syntax.Succession && member.From != nil {
				previous = l.to
				if l.isGuarded() {
					previous = l.from
				}
			}
		case isNode(member):
			this := endpoint{chain: []*element{member}}
			if member.Has(syntax.Then) {
				links = append(links, link{previous, this, member})
			}
			previous = this
		}
	}
	return links
}

// linksOf returns the links that an element declares or inherits.
func (t *translator) linksOf(e *element, isNode func(*element) bool) []link {
	var links []link
	kept := map[*element]bool{}
	for _, feature := range t.featuresOf(e) {
		kept[feature] = true
	}
	for _, each := range t.lineage(e) {
		if t.look(len(each.Members), e.Pos) {
			links = append(links, slices.DeleteFunc(t.linksIn(each, isNode), func(l link) bool { return l.isWritten() && !kept[l.by] })...)
		}
	}
	return links
}

// vertex is a step of the body that is being drawn.
type vertex struct {
	span
	element *element
	out     []arc
	entered bool
	reached bool
}

type arc struct {
	link
	to *vertex
}

// body draws the steps of an action. As in SysML, those that nothing orders run side by side.
func (b *flowBuilder) body(e *element, in setting) span {
	entry, exit := b.node(lower.Fork, "", e, in), b.node(lower.Join, "", e, in)
	start, done := &vertex{span: span{entry, entry}, element: e}, &vertex{span: span{first: exit}, element: e}
	var steps []*vertex
	vertexOf := map[*element]*vertex{}
	for _, step := range b.stepsOf(e) {
		steps = append(steps, &vertex{span: b.step(step, in), element: step.usage})
		for _, original := range b.redefined(step.usage) {
			vertexOf[original] = steps[len(steps)-1]
		}
	}
	for _, l := range b.linksOf(e, func(member *element) bool { return b.isStep(member) || isMessage(member) }) {
		from, to := b.end(l.from, l, vertexOf, start, done), b.end(l.to, l, vertexOf, start, done)
		if from != nil && to != nil && to != start && from != done && (from != to || len(l.to.chain) == 1) {
			from.out, to.entered = append(from.out, arc{l, to}), true
		}
	}
	reach(start)
	for _, unentered := range []bool{true, false} { // a loop that nothing enters begins at its first step
		for _, step := range steps {
			if !step.reached && (!unentered || !step.entered) {
				start.out = append(start.out, arc{link{by: step.element}, step})
				reach(step)
			}
		}
	}
	for _, step := range append(steps, start) {
		b.leaveStep(step, exit, in)
	}
	return span{entry, exit}
}

func reach(from *vertex) {
	from.reached = true
	for pending := []*vertex{from}; len(pending) > 0; {
		next := pending[len(pending)-1]
		pending = pending[:len(pending)-1]
		for _, each := range next.out {
			if !each.to.reached {
				each.to.reached, pending = true, append(pending, each.to)
			}
		}
	}
}

// end returns the step that an end of a link is or lies in, or nil where it orders no step.
func (b *flowBuilder) end(end endpoint, l link, vertexOf map[*element]*vertex, start, done *vertex) *vertex {
	for _, each := range end.chain {
		if vertexOf[each] != nil {
			return vertexOf[each]
		}
	}
	switch {
	case end.isAbsent(), end.is("start"):
		return start
	case end.is("done"):
		return done
	case end.ref != nil && len(end.chain) < len(end.ref.Names):
		b.unknown(end.ref, l.by, b.reasons)
	case l.isGuarded() || end.ref != nil && b.isStep(end.chain[len(end.chain)-1]) && !b.specialises(start.element, end.chain[0].Owner):
		lower.Untranslated(b.reasons, l.by.Pos, "this succession leads into or out of its action; keep both its ends among the steps of one body")
	}
	return nil
}

// leaveStep draws the ways out of a step. Guards make a decision, also where no `decide` is written.
func (b *flowBuilder) leaveStep(step *vertex, exit *lower.Node, in setting) {
	if step.last == nil {
		return
	}
	if len(step.out) == 0 {
		b.Connect(step.last, exit, step.element.Pos)
		return
	}
	var guarded []arc
	positional := 0
	for _, each := range step.out {
		if each.isGuarded() || step.element.Kind == syntax.Decide && len(step.out) > 1 || b.chance(each.link) != nil {
			guarded = append(guarded, each)
			continue
		}
		b.Connect(step.last, each.to.first, each.by.Pos)
		if each.by.Kind == syntax.Succession && each.by.From == nil && step.element.Kind != syntax.Fork {
			positional++
			if positional == 2 {
				b.Findings.Add(rule.DrawingAssumption, each.by.Pos,
					"this `then` has the same source as the one before it, so their targets run side by side; for one after the other, write `first a then b`")
			}
		}
		if step.last.Kind == lower.Merge && len(step.out) > 1 { // these run side by side
			step.last.Kind = lower.Fork
		}
	}
	if step.element.Kind != syntax.Fork && len(guarded) > 0 {
		b.decide(step, guarded, exit, in)
		return
	}
	for _, each := range guarded {
		b.decide(step, []arc{each}, exit, in)
	}
}

func (b *flowBuilder) decide(step *vertex, ways []arc, exit *lower.Node, in setting) {
	test := step.last
	if step.element.Kind != syntax.Decide {
		test = b.node(lower.Decision, cmp.Or(guardName(ways[0].link), "decision"), ways[0].by, in)
		b.Connect(step.last, test, ways[0].by.Pos)
	}
	for _, each := range ways {
		b.way(test, each.to.first, guardName(each.link), each.by, b.chance(each.link))
	}
	if len(ways) == 1 && !ways[0].by.Has(syntax.Else) { // its guard need not hold
		b.way(test, exit, "else", ways[0].by, nil)
	}
}

func guardName(l link) string {
	switch {
	case !l.isWritten():
		return ""
	case l.by.Name != "":
		return l.by.Name
	case l.by.Has(syntax.Else):
		return "else"
	case l.by.Guard != nil:
		return l.by.Guard.Text
	}
	return ""
}

func (b *flowBuilder) chance(l link) *document.Node {
	if !l.isWritten() || len(l.by.Members) == 0 && len(b.about[l.by]) == 0 {
		return nil
	}
	return b.keysOf(l.by, lower.OnBranch, b.reasons).Get("probability")
}

// unknown reports an end that names nothing. That is an error unless a missing file may define it.
func (t *translator) unknown(ref *syntax.Reference, from *element, holder *document.Node) {
	if len(t.lostPackages(ref, from)) > 0 || t.lacksGeneral(from.Owner) || len(t.chain(ref, from)) > 0 {
		lower.Untranslated(holder, ref.Pos, "%q %s", ref, t.whyMissing(ref, from))
	} else if !t.stopped {
		t.Findings.Add(rule.UnknownName, ref.Pos, "%q is not defined here%s", ref, t.suggest(ref.Last()))
	}
}
