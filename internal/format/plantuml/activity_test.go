package plantuml_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/modellint/modellint/internal/model/analysis"
	"github.com/modellint/modellint/internal/testkit/modeltest"
)

func TestAForkThatDoesNotWaitIsUntranslated(t *testing.T) {
	for _, ending := range []string{"end merge", "end fork {or}"} {
		convert(t, uml("fork", ":a;", "fork again", ":b;", ending, ":c;")).WantFindings("untranslated:2")
	}
}

func TestInsertingAStepRenamesNoOther(t *testing.T) {
	lines := []string{
		":log;", "if () then ([ready])", ":log;", "fork", ":a;", "fork again", ":b;", "end fork", "else", ":log;", "endif",
		"repeat", "fork", ":c;", "fork again", ":d;", "end fork", "repeat while", ":e;",
	}
	names := func(lines []string) []string {
		return slices.Sorted(slices.Values(convert(t, uml(lines...)).Source.Document.Get("activities", "d", "steps").Without("new").Keys()))
	}
	for at := range len(lines) + 1 {
		if got := names(slices.Insert(slices.Clone(lines), at, ":new;")); !slices.Equal(got, names(lines)) {
			t.Errorf("a step before line %d changes %q to %q", at, names(lines), got)
		}
	}
}

// randomBlock writes nested blocks, and returns the chance that a run through them meets no failure.
func randomBlock(r *rand.Rand, text *strings.Builder, depth int) float64 {
	survives := 1.0
	for range 1 + r.IntN(2) {
		p := float64(1+r.IntN(8)) / 10
		switch kind := r.IntN(5); {
		case depth == 0 || kind == 0:
			fmt.Fprintf(text, ":step {probability = %g};\n", p/8)
			survives *= 1 - p/8
		case kind == 1:
			fmt.Fprintf(text, "if (q) then (yes {probability = %g})\n", p)
			yes := randomBlock(r, text, depth-1)
			text.WriteString("else\n")
			survives *= p*yes + (1-p)*randomBlock(r, text, depth-1)
			text.WriteString("endif\n")
		case kind == 2:
			text.WriteString("fork\n")
			survives *= randomBlock(r, text, depth-1)
			text.WriteString("fork again\n")
			survives *= randomBlock(r, text, depth-1)
			text.WriteString("end fork\n")
		case kind == 3:
			fmt.Fprintf(text, "while (q) is ({probability = %g})\n", p)
			survives *= (1 - p) / (1 - p*randomBlock(r, text, depth-1))
			text.WriteString("endwhile\n")
		default:
			text.WriteString("repeat\n")
			pass := randomBlock(r, text, depth-1)
			survives *= pass * (1 - p) / (1 - p*pass)
			fmt.Fprintf(text, "repeat while (q) is ({probability = %g})\n", p)
		}
	}
	return survives
}

func TestNestedBlocksAgreeWithTheirClosedForm(t *testing.T) {
	for seed := range uint64(100) {
		var text strings.Builder
		survives := randomBlock(rand.New(rand.NewPCG(seed, 1)), &text, 3)
		outcome := modeltest.AnalyzeFiles(t, "test.puml", map[string]string{"test.puml": uml(text.String())})
		outcome.Want("activity/d", analysis.Probability, 1-survives)
		if t.Failed() {
			t.Fatalf("seed %d:\n%s", seed, text.String())
		}
	}
}
