package faulttree

import (
	"context"

	"github.com/modellint/modellint/internal/diag/limit"
	"github.com/modellint/modellint/internal/solve/faulttree/dd"
)

// budget is the work that is still allowed.
type budget struct {
	ctx          context.Context
	progress     func(steps int)
	nodes, steps int
	granted      int          // the steps that it began with
	passed       *limit.Limit // the limit that last stopped work
}

func (p *Problem) newBudget(ctx context.Context) *budget {
	steps := p.limits.Of(limit.DiagramSteps)
	return &budget{ctx: ctx, progress: p.Progress, nodes: p.limits.Of(limit.DiagramNodes), steps: steps, granted: steps, passed: limit.DiagramNodes}
}

// share returns a fresh budget with one of so many equal parts of the steps that this one began with.
func (b *budget) share(parts int) *budget {
	fresh := *b
	fresh.granted /= parts
	fresh.steps = fresh.granted
	return &fresh
}

// poll is a dd.Poll.
func (b *budget) poll(nodes int) bool {
	if nodes > b.nodes {
		b.passed = limit.DiagramNodes
		return false
	}
	return b.spend(dd.PollSteps)
}

// spend reports whether work may go on.
func (b *budget) spend(steps int) bool {
	const stepsPerReport = 10_000_000
	if taken := b.granted - b.steps; b.progress != nil && (taken+steps)/stepsPerReport > taken/stepsPerReport {
		b.progress(taken + steps)
	}
	b.steps -= steps
	if b.steps < 0 {
		b.passed = limit.DiagramSteps
		return false
	}
	return b.ctx.Err() == nil
}
