package guarded

import (
	"github.com/modellint/modellint/internal/diag/limit"
	"github.com/modellint/modellint/internal/diag/rule"
	"github.com/modellint/modellint/internal/diag/source"
)

// Report records the mistake, at pos unless it knows its own place.
func (e *Error) Report(findings *rule.Findings, pos source.Pos, limits limit.Values) {
	breached := [...]*rule.Rule{
		BadSyntax: rule.Syntax, BadType: rule.TypeError, BadValue: rule.InvalidValue,
		BadSum: rule.SumNotOne, UnknownName: rule.UnknownName, RepeatedName: rule.RepeatedKey,
		Circular: rule.DefinitionCycle, OpenConstant: rule.MissingKey, Unsupported: rule.UnsupportedPRISM,
		TooDeep: rule.LimitExceeded, TooLarge: rule.LimitExceeded,
	}[e.Fault]
	message := e.Message
	if e.Fault == TooDeep {
		message += " " + limits.Describe(limit.Nesting)
	}
	findings.Add(breached, e.Pos.Or(pos), "%s", message)
}
