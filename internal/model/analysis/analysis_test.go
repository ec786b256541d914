package analysis

import (
	"context"
	"math"
	"testing"

	"github.com/modellint/modellint/internal/diag/limit"
	"github.com/modellint/modellint/internal/diag/rule"
	"github.com/modellint/modellint/internal/diag/source"
	"github.com/modellint/modellint/internal/model"
)

func TestCloseIsRelativeAtBothEnds(t *testing.T) {
	for _, c := range []struct {
		a, b float64
		want bool
	}{
		{1e-20, 1.0000000001e-20, true},
		{1e-20, 2e-20, false},
		{0, 1e-300, false},
		{1 - 1e-11, 1 - 1e-12, false},
		{math.Inf(1), math.Inf(1), true},
		{math.Inf(1), math.MaxFloat64, false},
	} {
		if got := Close(c.a, c.b, 1e-9); got != c.want {
			t.Errorf("Close(%g, %g) = %t", c.a, c.b, got)
		}
	}
}

func TestFigure(t *testing.T) {
	for number, want := range map[float64]string{0: "0", 0.25: "0.25", 1.0 / 30: "3.33333e-2", 1e-9: "1e-9", 2.5e6: "2.5e6", math.Inf(1): "inf"} {
		if got := Figure(number); got != want {
			t.Errorf("Figure(%g) = %s, want %s", number, got, want)
		}
	}
}

func TestSpendAbandonsARunPastItsLimitOrItsContext(t *testing.T) {
	cancelled, cancel := context.WithCancel(t.Context())
	cancel()
	pos := source.Pos{File: "m", Line: 3}
	for _, c := range []struct {
		ctx             context.Context
		steps           int
		ends, isFinding bool
	}{{t.Context(), 10, true, false}, {t.Context(), 11, false, true}, {cancelled, 1, false, false}} {
		run := NewRun(c.ctx, &model.Model{})
		run.Limits = limit.Values{limit.ModelWork.Name: 10}
		given := run.Attempt(func(run *Run) []*Analysis {
			for range c.steps {
				run.Spend(pos, 1)
			}
			return []*Analysis{{}}
		})
		found := run.Findings.All()
		if (given != nil) != c.ends || run.Abandoned() == c.ends || (len(found) == 1 && found[0].Rule == rule.LimitExceeded && found[0].Pos == pos) != c.isFinding {
			t.Errorf("after %d steps: analyses %v, findings %v", c.steps, given, found)
		}
	}
}
