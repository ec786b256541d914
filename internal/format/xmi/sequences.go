package xmi

import (
	"cmp"
	"slices"

	"github.com/modellint/modellint/internal/format/xmi/uml"
	"github.com/modellint/modellint/internal/model/document"
)

// writeSequences translates each interaction that has a message.
func (t *translator) writeSequences() {
	drawn := slices.DeleteFunc(slices.Clone(t.interactions), func(interaction *uml.Element) bool { return !hasMessages(interaction) })
	t.nameAll(drawn, "sequence")
	for _, interaction := range sortedByLook(drawn) {
		s := &sequence{translator: t, top: interaction, holder: t.section("sequences", interaction)}
		messages := s.expand(interaction)
		s.holder.Set("messages", document.NewList(interaction.Pos(), messages...))
	}
}

// hasMessages also counts a use of another interaction, however deep in fragments.
func hasMessages(interaction *uml.Element) bool {
	found := false
	interaction.Walk(func(e *uml.Element) bool {
		found = found || e.Is("Message", "InteractionUse", "PartDecomposition")
		return !found && e.Is("CombinedFragment", "ConsiderIgnoreFragment", "InteractionOperand")
	})
	return found
}

// sequence is one interaction being translated, with those that it refers to.
type sequence struct {
	*translator
	top    *uml.Element
	holder *document.Node
	open   []*uml.Element
	depth  int // of fragments and uses
	size   expansion
}

// scene is one interaction within a sequence.
type scene struct {
	*sequence
	cast      *cast
	messageAt map[*uml.Element]*uml.Element // by the event that sends it or, if none does, receives it
	placed    map[*uml.Element]bool
	coveredBy map[*uml.Element]*uml.Element // the lifeline of an event, where only the lifeline says so
}

// item is a message, a combined fragment or a use of another interaction, with the operands' own items.
type item struct {
	element  *uml.Element
	operands [][]item
	turn     *uml.Turn // of its first message
}

func (s *sequence) expand(interaction *uml.Element) []*document.Node {
	s.hold(interaction, s.holder)
	s.checkGenerals(s.holder, interaction)
	s.calls[s.top] = append(s.calls[s.top], interaction)
	s.open = append(s.open, interaction)
	defer func() { s.open = s.open[:len(s.open)-1] }()

	lifelines, messages := interaction.Holding("Lifeline"), interaction.Holding("Message")
	sc := &scene{sequence: s, cast: s.newCast(s.holder, lifelines), messageAt: map[*uml.Element]*uml.Element{},
		placed: map[*uml.Element]bool{}, coveredBy: map[*uml.Element]*uml.Element{}}
	for _, lifeline := range lifelines {
		for _, event := range lifeline.Refs("coveredBy") {
			sc.coveredBy[event] = lifeline
		}
	}
	for _, message := range messages {
		event := message.Ref("sendEvent")
		if event == nil || event.Role != "fragment" {
			event = message.Ref("receiveEvent")
		}
		sc.messageAt[event] = message
	}
	items := sc.itemsOf(interaction)
	for _, message := range sortedByLook(messages) {
		if !sc.placed[message] {
			items = append(items, item{element: message, turn: message.Turn()})
			if message.Turn() == nil && len(messages) > 1 {
				s.note(s.holder, message, "nothing shows when %s is sent, so it is put last")
			}
		}
	}
	sc.noteMergedDiagrams(interaction, messages)
	return sc.write(inTurn(items), false)
}

// noteMergedDiagrams reports the one interaction that Enterprise Architect makes of all the diagrams in a package.
func (sc *scene) noteMergedDiagrams(interaction *uml.Element, messages []*uml.Element) {
	var diagrams []string
	for _, message := range messages {
		if turn := message.Turn(); turn != nil {
			diagrams = append(diagrams, turn.Diagram)
		}
	}
	if len(distinct(diagrams)) > 1 {
		sc.note(sc.holder, interaction, "%s holds the messages of several diagrams; put each diagram into an interaction of its own")
	}
}

