package check

import (
	"math"
	"slices"

	"github.com/modellint/modellint/internal/diag/phrase"
	"github.com/modellint/modellint/internal/solve/guarded"
	"github.com/modellint/modellint/internal/solve/markov"
)

func (q *question) reward() ([]markov.Result, error) {
	query := q.expr.Query
	earnings := markov.Indicator(q.left) // 1 everywhere, which is time
	if query.Measure.UsesRewards() {
		rewards, err := q.structure()
		if err != nil {
			return nil, err
		}
		earnings, err = q.space.Earnings(q.opt, rewards, query.Measure != guarded.RewardAt)
		if err != nil {
			return nil, err
		}
	}
	switch query.Measure {
	case guarded.RewardLongRun:
		return markov.LongRun(q.opt, q.space.Chain, earnings, q.states)
	case guarded.RewardAt:
		return q.within(markov.Problem{Final: earnings, From: q.states}, q.window.to)
	case guarded.RewardUpTo:
		return q.within(markov.Problem{Earn: earnings, From: q.states}, q.window.to)
	}
	results, err := q.within(markov.Problem{Stop: q.right, Earn: earnings, Endless: math.Inf(1), From: q.states}, math.Inf(1))
	if err != nil {
		return nil, err
	}
	return results, q.noteInfinities(results)
}

// noteInfinities finds out why a reward is infinite in the states that it was asked of.
func (q *question) noteInfinities(rewards []markov.Result) error {
	isLater := func(state int) bool { return state >= q.space.Initial }
	isInfinite := func(r markov.Result) bool { return math.IsInf(r.Value, 1) }
	if !slices.ContainsFunc(rewards, isInfinite) {
		return nil
	}
	initialOnly := !slices.ContainsFunc(q.states, isLater)
	reaches, err := q.within(markov.Problem{Stop: q.right, Final: markov.Indicator(q.right), From: q.states}, math.Inf(1))
	for i, reach := range reaches {
		if isInfinite(rewards[i]) {
			q.missed = q.missed || reach.High > 0
			q.unreachable = q.unreachable || initialOnly && reach.High == 0
		}
	}
	return err
}

func (q *question) structure() (*guarded.Rewards, error) {
	query, all := q.expr.Query, q.space.Program.Rewards
	if query.Rewards != "" {
		var names []string
		for _, rewards := range all {
			if rewards.Name == query.Rewards {
				return rewards, nil
			}
			names = append(names, rewards.Name)
		}
		return nil, guarded.Errorf(guarded.UnknownName, q.expr.Pos, "there are no rewards %q%s", query.Rewards, phrase.Suggest(query.Rewards, names))
	}
	number := 1.0
	if query.RewardsIndex != nil {
		var err error
		number, err = q.space.Scope().Constant(query.RewardsIndex, guarded.IntType)
		if err != nil {
			return nil, err
		}
	}
	if number < 1 || number > float64(len(all)) {
		return nil, guarded.Errorf(guarded.UnknownName, q.expr.Pos, "there is no reward structure number %.0f; the model has %d", number, len(all))
	}
	return all[int(number)-1], nil
}
