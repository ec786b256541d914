package markov

import "math"

// ladder holds the ways to solve one strongly connected system. Each reports whether it succeeded.
type ladder struct {
	eliminate  func(most cost) bool
	iterate    func(patience, most float64) bool // in sweeps; it takes up where it left off
	multilevel func() bool
}

// smallSystem is the number of states up to which elimination is worth a try whatever their graph.
const smallSystem = 3000

// narrow reports whether elimination is the first thing to try.
func narrow(states, transitions int) bool { return states <= smallSystem || transitions <= 2*states }

// wide reports whether so many components run side by side that looking for a sparse elimination is
// likely a waste of time.
func (s *system) wide() bool { return s.States() > 10*smallSystem && s.Transitions() > 7*s.States() }

// climb tries the ways in the order of their likely cost. Elimination is immune to stiffness but
// fills in where the system is wide; iteration is the reverse; and aggregation covers systems that
// are both stiff and wide.
func (l ladder) climb(s *system) bool {
	size, unlimited := float64(s.size()), math.Inf(1)
	return narrow(s.States(), s.Transitions()) && l.eliminate(cost{work: 2e5 + 200*size, fill: unlimited}) ||
		l.iterate(24, 600) ||
		!s.wide() && l.eliminate(cost{work: 1e7 + 4000*size, fill: unlimited}) ||
		l.multilevel() ||
		l.iterate(250, 10000) ||
		l.eliminate(cost{work: unlimited, fill: unlimited}) ||
		l.iterate(1000, 1e7)
}

// pursuit runs an iteration until its gap is small enough, or until that looks too far off.
type pursuit struct {
	advance func() (gap float64)
	cost    int // of one advance
	aim     float64
	gaps    []float64
}

// run reports whether the aim was reached. It gives up once it has had so many steps to get going,
// and its pace over the later half of them says that it needs more than the most.
func (p *pursuit) run(m *meter, patience, most float64) bool {
	for m.Spend(p.cost) {
		gap := p.advance()
		if gap <= p.aim {
			return true
		}
		p.gaps = append(p.gaps, gap)
		if done := float64(len(p.gaps)); done >= patience {
			pace := math.Log(p.gaps[len(p.gaps)/2]/gap) / (done / 2)
			if !(pace > 0) || done+math.Log(gap/p.aim)/pace > most {
				return false
			}
		}
	}
	return false
}

// solveComponent returns the values at rest of a strongly connected system that can be left.
func solveComponent(m *meter, s *system) []Result {
	var (
		results []Result
		ratio   *ratioIteration
		chase   = pursuit{cost: 4 * s.size(), aim: iterationAim, advance: func() float64 { return ratio.advance() }}
	)
	ladder{
		eliminate: func(most cost) bool {
			order, expected := plan(m, s, most)
			if order == nil {
				return false
			}
			f, _ := eliminate(m, s, order, expected)
			if f != nil {
				results = f.bounded(m, s.source)
			}
			return f != nil
		},
		iterate: func(patience, most float64) bool {
			if ratio == nil {
				ratio = newRatioIteration(s)
			}
			reached := chase.run(m, patience, most)
			results = ratio.results()
			return reached
		},
		multilevel: func() bool {
			proven := solveByAggregation(m, s)
			if proven != nil {
				results = proven
			}
			return proven != nil
		},
	}.climb(s)
	return results
}

// solveByAggregation returns certified values, or nil. Corrections drown in rounding when the system
// is left very rarely indeed, so it then turns to the cycles from a home state.
func solveByAggregation(m *meter, s *system) []Result {
	if ml := newMultilevel(m, s); ml != nil {
		if proven := certify(m, ml, s.source); proven != nil && allCertified(proven) {
			return proven
		}
	}
	cycles := renewal{whole: s}
	if solve := cycles.aggregated(m); solve != nil {
		if proven := cycles.atRest(solve); proven != nil && allCertified(proven) {
			return proven
		}
	}
	return nil
}
