package markov

import "math"

// level solves a stiff system that is too large to eliminate. Gauss-Seidel sweeps settle the fast
// time scale, and a correction from the aggregated system the slower ones: iterative aggregation
// (Koury, McAllister and Stewart, SIAM J. Alg. Disc. Meth. 5, 1984), applied again to the coarse
// system until that can be eliminated.
type level struct {
	*system
	outflow []float64

	groups *aggregation // nil if sweeps alone must do
	coarse *level
	direct *factors // instead of coarse

	coarseSource, correction []float64
}

const (
	mostLevels   = 12
	coarseCycles = 2
)

// newLevel builds the hierarchy under a system. Its coarsest level may cost so much to eliminate.
func newLevel(m *meter, s *system, most cost, depth int) *level {
	l := &level{system: s, outflow: s.outflows()}
	if depth == mostLevels {
		return l
	}
	l.groups = aggregate(m, s)
	if l.groups == nil {
		return l
	}
	coarse := l.groups.coarsen(s)
	l.coarseSource, l.correction = make([]float64, coarse.States()), make([]float64, coarse.States())
	if order, expected := plan(m, coarse, most); order != nil {
		l.direct, _ = eliminate(m, coarse, order, expected)
	}
	if l.direct == nil {
		l.coarse = newLevel(m, coarse, most, depth+1)
	}
	return l
}

// cycle improves x, and reports whether the work may go on.
func (l *level) cycle(m *meter, source, x []float64) bool {
	for i := len(x) - 1; i >= 0; i-- {
		x[i] = (source[i] + l.inflow(i, x)) / l.outflow[i]
	}
	if l.groups != nil {
		l.correct(m, source, x)
	}
	for i := range x {
		x[i] = (source[i] + l.inflow(i, x)) / l.outflow[i]
	}
	return m.Spend(3 * l.size())
}

func (l *level) correct(m *meter, source, x []float64) {
	clear(l.coarseSource)
	clear(l.correction)
	for i, group := range l.groups.group {
		l.coarseSource[group] += l.groups.weight[i] * (source[i] + l.drift(i, x))
	}
	if l.direct != nil {
		l.direct.solve(m, l.coarseSource, l.correction)
	} else {
		// A level that has hardly shrunk gets one cycle, or the cost would double with each.
		for range min(coarseCycles, max(1, l.size()/(2*l.coarse.size()))) {
			l.coarse.cycle(m, l.coarseSource, l.correction)
		}
	}
	for i, group := range l.groups.group {
		x[i] += l.correction[group]
	}
}

// multilevel is a hierarchy whose speed of convergence has been measured.
type multilevel struct {
	*level
	contraction float64 // of the error, in one cycle

	residual, change, previous []float64
}

const (
	slowestContraction = 0.97
	trialCycles        = 60
	mostCycles         = 1500
)

// newMultilevel tries the hierarchy on a problem whose answer is known: with no source, the values
// are 0, so whatever is left of a rough start is error. It returns nil if that shrinks too slowly.
func newMultilevel(m *meter, s *system) *multilevel {
	size := float64(s.size())
	ml := &multilevel{level: newLevel(m, s, cost{work: 1e6 + 1000*size, fill: 1e3 + 2*size}, 0)}
	n := s.States()
	ml.residual, ml.change, ml.previous = make([]float64, n), make([]float64, n), make([]float64, n)
	x, none := ml.change, ml.residual
	for i := range x {
		x[i] = 1 + float64(uint32(i)*2654435761>>22)/1024
	}
	errors := []float64{2}
	for cycles := 1; cycles <= trialCycles && errors[cycles-1] > 1e-14 && errors[cycles-1] < 1e60 && ml.cycle(m, none, x); cycles++ {
		largest := 0.0
		for _, value := range x {
			largest = max(largest, math.Abs(value))
		}
		errors = append(errors, largest)
		from := cycles * 2 / 3
		ml.contraction = math.Pow(largest/errors[from], 1/float64(cycles-from))
	}
	if !(ml.contraction <= slowestContraction) || m.left() <= 0 {
		return nil
	}
	return ml
}

// solve improves the guess in x until the measured contraction puts its relative error near rounding.
// The cycles work on the change to x, since the rounding of x itself, times the stiffness, would keep
// them from settling.
func (ml *multilevel) solve(m *meter, source, x []float64) bool {
	const aim, cyclesPerResidual = 1e-11, 30
	rate := max(ml.contraction, 0.2)
	for range mostCycles / cyclesPerResidual {
		for i := range x {
			ml.residual[i], ml.change[i] = source[i]+ml.drift(i, x), 0
		}
		settled := false
		for cycles := 0; cycles < cyclesPerResidual && !settled; cycles++ {
			copy(ml.previous, ml.change)
			if !ml.cycle(m, ml.residual, ml.change) {
				return false
			}
			settled = true
			for i := 0; settled && i < len(x); i++ {
				settled = math.Abs(ml.change[i]-ml.previous[i])*rate <= (1-rate)*aim*math.Abs(x[i]+ml.change[i])+negligible
			}
		}
		addScaled(x, ml.change, 1)
		if settled {
			return true
		}
	}
	return false
}
