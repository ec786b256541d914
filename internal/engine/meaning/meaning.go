// Package meaning compares what the hazards and properties of two versions of a model mean,
// however they are worded. Both are read as questions about the present version's system.
package meaning

import (
	"context"
	"sync"

	"github.com/modellint/modellint/internal/diag/limit"
	"github.com/modellint/modellint/internal/model"
	"github.com/modellint/modellint/internal/model/analysis"
	"github.com/modellint/modellint/internal/solve/guarded"
	"github.com/modellint/modellint/transform/statemachine/machine"
)

// Shift is what is proved of the value of the present wording beside that of the old, for any
// system. True counts as more than false. The zero value proves nothing.
type Shift struct {
	NoLess, NoMore bool

	// Harm is +1 if by the question's form a greater value is the worse, as for the probability of
	// reaching a state, and -1 if a lesser is, as for the time until then or for a claim.
	Harm int
}

var same = Shift{NoLess: true, NoMore: true}

// Versions is a model before and after a change. The old version must already have the new names.
type Versions struct {
	old, current *wording
	run          *analysis.Run
	system       func() *machine.System
	domains      map[string]domain
	continuous   bool
}

// Of prepares to compare two versions.
func Of(ctx context.Context, old, current *model.Model, limits limit.Values) *Versions {
	v := &Versions{run: analysis.NewRun(ctx, current), domains: map[string]domain{}, continuous: true}
	v.run.Limits = limits
	v.system = sync.OnceValue(func() *machine.System { return machine.Flatten(v.run) })
	v.old, v.current = v.wordingOf(old), v.wordingOf(current)
	v.declareVariables()
	return v
}

// Hazard compares the conditions of a hazard that both versions have.
func (v *Versions) Hazard(name string) Shift {
	shift := v.compare(func(w *wording) *guarded.Expr { return w.condition(w.model.Hazards.Get(name).When) })
	shift.Harm = +1
	return shift
}

// TakeHazard reads the old version's properties with the present condition of a hazard.
func (v *Versions) TakeHazard(name string) { v.old.taken[name] = true }

// Property compares the formulas of a property that both versions have.
func (v *Versions) Property(name string) Shift {
	return v.compare(func(w *wording) *guarded.Expr { return w.property(name) })
}

// compare proves nothing of a question that cannot be read, or that is past the limit on work.
func (v *Versions) compare(read func(*wording) *guarded.Expr) (shift Shift) {
	if v.run.Abandoned() {
		return shift
	}
	v.run.Attempt(func(*analysis.Run) []*analysis.Analysis {
		if old, current := read(v.old), read(v.current); old != nil && current != nil {
			shift = newProver(v.domains, v.continuous).compare(old, current)
		}
		return nil
	})
	return shift
}
