package lower

import (
	"cmp"
	"slices"

	"github.com/modellint/modellint/internal/diag/limit"
	"github.com/modellint/modellint/internal/diag/source"
	"github.com/modellint/modellint/internal/model/document"
)

// Interaction is a sequence diagram as drawn.
type Interaction struct {
	Name    string // empty for one that is only referred to
	Pos     source.Pos
	Keys    *document.Node // its place in the document, for its label and what is untranslated
	Entries []*Entry
}

// Operator says what an entry of an interaction is.
type Operator uint8

// The operators. Those from Group on have operands.
const (
	Message    Operator = iota
	Ref                 // the entries of another interaction
	Group               // only encloses its operands, which run one after the other
	Alt                 // one of its operands; a lone one need not run
	Opt                 // its one operand, or nothing
	Loop                // its one operand, at least once
	LoopOrSkip          // a loop that tests first, and so may not run at all
	Par                 // all its operands, side by side
	Break               // its operands, or else the rest of what encloses it
)

// Entry is a message, a reference or a combined fragment.
type Entry struct {
	Operator Operator
	Pos      source.Pos

	From, To *document.Node // the names of a message's lifelines; one may be nil
	Name     *document.Node // of a message; may be nil

	Refers   *Interaction
	Operands []Operand
}

// Operand is one compartment of a fragment.
type Operand struct {
	Guard       Wish // names an alternative; one with no name is `then` or `else`
	Label       string
	Pos         source.Pos
	Probability *document.Node // of running it, or in a loop of another pass; may be nil
	Passes      int            // of a loop, where their number is fixed
	Entries     []*Entry
}

// Interaction adds a sequence to the model, unless it has no name.
func (s *System) Interaction(name string, pos source.Pos) *Interaction {
	if name == "" {
		return &Interaction{Pos: pos, Keys: document.NewMap(pos)}
	}
	return &Interaction{Name: name, Pos: pos, Keys: s.element("sequences", name, pos)}
}

// Grow counts an entry that is written into the sequence top, and reports whether there was room.
// It is a copy if it comes through a reference.
type Grow func(top *Interaction, entry *Entry, isCopy bool) bool

// WriteSequences writes the messages of interactions, with their references unfolded. It reports
// whether that was within the limits.
func (s *System) WriteSequences(interactions []*Interaction, grow Grow) bool {
	recursion := NewRecursion(func(user *Interaction) []*Interaction { return referredTo(nil, user.Entries) })
	for _, top := range interactions {
		w := &sequenceWriter{System: s, top: top, grow: grow, recursion: recursion, unfolded: map[*Interaction]bool{}}
		top.Keys.Set("messages", document.NewList(top.Pos, w.entries(top.Entries, frame{of: top})...))
		if w.stopped {
			return false
		}
	}
	return true
}

func referredTo(found []*Interaction, entries []*Entry) []*Interaction {
	for _, entry := range entries {
		if entry.Operator == Ref {
			found = append(found, entry.Refers)
		}
		for _, operand := range entry.Operands {
			found = referredTo(found, operand.Entries)
		}
	}
	return found
}

// sequenceWriter writes one sequence.
type sequenceWriter struct {
	*System
	top       *Interaction
	grow      Grow
	recursion *Recursion[*Interaction]
	unfolded  map[*Interaction]bool
	stopped   bool
}

// frame is where some entries stand.
type frame struct {
	of     *Interaction
	depth  int
	inLoop bool
}

func (w *sequenceWriter) entries(entries []*Entry, in frame) []*document.Node {
	in.depth++
	if len(entries) > 0 && !w.stopped && in.depth > w.session.Limits.Of(limit.Nesting) {
		w.session.Refuse(limit.Nesting, entries[0].Pos)
		w.stopped = true
	}
	var written []*document.Node
	for i, entry := range entries {
		w.stopped = w.stopped || !w.grow(w.top, entry, in.of != w.top)
		if w.stopped {
			return nil
		}
		if entry.Operator == Break {
			return append(written, w.breakOff(entry, entries[i+1:], in))
		}
		written = w.appendEntry(written, entry, in)
	}
	return written
}

func (w *sequenceWriter) appendEntry(written []*document.Node, entry *Entry, in frame) []*document.Node {
	switch entry.Operator {
	case Message:
		return append(written, message(entry))
	case Ref:
		return append(written, w.reference(entry, in)...)
	case Alt:
		operands := entry.Operands
		if len(operands) == 1 {
			operands = []Operand{operands[0], {Pos: entry.Pos}}
		}
		return append(written, w.alternatives(entry, operands, in))
	case Opt:
		operand := entry.Operands[0]
		return append(written, fragment(entry, "opt", operand.write("probability", w.entries(operand.Entries, in))))
	case Loop, LoopOrSkip:
		return append(written, w.loop(entry, in))
	case Par:
		return append(written, w.parallel(entry, in)...)
	}
	var inside []*Entry
	for _, operand := range entry.Operands {
		inside = append(inside, operand.Entries...)
	}
	return append(written, w.entries(inside, in)...)
}

