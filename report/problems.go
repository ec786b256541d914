package report

import (
	"cmp"
	"slices"

	"github.com/modellint/modellint/internal/rule"
	"github.com/modellint/modellint/lint"
)

// gateRule stands in for a rule where a failed gate is listed among findings.
const gateRule = "failed-gate"

// problem is a finding or a failed gate.
type problem struct {
	lint.Finding
	gate *lint.Gate // nil for a finding
}

// Problems lists the failed gates and the findings together, the worst first. A gate is given as
// a finding of the rule "failed-gate", at the analysis that fails it.
func Problems(result *lint.Result) []lint.Finding {
	var findings []lint.Finding
	for _, p := range digestOf(result).problems() {
		findings = append(findings, p.Finding)
	}
	return findings
}

func (d *digest) problems() []problem {
	var problems []problem
	for _, r := range d.rows {
		for i, gate := range r.gates {
			if !gate.Passed {
				problems = append(problems, problem{d.gateFinding(gate), &r.gates[i]})
			}
		}
	}
	for _, finding := range d.Findings {
		problems = append(problems, problem{Finding: finding})
	}
	slices.SortStableFunc(problems, func(a, b problem) int {
		return cmp.Compare(rule.Level(b.Severity).Rank(), rule.Level(a.Severity).Rank())
	})
	return problems
}

func (d *digest) gateFinding(gate lint.Gate) lint.Finding {
	finding := lint.Finding{Rule: gateRule, Severity: gate.Severity, Location: gate.Location}
	before, after := showPair(gate.Metric, gate.Before, gate.After)
	if a := d.analyses[gate.Analysis]; a != nil {
		finding.Location, after = a.Location, boundMark(a, gate.Metric)+after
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
	finding.Message += "; the gate asks for " + describeGate(gate)
	return finding
}
