package markov

import (
	"fmt"

	"github.com/modellint/modellint/internal/diag/budget"
	"github.com/modellint/modellint/internal/diag/limit"
)

// meter counts the work spent on one value. The methods estimate their costs in floating point.
type meter struct {
	*budget.Meter
	opt Options
}

func newMeter(opt Options, task string, states int) *meter {
	const stepsPerReport = 1 << 26
	m := &meter{budget.New(opt.Context, budget.Millions(opt.Limits.Of(limit.ChainWork))), opt}
	m.Every(stepsPerReport, func(spent int) {
		opt.Tell(fmt.Sprintf("%s over %d states: %.0f million steps", task, states, float64(spent)/1e6))
	})
	return m
}

func (m *meter) left() float64 { return float64(m.Left()) }
