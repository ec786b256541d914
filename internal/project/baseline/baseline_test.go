package baseline_test

import (
	"fmt"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/modellint/modellint/internal/diag/limit"
	"github.com/modellint/modellint/internal/model/snapshot"
	"github.com/modellint/modellint/internal/project/baseline"
	"github.com/modellint/modellint/internal/testkit/modeltest"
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
		fresh := snapshot.Of("test", modeltest.Analyze(t, model).Analyses)
		files := modeltest.FS(map[string]string{"test.json": string(baseline.Encode(fresh))})
		read, damage := baseline.Read(files, "test.json", limit.Values{limit.Nodes.Name: 10_000})
		if damage != nil {
			t.Errorf("%s: %s", name, damage.Message)
		} else if stale := fresh.Differences(read); len(stale) > 0 || len(read.Analyses) == 0 {
			t.Errorf("%s: of %d analyses, %v differ", name, len(read.Analyses), stale)
		}
	}
}

// Whatever is read must be written and read again as the same.
func FuzzRead(f *testing.F) {
	for _, name := range []string{"amplifier", "standby", "cooling"} {
		text, err := os.ReadFile("../../../testdata/v1/" + baseline.Path(name))
		if err != nil {
			f.Fatal(err)
		}
		f.Add(string(text))
	}
	f.Add(`{"version": 1, "model": "m", "analyses": {"tree/t": {"exact": false, "metrics": {"mttf": "inf", "cut_sets": 1e3}, "bounds": {"mttf": [0, "inf"]}}}}`)
	f.Add(`{"version": 1, "model": "m", "analyses": {"tree/t": {"exact": true, "metrics": {"probability": 1e999}, "facts": {"a": 1e999, "b": -0}}}}`)
	f.Add("null")
	f.Add("<<<<<<< ours\n=======\n>>>>>>> theirs\n")
	read := func(text string) (*snapshot.Snapshot, *baseline.Damage) {
		return baseline.Read(modeltest.FS(map[string]string{"m.json": text}), "m.json", nil)
	}
	f.Fuzz(func(t *testing.T, text string) {
		first, damage := read(text)
		if (first == nil) == (damage == nil) {
			t.Fatalf("got %v and %v", first, damage)
		}
		if first == nil {
			return
		}
		if second, damage := read(string(baseline.Encode(first))); damage != nil || !slices.Equal(snapshot.Keys(first), snapshot.Keys(second)) {
			t.Fatalf("%+v in\n%s", damage, baseline.Encode(first))
		}
	})
}
