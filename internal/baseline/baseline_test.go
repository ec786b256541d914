package baseline_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/modellint/modellint/internal/baseline"
	"github.com/modellint/modellint/internal/limit"
	"github.com/modellint/modellint/internal/modeltest"
)

func TestAFreshBaselineReadsBackTheSame(t *testing.T) {
	var members []string
	for i := range 700 {
		members = append(members, fmt.Sprintf("m%d: Q", i))
	}
	for name, model := range map[string]string{
		"a count past the largest float": "components: {Q: {failures: [a, b]}}\n" +
			"groups: {G: {cardinality: 700, members: {" + strings.Join(members, ", ") + "}}}",
		"more single points than a file may hold": "components: {P: {probability: 1e-9}, S: {parts: {P: {count: 12000}}}}",
		"an endless mean time":                    "mission: 1 h\ncomponents: {P: {failures: {a: {rate: 0.1}, b: {rate: 0.1}}}}\nhazards: {h: {when: P.a}}",
		"bounds":                                  "components: {P: {failures: {a: {probability: 0.1, guard: 'true'}}, top: true}}",
	} {
		fresh := baseline.Of("test", modeltest.Analyze(t, model).Analyses)
		files := modeltest.FS(map[string]string{"test.json": string(fresh.Encode())})
		read, damage := baseline.Read(files, "test.json", limit.Values{limit.Nodes.Name: 10_000})
		if damage != nil {
			t.Errorf("%s: %s", name, damage.Message)
		} else if stale := fresh.Differences(read); len(stale) > 0 || len(read.Analyses) == 0 {
			t.Errorf("%s: of %d analyses, %v differ", name, len(read.Analyses), stale)
		}
	}
}
