package snapshot

import (
	"github.com/modellint/modellint/internal/model/analysis"
)

// NotIn returns the cut sets, single points or missing cases that r lists and other surely lacks.
// Each is given as a Case, whose Faults are its names. Where other's list is cut short,
// its artefact is asked; with no artefact, nothing is claimed.
func (r *Record) NotIn(other *Record, metric analysis.Metric) []analysis.Case {
	var known map[string]bool
	has := func(entry analysis.Case) bool { return known[caseKey(entry)] }
	switch {
	case other.ListsAll(metric):
		known = map[string]bool{}
		for _, entry := range other.List(metric) {
			known[caseKey(entry)] = true
		}
	case metric == analysis.CutSets && other.Offer.HasCutSet != nil:
		has = func(entry analysis.Case) bool { return other.Offer.HasCutSet(entry.Faults) }
	case metric == analysis.Missing && other.Offer.Lacks != nil:
		has = other.Offer.Lacks
	default:
		return nil
	}
	var only []analysis.Case
	for _, entry := range r.List(metric) {
		if !has(entry) {
			only = append(only, entry)
		}
	}
	return only
}

// List returns the listed entries that a metric counts.
func (r *Record) List(metric analysis.Metric) []analysis.Case {
	var entries []analysis.Case
	switch metric {
	case analysis.CutSets:
		for _, set := range r.CutSets {
			entries = append(entries, analysis.Case{Faults: set})
		}
	case analysis.SinglePoints:
		for _, name := range r.SinglePoints {
			entries = append(entries, analysis.Case{Faults: []string{name}})
		}
	case analysis.Missing:
		entries = r.Missing
	}
	return entries
}
