package xmi

import (
	"cmp"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/modellint/modellint/internal/format/lower"
	"github.com/modellint/modellint/internal/format/xmi/uml"
	"github.com/modellint/modellint/internal/model/document"
)

func isAbstract(transition *uml.Element) bool {
	return transition.Has("QUMAbstractStochasticTransition", "QUMAbstractFailureTransition", "QUMAbstractRepairTransition")
}

// abstractName is the name of the rate that a component must supply for an abstract transition.
func abstractName(transition *uml.Element) string {
	if tag := transition.Tag("name", "rateName"); tag != nil {
		return parameterName(tag.Value)
	}
	return parameterName(cmp.Or(transition.Name, transition.Machine().Name, "rate"))
}

// parameterName makes an identifier of a name.
func parameterName(name string) string {
	name = strings.Join(words(name), "_")
	if name == "" || unicode.IsDigit(rune(name[0])) {
		return "_" + name
	}
	return name
}

// repairTime names the parameter for the mean time that an abstract repair rate gives.
func repairTime(rate string) string { return rate + "_time" }

var meanTimeTags = []string{"after", "meanTime", "MTBF", "MTTF", "MTTR"}

// rateTagOf returns the tag that says how long a transition takes, or nil.
func rateTagOf(transition *uml.Element) *uml.Tag {
	tags := transition.Tags()
	for _, outer := range structured(transition, "failure", "repair") {
		tags = append(tags, outer.Tags...)
	}
	for _, tag := range tags {
		if (tag.Is("rate", "failureRate", "repairRate", "occurrenceRate", "lambda") || tag.Is(meanTimeTags...)) && valueOf(tag) != "" {
			return tag
		}
	}
	return nil
}

// mapTiming gives a move its rate or its mean time, and reports whether it has one.
func (m *machine) mapTiming(move *lower.Move, e *uml.Element) bool {
	switch tag := rateTagOf(e); {
	case isAbstract(e):
		move.Keys.Set("rate", text(e, abstractName(e)))
		move.MeanTime = text(e, repairTime(abstractName(e)))
	case tag != nil:
		key := "rate"
		if tag.Is(meanTimeTags...) {
			key = "after"
		}
		move.Keys.Set(key, cmp.Or(m.number(key, tag), document.NewNull(tag.Pos())))
	case e.Has("QUMStochasticTransition"), (move.Fails || move.Repairs) && len(m.triggersOf(e)) == 0:
		move.Keys.Set("rate", document.NewNull(e.Pos()))
	default:
		return false
	}
	return true
}

// declareRates gives the component a blank parameter for each abstract rate, which its rates may fill.
func (m *machine) declareRates() {
	for _, a := range m.arcs {
		if a.move.MeanTime == nil {
			continue
		}
		name := abstractName(a.element)
		if a.move.IsRepairTime {
			m.repairs[name], name = true, repairTime(name)
		}
		if m.owner.node.Get("parameters", name) == nil {
			m.owner.node.Child("parameters", a.move.Pos).Set(name, document.NewNull(a.move.Pos))
		}
	}
}

func splitList(list string) []string {
	var items []string
	for item := range strings.FieldsFuncSeq(list, func(r rune) bool { return r == ',' || r == ';' || r == '\n' }) {
		item = strings.Trim(item, " \t[]{}\"")
		if item != "" {
			items = append(items, item)
		}
	}
	return items
}

// writeRates gives a component the values of its abstract rates: from QuantUM's list Rates, or from
// a tag or an attribute of the rate's name.
func (b *behaviors) writeRates(c *component) {
	if c.class == nil {
		return
	}
	for _, tag := range c.class.Tags() {
		if tag.Is("rates") {
			b.readRates(c, tag)
		} else if b.wantsRate(c, parameterName(tag.Name)) {
			b.setRate(c, tag.Name, b.number("rate", tag))
		}
	}
	for attribute := range c.class.Each("ownedAttribute") {
		if b.wantsRate(c, parameterName(attribute.Name)) {
			b.readRate(c, attribute)
		}
	}
	c.node.Get("parameters").SortKeys()
}

func (b *behaviors) wantsRate(c *component, name string) bool {
	return slices.ContainsFunc(c.chain(), func(c *component) bool {
		return c.node.Get("parameters", name) != nil || c.node.Get("parameters", repairTime(name)) != nil
	})
}

// chain returns a component and those that it is like.
func (c *component) chain() []*component {
	var chain []*component
	for ; c != nil && len(chain) < mostAncestors; c = c.like {
		chain = append(chain, c)
	}
	return chain
}

func (b *behaviors) readRates(c *component, tag *uml.Tag) {
	if name, rate := tag.Field("name"), tag.Field("rate", "value"); name != nil && rate != nil {
		b.setRate(c, name.Value, b.number("rate", rate))
		return
	}
	if targets := tag.Targets(); len(targets) > 0 {
		for _, target := range targets {
			b.readRate(c, target)
		}
		return
	}
	for _, item := range splitList(tag.Value) {
		cut := strings.IndexAny(item, "=:")
		value, err := b.numbers.Value("rate", "rate", item[cut+1:], tag.Pos())
		if cut < 0 || err != nil {
			b.notes.add(c.node, tag.Pos(), "%s in the list of rates is not of the form name = 2e-6 /h", strconv.Quote(lower.Clean(item)))
			continue
		}
		b.setRate(c, item[:cut], value)
	}
}

// readRate reads a rate that is an element of its own: an attribute with a default, or one with tags.
func (b *behaviors) readRate(c *component, e *uml.Element) {
	b.accounted[e] = true
	name := e.Name
	if tag := e.Tag("name"); tag != nil {
		name = tag.Value
	}
	if tag := e.Tag("rate", "value"); tag != nil {
		b.setRate(c, name, b.number("rate", tag))
	} else if given := e.Child("defaultValue"); given != nil {
		value, err := b.numbers.Value("rate", name, withUnit(given.Value(), e), given.Pos())
		b.unreadable(given.Pos(), err)
		b.setRate(c, name, value)
	}
}

func (b *behaviors) setRate(c *component, name string, value *document.Node) {
	name = parameterName(name)
	if value == nil {
		return
	}
	if b.repairs[name] {
		mean := lower.Reciprocal(value, "after")
		c.node.Child("parameters", value.Pos).Set(repairTime(name), cmp.Or(mean, document.NewNull(value.Pos)))
	}
	c.node.Child("parameters", value.Pos).Set(name, value)
}
