package faulttree

import (
	"context"

	"github.com/modellint/modellint/internal/faulttree/dd"
	"github.com/modellint/modellint/internal/limit"
)

// budget is the work that is still allowed.
type budget struct {
	ctx          context.Context
	nodes, steps int
	passed       *limit.Limit // the limit that last stopped work
}

func newBudget(ctx context.Context, limits limit.Values) *budget {
	return &budget{ctx: ctx, nodes: limits.Of(limit.DiagramNodes), steps: limits.Of(limit.DiagramSteps)}
}

// poll is a dd.Poll.
func (b *budget) poll(nodes int) bool {
	switch b.steps -= dd.PollSteps; {
	case b.steps < 0:
		b.passed = limit.DiagramSteps
	case nodes > b.nodes:
		b.passed = limit.DiagramNodes
	default:
		return b.ctx.Err() == nil
	}
	return false
}

// err says why work was stopped.
func (b *budget) err() error {
	if err := b.ctx.Err(); err != nil {
		return err
	}
	if b.passed == nil {
		return &LimitError{limit.DiagramNodes}
	}
	return &LimitError{b.passed}
}
