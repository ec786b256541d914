package snapshot

import (
	"maps"
	"slices"

	"github.com/modellint/modellint/internal/model/analysis"
)

// IsOld reports whether an earlier revision wrote the baseline, which may be nil.
func (s *Snapshot) IsOld() bool { return s != nil && s.Revision.IsPast() }

// Upgraded returns the baseline with each fresh record that differs from its own by an upgrade alone.
// Either may be nil.
func (s *Snapshot) Upgraded(fresh *Snapshot) *Snapshot {
	return s.adopt(fresh, func(key string) bool {
		old, method := s.Get(key), MethodOf(key)
		if old == nil {
			return !s.Revision.Knows(method)
		}
		return old.agrees(fresh.Get(key), method, func(metric analysis.Metric) bool { return !s.Revision.Has(method, metric) })
	})
}

// Reread returns the baseline with each fresh record that only adds to its own. Of a model that is
// not native, a later reader may understand more.
func (s *Snapshot) Reread(fresh *Snapshot) *Snapshot {
	return s.adopt(fresh, func(key string) bool {
		old := s.Get(key)
		return old == nil || old.agrees(fresh.Get(key), MethodOf(key), func(analysis.Metric) bool { return true })
	})
}

// Without returns an earlier revision's baseline less some analyses, which this one leaves out on purpose.
func (s *Snapshot) Without(keys []string) *Snapshot {
	if !s.IsOld() {
		return s
	}
	kept := &Snapshot{Model: s.Model, Revision: s.Revision, Analyses: maps.Clone(s.Analyses)}
	for _, key := range keys {
		delete(kept.Analyses, key)
	}
	return kept
}

func (s *Snapshot) adopt(fresh *Snapshot, takes func(key string) bool) *Snapshot {
	if !s.IsOld() || fresh == nil {
		return s
	}
	adopted := &Snapshot{Model: s.Model, Revision: s.Revision, Analyses: maps.Clone(s.Analyses)}
	for key, record := range fresh.Analyses {
		if takes(key) {
			adopted.Analyses[key] = record
		}
	}
	return adopted
}

// agrees reports whether a fresh record has the results of one of an earlier revision, however it came by them.
func (r *Record) agrees(fresh *Record, method analysis.Method, isNew func(analysis.Metric) bool) bool {
	tolerance := method.Tolerance()
	for metric := range fresh.Metrics {
		if r.Value(metric) == nil && !isNew(metric) && !metric.Info().Size {
			return false
		}
	}
	for metric, was := range r.Metrics {
		is := fresh.Value(metric)
		switch {
		case metric.Info().Size:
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
	return was.Low <= is.Low && is.High <= was.High && float64(metric.Info().Worse.Sign())*(is.Number-was.Number) < 0
}
