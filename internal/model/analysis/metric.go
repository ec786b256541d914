package analysis

import (
	"slices"

	"github.com/modellint/modellint/internal/model"
)

// Metric names one value of an analysis.
type Metric string

// The metrics. Each has a row in the table below.
const (
	Weight            Metric = "weight"
	Reliability       Metric = "reliability"
	Required          Metric = "required"
	Covered           Metric = "covered"
	Missing           Metric = "missing"
	Coverage          Metric = "coverage"
	Level             Metric = "level"
	Probability       Metric = "probability"
	MergedReliability Metric = "merged_reliability"
	MTTF              Metric = "mttf"
	CutSets           Metric = "cut_sets"
	SinglePoints      Metric = "single_points"
	PropertyValue     Metric = "value"
	States            Metric = "states"
	Transitions       Metric = "transitions"
	SFF               Metric = "sff"
	DC                Metric = "dc"
)

// Notation is how a metric's value is written for people.
type Notation uint8

// The notations.
const (
	Decimal    Notation = iota
	Whole               // a count, which is exact however large
	Scientific          // as in 1.20e-3, so that a column shows the orders of magnitude
	Percentage
)

// MetricInfo is all that the rest of the program knows of a metric.
type MetricInfo struct {
	Name  Metric
	Words string // its name in a sentence

	// Dimension is what a threshold may be written in, besides a bare number. Values are in hours.
	Dimension model.Dimension
	Notation  Notation
	Worse     model.Direction

	// UserDefined says that the model decides what it measures, so it may have any sign and dimension.
	UserDefined bool

	// Size says that it measures the solver's work, and so depends on the way of solving.
	Size bool

	// Sharp says that an absolute threshold holds with no tolerance: one missing case among many is no rounding error.
	Sharp bool

	// Allowance is how much worse a change may make it under the gate that `init` writes. Without one it gets no gate.
	Allowance string

	// Methods are those that give it.
	Methods []Method
}

var (
	treeMethods  = []Method{Structure, Activity, Tree, Hazard}
	chainMethods = []Method{Usage, Hazard, Property}
	usageMethods = []Method{Usage, UseCase}
	groupMethods = []Method{FMMD}
)

// metrics is in the order in which an analysis shows them.
var metrics = []MetricInfo{
	{Name: Weight, Words: "share of all runs",
		Dimension: model.Fraction, Methods: []Method{UseCase}},
	{Name: Reliability, Words: "reliability",
		Dimension: model.Fraction, Worse: model.Down, Methods: usageMethods},
	{Name: Required, Words: "required cases",
		Notation: Whole, Methods: groupMethods},
	{Name: Covered, Words: "covered cases",
		Notation: Whole, Methods: groupMethods},
	{Name: Missing, Words: "uncovered cases",
		Notation: Whole, Worse: model.Up, Allowance: "0", Methods: groupMethods},
	{Name: Coverage, Words: "case coverage",
		Dimension: model.Fraction, Notation: Percentage, Worse: model.Down, Sharp: true, Methods: groupMethods},
	{Name: Level, Words: "level in the hierarchy",
		Notation: Whole, Methods: groupMethods},
	{Name: Probability, Words: "probability",
		Dimension: model.Fraction, Notation: Scientific, Worse: model.Up, Allowance: "10%",
		Methods: slices.Concat(treeMethods, usageMethods, groupMethods, []Method{Failure})},
	{Name: MergedReliability, Words: "reliability of the merged chain",
		Dimension: model.Fraction, Worse: model.Down, Methods: []Method{Usage}},
	{Name: MTTF, Words: "mean time to failure",
		Dimension: model.Time, Worse: model.Down, Allowance: "10%", Methods: []Method{Hazard}},
	{Name: CutSets, Words: "minimal cut sets",
		Notation: Whole, Worse: model.Up, Methods: treeMethods},
	{Name: SinglePoints, Words: "single points of failure",
		Notation: Whole, Worse: model.Up, Allowance: "0", Methods: treeMethods},
	{Name: PropertyValue, Words: "value",
		UserDefined: true, Methods: []Method{Property}},
	{Name: States, Words: "states",
		Notation: Whole, Size: true, Methods: chainMethods},
	{Name: Transitions, Words: "transitions",
		Notation: Whole, Size: true, Methods: chainMethods},

	// A tenth of a percent is a tenth of what a fraction of 99% leaves.
	{Name: SFF, Words: "safe failure fraction",
		Dimension: model.Fraction, Notation: Percentage, Worse: model.Down, Allowance: "0.1%", Methods: groupMethods},
	{Name: DC, Words: "diagnostic coverage",
		Dimension: model.Fraction, Notation: Percentage, Worse: model.Down, Allowance: "0.1%", Methods: groupMethods},
}

// Metrics returns the table of metrics.
func Metrics() []MetricInfo { return metrics }

// MetricNames returns the name of every metric, sorted.
func MetricNames() []string {
	var names []string
	for _, info := range metrics {
		names = append(names, string(info.Name))
	}
	slices.Sort(names)
	return names
}

// Info describes the metric. One that is not known, as in a newer release's result, is a plain number.
func (m Metric) Info() *MetricInfo {
	for i := range metrics {
		if metrics[i].Name == m {
			return &metrics[i]
		}
	}
	return &MetricInfo{Name: m, Words: string(m), UserDefined: true}
}

// IsFraction reports whether the metric lies from 0 to 1.
func (m Metric) IsFraction() bool { return m.Info().Dimension == model.Fraction }

// IsCount reports whether the metric is a whole number.
func (m Metric) IsCount() bool { return m.Info().Notation == Whole }
