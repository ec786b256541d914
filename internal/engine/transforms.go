package engine

import (
	"github.com/modellint/modellint/internal/diag/rule"
	"github.com/modellint/modellint/internal/engine/modeldiff"
	"github.com/modellint/modellint/internal/model/analysis"
	"github.com/modellint/modellint/transform/activity"
	"github.com/modellint/modellint/transform/fmmd"
	"github.com/modellint/modellint/transform/imported"
	"github.com/modellint/modellint/transform/property"
	"github.com/modellint/modellint/transform/statemachine"
	"github.com/modellint/modellint/transform/structure"
	"github.com/modellint/modellint/transform/usage"
)

// Transform is a package under transform, and the methods whose analyses it gives.
type Transform struct {
	Analyze func(*analysis.Run) []*analysis.Analysis
	Gives   []analysis.Method
}

// Transforms is the registry. Each generates whatever the model has enough for.
var Transforms = []Transform{
	{refuseUnknownAttachments, nil},
	{structure.Analyze, []analysis.Method{analysis.Structure}},
	{activity.Analyze, []analysis.Method{analysis.Activity}},
	{usage.Analyze, []analysis.Method{analysis.Usage, analysis.UseCase}},
	{fmmd.Analyze, []analysis.Method{analysis.FMMD}},
	{property.Analyze, []analysis.Method{analysis.Property}},
	{imported.Analyze, []analysis.Method{analysis.Tree}},
	{statemachine.Analyze, []analysis.Method{analysis.Hazard, analysis.Failure, analysis.Property}},
}

// refuseUnknownAttachments fails a model with a file whose edits and numbers no comparison would see.
func refuseUnknownAttachments(run *analysis.Run) []*analysis.Analysis {
	for _, file := range run.Model.Attachments {
		if modeldiff.Unknown(file) {
			run.Findings.Add(rule.InternalError, run.Model.Pos,
				"a file of the model was read as a %T, which cannot be compared; please report this", file)
		}
	}
	return nil
}
