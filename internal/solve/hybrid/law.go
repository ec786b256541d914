package hybrid

import (
	"encoding/binary"
	"math"
	"slices"

	"github.com/modellint/modellint/internal/solve/markov"
	"github.com/modellint/modellint/internal/solve/prob"
)

// An outcome has one of these for each test.
const fails, holds = '0', '1'

// law is a chain as a condition sees it: its states fall into outcomes, by which tests they pass.
type law struct {
	chain     *markov.Chain
	outcomes  []string // the first passes no test
	outcomeOf []int    // by state
	statesIn  []int    // by outcome
	lasts     bool     // no transition makes a test cease to hold
	rises     []rise
	star      *star // or nil

	// These are of the latest time.
	latest   []float64 // by outcome
	margins  []float64
	doubt    doubt
	assigned []prob.P
}

// rise is the transitions out of one outcome that make some tests hold. It leads to the outcome that
// passes those too. Tests that cease to hold in the same step are not heeded, so it may be one that no state has.
type rise struct {
	from, to int
	rates    []float64 // by state
}

func fingerprint(chain *markov.Chain, tests [][]bool) string {
	key := binary.AppendUvarint(nil, uint64(chain.States()))
	for _, start := range chain.Start {
		key = binary.AppendUvarint(key, uint64(start))
	}
	for i, to := range chain.To {
		key = binary.AppendUvarint(key, uint64(to))
		key = binary.LittleEndian.AppendUint64(key, math.Float64bits(chain.Rate[i]))
	}
	for state := range chain.States() {
		key = append(key, outcomeIn(tests, state)...)
	}
	return string(key)
}

func outcomeIn(tests [][]bool, state int) []byte {
	outcome := slices.Repeat([]byte{fails}, len(tests))
	for i, test := range tests {
		if test[state] {
			outcome[i] = holds
		}
	}
	return outcome
}

func newLaw(chain *markov.Chain, tests [][]bool) *law {
	l := &law{chain: chain, lasts: true, star: starOf(chain)}
	numbers := map[string]int{}
	number := func(outcome []byte) int {
		n, known := numbers[string(outcome)]
		if !known {
			n = len(l.outcomes)
			numbers[string(outcome)] = n
			l.outcomes, l.statesIn = append(l.outcomes, string(outcome)), append(l.statesIn, 0)
		}
		return n
	}
	number(slices.Repeat([]byte{fails}, len(tests)))
	for state := range chain.States() {
		outcome := number(outcomeIn(tests, state))
		l.outcomeOf = append(l.outcomeOf, outcome)
		l.statesIn[outcome]++
	}
	for state, from := range l.outcomeOf {
		targets, rates := chain.Row(state)
		for i, target := range targets {
			to := l.outcomeOf[target]
			if to == from {
				continue
			}
			raised := number(union(l.outcomes[from], l.outcomes[to]))
			l.lasts = l.lasts && raised == to
			if raised != from {
				l.rise(from, raised).rates[state] += rates[i]
			}
		}
	}
	return l
}

func union(a, b string) []byte {
	either := []byte(a)
	for i := range either {
		either[i] = max(a[i], b[i])
	}
	return either
}

func (l *law) rise(from, to int) *rise {
	i := slices.IndexFunc(l.rises, func(r rise) bool { return r.from == from && r.to == to })
	if i < 0 {
		i = len(l.rises)
		l.rises = append(l.rises, rise{from, to, make([]float64, l.chain.States())})
	}
	return &l.rises[i]
}

// evenly gives the outcomes probabilities in proportion to some counts.
func evenly(counts []int) []float64 {
	total := 0
	for _, count := range counts {
		total += count
	}
	shares := make([]float64, len(counts))
	for outcome, count := range counts {
		shares[outcome] = float64(count) / float64(total)
	}
	return shares
}

func (l *law) byStates() []float64 { return evenly(l.statesIn) }

func (l *law) atFirst() []float64 {
	certain := make([]float64, len(l.outcomes))
	certain[l.outcomeOf[0]] = 1
	return certain
}

// solve gives the probability of each outcome at a time, and makes that the latest.
func (l *law) solve(options markov.Options, hours float64) []float64 {
	if l.latest == nil {
		l.latest, l.margins = make([]float64, len(l.outcomes)), make([]float64, len(l.outcomes))
	}
	clear(l.latest)
	l.doubt = doubt{}
	if l.star != nil {
		l.star.visit(hours, func(state int, p float64) { l.latest[l.outcomeOf[state]] += p })
		return l.latest
	}
	inside := make([]float64, l.chain.States())
	for outcome := range l.outcomes {
		if l.statesIn[outcome] == 0 {
			continue
		}
		clear(inside)
		for state, own := range l.outcomeOf {
			if own == outcome {
				inside[state] = 1
			}
		}
		result := l.mean(options, inside, hours)
		margin := max(result.High-result.Value, result.Value-result.Low)
		l.latest[outcome], l.margins[outcome] = result.Value, margin
		l.doubt.absolute += margin
		if result.High > tiny {
			l.doubt.relative = max(l.doubt.relative, margin/result.Value)
		}
	}
	if slices.Max(l.latest) == 0 { // the solver gave up, as the doubt says
		l.latest[l.outcomeOf[0]] = 1
	}
	return l.latest
}

// mean gives the mean of some values of the states at a time.
func (l *law) mean(options markov.Options, values []float64, hours float64) markov.Result {
	if l.star != nil {
		sum := 0.0
		l.star.visit(hours, func(state int, p float64) { sum += p * values[state] })
		return markov.Exactly(sum)
	}
	results, err := markov.Transient(options, l.chain, markov.Problem{Final: values, From: []int{0}}, hours)
	if err != nil {
		return markov.Result{High: slices.Max(values)}
	}
	return results[0]
}

// fastest returns the greatest rate at which any state is left.
func (l *law) fastest() (most float64) {
	for state := range l.chain.States() {
		_, rates := l.chain.Row(state)
		total := 0.0
		for _, rate := range rates {
			total += rate
		}
		most = max(most, total)
	}
	return most
}

// star is a chain of competing failure modes that are all repaired at one rate, which may be 0.
// It has a closed form.
type star struct {
	targets       []int32
	rates         []float64
	total, repair float64
}

func starOf(chain *markov.Chain) *star {
	s := &star{}
	s.targets, s.rates = chain.Row(0)
	if len(s.targets) != chain.States()-1 || slices.Contains(s.targets, 0) {
		return nil
	}
	for i, target := range s.targets {
		back, rates := chain.Row(int(target))
		repair := 0.0
		if len(back) == 1 && back[0] == 0 {
			repair = rates[0]
		} else if len(back) > 0 {
			return nil
		}
		if i > 0 && repair != s.repair {
			return nil
		}
		s.total, s.repair = s.total+s.rates[i], repair
	}
	return s
}

func (s *star) visit(hours float64, visit func(state int, p float64)) {
	if s.total == 0 {
		visit(0, 1)
		return
	}
	pace := s.total + s.repair
	settled := prob.OfHazard(pace * hours)
	visit(0, settled.No+settled.Yes*(s.repair/pace))
	for i, target := range s.targets {
		visit(int(target), settled.Yes*(s.rates[i]/pace))
	}
}
