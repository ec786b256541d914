package uml

import (
	"cmp"
	"errors"
	"slices"
	"strings"

	"github.com/modellint/modellint/internal/format/drawing"
	"github.com/modellint/modellint/internal/limit"
	"github.com/modellint/modellint/internal/model/source"
	"github.com/modellint/modellint/internal/rule"
)

// refusal is the reason why a file cannot be read at all.
type refusal struct {
	rule    *rule.Rule
	pos     source.Pos
	message string
}

// zone says how much is kept of the elements in a stretch of the file.
type zone uint8

const (
	modelZone     zone = iota // everything
	extensionZone             // what the tools' files ask for
	skippedZone               // nothing
)

// parser builds the elements of one XML text.
type parser struct {
	scanner
	model  *Model
	file   *file
	spaces map[string]string // by prefix; exports do not give one prefix two meanings
	open   []frame

	counted, line, column int
}

type frame struct {
	tag  string
	zone zone
	host *Element // the nearest element that was kept
	kept bool     // host is this tag's own element
}

// parse adds the elements of a text below the file's root.
func (m *Model) parse(f *file, text string) *refusal {
	p := parser{scanner: scanner{text: text}, model: m, file: f, spaces: map[string]string{}, line: 1, column: 1}
	p.open = []frame{{host: f.root}}
	for {
		token, err := p.next()
		switch {
		case err != nil:
		case token == startTag:
			if refused := p.enter(); refused != nil {
				return refused
			}
		case token == endTag:
			err = p.leave()
		case len(p.open) > 1:
			err = p.cutOff()
		default:
			return nil
		}
		if bad := (*syntaxError)(nil); errors.As(err, &bad) {
			if strings.HasPrefix(text[p.start:], "<<<<<<<") {
				return p.refuse(rule.MergeConflict, p.start, "the file still holds git's conflict markers; finish the merge")
			}
			return p.refuse(rule.Syntax, bad.offset, bad.message)
		}
	}
}

func (p *parser) refuse(r *rule.Rule, offset int, message string) *refusal {
	pos := source.Pos{File: p.file.path}
	if !p.file.packed {
		pos.Line, pos.Column = advance(1, 1, p.text[:offset])
	}
	return &refusal{r, pos, message}
}

func (p *parser) leave() error {
	top := p.open[len(p.open)-1]
	if len(p.open) == 1 || top.tag != p.name {
		p.at = p.start
		return p.fail("</%s> closes no open element; the open one is <%s>", p.name, top.tag)
	}
	if top.kept && len(top.host.Children) == 0 {
		top.host.text = p.before
		if parent := top.host.Parent; top.host.Role == "name" && top.zone == modelZone && parent.Name == "" {
			parent.Name = drawing.Clean(p.before)
		}
	}
	p.open = p.open[:len(p.open)-1]
	return nil
}

func (p *parser) enter() *refusal {
	limits := p.model.session.Limits
	if len(p.open) > limits.Of(limit.Nesting) {
		return p.refuse(rule.LimitExceeded, p.start, "the XML is nested past "+limits.Describe(limit.Nesting))
	}
	if p.model.elements > limits.Of(limit.XMIElements) {
		return p.refuse(rule.LimitExceeded, p.start, "the model is past "+limits.Describe(limit.XMIElements))
	}
	if len(p.attributes) > limits.Of(limit.XMIAttributes) {
		return p.refuse(rule.LimitExceeded, p.start, "the element is past "+limits.Describe(limit.XMIAttributes))
	}
	for _, a := range p.attributes {
		if prefix, ok := strings.CutPrefix(a.name, "xmlns"); ok {
			p.spaces[strings.TrimPrefix(prefix, ":")] = a.value
		}
		if a.name == "xmi.version" {
			return p.refuse(rule.UnsupportedXMI, p.start,
				"this is XMI "+drawing.Clean(a.value)+", which holds UML 1.x; export the model as UML 2.x in XMI 2.1 or later")
		}
	}
	entered := p.frameBelow(p.open[len(p.open)-1])
	if !p.empty {
		p.open = append(p.open, entered)
	}
	return nil
}

