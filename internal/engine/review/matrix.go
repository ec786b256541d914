package review

import (
	"cmp"
	"fmt"

	"github.com/modellint/modellint/transform/fmmd"
)

// How much of a group's coverage is shown.
const (
	singleFaults = 200
	singleStates = 12
	pairedFaults = 24
	pairedStates = 4
)

// Matrix shows which cases of a group are covered.
type Matrix struct {
	Title   string
	Columns []string
	Rows    []Row
}

// Row is the cases that have one fault.
type Row struct {
	Fault string
	Cells []Cell
}

// Cell is one case. One that is required and has no symptom is missing.
type Cell struct {
	Required bool
	Symptom  string
}

func (d *Detail) addMatrices(table *fmmd.Table) {
	group := table.Summary()
	cell := func(state int, faults ...int) Cell {
		symptom, required := table.Symptom(state, faults...)
		return Cell{required, symptom}
	}
	faults, states := first(group.Faults, singleFaults), first(group.States, singleStates)
	singles := Matrix{Title: "Coverage of single faults" + extent(faults, group.Faults, "faults") + extent(states, group.States, "states")}
	for _, state := range states {
		singles.Columns = append(singles.Columns, cmp.Or(state, "Symptom"))
	}
	for f, fault := range faults {
		row := Row{Fault: fault}
		for state := range states {
			row.Cells = append(row.Cells, cell(state, f))
		}
		singles.Rows = append(singles.Rows, row)
	}
	d.Matrices = []Matrix{singles}
	if group.Cardinality < 2 || len(faults) < 2 {
		return
	}
	faults = first(faults, pairedFaults)
	for state, name := range first(states, pairedStates) {
		pairs := Matrix{Title: "Coverage of pairs of faults", Columns: faults[:len(faults)-1]}
		if name != "" {
			pairs.Title += " in state " + name
		}
		pairs.Title += extent(faults, group.Faults, "faults")
		for f := 1; f < len(faults); f++ {
			row := Row{Fault: faults[f]}
			for other := range f {
				row.Cells = append(row.Cells, cell(state, other, f))
			}
			pairs.Rows = append(pairs.Rows, row)
		}
		d.Matrices = append(d.Matrices, pairs)
	}
	if len(group.States) > pairedStates {
		d.Notes = append(d.Notes, fmt.Sprintf("Pairs of faults are shown for the first %d of %d states.", pairedStates, len(group.States)))
	}
	if group.Cardinality > 2 {
		d.Notes = append(d.Notes, "Sets of three or more faults are in no matrix; the table of missing cases has those that are not covered.")
	}
}

func first(names []string, most int) []string { return names[:min(len(names), most)] }

func extent(shown, all []string, noun string) string {
	if len(shown) == len(all) {
		return ""
	}
	return fmt.Sprintf(", the first %d of %d %s", len(shown), len(all), noun)
}
