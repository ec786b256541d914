// Package baseline records a model's analyses in a file that people review, and compares records.
package baseline

import (
	"cmp"
	"maps"
	"slices"
	"strings"
	"sync"

	"github.com/modellint/modellint/internal/analysis"
	"github.com/modellint/modellint/internal/methods"
)

const (
	// Dir holds one file for each model, relative to the root.
	Dir = ".modellint/baseline"

	version = 1

	// mostRecorded is how many missing cases or single points a file lists for one analysis.
	mostRecorded = 1000
)

// Path returns where a model's baseline is kept.
func Path(model string) string { return Dir + "/" + model + ".json" }

// Baseline is the record of one model.
type Baseline struct {
	Model    string
	Revision methods.Revision   // of the program that wrote it
	Analyses map[string]*Record // by method/name
}

// Record is one analysis, fresh or read from a file.
type Record struct {
	Exact        bool
	Metrics      map[analysis.Metric]analysis.Value
	SinglePoints []string
	CutSets      [][]string
	Missing      []analysis.Case

	// These are set only in a fresh record.
	Artefact analysis.Artefact
	Caveats  map[analysis.Metric]analysis.Caveat

	facts func() []analysis.Fact // sorted; made only when needed, since a large tree has many
}

// Of records fresh analyses.
func Of(model string, analyses []*analysis.Analysis) *Baseline {
	b := &Baseline{Model: model, Revision: methods.Present(), Analyses: map[string]*Record{}}
	for _, a := range analyses {
		record := &Record{Exact: a.Exact(), Metrics: a.Metrics, SinglePoints: a.SinglePoints, Missing: a.Missing, Artefact: a.Artefact, Caveats: a.Caveats}
		for _, set := range a.CutSets {
			record.CutSets = append(record.CutSets, slices.Sorted(slices.Values(set.Events)))
		}
		record.facts = sync.OnceValue(func() []analysis.Fact { return factsOf(a.Artefact) })
		b.Analyses[a.Key()] = record
	}
	return b
}

// Get returns the record of method/name, or nil. The baseline may be nil.
func (b *Baseline) Get(key string) *Record {
	if b == nil {
		return nil
	}
	return b.Analyses[key]
}

// Value returns a metric of the record, or nil. The record may be nil.
func (r *Record) Value(metric analysis.Metric) *analysis.Value {
	if r != nil {
		if value, ok := r.Metrics[metric]; ok {
			return &value
		}
	}
	return nil
}

// Caveat returns the caveat on a metric of the record, or the zero value. The record may be nil.
func (r *Record) Caveat(metric analysis.Metric) analysis.Caveat {
	if r == nil {
		return analysis.Caveat{}
	}
	return r.Caveats[metric]
}

// Keys returns the sorted keys of the analyses in any of the baselines, which may be nil.
func Keys(baselines ...*Baseline) []string {
	var keys []string
	for _, b := range baselines {
		if b != nil {
			keys = slices.AppendSeq(keys, maps.Keys(b.Analyses))
		}
	}
	slices.Sort(keys)
	return slices.Compact(keys)
}

// Differences returns the keys of the analyses that differ from fresh ones by more than rounding or an upgrade.
func (b *Baseline) Differences(fresh *Baseline) []string {
	b = b.Upgraded(fresh)
	return slices.DeleteFunc(Keys(b, fresh), func(key string) bool { return b.Get(key).Same(fresh.Get(key), MethodOf(key)) })
}

// MethodOf returns the method in an analysis's key.
func MethodOf(key string) analysis.Method { return analysis.MethodOf("/" + key) }

// Same reports whether two records, which may be nil, differ only by rounding.
func (r *Record) Same(other *Record, method analysis.Method) bool {
	if r == nil || other == nil || r == other {
		return r == other
	}
	tolerance := methods.Tolerance(method)
	sameValue := func(a, b analysis.Value) bool { return a.Same(b, tolerance) }
	return r.Exact == other.Exact && maps.EqualFunc(r.Metrics, other.Metrics, sameValue) && r.sameFacts(other, tolerance) &&
		r.sameList(other, analysis.CutSets) && r.sameList(other, analysis.SinglePoints) && r.sameList(other, analysis.Missing)
}

// sameList reports whether two records list the same entries for a metric.
func (r *Record) sameList(other *Record, metric analysis.Metric) bool {
	if metric == analysis.CutSets {
		// Which of many equally likely cut sets make the list can depend on rounding.
		return !r.ListsAll(metric) && !other.ListsAll(metric) || slices.EqualFunc(r.sortedCutSets(), other.sortedCutSets(), slices.Equal)
	}
	sameEntry := func(a, b analysis.Case) bool { return caseKey(a) == caseKey(b) }
	return slices.EqualFunc(recorded(r.List(metric)), recorded(other.List(metric)), sameEntry)
}

// ListsAll reports whether the record lists as many cut sets or missing cases as it counts.
func (r *Record) ListsAll(metric analysis.Metric) bool {
	listed := map[analysis.Metric]int{
		analysis.CutSets: len(r.CutSets), analysis.Missing: len(r.Missing), analysis.SinglePoints: len(r.SinglePoints),
	}[metric]
	count, ok := r.Metrics[metric]
	return ok && count.Number == float64(listed)
}

func (r *Record) sortedCutSets() [][]string {
	return slices.SortedFunc(slices.Values(r.CutSets), func(a, b []string) int {
		return cmp.Or(cmp.Compare(len(a), len(b)), slices.Compare(a, b))
	})
}

func recorded[T any](list []T) []T { return list[:min(len(list), mostRecorded)] }

func caseKey(c analysis.Case) string { return strings.Join(c.Faults, "\x00") + "\x01" + c.State }
