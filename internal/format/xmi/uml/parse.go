package uml

import (
	"cmp"
	"strings"

	"github.com/modellint/modellint/internal/diag/rule"
	"github.com/modellint/modellint/internal/diag/source"
	"github.com/modellint/modellint/internal/format"
	"github.com/modellint/modellint/internal/format/lower"
	"github.com/modellint/modellint/internal/format/xmlscan"
)

// zone says how much is kept of the elements in a stretch of the file.
type zone uint8

const (
	modelZone     zone = iota // everything
	extensionZone             // what the tools' files ask for
	skippedZone               // nothing
)

// parser builds the elements of one XML text.
type parser struct {
	*xmlscan.Scanner
	model *Model
	*page
	spaces map[string]string // by prefix; exports do not give one prefix two meanings
	open   []frame
	kept   []attribute // of the element that is being built
}

type frame struct {
	zone    zone
	host    *Element // the nearest element that was kept
	comment bool     // it is a comment, or the body of one
	kept    bool     // host is this tag's own element
}

// parse adds the elements of a text below the file's root, and returns the fault that stopped it, or nil.
func (m *Model) parse(f *file, text *format.File, member source.Member) *rule.Finding {
	p := parser{Scanner: xmlscan.New(text, m.session.Limits), model: m,
		spaces: map[string]string{}, open: []frame{{host: f.root}}}
	p.page = &page{file: f, member: member, xml: p.Source()}
	for token := p.Next(); token != xmlscan.Done; token = p.Next() {
		if token == xmlscan.StartTag {
			p.enter()
		} else {
			p.leave()
		}
	}
	if p.Fault != nil {
		p.Fault.Pos.File, p.Fault.Pos.Member = f.path, member
	}
	return p.Fault
}

// here is where the current tag starts.
func (p *parser) here() source.Pos {
	pos := p.Pos(p.Offset)
	pos.File, pos.Member = p.file.path, p.member
	return pos
}

func (p *parser) leave() {
	top := p.open[len(p.open)-1]
	if top.kept && len(top.host.Children) == 0 {
		top.host.text = p.Before
		if parent := top.host.Parent; top.host.Role == "name" && top.zone == modelZone && parent.Name == "" {
			parent.Name = lower.Clean(p.Before)
		}
	}
	if top.comment {
		p.noteComment(p.Before)
	}
	p.open = p.open[:len(p.open)-1]
}

// noteComment looks for failure data in a comment of the file that was asked for.
func (p *parser) noteComment(text string) {
	if len(p.model.files) > 0 {
		return
	}
	if name := lower.NumberIn(text); name != "" {
		p.model.Comments = append(p.model.Comments, Mention{name, p.here()})
	}
}

func (p *parser) enter() {
	for _, a := range p.Attributes {
		if prefix, ok := strings.CutPrefix(a.Name, "xmlns"); ok {
			p.model.attributeCount.Draw(1, p.here)
			p.spaces[strings.TrimPrefix(prefix, ":")] = a.Value
		}
		if a.Name == "xmi.version" {
			p.Refuse(rule.UnsupportedXMI, p.Offset,
				"this is XMI "+lower.Clean(a.Value)+", which holds UML 1.x; export the model as UML 2.x in XMI 2.1 or later")
		}
	}
	entered := p.frameBelow(p.open[len(p.open)-1])
	if !p.Empty {
		p.open = append(p.open, entered)
	}
}

// frameBelow keeps as much of the current tag as its place calls for.
func (p *parser) frameBelow(above frame) frame {
	prefix, role := xmlscan.SplitName(p.Name)
	entered := frame{zone: above.zone, host: above.host}
	entered.comment = role == "ownedComment" && above.zone == modelZone || role == "body" && above.comment
	if entered.comment {
		p.noteComment(p.Get("body"))
	}
	switch {
	case above.zone == skippedZone:
	case role == "ownedComment", role == "filePart", role == "ownedDiagram", role == "packageImport", role == "profileApplication",
		role == "Diagram" && !p.isUML(prefix), role == "contents" && above.host.Role == "eAnnotations":
		entered.zone = skippedZone
	case above.zone == modelZone && (role == "Extension" || role == "Documentation") && p.isXMI(prefix):
		p.file.tool = cmp.Or(p.file.tool, p.Get("exporter"), p.Get("extender"))
		entered.zone = extensionZone
	case above.zone == extensionZone || role == "Diagram" || role == "eAnnotations":
		entered.zone = extensionZone
		if keptInExtensions(role) {
			entered.host, entered.kept = p.element(prefix, role, above.host), true
			above.host.details().extension = append(above.host.details().extension, entered.host)
		}
	case role == "XMI" && len(p.open) == 1:
	case (role == "lowerValue" || role == "upperValue") && p.Empty && p.Get("value") != "":
		// Bounds are a quarter of the elements of many models, and UML has them as attributes too.
		above.host.setAttribute(strings.TrimSuffix(role, "Value"), p.Get("value"))
		return entered
	default:
		e := p.element(prefix, role, above.host)
		if e.Kind == "Profile" {
			p.file.passedOver[above.host] = append(p.file.passedOver[above.host], e)
			entered.zone = skippedZone
			break
		}
		entered.host, entered.kept = e, true
		above.host.adopt(e)
		if e.id != "" {
			p.file.ids++
		}
		return entered
	}
	p.noteOutsider()
	return entered
}

