package space

import (
	"cmp"
	"fmt"
	"math"
	"math/bits"
	"strings"

	"github.com/modellint/modellint/internal/diag/phrase"
	"github.com/modellint/modellint/internal/solve/guarded"
	"github.com/modellint/modellint/internal/solve/markov/compile"
)

// sumTolerance is how far from 1 the probabilities of a command may add up.
const sumTolerance = 1e-6

// stepper works out the moves of one state after another. Each goroutine has its own.
type stepper struct {
	*machine
	stop    *compile.Term
	ignored []bool // by action, those whose moves are not wanted
	allowed int    // the most work for one state; past it, the state's moves are void
	err     error

	// The moves, which expand appends to.
	targets   []uint64
	rates     []float64
	traced    bool
	trace     []*guarded.Command // the commands of each move, if traced
	traceEnds []int

	// The current state.
	packed   []uint64
	state    compile.State // read it through values
	unpacked bool
	first    int // its first move
	tried    int // its updates, in all their combinations
	work     int
	enabled  commandSet

	ready   []int32 // the enabled commands of the current action
	chosen  []*guarded.Command
	partial []uint64 // the target, as far as each party has made it
}

func (m *machine) newStepper(stop *compile.Term) *stepper {
	parties := m.mostParties()
	return &stepper{
		machine: m, stop: stop, allowed: math.MaxInt,
		state:   compile.State{Values: make([]int32, len(m.layout.fields))},
		enabled: newCommandSet(len(m.commands)),
		chosen:  make([]*guarded.Command, parties),
		partial: make([]uint64, (parties+1)*m.layout.words),
	}
}

func (s *stepper) reset() {
	s.targets, s.rates, s.trace, s.traceEnds = s.targets[:0], s.rates[:0], s.trace[:0], s.traceEnds[:0]
}

func (s *stepper) target(move int) []uint64 {
	return s.targets[move*s.layout.words : (move+1)*s.layout.words]
}

// enter makes a state the current one.
func (s *stepper) enter(packed []uint64) { s.packed, s.unpacked = packed, false }

// values returns the current state as terms take it. Tables spare most states the unpacking.
func (s *stepper) values() *compile.State {
	if !s.unpacked {
		s.layout.unpack(s.packed, s.state.Values)
		s.unpacked, s.work = true, s.work+len(s.state.Values)
	}
	return &s.state
}

// expand appends the moves of the current state. It leaves any error in s.err.
func (s *stepper) expand() {
	s.first, s.tried, s.work = len(s.rates), 0, 0
	if s.stop == nil || s.spend(s.stop.Size()) && !s.stop.Holds(s.values()) {
		s.findEnabled()
		s.takeActions()
		if s.symmetries != nil && !s.traced {
			s.countMoves()
		}
		if s.urgent != nil || s.symmetries != nil {
			s.settleMoves()
		}
	}
	if s.discrete {
		normalise(s.rates[s.first:])
	}
	if fault := s.state.Fault; fault != nil {
		s.err = s.inState(fault)
	}
}

func (s *stepper) takeActions() {
	last := -1
	for w, enabled := range s.enabled {
		for heralds := enabled & s.heralds[w]; heralds != 0; heralds &= heralds - 1 {
			index := s.commands[w*64+bits.TrailingZeros64(heralds)].action
			if index == last || s.ignored != nil && s.ignored[index] {
				continue
			}
			last = index
			if a := &s.actions[index]; s.gather(a) && (s.traced || len(s.ready) > a.parties() || !s.takeShortcut()) {
				copy(s.partial, s.packed)
				s.combine(s.ready, 0, 1)
			}
		}
	}
}

