package fmmd

import (
	"context"
	"fmt"
	"slices"

	"github.com/modellint/modellint/internal/diag/limit"
	"github.com/modellint/modellint/internal/model"
)

// Worksheet returns the group's cases as written, and then one with no symptom for each missing
// case that has no row yet. If there are too many of those, shortfall says so.
func (t *Table) Worksheet(ctx context.Context) (rows []*model.Case, shortfall string, err error) {
	rows = slices.Clone(t.group.Cases)
	room := t.limits.Of(limit.WorksheetCases)
	err = t.eachMissing(t.newBudget(ctx), func(faults []int, state int) bool {
		if t.entryFor(faults).blank(t.states[state]) != nil {
			return true
		}
		room--
		if room < 0 {
			shortfall = fmt.Sprintf("%s lacks %s cases. This sheet stops at %s.", t.group.Name, t.missingCount(), t.limits.Describe(limit.WorksheetCases))
			return false
		}
		row := &model.Case{State: model.Text{Value: t.states[state]}}
		for _, name := range t.faultNames(faults) {
			row.Faults = append(row.Faults, model.Text{Value: name})
		}
		rows = append(rows, row)
		return true
	})
	return rows, shortfall, t.explained(err)
}
