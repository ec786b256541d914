// Package mef reads and writes fault trees in the Open-PSA Model Exchange Format.
package mef

import (
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/modellint/modellint/internal/format"
	"github.com/modellint/modellint/internal/limit"
	"github.com/modellint/modellint/internal/model/psa"
	"github.com/modellint/modellint/internal/model/source"
	"github.com/modellint/modellint/internal/phrase"
	"github.com/modellint/modellint/internal/rule"
)

// Format is Open-PSA's XML.
var Format = &format.Format{Name: "Open-PSA MEF", Recognises: recognises, Read: read}

// isRoot also knows the name that drafts of the format, and XFTA, use.
func isRoot(name string) bool { return name == "opsa-mef" || name == "open-psa" }

// recognises looks at the name of the first element or of the document type.
func recognises(file *format.File) bool {
	const longestProlog = 1 << 16
	s := scanner{text: string(file.Data[:min(len(file.Data), longestProlog)])}
	for s.skipSpace(); s.fault == nil; s.skipSpace() {
		if s.take("<!DOCTYPE") {
			if s.skipSpace(); isRoot(s.name()) {
				return true
			}
			s.between("", ">")
		} else if !s.markup(s.text[s.at:], new(strings.Builder)) {
			break
		}
	}
	if !s.take("<") {
		return false
	}
	tag := s.name()
	return isRoot(tag[strings.IndexByte(tag, ':')+1:])
}

type reader struct {
	*format.Session
	model        *psa.Model
	elementsLeft int
	filesLeft    int
	including    []string // the files being read, outermost first
}

func read(file *format.File, session *format.Session) format.Content {
	r := &reader{
		Session: session, model: &psa.Model{Pos: file.Start()},
		elementsLeft: session.Limits.Of(limit.Nodes), filesLeft: session.Limits.Of(limit.Files),
	}
	errors := session.Findings.Errors()
	root := r.parse(file)
	if root == nil {
		return format.Content{Unreliable: true}
	}
	r.model.Pos = root.pos
	r.container(root, psa.Definition{})
	return format.Content{Attachment: r.model, Unreliable: session.Findings.Errors() > errors}
}

// parse returns a file's root with the includes below it replaced, or nil.
func (r *reader) parse(file *format.File) *element {
	root, fault := parseXML(file.Path, string(file.Data), r.Limits, &r.elementsLeft)
	if fault != nil {
		r.Findings.Add(fault.Rule, fault.Pos, "%s", fault.Message)
		return nil
	}
	r.including = append(r.including, file.Path)
	r.expand(root)
	r.including = r.including[:len(r.including)-1]
	return root
}

// get returns an attribute's value, which is empty if it is absent.
func (e *element) get(name string) string {
	for _, a := range e.attributes {
		if a.name == name {
			return a.value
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

func (e *element) title() string {
	if name := e.get("name"); name != "" {
		return "<" + e.name + ` name="` + name + `">`
	}
	return "<" + e.name + ">"
}
