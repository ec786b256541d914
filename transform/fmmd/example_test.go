package fmmd_test

import (
	"math"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/modellint/modellint/internal/model/analysis"
	"github.com/modellint/modellint/internal/testkit/modeltest"
	"github.com/modellint/modellint/lint"
	"github.com/modellint/modellint/report"
)

// inAYear is the chance of a failure at so many FIT.
func inAYear(fit float64) float64 { return -math.Expm1(-fit * 1e-9 * 8760) }

func TestTheAmplifierExample(t *testing.T) {
	outcome := modeltest.AnalyzePath(t, "../../examples/amplifier.model.yaml")
	outcome.WantFindings("undefined-metric:28")
	outcome.Want("fmmd/Divider", analysis.Probability, inAYear(10*2*13.8))
	outcome.Want("fmmd/Amplifier", analysis.Probability, inAYear(10*(2*13.8+100)))
	outcome.Want("fmmd/Amplifier", analysis.Required, 6)
}

func TestTheCutoutExample(t *testing.T) {
	outcome := modeltest.AnalyzePath(t, "../../examples/cutout.model.yaml")
	outcome.WantFindings("undefined-metric:47")
	relay, detector := inAYear(200), inAYear(75)
	oneWeldAlone := 2 * 0.2 * relay * (1 - relay) * (1 - detector)
	outcome.Want("fmmd/Cutout", analysis.Probability, inAYear(475)-oneWeldAlone)
	outcome.Want("fmmd/Cutout", analysis.Covered, 28)
	outcome.Want("fmmd/Cutout", analysis.Level, 3)
	outcome.Want("fmmd/Cutout", analysis.SFF, (395-17)/395.0)
	outcome.Want("fmmd/Cutout", analysis.DC, 20.5/(20.5+17))
}

func TestTheCommentTellsNewDebtFromOldAndFollowsASymptomUp(t *testing.T) {
	files := map[string]string{}
	for _, name := range []string{"cutout.model.yaml", "cutout.cases.csv"} {
		text, err := os.ReadFile("../../examples/" + name)
		if err != nil {
			t.Fatal(err)
		}
		files[name] = strings.Replace(string(text), "the other relay still opens,none", ",", 1)
	}
	base := modeltest.FS(files)
	files["cutout.model.yaml"] = strings.Replace(files["cutout.model.yaml"], "[Q1.short], symptom: FalseTrip", "[Q1.short], symptom: Latched", 1)
	result, err := lint.Check(t.Context(), modeltest.FS(files), lint.Options{Base: &lint.Base{FS: base, Name: "base"}})
	if err != nil {
		t.Fatal(err)
	}
	at := slices.IndexFunc(result.Changes, func(c lint.Change) bool { return c.Analysis == "cutout/fmmd/Cutout" && c.Metric == "missing" })
	if at < 0 || len(result.Changes[at].Added) != 5 {
		t.Fatalf("want 5 newly missing cases, got the changes %+v", result.Changes)
	}
	for _, added := range result.Changes[at].Added {
		if !slices.Equal(added.NewSymptoms, []string{"Detector.Latched"}) {
			t.Errorf("%v is put down to %v", added.Names, added.NewSymptoms)
		}
	}
	var comment strings.Builder
	if err := report.Write(&comment, "markdown", result, report.Options{}); err != nil {
		t.Fatal(err)
	}
	if fresh, old := strings.Index(comment.String(), "`Detector.Latched`"), strings.Index(comment.String(), "`K1.welded`"); fresh < 0 || old < fresh {
		t.Errorf("want the new case, and then the old one, in:\n%s", &comment)
	}
}
