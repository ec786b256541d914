// Package methods is the registry of analysis methods: which transform gives each, and with which metrics.
package methods

import (
	"slices"

	"github.com/modellint/modellint/internal/analysis"
)

// Transform is a package under transform, and the kinds of analysis that it gives.
type Transform struct {
	Analyze func(*analysis.Run) []*analysis.Analysis
	Gives   []Kind
}

// Kind is what the analyses of one method have in common.
type Kind struct {
	Method    analysis.Method
	Metrics   []analysis.Metric // in the order in which they are shown
	Tolerance float64
}

// The tolerances. A solver that iterates may stop a step earlier on another processor.
const (
	direct   = 1e-9
	iterated = 1e-6
)

// kindOf gives no metrics for a method that is not known, as one in a saved result may be.
func kindOf(method analysis.Method) Kind {
	for _, transform := range All {
		for _, kind := range transform.Gives {
			if kind.Method == method {
				return kind
			}
		}
	}
	return Kind{Method: method, Tolerance: direct}
}

// Metrics returns the metrics that a method can give, in the order in which they are shown.
func Metrics(method analysis.Method) []analysis.Metric { return kindOf(method).Metrics }

// Has reports whether a method can give the metric.
func Has(method analysis.Method, metric analysis.Metric) bool {
	return slices.Contains(Metrics(method), metric)
}

// Tolerance is the relative difference up to which two of a method's figures are the same.
func Tolerance(method analysis.Method) float64 { return kindOf(method).Tolerance }

// Names returns every method. One that two transforms give is there twice.
func Names() []analysis.Method {
	var names []analysis.Method
	for _, transform := range All {
		for _, kind := range transform.Gives {
			names = append(names, kind.Method)
		}
	}
	return names
}

// MetricNames returns the name of every metric, sorted.
func MetricNames() []string {
	var names []string
	for _, transform := range All {
		for _, kind := range transform.Gives {
			for _, metric := range kind.Metrics {
				names = append(names, string(metric))
			}
		}
	}
	slices.Sort(names)
	return slices.Compact(names)
}
