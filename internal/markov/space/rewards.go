package space

import (
	"math"

	"github.com/modellint/modellint/internal/markov"
	"github.com/modellint/modellint/internal/markov/compile"
	"github.com/modellint/modellint/internal/model/guarded"
	"github.com/modellint/modellint/internal/phrase"
)

type reward struct {
	guarded.Reward
	guard, value *compile.Term
}

// Earnings gives the reward that each state earns in a unit of time. With steps, that includes the
// rewards of its moves, each weighted by its rate.
func (s *Space) Earnings(opt markov.Options, rewards *guarded.Rewards, steps bool) ([]float64, error) {
	var items []reward
	for _, item := range rewards.Items {
		guard, err := s.machine.scope.Typed(item.Guard, guarded.BoolType)
		if err != nil {
			return nil, err
		}
		value, err := s.machine.scope.Typed(item.Value, guarded.RealType)
		if err != nil {
			return nil, err
		}
		if steps || !item.OnStep {
			items = append(items, reward{item, guard, value})
		}
	}
	current := s.machine.newStepper(s.stop)
	current.traced = true
	earnings := make([]float64, s.table.count)
	for state := range earnings {
		if state%tellEvery == 0 && opt.Err() != nil {
			return nil, opt.Err()
		}
		if earnings[state] = current.earn(s.table.state(state), items); current.err != nil {
			return nil, current.err
		}
	}
	return earnings, nil
}

func (s *stepper) earn(packed []uint64, items []reward) float64 {
	s.layout.unpack(packed, s.state.Values)
	total, expanded := 0.0, false
	for i := range items {
		item := &items[i]
		if !item.guard.Holds(&s.state) {
			continue
		}
		frequency := 1.0
		if item.OnStep {
			if !expanded {
				s.reset()
				s.expand(packed)
				expanded = true
			}
			if frequency = s.rateOf(item.Action); frequency == 0 {
				continue
			}
		}
		value := item.value.Number(&s.state)
		if value < 0 || value > fastest || math.IsNaN(value) {
			s.fail(guarded.Errorf(guarded.BadValue, item.Value.Pos.Or(item.Pos),
				"a reward must be finite and not negative, but this one is %s", phrase.Number(value)))
		}
		total += frequency * value
	}
	if s.state.Fault != nil {
		s.fail(s.state.Fault)
	}
	return total
}

// rateOf adds up the traced moves that have an action.
func (s *stepper) rateOf(action string) float64 {
	sum := 0.0
	for move, end := range s.traceEnds {
		if s.trace[end-1].Action == action {
			sum += s.rates[move]
		}
	}
	return sum
}
