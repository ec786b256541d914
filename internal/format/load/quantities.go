package load

import (
	"errors"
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
}

type resolved struct {
	quantity model.Quantity
	ok       bool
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
	for _, entry := range definitions.Entries {
		d.override(definitions, entry, entry.Key)
	}
	return &scope{definitions: definitions, values: map[string]resolved{}}
}

func (d *decoder) componentScope(component string, written *document.Node) *scope {
	if !written.Is(document.Map) {
		return d.global
	}
	definitions := written.Without()
	for _, entry := range definitions.Entries {
		if d.global.definitions.Get(entry.Key) == nil {
			d.override(definitions, entry, entry.Key)
		}
		d.override(definitions, entry, component+"."+entry.Key)
	}
	return &scope{outer: d.global, definitions: definitions, values: map[string]resolved{}}
}

func (d *decoder) override(definitions *document.Node, entry document.Entry, name string) {
	d.settable = append(d.settable, name)
	if value, ok := d.overrides.Parameters[name]; ok {
		entry.Value = document.NewString(entry.Value.Pos, value)
		definitions.Put(entry)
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

// parameter evaluates a definition of s, which may name another parameter.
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
	lookIn := s
	if entry.Value.Text == entry.Key && s.outer != nil {
		lookIn = s.outer
	}
	s.within = append(s.within, entry.Key)
	value := d.evaluate(lookIn, entry.Value)
	s.within = s.within[:len(s.within)-1]
	s.values[entry.Key] = value
	return value
}

// evaluate reads a number with its unit, a truth value, a blank, or the name of a parameter.
func (d *decoder) evaluate(s *scope, node *document.Node) resolved {
	written := strings.TrimSpace(node.Text)
	if node.Is(document.Null) || node.Broken {
		return resolved{model.Quantity{Pos: node.Pos}, !node.Broken}
	}
	quantity, err := model.ParseQuantity(written)
	if err == nil {
		quantity.Pos = node.Pos
		return resolved{quantity, true}
	}
	for in := s; in != nil; in = in.outer {
		if entry, ok := in.definitions.Entry(written); ok {
			d.used[entry.Pos] = true
			value := d.parameter(in, entry)
			value.quantity.Parameter, value.quantity.Pos = written, node.Pos
			return value
		}
	}
	switch truth := strings.ToLower(written); {
	case truth == "true":
		return resolved{model.Quantity{Value: 1, Dimension: model.Truth, Known: true, Text: truth, Pos: node.Pos}, true}
	case truth == "false":
		return resolved{model.Quantity{Complement: 1, Dimension: model.Truth, Known: true, Text: truth, Pos: node.Pos}, true}
	case !errors.Is(err, model.ErrNotANumber):
		d.findings.Add(rule.InvalidValue, node.Pos, "%.60q %v", written, err)
	case !d.incomplete:
		d.findings.Add(rule.UnknownName, node.Pos, "%.60q is neither a number nor a parameter%s", written, s.suggest(written))
	}
	return resolved{}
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
	value := d.evaluate(d.scope, node)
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

// mention words a quantity as `rate "5 h"`, naming its parameter if it has one.
func mention(key string, quantity *model.Quantity) string {
	if quantity.Parameter != "" {
		return fmt.Sprintf("%s %q (the parameter %s)", key, quantity.Text, quantity.Parameter)
	}
	return fmt.Sprintf("%s %q", key, quantity.Text)
}
