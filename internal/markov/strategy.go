package markov

import "math"

// ladder holds the ways to solve one strongly connected system. Each reports whether it succeeded.
type ladder struct {
	eliminate  func(most cost) bool
	iterate    func(patience, most float64) bool // in sweeps; it takes up where it left off
	multilevel func() bool
}

// climb tries the ways in the order of their likely cost. Elimination is immune to stiffness but
// fills in where many components run side by side; iteration is the reverse; and aggregation
// covers chains that are both stiff and wide.
func (l ladder) climb(s *system) {
	const small = 3000
	size, unlimited := float64(s.size()), math.Inf(1)
	narrow := s.States() <= small || s.Transitions() <= 2*s.States()
	_ = narrow && l.eliminate(cost{work: 2e5 + 200*size, fill: unlimited}) ||
		l.iterate(64, 1500) ||
		l.eliminate(cost{work: 1e7 + 4000*size, fill: unlimited}) ||
		l.multilevel() ||
		l.iterate(500, 20000) ||
		l.eliminate(cost{work: unlimited, fill: unlimited}) ||
		l.iterate(2000, 1e7)
}

// solveComponent returns the values at rest of a strongly connected system that can be left.
func solveComponent(m *meter, s *system) []Result {
	var (
		results []Result
		ratio   *ratioIteration
		chase   = pursuit{cost: 2 * s.size(), aim: iterationAim, advance: func() float64 { return ratio.advance() }}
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
			if ml := newMultilevel(m, s); ml != nil {
				if proven := certify(m, ml, s.source); proven != nil && allCertified(proven) {
					results = proven
					return true
				}
			}
			return false
		},
	}.climb(s)
	return results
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
