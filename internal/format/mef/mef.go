// Package mef reads and writes fault trees in the Open-PSA Model Exchange Format.
package mef

import (
	"slices"
	"strings"

	"github.com/modellint/modellint/internal/algo/slab"
	"github.com/modellint/modellint/internal/diag/limit"
	"github.com/modellint/modellint/internal/diag/phrase"
	"github.com/modellint/modellint/internal/diag/rule"
	"github.com/modellint/modellint/internal/format"
	"github.com/modellint/modellint/internal/format/xmlscan"
	"github.com/modellint/modellint/internal/model/psa"
)

// Format is Open-PSA's XML.
var Format = &format.Format{
	Name: "Open-PSA MEF", Extensions: []string{".xml", ".opsa", ".mef"},
	Recognises: recognises, Read: read, Links: links,
}

// isRoot also knows the name that drafts of the format, and XFTA, use.
func isRoot(name string) bool { return name == "opsa-mef" || name == "open-psa" }

func recognises(file *format.File) bool {
	doctype, tag := xmlscan.Root(file)
	_, tag = xmlscan.SplitName(tag)
	return isRoot(doctype) || isRoot(tag)
}

type reader struct {
	*format.Session
	model     *psa.Model
	including []string // the files being read, outermost first

	// What the limits allow all the files of the model, with their includes written out.
	elements, definitions, files, bytes *format.Budget

	gates       slab.Slab[psa.Gate]
	basicEvents slab.Slab[psa.BasicEvent]
	formulas    slab.Slab[psa.Formula]
	expressions slab.Slab[psa.Expression]
}

func read(file *format.File, session *format.Session) format.Content {
	r := &reader{
		Session: session, model: &psa.Model{},
		elements: session.Budget(limit.Nodes), definitions: session.Budget(limit.PSADefinitions),
		files: session.Budget(limit.Files), bytes: session.Budget(limit.FileBytes),
	}
	errors := session.Findings.Errors()
	isXML := r.parse(file, func(root *element) {
		r.model.Pos = root.pos
		r.container(root.detached(), psa.Definition{})
	})
	if !isXML || r.Refused() {
		return format.Content{Unreliable: true}
	}
	return format.Content{Attachment: r.model, Unreliable: session.Findings.Errors() > errors}
}

// parse hands a file's root to a function that reads its content, and reports whether the XML was sound.
func (r *reader) parse(file *format.File, readContent func(root *element)) bool {
	p := &parser{Scanner: xmlscan.New(file, r.Limits), reader: r}
	if root := p.next(new(strings.Builder)); root != nil {
		r.including = append(r.including, file.Path)
		readContent(root)
		r.including = r.including[:len(r.including)-1]
		if r.Refused() {
			return false
		}
		p.Next() // nothing may follow the root
	}
	if p.Fault != nil {
		r.Findings.Add(p.Fault.Rule, p.Fault.Pos, "%s", p.Fault.Message)
	}
	return p.Fault == nil
}

// need returns an attribute's value, and reports it if it is absent.
func (r *reader) need(e *element, name string) string {
	value := e.get(name)
	if value == "" {
		r.Findings.Add(rule.MissingKey, e.pos, `<%s> has no %s; add %s="…"`, e.name, name, name)
	}
	return value
}

// allow reports text in the element, and attributes that are neither named nor in a namespace.
func (r *reader) allow(e *element, names ...string) {
	for _, a := range e.attributes {
		if !slices.Contains(names, a.name) && a.name != "xmlns" && !strings.Contains(a.name, ":") {
			r.Findings.Add(rule.UnknownKey, e.posOf(a.name), "<%s> has no attribute %q%s", e.name, a.name, phrase.Suggest(a.name, slices.Clone(names)))
		}
	}
	if text := strings.TrimSpace(e.text); text != "" {
		r.Findings.Add(rule.Syntax, e.pos, "<%s> holds the text %.40q, which the format has no place for; make it a <label> or a comment", e.name, text)
	}
}

// leaf is allow for an element that has no children either.
func (r *reader) leaf(e *element, names ...string) {
	r.allow(e, names...)
	if len(e.children) > 0 {
		r.Findings.Add(rule.Syntax, e.children[0].pos, `<%s> cannot hold <%s>; close it with "/>"`, e.name, e.children[0].name)
	}
}

// oneOf returns an attribute's value if it is among the choices, and reports any other.
func (r *reader) oneOf(e *element, name string, choices ...string) string {
	value := e.get(name)
	if value == "" || slices.Contains(choices, value) {
		return value
	}
	r.Findings.Add(rule.InvalidValue, e.posOf(name), "%q is no %s of <%s>%s", value, name, e.name, phrase.Suggest(value, slices.Clone(choices)))
	return ""
}

func (r *reader) unexpected(e *element, place string, choices []string) {
	r.Findings.Add(rule.UnknownKey, e.pos, "<%s> cannot stand %s%s", e.name, place, phrase.Suggest(e.name, choices))
}

// only returns the one item that an element must hold, or nil.
func (r *reader) only(e *element, items []*element, what string) *element {
	switch len(items) {
	case 0:
		r.Findings.Add(rule.MissingKey, e.pos, "%s holds no %s; add one", e.title(), what)
	case 1:
		return items[0]
	default:
		r.Findings.Add(rule.ConflictingKeys, items[1].pos, "%s holds more than one %s; combine them, or remove the extra one", e.title(), what)
	}
	return nil
}
