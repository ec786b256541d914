// Package snapshot holds what a baseline records of a model's analyses, and compares such records.
package snapshot

import (
	"cmp"
	"maps"
	"slices"
	"strings"
	"sync"

	"github.com/modellint/modellint/internal/model/analysis"
)

// mostRecorded is how many missing cases or single points a baseline lists for one analysis.
const mostRecorded = 1000

// Snapshot is the record of one model.
type Snapshot struct {
	Model    string
	Revision Revision           // of the program that wrote it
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
	Offer   analysis.Offer
	Caveats map[analysis.Metric]analysis.Caveat

	facts func() []analysis.Fact // sorted; made only when needed, since a large tree has many
}

// Of records fresh analyses.
func Of(model string, analyses []*analysis.Analysis) *Snapshot {
	s := &Snapshot{Model: model, Revision: Present(), Analyses: map[string]*Record{}}
	for _, a := range analyses {
		record := &Record{Exact: a.Exact(), Metrics: a.Metrics, SinglePoints: a.SinglePoints, Missing: a.Missing, Offer: a.Offer(), Caveats: a.Caveats}
		for _, set := range a.CutSets {
			record.CutSets = append(record.CutSets, slices.Sorted(slices.Values(set.Events)))
		}
		record.facts = sync.OnceValue(func() []analysis.Fact { return factsOf(a.Artefact) })
		s.Analyses[a.Key()] = record
	}
	return s
}

// Get returns the record of method/name, or nil. The baseline may be nil.
func (s *Snapshot) Get(key string) *Record {
	if s == nil {
		return nil
	}
	return s.Analyses[key]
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
func Keys(snapshots ...*Snapshot) []string {
	var keys []string
	for _, s := range snapshots {
		if s != nil {
			keys = slices.AppendSeq(keys, maps.Keys(s.Analyses))
		}
	}
	slices.Sort(keys)
	return slices.Compact(keys)
}

// Differences returns the keys of the analyses that differ from fresh ones by more than rounding or an upgrade.
func (s *Snapshot) Differences(fresh *Snapshot) []string {
	s = s.Upgraded(fresh)
	return slices.DeleteFunc(Keys(s, fresh), func(key string) bool { return s.Get(key).Same(fresh.Get(key), MethodOf(key)) })
}

// MethodOf returns the method in an analysis's key.
func MethodOf(key string) analysis.Method { return analysis.MethodOf("/" + key) }

// Same reports whether two records, which may be nil, differ only by rounding.
func (r *Record) Same(other *Record, method analysis.Method) bool {
	if r == nil || other == nil || r == other {
		return r == other
	}
	tolerance := method.Tolerance()
	sameValue := func(a, b analysis.Value) bool { return a.Same(b, tolerance) }
	return r.Exact == other.Exact && maps.EqualFunc(r.Metrics, other.Metrics, sameValue) && r.sameFacts(other, tolerance) &&
		r.sameList(other, analysis.CutSets) && r.sameList(other, analysis.SinglePoints) && r.sameList(other, analysis.Missing)
}

// sameList reports whether two records list the same entries for a metric.
func (r *Record) sameList(other *Record, metric analysis.Metric) bool {
	if metric == analysis.CutSets {
		// Which of many equally likely cut sets make the list can depend on rounding.
		return !r.ListsAll(metric) && !other.ListsAll(metric) || slices.EqualFunc(r.SortedCutSets(), other.SortedCutSets(), slices.Equal)
	}
	sameEntry := func(a, b analysis.Case) bool { return caseKey(a) == caseKey(b) }
	return slices.EqualFunc(Recorded(r.List(metric)), Recorded(other.List(metric)), sameEntry)
}

// ListsAll reports whether the record lists as many cut sets or missing cases as it counts.
func (r *Record) ListsAll(metric analysis.Metric) bool {
	listed := map[analysis.Metric]int{
		analysis.CutSets: len(r.CutSets), analysis.Missing: len(r.Missing), analysis.SinglePoints: len(r.SinglePoints),
	}[metric]
	count, ok := r.Metrics[metric]
	return ok && count.Number == float64(listed)
}

// Facts describes the record's tree, chain or table, sorted by key.
func (r *Record) Facts() []analysis.Fact { return r.facts() }

// SetFacts gives a record the facts that were read from a file.
func (r *Record) SetFacts(facts []analysis.Fact) {
	sortFacts(facts)
	r.facts = func() []analysis.Fact { return facts }
}

// SortedCutSets returns the listed cut sets by size, and then by name.
func (r *Record) SortedCutSets() [][]string {
	return slices.SortedFunc(slices.Values(r.CutSets), func(a, b []string) int {
		return cmp.Or(cmp.Compare(len(a), len(b)), slices.Compare(a, b))
	})
}

// Recorded returns as much of a list as a baseline holds.
func Recorded[T any](list []T) []T { return list[:min(len(list), mostRecorded)] }

func caseKey(c analysis.Case) string { return strings.Join(c.Faults, "\x00") + "\x01" + c.State }
