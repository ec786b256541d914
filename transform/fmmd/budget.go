package fmmd

import (
	"context"
	"errors"
	"fmt"

	"github.com/modellint/modellint/internal/diag/budget"
	"github.com/modellint/modellint/internal/diag/limit"
)

// newBudget bounds one piece of work by the limit on steps and by the context.
func (t *Table) newBudget(ctx context.Context) *budget.Meter {
	return budget.New(ctx, t.limits.Of(limit.GroupSteps))
}

// explained names the limit in an error that a user will read.
func (t *Table) explained(err error) error {
	if errors.Is(err, budget.ErrSpent) {
		return fmt.Errorf("listing the missing cases of %q goes past %s", t.group.Name, t.limits.Describe(limit.GroupSteps))
	}
	return err
}
