package sysml

import (
	"cmp"
	"slices"

	"github.com/modellint/modellint/internal/format/lower"
	"github.com/modellint/modellint/internal/format/sysml/syntax"
	"github.com/modellint/modellint/internal/model/document"
)

// timeline is what orders messages.
type timeline struct {
	before map[*element][]*element // what must happen before an event or a message
	ends   map[*element]*[2][]*element
}

// findEvents notes the two ends of each message, and the successions between events.
func (t *translator) findEvents(all []*element) {
	t.timeline = timeline{before: map[*element][]*element{}, ends: map[*element]*[2][]*element{}}
	if !slices.ContainsFunc(all, isMessage) {
		return
	}
	var lifelines []*element
	isNode := func(e *element) bool { return e.Kind == syntax.Event || isMessage(e) || t.isStep(e) }
	for _, e := range all {
		for _, l := range t.linksIn(e, isNode) {
			if len(l.from.chain) > 0 && len(l.to.chain) > 0 {
				t.timeline.order(l.from.chain[len(l.from.chain)-1], l.to.chain[len(l.to.chain)-1])
			}
		}
		if isMessage(e) && e.From != nil && e.To != nil {
			t.timeline.attach(e, 0, t.chain(e.From, e))
			t.timeline.attach(e, 1, t.chain(e.To, e))
			lifelines = append(lifelines, t.lifeline(t.chain(e.From, e)), t.lifeline(t.chain(e.To, e)))
		} else if e.Kind == syntax.Event && e.Target != nil {
			t.attachEvent(e)
		}
	}
	t.setApart(slices.DeleteFunc(lifelines, func(e *element) bool { return e == nil || e.Kind == syntax.Actor }))
}

func isMessage(e *element) bool { return e.Kind == syntax.Message && e.Link != nil }

// attachEvent reads `event message.sourceEvent`, by which a lifeline claims an end of a message.
func (t *translator) attachEvent(e *element) {
	chain := t.chain(e.Target, e)
	side := slices.Index([]string{"sourceEvent", "targetEvent", "source", "target"}, e.Target.Last())
	if side < 0 || len(chain) != len(e.Target.Names)-1 || len(chain) == 0 || !isMessage(chain[len(chain)-1]) {
		return
	}
	path := []*element{e}
	for outer := e.Owner; outer.Owner != nil; outer = outer.Owner {
		path = append(path, outer)
	}
	slices.Reverse(path)
	t.timeline.attach(chain[len(chain)-1], side%2, path)
}

func (l timeline) order(first, then *element) { l.before[then] = append(l.before[then], first) }

// attach gives a message one of its ends. It happens when the events at its ends do.
func (l timeline) attach(message *element, side int, chain []*element) {
	if l.ends[message] == nil {
		l.ends[message] = new([2][]*element)
	}
	l.ends[message][side] = chain
	if len(chain) < 2 {
		return
	}
	if event := chain[len(chain)-1]; event.Kind != syntax.Part && event.Kind != "port" {
		l.order(message, event)
	}
}

// sorted puts entries after all that must come before them, and otherwise as they are written.
func (t *translator) sorted(entries []*element) []*element {
	var order []*element
	wanted, seen := map[*element]bool{}, map[*element]bool{}
	for _, entry := range entries {
		wanted[entry] = true
	}
	var visit func(*element)
	visit = func(e *element) {
		if seen[e] || !t.look(1, e.Pos) {
			return
		}
		seen[e] = true
		earlier := t.timeline.before[e]
		for _, chain := range cmp.Or(t.timeline.ends[e], new([2][]*element)) {
			if len(chain) > 1 {
				earlier = slices.Concat(earlier, t.timeline.before[chain[len(chain)-1]])
			}
		}
		for _, each := range earlier {
			visit(each)
		}
		if wanted[e] {
			order = append(order, e)
		}
	}
	for _, entry := range entries {
		visit(entry)
	}
	return order
}

// lifeline returns the innermost part or actor on the way to an event.
func (t *translator) lifeline(chain []*element) *element {
	for _, e := range slices.Backward(chain) {
		if e.Kind == syntax.Actor || e.Kind == "subject" || t.isPiece(e) {
			return e
		}
	}
	if len(chain) > 0 && t.isPiece(chain[0].Owner) { // a port of the whole
		return chain[0].Owner
	}
	return nil
}

func (t *translator) hasMessages(e *element) bool {
	return slices.ContainsFunc(t.featuresOf(e), func(f *element) bool { return isMessage(f) || isBlock(f) && holds(f, isMessage) })
}

func holds(e *element, fits func(*element) bool) bool {
	for inner := range walk(e) {
		if fits(inner) {
			return true
		}
	}
	return false
}

// onlyFrames reports whether an if or a loop holds messages, and no step.
func (t *translator) onlyFrames(block *element) bool {
	return len(t.timeline.ends) > 0 && holds(block, isMessage) &&
		!holds(block, func(e *element) bool { return t.look(1, e.Pos) && t.isStep(e) && !isBlock(e) && !isBlock(e.Owner) })
}

