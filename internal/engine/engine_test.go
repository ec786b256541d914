package engine

import (
	"math"
	"slices"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/modellint/modellint/internal/diag/rule"
	"github.com/modellint/modellint/internal/diag/source"
	"github.com/modellint/modellint/internal/format/load"
	"github.com/modellint/modellint/internal/model/analysis"
)

func analyzeWith(t *testing.T, first func(*analysis.Run) []*analysis.Analysis) *Outcome {
	registered := Transforms
	t.Cleanup(func() { Transforms = registered })
	Transforms = slices.Concat([]Transform{{Analyze: first}}, registered)
	fsys := fstest.MapFS{"m.model.yaml": {Data: []byte("version: 1\ncomponents: {A: {top: true, probability: 0.5}}")}}
	findings := &rule.Findings{}
	outcome := Analyze(t.Context(), load.Read(t.Context(), fsys, "m.model.yaml", load.Options{}, findings), findings, Options{})
	if len(outcome.Findings) != 1 || outcome.Findings[0].Rule != rule.InternalError {
		t.Fatalf("findings: %+v", outcome.Findings)
	}
	return outcome
}

func TestAPanicIsAnErrorAndSparesTheOtherMethods(t *testing.T) {
	outcome := analyzeWith(t, func(run *analysis.Run) []*analysis.Analysis {
		return make([]*analysis.Analysis, run.Model.Groups.Len()-1)
	})
	if !outcome.Crashed || len(outcome.Analyses) != 1 {
		t.Errorf("%+v", outcome)
	}
}

func TestAFigureThatIsNoNumberIsWithheld(t *testing.T) {
	outcome := analyzeWith(t, func(*analysis.Run) []*analysis.Analysis {
		a := analysis.New(analysis.Activity, "a", source.Pos{})
		a.Metrics[analysis.Probability] = analysis.Exactly(math.NaN())
		return []*analysis.Analysis{a}
	})
	if metrics := outcome.Analyses[0].Metrics; len(metrics) > 0 {
		t.Errorf("%+v", metrics)
	}
}

type unregistered struct{}

func (unregistered) Parameters() []string { return nil }

func TestAnAttachmentOfAnUnknownTypeIsAnError(t *testing.T) {
	outcome := analyzeWith(t, func(run *analysis.Run) []*analysis.Analysis {
		run.Model.Attachments = append(run.Model.Attachments, unregistered{})
		return nil
	})
	if message := outcome.Findings[0].Message; !strings.Contains(message, "engine.unregistered") {
		t.Error(message)
	}
}
