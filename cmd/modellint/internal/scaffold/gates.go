package scaffold

import (
	"fmt"
	"math"
	"slices"

	"github.com/modellint/modellint/internal/model"
	"github.com/modellint/modellint/internal/model/analysis"
	"github.com/modellint/modellint/internal/project/gate"
)

const (
	mostCeilings = 5
	slightRise   = "max_increase: 10%"
	slightFall   = "max_decrease: 10%"

	// A property below rare is taken for the probability of something bad, and one above 1-rare for that of something good.
	rare = 0.1
)

// gated is an analysis with the name of its model.
type gated struct {
	*analysis.Analysis
	model string
}

func (v *inventory) analyses() []gated {
	var all []gated
	for _, m := range v.in(checked) {
		for _, a := range m.analyses {
			all = append(all, gated{a, m.name})
		}
	}
	return all
}

func (a gated) id() string { return a.model + "/" + a.Key() }

// value returns a metric, if a gate could be evaluated on it.
func (a gated) value(metric analysis.Metric) (float64, bool) {
	value, computed := a.Metrics[metric]
	return value.Number, computed && !a.Caveats[metric].Voids && !math.IsInf(value.Number, 0)
}

// lacks reports whether a gate on the metric would cover the analysis, and fail on it.
func (a gated) lacks(metric analysis.Metric) bool {
	_, ok := a.value(metric)
	return !ok && a.Method.Has(metric)
}

// gatesFor returns gates against getting worse, which the analyses pass as they are.
func gatesFor(analyses []gated) []string {
	var gates []string
	for _, metric := range analysis.Metrics() {
		if metric.Allowance == "" {
			continue
		}
		kind := gate.MaxIncrease
		if metric.Worse == model.Down {
			kind = gate.MaxDecrease
		}
		for _, pattern := range patternsFor(analyses, metric.Name, func(float64) bool { return true }) {
			gates = append(gates, gateOn(pattern, metric.Name, string(kind)+": "+metric.Allowance))
		}
	}
	return gates
}

// propertyGates guess from each value which way is worse, since a property does not say.
func propertyGates(analyses []gated) []string {
	const metric = analysis.PropertyValue
	isRare := func(value float64) bool { return value >= 0 && value < rare }
	isNearlySure := func(value float64) bool { return value > 1-rare && value <= 1 }
	isOther := func(value float64) bool { return !isRare(value) && !isNearlySure(value) }
	var gates []string
	for _, pattern := range patternsFor(analyses, metric, isRare) {
		gates = append(gates, gateOn(pattern, metric, slightRise), gateOn(pattern, metric, slightFall+", severity: warning"))
	}
	for _, pattern := range patternsFor(analyses, metric, isOther) {
		gates = append(gates, gateOn(pattern, metric, slightRise+", "+slightFall))
	}
	for _, a := range analyses {
		if value, ok := a.value(metric); ok && isNearlySure(value) {
			gates = append(gates, gateOn(literalID(a.id()), metric, fmt.Sprintf("max_decrease: %.1e", (1-value)/10)))
		}
	}
	return gates
}

func gateOn(pattern string, metric analysis.Metric, limit string) string {
	return fmt.Sprintf("{analysis: %q, metric: %s, %s}", pattern, metric, limit)
}

// ungated returns the ids of the analyses that could have the metric, and give none that a gate could hold.
func ungated(analyses []gated, metric analysis.Metric) []string {
	var ids []string
	for _, a := range analyses {
		if a.lacks(metric) {
			ids = append(ids, a.id())
		}
	}
	return ids
}

// patternsFor selects, as broadly as it can, the analyses that have a wanted value of the metric, and no others.
func patternsFor(analyses []gated, metric analysis.Metric, wanted func(value float64) bool) []string {
	var chosen []gated
	tooBroad := map[string]bool{}
	for _, a := range analyses {
		if value, ok := a.value(metric); ok && wanted(value) {
			chosen = append(chosen, a)
		} else if a.Method.Has(metric) {
			for _, pattern := range a.patterns() {
				tooBroad[pattern] = true
			}
		}
	}
	var patterns []string
	for _, a := range chosen {
		if fitting := slices.DeleteFunc(a.patterns(), func(pattern string) bool { return tooBroad[pattern] }); len(fitting) > 0 {
			patterns = append(patterns, fitting[0])
		}
	}
	slices.Sort(patterns)
	return slices.Compact(patterns)
}

// patterns lists those that select the analysis, each within the one before, so that no two chosen ones overlap.
func (a gated) patterns() []string {
	ofMethod := "/" + string(a.Method) + "/*"
	return []string{"**", "*" + ofMethod, literalID(a.model) + ofMethod, literalID(a.id())}
}

// literalID returns the gate's pattern that matches an id and nothing else.
func literalID(id string) string { return escape(id, `\*?{}`) }

// ceilingsFor suggests absolute gates at the present values of the first few analyses.
func ceilingsFor(analyses []gated) []string {
	var gates []string
	for _, a := range analyses {
		if value, ok := a.value(analysis.Probability); ok && a.Method != analysis.Failure {
			roundedUp := min(1, 1.005*value)
			gates = append(gates, gateOn(literalID(a.id()), analysis.Probability, fmt.Sprintf("max: %.2e", roundedUp)))
		}
	}
	return gates[:min(len(gates), mostCeilings)]
}
