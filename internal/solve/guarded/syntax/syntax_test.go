package syntax

import (
	"testing"

	"github.com/modellint/modellint/internal/diag/source"
	"github.com/modellint/modellint/internal/solve/guarded"
)

func parse(t *testing.T, text string) *guarded.Expr {
	t.Helper()
	e, err := Property(text, source.Pos{}, 20, nil)
	if err != nil {
		t.Fatalf("%s: %v", text, err)
	}
	return e
}

// The grouping is that of PRISM.
func TestOperatorsBindAsInPRISM(t *testing.T) {
	for text, grouped := range map[string]string{
		"a - b - c / d * e": "(a - b) - ((c / d) * e)",
		"-a ^ b ^ c":        "pow(-a, pow(b, c))",
		"!a = b & c | d":    "((!(a = b)) & c) | d",
		"a => b => c":       "a => (b => c)",
		"a <=> b => c":      "(a <=> b) => c",
		"a ? b : c ? d : e": "a ? b : (c ? d : e)",
		"P=? [ F a {b} ]":   "filter(state, P=? [ F a ], b)",
	} {
		if got, want := parse(t, text).String(), parse(t, grouped).String(); got != want {
			t.Errorf("%s reads as %s, want %s", text, got, want)
		}
	}
}

func TestWhatIsPrintedReadsBackTheSame(t *testing.T) {
	for _, text := range []string{
		"a-(b-c)", "a/(b*c)", "(a => b) => c", "!(a & b)", "(a ? b : c)+1.0", "1e-20",
		`P>=0.5 [ a U[1,2] "b" ]`, "P=? [ G<(t) a ]", `R{"r"}=? [ C<=10 ]`, "R{2}=? [ I=1 ]", "filter(max, S=? [ a ], true)",
	} {
		if got := parse(t, text).String(); got != text {
			t.Errorf("%s is printed as %s", text, got)
		}
	}
}

func TestAMistakeKnowsItsKind(t *testing.T) {
	for text, want := range map[string]guarded.Fault{
		"a +": guarded.BadSyntax, "floor(1, 2)": guarded.BadSyntax, "1e999": guarded.BadValue, "1e-999": guarded.BadValue,
		"P=? [ F G a ]": guarded.Unsupported, "((((((((((((((((((((((a))))))))))))))))))))))": guarded.TooDeep,
	} {
		if _, err := Property(text, source.Pos{}, 20, nil); !guarded.IsFault(err, want) {
			t.Errorf("%s gives %v", text, err)
		}
	}
}
