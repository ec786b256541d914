package summary

import (
	"testing"

	"github.com/modellint/modellint/lint"
)

func TestFiguresAndTheirChangeAreNeverShownAsTheSameOrAsCertain(t *testing.T) {
	number := func(text string) *lint.Number {
		var n lint.Number
		if err := n.UnmarshalJSON([]byte(text)); err != nil {
			t.Fatal(err)
		}
		return &n
	}
	for _, c := range []struct {
		metric, before, after string
		want                  [3]string
	}{
		{"probability", "0.0471", "0.198", [3]string{"4.71e-2", "1.98e-1", "+320%"}},
		{"probability", "0.1", "0.10001", [3]string{"1.0000e-1", "1.0001e-1", "+0.01%"}},
		{"probability", "0", "1e-9", [3]string{"0", "1.00e-9", "up"}},
		{"probability", "0.5", "1e-9", [3]string{"5.00e-1", "1.00e-9", "-99.9%"}},
		{"probability", "1e-9", "0.5", [3]string{"1.00e-9", "5.00e-1", "×5e8"}},
		{"coverage", "1", "0.999999", [3]string{"100%", "99.9999%", "-0.0001%"}},
		{"mttf", `"inf"`, "8760", [3]string{"inf", "8760 h", "down"}},
		{"cut_sets", "9007199254740992", "9007199254740993", [3]string{"9007199254740992", "9007199254740993", "+1"}},
	} {
		before, after := number(c.before), number(c.after)
		got := [3]string{2: delta(c.metric, *before, *after)}
		got[0], got[1] = showPair(c.metric, before, after)
		if got != c.want {
			t.Errorf("%s from %s to %s: got %q, want %q", c.metric, c.before, c.after, got, c.want)
		}
	}
}
