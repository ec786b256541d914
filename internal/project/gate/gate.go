// Package gate holds thresholds on metrics, and the waivers that excuse them.
package gate

import (
	"slices"
	"strings"
	"time"

	"github.com/modellint/modellint/internal/diag/rule"
	"github.com/modellint/modellint/internal/diag/source"
	"github.com/modellint/modellint/internal/model/analysis"
)

// Scope is the metric of some analyses.
type Scope struct {
	Pattern Pattern
	Metric  analysis.Metric // a waiver may leave it empty, for all
}

// String words the scope for a message.
func (s Scope) String() string {
	if s.Metric == "" {
		return `"` + string(s.Pattern) + `"`
	}
	return string(s.Metric) + ` of "` + string(s.Pattern) + `"`
}

// Gate is one entry of the config's gates.
type Gate struct {
	Scope
	Pos        source.Pos
	Level      rule.Level
	Thresholds []Threshold
}

// Covers reports whether the gate binds an analysis.
func (g *Gate) Covers(id string) bool {
	return analysis.MethodOf(id).Has(g.Metric) && g.Pattern.Matches(id)
}

// Limit words the gate's thresholds, such as "at most +10%".
func (g *Gate) Limit() string {
	var words []string
	for _, threshold := range g.Thresholds {
		words = append(words, threshold.String())
	}
	return strings.Join(words, ", ")
}

// ImpliedBy reports whether all that fails the gate also fails one of the others, as gravely.
func (g *Gate) ImpliedBy(others []*Gate) bool {
	for _, threshold := range g.Thresholds {
		var scopes []Scope
		for _, other := range others {
			restated, ok := threshold.restated(g.Metric, other.Metric)
			if ok && other.Level.Rank() >= g.Level.Rank() && slices.ContainsFunc(other.Thresholds, restated.impliedBy) {
				scopes = append(scopes, other.Scope)
			}
		}
		if !g.within(scopes) {
			return false
		}
	}
	return true
}

// Waiver lets a gate fail, for a reason and perhaps for a time.
type Waiver struct {
	Scope
	Pos    source.Pos
	Reason string
	Until  time.Time // its last day, in UTC; zero for no end
}

// Covers reports whether the waiver is about that metric of that analysis.
func (w *Waiver) Covers(id string, metric analysis.Metric) bool {
	return (w.Metric == "" || w.Metric == metric) && w.Pattern.Matches(id)
}

// Expired reports whether the waiver's last day is over.
func (w *Waiver) Expired(now time.Time) bool {
	return !w.Until.IsZero() && !now.Before(w.Until.AddDate(0, 0, 1))
}

// Within reports whether the waiver excuses nothing that the others do not.
func (w *Waiver) Within(others ...*Waiver) bool {
	var scopes []Scope
	for _, other := range others {
		lastsAsLong := other.Until.IsZero() || !w.Until.IsZero() && !w.Until.After(other.Until)
		if lastsAsLong && (other.Metric == "" || other.Metric == w.Metric) {
			scopes = append(scopes, other.Scope)
		}
	}
	return w.within(scopes)
}
