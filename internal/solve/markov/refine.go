package markov

import "math"

// refined holds values to twice the precision of a float, as high + low. A stiff system needs that
// many digits before its residual says anything.
type refined struct {
	*multilevel
	source, high, low []float64
	residual          []float64 // after an update
	doubt             []float64 // a bound on the true residual, with the rounding of the computed one
}

func newRefined(ml *multilevel, source []float64) *refined {
	vector := func() []float64 { return make([]float64, len(source)) }
	r := &refined{multilevel: ml, source: source, high: vector(), low: vector(), residual: vector(), doubt: vector()}
	copy(r.residual, source)
	return r
}

// improve is one step of iterative refinement.
func (r *refined) improve(m *meter) bool {
	correction := make([]float64, len(r.high))
	cycles := 2 + math.Log(1e-8)/math.Log(max(r.contraction, 0.01))
	for range int(cycles) {
		if !r.cycle(m, r.residual, correction) {
			return false
		}
	}
	for i, change := range correction {
		sum, lost := twoSum(r.high[i], change)
		r.high[i], r.low[i] = twoSum(sum, lost+r.low[i])
	}
	for i := range r.high {
		r.measure(i)
	}
	return m.Spend(8 * r.size())
}

// measure works out one row's residual with compensated products and sums (Ogita, Rump and Oishi,
// SIAM J. Sci. Comput. 26, 2005).
func (r *refined) measure(i int) {
	sum, lost, scale := r.source[i], 0.0, r.source[i]
	add := func(rate, high, low float64) {
		difference, rest := twoSum(high, -r.high[i])
		product := float64(rate * difference) // the conversion forbids fusing it into the sum
		var dropped float64
		sum, dropped = twoSum(sum, product)
		lost += dropped + math.FMA(rate, difference, -product) + rate*(rest+(low-r.low[i]))
		scale += rate * (math.Abs(high) + math.Abs(r.high[i]))
	}
	targets, rates := r.Row(i)
	for k, target := range targets {
		add(rates[k], r.high[target], r.low[target])
	}
	add(r.exit[i], 0, 0)
	r.residual[i] = sum + lost
	r.doubt[i] = math.Abs(r.residual[i]) + scale*roundoff*roundoff*float64(len(targets)+2)
}

func twoSum(a, b float64) (sum, lost float64) {
	sum = a + b
	part := sum - a
	return sum, (a - (sum - part)) + (b - part)
}

// excess returns the largest ratio of a residual to a positive vector.
func (r *refined) excess(scale []float64) float64 {
	worst := 0.0
	for i, doubt := range r.doubt {
		worst = max(worst, doubt/scale[i])
	}
	return worst
}

const mostRefinements = 10

// certify solves for a source and proves the error, or returns nil.
//
// The system's matrix A has no negative entry in its inverse. So if A·y ≥ t/2 and the residual of x
// is at most η·t, then x is within 2η·y of the truth. Here t is the flow of value through each state.
func certify(m *meter, ml *multilevel, source []float64) []Result {
	x := newRefined(ml, source)
	for range 2 { // enough to know the size of each value
		if !x.improve(m) {
			return nil
		}
	}
	flow := make([]float64, len(source))
	for i := range flow {
		flow[i] = ml.outflow[i]*math.Abs(x.high[i]) + 1e-270
	}
	y := newRefined(ml, flow)
	for round := 0; round == 0 || !(y.excess(flow) <= 0.5); round++ {
		if round == mostRefinements || !y.improve(m) {
			return nil
		}
	}
	results := make([]Result, len(source))
	for round := 0; ; round++ {
		margin, tight := 2*x.excess(flow), true
		for i := range results {
			results[i] = around(x.high[i], 1e-12, margin*y.high[i])
			tight = tight && margin*y.high[i] <= iterationAim*x.high[i]+1e-250
		}
		if tight || round == mostRefinements || !x.improve(m) {
			return results
		}
	}
}
