package property_test

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/modellint/modellint/internal/model/analysis"
	"github.com/modellint/modellint/internal/testkit/modeltest"
)

// plant has channels with steps of a millisecond. They are coupled, since each hangs more often the
// more others have, and there is one repair crew.
func plant(channels int) string {
	var text strings.Builder
	text.WriteString("ctmc\nformula down = 0")
	for i := range channels {
		fmt.Fprintf(&text, " + (c%d=2 ? 1 : 0)", i)
	}
	text.WriteString(";\n")
	for i := range channels {
		fmt.Fprintf(&text, `module m%[1]d
  c%[1]d : [0..2];
  [] c%[1]d=0 -> 3600000/(20+%[1]d) : (c%[1]d'=1);
  [] c%[1]d=1 -> 3600000 : (c%[1]d'=0) + (1+%[1]d)*(1+down)/1000 : (c%[1]d'=2);
  [] c%[1]d=2 -> 1/(24*down) : (c%[1]d'=0);
endmodule
`, i)
	}
	return text.String()
}

func benchmark(b *testing.B, model, parameters, formula string) {
	for b.Loop() {
		if outcome := ask(b, model, parameters, formula); !outcome.Get("property/p").Metrics[analysis.PropertyValue].Exact() {
			b.Fatal(outcome.Report())
		}
	}
}

func BenchmarkStiffPlant(b *testing.B) {
	for _, channels := range []int{8, 11} {
		for _, c := range [][2]string{
			{"mission", "P=? [ F<=1000 down=%d ]"}, {"long-mission", "P=? [ F<=100000 down=%d ]"},
			{"mean-time", "T=? [ F down=%d ]"}, {"long-run", "S=? [ down=%d ]"},
		} {
			b.Run(fmt.Sprint(channels, "-channels/", c[0]), func(b *testing.B) { benchmark(b, plant(channels), "", fmt.Sprintf(c[1], channels)) })
		}
	}
}

// BenchmarkPRISMSuite runs models of the PRISM benchmark suite, from the folder that PRISM_MODELS names.
func BenchmarkPRISMSuite(b *testing.B) {
	for _, c := range []struct{ name, file, parameters, formula string }{
		{"cluster-128", "cluster.sm", "N: 128", `S=? [ "premium" ]`},
		{"kanban-4", "kanban.sm", "t: 4", `R{"throughput"}=? [ S ]`},
		{"poll15", "poll15.sm", "", `S=? [ s1=1 & !(s=1 & a=1) ]`},
		{"tandem-511", "tandem.sm", "c: 511", `P=? [ F<=0.2 sc=c ]`},
	} {
		b.Run(c.name, func(b *testing.B) {
			model, err := os.ReadFile(filepath.Join(os.Getenv("PRISM_MODELS"), c.file))
			if err != nil {
				b.Skip(err)
			}
			benchmark(b, string(model), c.parameters, c.formula)
		})
	}
}

// ask evaluates one property, called p, of a PRISM model.
func ask(t testing.TB, model, parameters, formula string) modeltest.Outcome {
	t.Helper()
	return modeltest.AnalyzeFiles(t, "m.model.yaml", map[string]string{
		"m.sm":         model,
		"m.model.yaml": fmt.Sprintf("version: 1\ninclude: [m.sm]\nparameters: {%s}\nproperties:\n  p: %q\n", parameters, formula),
	})
}
