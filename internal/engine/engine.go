// Package engine runs every method on one model.
package engine

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/modellint/modellint/internal/diag/limit"
	"github.com/modellint/modellint/internal/diag/rule"
	"github.com/modellint/modellint/internal/diag/source"
	"github.com/modellint/modellint/internal/format/load"
	"github.com/modellint/modellint/internal/model"
	"github.com/modellint/modellint/internal/model/analysis"
	"github.com/modellint/modellint/internal/solve/faulttree"
)

// Options are the same for all the models of a run.
type Options struct {
	Overrides load.Overrides
	Limits    limit.Values
	Progress  func(status string) // may be nil

	// Only spares the methods that give none of these kinds of analysis. If it is nil, all run.
	Only []analysis.Method

	// Diagrams, if set, keeps solved fault trees from one run to the next, which must not overlap.
	Diagrams *faulttree.Cache
}

func (o Options) wants(transform Transform) bool {
	return o.Only == nil || slices.ContainsFunc(transform.Gives, func(m analysis.Method) bool { return slices.Contains(o.Only, m) })
}

// Outcome is all that came of one model.
type Outcome struct {
	Source   *load.Source
	Options  Options
	Model    *model.Model // nil only after an internal error
	Settable []string
	Analyses []*analysis.Analysis // sorted by id
	Findings []rule.Finding

	// Unread says that the model could not be read whole, so its analyses are not known.
	Unread bool

	// Crashed says that a method panicked, or passed the limit on errors or on work, so some analyses may be absent.
	Crashed bool
}

// ID returns the id of one of the model's analyses.
func (o *Outcome) ID(a *analysis.Analysis) string { return o.Source.Name + "/" + a.Key() }

// Run analyses a model as it was read.
func Run(ctx context.Context, read load.Reading, overrides load.Overrides, progress func(status string)) *Outcome {
	findings := &rule.Findings{}
	for _, finding := range read.Findings {
		findings.Add(finding.Rule, finding.Pos, "%s", finding.Message)
	}
	return Analyze(ctx, read.Source, findings, Options{Overrides: overrides, Limits: read.Limits, Progress: progress})
}

// Analyze decodes a source and runs the methods. findings holds what reading the source found.
// If ctx ends first, the outcome is incomplete and must not be used.
func Analyze(ctx context.Context, src *load.Source, findings *rule.Findings, options Options) *Outcome {
	outcome := &Outcome{Source: src, Options: options, Unread: true}
	start := source.Pos{File: src.Path, Line: 1}
	rule.Guard(findings, options.Limits, start, func() {
		decoded := src.Decode(options.Overrides, findings)
		outcome.Model, outcome.Settable, outcome.Unread = decoded.Model, decoded.Settable, decoded.Model.Broken
	})
	if outcome.Model != nil && !src.Partial {
		run := analysis.NewRun(ctx, outcome.Model)
		run.Limits = options.Limits
		analysis.Lend(run, options.Diagrams)
		if options.Progress != nil {
			run.Progress = func(status string) { options.Progress(src.Name + ": " + status) }
		}
		outcome.runMethods(run, findings, start)
		outcome.keepFindings(run.Findings, findings)
	}
	if outcome.Unread {
		outcome.Analyses = nil
	} else if len(outcome.Analyses) == 0 && findings.Errors() == 0 && !slices.ContainsFunc(findings.All(), saysNothingToAnalyse) {
		findings.Add(rule.NothingToAnalyse, start, "the model %q gives no analysis, so nothing in it is checked; "+
			"add parts, an activity, use cases, hazards or groups", src.Name)
	}
	outcome.Findings = findings.All()
	return outcome
}

func saysNothingToAnalyse(f rule.Finding) bool { return f.Rule == rule.NothingToAnalyse }

func (o *Outcome) runMethods(run *analysis.Run, read *rule.Findings, start source.Pos) {
	for _, transform := range Transforms {
		if run.Context.Err() != nil || run.Abandoned() || o.Crashed && run.Findings.Errors() >= run.Limits.Of(limit.Errors) {
			break
		}
		if o.Options.wants(transform) {
			ended := rule.Guard(run.Findings, run.Limits, start, func() { o.Analyses = append(o.Analyses, run.Attempt(transform.Analyze)...) })
			o.Crashed = o.Crashed || !ended || run.Abandoned()
		}
	}
	found := slices.Concat(read.All(), run.Findings.All())
	mayEstimate := lacksOnlyPackages(found)
	untranslated := countUntranslated(found)
	for _, a := range o.Analyses {
		a.RestsOn(&o.Model.Element)
		estimate, hasEstimate := estimateOf(a)
		withholdDoubtful(a, untranslated, run.Findings)
		if mayEstimate && hasEstimate && untranslated > 0 {
			showEstimate(a, estimate)
		}
	}
	slices.SortStableFunc(o.Analyses, func(a, b *analysis.Analysis) int { return cmp.Compare(a.Key(), b.Key()) })
}

// keepFindings passes on what the methods found. Of a model that was not read whole it keeps only
// the errors, since a warning there is as likely an echo of the first problem.
func (o *Outcome) keepFindings(from, to *rule.Findings) {
	for _, finding := range from.All() {
		if !o.Unread || finding.Rule.Level == rule.Error && finding.Rule != rule.InternalError {
			to.Repeat(finding)
		}
	}
}

func countUntranslated(findings []rule.Finding) int {
	return len(slices.DeleteFunc(findings, func(f rule.Finding) bool { return f.Rule != rule.Untranslated }))
}

// unbounded returns a count of an incomplete analysis, of a model with so many untranslated elements.
func unbounded(count analysis.Value, a *analysis.Analysis, untranslated int) analysis.Value {
	count.Low, count.High, count.Gaps = 0, math.Inf(1), a.OpenCounts+untranslated
	if a.OpenCounts > 0 {
		count = count.Because(analysis.OpenCount)
	}
	if untranslated > 0 {
		count = count.Because(analysis.Untranslated)
	}
	return count
}

// withholdDoubtful removes figures that cannot be stood behind.
func withholdDoubtful(a *analysis.Analysis, untranslated int, findings *rule.Findings) {
	for metric, value := range a.Metrics {
		switch {
		case math.IsNaN(value.Number) || math.IsNaN(value.Low) || math.IsNaN(value.High):
			delete(a.Metrics, metric)
			findings.Add(rule.InternalError, a.Pos, "the %s of %s came out as no number; please report this", metric, a.Key())
		case a.Incomplete && value.Count == nil:
			delete(a.Metrics, metric)
		case a.Incomplete:
			a.Metrics[metric] = unbounded(value, a, untranslated)
		}
	}
	for i := range a.CutSets {
		a.CutSets[i].Quantified = a.CutSets[i].Quantified && !a.Incomplete
	}
}
