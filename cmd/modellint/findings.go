package main

import (
	"slices"

	"github.com/modellint/modellint/internal/project"
	"github.com/modellint/modellint/internal/rule"
	"github.com/modellint/modellint/lint"
	"github.com/modellint/modellint/report"
)

// printFindings shows findings on standard error, for the commands whose output is something else.
func (p *process) printFindings(models *project.Project, findings []rule.Finding) {
	slices.SortStableFunc(findings, func(a, b rule.Finding) int { return a.Pos.Compare(b.Pos) })
	quote := models.Quoter()
	var shown []lint.Finding
	for _, finding := range slices.Compact(findings) {
		if level, pos := models.Config.Level(finding.Rule), finding.Pos; level != rule.Off {
			shown = append(shown, lint.Finding{
				Rule: finding.Rule.ID, Severity: lint.Severity(level), Message: finding.Message, Source: quote(pos),
				Location: lint.Location{Path: pos.File, Line: pos.Line, Column: pos.Column}, EndColumn: pos.Column + pos.Width,
			})
		}
	}
	_ = report.Findings(p.stderr, shown, report.Options{Color: p.wantsColor(p.stderr)}) // there is nowhere else to say it
}
