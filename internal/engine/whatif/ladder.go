package whatif

import (
	"math"
	"math/big"
	"slices"
	"strconv"
	"strings"

	"github.com/modellint/modellint/internal/engine/modeldiff"
	"github.com/modellint/modellint/internal/model"
	"github.com/modellint/modellint/internal/model/analysis"
)

// ladder is the round values that a number could take in one direction, the nearest first,
// each written in the number's own unit.
type ladder struct {
	rungs  []string
	raises bool
}

const (
	decades     = 15 // beyond that, a number is as good as 0 or infinite
	extraCopies = 3
)

// laddersOf returns the directions in which changing a number could be a remedy. A worse part is none,
// though more safe failures pad a ratio, and keep a component from its dangerous ones.
func laddersOf(n *modeldiff.Number) []ladder {
	return slices.DeleteFunc(directionsOf(n), func(l ladder) bool {
		if l.raises {
			return n.Harm&model.Up != 0
		}
		return n.Harm&model.Down != 0
	})
}

// directionsOf leaves out the numbers that only ask an easier question, and the shares of a whole.
func directionsOf(n *modeldiff.Number) []ladder {
	q := n.Quantity
	key := model.KeyNamed(n.Key)
	value, unit := splitUnit(q.Text)
	if n.Rivals != nil || value <= 0 || key.Question || n.Key == "share" {
		return nil
	}
	down, up := ladder{rungs: withUnit(roundValues(value, -1), unit)}, ladder{rungs: withUnit(roundValues(value, +1), unit), raises: true}
	isFraction := q.Dimension == model.Fraction || q.Dimension == model.Bare && key.Dimension != model.Rate && key.Dimension != model.Time && q.Value < 1
	if isFraction {
		up.rungs = withUnit(towardsOne(q, value/q.Value), unit)
	}
	fewer, more := ladder{rungs: wholeNumbers(value, 1)}, ladder{rungs: wholeNumbers(value, value+extraCopies), raises: true}
	switch {
	case key.Dimension == model.Whole && key.Worse == model.Down:
		return []ladder{more}
	case key.Dimension == model.Whole:
		return []ladder{fewer}
	case n.Key == "" && q.Dimension == model.Bare && value == math.Trunc(value) && value <= 20:
		return []ladder{fewer, more}
	}
	return []ladder{down, up}
}

// splitUnit parts "4000 FIT" into 4000 and " FIT".
func splitUnit(text string) (float64, string) {
	for end := len(text); end > 0; end-- {
		if value, err := strconv.ParseFloat(text[:end], 64); err == nil {
			if strings.HasPrefix(text[end:], "1") {
				return value, " " + text[end:]
			}
			return value, text[end:]
		}
	}
	return 0, ""
}

func withUnit(values []string, unit string) []string {
	for i := range values {
		values[i] += unit
	}
	return values
}

// roundValues lists the numbers of two significant digits beyond start.
func roundValues(start float64, direction int) []string {
	var values []string
	const perDecade = 90
	first := perDecade * (int(math.Floor(math.Log10(start))) - direction)
	for rung := first; len(values) < decades*perDecade; rung += direction {
		decade := int(math.Floor(float64(rung) / perDecade))
		value, err := strconv.ParseFloat(strconv.Itoa(10+rung-decade*perDecade)+"e"+strconv.Itoa(decade-1), 64)
		if err != nil || value == 0 {
			break
		}
		if float64(direction)*(value-start) > 0 {
			values = append(values, analysis.Digits(value, 2))
		}
	}
	return values
}

// towardsOne lists fractions whose distance from 1 is round. scale is 100 for a percentage.
func towardsOne(q model.Quantity, scale float64) []string {
	if q.Complement <= 0 {
		return nil
	}
	values := roundValues(q.Complement, -1)
	for i, distance := range values {
		exact, _ := new(big.Rat).SetString(distance)
		exact.Sub(big.NewRat(1, 1), exact).Mul(exact, big.NewRat(int64(math.Round(scale)), 1))
		digits, _ := exact.FloatPrec()
		values[i] = exact.FloatString(digits)
	}
	return values
}

// mostWholeNumbers bounds a ladder of counts.
const mostWholeNumbers = 1000

// wholeNumbers lists those after from, up to and with to.
func wholeNumbers(from, to float64) []string {
	var values []string
	for n, step := int(from), int(math.Copysign(1, to-from)); n != int(to) && len(values) < mostWholeNumbers; {
		n += step
		values = append(values, strconv.Itoa(n))
	}
	return values
}
