package markov

import (
	"github.com/modellint/modellint/internal/diag/limit"
)

// factors is a system with its states eliminated one by one, after Grassmann, Taksar and Heyman
// (Operations Research 33, 1985). Each pivot is the sum of the rates that are left in its row, so
// nothing is ever subtracted, and every figure has a small relative error however stiff the chain
// (O'Cinneide, Numerische Mathematik 65, 1993).
type factors struct {
	order []int32 // the states, as they are eliminated; all else is by place in this order
	lower Chain   // the rates to earlier states, at the time that each of those goes
	upper Chain   // the probabilities of going on to each later state
	pivot []float64
	work  []float64
}

// smallestPivot leaves room below it for the digits that underflow would take.
const smallestPivot = 1e-290

// plan returns an order of elimination whose cost is no more than given, or nil.
func plan(m *meter, s *system, most cost) ([]int32, cost) {
	const tiny = 12
	if n := float64(s.States()); n <= tiny {
		return sequence(s.States()), cost{n * n * n, n * n}
	}
	most.work = min(most.work, m.left())
	most.fill = min(most.fill, float64(m.opt.Limits.Of(limit.ChainTransitions)), 1<<30)
	return minimumDegree(m, &s.Chain, most)
}

// eliminate factors a system. It returns nil if the work runs out, or if some state is so hard to
// get away from that the chance underflows; then it also returns that state, and otherwise -1.
func eliminate(m *meter, s *system, order []int32, expected cost) (f *factors, trap int32) {
	n, room := len(order), int(expected.fill/2)
	f = &factors{order: order, pivot: make([]float64, n), work: make([]float64, n)}
	for _, half := range []*Chain{&f.lower, &f.upper} {
		*half = Chain{Start: make([]int32, 1, n+1), To: make([]int32, 0, room), Rate: make([]float64, 0, room)}
	}
	place, exit := make([]int32, n), make([]float64, n)
	for i, state := range order {
		place[state] = int32(i)
	}
	row := sparseRow{value: f.work, used: newBitQueue(n)}
	for i, state := range order {
		targets, rates := s.Row(int(state))
		for k, target := range targets {
			row.add(place[target], rates[k])
		}
		exit[i] = s.exit[state]
		steps := f.reduce(int32(i), &row, exit)
		if !m.Spend(steps) {
			return nil, -1
		}
		if f.pivot[i] < smallestPivot {
			return nil, state
		}
	}
	return f, -1
}

// reduce reroutes a row's transitions around the earlier states, and stores what is left of it.
func (f *factors) reduce(i int32, row *sparseRow, exit []float64) (steps int) {
	first, pivot := len(f.upper.To), 0.0
	for j := row.used.pop(0); j >= 0; j = row.used.pop(j) {
		rate := row.value[j]
		row.value[j] = 0
		switch {
		case j == i, rate == 0: // a loop changes nothing
		case j > i:
			f.upper.To, f.upper.Rate = append(f.upper.To, j), append(f.upper.Rate, rate)
			pivot += rate
		default:
			f.lower.To, f.lower.Rate = append(f.lower.To, j), append(f.lower.Rate, rate)
			exit[i] += rate * exit[j]
			targets, chances := f.upper.Row(int(j))
			row.addScaled(targets, chances, rate)
			steps += len(targets)
		}
	}
	pivot += exit[i]
	for k := first; k < len(f.upper.Rate); k++ {
		f.upper.Rate[k] /= pivot
	}
	f.pivot[i], exit[i] = pivot, exit[i]/pivot
	f.lower.Start, f.upper.Start = append(f.lower.Start, int32(len(f.lower.To))), append(f.upper.Start, int32(len(f.upper.To)))
	return steps + 1
}

func (f *factors) size() int { return f.lower.Transitions() + f.upper.Transitions() + 4*len(f.order) }

// solve sets x to the values at rest for a source.
func (f *factors) solve(m *meter, source, x []float64) bool {
	for i, state := range f.order {
		f.work[i] = (source[state] + f.lower.inflow(i, f.work)) / f.pivot[i]
	}
	for i := len(f.order) - 1; i >= 0; i-- {
		f.work[i] += f.upper.inflow(i, f.work)
		x[f.order[i]] = f.work[i]
	}
	return m.Spend(f.size())
}

// bounded solves for a source, with bounds. A rate lost to underflow does harm for as long as the
// chain stays, so the mean time to leave is part of them.
func (f *factors) bounded(m *meter, source []float64) []Result {
	n := len(source)
	x, time := make([]float64, n), make([]float64, n)
	f.solve(m, source, x)
	f.solve(m, filled(n, 1.0), time)
	largest := 1.0
	for _, value := range x {
		largest = max(largest, value)
	}
	results := make([]Result, n)
	for i := range results {
		results[i] = around(x[i], 8*roundoff*float64(n), 1e-315*largest*time[i])
	}
	return results
}
