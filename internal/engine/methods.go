package engine

import (
	"github.com/modellint/modellint/internal/analysis"
	"github.com/modellint/modellint/transform/fmmd"
	"github.com/modellint/modellint/transform/property"
	"github.com/modellint/modellint/transform/imported"
	"github.com/modellint/modellint/transform/statemachine"
)

// methods is the registry of analysis methods. Each generates whatever the model has enough for.
var methods = []func(*analysis.Run) []*analysis.Analysis{
	// one line for each method
	fmmd.Analyze,
	property.Analyze,
	imported.Analyze,
	statemachine.Analyze,
}
