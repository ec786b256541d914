package analysis

import (
	"slices"
	"strings"
)

// Method is the middle part of an analysis's id.
type Method string

// The methods that other packages know by name. Package methods is the registry of all.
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

// Metric names one figure of an analysis.
type Metric string

// The metrics.
const (
	Probability       Metric = "probability"
	CutSets           Metric = "cut_sets"
	SinglePoints      Metric = "single_points"
	Reliability       Metric = "reliability"
	MergedReliability Metric = "merged_reliability"
	States            Metric = "states"
	Transitions       Metric = "transitions"
	Weight            Metric = "weight"
	MTTF              Metric = "mttf"
	PropertyValue     Metric = "value"
	Required          Metric = "required"
	Covered           Metric = "covered"
	Missing           Metric = "missing"
	Coverage          Metric = "coverage"
	Level             Metric = "level"
	SFF               Metric = "sff"
	DC                Metric = "dc"
)

// Harm is +1 if a rise of the metric is for the worse, -1 if a fall is, and 0 if neither is.
func (m Metric) Harm() int {
	switch m {
	case Probability, CutSets, SinglePoints, Missing:
		return +1
	case Reliability, MergedReliability, MTTF, Coverage, SFF, DC:
		return -1
	}
	return 0
}

// IsFraction reports whether the metric lies from 0 to 1.
func (m Metric) IsFraction() bool {
	return slices.Contains([]Metric{Probability, Reliability, MergedReliability, Weight, Coverage, SFF, DC}, m)
}

// IsCount reports whether the metric is a whole number.
func (m Metric) IsCount() bool { return !m.IsFraction() && m != MTTF && m != PropertyValue }

// IsSize reports whether the metric measures the solver's work, and so depends on the way of solving.
func (m Metric) IsSize() bool { return m == States || m == Transitions }

// MethodOf returns the method in an analysis's id.
func MethodOf(id string) Method {
	_, rest, _ := strings.Cut(id, "/")
	method, _, _ := strings.Cut(rest, "/")
	return Method(method)
}