// writeSequences makes a sequence of each element that declares messages, and returns their names.
func (t *translator) writeSequences(all []*element) map[*element]string {
	var owners []*element
	for _, e := range all {
		isOwn := slices.ContainsFunc(e.Members, func(m *element) bool { return isMessage(m) || isBlock(m) && holds(m, isMessage) })
		isHeir := e.Kind == syntax.UseCase || t.inheritsAbstractMessages(e)
		if !isBlock(e.Owner) && !e.Has(syntax.Abstract) && (isOwn || isHeir && t.hasMessages(e)) {
			owners = append(owners, e)
		}
	}
	names := map[*element]string{}
	var interactions []*lower.Interaction
	for i, name := range namesFor(owners) {
		e := owners[i]
		interaction := t.system.Interaction(name, e.Pos)
		names[e], t.placed[e] = name, true
		interaction.Entries = t.messages(e, interaction.Keys)
		for _, each := range t.lineage(e) {
			t.checkGenerals(each, interaction.Keys)
		}
		interactions = append(interactions, interaction)
	}
	isCounted := func(*lower.Interaction, *lower.Entry, bool) bool { return !t.stopped } // by messages
	t.stopped = !t.system.WriteSequences(interactions, isCounted) || t.stopped
	return names
}

// inheritsAbstractMessages knows the heirs that are analysed in place of an abstract sequence.
func (t *translator) inheritsAbstractMessages(e *element) bool {
	return len(t.timeline.ends) > 0 && slices.ContainsFunc(t.generalsOf(e), func(general *element) bool {
		return general.Has(syntax.Abstract) && t.hasMessages(general)
	})
}

func (t *translator) messages(body *element, sequence *document.Node) []*lower.Entry {
	var list []*lower.Entry
	entries := []*element{body}
	if !isBlock(body) { // as it is after `else if`
		entries = slices.DeleteFunc(slices.Clone(t.featuresOf(body)), func(f *element) bool { return !isMessage(f) && (!isBlock(f) || !holds(f, isMessage)) })
	}
	for _, f := range t.featuresOf(body) {
		if f.Kind == syntax.Succession && (f.Guard != nil || f.Has(syntax.Else)) && slices.Contains(entries, t.resolve(f.To, f)) {
			lower.Untranslated(sequence, f.Pos, "a guarded succession does not choose between messages; put them in `if … { } else { }`")
		}
	}
	for _, entry := range t.sorted(entries) {
		if !t.unfold(1, entry.Pos) {
			break
		}
		if isBlock(entry) {
			list = append(list, t.fragment(entry, sequence))
		} else if message := t.message(entry, sequence); message != nil {
			list = append(list, message)
		}
	}
	return list
}

func (t *translator) message(e *element, sequence *document.Node) *lower.Entry {
	name := nameOf(e)
	if e.Payload != nil {
		name = cmp.Or(name, e.Payload.Last())
	}
	var parties [2]*document.Node
	for side, key := range []string{"from", "to"} {
		var lifeline route
		for _, each := range t.redefined(e) {
			if ends := t.timeline.ends[each]; ends != nil && lifeline == nil {
				lifeline = t.routeToLifeline(ends[side], each.Owner)
			}
		}
		if lifeline == nil {
			lower.Untranslated(sequence, e.Pos, "the message %q does not say which part it goes %s", name, key)
			return nil
		}
		parties[side] = t.lifelineName(lifeline, e)
	}
	message := &lower.Entry{Pos: e.Pos, From: parties[0], To: parties[1]}
	if name != "" {
		message.Name = document.NewString(e.Pos, name)
	}
	return message
}

func (t *translator) routeToLifeline(chain []*element, context *element) route {
	lifeline := t.lifeline(chain)
	if lifeline == nil {
		return nil
	}
	if at := slices.Index(chain, lifeline); at >= 0 {
		return t.routeTo(chain[:at+1], context)
	}
	return t.routeTo([]*element{lifeline}, context)
}

func (t *translator) lifelineName(way route, message *element) *document.Node {
	e := way.last()
	if e.Kind == syntax.Actor || t.onlyActors[t.component(e)] {
		return document.NewString(message.Pos, t.actor(e).Name)
	}
	return t.nameActing(way, message.Pos)
}

// fragment reads an if or a loop.
func (t *translator) fragment(e *element, sequence *document.Node) *lower.Entry {
	operand := func(body *element, guard string, on lower.Subject) lower.Operand {
		t.placed[body] = true
		keys := t.keysOf(body, on, sequence)
		return lower.Operand{Guard: lower.Wish{Name: cmp.Or(body.Name, guard)}, Pos: body.Pos,
			Probability: cmp.Or(keys.Get("probability"), keys.Get("again")), Entries: t.messages(body, sequence)}
	}
	t.placed[e] = true
	if e.Kind == syntax.If {
		operands := []lower.Operand{operand(e.Body, e.Guard.Text, lower.OnBranch)}
		if e.Other != nil {
			operands = append(operands, operand(e.Other, "", lower.OnBranch))
		}
		return &lower.Entry{Operator: lower.Alt, Pos: e.Pos, Operands: operands}
	}
	loop := &lower.Entry{Operator: lower.Loop, Pos: e.Pos, Operands: []lower.Operand{operand(e.Body, "", lower.OnLoop)}}
	if e.Guard != nil {
		loop.Operator, loop.Operands[0].Label = lower.LoopOrSkip, e.Guard.Text
	}
	return loop
}
