package plantuml

import (
	"cmp"
	"slices"
	"strconv"

	"github.com/modellint/modellint/internal/diag/limit"
	"github.com/modellint/modellint/internal/format/lower"
	"github.com/modellint/modellint/internal/format/plantuml/syntax"
	"github.com/modellint/modellint/internal/model/document"
)

// interaction is a sequence diagram with the names that its lifelines have in the model.
type interaction struct {
	*diagram
	lifelines map[string]string
}

// sequenceWriter writes one sequence, with those that it refers to written out.
type sequenceWriter struct {
	*translator
	sequence  *document.Node
	known     map[string]*interaction // by folded name and title
	recursion *lower.Recursion[*interaction]
	within    []*interaction
	loops     int
	depth     int
}

func (t *translator) sequences(diagrams []*diagram) {
	known := map[string]*interaction{}
	var all []*interaction
	for _, d := range diagrams {
		all = append(all, &interaction{d, t.lifelines(d.Sequence.Participants)})
		known[lower.Fold(d.title)] = all[len(all)-1]
	}
	for _, each := range all {
		known[lower.Fold(each.name)] = each
	}
	delete(known, "")
	recursion := lower.NewRecursion(func(user *interaction) []*interaction {
		return t.referredTo(nil, user.Sequence.Entries, known)
	})
	for _, each := range all {
		w := &sequenceWriter{translator: t, sequence: t.section("sequences", each.name, each.pos), known: known}
		w.recursion, w.within = recursion, []*interaction{each}
		lower.SetLabel(w.sequence, each.name, each.title, each.pos)
		w.sequence.Set("messages", document.NewList(each.pos, w.entries(each.Sequence.Entries)...))
	}
	for _, each := range all {
		t.markHidden(each.diagram, t.model.Get("sequences", each.name))
	}
}

// referredTo adds the diagrams that the `ref`s among some entries stand for.
func (t *translator) referredTo(found []*interaction, entries []*syntax.Entry, known map[string]*interaction) []*interaction {
	for _, entry := range entries {
		if entry.Kind == "ref" {
			if other := known[lower.Fold(t.label(entry.Label, onNothing).text)]; other != nil {
				found = append(found, other)
			}
		}
		for _, operand := range entry.Operands {
			found = t.referredTo(found, operand.Entries, known)
		}
	}
	return found
}

// lifelines declares the participants of a diagram as components and actors.
func (t *translator) lifelines(participants []syntax.Participant) map[string]string {
	isActor := map[string]bool{}
	for _, p := range participants {
		isActor[p.Name.Value] = isActor[p.Name.Value] || p.IsActor
	}
	names, used := map[string]string{}, map[string]bool{}
	for _, p := range participants {
		section, on := "components", lower.OnComponent
		if isActor[p.Name.Value] || t.isOnlyActor(plain(p.Name.Value)) {
			section, on = "actors", lower.OnBranch
		}
		own, display := t.label(p.Name, on), t.label(p.Display, on)
		name, seen := names[p.Name.Value]
		if !seen {
			name = cmp.Or(own.text, "unnamed")
			if section == "components" {
				if known := t.component(name, display.text, own.pos); !used[known] { // two lifelines are two things
					name = known
				}
			} else if t.model.Get("actors", display.text) != nil {
				name = display.text
			}
			names[p.Name.Value], used[name] = name, true
		}
		element := t.section(section, name, own.pos)
		if element.Get("label") == nil {
			lower.SetLabel(element, name, display.text, display.pos)
		}
		t.apply(element, own, on)
		t.apply(element, display, on)
	}
	for _, p := range participants {
		if name := names[p.Name.Value]; t.model.Get("components", name) != nil {
			t.drawnAs(name, cmp.Or(t.label(p.Display, lower.OnComponent).text, name))
		}
	}
	return names
}

func (t *translator) isOnlyActor(name string) bool {
	return t.model.Get("actors", name) != nil && t.model.Get("components", name) == nil
}

func (w *sequenceWriter) entries(entries []*syntax.Entry) []*document.Node {
	if len(entries) == 0 || w.Refused() {
		return nil
	}
	defer func() { w.depth-- }()
	w.depth++
	if w.depth > w.Limits.Of(limit.Nesting) {
		w.Refuse(limit.Nesting, entries[0].Pos)
		return nil
	}
	var written []*document.Node
	entries = ungrouped(nil, entries)
	for i, entry := range entries {
		if len(w.within) > 1 && !w.unfolded.Spend(sizeOf(entry), entry.Pos) {
			return nil
		}
		switch entry.Kind {
		case "message":
			written = append(written, w.message(entry))
		case "ref":
			written = append(written, w.reference(entry)...)
		case "group":
			w.label(entry.Operands[0].Label, onNothing)
		case "break":
			return append(written, w.breakOff(entry, entries[i+1:]))
		default:
			written = append(written, w.fragment(entry))
		}
	}
	return written
}

// sizeOf counts an entry, without those inside it. A long text counts as several elements.
func sizeOf(entry *syntax.Entry) int {
	const bytesPerElement = 64
	bytes := len(entry.Label.Value)
	for _, operand := range entry.Operands {
		bytes += bytesPerElement + len(operand.Label.Value)
	}
	return 1 + bytes/bytesPerElement
}

// ungrouped puts the content of each frame that is only drawn around messages after the frame.
func ungrouped(flat, entries []*syntax.Entry) []*syntax.Entry {
	for _, entry := range entries {
		if entry.Kind != "group" && entry.Kind != "critical" {
			flat = append(flat, entry)
		} else if len(entry.Operands) > 1 {
			flat = append(flat, &syntax.Entry{Kind: "alt", Pos: entry.Pos, Operands: entry.Operands})
		} else {
			frame := &syntax.Entry{Kind: "group", Pos: entry.Pos, Operands: []*syntax.Operand{{Label: entry.Operands[0].Label}}}
			flat = ungrouped(append(flat, frame), entry.Operands[0].Entries)
		}
	}
	return flat
}

