package lint

import (
	"cmp"
	"maps"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/modellint/modellint/internal/engine/meaning"
	"github.com/modellint/modellint/internal/engine/modeldiff"
	"github.com/modellint/modellint/internal/model"
	"github.com/modellint/modellint/internal/model/analysis"
	"github.com/modellint/modellint/internal/project/gate"
)

// reworded names the hazards and properties that are not proved to ask as much as before.
func (n narrowing) reworded() {
	asked, questions := questionsOf(n.old), questionsOf(n.current)
	defined, definitions := definitionsOf(n.old), definitionsOf(n.current)
	written := questionsOf(n.written)
	for _, q := range slices.SortedFunc(maps.Keys(questions), question.compare) {
		was, is := asked[q], questions[q]
		if !was.Given() || !written[q].Given() {
			continue
		}
		redefined := changedDefinitions(is, defined, definitions)
		if !differs(was, is) && len(redefined) == 0 || n.asksAsMuch(q) {
			continue
		}
		if differs(was, is) {
			n.report(is.Pos, "the %s %q now asks something else, so its figures may not compare; it was: %s", q.method, q.name, written[q].Value)
			continue
		}
		for _, name := range redefined {
			n.report(definitions[name].Pos, "%q is part of what a hazard or a property asks, and has changed, so the figures may not compare; it was: %s",
				strings.Trim(name, `"`), defined[name].Value)
		}
	}
}

// question is a hazard or a property.
type question struct {
	method analysis.Method
	name   string
}

// compare puts the hazards first, since properties rest on them.
func (q question) compare(other question) int {
	return cmp.Or(cmp.Compare(q.method, other.method), cmp.Compare(q.name, other.name))
}

// asksAsMuch reports whether a question is equivalent to its old self, or can only give a worse value.
func (n narrowing) asksAsMuch(q question) bool {
	if q.method == analysis.Hazard {
		holds := n.meanings().Hazard(q.name).NoLess
		if !holds {
			n.meanings().TakeHazard(q.name) // it is named once, and not again in each property
		}
		return holds
	}
	shift, isGated := n.meanings().Property(q.name), false
	for _, g := range n.gates {
		if g.Metric != analysis.PropertyValue || !g.Covers(n.current.Name+"/"+string(q.method)+"/"+q.name) {
			continue
		}
		isGated = true
		if slices.ContainsFunc(g.Thresholds, func(t gate.Threshold) bool { return !isNoEasier(shift, t.Kind.IsCeiling()) }) {
			return false
		}
	}
	return isGated || isNoEasier(shift, shift.Harm > 0)
}

func isNoEasier(shift meaning.Shift, moreIsWorse bool) bool {
	if moreIsWorse {
		return shift.NoLess
	}
	return shift.NoMore
}

// changedDefinitions returns the names that a question rests on and that are worded otherwise than
// they were: a time bound is as often a constant as a number.
func changedDefinitions(question model.Text, was, is map[string]model.Text) []string {
	var changed []string
	seen := map[string]bool{}
	for pending := word.FindAllString(question.Value, -1); len(pending) > 0; pending = pending[1:] {
		name := unescape.Replace(pending[0])
		if seen[name] || !is[name].Given() {
			continue
		}
		seen[name] = true
		pending = append(pending, word.FindAllString(is[name].Value, -1)...)
		if was[name].Given() && differs(was[name], is[name]) {
			changed = append(changed, name)
		}
	}
	return changed
}

func label(name string) string { return `"` + name + `"` }

// word matches what may be a label or a dotted name, in a native expression or in PRISM's.
var word = regexp.MustCompile(`"[^"]*"|(?:'(?:[^']|'')*'|[\pL\pM\pN_]+|\.)+`)

var unescape = strings.NewReplacer("''", "'", "'", "")

func differs(was, is model.Text) bool {
	return strings.Join(strings.Fields(was.Value), "") != strings.Join(strings.Fields(is.Value), "")
}

// questionsOf returns a model's hazards and properties.
func questionsOf(m *model.Model) map[question]model.Text {
	asked := map[question]model.Text{}
	for name, formula := range modeldiff.WordingOf(m).Properties {
		asked[question{analysis.Property, name}] = formula
	}
	for _, property := range m.Properties.All() { // these replace a file's
		asked[question{analysis.Property, property.Name}] = property.Formula
	}
	for _, hazard := range m.Hazards.All() {
		asked[question{analysis.Hazard, hazard.Name}] = hazard.When
	}
	return asked
}

// definitionsOf returns what a model's constants, formulas, parameters and, in quotes, labels stand for.
func definitionsOf(m *model.Model) map[string]model.Text {
	defined := map[string]model.Text{}
	for q, text := range questionsOf(m) {
		if q.method == analysis.Hazard || m.Hazards.Get(q.name) == nil {
			defined[label(q.name)] = text
		}
	}
	maps.Copy(defined, modeldiff.WordingOf(m).Definitions)
	define := func(prefix string, parameters model.Set[*model.Parameter]) {
		for _, parameter := range parameters.All() {
			if parameter.Quantity.Known {
				defined[prefix+parameter.Name] = model.Text{Value: strconv.FormatFloat(parameter.Quantity.Value, 'g', -1, 64), Pos: parameter.Pos}
			}
		}
	}
	define("", m.Parameters) // these replace a file's constants
	for _, component := range m.Components.All() {
		define(component.Name+".", component.Parameters)
	}
	return defined
}
