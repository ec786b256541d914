package load

import (
	"slices"
	"strings"

	"github.com/modellint/modellint/internal/diag/limit"
	"github.com/modellint/modellint/internal/diag/phrase"
	"github.com/modellint/modellint/internal/diag/rule"
	"github.com/modellint/modellint/internal/diag/source"
	"github.com/modellint/modellint/internal/format"
	"github.com/modellint/modellint/internal/model"
	"github.com/modellint/modellint/internal/model/document"
)

// Decoded is a model and what became of the overrides.
type Decoded struct {
	// Model is Broken if any error leaves its numbers in doubt.
	Model *model.Model

	// Settable names the parameters that an override can replace.
	Settable []string
}

type decoder struct {
	source    *Source
	overrides Overrides
	findings  *rule.Findings
	copier    *copier
	scope     *scope // where parameters are looked up now
	global    *scope
	settable  []string
	used      map[source.Pos]bool // the definitions of parameters that something refers to
	unused    map[*rule.Rule]int  // how many were found under each rule

	// incomplete says that a whole file or section is lost, so a name that leads nowhere may be in it.
	incomplete bool
}

// Decode gives the document types and numbers, and reports what is wrong with it or unused.
func (s *Source) Decode(overrides Overrides, findings *rule.Findings) Decoded {
	d := &decoder{source: s, overrides: overrides, findings: findings, used: map[source.Pos]bool{}, unused: map[*rule.Rule]int{}}
	d.copier = &copier{
		decoder: d, done: map[*document.Node]*document.Node{}, copied: map[*document.Node]bool{},
		budgets: &format.Session{Findings: findings, Limits: s.limits},
	}
	d.incomplete = s.Partial
	before := findings.Errors()
	m := d.model(s.Document)
	m.Broken = s.Unreliable || findings.Errors() > before
	if !m.Broken {
		d.reportUnused(m)
	}
	return Decoded{Model: m, Settable: d.settable}
}

func (d *decoder) model(root *document.Node) *model.Model {
	m := &model.Model{Attachments: d.source.Attachments}
	m.Element = d.element(document.Entry{Key: d.source.Name, Pos: source.Pos{File: d.source.Path, Line: 1}, Value: root})
	d.global = d.globalScope(root.Get("parameters"))
	d.scope = d.global
	m.Parameters = d.parameters(d.global)
	m.Mission = d.quantity(root, "mission")
	if d.overrides.Mission != "" {
		given := document.NewMap(m.Pos).Set("mission", document.NewString(m.Pos, d.overrides.Mission))
		m.Mission = d.quantity(given, "mission")
	}
	m.StepTime = d.quantity(root, "step_time")
	m.Components = each(d, root.Get("components"), d.component)
	m.Effects = each(d, root.Get("effects"), d.effect)
	m.Activities = each(d, root.Get("activities"), d.activity)
	m.Sequences = each(d, root.Get("sequences"), d.sequence)
	m.Actors = each(d, root.Get("actors"), d.actor)
	m.UseCases = each(d, root.Get("use_cases"), d.useCase)
	m.Hazards = each(d, root.Get("hazards"), d.hazard)
	m.Properties = each(d, root.Get("properties"), d.property)
	m.Groups = each(d, root.Get("groups"), d.group)
	m.Environments = d.distinct(root.Get("environments"))
	d.library(m, root.Get("library", "components"))
	return m
}

// each decodes the entries of a map, marking those that give an error as Broken.
func each[T model.Named](d *decoder, node *document.Node, decode func(document.Entry) T) model.Set[T] {
	var set model.Set[T]
	for _, entry := range node.Fields() {
		set.Add(watched(d, entry, decode))
	}
	return set
}

func watched[T model.Named](d *decoder, entry document.Entry, decode func(document.Entry) T) T {
	before := d.findings.Errors()
	element := decode(entry)
	if d.findings.Errors() > before {
		element.Base().Broken = true
	}
	return element
}

// listed makes an entry of a list's item, named by its "name" if it has one.
func listed(item *document.Node) document.Entry {
	return document.Entry{Key: text(item.Get("name")).Value, Pos: item.Pos, Value: item}
}

func (d *decoder) element(entry document.Entry) model.Element {
	element := model.Element{
		Name:         entry.Key,
		Label:        text(entry.Value.Get("label")).Value,
		Description:  text(entry.Value.Get("description")).Value,
		Pos:          entry.Pos,
		Broken:       entry.Value != nil && entry.Value.Broken,
		Untranslated: texts(entry.Value.Get("untranslated")),
	}
	if len(entry.Key) > d.source.limits.Of(limit.NameBytes) { // it would be repeated in the name of each event below it
		d.findings.Add(rule.LimitExceeded, entry.Pos, "this name is past %s", d.source.limits.Describe(limit.NameBytes))
	}
	for _, reason := range element.Untranslated {
		d.findings.Add(rule.Untranslated, reason.Pos, "%s", reason.Value)
	}
	return element
}

func text(node *document.Node) model.Text {
	if !node.IsScalar() {
		return model.Text{}
	}
	return model.Text{Value: node.Text, Pos: node.Pos}
}

// texts reads a list of names, or a single one.
func texts(node *document.Node) []model.Text {
	if node.IsScalar() {
		return []model.Text{text(node)}
	}
	var list []model.Text
	for _, item := range node.Elements() {
		list = append(list, text(item))
	}
	return list
}

// distinct reads a list of names in which none may repeat.
func (d *decoder) distinct(node *document.Node) []model.Text {
	seen := map[string]bool{}
	return slices.DeleteFunc(texts(node), func(name model.Text) bool {
		repeated := seen[name.Value]
		if repeated {
			d.findings.Add(rule.RepeatedKey, name.Pos, "%q is listed twice; remove one", name.Value)
		}
		seen[name.Value] = true
		return repeated
	})
}

func flag(node *document.Node, fallback bool) bool {
	if !node.Is(document.Bool) {
		return fallback
	}
	return strings.EqualFold(node.Text, "true")
}

// required reads a name that an element must have. The schema cannot ask for it,
// since an included file or a `like` may supply it.
func (d *decoder) required(entry document.Entry, key, what string) model.Text {
	value := text(entry.Value.Get(key))
	if !value.Given() && !entry.Value.Broken && !d.incomplete {
		d.findings.Add(rule.MissingKey, entry.Pos, "%s needs %q; add it", what, key)
	}
	return value
}

// onlyOne reports an element that gives more than one of the keys. Blank ones do not count.
func (d *decoder) onlyOne(node *document.Node, what string, keys ...string) {
	var given []string
	var last source.Pos
	for _, entry := range node.Fields() {
		if slices.Contains(keys, entry.Key) && !entry.Value.Is(document.Null) {
			given, last = append(given, entry.Key), entry.Pos
		}
	}
	if len(given) > 1 {
		d.findings.Add(rule.ConflictingKeys, last, "%s has %s; keep only one", what, phrase.And(phrase.Quoted(given)))
	}
}

// withoutSpareBlanks drops blank keys that another of the same alternatives makes needless.
func withoutSpareBlanks(node *document.Node, keys []string) *document.Node {
	var blanks []string
	given := 0
	for _, key := range keys {
		if value := node.Get(key); value.Is(document.Null) {
			blanks = append(blanks, key)
		} else if value != nil {
			given++
		}
	}
	if given == 0 && len(blanks) > 0 {
		blanks = blanks[1:]
	}
	if len(blanks) == 0 {
		return node
	}
	return node.Without(blanks...)
}
