package xmi

import (
	"cmp"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/modellint/modellint/internal/format/lower"
	"github.com/modellint/modellint/internal/format/xmi/uml"
	"github.com/modellint/modellint/internal/model/document"
	"github.com/modellint/modellint/internal/model/expr"
)

// configuration gathers the states that QuantUM's «QUMStateConfiguration» gives one name.
type configuration struct {
	node      *document.Node
	terms     []string
	operators []string
}

// writeHazards reads state configurations, and then «Hazard» constraints, which may name them.
func (b *behaviors) writeHazards() {
	configurations := map[string]*configuration{}
	for _, heir := range b.written {
		for _, c := range heir.chain() {
			if c.machine != nil && !heir.isDefinition() {
				c.machine.heirs = append(c.machine.heirs, heir)
			}
		}
	}
	for _, m := range b.all {
		for _, v := range m.vertices {
			for _, application := range v.element.Applications() {
				if lower.Fold(application.Stereotype) == "qumstateconfiguration" && v.Parent != nil {
					b.addToConfigurations(configurations, application, m, v)
				}
			}
		}
	}
	for _, name := range slices.Sorted(maps.Keys(configurations)) {
		b.writeConfiguration(name, configurations[name])
	}
	b.nameAll(b.constraints, "hazard")
	var written []func()
	for _, constraint := range b.constraints {
		for configurations[b.names[constraint]] != nil {
			b.names[constraint] += " (constraint)"
		}
		node := b.system.Hazard(b.names[constraint], constraint.Pos())
		b.hold(constraint, node)
		b.applyTags(node, lower.OnHazard, constraint, node)
		when, ok := b.translate(guardText(constraint), constraint, nil, node)
		if !ok {
			b.notes.add(node, constraint.Pos(), "%s is not an expression over states and attributes, such as Pump.failed and Valve.Open",
				strconv.Quote(lower.Shorten(guardText(constraint))))
		}
		written = append(written, func() { node.Set("when", text(constraint, cmp.Or(when, "true"))) })
	}
	// Only now, so that what a constraint can name does not depend on the order of the file.
	for _, write := range written {
		write()
	}
}

func (b *behaviors) addToConfigurations(all map[string]*configuration, application uml.Application, m *machine, state *vertex) {
	// Some tools keep the tags apart from their stereotype.
	tag := func(names ...string) *uml.Tag {
		return cmp.Or(application.Tag(names...), looseTag(state.element, names))
	}
	names := []string{cmp.Or(state.element.Name, "configuration")}
	if name := tag("name", "configuration"); name != nil && len(splitList(name.Value)) > 0 {
		names = splitList(name.Value)
	}
	for _, name := range names {
		name = lower.Clean(name)
		if all[name] == nil {
			all[name] = &configuration{node: b.system.Hazard(name, application.Pos())}
		}
		c := all[name]
		if operator := tag("operator"); operator != nil {
			c.operators = append(c.operators, operatorName(operator))
		}
		if within := tag("within"); within != nil {
			b.applyTag(c.node, lower.OnHazard, within, c.node)
		}
		for _, heir := range m.heirs {
			term := expr.Quote(heir.name) + "." + expr.Quote(state.Name)
			if state.AnyNormal || !state.IsState() {
				term = "not " + expr.Quote(heir.name) + ".failed"
			}
			state.element.Spend(stepsPerCodeByte * len(term))
			c.terms = append(c.terms, term)
		}
	}
}

func looseTag(e *uml.Element, names []string) *uml.Tag {
	for _, application := range e.Applications() {
		if tag := application.Tag(names...); tag != nil && application.Stereotype == "" {
			return tag
		}
	}
	return nil
}

func operatorName(tag *uml.Tag) string {
	if targets := tag.Targets(); len(targets) > 0 {
		return strings.ToLower(targets[0].Name)
	}
	return strings.ToLower(strings.TrimSpace(tag.Value))
}

func (b *behaviors) writeConfiguration(name string, c *configuration) {
	slices.Sort(c.terms)
	operator, operators := "or", distinct(c.operators)
	switch {
	case len(c.terms) < 2:
	case len(operators) == 0:
		b.assume(c.node.Pos, "no state of the configuration %s gives its operator, so any one of them reaches it; set `operator` to AND or OR", strconv.Quote(name))
	case len(operators) == 1 && (operators[0] == "and" || operators[0] == "or"):
		operator = operators[0]
	default:
		b.notes.add(c.node, c.node.Pos, "the states of %s do not agree on AND or OR; for a mixture, write a «Hazard» constraint", strconv.Quote(name))
	}
	c.node.Set("when", document.NewString(c.node.Pos, cmp.Or(lower.Combine(operator, c.terms), "false")))
}
