package summary

import (
	"fmt"
	"math"
	"math/big"
	"strconv"
	"strings"

	"github.com/modellint/modellint/internal/model"
	"github.com/modellint/modellint/internal/model/analysis"
	"github.com/modellint/modellint/lint"
)

const (
	// UsualDigits is how many significant digits a table of changes shows.
	UsualDigits = 3
	mostDigits  = 16

	// NoValue stands in a table for a figure that is not known.
	NoValue = "–"
)

// Show writes a metric's value for people.
func Show(metric string, value *lint.Number, digits int) string {
	if value == nil {
		return NoValue
	}
	number, info := value.Float64(), analysis.Metric(metric).Info()
	if number > 0.9 && number < 1 {
		digits = min(mostDigits, digits+int(-math.Log10(1-number))) // never rounded up to 1
	}
	switch {
	case info.Notation == analysis.Whole && len(value.String()) <= 24:
		return value.String()
	case info.Notation == analysis.Scientific && number > 0 && number <= 0.9:
		mantissa, exponent, _ := strings.Cut(strconv.FormatFloat(number, 'e', digits-1, 64), "e")
		power, _ := strconv.Atoi(exponent)
		return mantissa + "e" + strconv.Itoa(power)
	case info.Notation == analysis.Percentage:
		return analysis.Digits(100*number, digits) + "%"
	case info.Dimension == model.Time && !math.IsInf(number, 0):
		return analysis.Digits(number, digits) + " h"
	}
	return analysis.Digits(number, min(mostDigits, digits+1))
}

// showPair writes two values with as many digits as it takes to tell them apart.
func showPair(metric string, before, after *lint.Number) (string, string) {
	if before != nil && after != nil && !analysis.Close(before.Float64(), after.Float64(), 1e-9) {
		for digits := UsualDigits; digits <= mostDigits; digits++ {
			if old, current := Show(metric, before, digits), Show(metric, after, digits); old != current {
				return old, current
			}
		}
	}
	return Show(metric, before, UsualDigits), Show(metric, after, UsualDigits)
}

// delta words the change between two values: a difference for counts, and else a percentage.
func delta(metric string, before, after lint.Number) string {
	if old, current := before.Int(), after.Int(); analysis.Metric(metric).IsCount() && old != nil && current != nil {
		if difference := new(big.Int).Sub(current, old); difference.Sign() == 0 {
			return "same count"
		} else if difference.IsInt64() {
			return fmt.Sprintf("%+d", difference)
		}
	}
	percent := 100 * growth(before, after)
	switch size := math.Abs(percent); {
	case size == 0:
		return ""
	case math.IsInf(percent, 1):
		return "up"
	case math.IsInf(percent, -1):
		return "down"
	case percent >= 1e5:
		return "×" + analysis.Digits(1+percent/100, 2)
	case size >= 10 && (percent > -99.5 || percent <= -100):
		return fmt.Sprintf("%+.0f%%", percent)
	case size >= 0.1:
		return fmt.Sprintf("%+.1f%%", max(percent, -99.9))
	}
	return fmt.Sprintf("%+.1g%%", percent)
}

// growth is the change as a fraction of the value before.
func growth(before, after lint.Number) float64 {
	old, current := before.Float64(), after.Float64()
	switch {
	case old == current:
		return 0
	case math.IsInf(old, 0):
		return -old
	}
	return (current - old) / math.Abs(old)
}
