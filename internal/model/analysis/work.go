package analysis

import (
	"errors"

	"github.com/modellint/modellint/internal/diag/budget"
	"github.com/modellint/modellint/internal/diag/limit"
	"github.com/modellint/modellint/internal/diag/rule"
	"github.com/modellint/modellint/internal/diag/source"
)

// Spend counts the methods' own work on a model, for the element at pos. A step is about one
// look-up in a large map. Past the limit, or once the context is done, Spend does not return
// but abandons the run, so only a method's Analyze may call it, and never an artefact.
//
// The size of a file bounds work that grows in proportion to it. What must be counted is work that
// one part of a model can multiply by another. The solvers count their own.
func (r *Run) Spend(pos source.Pos, steps int) {
	if r.work == nil {
		r.work = budget.New(r.Context, r.Limits.Of(limit.ModelWork))
	}
	if r.work.Spend(steps) {
		return
	}
	if errors.Is(r.work.Err(), budget.ErrSpent) {
		r.Findings.Add(rule.LimitExceeded, pos.Or(r.Model.Pos),
			"the analysis of this model stopped here, at %s", r.Limits.Describe(limit.ModelWork))
	}
	r.exit.Take()
}

// Attempt calls a method, and returns what it gives unless Spend abandons the run.
func (r *Run) Attempt(method func(*Run) []*Analysis) (analyses []*Analysis) {
	r.exit.Run(func() { analyses = method(r) })
	return analyses
}

// Abandoned reports whether Spend has stopped the run. Shared work is then half done, so no other method may follow.
func (r *Run) Abandoned() bool { return r.work != nil && r.work.Err() != nil }
