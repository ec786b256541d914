// Package property evaluates a model's `properties` on a guarded-command program: that of an
// included PRISM file, or one that another method has generated.
package property

import (
	"github.com/modellint/modellint/internal/analysis"
	"github.com/modellint/modellint/internal/limit"
	"github.com/modellint/modellint/internal/markov/check"
	"github.com/modellint/modellint/internal/model"
	"github.com/modellint/modellint/internal/model/guarded"
	"github.com/modellint/modellint/internal/model/guarded/syntax"
)

// Claims reports whether the model includes a PRISM model, which its properties are then about.
func Claims(m *model.Model) bool {
	for _, file := range model.Attached[*guarded.File](m) {
		if file.IsModel {
			return true
		}
	}
	return false
}

// Evaluate gives property/<name> for each of the model's properties, and those of its property
// files, on the checker's program. Resolve gives names such as Main.failed their meaning; what it
// leaves may be one of the model's parameters. The hazards must be labels of the program.
func Evaluate(run *analysis.Run, checker *check.Checker, resolve syntax.Resolver) []*analysis.Analysis {
	var analyses []*analysis.Analysis
	for _, property := range run.Model.Properties.Sorted() {
		a := analysis.New(analysis.Property, property.Name, property.Pos)
		analyses = append(analyses, a)
		formula, err := syntax.Property(property.Formula.Value, property.Formula.Pos, run.Limits.Of(limit.Nesting), resolve)
		var outcome check.Outcome
		if err == nil {
			outcome, err = checker.Check(formula)
		}
		if err != nil {
			Report(run, a.Pos, err)
			continue
		}
		Record(run, a, analysis.PropertyValue, outcome.Result)
	}
	return analyses
}
