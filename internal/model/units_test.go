package model

import (
	"math"
	"testing"
)

func TestQuantitiesAsPeopleWriteThem(t *testing.T) {
	for text, want := range map[string]Quantity{
		"8760h": {Value: 8760, Dimension: Time}, "8 hours": {Value: 8, Dimension: Time}, "1 Year": {Value: 8760, Dimension: Time},
		"90 min": {Value: 1.5, Dimension: Time}, "1800 s": {Value: 0.5, Dimension: Time}, "9e5 ms": {Value: 0.25, Dimension: Time},
		"2 days": {Value: 48, Dimension: Time}, "8\u00a0h": {Value: 8, Dimension: Time},
		"4000 fit": {Value: 4e-6, Dimension: Rate}, "13.8FIT": {Value: 1.38e-8, Dimension: Rate}, "2E-6/h": {Value: 2e-6, Dimension: Rate},
		"2e-6 1/h": {Value: 2e-6, Dimension: Rate}, "876 per year": {Value: 0.1, Dimension: Rate}, "1 / s": {Value: 3600, Dimension: Rate},
		"3 h^-1": {Value: 3, Dimension: Rate}, "1e−3 /h": {Value: 1e-3, Dimension: Rate},
		"3 months": {Value: 2190, Dimension: Time}, "2 failures per million hours": {Value: 2e-6, Dimension: Rate},
		"0.5 %/1000 h": {Value: 5e-6, Dimension: Rate}, "1e-3 per demand": {Value: 1e-3, Dimension: Fraction},
		"5 %": {Value: 0.05, Dimension: Fraction}, ".5": {Value: 0.5}, "010": {Value: 10}, "0e999999999": {},
	} {
		if got, err := ParseQuantity(text); err != nil || got.Value != want.Value || got.Dimension != want.Dimension {
			t.Errorf("%q: got %+v, %v; want %+v", text, got, err, want)
		}
	}
}

func TestWhatIsAmbiguousOrOutOfRangeIsRefused(t *testing.T) {
	for _, text := range []string{"", "1,000", "0,5", "1 000", "1.000.000", "1_000", "0x10", "5 m", "3 fortnights", "2 /1e6", "2 /FIT", "5 _", "NaN", ".inf", "1e999", "1e-999", "1/3", "5 h h", "5 /"} {
		if got, err := ParseQuantity(text); err == nil {
			t.Errorf("%q: got %+v", text, got)
		}
	}
}

func TestTheComplementIsTakenInDecimal(t *testing.T) {
	for text, want := range map[string]float64{"0.999999999999": 1e-12, "99.9999%": 1e-6, "0.99999999999999999999": 1e-20} {
		if got, _ := ParseQuantity(text); got.Complement != want {
			t.Errorf("%s: got %v", text, got.Complement)
		}
	}
	above, _ := ParseQuantity("1.00000000000000000001")
	if _, err := above.As(Fraction); err == nil {
		t.Error("a fraction just above 1 passed")
	}
}

func FuzzParseQuantity(f *testing.F) {
	f.Add("2e-6 /h")
	f.Add("99.9 %")
	f.Fuzz(func(t *testing.T, text string) {
		if got, err := ParseQuantity(text); err == nil && (math.IsNaN(got.Value) || math.IsInf(got.Value, 0)) {
			t.Errorf("%q gave %v", text, got.Value)
		}
	})
}