func (w *sequenceWriter) message(entry *syntax.Entry) *document.Node {
	message := document.NewMap(entry.Pos)
	lifelines := w.within[len(w.within)-1].lifelines
	if entry.From.Value != "" {
		message.Set("from", document.NewString(entry.From.Pos, lifelines[entry.From.Value]))
	}
	if entry.To.Value != "" {
		message.Set("to", document.NewString(entry.To.Pos, lifelines[entry.To.Value]))
	}
	if l := w.label(entry.Label, onNothing); l.text != "" {
		message.Set("name", document.NewString(l.pos, l.text))
	}
	return message
}

func (w *sequenceWriter) reference(entry *syntax.Entry) []*document.Node {
	text := w.label(entry.Label, onNothing).text
	switch other := w.known[lower.Fold(text)]; {
	case other == nil:
		lower.Untranslated(w.sequence, entry.Pos, "`ref` stands for %q, which is no sequence diagram of this file; add that diagram, or draw its messages here", text)
	case w.recursion.LeadsBack(w.within[len(w.within)-1], other):
		lower.Untranslated(w.sequence, entry.Pos, "%q refers to itself; draw a `loop` instead", other.name)
	default:
		if len(other.Hidden) > 0 {
			lower.Untranslated(w.sequence, entry.Pos, "%q was not read in full", other.name)
		}
		w.refers[[2]string{w.within[0].name, other.name}] = true
		loops := w.loops
		w.within, w.loops = append(w.within, other), 0
		defer func() { w.within, w.loops = w.within[:len(w.within)-1], loops }()
		return w.entries(other.Sequence.Entries)
	}
	return nil
}

// breakOff writes a break as UML defines it: an alternative to the rest of what encloses it.
func (w *sequenceWriter) breakOff(entry *syntax.Entry, rest []*syntax.Entry) *document.Node {
	if w.loops > 0 {
		lower.Untranslated(w.sequence, entry.Pos, "a `break` out of a loop has no counterpart in a sequence; draw its messages after the loop, or draw an activity")
	}
	operands := append(slices.Clone(entry.Operands), &syntax.Operand{Label: syntax.Text{Pos: entry.Pos}, Entries: rest})
	return w.alternatives(entry, operands)
}

func (w *sequenceWriter) fragment(entry *syntax.Entry) *document.Node {
	fragment, operands := document.NewMap(entry.Pos), entry.Operands
	switch {
	case entry.Kind == "par":
		for _, operand := range operands {
			w.label(operand.Label, onNothing)
			fragment.Append("par", document.NewList(operand.Label.Pos, w.entries(operand.Entries)...))
		}
		return fragment
	case entry.Kind == "loop" && len(operands) == 1:
		return fragment.Set("loop", w.loop(operands[0]))
	case entry.Kind == "opt" && len(operands) == 1:
		opt, l := w.operand(operands[0], lower.OnBranch)
		lower.SetLabel(opt, "", l.text, l.pos)
		return fragment.Set("opt", opt)
	case entry.Kind != "alt" && entry.Kind != "opt":
		lower.Untranslated(w.sequence, entry.Pos, "this `%s` frame cannot be analysed as it is drawn; use `alt`, `opt`, `par`, or a `loop` with no `else`", entry.Kind)
	}
	if len(operands) == 1 { // its guard need not hold
		operands = append(slices.Clone(operands), &syntax.Operand{Label: syntax.Text{Pos: entry.Pos}})
	}
	return w.alternatives(entry, operands)
}

func (w *sequenceWriter) alternatives(entry *syntax.Entry, operands []*syntax.Operand) *document.Node {
	nodes, wishes := make([]*document.Node, len(operands)), make([]lower.Wish, len(operands))
	for i, operand := range operands {
		var l label
		nodes[i], l = w.operand(operand, lower.OnBranch)
		wishes[i] = lower.Wish{Name: cmp.Or(l.text, "else"), Invented: l.text == ""}
		if i == 0 && l.text == "" {
			wishes[i].Name = "then"
		}
	}
	alt := document.NewMap(entry.Pos)
	for i, name := range lower.Unique(wishes) {
		alt.Set(name, nodes[i])
	}
	return document.NewMap(entry.Pos).Set("alt", alt)
}

func (w *sequenceWriter) operand(operand *syntax.Operand, on lower.Subject) (*document.Node, label) {
	l := w.guard(operand.Label, on)
	node := document.NewMap(l.pos)
	w.apply(node, l, on)
	return node.Set("messages", document.NewList(l.pos, w.entries(operand.Entries)...)), l
}

var fixedCount = pattern(`(?i)^\(?([1-9]\d{0,8})\)?(?: ?(?:times|x))?$`)

// loop gives `loop 5 times` the chance of repeating that makes five passes on average, which is all
// that the usage method takes from a loop.
func (w *sequenceWriter) loop(operand *syntax.Operand) *document.Node {
	w.loops++
	loop, l := w.operand(operand, lower.OnLoop)
	w.loops--
	lower.SetLabel(loop, "", l.text, l.pos)
	if m := fixedCount().FindStringSubmatch(l.text); m != nil && loop.Get("again") == nil {
		passes, _ := strconv.ParseFloat(m[1], 64) // the pattern admits only digits
		loop.Set("again", document.NewNumber(l.pos, (passes-1)/passes))
	}
	return loop
}