// itemsOf walks the fragments, whose order is that of the events. The order of the messages in the file is not.
func (sc *scene) itemsOf(container *uml.Element) []item {
	var items []item
	fragments := slices.Collect(container.Each("fragment"))
	// A tool that numbers its messages may list their events by lifeline, so operands claim theirs first.
	operands := map[*uml.Element][][]item{}
	for _, fragment := range fragments {
		for _, operand := range fragment.Holding("InteractionOperand") {
			operands[fragment] = append(operands[fragment], inTurn(sc.itemsOf(operand)))
		}
	}
	for _, fragment := range fragments {
		message := sc.messageAt[fragment]
		if listed := sc.followOne(sc.holder, fragment, "message"); listed.Is("Message") && listed.Turn() != nil {
			message = listed
		} else if listed.StandIn() {
			sc.note(sc.holder, container, "%s holds a message that the tool did not export, such as one to a gate")
		}
		switch {
		case operands[fragment] != nil, fragment.Is("InteractionUse", "PartDecomposition"):
			items = append(items, item{element: fragment, operands: operands[fragment], turn: firstTurn(operands[fragment])})
		case message != nil && !sc.placed[message]:
			sc.placed[message] = true
			items = append(items, item{element: message, turn: message.Turn()})
		}
	}
	return items
}

func firstTurn(operands [][]item) *uml.Turn {
	for _, item := range slices.Concat(operands...) {
		if item.turn != nil {
			return item.turn
		}
	}
	return nil
}

// inTurn sorts items by their numbers. One without a number stays behind the item before it.
func inTurn(items []item) []item {
	last := &uml.Turn{}
	turns := map[*uml.Element]*uml.Turn{}
	for _, item := range items {
		last = cmp.Or(item.turn, last)
		turns[item.element] = last
	}
	slices.SortStableFunc(items, func(a, b item) int { return slices.Compare(turns[a.element].Number, turns[b.element].Number) })
	return items
}

// write turns items into messages. Nested says that something follows what encloses them.
func (sc *scene) write(items []item, nested bool) []*document.Node {
	sc.depth++
	defer func() { sc.depth-- }()
	var written []*document.Node
	for i, item := range items {
		sc.nest(sc.depth, item.element)
		sc.grow(&sc.size, sc.top)
		switch e := item.element; {
		case e.Is("Message"):
			written = append(written, sc.message(e)...)
		case item.operands == nil:
			written = append(written, sc.use(e)...)
		case operatorOf(e) == "break":
			return append(written, sc.breaking(item, items[i+1:], nested))
		default:
			written = append(written, sc.fragment(item)...)
		}
	}
	return written
}

// message leaves a message that comes from nowhere, or goes nowhere, to the one lifeline that it touches.
func (sc *scene) message(message *uml.Element) []*document.Node {
	from, to := sc.party(message, "sendEvent"), sc.party(message, "receiveEvent")
	if from == "" && to == "" {
		sc.note(sc.holder, message, "%s touches no lifeline; attach it or delete it")
		return nil
	}
	node := document.NewMap(message.Pos()).Set("from", text(message, cmp.Or(from, to))).Set("to", text(message, cmp.Or(to, from)))
	if name := cmp.Or(message.Name, message.Ref("signature").Title()); name != "" {
		node.Set("name", text(message, name))
	}
	return []*document.Node{node}
}

func (sc *scene) party(message *uml.Element, end string) string {
	if message.Turn() != nil && message.Ref(end) == nil {
		return "" // the tools that number messages leave out the events of some
	}
	event := sc.followOne(sc.holder, message, end)
	lifeline := cmp.Or(sc.followOne(sc.holder, event, "covered"), sc.coveredBy[event])
	if lifeline == nil {
		return ""
	}
	p := sc.cast.member(lifeline)
	if p.actor != nil && sc.byName[sc.names[p.actor]] != nil && sc.byName[sc.names[p.actor]].node != nil {
		sc.note(sc.holder, p.actor, "%s is the name of both an actor and a component; rename one")
	}
	switch {
	case p.actor != nil:
		return sc.needActor(p.actor, lifeline)
	case p.component == nil:
		p.component = sc.named("unnamed lifeline", lifeline)
	}
	p.component.performs = true
	return p.component.name
}

func (sc *scene) use(use *uml.Element) []*document.Node {
	interaction := sc.followOne(sc.holder, use, "refersTo")
	switch {
	case !interaction.Is("Interaction") || interaction.StandIn():
		sc.note(sc.holder, use, "%s refers to no interaction that was read")
	case sc.recursion.LeadsBack(sc.open[len(sc.open)-1], interaction):
		sc.note(sc.holder, interaction, "%s refers to itself; draw a loop for it")
	default:
		return sc.expand(interaction)
	}
	return nil
}
