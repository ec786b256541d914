package uml

import (
	"github.com/modellint/modellint/internal/diag/limit"
	"github.com/modellint/modellint/internal/diag/source"
	"github.com/modellint/modellint/internal/format"
)

// Elements refer to each other freely, so a small file can have one of them searched, copied or
// named once for each of many others. All such work is counted, in steps of about one comparison.
const (
	stepsPerSearch = 2
	stepsPerVisit  = 4
	stepsPerID     = 8
	stepsPerHref   = 100

	// allowance is what each element of the file may cost without drawing on the limit.
	allowance = 150
)

// refusal carries a limit that was passed, and reported, up to WithinLimits.
type refusal struct{}

// WithinLimits runs work on elements, and abandons it at the first limit that is passed.
func WithinLimits(work func()) {
	defer func() {
		if cause := recover(); cause != nil && cause != (refusal{}) {
			panic(cause)
		}
	}()
	work()
}

// Refuse reports that a limit is passed at the element, and does not return.
func (e *Element) Refuse(l *limit.Limit) {
	e.file.model.session.Refuse(l, e.Pos())
	Abandon()
}

// Abandon ends the work in WithinLimits, after a limit that the session has reported.
func Abandon() { panic(refusal{}) }

// Spend counts work on the element. Its own methods count theirs.
func (e *Element) Spend(steps int) {
	if e != nil {
		draw(e.file.model.steps, steps, e.Pos)
	}
}

// Count counts the element towards a limit that holds for the whole model.
func (e *Element) Count(l *limit.Limit) { draw(e.file.model.session.Budget(l), 1, e.Pos) }

// searched counts one pass over the element's attributes and children.
func (e *Element) searched() { e.Spend(stepsPerSearch + len(e.attributes)/2 + len(e.Children)) }

func draw(budget *format.Budget, amount int, at func() source.Pos) {
	if amount > budget.Left() {
		budget.Spend(amount, at())
		Abandon()
	}
	budget.Spend(amount, source.Pos{})
}
