package lint_test

import (
	"strings"
	"testing"

	"github.com/modellint/modellint/lint"
)

// twins is an edit that asks no less, beside a like one that does.
type twins struct{ old, harmless, easier string }

func checkTwins(t *testing.T, base files, all []twins) {
	t.Helper()
	for _, c := range all {
		result := base.edited(t, c.old, c.harmless).check(t, against(base))
		if got := loosenings(result); got != "" || result.Status != lint.Pass {
			t.Errorf("%s to %s is named as %q: %+v", c.old, c.harmless, got, result.Findings)
		}
		if loosenings(base.edited(t, c.old, c.easier).check(t, against(base))) == "" {
			t.Errorf("%s to %s is not named", c.old, c.easier)
		}
	}
}

const questioned = `version: 1
mission: 1 day
environments: [hot, cold]
parameters: {most: 2}
components:
  A: {failures: {x: {rate: 1e-6}, y: {rate: 2e-6, only_if: {environment: hot}}}}
  B: {rate: 3e-6}
  C: {rate: 4e-6}
  R2: {failures: {open: {rate: 100 FIT}}}
hazards:
  both: {when: A.failed and B.failed, within: 2 h}
  vote: {when: "A.x + B.failed + C.failed >= most"}
properties: {p: 'P=? [ F<=10 "both" ]'}
groups:
  G: {members: [A, R2], states: [on, off]}
`

func TestAnEquivalentQuestionIsNoLoosening(t *testing.T) {
	checkTwins(t, files{"m.model.yaml": questioned}, []twins{
		{"A.failed and B.failed", "B.failed and A.failed", "B.failed and A.failed and C.failed"},
		{"A.failed and B.failed", "not (not A.failed or not B.failed)", "not (A.failed or not B.failed)"},
		{"A.failed and B.failed", "(A.x or A.y) and B.failed", "A.x and B.failed"},
		{"A.failed and B.failed", "A.failed or B.failed", "A.failed and C.failed"},
		{">= most", "> 1", "> 2"},
		{"A.x + B.failed + C.failed >= most", "A.x and (B.failed or C.failed) or B.failed and C.failed", "A.x and (B.failed or C.failed)"},
		{"1 day", "1440 min", "1439 min"},
		{"2 h", "120 min", "119 min"},
		{"F<=10", "true U<=2*5", "true U<=2*4"},
		{"F<=10", "F<=20", "F<=9"},
		{"[A, R2]", "[R2, A]", "[R2]"},
		{"[on, off]", "[running, off]", "[off]"},
	})
}

func TestARenameIsNoLoosening(t *testing.T) {
	base := files{"m.model.yaml": questioned}
	for _, pairs := range [][]string{
		{"R2", "R9"}, {"B", "Brake"}, {"x:", "stuck:", "A.x", "A.stuck"}, {"most", "enough"}, {"hot", "warm"},
		{"R2", "R9", "100 FIT", "90 FIT"}, {"B", "Brake", "C", "Clutch"},
	} {
		if got := loosenings(base.edited(t, pairs...).check(t, against(base))); got != "" {
			t.Errorf("%q is named as %q", pairs, got)
		}
	}
	hidden := base.edited(t, "B", "Brake", "and Brake.failed", "and Brake.failed and C.failed")
	if got := loosenings(hidden.check(t, against(base))); !strings.Contains(got, "it was: A.failed and B.failed") {
		t.Errorf("an easier question under a new name is named as %q", got)
	}
}

func TestAnEquivalentQuestionInAPRISMFileIsNoLoosening(t *testing.T) {
	checkTwins(t, files{
		"m.model.yaml": "version: 1\ninclude: [m.sm, m.csl]",
		"m.sm":         "ctmc\nmodule m\n x : [0..2];\n [] x<2 -> 0.1 : (x'=x+1);\nendmodule\nlabel \"down\" = x>=1;\n",
		"m.csl":        `const double T = 50; "risk": P=? [ F<=T "down" ];`,
	}, []twins{
		{"x>=1", "x>0", "x>1"},
		{"x>=1", "x=1|x=2", "x=2"},
		{"T = 50", "T = 100/2", "T = 100/4"},
		{`P=? [ F<=T "down" ]`, `1 - P=? [ G<=T !"down" ]`, `1 - P=? [ G<=T x<2 ]`},
	})
}

func TestAnEquivalentGateIsNoLoosening(t *testing.T) {
	checkTwins(t, gated(`{analysis: "rig/structure/*", metric: probability, max: 0.07}`), []twins{
		{"rig/structure/*", "rig/**", "rig/structure/R*"},
		{"rig/structure/*", "*/{structure,tree}/*", "*/tree/*"},
		{"0.07", "7%", "8%"},
	})
}
