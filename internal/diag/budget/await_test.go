package budget_test

import (
	"context"
	"testing"

	"github.com/modellint/modellint/internal/diag/budget"
)

func TestAwaitLeavesACallWhenItsContextEnds(t *testing.T) {
	if got, finished := budget.Await(t.Context(), func() int { return 7 }); got != 7 || !finished {
		t.Errorf("got %d, finished: %t", got, finished)
	}
	ctx, cancel := context.WithCancel(t.Context())
	_, finished := budget.Await(ctx, func() int {
		cancel()
		<-t.Context().Done()
		return 7
	})
	if finished {
		t.Error("it waited for the call")
	}
}

func TestAwaitHandsOnAPanic(t *testing.T) {
	defer func() {
		if cause := recover(); cause != "fault" {
			t.Errorf("recovered %v", cause)
		}
	}()
	budget.Await(t.Context(), func() int { panic("fault") })
}
