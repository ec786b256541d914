package load

import (
	"fmt"
	"slices"
	"strings"

	"github.com/modellint/modellint/internal/diag/limit"
	"github.com/modellint/modellint/internal/diag/phrase"
	"github.com/modellint/modellint/internal/diag/rule"
	"github.com/modellint/modellint/internal/model"
	"github.com/modellint/modellint/internal/model/document"
)

// scope is the parameters of a model, or of one component with the model's around them.
type scope struct {
	outer       *scope
	definitions *document.Node
	values      map[string]resolved
	within      []string
	replaced    map[string]*document.Node // what the file gives for each parameter that is overridden
}

type resolved struct {
	quantity model.Quantity
	ok       bool
}

func newScope(outer *scope, definitions *document.Node) *scope {
	return &scope{outer: outer, definitions: definitions, values: map[string]resolved{}, replaced: map[string]*document.Node{}}
}

// find returns the definition of a name, and the nearest scope that has one, or nil.
func (s *scope) find(name string) (*scope, document.Entry) {
	for ; s != nil; s = s.outer {
		if entry, ok := s.definitions.Entry(name); ok {
			return s, entry
		}
	}
	return nil, document.Entry{}
}

func (s *scope) has(name string) bool {
	in, _ := s.find(name)
	return in != nil
}

func (d *decoder) globalScope(written *document.Node) *scope {
	definitions := document.NewMap(d.source.Document.Pos)
	if written.Is(document.Map) {
		definitions = written.Without()
	}
	for _, attachment := range d.source.Attachments {
		for _, name := range attachment.Parameters() {
			d.settable = append(d.settable, name)
			if _, set := d.overrides.Parameters[name]; set && definitions.Get(name) == nil {
				definitions.Set(name, document.NewNull(definitions.Pos))
			}
		}
	}
	s := newScope(nil, definitions)
	for _, entry := range definitions.Entries {
		d.override(s, entry, entry.Key)
	}
	return s
}

func (d *decoder) componentScope(component string, written *document.Node) *scope {
	if !written.Is(document.Map) {
		return d.global
	}
	s := newScope(d.global, written.Without())
	for _, entry := range s.definitions.Entries {
		if d.global.definitions.Get(entry.Key) == nil {
			d.override(s, entry, entry.Key)
		}
		d.override(s, entry, component+"."+entry.Key)
	}
	return s
}

func (d *decoder) override(s *scope, entry document.Entry, name string) {
	d.settable = append(d.settable, name)
	if value, ok := d.overrides.Parameters[name]; ok {
		s.replaced[entry.Key] = entry.Value
		d.noteUses(s, entry.Value)
		at := entry.Value.Pos
		at.Width = 0 // the text is not the file's, so a mistake in it has no column of its own
		entry.Value = document.NewString(at, value)
		s.definitions.Put(entry)
	}
}

func (d *decoder) parameters(s *scope) model.Set[*model.Parameter] {
	return each(d, s.definitions, func(entry document.Entry) *model.Parameter {
		if _, err := model.ParseQuantity(entry.Key); err == nil {
			d.findings.Add(rule.InvalidValue, entry.Pos, "%q is a number, so it cannot name a parameter; "+
				"inside { } a comma ends the value, so write numbers with a decimal point and no commas", entry.Key)
		}
		value := d.parameter(s, entry)
		element := model.Element{Name: entry.Key, Pos: entry.Pos, Broken: !value.ok}
		return &model.Parameter{Element: element, Quantity: value.quantity}
	})
}

// parameter evaluates a definition of s, which may rest on other parameters.
func (d *decoder) parameter(s *scope, entry document.Entry) resolved {
	if value, done := s.values[entry.Key]; done {
		return value
	}
	if len(s.within) > d.source.limits.Of(limit.Nesting) {
		d.findings.Add(rule.LimitExceeded, entry.Pos, "the chain of parameters is past %s", d.source.limits.Describe(limit.Nesting))
		return resolved{}
	}
	if from := slices.Index(s.within, entry.Key); from >= 0 {
		d.findings.Add(rule.DefinitionCycle, entry.Pos, "the parameters form a cycle: %s → %s; give one of them a number",
			strings.Join(s.within[from:], " → "), entry.Key)
		return resolved{}
	}
	s.within = append(s.within, entry.Key)
	value := d.evaluate(site{scope: s, defines: entry.Key, replaced: s.replaced[entry.Key]}, entry.Value)
	s.within = s.within[:len(s.within)-1]
	s.values[entry.Key] = value
	return value
}

func (s *scope) suggest(name string) string {
	var names []string
	for ; s != nil; s = s.outer {
		names = append(names, s.definitions.Keys()...)
	}
	if len(names) == 0 {
		return "; write a number, or define it under `parameters`"
	}
	return phrase.Suggest(name, names)
}

// quantity reads the value under a key, or returns nil if there is none.
func (d *decoder) quantity(owner *document.Node, name string) *model.Quantity {
	node := owner.Get(name)
	if node == nil {
		return nil
	}
	key := model.KeyNamed(name)
	quantity := d.quantityOf(node, name, key.Dimension)
	if key.Positive && quantity.IsKnown() && quantity.Value <= 0 {
		d.findings.Add(rule.InvalidValue, quantity.Pos, "%s must be above 0", mention(name, quantity))
		quantity.Known = false
	}
	return quantity
}

func (d *decoder) quantityOf(node *document.Node, key string, wanted model.Dimension) *model.Quantity {
	unknown := &model.Quantity{Dimension: wanted, Pos: node.Pos}
	value := d.evaluate(site{scope: d.scope, key: key, wanted: wanted}, node)
	if !value.ok {
		return unknown
	}
	quantity, err := value.quantity.As(wanted)
	if err != nil {
		d.findings.Add(rule.InvalidValue, node.Pos, "%s %v", mention(key, &quantity), err)
		return unknown
	}
	return &quantity
}

// mention words a quantity as `rate "5 h"`, naming its parameter and its formula if it has them.
func mention(key string, quantity *model.Quantity) string {
	switch {
	case quantity.Formula != "" && quantity.Parameter != "":
		return fmt.Sprintf("%s %q (the parameter %s, %.60q)", key, quantity.Text, quantity.Parameter, quantity.Formula)
	case quantity.Formula != "":
		return fmt.Sprintf("%s %.60q (which gives %s)", key, quantity.Formula, quantity.Text)
	case quantity.Parameter != "":
		return fmt.Sprintf("%s %q (the parameter %s)", key, quantity.Text, quantity.Parameter)
	}
	return fmt.Sprintf("%s %q", key, quantity.Text)
}
