package mef

import (
	"math"
	"slices"
	"strings"

	"github.com/modellint/modellint/internal/diag/limit"
	"github.com/modellint/modellint/internal/diag/rule"
	"github.com/modellint/modellint/internal/format/lower"
	"github.com/modellint/modellint/internal/model/psa"
)

var definitionNames = []string{
	"define-fault-tree", "define-component", "model-data", "define-gate", "define-basic-event",
	"define-house-event", "define-parameter", "define-CCF-group",
}

// container reads the definitions in an element. in gives their scope and their default role.
func (r *reader) container(e *element, in psa.Definition) {
	for child := range r.contents(e) {
		if r.Refused() {
			return
		}
		switch child.name {
		case "label", "attributes":
		case "model-data":
			r.container(child, in)
		case "define-fault-tree", "define-component":
			inner, _ := r.definition(child, in)
			r.container(child, psa.Definition{Scope: inner.Path(), Private: inner.Private})
		case "define-gate":
			r.gate(child, in)
		case "define-basic-event":
			r.basicEvent(child, in)
		case "define-house-event":
			r.houseEvent(child, in)
		case "define-parameter":
			r.parameter(child, in)
		case "define-CCF-group":
			r.group(child, in)
		default:
			r.construct(child, e, in)
		}
	}
	r.allow(e, "name", "role")
}

func isAnnotation(e *element) bool { return e.name == "label" || e.name == "attributes" }

// definition reads what all definitions have, and returns the element's other children.
func (r *reader) definition(e *element, in psa.Definition) (d psa.Definition, body []*element) {
	d = psa.Definition{Name: r.need(e, "name"), Scope: in.Scope, Private: in.Private, Pos: e.posOf("name")}
	r.count(d)
	if role := r.oneOf(e, "role", "public", "private"); role != "" {
		d.Private = role == "private"
	}
	if !slices.ContainsFunc(e.children, isAnnotation) {
		return d, e.children
	}
	for _, child := range e.children {
		if child.name == "label" {
			d.Label = strings.Join(strings.Fields(child.text), " ")
		}
		if child.name == "attributes" {
			r.doubtAttributes(child)
		}
	}
	return d, slices.DeleteFunc(slices.Clone(e.children), isAnnotation)
}

// doubtAttributes warns of the attributes that may be failure data, since none is in any result.
func (r *reader) doubtAttributes(attributes *element) {
	for _, attribute := range attributes.children {
		name, value := attribute.get("name"), attribute.get("value")
		if strings.ContainsAny(value, "0123456789") && lower.MayBeFailureData(name, value) {
			r.Findings.Add(rule.UnreadNumber, attribute.posOf("name"),
				"the attribute %q is only a note; if it says how an event fails, write it into the event's expression", name)
		}
	}
}

// count takes a definition's path as written out, since a short file can make each one long.
func (r *reader) count(d psa.Definition) {
	switch {
	case r.Refused():
	case len(d.Scope)+len(d.Name) > r.Limits.Of(limit.NameBytes):
		r.Refuse(limit.NameBytes, d.Pos)
	case r.bytes.Spend(len(d.Scope), d.Pos):
		r.definitions.Spend(1, d.Pos)
	}
}

func (r *reader) gate(e *element, in psa.Definition) {
	r.allow(e, "name", "role")
	d, body := r.definition(e, in)
	gate := r.gates.New(psa.Gate{Definition: d})
	if formula := r.only(e, body, "formula"); formula != nil {
		gate.Formula = r.formula(formula)
	}
	r.model.Gates = append(r.model.Gates, gate)
}

func (r *reader) basicEvent(e *element, in psa.Definition) {
	r.allow(e, "name", "role")
	d, body := r.definition(e, in)
	event := r.basicEvents.New(psa.BasicEvent{Definition: d})
	if len(body) > 0 {
		event.Probability = r.expressions.New(r.onlyExpression(e, body))
	}
	for _, child := range e.children {
		for _, note := range child.children {
			if note.name == "attribute" && note.get("name") == "flavor" {
				event.Flavor = note.get("value")
			}
		}
	}
	r.model.BasicEvents = append(r.model.BasicEvents, event)
}

func (r *reader) houseEvent(e *element, in psa.Definition) {
	r.allow(e, "name", "role")
	d, body := r.definition(e, in)
	house := &psa.HouseEvent{Definition: d}
	r.model.HouseEvents = append(r.model.HouseEvents, house)
	if len(body) == 0 {
		return
	}
	switch value := r.only(e, body, "constant"); {
	case value == nil:
	case value.name == "constant" || value.name == "bool":
		house.Value, _ = r.truth(value)
	default:
		r.unexpected(value, "in a house event", []string{"constant"})
	}
}

