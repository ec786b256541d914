package analysis

import (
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
	r.spent += steps
	if r.spent >= r.nextLook {
		r.look(pos)
	}
}

func (r *Run) look(pos source.Pos) {
	const betweenLooks = 1 << 16
	most := r.Limits.Of(limit.ModelWork)
	if r.spent > most {
		r.Findings.Add(rule.LimitExceeded, pos.Or(r.Model.Pos), "the analysis of this model stopped here, at %s", r.Limits.Describe(limit.ModelWork))
	}
	r.abandoned = r.spent > most || r.Context.Err() != nil
	if r.abandoned {
		panic("the run is abandoned")
	}
	r.nextLook = r.spent + min(betweenLooks, most-r.spent)
}

// Attempt calls a method, and returns what it gives unless Spend abandons the run.
func (r *Run) Attempt(method func(*Run) []*Analysis) []*Analysis {
	defer func() {
		if r.abandoned {
			_ = recover()
		}
	}()
	return method(r)
}

// Abandoned reports whether Spend has stopped the run. Shared work is then half done, so no other method may follow.
func (r *Run) Abandoned() bool { return r.abandoned }
