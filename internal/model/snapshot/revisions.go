package snapshot

import (
	"slices"

	"github.com/modellint/modellint/internal/model/analysis"
)

// Revision numbers the releases that differ in what they record of the same model.
type Revision int

// Past holds the metrics that each earlier revision computed. Whatever the table of metrics has beyond an entry is
// new to the baselines of that revision. An entry is never edited.
var Past = []map[analysis.Method][]analysis.Metric{
	{
		"structure": {"probability", "cut_sets", "single_points"},
		"activity":  {"probability", "cut_sets", "single_points"},
		"tree":      {"probability", "cut_sets", "single_points"},
		"usage":     {"reliability", "probability", "merged_reliability", "states", "transitions"},
		"use-case":  {"weight", "reliability", "probability"},
		"hazard":    {"probability", "mttf", "cut_sets", "single_points", "states", "transitions"},
		"failure":   {"probability"},
		"property":  {"value", "states", "transitions"},
		"fmmd":      {"required", "covered", "missing", "coverage", "level", "probability", "sff", "dc"},
	},
}

// Present returns the revision of this program.
func Present() Revision { return Revision(len(Past)) }

// IsPast reports whether the revision is earlier than this program's.
func (r Revision) IsPast() bool { return r >= 0 && r < Present() }

// Knows reports whether the revision has a method.
func (r Revision) Knows(method analysis.Method) bool { return !r.IsPast() || Past[r][method] != nil }

// Has reports whether the revision computes a metric that the method has at present.
func (r Revision) Has(method analysis.Method, metric analysis.Metric) bool {
	return !r.IsPast() || slices.Contains(Past[r][method], metric)
}
