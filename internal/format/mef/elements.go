package mef

import (
	"iter"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/modellint/modellint/internal/algo/slab"
	"github.com/modellint/modellint/internal/diag/source"
	"github.com/modellint/modellint/internal/format/xmlscan"
)

// element is one XML element.
type element struct {
	name       string // without a namespace prefix
	attributes []attribute
	children   []*element
	text       string
	pos        source.Pos

	// unread is set while the element's content is still to come from this parser.
	unread *parser
}

type attribute struct {
	name, value string
	column      int // of the value, or 0 if it is not on the element's line
}

// get returns an attribute's value, which is empty if it is absent.
func (e *element) get(name string) string {
	for i := range e.attributes {
		if e.attributes[i].name == name {
			return e.attributes[i].value
		}
	}
	return ""
}

// posOf returns the position of an attribute's value, or else of the element.
func (e *element) posOf(name string) source.Pos {
	pos := e.pos
	for _, a := range e.attributes {
		if a.name == name && a.column > 0 {
			pos.Column, pos.Width = a.column, utf8.RuneCountInString(a.value)
		}
	}
	return pos
}

func (e *element) title() string {
	if name := e.get("name"); name != "" {
		return "<" + e.name + ` name="` + name + `">`
	}
	return "<" + e.name + ">"
}

// attributesPerValue is more than any element of the format has.
const attributesPerValue = 4

// parser builds the elements of one file.
type parser struct {
	*xmlscan.Scanner
	reader *reader

	elements   slab.Slab[element]
	attributes slab.Slab[attribute]
	lists      slab.Slab[*element]
	siblings   []*element // of all the elements that are being filled
}

// next returns the next child of the open element with its content unread, or nil after the last.
// It adds the text on the way to text.
func (p *parser) next(text *strings.Builder) *element {
	if p.reader.Refused() {
		return nil
	}
	token := p.Next()
	if p.Before != "" {
		text.WriteString(p.Before)
	}
	if token != xmlscan.StartTag {
		return nil
	}
	e := &p.elements.Make(1)[0]
	_, e.name = xmlscan.SplitName(p.Name)
	e.pos = p.Pos(p.Offset + len("<"))
	e.pos.Width = utf8.RuneCountInString(p.Name)
	if !p.reader.elements.Spend(1+len(p.Attributes)/attributesPerValue, e.pos) {
		return nil
	}
	e.attributes = p.attributes.Make(len(p.Attributes))
	for i, a := range p.Attributes {
		e.attributes[i] = attribute{name: a.Name, value: strings.TrimSpace(a.Value)}
		if pos := p.Pos(a.ValueOffset); pos.Line == e.pos.Line {
			e.attributes[i].column = pos.Column
		}
	}
	if !p.Empty {
		e.unread = p
	}
	return e
}

// fill reads all that is in an element.
func (e *element) fill() {
	p := e.unread
	if p == nil {
		return
	}
	var text strings.Builder
	first := len(p.siblings)
	for child := p.next(&text); child != nil; child = p.next(&text) {
		child.fill()
		p.siblings = append(p.siblings, child)
	}
	e.children, e.text, e.unread = p.lists.Clone(p.siblings[first:]), text.String(), nil
	p.siblings = p.siblings[:first]
}

func isContainer(e *element) bool {
	return e.name == "define-fault-tree" || e.name == "define-component" || e.name == "model-data"
}

// contents yields what a container holds, with includes replaced. Unread content is built a
// definition at a time, each in the memory of the one before: a model is never held as elements.
func (r *reader) contents(container *element) iter.Seq[*element] {
	if container.unread == nil {
		return slices.Values(container.children)
	}
	return func(yield func(*element) bool) {
		var text strings.Builder
		p := container.unread
		for child := p.next(&text); child != nil; child = p.next(&text) {
			if isContainer(child) {
				child = child.detached()
			} else {
				child.fill()
				if p.Fault != nil || r.Refused() {
					break
				}
			}
			for _, each := range r.expand([]*element{child}) {
				if !yield(each) {
					return
				}
			}
			p.elements.Reset()
			p.attributes.Reset()
			p.lists.Reset()
		}
		container.text, container.unread = text.String(), nil
	}
}

// detached returns a copy of an unread element that outlives its parser's memory.
func (e *element) detached() *element {
	copied := *e
	copied.attributes = slices.Clone(e.attributes)
	return &copied
}
