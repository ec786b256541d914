// Package explain gives an analysis or a rule in depth: as tables for the terminal, and with pictures for the HTML page.
package explain

import (
	"context"
	"fmt"

	"github.com/modellint/modellint/internal/diag/rule"
	"github.com/modellint/modellint/internal/engine"
	"github.com/modellint/modellint/internal/engine/whatif"
	"github.com/modellint/modellint/internal/model/analysis"
)

// Rule describes a rule.
func Rule(r *rule.Rule) []analysis.Section {
	level := fmt.Sprintf("Its level is %s; `rules: {%s: LEVEL}` in .modellint.yaml changes that.", r.Level, r.ID)
	if r.Fixed {
		level = fmt.Sprintf("Its level is %s, and cannot be lowered.", r.Level)
	}
	return []analysis.Section{{Title: r.ID + ": " + r.Summary, Text: r.Doc + " " + level}}
}

// Analysis gives the metrics of an analysis, and then what its method has to say.
func Analysis(ctx context.Context, outcome *engine.Outcome, a *analysis.Analysis) ([]analysis.Section, error) {
	head := analysis.Section{Title: fmt.Sprintf("%s (%s)", outcome.ID(a), a.Pos), Columns: []string{"Metric", "Value"}}
	for _, metric := range a.Method.Metrics() {
		head.Rows = append(head.Rows, []string{string(metric), describe(a, metric)})
	}
	if a.Incomplete {
		head.Text = "This analysis rests on parts of a file that could not be translated, so nothing below is exact."
	}
	if a.Artefact == nil {
		return []analysis.Section{head}, nil
	}
	rest, err := tables(ctx, outcome, a, inputSections(ctx, whatif.NewClock(outcome.Options.Limits), outcome, a)[0])
	return append([]analysis.Section{head}, rest...), err
}

// tables gives what the analysis's method has to say, then its inputs, and the assumptions.
func tables(ctx context.Context, outcome *engine.Outcome, a *analysis.Analysis, inputs analysis.Section) ([]analysis.Section, error) {
	if a.Artefact == nil {
		return nil, nil
	}
	sections, err := a.Artefact.Explain(ctx)
	return append(sections, inputs, assumptions(outcome, a)), err
}

func describe(a *analysis.Analysis, metric analysis.Metric) string {
	value, ok := a.Metrics[metric]
	if !ok {
		return "not computed"
	}
	text := analysis.Digits(value.Number, 10)
	if value.Count != nil {
		text = value.Count.String()
	}
	if !value.Exact() {
		text += fmt.Sprintf(" (not exact: from %s to %s)", analysis.Figure(value.Low), analysis.Figure(value.High))
	}
	return text
}
