package syntax

import (
	"slices"
	"strings"

	"github.com/modellint/modellint/internal/diag/source"
)

// Sequence is a sequence diagram.
type Sequence struct {
	Participants []Participant // once for each time that one is declared, and once if it never is
	Entries      []*Entry
}

// Participant is a lifeline.
type Participant struct {
	Name, Display Text
	IsActor       bool
}

// Entry is a message, a reference or a fragment.
type Entry struct {
	Kind     string // "message", "ref", or the keyword of a fragment
	Pos      source.Pos
	From, To Text // either is absent at the edge of the diagram
	Label    Text
	Operands []*Operand
}

// Operand is one compartment of a fragment.
type Operand struct {
	Label   Text
	Entries []*Entry
}

type sequenceParser struct {
	*scanner
	Sequence
	known        map[string]bool
	open         []*Entry
	last         *Entry   // the latest message
	calls        []*Entry // the messages whose activations have not ended
	autoactivate bool
}

func parseSequence(s *scanner) {
	p := &sequenceParser{scanner: s, known: map[string]bool{}}
	for p.next() {
		if a, ok := parseMessage(p.line.Text); ok {
			p.message(a)
		} else if !p.statement() && !isSpacer(p.line.Text) {
			p.reject()
		}
	}
	for _, open := range p.open {
		p.unclosed(open.Pos, "end")
	}
	s.Sequence = &p.Sequence
}

var spacer = pattern(`^(?:==.*==|\.\.\.(?:.*\.\.\.)?|…(?:.*…)?|\|\|\d*\|+|\{\w+\}\s*<->\s*\{\w+\}.*)$`)

func isSpacer(text string) bool { return spacer().MatchString(text) }

func (p *sequenceParser) add(entry *Entry) {
	if len(p.open) == 0 {
		p.Entries = append(p.Entries, entry)
		return
	}
	operands := p.open[len(p.open)-1].Operands
	operands[len(operands)-1].Entries = append(operands[len(operands)-1].Entries, entry)
}

func (p *sequenceParser) meet(who party) Text {
	name := p.text(who.name)
	if who.name != "" && (!p.known[name.Value] || who.display != "") {
		p.known[name.Value] = true
		p.Participants = append(p.Participants, Participant{Name: name, Display: p.text(who.display)})
	}
	return name
}

func (p *sequenceParser) message(a arrow) {
	from, to := p.meet(a.left), p.meet(a.right)
	if a.hidden {
		return
	}
	if !a.rightwards {
		from, to = to, from
	}
	send := func(from, to Text) *Entry {
		entry := &Entry{Kind: "message", Pos: p.line.Pos, From: from, To: to, Label: p.text(a.label)}
		p.add(entry)
		return entry
	}
	p.last = send(from, to)
	for _, other := range a.others {
		send(from, p.meet(other))
	}
	if a.leftwards && a.rightwards {
		send(to, from)
	}
	if a.activation == "" && p.autoactivate && !a.lost {
		a.activation = "++"
		if strings.Contains(strings.Split(p.line.Text, ":")[0], "--") {
			a.activation = "--"
		}
	}
	p.activate(a.activation)
}

// activate keeps the stack that `return` answers.
func (p *sequenceParser) activate(change string) {
	if strings.Contains(change, "--") && len(p.calls) > 0 {
		p.calls = p.calls[:len(p.calls)-1]
	}
	if strings.Contains(change, "++") && p.last != nil {
		p.calls = append(p.calls, p.last)
	}
}

func (p *sequenceParser) reply(label string) {
	call := p.last
	if len(p.calls) > 0 {
		call = p.calls[len(p.calls)-1]
	}
	if call == nil {
		p.failAt(p.line.Pos, "`return` has no message to answer")
		return
	}
	p.activate("--")
	p.last = &Entry{Kind: "message", Pos: p.line.Pos, Label: p.text(label), From: p.text(call.To.Value), To: p.text(call.From.Value)}
	p.add(p.last)
}

