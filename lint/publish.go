package lint

import (
	"fmt"
	"slices"

	"github.com/modellint/modellint/internal/diag/rule"
	"github.com/modellint/modellint/internal/diag/source"
	"github.com/modellint/modellint/internal/model/analysis"
)

// publishFindings gives findings their levels and their lines, and drops those that are switched off.
func (r *run) publishFindings(findings []rule.Finding) []Finding {
	slices.SortStableFunc(findings, func(a, b rule.Finding) int { return a.Pos.Compare(b.Pos) })
	quote := r.head.Quoter()
	published := []Finding{}
	for _, finding := range findings {
		level := r.policy.level(finding.Rule)
		if level == rule.Off {
			continue
		}
		f := Finding{Rule: finding.Rule.ID, Severity: Severity(level), Message: finding.Message, Location: locate(finding.Pos)}
		if r.ConfigFS == nil || finding.Pos.File != r.policy.own.Path {
			f.Source = quote(finding.Pos)
		}
		if finding.Pos.InZip() {
			f.Message += fmt.Sprintf(" (line %d of %q in the zip)", finding.Pos.Line, finding.Pos.Member)
		} else if finding.Pos.Width > 0 {
			f.EndColumn = finding.Pos.Column + finding.Pos.Width
		}
		published = append(published, f)
	}
	return published
}

func publish(id string, a *analysis.Analysis) Analysis {
	published := Analysis{
		ID: id, Exact: a.Exact(), Metrics: map[string]Number{}, Location: locate(a.Pos), SinglePoints: shown(a.SinglePoints),
	}
	for metric, value := range a.Metrics {
		published.Metrics[string(metric)] = numberOf(value)
		if !value.Exact() {
			if published.Bounds == nil {
				published.Bounds = map[string][2]Number{}
			}
			published.Bounds[string(metric)] = [2]Number{figure(value.Low), figure(value.High)}
		}
	}
	for _, set := range shown(a.CutSets) {
		listed := CutSet{Events: append([]string{}, set.Events...), Ordered: set.Ordered}
		if set.Quantified {
			listed.Probability = &set.Probability
		}
		published.CutSets = append(published.CutSets, listed)
	}
	for _, missing := range shown(a.Missing) {
		published.Missing = append(published.Missing, Case(missing))
	}
	return published
}

func shown[T any](list []T) []T { return list[:min(len(list), analysis.Shown)] }

func locate(pos source.Pos) Location {
	if pos.InZip() {
		return Location{Path: pos.File}
	}
	return Location{Path: pos.File, Line: pos.Line, Column: pos.Column}
}
