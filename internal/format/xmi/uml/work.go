package uml

import (
	"github.com/modellint/modellint/internal/diag/limit"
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

// Refuse reports that a limit is passed at the element, and does not return.
func (e *Element) Refuse(l *limit.Limit) {
	e.file.model.session.Refuse(l, e.Pos())
	e.file.model.session.Exit.Take()
}

// Spend counts work on the element. Its own methods count theirs.
func (e *Element) Spend(steps int) {
	if e != nil {
		e.file.model.steps.Draw(steps, e.Pos)
	}
}

// Count counts the element towards a limit that holds for the whole model.
func (e *Element) Count(l *limit.Limit) { e.file.model.session.Budget(l).Draw(1, e.Pos) }

// searched counts one pass over the element's attributes and children.
func (e *Element) searched() { e.Spend(stepsPerSearch + len(e.attributes)/2 + len(e.Children)) }
