package explain

import (
	"context"

	"github.com/modellint/modellint/internal/analysis"
	"github.com/modellint/modellint/internal/engine"
)

// Tables is Analysis without the metrics, and without the sensitivity, which analyses the model once for each number.
func Tables(ctx context.Context, outcome *engine.Outcome, a *analysis.Analysis) ([]analysis.Section, error) {
	if a.Artefact == nil {
		return nil, nil
	}
	sections, err := a.Artefact.Explain(ctx)
	return append(sections, assumptions(outcome, a)), err
}
