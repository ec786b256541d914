package lint_test

import (
	"strings"
	"testing"

	"github.com/modellint/modellint/lint"
	"github.com/modellint/modellint/report"
)

func TestReportsSayWhichProbabilityItIs(t *testing.T) {
	tree := files{"m.model.yaml": `version: 1
mission: 1 year
components:
  Loop: {parts: [Valve]}
  Valve: {failures: {stuck: {rate: 1e-4, repair: 8 h}}}
hazards: {h: {when: Valve.stuck}}
`}
	for _, format := range []string{"text", "markdown", "html"} {
		for _, options := range []lint.Options{{}, against(tree.edited(t, "1e-4", "1e-5"))} {
			var out strings.Builder
			if err := report.Write(&out, format, tree.check(t, options), report.Options{}); err != nil {
				t.Fatal(err)
			}
			for _, words := range []string{"unavailability at the end of the mission (structure)", "unreliability over the mission (hazard, failure)"} {
				if !strings.Contains(out.String(), words) {
					t.Errorf("%s does not say %q:\n%s", format, words, out.String())
				}
			}
		}
	}
}
