package summary

import (
	"cmp"
	"slices"

	"github.com/modellint/modellint/internal/diag/rule"
	"github.com/modellint/modellint/lint"
)

// GateRule stands in for a rule where a failed gate is listed among findings.
const GateRule = "failed-gate"

// Problem is a finding or a failed gate.
type Problem struct {
	lint.Finding
	Gate *lint.Gate // nil for a finding
}

// Problems lists the failed gates and the findings together, the worst first. A gate is given as
// a finding of the rule "failed-gate", at the analysis that fails it.
func (d *Digest) Problems() []Problem {
	var problems []Problem
	for _, r := range d.Rows {
		for i, gate := range r.Gates {
			if !gate.Passed {
				problems = append(problems, Problem{d.GateFinding(gate), &r.Gates[i]})
			}
		}
	}
	for _, finding := range d.Findings {
		problems = append(problems, Problem{Finding: finding})
	}
	slices.SortStableFunc(problems, func(a, b Problem) int {
		return cmp.Compare(rule.Level(b.Severity).Rank(), rule.Level(a.Severity).Rank())
	})
	return problems
}

// GateFinding words a gate's verdict as a finding.
func (d *Digest) GateFinding(gate lint.Gate) lint.Finding {
	finding := lint.Finding{Rule: GateRule, Severity: gate.Severity, Location: gate.Location}
	before, after := showPair(gate.Metric, gate.Before, gate.After)
	before = markOf(gate.Before, gate.BeforeBounds) + before
	if a := d.Analysis(gate.Analysis); a != nil {
		finding.Location, after = a.Location, BoundMark(a, gate.Metric)+after
	}
	finding.Message = gate.Analysis + ": " + gate.Metric
	switch {
	case gate.After == nil:
		finding.Message += " has no value"
	case gate.Before == nil || before == after:
		finding.Message += " is " + after
	default:
		finding.Message += " went from " + before + " to " + after
	}
	finding.Message += "; the gate asks for " + DescribeGate(gate)
	return finding
}