func (r *reader) parameter(e *element, in psa.Definition) {
	r.allow(e, "name", "role", "unit")
	d, body := r.definition(e, in)
	r.model.Params = append(r.model.Params, &psa.Parameter{Definition: d, Unit: r.unit(e), Value: r.onlyExpression(e, body)})
}

func (r *reader) group(e *element, in psa.Definition) {
	errors := r.Findings.Errors()
	r.allow(e, "name", "role", "model")
	d, body := r.definition(e, in)
	r.need(e, "model")
	model := r.oneOf(e, "model", string(psa.BetaFactor), string(psa.MGL), string(psa.AlphaFactor), string(psa.PhiFactor))
	group := &psa.Group{Definition: d, Model: psa.GroupModel(model)}
	var distributions []*element
	for _, child := range body {
		switch child.name {
		case "members":
			r.members(child, group)
		case "distribution":
			distributions = append(distributions, child)
		case "factor":
			r.factor(child, group)
		case "factors":
			r.allow(child)
			for _, factor := range child.children {
				r.factor(factor, group)
			}
		default:
			r.unexpected(child, "in a common-cause group", []string{"members", "distribution", "factors", "factor"})
		}
	}
	if distribution := r.only(e, distributions, "<distribution>"); distribution != nil {
		r.allow(distribution)
		group.Distribution = r.onlyExpression(distribution, distribution.children)
	}
	if len(group.Members) < 2 || len(group.Factors) == 0 {
		r.Findings.Add(rule.MissingKey, d.Pos, "the common-cause group %q needs two or more <members> and at least one <factor>", d.Name)
	}
	group.Broken = r.Findings.Errors() > errors
	r.model.Groups = append(r.model.Groups, group)
}

func (r *reader) members(e *element, group *psa.Group) {
	r.allow(e)
	for _, member := range e.children {
		if member.name != "basic-event" {
			r.unexpected(member, "among the members", []string{"basic-event"})
			continue
		}
		r.leaf(member, "name")
		d, _ := r.definition(member, group.Definition)
		group.Members = append(group.Members, d)
	}
}

func (r *reader) factor(e *element, group *psa.Group) {
	if e.name != "factor" {
		r.unexpected(e, "among the factors", []string{"factor"})
		return
	}
	r.allow(e, "level")
	factor := psa.Factor{Value: r.onlyExpression(e, e.children), Pos: e.posOf("level")}
	if e.get("level") != "" {
		factor.Level, _ = r.whole(e, "level", 1, math.MaxInt32)
	}
	group.Factors = append(group.Factors, factor)
}

// constructs are the definitions that are not analysed.
var constructs = []struct{ element, kind string }{
	{"define-alignment", "alignment"},
	{"define-consequence", "consequence"},
	{"define-consequence-group", "group of consequences"},
	{"define-event-tree", "event tree"},
	{"define-extern-function", "extern function"},
	{"define-extern-library", "extern library"},
	{"define-initiating-event", "initiating event"},
	{"define-initiating-event-group", "group of initiating events"},
	{"define-mission", "mission"},
	{"define-rule", "rule"},
	{"define-substitution", "substitution"},
}

func (r *reader) construct(e, parent *element, in psa.Definition) {
	kind, names := "", slices.Clone(definitionNames)
	for _, known := range constructs {
		names = append(names, known.element)
		if known.element == e.name {
			kind = known.kind
		}
	}
	if kind == "" {
		r.unexpected(e, "in <"+parent.name+">", names)
		return
	}
	c := &psa.Construct{Definition: psa.Definition{Name: e.get("name"), Scope: in.Scope, Pos: e.posOf("name")}, Kind: kind}
	switch kind {
	case "alignment", "mission":
		c.Effect = psa.Alters
	case "substitution":
		c.Effect = psa.Lowers
		if slices.ContainsFunc(e.children, func(child *element) bool { return child.name == "source" }) {
			c.Effect = psa.Alters
		}
	}
	noteMentions(e, c)
	r.model.Constructs = append(r.model.Constructs, c)
}

func noteMentions(e *element, c *psa.Construct) {
	switch e.name {
	case "event", "gate", "basic-event", "house-event", "set-gate", "set-basic-event", "set-house-event":
		c.Events = append(c.Events, e.get("name"))
	case "parameter", "set-parameter":
		c.Parameters = append(c.Parameters, e.get("name"))
	}
	for _, child := range e.children {
		noteMentions(child, c)
	}
}
