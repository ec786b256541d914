package load

import (
	"fmt"
	"strings"

	"github.com/modellint/modellint/internal/diag/rule"
	"github.com/modellint/modellint/internal/model"
	"github.com/modellint/modellint/internal/model/document"
)

func (d *decoder) component(entry document.Entry) *model.Component {
	entry.Value = withoutSpareBlanks(d.copier.component(entry), alternatives["components"])
	node := entry.Value
	c := &model.Component{Element: d.element(entry)}
	d.scope = d.componentScope(entry.Key, node.Get("parameters"))
	defer func() { d.scope = d.global }()
	if d.scope != d.global {
		c.Parameters = d.parameters(d.scope)
	}
	d.onlyOne(node, fmt.Sprintf("the component %q", entry.Key), alternatives["components"]...)
	c.Probability = d.quantity(node, "probability")
	c.Reliability = d.quantity(node, "reliability")
	c.Rate = d.quantity(node, "rate")
	c.MTBF = d.quantity(node, "mtbf")
	c.Failures = each(d, node.Get("failures"), d.failure)
	c.Top = flag(node.Get("top"), false)
	c.Parts = each(d, node.Get("parts"), d.part)
	c.Needs = d.quantity(node, "needs")
	c.Uses = d.distinct(node.Get("uses"))
	c.Effects = each(d, node.Get("effects"), d.effect)
	c.Variables = each(d, node.Get("variables"), d.variable)
	c.Behavior = d.behaviorOf(node)
	if !c.Broken {
		d.checkPlausible(c)
	}
	return c
}

// library decodes the definitions that parts and members name as their type. The others are only
// ever copied, and may use parameters that each copy supplies.
func (d *decoder) library(m *model.Model, definitions *document.Node) {
	var pending []model.Text
	want := func(c *model.Component) {
		for _, part := range c.Parts.All() {
			pending = append(pending, part.Type)
		}
	}
	for _, c := range m.Components.All() {
		want(c)
	}
	for _, group := range m.Groups.All() {
		for _, member := range group.Members.All() {
			pending = append(pending, member.Type)
		}
	}
	for i := 0; i < len(pending); i++ {
		if entry, ok := definitions.Entry(pending[i].Value); ok && m.Type(entry.Key) == nil {
			c := watched(d, entry, d.component)
			m.Library.Add(c)
			want(c)
		}
	}
}

func (d *decoder) failure(entry document.Entry) *model.Failure {
	node := withoutSpareBlanks(entry.Value, alternatives["failures"])
	d.onlyOne(node, fmt.Sprintf("the failure %q", entry.Key), alternatives["failures"]...)
	return &model.Failure{
		Element:      d.element(entry),
		Probability:  d.quantity(node, "probability"),
		Rate:         d.quantity(node, "rate"),
		Share:        d.quantity(node, "share"),
		Repair:       d.quantity(node, "repair"),
		Guard:        text(node.Get("guard")),
		Behavior:     d.behaviorOf(node),
		Independent:  flag(node.Get("independent"), false),
		Environments: d.distinct(node.Get("only_if", "environment")),
		AfterFaults:  d.distinct(node.Get("only_if", "faults")),
	}
}

func (d *decoder) part(entry document.Entry) *model.Part {
	node := entry.Value
	part := &model.Part{
		Element:     d.element(entry),
		Type:        typeOr(node.Get("type"), entry),
		Needs:       d.quantity(node, "needs"),
		CommonCause: d.quantity(node, "common_cause"),
		Standby:     d.standby(entry),
		Crews:       d.quantity(node, "crews"),
	}
	if count := node.Get("count"); count != nil && strings.TrimSpace(count.Text) == "*" {
		part.Count = &model.Quantity{Dimension: model.Whole, Text: "*", Pos: count.Pos}
	} else {
		part.Count = d.quantity(node, "count")
	}
	if part.Count.Int(1) < 1 {
		d.findings.Add(rule.InvalidValue, part.Count.Pos, "%s must be 1 or more; remove a part that has no copies", mention("count", part.Count))
	}
	return part
}

func (d *decoder) standby(part document.Entry) *model.Standby {
	entry, given := part.Value.Entry("standby")
	if !given || entry.Value.Is(document.Null) {
		return nil
	}
	if part.Value.Get("needs") == nil && !part.Value.Broken && !d.incomplete {
		d.findings.Add(rule.MissingKey, entry.Pos,
			"the part %q has `standby`, so it needs \"needs\"; add it to say how many copies run", part.Key)
	}
	return &model.Standby{
		Pos:          entry.Pos,
		Dormancy:     d.quantity(entry.Value, "dormancy"),
		StartFailure: d.quantity(entry.Value, "start_failure"),
	}
}

// effect reads a condition that stands alone, or under `when` beside a label.
func (d *decoder) effect(entry document.Entry) *model.Effect {
	effect := &model.Effect{Element: d.element(entry), When: text(entry.Value)}
	if entry.Value.Is(document.Map) {
		effect.When = text(entry.Value.Get("when"))
	}
	if !effect.When.Given() && !effect.Broken {
		d.findings.Add(rule.MissingKey, entry.Pos,
			"the effect %q has no condition; write one, such as `Pump.failed or Valve.Stuck`", entry.Key)
	}
	return effect
}

// typeOr returns the type that node names, or else the entry's own name.
func typeOr(node *document.Node, entry document.Entry) model.Text {
	if named := text(node); named.Given() {
		return named
	}
	return model.Text{Value: entry.Key, Pos: entry.Pos}
}
