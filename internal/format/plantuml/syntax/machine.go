package syntax

import (
	"slices"
	"strings"

	"github.com/modellint/modellint/internal/diag/source"
)

// Machine is a state diagram.
type Machine struct {
	States      []*State
	Transitions []*Transition
}

// State is one statement about a state. A state may have several.
type State struct {
	Name        Text
	Display     Text
	Stereotypes []string
	Description Text
	Declared    bool // by the keyword, rather than only described
	Within      Region
}

// Region is a place in a state diagram. The zero value is the top.
type Region struct {
	State *State
	Index int // how many separators come before it in that state
}

// Transition is an arrow, with the region that it is written in.
type Transition struct {
	From, To End
	Label    Text
	Pos      source.Pos
	Within   Region
}

type machineParser struct {
	*scanner
	Machine
	region Region
	open   []openState
}

type openState struct {
	outer Region
	pos   source.Pos
}

func parseMachine(s *scanner) {
	p := &machineParser{scanner: s}
	for p.next() {
		p.statement()
	}
	for _, open := range p.open {
		p.unclosed(open.pos, "}")
	}
	s.Machine = &p.Machine
}

func (p *machineParser) statement() {
	text := p.line.Text
	if closing := squeezed(text); closing == "}" || closing == "endstate" {
		if len(p.open) == 0 {
			p.stray("state")
			return
		}
		p.region, p.open = p.open[len(p.open)-1].outer, p.open[:len(p.open)-1]
	} else if len(text) > 1 && (strings.Trim(text, "-") == "" || strings.Trim(text, "|") == "") {
		p.region.Index++
	} else if link, ok := p.link(); ok {
		p.transition(link)
	} else if word, _ := keyword(text); (word == "frame" || word == "together") && strings.HasSuffix(text, "{") {
		p.push(p.region)
	} else if !p.state() {
		p.reject()
		if strings.HasSuffix(text, "{") {
			p.push(p.region)
		}
	}
}

func (p *machineParser) push(inner Region) {
	p.open, p.region = append(p.open, openState{p.region, p.line.Pos}), inner
	p.deepen(len(p.open))
}

func (p *machineParser) transition(link Link) {
	t := &Transition{From: link.Left, To: link.Right, Label: link.Label, Pos: p.line.Pos, Within: p.region}
	leftwards, rightwards := link.Left.Head == "<", link.Right.Head == ">"
	switch {
	case link.Hidden, p.notes[t.From.Name.Value], p.notes[t.To.Name.Value]:
		return
	case leftwards == rightwards, slices.ContainsFunc([]End{t.From, t.To}, func(end End) bool {
		return end.Shape != "" && end.Shape != Pseudostate || end.Label.Value != ""
	}):
		p.reject()
		return
	case leftwards:
		t.From, t.To = t.To, t.From
	}
	p.Transitions = append(p.Transitions, t)
}

func (p *machineParser) state() bool {
	c := cursor(p.line.Text)
	state := &State{Within: p.region}
	if rest := c; rest.word("state") && !rest.at(":") {
		state.Declared, c = true, rest
	}
	var ok bool
	state.Name, state.Display, ok = p.aliased(&c)
	if !ok {
		return false
	}
	state.Stereotypes = c.ornaments()
	if c.done() && state.Declared && p.upcoming() == "{" {
		p.more()
		c = "{"
	}
	switch rest := squeezed(string(c)); {
	case state.Declared && (rest == "{" || rest == "begin"):
		p.push(Region{State: state})
	case state.Declared && (c.done() || rest == "{}"):
	case c.at(":"):
		description, _ := c.label()
		state.Description = p.text(description)
	default:
		return false
	}
	p.States = append(p.States, state)
	return true
}

// aliased reads `Name`, `"Display" as Name`, `Display as Name` or `Name as "Display"`.
func (s *scanner) aliased(c *cursor) (name, display Text, ok bool) {
	first, firstQuoted := c.quoted()
	if !firstQuoted {
		first = c.name()
	}
	if !c.word("as") {
		return s.text(first), Text{}, first != ""
	}
	if second, quoted := c.quoted(); quoted && !firstQuoted {
		return s.text(first), s.text(second), first != ""
	} else if quoted {
		return s.text(second), s.text(first), second != ""
	}
	second := c.name()
	return s.text(second), s.text(first), second != ""
}
