package hybrid

import (
	"math"

	"github.com/modellint/modellint/internal/solve/markov"
)

// Reached gives the probability that the condition holds at some moment up to a time.
//
// If it may cease to hold, only bounds can be had without the joint chain. It is no less likely than
// at any one moment, and no more likely than the expected number of times that it comes to hold.
func (c *Condition) Reached(hours float64) (markov.Result, error) {
	if c.HoldsAtFirst() {
		return markov.Exactly(1), nil
	}
	last, err := c.At(hours)
	if c.Lasts() || err != nil || hours == 0 {
		return last, err
	}
	if !c.Possible() {
		return markov.Exactly(0), nil
	}
	q := &entries{Condition: c, peak: last.Low}
	high := min(1, max(q.expected(hours), last.High))
	return markov.Result{Value: high, Low: min(q.peak, high), High: high}, c.options.Err()
}

// entries integrates the rate at which a condition comes to hold.
type entries struct {
	*Condition
	peak    float64 // the greatest probability that the condition is known to have had
	samples int
}

const (
	panelRatio     = 4
	panelTolerance = 1e-6
	mostSamples    = 20_000
)

// expected bounds the expected number of entries from above. The panels shrink towards time 0, until
// no chain can have moved much within the first.
func (q *entries) expected(hours float64) (total float64) {
	fastest := 0.0
	for _, l := range q.laws {
		fastest = max(fastest, l.fastest())
	}
	for to := hours; to > 0; {
		from := to / panelRatio
		if to*fastest < 1 {
			from = 0
		}
		total += q.refine(from, to, q.gauss(from, to), total)
		to = from
	}
	if math.IsNaN(total) {
		return math.Inf(1)
	}
	return total * (1 + panelTolerance)
}

// refine halves a panel until that changes little, and adds the last change to be safe.
func (q *entries) refine(from, to, whole, elsewhere float64) float64 {
	if q.samples > mostSamples || q.options.Err() != nil {
		return math.Inf(1)
	}
	middle := from + (to-from)/2
	left, right := q.gauss(from, middle), q.gauss(middle, to)
	change := math.Abs(left + right - whole)
	if !(change > 10*panelTolerance*(left+right+elsewhere)) {
		return left + right + change
	}
	return q.refine(from, middle, left, elsewhere+right) + q.refine(middle, to, right, elsewhere+left)
}

// The Gauss-Legendre rule of four points, from the middle of [-1, 1] outwards.
var (
	gaussNodes   = [...]float64{0.3399810435848563, 0.8611363115940526}
	gaussWeights = [...]float64{0.6521451548625461, 0.3478548451374538}
)

func (q *entries) gauss(from, to float64) (sum float64) {
	half := (to - from) / 2
	for i, node := range gaussNodes {
		sum += gaussWeights[i] * (q.rate(from+half*(1-node)) + q.rate(from+half*(1+node)))
	}
	return sum * half
}

// rate gives the failure frequency at a time: the flow through each transition, times the probability
// that the other chains are such that it decides. It overstates the frequency where one step makes
// some tests hold and others cease to.
func (q *entries) rate(hours float64) (total float64) {
	q.samples++
	p, doubt := q.at(hours)
	q.peak = max(q.peak, p.Yes-min(p.Yes*doubt.relative, doubt.absolute))
	flows := make(map[*law][]float64, len(q.laws))
	for _, l := range q.laws {
		for _, r := range l.rises {
			flows[l] = append(flows[l], l.mean(q.options, r.rates, hours).High)
		}
	}
	q.gains(func(l *law, gains []float64) {
		for i, r := range l.rises {
			total += flows[l][i] * max(0, gains[r.to]-gains[r.from])
		}
	})
	return total * (1 + doubt.relative)
}
