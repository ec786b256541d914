package space

import (
	"cmp"
	"math"

	"github.com/modellint/modellint/internal/algo/parallel"
	"github.com/modellint/modellint/internal/diag/phrase"
	"github.com/modellint/modellint/internal/solve/guarded"
	"github.com/modellint/modellint/internal/solve/markov"
	"github.com/modellint/modellint/internal/solve/markov/compile"
)

type reward struct {
	guarded.Reward
	guard, value *compile.Term
}

// Earnings gives the reward that each state earns in a unit of time. With steps, that includes the
// rewards of its moves, each weighted by its rate.
func (s *Space) Earnings(opt markov.Options, rewards *guarded.Rewards, steps bool) ([]float64, error) {
	var items []reward
	work := 0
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
			items, work = append(items, reward{item, guard, value}), work+guard.Size()+value.Size()
		}
		if steps && item.OnStep {
			work += s.Chain.Transitions() / s.table.count
		}
	}
	if err := s.afford(work); err != nil {
		return nil, err
	}
	ignored := s.machine.unrewarded(items)
	earnings := make([]float64, s.table.count)
	errs := make([]error, (len(earnings)+rewardBatch-1)/rewardBatch)
	parallel.Each(len(errs), func(batch int) {
		current := s.machine.newStepper(s.stop)
		current.traced, current.ignored, current.err = true, ignored, opt.Err()
		for state := batch * rewardBatch; state < min(len(earnings), (batch+1)*rewardBatch) && current.err == nil; state++ {
			earnings[state] = current.earn(s.table.state(state), items)
		}
		errs[batch] = current.err
	})
	return earnings, cmp.Or(errs...)
}

const rewardBatch = 1 << 14 // states

// unrewarded tells which actions have no bearing on the rewards. In discrete time all have, since
// they share out one step.
func (m *machine) unrewarded(items []reward) []bool {
	rewarded := map[string]bool{}
	for _, item := range items {
		rewarded[item.Action] = rewarded[item.Action] || item.OnStep
	}
	ignored := make([]bool, len(m.actions))
	for _, c := range m.commands {
		ignored[c.action] = !m.discrete && !rewarded[c.source.Action]
	}
	return ignored
}

func (s *stepper) earn(packed []uint64, items []reward) float64 {
	s.enter(packed)
	total, expanded := 0.0, false
	for i := range items {
		item := &items[i]
		if !item.guard.Holds(s.values()) {
			continue
		}
		frequency := 1.0
		if item.OnStep {
			if !expanded {
				s.reset()
				s.expand()
				expanded = true
			}
			frequency = s.rateOf(item.Action)
			if frequency == 0 {
				continue
			}
		}
		value := item.value.Number(s.values())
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
