package fmmd

import (
	"context"
	"errors"
	"fmt"

	"github.com/modellint/modellint/internal/diag/limit"
)

var errTooLong = errors.New("too many steps")

// budget bounds one piece of work by the limit on steps and by the context.
type budget struct {
	ctx         context.Context
	left, check int
	err         error // why the work must stop
}

func (t *Table) newBudget(ctx context.Context) *budget {
	steps := t.limits.Of(limit.GroupSteps)
	return &budget{ctx: ctx, left: steps, check: steps}
}

// spend reports whether the work may go on.
func (b *budget) spend(steps int) bool {
	const betweenChecks = 1 << 16
	b.left -= steps
	switch {
	case b.err != nil:
	case b.left < 0:
		b.err = errTooLong
	case b.left < b.check:
		b.check, b.err = b.left-betweenChecks, b.ctx.Err()
	}
	return b.err == nil
}

// explained names the limit in an error that a user will read.
func (t *Table) explained(err error) error {
	if errors.Is(err, errTooLong) {
		return fmt.Errorf("listing the missing cases of %q goes past %s", t.group.Name, t.limits.Describe(limit.GroupSteps))
	}
	return err
}
