package prob

import (
	"math"
	"testing"
)

func TestBothEndsKeepTheirDigits(t *testing.T) {
	rare := OfHazard(1e-20)
	for name, c := range map[string]struct{ got, want float64 }{
		"either of two rare events":   {rare.Or(rare).Yes, 2e-20},
		"both of them":                {rare.And(rare).Yes, 1e-40},
		"not both of two likely ones": {rare.Not().And(rare.Not()).No, 2e-20},
		"a small hazard":              {rare.Hazard(), 1e-20},
		"a large hazard":              {OfHazard(100).Hazard(), 100},
	} {
		if !(math.Abs(c.got/c.want-1) < 1e-15) {
			t.Errorf("%s: %g, want %g", name, c.got, c.want)
		}
	}
}

func TestAnUnknownChanceSpreads(t *testing.T) {
	var unknown P
	for _, c := range []P{unknown.Not(), unknown.Or(Always), Never.And(unknown)} {
		if c.Known() {
			t.Errorf("got %v", c)
		}
	}
}
