package xmi

import (
	"slices"
	"strings"

	"github.com/modellint/modellint/internal/diag/source"
	"github.com/modellint/modellint/internal/format/lower"
	"github.com/modellint/modellint/internal/format/xmi/uml"
	"github.com/modellint/modellint/internal/model/document"
)

// attribute is a property with a default value, or a slot of an instance.
type attribute struct {
	element     *uml.Element
	name, value string
	pos         source.Pos
}

func attributeOf(e *uml.Element) (attribute, bool) {
	feature, value := e, e.Child("defaultValue")
	if e.Role == "slot" {
		feature, value = e.Ref("definingFeature"), e.Child("value")
	}
	if feature == nil || value == nil {
		return attribute{}, false
	}
	return attribute{e, feature.Name, withUnit(value.Value(), feature), value.Pos()}, true
}

func givenIn(class *uml.Element) []attribute {
	var given []attribute
	for e := range class.Each("ownedAttribute", "slot") {
		if a, ok := attributeOf(e); ok {
			given = append(given, a)
		}
	}
	return given
}

// isFigure leaves out the attributes `top` and `needs`, which in a class mostly mean something else.
func (a attribute) isFigure() bool {
	key, known := lower.KeyOf(lower.OnComponent, a.name)
	return known && (a.element.Role == "slot" || key != "top" && key != "needs")
}

func (a attribute) isPlainRate() bool {
	return lower.IsWord(a.name, "rate") && lower.IsFailureRate(a.value)
}

func (a attribute) isNumber() bool { return strings.ContainsAny(a.value, "0123456789$") }

// applyAttributes gives a component the numbers that its attributes hold as default values.
func (t *translator) applyAttributes(node *document.Node, class *uml.Element) {
	given := givenIn(class)
	hasFailure := lower.HasFigures(node) || slices.ContainsFunc(given, attribute.isFigure)
	for _, a := range given {
		switch {
		case a.isFigure():
			t.applyNumber(node, lower.OnComponent, a.name, a.value, a.pos, node)
		case a.isPlainRate() && !hasFailure:
			t.applyNumber(node, lower.OnComponent, "failureRate", a.value, a.pos, node)
		case lower.SoundsLikeFigure(a.name) && lower.Misspelt(a.name) == "" && a.element.Role != "slot":
			t.note(node, a.element, "the attribute %s is not read; name it failureRate, MTBF or failureProbability, with the unit in its value")
		case lower.Misspelt(a.name) != "" && a.isNumber():
			t.notes.add(node, a.pos, "%s", lower.SlipReason(a.name))
		default:
			continue
		}
		t.accounted[a.element] = true
	}
}

// withUnit adds to a bare number the unit that its attribute's type gives, as FIT or time[hour] do.
func withUnit(value string, attribute *uml.Element) string {
	kind := attribute.Ref("type")
	if kind == nil || value == "" || !strings.ContainsAny(value[len(value)-1:], "0123456789.") || strings.ContainsAny(value, " $") {
		return value
	}
	unit := ""
	if tag := kind.Tag("unit"); tag != nil {
		unit = tag.Value
		if targets := tag.Targets(); len(targets) > 0 {
			unit = targets[0].Name
		}
	}
	if _, bracketed, ok := strings.Cut(kind.Name, "["); ok {
		unit = strings.TrimSuffix(bracketed, "]")
	} else if lower.IsUnit(kind.Name) {
		unit = kind.Name
	}
	return strings.TrimSpace(value + " " + unit)
}