func message(entry *Entry) *document.Node {
	node := document.NewMap(entry.Pos)
	setIfGiven(node, "from", entry.From)
	setIfGiven(node, "to", entry.To)
	setIfGiven(node, "name", entry.Name)
	return node
}

func setIfGiven(element *document.Node, key string, value *document.Node) {
	if value != nil {
		element.Set(key, value)
	}
}

func fragment(entry *Entry, key string, content *document.Node) *document.Node {
	return document.NewMap(entry.Pos).Set(key, content)
}

func (o Operand) write(probabilityKey string, messages []*document.Node) *document.Node {
	node := document.NewMap(o.Pos)
	setIfGiven(node, probabilityKey, o.Probability)
	node.Set("messages", document.NewList(o.Pos, messages...))
	SetLabel(node, "", o.Label, o.Pos)
	return node
}

func (w *sequenceWriter) reference(entry *Entry, in frame) []*document.Node {
	other := entry.Refers
	if w.recursion.LeadsBack(in.of, other) {
		Untranslated(w.top.Keys, entry.Pos, "%q refers to itself; draw a loop for it", other.Name)
		return nil
	}
	if !w.unfolded[other] {
		w.unfolded[other] = true
		w.borrowings = append(w.borrowings, borrowing{by: w.top.Keys, from: other.Keys})
		w.Call(Behavior{Name: w.top.Name, IsSequence: true}, Behavior{Name: other.Name, IsSequence: true})
	}
	return w.entries(other.Entries, frame{of: other, depth: in.depth})
}

func (w *sequenceWriter) alternatives(entry *Entry, operands []Operand, in frame) *document.Node {
	wishes := make([]Wish, len(operands))
	unnamed := "then"
	for i, operand := range operands {
		wishes[i] = operand.Guard
		if operand.Guard.Name == "" {
			wishes[i].Name, wishes[i].Invented = unnamed, true
		}
		unnamed = "else"
	}
	alt := document.NewMap(entry.Pos)
	for i, name := range Unique(wishes) {
		alt.Set(name, operands[i].write("probability", w.entries(operands[i].Entries, in)))
	}
	return fragment(entry, "alt", alt)
}

// breakOff writes a break as UML defines it. Inside a loop, however deep, it is mostly meant to leave the loop.
func (w *sequenceWriter) breakOff(entry *Entry, rest []*Entry, in frame) *document.Node {
	if in.inLoop {
		Untranslated(w.top.Keys, entry.Pos,
			"a `break` out of a loop has no counterpart in a sequence; draw its messages after the loop, or draw an activity")
	}
	return w.alternatives(entry, append(slices.Clone(entry.Operands), Operand{Pos: entry.Pos, Entries: rest}), in)
}

// loop gives a loop of n passes the probability of repeating that makes n their mean, which is all
// that the usage method takes from a loop.
func (w *sequenceWriter) loop(entry *Entry, in frame) *document.Node {
	body := entry.Operands[0]
	if passes := float64(body.Passes); passes > 0 {
		body.Probability = cmp.Or(body.Probability, document.NewNumber(body.Pos, (passes-1)/passes))
	}
	in.inLoop = true
	messages := w.entries(body.Entries, in)
	if entry.Operator == Loop {
		return fragment(entry, "loop", body.write("again", messages))
	}
	unlabelled := Operand{Pos: body.Pos, Probability: body.Probability}
	loop := fragment(entry, "loop", unlabelled.write("again", messages))
	return fragment(entry, "opt", body.write("probability", []*document.Node{loop}))
}

// parallel leaves out the empty branches, and the fragment unless two are left.
func (w *sequenceWriter) parallel(entry *Entry, in frame) []*document.Node {
	branches := document.NewList(entry.Pos)
	for _, operand := range entry.Operands {
		if messages := w.entries(operand.Entries, in); len(messages) > 0 {
			branches.Items = append(branches.Items, document.NewList(operand.Pos, messages...))
		}
	}
	switch len(branches.Items) {
	case 0:
		return nil
	case 1:
		return branches.Items[0].Items
	}
	return []*document.Node{fragment(entry, "par", branches)}
}
