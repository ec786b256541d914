package analysis

import (
	"slices"
	"strings"
)

// Method is the middle part of an analysis's id.
type Method string

// The methods. Each has a row in the table below.
const (
	Activity  Method = "activity"
	Structure Method = "structure"
	Tree      Method = "tree"
	Usage     Method = "usage"
	UseCase   Method = "use-case"
	Hazard    Method = "hazard"
	Failure   Method = "failure"
	Property  Method = "property"
	FMMD      Method = "fmmd"
)

// MethodInfo is all that the rest of the program knows of a method. The table of metrics says which it gives.
type MethodInfo struct {
	Name Method

	// Headline is the metric that is plotted, and whose sensitivity is shown.
	Headline Metric

	// Probability names the quantity that the metric `probability` is here.
	Probability string

	// Tolerance is the relative difference up to which two values are the same. Counts have none.
	Tolerance float64

	Assumptions []string
}

// The tolerances. A solver that iterates may stop a step earlier on another processor.
const (
	direct   = 1e-9
	iterated = 1e-6
)

// The quantities that go by the name `probability`.
const (
	unavailability = "the unavailability at the end of the mission"
	unreliability  = "the unreliability over the mission"
	perDemand      = "the probability of failure per demand"
)

const (
	constantRates = "Rates are constant, so times to failure and to repair are exponential."
	atMissionEnd  = "A component's probability is that it is failed at the end of the mission."
	memoryless    = "Where control goes next depends only on the component that has it, and each visit can fail afresh."
	noDependency  = "Components fail independently here, even those that share a dependency."
	exponential   = "Every delay is exponential, with the given rate or mean."
)

var methods = []MethodInfo{
	{Structure, Probability, unavailability, direct, []string{
		"Components fail independently, but for `uses` and `common_cause`.", atMissionEnd, constantRates,
	}},
	{Activity, Probability, perDemand, direct, []string{
		"Any failed action fails the activity.",
		"A decision's guards exclude each other, and are independent of failures and of other decisions.",
		"A component fails once for all the actions allocated to it.",
		atMissionEnd,
	}},
	{Tree, Probability, unavailability, direct, []string{
		"Basic events are independent, but for common-cause groups.",
		"A random deviate stands for its mean.",
		"Cut sets leave out negated events.",
	}},
	{Usage, Probability, perDemand, direct, []string{memoryless, noDependency}},
	{UseCase, Probability, perDemand, direct, []string{memoryless, noDependency}},
	{Hazard, Probability, unreliability, iterated, []string{
		exponential, "The probability is that of reaching the hazard at any time, not of being in it at the end.",
	}},
	{Failure, Probability, unreliability, iterated, []string{
		exponential, "The probability is that of failing at any time, repaired or not.",
	}},
	{Property, PropertyValue, "", iterated, []string{
		"The property is evaluated in the initial state, unless it has a filter.",
	}},
	{FMMD, Probability, unavailability, direct, []string{
		"Members fail independently, each in one mode at a time.",
		"What no case analyses counts as a dangerous, undetected failure.",
		constantRates,
	}},
}

// Methods returns every method.
func Methods() []Method {
	names := make([]Method, len(methods))
	for i, info := range methods {
		names[i] = info.Name
	}
	return names
}

// Info describes the method. One that is not known, as in a newer release's result, gives no metrics.
func (m Method) Info() *MethodInfo {
	for i := range methods {
		if methods[i].Name == m {
			return &methods[i]
		}
	}
	return &MethodInfo{Name: m, Tolerance: direct}
}

// Metrics returns the metrics that the method can give, in the order in which they are shown.
func (m Method) Metrics() []Metric {
	var given []Metric
	for i := range metrics {
		if slices.Contains(metrics[i].Methods, m) {
			given = append(given, metrics[i].Name)
		}
	}
	return given
}

// Has reports whether the method can give the metric.
func (m Method) Has(metric Metric) bool { return slices.Contains(metric.Info().Methods, m) }

// Tolerance is the relative difference up to which two of the method's values are the same.
func (m Method) Tolerance() float64 { return m.Info().Tolerance }

// MethodOf returns the method in an analysis's id.
func MethodOf(id string) Method {
	_, rest, _ := strings.Cut(id, "/")
	method, _, _ := strings.Cut(rest, "/")
	return Method(method)
}
