package xmi

import (
	"cmp"
	"slices"

	"github.com/modellint/modellint/internal/format/lower"
	"github.com/modellint/modellint/internal/format/xmi/uml"
	"github.com/modellint/modellint/internal/model/document"
)

// writeSequences translates each interaction that has a message.
func (t *translator) writeSequences() {
	drawn := slices.DeleteFunc(slices.Clone(t.interactions), func(interaction *uml.Element) bool { return !hasMessages(interaction) })
	t.nameAll(drawn, "sequence")
	scenes := &scenes{translator: t, of: map[*uml.Element]*lower.Interaction{}}
	var tops []*lower.Interaction
	for _, interaction := range sortedByLook(drawn) {
		tops = append(tops, scenes.need(interaction))
	}
	elements := map[*lower.Interaction]*uml.Element{}
	for i := 0; i < len(scenes.needed); i++ {
		interaction := scenes.needed[i]
		elements[scenes.of[interaction]] = interaction
		scenes.of[interaction].Entries = scenes.read(interaction)
	}
	sizes := map[*lower.Interaction]expansion{}
	grow := func(top *lower.Interaction, _ *lower.Entry, _ bool) bool {
		size := sizes[top]
		t.grow(&size, elements[top])
		sizes[top] = size
		return true
	}
	if !t.system.WriteSequences(tops, grow) {
		t.session.Exit.Take()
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

// scenes are the interactions that are drawn or referred to.
type scenes struct {
	*translator
	of     map[*uml.Element]*lower.Interaction
	needed []*uml.Element
}

func (s *scenes) need(interaction *uml.Element) *lower.Interaction {
	if s.of[interaction] == nil {
		s.of[interaction] = s.system.Interaction(s.names[interaction], interaction.Pos())
		s.needed = append(s.needed, interaction)
	}
	return s.of[interaction]
}

// scene is one interaction being read.
type scene struct {
	*scenes
	holder    *document.Node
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

func (s *scenes) read(interaction *uml.Element) []*lower.Entry {
	holder := s.of[interaction].Keys
	s.hold(interaction, holder)
	s.checkGenerals(holder, interaction)
	lifelines, messages := interaction.Holding("Lifeline"), interaction.Holding("Message")
	sc := &scene{scenes: s, holder: holder, cast: s.newCast(holder, lifelines), messageAt: map[*uml.Element]*uml.Element{},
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
				s.note(holder, message, "nothing shows when %s is sent, so it is put last")
			}
		}
	}
	sc.noteMergedDiagrams(interaction, messages)
	return sc.entries(inTurn(items))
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

func (sc *scene) entries(items []item) []*lower.Entry {
	var entries []*lower.Entry
	for _, item := range items {
		var entry *lower.Entry
		switch {
		case item.element.Is("Message"):
			entry = sc.message(item.element)
		case item.operands == nil:
			entry = sc.use(item.element)
		default:
			entry = sc.fragment(item)
		}
		if entry != nil {
			entries = append(entries, entry)
		}
	}
	return entries
}

// message leaves a message that comes from nowhere, or goes nowhere, to the one lifeline that it touches.
func (sc *scene) message(message *uml.Element) *lower.Entry {
	from, to := sc.party(message, "sendEvent"), sc.party(message, "receiveEvent")
	if from == "" && to == "" {
		sc.note(sc.holder, message, "%s touches no lifeline; attach it or delete it")
		return nil
	}
	entry := &lower.Entry{Pos: message.Pos(), From: text(message, cmp.Or(from, to)), To: text(message, cmp.Or(to, from))}
	if name := cmp.Or(message.Name, message.Ref("signature").Title()); name != "" {
		entry.Name = text(message, name)
	}
	return entry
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
		return sc.actor(p.actor, lifeline).Name
	case p.component == nil:
		p.component = sc.named("unnamed lifeline", lifeline)
	}
	p.component.performs = true
	return p.component.name
}

func (sc *scene) use(use *uml.Element) *lower.Entry {
	interaction := sc.followOne(sc.holder, use, "refersTo")
	if !interaction.Is("Interaction") || interaction.StandIn() {
		sc.note(sc.holder, use, "%s refers to no interaction that was read")
		return nil
	}
	return &lower.Entry{Operator: lower.Ref, Pos: use.Pos(), Refers: sc.need(interaction)}
}
