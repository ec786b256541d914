package markov

import (
	"math"
	"slices"

	"github.com/modellint/modellint/internal/algo/parallel"
)

const (
	mostSquared = 4000 // states; two dense matrices of them are held
	seriesTerms = 28
)

// leap is what happens over one stretch of time: for each state, the chance of each state after it,
// then the chance of having left, then what was gathered from the source.
type leap [][]float64

// halvings says how often to halve the time, until a path with more jumps in one stretch than the
// series has terms is negligible, even beside the longest way through the system.
func (c *course) halvings() int {
	if c.Discrete {
		return int(math.Log2(c.time)) + 1
	}
	return int(math.Ceil(math.Log2(max(2*largest(c.outflows())*c.time, 4*float64(c.States())))))
}

func (c *course) squaringCost() float64 {
	n := float64(c.States())
	if n > mostSquared || math.IsInf(largest(c.outflows())*c.time*2, 1) {
		return math.Inf(1)
	}
	return float64(c.halvings())*n*n*(n+2)/2 + seriesTerms*n*float64(c.size())
}

// square finds the leap over a very short time and doubles it again and again, so its cost grows
// only with the logarithm of the time. All terms are positive, which keeps each entry's relative
// error small (Xue and Ye, Numerische Mathematik 110, 2008). Scaling each row back to a sum of 1
// stops that error from doubling along with the time.
func (c *course) square(m *meter) []Result {
	n, halvings := c.States(), c.halvings()
	x := slices.Clone(c.initial)
	var l leap
	if c.Discrete {
		l = c.jumpFrom(c.standStill(), 1, c.stay)
	} else {
		l = c.series(math.Ldexp(c.time, -halvings))
	}
	for bit := range halvings {
		if c.Discrete && math.Mod(math.Floor(math.Ldexp(c.time, -bit)), 2) == 1 {
			x = l.apply(x)
		}
		l = l.twice()
		if !m.Spend(n * n * (n + 2) / 2) {
			return nil
		}
	}
	if !c.Discrete {
		x = l.apply(x)
	}
	results := make([]Result, len(c.wanted))
	for i, state := range c.wanted {
		results[i] = around(x[state], 16*roundoff*float64((n+seriesTerms)*(halvings+1)), math.Ldexp(c.underflow()/1e15, halvings)+c.underflow())
	}
	return results
}

func newLeap(n int) leap {
	l, store := make(leap, n), make([]float64, n*(n+2))
	for i := range l {
		l[i] = store[i*(n+2) : (i+1)*(n+2)]
	}
	return l
}

func (c *course) standStill() leap {
	l := newLeap(c.States())
	for i := range l {
		l[i][i] = 1
	}
	return l
}

// jumpFrom puts one jump, with the rates scaled to probabilities, before a leap.
func (c *course) jumpFrom(l leap, scale float64, stay []float64) leap {
	n := len(l)
	longer := newLeap(n)
	for i, row := range longer {
		row[n], row[n+1] = scale*c.exit[i], scale*c.source[i]
		addScaled(row, l[i], scale*stay[i])
		targets, rates := c.Row(i)
		for k, target := range targets {
			addScaled(row, l[target], scale*rates[k])
		}
	}
	return longer
}

// series is uniformisation over a time in which the clock ticks once on average.
func (c *course) series(time float64) leap {
	stay := c.outflows()
	for i := range stay {
		stay[i] = 1/time - stay[i]
	}
	sum, term, weight := newLeap(c.States()), c.standStill(), 1/math.E
	for ticks := 1; ticks <= seriesTerms; ticks++ {
		for i := range sum {
			addScaled(sum[i], term[i], weight)
		}
		term, weight = c.jumpFrom(term, time, stay), weight/float64(ticks)
	}
	return sum
}

func (l leap) twice() leap {
	n := len(l)
	doubled := newLeap(n)
	pieces := min(parallel.Workers(), 1+n/64)
	parallel.Each(pieces, func(piece int) {
		for i := piece; i < n; i += pieces {
			row := doubled[i]
			copy(row[n:], l[i][n:])
			for k, chance := range l[i][:n] {
				if chance > 0 {
					addScaled(row, l[k], chance)
				}
			}
			total := 0.0
			for _, chance := range row[:n+1] {
				total += chance
			}
			for j := range row {
				row[j] /= total
			}
		}
	})
	return doubled
}

func (l leap) apply(x []float64) []float64 {
	later := make([]float64, len(l))
	for i, row := range l {
		later[i] = row[len(l)+1]
		for j, value := range x {
			later[i] += row[j] * value
		}
	}
	return later
}

func addScaled(sum, term []float64, scale float64) {
	term = term[:len(sum)]
	for j := range sum {
		sum[j] += scale * term[j]
	}
}