func (p *sequenceParser) statement() bool {
	word, rest := keyword(strings.TrimLeft(p.line.Text, "& "))
	c := cursor(rest)
	switch word {
	case "participant", "actor", "boundary", "control", "entity", "database", "collections", "queue":
		return p.participant(word, c)
	case "create":
		if kind, after := keyword(rest); after != "" && (kind == "participant" || isElementKind(kind)) {
			word, c = kind, cursor(after)
		}
		return p.participant(word, c)
	case "activate", "deactivate", "destroy":
		p.meet(c.party())
		p.activate(map[string]string{"activate": "++", "deactivate": "--"}[word])
		c.ornaments()
		return c.done()
	case "autoactivate":
		p.autoactivate = !c.word("off")
	case "return":
		c.colour()
		p.reply(string(c))
	case "ref":
		return p.reference(c)
	case "box", "endbox":
	case "alt", "opt", "loop", "par", "par2", "break", "critical", "group":
		p.open = append(p.open, p.fragment(strings.TrimSuffix(word, "2"), c))
		p.deepen(len(p.open))
	case "else", "also", "end":
		p.divide(word, c)
	default:
		c = cursor(p.line.Text)
		who := c.party()
		change := c.take("++", "--")
		c.ornaments()
		if change == "" || who.name == "" || !c.done() {
			return false
		}
		p.meet(who)
		p.activate(change)
	}
	return true
}

func (p *sequenceParser) participant(kind string, c cursor) bool {
	name, display, ok := p.aliased(&c)
	stereotypes := c.ornaments()
	if c.word("order") {
		c.upTo("#[<")
		c.ornaments()
	}
	if ok && kind == "participant" && c.take("[") != "" && c.done() {
		display.Pos = p.line.Pos
		below := p.linesThrough("]")
		for i := range below {
			below[i].Value = strings.Trim(below[i].Value, "=-")
		}
		display.runOn(below)
	}
	if !ok || !c.done() {
		return false
	}
	p.known[name.Value] = true
	p.Participants = append(p.Participants, Participant{name, display, kind == "actor" || slices.Contains(stereotypes, "actor")})
	return true
}

func (p *sequenceParser) reference(c cursor) bool {
	c.colour()
	if !c.word("over") {
		return false
	}
	for more := true; more; more = c.take(",") != "" {
		p.meet(c.party())
	}
	entry := &Entry{Kind: "ref", Pos: p.line.Pos}
	c.ornaments()
	isBlock := c.done()
	label, ok := c.label()
	entry.Label = p.text(label)
	if isBlock {
		entry.Label.runOn(p.until("end ref", func(line string) bool { return squeezed(line) == "endref" || squeezed(line) == "end" }))
	}
	p.add(entry)
	return ok
}

func (p *sequenceParser) operand(c cursor) *Operand {
	for c.colour() {
	}
	return &Operand{Label: p.text(string(c))}
}

func (p *sequenceParser) fragment(kind string, c cursor) *Entry {
	entry := &Entry{Kind: kind, Pos: p.line.Pos, Operands: []*Operand{p.operand(c)}}
	// `group opt [guard]` draws the same frame as `opt guard`.
	if word, rest := keyword(entry.Operands[0].Label.Value); kind == "group" && (rest == "" || rest[0] == '[') &&
		slices.Contains([]string{"alt", "opt", "loop", "par", "break", "neg", "ignore", "consider"}, word) {
		entry.Kind, entry.Operands[0].Label = word, p.text(rest)
	}
	p.add(entry)
	return entry
}

// divide ends an operand, and with `end` its fragment.
func (p *sequenceParser) divide(word string, c cursor) {
	switch {
	case word == "end" && c.word("box"):
	case len(p.open) == 0:
		p.stray("alt`, `par`, `loop` or `group")
	case word == "end":
		p.open = p.open[:len(p.open)-1]
	default:
		fragment := p.open[len(p.open)-1]
		fragment.Operands = append(fragment.Operands, p.operand(c))
	}
}
