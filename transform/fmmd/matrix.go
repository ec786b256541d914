package fmmd

import (
	"cmp"
	"fmt"

	"github.com/modellint/modellint/internal/model/analysis"
)

// How much of a group's coverage is shown.
const (
	singleFaults = 200
	singleStates = 12
	pairedFaults = 24
	pairedStates = 4
)

// matrices shows which cases are covered. The notes say what is left out.
func (t *Table) matrices() (matrices []analysis.Matrix, notes []string) {
	group := t.Summary()
	cell := func(state int, faults ...int) analysis.Cell {
		symptom, required := t.Symptom(state, faults...)
		return analysis.Cell{Required: required, Symptom: symptom}
	}
	faults, states := firstNames(group.Faults, singleFaults), firstNames(group.States, singleStates)
	singles := analysis.Matrix{Title: "Coverage of single faults" + extent(faults, group.Faults, "faults") + extent(states, group.States, "states")}
	for _, state := range states {
		singles.Columns = append(singles.Columns, cmp.Or(state, "Symptom"))
	}
	for f, fault := range faults {
		row := analysis.Row{Fault: fault}
		for state := range states {
			row.Cells = append(row.Cells, cell(state, f))
		}
		singles.Rows = append(singles.Rows, row)
	}
	matrices = []analysis.Matrix{singles}
	if group.Cardinality < 2 || len(faults) < 2 {
		return matrices, nil
	}
	faults = firstNames(faults, pairedFaults)
	for state, name := range firstNames(states, pairedStates) {
		pairs := analysis.Matrix{Title: "Coverage of pairs of faults", Columns: faults[:len(faults)-1]}
		if name != "" {
			pairs.Title += " in state " + name
		}
		pairs.Title += extent(faults, group.Faults, "faults")
		for f := 1; f < len(faults); f++ {
			row := analysis.Row{Fault: faults[f]}
			for other := range f {
				row.Cells = append(row.Cells, cell(state, other, f))
			}
			pairs.Rows = append(pairs.Rows, row)
		}
		matrices = append(matrices, pairs)
	}
	if len(group.States) > pairedStates {
		notes = append(notes, fmt.Sprintf("Pairs of faults are shown for the first %d of %d states.", pairedStates, len(group.States)))
	}
	if group.Cardinality > 2 {
		notes = append(notes, "Sets of three or more faults are in no matrix; the table of missing cases has those that are not covered.")
	}
	return matrices, notes
}

func firstNames(names []string, most int) []string { return names[:min(len(names), most)] }

func extent(shown, all []string, noun string) string {
	if len(shown) == len(all) {
		return ""
	}
	return fmt.Sprintf(", the first %d of %d %s", len(shown), len(all), noun)
}
