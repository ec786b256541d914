package export_test

import (
	"strings"
	"testing"

	"github.com/modellint/modellint/internal/diag/limit"
	"github.com/modellint/modellint/internal/engine/export"
	"github.com/modellint/modellint/internal/model/analysis"
	"github.com/modellint/modellint/internal/testkit/modeltest"
	"github.com/modellint/modellint/transform/fmmd"
)

func withSheet(t *testing.T, sheet string) modeltest.Outcome {
	t.Helper()
	return modeltest.AnalyzeFiles(t, "top.model.yaml", map[string]string{
		"top.model.yaml": "version: 1\ninclude: [parts/pair.yaml]\n",
		"parts/pair.yaml": `
components: {R: {failures: {open: {probability: 0.1}}}}
groups:
  G: {members: {A: R, B: R}, cardinality: 2, states: [run, test], cases: pair.csv}`,
		"parts/pair.csv": sheet,
	})
}

func worksheetOf(t *testing.T, a *analysis.Analysis) string {
	t.Helper()
	var out strings.Builder
	if err := export.Write(t.Context(), &out, "csv", export.Request{Analysis: a}); err != nil {
		t.Fatal(err)
	}
	return out.String()
}

func TestTheWorksheetReadsBackWithNothingLost(t *testing.T) {
	first := withSheet(t, "Symptom;Faults;State;Effect;Checked;Owner\nÉlevé;A.open;;-5 V;;lab\n;B.open + A.open;test;to measure\n")
	first.Want("fmmd/G", analysis.Missing, 4)
	sheet := worksheetOf(t, first.Get("fmmd/G"))
	want := "\ufefffaults,state,effect,symptom,Checked,Owner\r\n" +
		"A.open,,'-5 V,Élevé,,lab\r\n" +
		"B.open + A.open,test,to measure,,,\r\n" +
		"B.open,run,,,,\r\n" +
		"B.open,test,,,,\r\n" +
		"\"A.open, B.open\",run,,,,\r\n"
	if sheet != want {
		t.Fatalf("got %q, want %q", sheet, want)
	}
	unfilled := withSheet(t, sheet)
	unfilled.WantFindings("uncovered-case:3", "uncovered-case:4", "uncovered-case:5", "uncovered-case:6", "undefined-metric:4")
	if again := worksheetOf(t, unfilled.Get("fmmd/G")); again != sheet {
		t.Errorf("exported again, it is %q", again)
	}
	filled := withSheet(t, strings.ReplaceAll(sheet, ",,,\r\n", ",Low,,\r\n"))
	filled.WantFindings("undefined-metric:4")
	filled.Want("fmmd/G", analysis.Coverage, 1)
}

func TestAWorksheetThatIsCutShortSaysSoAndReadsBack(t *testing.T) {
	run := analysis.NewRun(t.Context(), withSheet(t, "faults,symptom\n").Model)
	run.Limits = limit.Values{limit.WorksheetCases.Name: 2}
	sheet := worksheetOf(t, fmmd.Analyze(run)[0])
	if !strings.Contains(sheet, limit.WorksheetCases.Name) || len(withSheet(t, sheet).Model.Groups.Get("G").Cases) != 2 {
		t.Errorf("got %q, want a title that names the limit, and two cases", sheet)
	}
}

func TestASheetThatCannotBeReadGivesNoAnalysis(t *testing.T) {
	for sheet, want := range map[string]string{
		"faults,symptom\n<<<<<<< HEAD\nA.open,Low\n=======\n>>>>>>> main\n": "merge-conflict:2",
		"faults,symptom\nA.open,B.open,Low\n":                               "ambiguous-sheet:2",
	} {
		outcome := withSheet(t, sheet)
		outcome.WantFindings(want)
		if !outcome.Unread {
			t.Errorf("%q counts as read", sheet)
		}
	}
	modeltest.Analyze(t, "components: {R: {failures: [open]}}\ngroups: {G: {members: [R], cases: gone.csv}}").WantFindings("unreadable-file:2")
}
