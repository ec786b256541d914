package flow

import (
	"math/big"
	"strconv"

	"github.com/modellint/modellint/internal/diag/phrase"
	"github.com/modellint/modellint/internal/diag/rule"
	"github.com/modellint/modellint/internal/diag/source"
	"github.com/modellint/modellint/internal/model"
	"github.com/modellint/modellint/internal/model/analysis"
	"github.com/modellint/modellint/internal/solve/prob"
)

// Outcomes are exclusive outcomes, one of which occurs.
type Outcomes struct {
	Name      string // as the subject of a sentence, such as `the guards of "mode"`
	Pos       source.Pos
	Given     []*model.Quantity
	TakesRest bool // one of several may leave its probability out
}

// Chances returns the chance of each outcome, scaled to add up to exactly 1; those that are not
// known are zero values. It reports a wrong sum, and then fails. The sums are made in decimal,
// so that a small rest keeps its digits.
func (o Outcomes) Chances(run *analysis.Run) ([]prob.P, bool) {
	one, tolerance := big.NewRat(1, 1), big.NewRat(1, 1e6)
	shares, sum := make([]*big.Rat, len(o.Given)), new(big.Rat)
	var open []int
	for i, quantity := range o.Given {
		if !quantity.IsKnown() {
			open = append(open, i)
			continue
		}
		shares[i] = decimal(quantity)
		sum.Add(sum, shares[i])
	}
	rest := new(big.Rat).Sub(one, sum)
	if new(big.Rat).Abs(rest).Cmp(tolerance) > 0 && (rest.Sign() < 0 || len(open) == 0) {
		total, _ := sum.Float64()
		remedy := "correct them"
		if o.TakesRest {
			remedy += ", or leave one out to take the rest"
		}
		run.Findings.Add(rule.SumNotOne, o.Pos, "the probabilities of %s add up to %s, not 1; %s", o.Name, phrase.Number(total), remedy)
		return nil, false
	}
	if len(open) > 0 && rest.Sign() < 0 {
		rest = new(big.Rat)
	}
	if len(open) > 0 {
		sum.Add(sum, rest)
	}
	if len(open) == 1 && (o.TakesRest || len(o.Given) == 1) {
		shares[open[0]] = rest
	}
	chances := make([]prob.P, len(shares))
	for i, share := range shares {
		if share != nil {
			share = new(big.Rat).Quo(share, sum)
			chances[i].Yes, _ = share.Float64()
			chances[i].No, _ = share.Sub(one, share).Float64()
		}
	}
	return chances, true
}

// decimal recovers the decimal that a fraction was written as.
func decimal(quantity *model.Quantity) *big.Rat {
	exact := func(value float64) *big.Rat {
		rat, _ := new(big.Rat).SetString(strconv.FormatFloat(value, 'g', -1, 64))
		return rat
	}
	if quantity.Value > 0.5 {
		return new(big.Rat).Sub(big.NewRat(1, 1), exact(quantity.Complement))
	}
	return exact(quantity.Value)
}
