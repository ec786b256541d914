package expr

import (
	"slices"
	"testing"
)

func TestPathsTakeIndices(t *testing.T) {
	for text, want := range map[string][]string{
		"Bscu.Channel[2].Wrong": {"Bscu", "Channel[2]", "Wrong"},
		"'main pump'[10].Dry":   {"main pump[10]", "Dry"},
	} {
		parsed, err := Parse(text, 1)
		if err != nil || !slices.Equal(parsed.Path, want) || Join(want) != text {
			t.Errorf("%q gives %v (%v), and is written %q", text, parsed, err, Join(want))
		}
	}
	for _, text := range []string{"A[*].x", "A[].x", "A[1.x", "A[1.5].x", "A[n].x", "any()", "any(not A.x)", "count(3)"} {
		if _, err := Parse(text, 20); err == nil || err.Kind != BadSyntax {
			t.Errorf("%q gives %v, want a syntax error", text, err)
		}
	}
}

func TestQuantifiersRangeOverInstances(t *testing.T) {
	threeCopies := func(name *Expr) (*Expr, *Error) {
		if name.Op != Names {
			return In(0, 1, 1), nil
		}
		return &Expr{Op: Names, Args: []*Expr{In(0, 1, 1), In(1, 1, 1), In(2, 1, 1)}}, nil
	}
	for text, want := range map[string]int{
		"any(P.x)": 1, "all(P.x)": 0, "count(P.x) == 2": 1, "count(P.x, Q.x) == 4": 1, "P.x": 0, "count == false": 1,
	} {
		parsed, err := Parse(text, 20)
		if err != nil {
			t.Fatalf("%q: %v", text, err)
		}
		checked, err := Check(parsed, Boolean, threeCopies)
		if err != nil || checked.Eval(at(0, 1, 1)) != want {
			t.Errorf("%q is not %d (%v)", text, want, err)
		}
	}
}
