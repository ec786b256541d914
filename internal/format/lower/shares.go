package lower

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/modellint/modellint/internal/diag/source"
	"github.com/modellint/modellint/internal/model"
	"github.com/modellint/modellint/internal/model/document"
)

// thin scales the `rate` or the `after` of a transition into a choice to the share of its firings
// that take one branch. Of the branches' probabilities, one may be nil, to be the rest.
// It fails unless all of these are numbers, and the probabilities add up to 1.
func thin(transition *document.Node, probabilities []*document.Node, branch int) bool {
	share, ok := shareOf(probabilities, branch)
	key, factor := "rate", share
	if transition.Get("rate") == nil {
		key, factor = "after", 1/share
	}
	amount, unit, known := Amount(transition.Get(key))
	// Fifteen digits hide the rounding of the product.
	scaled, err := strconv.ParseFloat(strconv.FormatFloat(amount*factor, 'g', 15, 64), 64)
	if !ok || !known || err != nil || math.IsInf(scaled, 0) || math.IsNaN(scaled) {
		return false
	}
	transition.Set(key, NewQuantity(transition.Get(key).Pos, scaled, unit))
	return true
}

// thinNeeds ends a sentence about a choice for which thin failed.
const thinNeeds = "needs a rate or a mean time before it, and probabilities that add up to 1, all as numbers"

func shareOf(probabilities []*document.Node, branch int) (share float64, ok bool) {
	const tolerance, rounding = 1e-6, 1e-14
	var given []float64
	for i, probability := range probabilities {
		value, _, known := Amount(probability)
		if known {
			given = append(given, value)
		} else if probability != nil {
			return 0, false
		}
		if i == branch {
			share = value
		}
	}
	slices.Sort(given) // so that the rest does not depend on the order of the file
	rest := 1.0
	for _, value := range given {
		rest -= value
	}
	if probabilities[branch] == nil && rest > rounding {
		share = rest
	}
	open := len(probabilities) - len(given)
	return share, open == 1 && rest >= -tolerance || open == 0 && math.Abs(rest) <= tolerance
}

// Amount takes apart a value that Numbers or NewQuantity made. A blank, a parameter and a formula have none.
func Amount(value *document.Node) (amount float64, unit string, ok bool) {
	if !value.IsScalar() {
		return 0, "", false
	}
	if _, err := model.ParseQuantity(value.Text); err != nil {
		return 0, "", false
	}
	digits, unit, _ := strings.Cut(value.Text, " ")
	amount, err := strconv.ParseFloat(digits, 64)
	return amount, unit, err == nil
}

// NewQuantity returns a number with its unit, which may be empty.
func NewQuantity(pos source.Pos, amount float64, unit string) *document.Node {
	if unit == "" {
		return document.NewNumber(pos, amount)
	}
	return document.NewString(pos, strconv.FormatFloat(amount, 'g', -1, 64)+" "+unit)
}
