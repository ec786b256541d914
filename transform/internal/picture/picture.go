// Package picture draws what several methods share: fault trees, Markov chains, and their numbers.
package picture

import (
	"github.com/modellint/modellint/internal/diagram"
	"github.com/modellint/modellint/internal/model/analysis"
)

// AssumedProbability ranks what has no number. It is never shown.
const AssumedProbability = 1e-3

// Brief writes a number briefly, and never rounds it up to 1.
func Brief(number float64) string {
	digits := 3
	for ; number < 1 && digits < 16 && analysis.Digits(number, digits) == "1"; digits++ {
	}
	return analysis.Digits(number, digits)
}

// Probability words that of a node.
func Probability(p float64) string { return "p = " + Brief(p) }

// TopProbability words the value that the analysis itself reports, if it has one.
func TopProbability(a *analysis.Analysis) []string {
	value, known := a.Metrics[analysis.Probability]
	switch {
	case !known:
		return nil
	case value.Exact():
		return []string{Probability(value.Number)}
	case value.Number == value.High:
		return []string{"p ≤ " + Brief(value.Number)}
	}
	return []string{"p ≈ " + Brief(value.Number)}
}

// Labelled names an element, with its label if that says more.
func Labelled(name, label string) diagram.Node {
	if label == "" || label == name {
		return diagram.Node{Name: name}
	}
	return diagram.Node{Name: name, Details: []string{label}}
}
