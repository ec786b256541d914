package markov

import (
	"math"
	"math/big"
)

// erlangRule recovers a value at a fixed time from implicit Euler steps of mean length time/m.
//
// After k such steps, the values are those at a time with an Erlang distribution (the Post-Widder
// formula for inverting a Laplace transform). If the true value is a polynomial in the time, that is a
// polynomial in k: the power (t/time)^d turns into k(k+1)...(k+d-1)/m^d. So the rule interpolates
// the steps around m, in Newton's form, and undoes that change term by term. The last terms
// estimate the error.
type erlangRule struct {
	nodes   []int     // numbers of steps, from the middle outwards
	weights []float64 // what each of Newton's basis polynomials turns into
}

const (
	erlangDegree = 18
	doubtTerms   = 4
)

func newErlangRule(m int) erlangRule {
	// Nodes are spaced in standard deviations of the Erlang time. Wider ones amplify rounding less,
	// but need more steps before them than the fewest give.
	spacing := 0.8
	if m == fewestSteps {
		spacing = 0.5
	}
	var rule erlangRule
	basis := []*big.Int{big.NewInt(1)} // in the rising powers of k
	for j := range erlangDegree + 1 {
		offset := float64((j+1)/2) * math.Pow(-1, float64(j+1))
		root := math.Sqrt(float64(m)) + (offset+0.1*erlangDegree)*spacing/2
		node := int(math.Round(root * root))
		value := new(big.Int)
		for d := len(basis) - 1; d >= 0; d-- {
			value.Add(value.Mul(value, big.NewInt(int64(m))), basis[d])
		}
		weight, _ := value.Float64()
		rule.nodes, rule.weights = append(rule.nodes, node), append(rule.weights, weight)
		basis = timesRoot(basis, node)
	}
	return rule
}

// timesRoot multiplies by k - node. Times k, the rising power d is the next one less d times itself.
func timesRoot(basis []*big.Int, node int) []*big.Int {
	product := []*big.Int{new(big.Int)}
	for d, coefficient := range basis {
		product[d].Sub(product[d], new(big.Int).Mul(coefficient, big.NewInt(int64(d+node))))
		product = append(product, new(big.Int).Set(coefficient))
	}
	return product
}

// apply takes the values at the nodes, which it overwrites with their divided differences.
func (r erlangRule) apply(samples []float64) (value, doubt float64) {
	// Scaling keeps the differences of tiny values from underflowing.
	_, exponent := math.Frexp(samples[0])
	for i := range samples {
		samples[i] = math.Ldexp(samples[i], -exponent)
	}
	for j := range samples {
		term := samples[j] * r.weights[j]
		value += term
		if j > erlangDegree-doubtTerms {
			doubt += math.Abs(term)
		}
		for i := j + 1; i < len(samples); i++ {
			samples[i] = (samples[i] - samples[j]) / float64(r.nodes[i]-r.nodes[j])
		}
	}
	return math.Ldexp(value, exponent), math.Ldexp(doubt, exponent)
}
