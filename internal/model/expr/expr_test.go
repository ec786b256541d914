package expr

import (
	"slices"
	"strings"
	"testing"
)

// The test scope has the integers x (slot 0, from -3 to 5) and n (slot 1, from 1 to 3). Every other
// name but "unknown" tests whether x is positive.
func scope(name *Expr) (*Expr, *Error) {
	switch Join(name.Path) {
	case "x":
		return &Expr{Op: Read, Slot: 0, Low: -3, High: 5}, nil
	case "n":
		return &Expr{Op: Read, Slot: 1, Low: 1, High: 3}, nil
	case "unknown":
		return nil, Errorf(BadName, name.Span, "unknown")
	}
	return In(0, 1, 5), nil
}

func compile(text string, want Type) (*Expr, *Error) {
	parsed, err := Parse(text, 20)
	if err != nil {
		return nil, err
	}
	return Check(parsed, want, scope)
}

func at(values ...int) func(int) int { return func(slot int) int { return values[slot] } }

func TestValues(t *testing.T) {
	for _, text := range []string{
		"1 + 2 * 3 == 7", "10 - 3 - 2 = 5", "-x == 3", "2 - -x == -1", "x / n == -2", "x % n == 1", "12 / 2 / 3 == 2",
		"min(x, 0, n) == -3 and max(x, n) == 2", "true or false and false", "not x > 0 and n > 0", "!Up && (n != 1 || Up)",
		"Up == false", "(x < 0) + Up + (n >= 2) == 2", "not not true", "x\n<=\t-3",
	} {
		if e, err := compile(text, Boolean); err != nil || e.Eval(at(-3, 2)) != 1 {
			t.Errorf("%q does not hold (%v)", text, err)
		}
	}
}

func TestNamesSurviveQuoting(t *testing.T) {
	for _, path := range [][]string{
		{"Pump", "failed"}, {"main-pump", "stuck open"}, {"v1.2", "it's"}, {"Насос", "故障"}, {"पंप", "बंद"}, {"and", "2nd"}, {"''"},
	} {
		if e, err := Parse(Join(path), 1); err != nil || !slices.Equal(e.Path, path) {
			t.Errorf("%q came back as %v (%v)", path, e, err)
		}
	}
	if got := Join([]string{"पंप", "a-b"}); got != "पंप.'a-b'" {
		t.Errorf("got %s", got)
	}
}

func TestErrorsHaveKindAndPlace(t *testing.T) {
	for text, want := range map[string]struct {
		kind ErrorKind
		span Span
	}{
		"Up AND Up":                 {BadSyntax, Span{3, 3}},
		"故障 and and":                {BadSyntax, Span{7, 3}},
		"(Up or Up":                 {BadSyntax, Span{0, 1}},
		"Up or 'a b":                {BadSyntax, Span{6, 4}},
		"Up and":                    {BadSyntax, Span{5, 1}},
		"x > 2.5":                   {BadSyntax, Span{4, 3}},
		"x > 99999999999":           {BadSyntax, Span{4, 11}},
		"0 < x < 3":                 {BadSyntax, Span{6, 1}},
		"Up.":                       {BadSyntax, Span{2, 1}},
		"x ? 1":                     {BadSyntax, Span{2, 1}},
		"abs(x) > 1":                {BadSyntax, Span{0, 3}},
		"Up or unknown":             {BadName, Span{6, 7}},
		"x + 1":                     {BadType, Span{0, 5}},
		"Up and x":                  {BadType, Span{7, 1}},
		"Up > 1":                    {BadType, Span{0, 2}},
		"x == Up":                   {BadType, Span{5, 2}},
		"x + true > 1":              {BadType, Span{4, 4}},
		"n / x > 1":                 {BadType, Span{4, 1}},
		"x * 2000000000 > 1":        {BadType, Span{0, 14}},
		strings.Repeat("(", 100000): {TooDeep, Span{21, 1}},
		strings.Repeat("-", 100000): {TooDeep, Span{21, 1}},
		strings.Repeat("1*", 10000): {TooDeep, Span{41, 1}},
	} {
		if _, err := compile(text, Boolean); err == nil || err.Kind != want.kind || err.Span != want.span {
			t.Errorf("%.30q: got %#v, want %v", text, err, want)
		}
	}
}

func TestLongChainsDoNotNest(t *testing.T) {
	for _, text := range []string{strings.Repeat("Up or ", 5000) + "Up", strings.Repeat("n - ", 5000) + "n < 0"} {
		if _, err := compile(text, Boolean); err != nil {
			t.Error(err)
		}
	}
}

// Whatever passes the check must evaluate, within the bounds that the check promised.
func FuzzExpression(f *testing.F) {
	for _, seed := range []string{"x * n - 3 / n", "min(x % n, -x) + A.'b c'", "(not Up or x >= 2) + 1", "'it''s'.é", "max("} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		e, err := compile(text, Integer)
		if err != nil {
			if err.Span.From < 0 || err.Span.Width < 0 || err.Span.From > len([]rune(text)) {
				t.Fatalf("the error lies at %v", err.Span)
			}
			return
		}
		for x := -3; x <= 5; x++ {
			for n := 1; n <= 3; n++ {
				if value := e.Eval(at(x, n)); value < e.Low || value > e.High {
					t.Fatalf("%d lies outside %d to %d", value, e.Low, e.High)
				}
			}
		}
	})
}