// keptInExtensions lists the tags that the files of single tools look for.
func keptInExtensions(role string) bool {
	switch role {
	case "eAnnotations", "details", // Eclipse and the tools built on it
		"element", "connector", "attribute", "tag", "appearance", "extendedProperties", "EAStub", "source", "target", "model", // Enterprise Architect
		"referenceExtension", "lowerValue", "upperValue", // MagicDraw
		"stereotype", // StarUML
		"Diagram", "DiagramElement", "appliedStereotype", "modelRef", "number", "message", "initialNode",
		"activityFinalNode", "flowFinalNode", "decisionNode", "mergeNode", "forkNode", "joinNode": // Visual Paradigm
		return true
	}
	return false
}

// noteOutsider records the id of an element that is not read, so that a reference to it is not taken for damage.
func (p *parser) noteOutsider() {
	for _, a := range p.Attributes {
		if a.Name == "xmi:id" || a.Name == "id" {
			p.model.elementCount.Draw(1, p.here)
			p.file.outsiders[a.Value] = cmp.Or(p.Get("name"), p.file.outsiders[a.Value])
		}
	}
}

func (p *parser) element(prefix, role string, parent *Element) *Element {
	p.model.elementCount.Draw(1, p.here)
	p.model.steps.Draw(-allowance, p.here)
	pos := p.Pos(p.Offset)
	e := p.model.elements.New(Element{Role: role, Parent: parent, place: place{p.page, p.Offset, int32(pos.Line), int32(pos.Column)}})
	if prefix != "" && p.isUML(prefix) {
		e.Kind = role
	} else if prefix != "" && !p.isXMI(prefix) {
		e.foreign = true
	}
	p.kept = p.kept[:0]
	for _, scanned := range p.Attributes {
		if a := (attribute{scanned.Name, scanned.Value, scanned.Offset}); p.take(e, &a) {
			p.kept = append(p.kept, a)
		}
	}
	e.attributes = p.model.attributes.Clone(p.kept)
	p.model.attributeCount.Draw(len(p.kept), p.here)
	if e.Kind == "" && !e.foreign && !parent.foreign && !e.link {
		e.Kind = impliedKind(role, parent)
	}
	return e
}

// take moves what XMI itself says into the element's fields, and reports whether the attribute is kept as well.
func (p *parser) take(e *Element, a *attribute) bool {
	prefix, name := xmlscan.SplitName(a.name)
	switch {
	case prefix == "":
		switch name {
		case "name":
			e.Name = lower.Clean(a.value)
			return e.foreign || e.Parent.foreign || e.Parent.Parent != nil && e.Parent.Parent.foreign
		case "href":
			e.link = true
		case "visibility", "isLeaf", "isStatic", "isOrdered", "isUnique", "isReentrant", "geometry", "xmlns":
			return false
		}
		return true
	case !p.isXMI(prefix):
		return false
	case name == "id":
		e.id = a.value
	case name == "type":
		if space, kind := xmlscan.SplitName(a.value); space == "" || p.isUML(space) {
			e.Kind = kind
		}
	case name == "idref", name == "value":
		// Enterprise Architect gives some elements both an id and an idref.
		e.link = name == "idref" && p.Get("xmi:id") == "" && e.id == ""
		a.name = name
		return true
	}
	return false
}

func (p *parser) isXMI(prefix string) bool {
	return prefix == "xmi" || prefix == "xsi" || prefix != "" && (strings.Contains(p.spaces[prefix], "omg.org/XMI") ||
		strings.Contains(p.spaces[prefix], "omg.org/spec/XMI") || strings.HasSuffix(p.spaces[prefix], "XMLSchema-instance"))
}

// isUML matches the families of UML's namespaces, and not the profiles and diagram formats below them.
func (p *parser) isUML(prefix string) bool {
	if prefix == "uml" {
		return true
	}
	space := strings.TrimRight(p.spaces[prefix], "0123456789./")
	return strings.HasSuffix(space, "/UML") || strings.HasSuffix(space, "/uml.xml")
}
