package engine

import (
	"github.com/modellint/modellint/internal/analysis"
	"github.com/modellint/modellint/transform/activity"
	"github.com/modellint/modellint/transform/fmmd"
	"github.com/modellint/modellint/transform/imported"
	"github.com/modellint/modellint/transform/property"
	"github.com/modellint/modellint/transform/statemachine"
	"github.com/modellint/modellint/transform/structure"
	"github.com/modellint/modellint/transform/usage"
)

// methods is the registry of analysis methods. Each generates whatever the model has enough for.
var methods = []func(*analysis.Run) []*analysis.Analysis{
	structure.Analyze,
	activity.Analyze,
	usage.Analyze,
	fmmd.Analyze,
	property.Analyze,
	imported.Analyze,
	statemachine.Analyze,
}
