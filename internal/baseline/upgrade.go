package baseline

import (
	"maps"
	"slices"

	"github.com/modellint/modellint/internal/analysis"
	"github.com/modellint/modellint/internal/methods"
)

// IsOld reports whether an earlier revision wrote the baseline, which may be nil.
func (b *Baseline) IsOld() bool { return b != nil && b.Revision.IsPast() }

// Upgraded returns the baseline with each fresh record that differs from its own by an upgrade alone.
// Either may be nil.
func (b *Baseline) Upgraded(fresh *Baseline) *Baseline {
	return b.adopt(fresh, func(key string) bool {
		old, method := b.Get(key), MethodOf(key)
		if old == nil {
			return !b.Revision.Knows(method)
		}
		return old.agrees(fresh.Get(key), method, func(metric analysis.Metric) bool { return !b.Revision.Has(method, metric) })
	})
}

// Reread returns the baseline with each fresh record that only adds to its own. Of a model that is
// not native, a later reader may understand more.
func (b *Baseline) Reread(fresh *Baseline) *Baseline {
	return b.adopt(fresh, func(key string) bool {
		old := b.Get(key)
		return old == nil || old.agrees(fresh.Get(key), MethodOf(key), func(analysis.Metric) bool { return true })
	})
}

func (b *Baseline) adopt(fresh *Baseline, takes func(key string) bool) *Baseline {
	if !b.IsOld() || fresh == nil {
		return b
	}
	adopted := &Baseline{Model: b.Model, Revision: b.Revision, Analyses: maps.Clone(b.Analyses)}
	for key, record := range fresh.Analyses {
		if takes(key) {
			adopted.Analyses[key] = record
		}
	}
	return adopted
}

// agrees reports whether a fresh record has the results of one of an earlier revision, however it came by them.
func (r *Record) agrees(fresh *Record, method analysis.Method, isNew func(analysis.Metric) bool) bool {
	tolerance := methods.Tolerance(method)
	for metric := range fresh.Metrics {
		if r.Value(metric) == nil && !isNew(metric) && !metric.IsSize() {
			return false
		}
	}
	for metric, was := range r.Metrics {
		is := fresh.Value(metric)
		switch {
		case metric.IsSize():
		case is == nil:
			return false
		case !is.SameNumber(was, tolerance):
			if !isSharper(*is, was, metric) || !r.sameFacts(fresh, tolerance) {
				return false
			}
		case !r.sameList(fresh, metric):
			return false
		}
	}
	// A coverage table is what its authors wrote, and no solver's choice.
	return method != analysis.FMMD || !slices.ContainsFunc(r.facts(), func(fact analysis.Fact) bool {
		at, found := fresh.findFact(fact.Key)
		return !found || !sameFact(fact, fresh.facts()[at], tolerance)
	})
}

// isSharper reports whether a value lies within an earlier bound, and is the better.
func isSharper(is, was analysis.Value, metric analysis.Metric) bool {
	return was.Low <= is.Low && is.High <= was.High && float64(metric.Harm())*(is.Number-was.Number) < 0
}