// frameBelow keeps as much of the current tag as its place calls for.
func (p *parser) frameBelow(above frame) frame {
	prefix, role := splitName(p.name)
	entered := frame{tag: p.name, zone: above.zone, host: above.host}
	switch {
	case above.zone == skippedZone:
	case role == "ownedComment", role == "filePart", role == "ownedDiagram", role == "packageImport", role == "profileApplication",
		role == "Diagram" && !p.isUML(prefix), role == "contents" && above.host.Role == "eAnnotations":
		entered.zone = skippedZone
	case above.zone == modelZone && (role == "Extension" || role == "Documentation") && p.isXMI(prefix):
		p.file.tool = cmp.Or(p.file.tool, p.valueOf("exporter"), p.valueOf("extender"))
		entered.zone = extensionZone
	case above.zone == extensionZone || role == "Diagram" || role == "eAnnotations":
		entered.zone = extensionZone
		if keptInExtensions(role) {
			entered.host, entered.kept = p.element(prefix, role, above.host), true
			above.host.details().extension = append(above.host.details().extension, entered.host)
		}
	case role == "XMI" && len(p.open) == 1:
	case (role == "lowerValue" || role == "upperValue") && p.empty && p.valueOf("value") != "":
		// Bounds are a quarter of the elements of many models, and UML has them as attributes too.
		above.host.setAttribute(strings.TrimSuffix(role, "Value"), p.valueOf("value"))
		return entered
	default:
		e := p.element(prefix, role, above.host)
		if e.Kind == "Profile" {
			entered.zone = skippedZone
			break
		}
		entered.host, entered.kept = e, true
		above.host.adopt(e)
		p.file.index(e)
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
	for _, a := range p.attributes {
		if a.name == "xmi:id" || a.name == "id" {
			p.file.outsiders[a.value] = cmp.Or(p.valueOf("name"), p.file.outsiders[a.value])
		}
	}
}

func (p *parser) valueOf(name string) string {
	for _, a := range p.attributes {
		if a.name == name {
			return a.value
		}
	}
	return ""
}

func (p *parser) element(prefix, role string, parent *Element) *Element {
	p.model.elements++
	p.line, p.column = advance(p.line, p.column, p.text[p.counted:p.start])
	p.counted = p.start
	e := &Element{Role: role, Parent: parent, file: p.file, offset: p.start, line: int32(p.line), column: int32(p.column)}
	if prefix != "" && p.isUML(prefix) {
		e.Kind = role
	} else if prefix != "" && !p.isXMI(prefix) {
		e.foreign = true
	}
	kept := p.attributes[:0]
	for _, a := range p.attributes {
		if p.take(e, &a) {
			kept = append(kept, a)
		}
	}
	p.attributes = kept
	e.attributes = slices.Clone(kept)
	if e.Kind == "" && !e.foreign && !parent.foreign && !e.link {
		e.Kind = impliedKind(role, parent)
	}
	return e
}

// take moves what XMI itself says into the element's fields, and reports whether the attribute is kept as well.
func (p *parser) take(e *Element, a *attribute) bool {
	prefix, name := splitName(a.name)
	switch {
	case prefix == "":
		switch name {
		case "name":
			e.Name = drawing.Clean(a.value)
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
		if space, kind := splitName(a.value); space == "" || p.isUML(space) {
			e.Kind = kind
		}
	case name == "idref", name == "value":
		// Enterprise Architect gives some elements both an id and an idref.
		e.link = name == "idref" && !slices.ContainsFunc(p.attributes, func(a attribute) bool { return a.name == "xmi:id" }) && e.id == ""
		a.name = name
		return true
	}
	return false
}

func splitName(name string) (prefix, local string) {
	if i := strings.IndexByte(name, ':'); i >= 0 {
		return name[:i], name[i+1:]
	}
	return "", name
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
