package plantuml

import (
	"cmp"
	"slices"
	"strconv"

	"github.com/modellint/modellint/internal/format/lower"
	"github.com/modellint/modellint/internal/format/plantuml/syntax"
	"github.com/modellint/modellint/internal/model/document"
)

// scene is a sequence diagram being read.
type scene struct {
	*translator
	*lower.Interaction
	lifelines map[string]string             // their names in the model
	known     map[string]*lower.Interaction // by folded name and title
}

func (t *translator) sequences(diagrams []*diagram) {
	known := map[string]*lower.Interaction{}
	scenes, all := make([]scene, len(diagrams)), make([]*lower.Interaction, len(diagrams))
	for i, d := range diagrams {
		scenes[i] = scene{translator: t, lifelines: t.lifelines(d.Sequence.Participants), known: known}
	}
	for i, d := range diagrams {
		all[i] = t.system.Interaction(d.name, d.pos)
		scenes[i].Interaction, known[lower.Fold(d.title)] = all[i], all[i]
	}
	for _, each := range all {
		known[lower.Fold(each.Name)] = each
	}
	delete(known, "")
	for i, d := range diagrams {
		lower.SetLabel(all[i].Keys, d.name, d.title, d.pos)
		all[i].Entries = scenes[i].entries(nil, d.Sequence.Entries)
		t.markHidden(d, all[i].Keys)
	}
	t.system.WriteSequences(all, func(_ *lower.Interaction, entry *lower.Entry, isCopy bool) bool {
		return !isCopy || t.unfolded.Spend(sizeOf(entry), entry.Pos)
	})
}

// lifelines declares the participants of a diagram as components and actors.
func (t *translator) lifelines(participants []syntax.Participant) map[string]string {
	isActor := map[string]bool{}
	for _, p := range participants {
		isActor[p.Name.Value] = isActor[p.Name.Value] || p.IsActor
	}
	names, used := map[string]string{}, map[string]bool{}
	for _, p := range participants {
		on, acts := lower.OnComponent, isActor[p.Name.Value] || t.isOnlyActor(plain(p.Name.Value))
		if acts {
			on = lower.OnBranch
		}
		own, display := t.label(p.Name, on), t.label(p.Display, on)
		name, seen := names[p.Name.Value]
		if !seen {
			name = cmp.Or(own.text, "unnamed")
			if !acts {
				if known := t.component(name, display.text, own.pos); !used[known] { // two lifelines are two things
					name = known
				}
			} else if t.system.HasActor(display.text) {
				name = display.text
			}
			names[p.Name.Value], used[name] = name, true
		}
		var element *document.Node
		if acts {
			element = t.system.Actor(name, own.pos).Keys
		} else {
			element = t.system.Component(name, own.pos).Keys
		}
		if element.Get("label") == nil {
			lower.SetLabel(element, name, display.text, display.pos)
		}
		t.apply(element, own, on)
		t.apply(element, display, on)
	}
	for _, p := range participants {
		if name := names[p.Name.Value]; t.system.Find(name) != nil {
			t.drawnAs(name, cmp.Or(t.label(p.Display, lower.OnComponent).text, name))
		}
	}
	return names
}

func (t *translator) isOnlyActor(name string) bool {
	return t.system.HasActor(name) && t.system.Find(name) == nil
}

// sizeOf counts an entry, without those inside it. A long text counts as several elements.
func sizeOf(entry *lower.Entry) int {
	const bytesPerElement = 64
	bytes := 0
	if entry.Name != nil {
		bytes = len(entry.Name.Text)
	}
	for _, operand := range entry.Operands {
		bytes += bytesPerElement + len(operand.Guard.Name) + len(operand.Label)
	}
	return 1 + bytes/bytesPerElement
}

// entries adds to those that were read. A `group` is only drawn around its messages, and encloses nothing.
func (s scene) entries(read []*lower.Entry, drawn []*syntax.Entry) []*lower.Entry {
	for _, entry := range drawn {
		switch {
		case entry.Kind == "message":
			read = append(read, s.message(entry))
		case entry.Kind == "ref":
			read = append(read, s.reference(entry)...)
		case entry.Kind == "group" && len(entry.Operands) == 1:
			s.label(entry.Operands[0].Label, onNothing)
			read = s.entries(read, entry.Operands[0].Entries)
		default:
			read = append(read, s.fragment(entry))
		}
	}
	return read
}

func (s scene) message(entry *syntax.Entry) *lower.Entry {
	message := &lower.Entry{Pos: entry.Pos, From: s.lifeline(entry.From), To: s.lifeline(entry.To)}
	if l := s.label(entry.Label, onNothing); l.text != "" {
		message.Name = document.NewString(l.pos, l.text)
	}
	return message
}

func (s scene) lifeline(end syntax.Text) *document.Node {
	if end.Value == "" {
		return nil
	}
	return document.NewString(end.Pos, s.lifelines[end.Value])
}

func (s scene) reference(entry *syntax.Entry) []*lower.Entry {
	text := s.label(entry.Label, onNothing).text
	if other := s.known[lower.Fold(text)]; other != nil {
		return []*lower.Entry{{Operator: lower.Ref, Pos: entry.Pos, Refers: other}}
	}
	lower.Untranslated(s.Keys, entry.Pos,
		"`ref` stands for %q, which is no sequence diagram of this file; add that diagram, or draw its messages here", text)
	return nil
}

func (s scene) fragment(entry *syntax.Entry) *lower.Entry {
	fragment := &lower.Entry{Operator: s.operator(entry), Pos: entry.Pos}
	for _, operand := range entry.Operands {
		fragment.Operands = append(fragment.Operands, s.operand(operand, fragment.Operator))
	}
	return fragment
}

// operator reads a frame that has an `else` as alternatives, unless it is a `par` or a `break`.
func (s scene) operator(entry *syntax.Entry) lower.Operator {
	isLone := len(entry.Operands) == 1
	switch {
	case entry.Kind == "par":
		return lower.Par
	case entry.Kind == "break":
		return lower.Break
	case entry.Kind == "loop" && isLone:
		return lower.Loop
	case entry.Kind == "opt" && isLone:
		return lower.Opt
	case entry.Kind == "critical" && isLone:
		return lower.Group
	case !slices.Contains([]string{"alt", "opt", "group", "critical"}, entry.Kind):
		lower.Untranslated(s.Keys, entry.Pos,
			"this `%s` frame cannot be analysed as it is drawn; use `alt`, `opt`, `par`, or a `loop` with no `else`", entry.Kind)
	}
	return lower.Alt
}

var fixedCount = pattern(`(?i)^\(?([1-9]\d{0,8})\)?(?: ?(?:times|x))?$`)

func (s scene) operand(drawn *syntax.Operand, operator lower.Operator) lower.Operand {
	on, key := lower.OnBranch, "probability"
	switch operator {
	case lower.Par, lower.Group:
		on = onNothing
	case lower.Loop:
		on, key = lower.OnLoop, "again"
	}
	l := s.guard(drawn.Label, on)
	operand := lower.Operand{Pos: l.pos, Probability: s.keys(l, on).Get(key), Entries: s.entries(nil, drawn.Entries)}
	if operator == lower.Alt || operator == lower.Break {
		operand.Guard.Name = l.text
	} else {
		operand.Label = l.text
	}
	if m := fixedCount().FindStringSubmatch(operand.Label); m != nil {
		operand.Passes, _ = strconv.Atoi(m[1]) // the pattern admits only digits
	}
	return operand
}
