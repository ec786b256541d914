package space

import (
	"cmp"
	"slices"

	"github.com/modellint/modellint/internal/solve/guarded"
	"github.com/modellint/modellint/internal/solve/markov/compile"
)

// rounds is how often, on average, each urgent command may fire within one move before it is taken for a loop.
const rounds = 100

// separateUrgent takes the urgent commands out of those that race in time.
func (m *machine) separateUrgent() {
	for _, c := range m.commands {
		if c.source.Urgency > 0 {
			m.urgent = append(m.urgent, c)
		}
	}
	m.commands = slices.DeleteFunc(m.commands, func(c command) bool { return c.source.Urgency > 0 })
	slices.SortStableFunc(m.urgent, func(a, b command) int { return cmp.Compare(a.source.Urgency, b.source.Urgency) })
}

// settler follows the urgent commands after a move, to the states in which time passes again. This is
// the elimination of vanishing markings from stochastic Petri nets (Ajmone Marsan, Conte and Balbo, 1984).
type settler struct {
	*stepper
	path  []*guarded.Command // the move's commands so far
	depth int
}

// settleMoves replaces each move of the current state with those to where it comes to rest.
func (s *stepper) settleMoves() {
	words := s.layout.words
	targets, rates := slices.Clone(s.targets[s.first*words:]), slices.Clone(s.rates[s.first:])
	trace, ends := slices.Clone(s.trace), slices.Clone(s.traceEnds)
	s.targets, s.rates = s.targets[:s.first*words], s.rates[:s.first]
	s.trace, s.traceEnds = s.trace[:0], s.traceEnds[:0]

	from := 0
	for move, rate := range rates {
		follower := settler{stepper: s}
		if s.traced {
			follower.path, from = trace[from:ends[move]:ends[move]], ends[move]
		}
		values := make([]int32, len(s.layout.fields))
		s.layout.unpack(targets[move*words:(move+1)*words], values)
		follower.follow(values, rate)
	}
}

// follow emits the moves that go on from a state, which it may change.
func (s settler) follow(values []int32, rate float64) {
	// A long run of unlikely choices leaves less than the solvers can compute with.
	if s.err != nil || rate < slowest || !s.spend(len(values)) {
		return
	}
	state := &compile.State{Values: values}
	enabled := s.mostUrgent(state)
	if len(enabled) == 0 {
		s.rest(values, rate)
		return
	}
	s.depth++
	if s.depth > rounds*len(s.urgent) {
		s.fail(guarded.Errorf(guarded.BadValue, enabled[0].source.Pos, "steps that take no time follow each other for ever"))
		return
	}
	total := 0.0
	for _, c := range enabled {
		total += c.updates[0].weight.Number(state)
	}
	before := s.path
	for _, c := range enabled {
		update := &c.updates[0]
		next := slices.Clone(values)
		for i := range update.assignments {
			a := &update.assignments[i]
			next[a.variable] = int32(a.value.Number(state))
		}
		s.path = append(slices.Clip(before), c.source)
		s.follow(next, rate*update.weight.Number(state)/total)
	}
}

// mostUrgent returns the enabled urgent commands that none is more urgent than.
func (s settler) mostUrgent(state *compile.State) (enabled []*command) {
	for i := range s.urgent {
		c := &s.urgent[i]
		if len(enabled) > 0 && c.source.Urgency != enabled[0].source.Urgency {
			break
		}
		s.work++
		if c.guard.Holds(state) {
			enabled = append(enabled, c)
		}
	}
	return enabled
}

func (s settler) rest(values []int32, rate float64) {
	s.sortCopies(values)
	s.targets = append(s.targets, s.layout.pack(values)...)
	s.rates = append(s.rates, rate)
	if s.traced {
		s.trace = append(s.trace, s.path...)
		s.traceEnds = append(s.traceEnds, len(s.trace))
	}
}

// settledStart returns the state in which the program first rests.
func (m *machine) settledStart(values []int32) ([]uint64, error) {
	if m.urgent == nil && m.symmetries == nil {
		return m.layout.pack(values), nil
	}
	s := m.newStepper(nil)
	s.enter(m.layout.pack(values))
	settler{stepper: s}.follow(values, 1)
	if s.err == nil && len(s.rates) != 1 {
		return nil, guarded.Errorf(guarded.Unsupported, m.urgent[0].source.Pos,
			"a choice is made by chance before any time has passed, so there is no one initial state")
	}
	return s.targets, s.err
}
