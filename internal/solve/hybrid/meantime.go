package hybrid

import (
	"math"

	"github.com/modellint/modellint/internal/solve/markov"
)

const (
	coarsestStep, finestStep = 1.0 / 2, 1.0 / 512 // in the logarithm of time
	negligible               = 1e-10              // as a share of an area
)

// Survival is the probability that a condition which lasts does not hold yet, as a function of time.
type Survival struct {
	// Mean is the area under it: the mean time until the condition holds.
	Mean markov.Result

	// Longest bounds the mean time, from any state, until no test can change any more.
	Longest float64

	condition *Condition
	known     map[float64]markov.Result
}

// Survival finds the mean time of a condition over a system that lasts.
func (c *Condition) Survival() (*Survival, error) {
	s := &Survival{condition: c, known: map[float64]markov.Result{}}
	ends := map[*law]ending{}
	for _, l := range c.laws {
		var err error
		ends[l], err = l.ending(c.options)
		if err != nil {
			return nil, err
		}
	}
	for _, cluster := range c.clusters {
		s.Longest += ends[cluster.law].longest
	}
	inTheEnd := c.assign(func(l *law) []float64 { return evenly(ends[l].statesIn) })
	switch {
	case !math.IsInf(c.diagram.LogProbability(inTheEnd).No, -1):
		s.Mean = markov.Exactly(math.Inf(1))
	case c.HoldsAtFirst():
		s.Mean = markov.Exactly(0)
	default:
		s.Mean = s.refine()
	}
	return s, c.options.Err()
}

// At gives the survival at a time.
func (s *Survival) At(hours float64) markov.Result {
	result, known := s.known[hours]
	if !known {
		p, doubt := s.condition.at(hours)
		margin := min(p.No*doubt.relative, doubt.absolute)
		result = markov.Result{Value: p.No, Low: max(0, p.No-margin), High: min(1, p.No+margin)}
		s.known[hours] = result
	}
	return result
}

// refine takes the trapezoidal rule in the logarithm of time, which for sums of exponentials
// converges geometrically, and halves its step until that changes nothing.
func (s *Survival) refine() markov.Result {
	unknown := markov.Result{High: math.Inf(1)}
	if math.IsInf(s.Longest, 1) {
		return unknown
	}
	coarse := s.integrate(coarsestStep)
	for step := coarsestStep / 2; step >= finestStep && coarse.High-coarse.Low < coarse.Value/2; step /= 2 {
		fine := s.integrate(step)
		change := math.Abs(fine.Value-coarse.Value) / fine.Value
		if change < markov.Tolerance/10 {
			return markov.Result{Value: fine.Value, Low: fine.Low * (1 - change), High: fine.High * (1 + change)}
		}
		coarse = fine
	}
	return unknown
}

// integrate walks outwards from one hour until what is left on each side is negligible.
func (s *Survival) integrate(step float64) (area markov.Result) {
	add := func(weight float64, alive markov.Result) {
		area.Value += weight * alive.Value
		area.Low += weight * alive.Low
		area.High += weight * alive.High
	}
	for k := 1; s.condition.options.Err() == nil; k++ {
		hours := math.Exp(float64(k) * step)
		alive := s.At(hours)
		add(step*hours, alive)
		if hours > 1/tiny || alive.High-alive.Low > 0.5 {
			return markov.Result{High: math.Inf(1)}
		}
		if alive.Value*(s.Longest+hours) <= negligible*area.Value {
			break
		}
	}
	for k := 0; s.condition.options.Err() == nil; k-- {
		hours := math.Exp(float64(k) * step)
		alive := s.At(hours)
		add(step*hours, alive)
		// Before this, the survival is 1 as nearly as matters, and the rest of the sum is geometric.
		if (1-alive.Value)*hours <= negligible*area.Value || hours < tiny {
			add(step*hours/math.Expm1(step), markov.Exactly(1))
			break
		}
	}
	return area
}

// ending is how a chain whose tests last comes to its final outcome.
type ending struct {
	statesIn []int   // by outcome, the states in which that is final
	longest  float64 // bounds the mean time until then
}

func (l *law) ending(options markov.Options) (ending, error) {
	final := l.finalStates()
	e := ending{statesIn: make([]int, len(l.outcomes))}
	waits := make([]float64, len(final))
	for state, isFinal := range final {
		if isFinal {
			e.statesIn[l.outcomeOf[state]]++
		} else {
			waits[state] = 1
		}
	}
	if l.star != nil && l.star.repair == 0 && l.star.total > 0 {
		e.longest = 1 / l.star.total
		return e, nil
	}
	means, err := markov.Absorb(options, l.chain, markov.Problem{Stop: final, Earn: waits})
	for _, mean := range means {
		e.longest = max(e.longest, mean.High)
	}
	return e, err
}

// finalStates tells from which states no other outcome can be reached.
func (l *law) finalStates() []bool {
	final := make([]bool, l.chain.States())
	sources := make([][]int32, len(final))
	var open []int32
	for state := range final {
		final[state] = true
		targets, _ := l.chain.Row(state)
		for _, target := range targets {
			sources[target] = append(sources[target], int32(state))
			if l.outcomeOf[target] != l.outcomeOf[state] {
				open = append(open, int32(state))
			}
		}
	}
	for len(open) > 0 {
		state := open[len(open)-1]
		open = open[:len(open)-1]
		if final[state] {
			final[state], open = false, append(open, sources[state]...)
		}
	}
	return final
}
