package modeldiff_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/modellint/modellint/internal/diag/rule"
	"github.com/modellint/modellint/internal/engine"
	"github.com/modellint/modellint/internal/engine/modeldiff"
	"github.com/modellint/modellint/internal/format/load"
	"github.com/modellint/modellint/internal/model/snapshot"
	"github.com/modellint/modellint/internal/testkit/modeltest"
)

// sample is a model, and replacements in it that are one edit each and do not depend on each other.
type sample struct {
	file, text string
	edits      [][2]string
	numbers    int
}

var samples = []sample{
	{"m.yaml", `version: 1
mission: 100 h
parameters: {wear: 0.01}
components:
  Rig: {parts: {Pump: {count: 2, needs: 1}, Valve: {}}}
  Pump: {rate: 4000 FIT}
  Valve: {probability: wear}
  R: {failures: [open, short]}
groups:
  G: {members: [R], cases: [{faults: [R.open], symptom: Low}]}
`, [][2]string{
		{"100 h", "200 h"}, {"0.01", "2 %"}, {"needs: 1", "needs: 2"}, {", Valve: {}", ""},
		{"symptom: Low}", "symptom: Low}, {faults: [R.short], symptom: Low}"},
	}, 5},
	{"m.xml", `<opsa-mef><define-fault-tree name="t">
<define-gate name="top"><or><basic-event name="a"/><basic-event name="b"/></or></define-gate>
<define-basic-event name="a"><float value="0.1"/></define-basic-event>
<define-basic-event name="b"><exponential><float value="1e-5"/><system-mission-time/></exponential></define-basic-event>
</define-fault-tree></opsa-mef>`, [][2]string{{"or>", "and>"}, {"0.1", "0.3"}, {"1e-5", "2e-5"}}, 2},
	{"m.sm", `ctmc
const double wear = 0.1;
module m
  x : [0..2] init 0;
  [] x=0 -> wear : (x'=1);
  [] x=1 -> 2 : (x'=2);
endmodule
`, [][2]string{{"0.1", "0.2"}, {"-> 2", "-> 3"}, {"init 0", "init 1"}}, 1},
}

func (s sample) read(t *testing.T, text string) *load.Source {
	top := "version: 1\ninclude: [" + s.file + "]\n"
	if s.file == "m.sm" {
		top += "properties: {down: 'P=? [ F<=3 x=2 ]'}"
	}
	return modeltest.AnalyzeFiles(t, "top.yaml", map[string]string{"top.yaml": top, s.file: text}).Source
}

func results(t *testing.T, src *load.Source) *snapshot.Snapshot {
	outcome := engine.Analyze(t.Context(), src, &rule.Findings{}, engine.Options{})
	if len(outcome.Analyses) == 0 {
		t.Fatalf("no analyses: %+v", outcome.Findings)
	}
	return snapshot.Of("m", outcome.Analyses)
}

func TestUndoingSomeEditsGivesWhatNeverMakingThemDoes(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for _, s := range samples {
		making := func(kept func(i int) bool) *load.Source {
			text := s.text
			for i, pair := range s.edits {
				if kept(i) {
					text = strings.ReplaceAll(text, pair[0], pair[1])
				}
			}
			return s.read(t, text)
		}
		comparison := modeldiff.Compare(s.read(t, s.text), making(func(int) bool { return true }))
		if len(comparison.Edits) != len(s.edits) {
			t.Fatalf("%s: found %v", s.file, comparison.Edits)
		}
		for range 12 {
			mask, undone := random.Int(), modeldiff.Set{}
			want := making(func(i int) bool { return mask>>i&1 == 1 })
			kept := modeldiff.Compare(s.read(t, s.text), want).Edits
			for _, e := range comparison.Edits {
				undone[e] = !slices.ContainsFunc(kept, func(k *modeldiff.Edit) bool { return k.Subject == e.Subject })
			}
			if differences := results(t, comparison.Undo(undone)).Differences(results(t, want)); len(differences) > 0 {
				t.Errorf("%s with %v: %v differ", s.file, kept, differences)
			}
		}
	}
}

func TestSpellingAndNamesAreNoEdits(t *testing.T) {
	s := samples[0]
	respelt := strings.NewReplacer("4000 FIT", "4e-6 /h, label: spare", "0.01", "1%", "[open, short]", "[short, open]", "wear", "ageing").Replace(s.text)
	if c := modeldiff.Compare(s.read(t, s.text), s.read(t, respelt)); len(c.Edits) > 0 || len(c.Renames) != 1 || c.Renames[0].After != "ageing" {
		t.Errorf("found %v and %v", c.Edits, c.Renames)
	}
}

func TestANumberIsChangedInACopyAlone(t *testing.T) {
	for _, s := range samples {
		src := s.read(t, s.text)
		before, numbers := results(t, src), modeldiff.Numbers(src)
		if len(numbers) != s.numbers {
			t.Errorf("%s: %d numbers, want %d", s.file, len(numbers), s.numbers)
		}
		for _, number := range numbers {
			changed := number.With(src, fmt.Sprint(2*number.Quantity.Value))
			if edits := modeldiff.Compare(src, changed).Edits; len(edits) != 1 || len(before.Differences(results(t, changed))) == 0 {
				t.Errorf("%s: doubling %s made the edits %v, or moved nothing", s.file, number.Subject, edits)
			}
		}
		if differences := before.Differences(results(t, src)); len(differences) > 0 {
			t.Errorf("%s: the original changed in %v", s.file, differences)
		}
	}
}
