// Package xmiwrite writes a sequence diagram as a UML 2.5 interaction in XMI.
package xmiwrite

import (
	"encoding/xml"
	"fmt"
	"io"
	"maps"
	"slices"
	"strings"

	"github.com/modellint/modellint/internal/diagram/sequence"
)

// element is an XML element. The encoder escapes its attributes, where all of a diagram's text goes.
type element struct {
	XMLName    xml.Name
	Attributes []xml.Attr `xml:",any,attr"`
	Children   []*element
}

// newElement takes the attributes as names and values in turn.
func newElement(tag string, attributes ...string) *element {
	e := &element{XMLName: xml.Name{Local: tag}}
	for pair := range slices.Chunk(attributes, 2) {
		e.set(pair[0], pair[1])
	}
	return e
}

func (e *element) set(name, value string) {
	e.Attributes = append(e.Attributes, xml.Attr{Name: xml.Name{Local: name}, Value: value})
}

// add appends a UML element of a metaclass, and returns it.
func (e *element) add(tag, metaclass, id string, attributes ...string) *element {
	child := newElement(tag, append([]string{"xmi:type", "uml:" + metaclass, "xmi:id", id}, attributes...)...)
	e.Children = append(e.Children, child)
	return child
}

// Interaction writes a model with a class for each lifeline, and a collaboration of them that owns
// the interaction. XMI holds no layout: a modelling tool draws the diagram from the interaction.
func Interaction(w io.Writer, d *sequence.Diagram) error {
	root := newElement("xmi:XMI",
		"xmlns:xmi", "http://www.omg.org/spec/XMI/20131001", "xmlns:uml", "http://www.omg.org/spec/UML/20131001")
	model := root.add("uml:Model", "Model", "model", "name", d.Title)
	collaboration := model.add("packagedElement", "Collaboration", "collaboration", "name", d.Title)
	for i, name := range d.Lifelines {
		model.add("packagedElement", "Class", id("class", i), "name", name)
		collaboration.add("ownedAttribute", "Property", id("role", i), "name", name, "type", id("class", i))
	}
	b := &builder{interaction: collaboration.add("ownedBehavior", "Interaction", "interaction", "name", d.Title)}
	for i, name := range d.Lifelines {
		b.interaction.add("lifeline", "Lifeline", id("lifeline", i), "name", name, "represents", id("role", i))
	}
	b.addItems(b.interaction, d.Items, map[int]bool{})

	text, err := xml.MarshalIndent(root, "", "  ")
	if err != nil {
		return err
	}
	_, err = fmt.Fprintf(w, "%s%s\n", xml.Header, text)
	return err
}

func id(kind string, index int) string { return fmt.Sprintf("%s%d", kind, index+1) }

type builder struct {
	interaction                   *element
	messages, fragments, operands int
}

func next(kind string, count *int) string {
	*count++
	return id(kind, *count-1)
}

// addItems adds items to an interaction or an operand, and notes the lifelines that they cover.
func (b *builder) addItems(owner *element, items []sequence.Item, covered map[int]bool) {
	for _, item := range items {
		switch item := item.(type) {
		case sequence.Message:
			b.addMessage(owner, item)
			covered[item.From], covered[item.To] = true, true
		case sequence.Fragment:
			maps.Copy(covered, b.addFragment(owner, item))
		}
	}
}

func (b *builder) addMessage(owner *element, m sequence.Message) {
	message := next("message", &b.messages)
	send, receive := message+"-send", message+"-receive"
	owner.add("fragment", "MessageOccurrenceSpecification", send, "covered", id("lifeline", m.From), "message", message)
	owner.add("fragment", "MessageOccurrenceSpecification", receive, "covered", id("lifeline", m.To), "message", message)
	b.interaction.add("message", "Message", message, "name", m.Text, "messageSort", "asynchCall", "sendEvent", send, "receiveEvent", receive)
}

func (b *builder) addFragment(owner *element, f sequence.Fragment) (covered map[int]bool) {
	covered = map[int]bool{}
	fragment := owner.add("fragment", "CombinedFragment", next("fragment", &b.fragments), "interactionOperator", string(f.Operator))
	for _, o := range f.Operands {
		name := next("operand", &b.operands)
		operand := fragment.add("operand", "InteractionOperand", name)
		if o.Guard != "" {
			operand.set("name", o.Guard)
			operand.add("guard", "InteractionConstraint", name+"-guard").add("specification", "LiteralString", name+"-text", "value", o.Guard)
		}
		b.addItems(operand, o.Items, covered)
	}
	var lifelines []string
	for _, lifeline := range slices.Sorted(maps.Keys(covered)) {
		lifelines = append(lifelines, id("lifeline", lifeline))
	}
	if lifelines != nil {
		fragment.set("covered", strings.Join(lifelines, " "))
	}
	return covered
}
