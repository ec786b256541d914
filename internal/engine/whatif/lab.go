// Package whatif analyses variants of a model, to tell why a figure moved, what would mend it,
// and what it is sensitive to. The work is bounded, and no verdict depends on it.
package whatif

import (
	"context"
	"slices"
	"sync/atomic"
	"time"

	"github.com/modellint/modellint/internal/diag/limit"
	"github.com/modellint/modellint/internal/diag/rule"
	"github.com/modellint/modellint/internal/diag/source"
	"github.com/modellint/modellint/internal/engine"
	"github.com/modellint/modellint/internal/format/load"
	"github.com/modellint/modellint/internal/model/analysis"
	"github.com/modellint/modellint/internal/model/snapshot"
	"github.com/modellint/modellint/internal/solve/faulttree"
)

// Aside runs work that must not alter the verdict even by panicking, and reports whether it finished.
func Aside(work func()) bool { return rule.Contain(&rule.Findings{}, source.Pos{}, work) }

// Clock is the time that all the labs of one run may spend together. It is safe for concurrent use.
type Clock struct{ left atomic.Int64 }

// NewClock returns a clock with the time that the limits allow.
func NewClock(limits limit.Values) *Clock {
	c := &Clock{}
	c.left.Store(int64(min(limits.Of(limit.TrialSeconds), 1e9)) * int64(time.Second))
	return c
}

// Lab analyses variants of one model, for one question. A fault tree whose shape it has met is not
// solved again: its diagram is evaluated with the variant's probabilities.
type Lab struct {
	ctx     context.Context
	clock   *Clock
	subject *engine.Outcome
	options engine.Options
	trials  int

	// CutShort says that a trial was refused for want of time or of trials.
	CutShort bool
}

// NewLab returns a lab that runs only what gives the analyses of those methods.
func NewLab(ctx context.Context, clock *Clock, subject *engine.Outcome, methods ...analysis.Method) *Lab {
	options := subject.Options
	options.Only, options.Diagrams = methods, &faulttree.Cache{}
	return &Lab{ctx: ctx, clock: clock, subject: subject, options: options, trials: options.Limits.Of(limit.Trials)}
}

// try returns the analyses of a variant, or nil if it has errors of its own or the lab is spent.
// It runs some further methods besides the lab's own.
func (l *Lab) try(variant *load.Source, further ...analysis.Method) *snapshot.Snapshot {
	options := l.options
	if options.Only != nil {
		options.Only = slices.Concat(options.Only, further)
	}
	left := time.Duration(l.clock.left.Load())
	l.trials--
	if l.trials < 0 || left <= 0 {
		l.CutShort = true
		return nil
	}
	ctx, cancel := context.WithTimeout(l.ctx, left)
	defer cancel()
	start := time.Now()
	outcome := engine.Analyze(ctx, variant, &rule.Findings{}, options)
	l.clock.left.Add(-int64(time.Since(start)))
	if ctx.Err() != nil {
		l.CutShort = true
		return nil
	}
	if outcome.Unread || slices.ContainsFunc(outcome.Findings, func(f rule.Finding) bool {
		return f.Rule.Level == rule.Error && !slices.Contains(l.subject.Findings, f)
	}) {
		return nil
	}
	return snapshot.Of(variant.Name, outcome.Analyses)
}

// Figure is one metric of one analysis.
type Figure struct {
	Key    string // method/name
	Metric analysis.Metric
}

func (f Figure) method() analysis.Method { return snapshot.MethodOf(f.Key) }

// In returns the figure's value in a baseline, or nil.
func (f Figure) In(b *snapshot.Snapshot) *analysis.Value { return b.Get(f.Key).Value(f.Metric) }

// Differs reports whether a figure, or the list that it counts, is not the same in two baselines.
func (f Figure) Differs(a, b *snapshot.Snapshot) bool {
	first, second := f.In(a), f.In(b)
	if first == nil || second == nil {
		return first != second || (a.Get(f.Key) == nil) != (b.Get(f.Key) == nil)
	}
	one, other := a.Get(f.Key), b.Get(f.Key)
	return !first.Same(*second, f.method().Tolerance()) || len(one.NotIn(other, f.Metric))+len(other.NotIn(one, f.Metric)) > 0
}
