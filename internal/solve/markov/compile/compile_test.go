package compile

import (
	"testing"

	"github.com/modellint/modellint/internal/diag/source"
	"github.com/modellint/modellint/internal/solve/guarded"
	"github.com/modellint/modellint/internal/solve/guarded/syntax"
)

func evaluate(t *testing.T, text string) (float64, error) {
	t.Helper()
	file, err := syntax.Model("ctmc const double p = 0.999999999999; const open; formula circle = circle; global x : [0..1];", source.Pos{}, 20)
	if err != nil {
		t.Fatal(err)
	}
	scope, err := NewScope(file.Program, nil)
	if err != nil {
		t.Fatal(err)
	}
	e, err := syntax.Property(text, source.Pos{}, 20, nil)
	if err != nil {
		t.Fatal(err)
	}
	return scope.Constant(e, guarded.RealType)
}

func TestConstantsAreWorkedOutInDecimals(t *testing.T) {
	for text, want := range map[string]float64{
		"1-p": 1e-12, "1-(true ? p : 0)": 1e-12, "floor(0.3/0.1)": 3, "1/3*3": 1, "7/2": 3.5, "mod(-7, 3)": 2,
		"round(-2.5)": -2, "round(0.49999999999999994)": 0, "false ? mod(1, 0) : 4": 4,
	} {
		if got, err := evaluate(t, text); got != want || err != nil {
			t.Errorf("%s = %g, %v; want %g", text, got, err, want)
		}
	}
}

func TestWhatHasNoConstantValueIsAMistake(t *testing.T) {
	for text, want := range map[string]guarded.Fault{
		"mod(1, 0)": guarded.BadValue, "pow(2, -1)": guarded.BadValue, "pow(2, 60)": guarded.BadValue,
		"1 + true": guarded.BadType, "mod(p, 2)": guarded.BadType, "x": guarded.BadType,
		"open": guarded.OpenConstant, "circle": guarded.Circular, "q": guarded.UnknownName,
	} {
		if _, err := evaluate(t, text); !guarded.IsFault(err, want) {
			t.Errorf("%s gives %v", text, err)
		}
	}
}