// combine takes each update of each command of one party, and then those of the next.
func (s *stepper) combine(enabled []int32, party int, rate float64) {
	words := s.layout.words
	before, after := s.partial[party*words:(party+1)*words], s.partial[(party+1)*words:(party+2)*words]
	own := 1
	for own < len(enabled) && s.commands[enabled[own]].party == party {
		own++
	}
	for _, index := range enabled[:own] {
		c := &s.commands[index]
		s.chosen[party] = c.source
		sum := 0.0
		for i := range c.updates {
			s.tried++
			if s.tried > s.most && s.err == nil {
				s.fail(guarded.Errorf(guarded.TooLarge, c.source.Pos, "the steps from one state are past %s", s.limits.Describe(s.mostBy)))
			}
			if s.err != nil || !s.spend(c.updates[i].cost) {
				return
			}
			weight := s.weigh(c, i)
			sum += weight
			if weight == 0 || s.err != nil {
				continue
			}
			after[0] = before[0]
			if words > 1 { // a call would cost more than the one word
				copy(after, before)
			}
			s.assign(c, &c.updates[i], after)
			if own < len(enabled) {
				s.combine(enabled[own:], party+1, rate*weight)
			} else {
				s.emit(after, party+1, rate*weight)
			}
		}
		if s.discrete && math.Abs(sum-1) > sumTolerance {
			s.fail(guarded.Errorf(guarded.BadSum, c.source.Pos, "the probabilities of this command sum to %s, not 1", phrase.Number(sum)))
		}
	}
}

func (s *stepper) weigh(c *command, update int) float64 {
	term := c.updates[update].weight
	weight := term.Value
	if !term.IsConstant {
		weight = term.Number(s.values())
	}
	if weight >= 0 && weight <= math.MaxFloat64 {
		return weight
	}
	noun := "rate"
	if s.discrete {
		noun = "probability"
		if weight < 0 && weight > -1e-14 {
			return 0 // what rounding leaves of 1-p-q
		}
	}
	s.fail(guarded.Errorf(guarded.BadValue, c.source.Updates[update].Weight.Pos.Or(c.source.Pos),
		"a %s must be finite and not negative, but this one is %s", noun, phrase.Number(weight)))
	return 0
}

func (s *stepper) assign(c *command, u *update, packed []uint64) {
	for i := range u.assignments {
		a := &u.assignments[i]
		value := a.value.Value
		if !a.value.IsConstant {
			value = a.value.Number(s.values())
		}
		if !a.admits(value) {
			s.err = cmp.Or[error](s.err, &RangeError{Command: c.source, Assignment: *a.source,
				Value: int(value), Low: int(a.min), High: int(a.max), State: s.describe(s.values().Values)})
			return
		}
		a.set(packed, int32(value))
	}
}

// Rates outside this range would overflow or vanish in the solver's products.
const slowest, fastest = 1e-280, 1e100

func (s *stepper) emit(target []uint64, parties int, rate float64) {
	if rate < slowest || rate > fastest {
		s.fail(guarded.Errorf(guarded.BadValue, s.chosen[0].Pos, "this step has the weight %s, and only %g to %g can be computed with",
			phrase.Number(rate), slowest, fastest))
	}
	s.targets = append(s.targets, target[0])
	if len(target) > 1 {
		s.targets = append(s.targets, target[1:]...)
	}
	s.rates = append(s.rates, rate)
	if s.traced {
		s.trace = append(s.trace, s.chosen[:parties]...)
		s.traceEnds = append(s.traceEnds, len(s.trace))
	}
}

// normalise makes the enabled commands of a discrete-time program equally likely.
func normalise(probabilities []float64) {
	sum := 0.0
	for _, p := range probabilities {
		sum += p
	}
	if sum != 1 {
		for i := range probabilities {
			probabilities[i] /= sum
		}
	}
}

func (s *stepper) fail(err *guarded.Error) {
	if s.err == nil {
		s.err = s.inState(err)
	}
}

func (s *stepper) inState(err *guarded.Error) error {
	return guarded.Errorf(err.Fault, err.Pos, "%s, in the state %s", err.Message, s.describe(s.values().Values))
}

func (m *machine) describe(values []int32) string {
	const most = 24
	var parts []string
	for i, v := range m.scope.Variables {
		switch {
		case i == most:
			return strings.Join(parts, ", ") + ", ..."
		case v.Type == guarded.BoolType:
			parts = append(parts, fmt.Sprintf("%s=%t", v.Name, values[i] != 0))
		default:
			parts = append(parts, fmt.Sprintf("%s=%d", v.Name, values[i]))
		}
	}
	return cmp.Or(strings.Join(parts, ", "), "that has no variables")
}
