package engine

import (
	"strings"
	"testing"
	"testing/fstest"

	"github.com/modellint/modellint/internal/diag/limit"
	"github.com/modellint/modellint/internal/diag/rule"
	"github.com/modellint/modellint/internal/format/load"
	"github.com/modellint/modellint/internal/testkit"
)

// Each model is a few hundred lines, of which one part multiplies the work on another.
func TestWorkThatMultipliesStopsAtTheLimit(t *testing.T) {
	const steps = "activities:\n a:\n  start: s0\n  steps:\n"
	for name, yaml := range map[string]string{
		"forks within forks": steps + testkit.Series(300, "   s@: {fork: [s^, j^]}\n   j^: {join: j@}\n") + "   s300: {next: j300}\n   j0: {}",
		"ways into a loop": steps + testkit.Series(200, "   s@: {decision: {in: {probability: 0.5, next: t@}, on: {next: s^}}}\n   t@: {next: t^}\n") +
			"   s200: {}\n   t200: {decision: {again: {probability: 0.5, next: t0}, out: {}}}",
		"use cases of one activity": steps + testkit.Series(100, "   s@: {probability: 0.1, next: s^}\n") + "   s100: {}\nuse_cases:\n" + testkit.Series(100, " u@: {activity: a}\n"),
		"trees that share a chain":  "components:\n" + testkit.Series(300, " C@: {uses: [C^]}\n") + " C300: {}",
		"long paths":                "components:\n" + testkit.Series(10, " C@: {parts: {"+strings.Repeat("x", 500)+": {type: C^, count: 2}}}\n") + " C10: {}",
		"groups with many cases":    "components: {R: {failures: [a, b, c, d, e, f, g, h]}}\ngroups:\n" + testkit.Series(10, " G@: {cardinality: 4, members: {a: R, b: R, c: R, d: R}}\n"),
		"a chain of guards":         "hazards: {h: {when: C50.failed}}\ncomponents:\n" + testkit.Series(50, " C@: {failures: {f: {guard: C^.failed}}}\n") + " C50: {}",
		"copies in a hazard":        "hazards: {h: {when: A.failed}}\ncomponents: {A: {parts: {B: {count: 9000}}}, B: {}}",
	} {
		t.Run(name, func(t *testing.T) {
			limits := limit.Values{limit.ModelWork.Name: 100_000}
			fsys := fstest.MapFS{"m.model.yaml": {Data: []byte("version: 1\n" + yaml)}}
			findings := &rule.Findings{}
			outcome := Analyze(t.Context(), load.Read(t.Context(), fsys, "m.model.yaml", load.Options{}, findings), findings, Options{Limits: limits})
			last := outcome.Findings[len(outcome.Findings)-1]
			if !outcome.Crashed || last.Rule != rule.LimitExceeded || !strings.Contains(last.Message, limit.ModelWork.Name) || last.Pos.Line < 2 {
				t.Errorf("crashed: %t; the last finding is %+v", outcome.Crashed, last)
			}
		})
	}
}
