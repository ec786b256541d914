package faulttree

import (
	"context"

	"github.com/modellint/modellint/internal/diag/budget"
	"github.com/modellint/modellint/internal/diag/limit"
	"github.com/modellint/modellint/internal/solve/faulttree/dd"
)

// allowance is the work, and the size of a diagram, that are still allowed.
type allowance struct {
	work           *budget.Meter
	ctx            context.Context
	progress       func(steps int)
	nodes, granted int
	passed         *limit.Limit // the limit that last stopped work
}

func (p *Problem) newBudget(ctx context.Context) *allowance {
	whole := allowance{ctx: ctx, progress: p.Progress, passed: limit.DiagramNodes}
	whole.nodes, whole.granted = p.limits.Of(limit.DiagramNodes), p.limits.Of(limit.DiagramSteps)
	return whole.share(1)
}

// share returns a fresh allowance with one of so many equal parts of the steps that this one began with.
func (b *allowance) share(parts int) *allowance {
	const stepsPerReport = 10_000_000
	fresh := *b
	fresh.granted /= parts
	fresh.work = budget.New(b.ctx, fresh.granted)
	fresh.work.Every(stepsPerReport, b.progress)
	return &fresh
}

// poll is a dd.Poll.
func (b *allowance) poll(nodes int) bool {
	if nodes > b.nodes {
		b.passed = limit.DiagramNodes
		return false
	}
	return b.spend(dd.PollSteps)
}

// spend reports whether work may go on.
func (b *allowance) spend(steps int) bool {
	goesOn := b.work.Spend(steps)
	if b.work.Spent() > b.granted {
		b.passed = limit.DiagramSteps
	}
	return goesOn
}
