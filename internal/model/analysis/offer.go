package analysis

import (
	"context"

	"github.com/modellint/modellint/internal/diagram/sequence"
	"github.com/modellint/modellint/internal/diagram/unfolded"
	"github.com/modellint/modellint/internal/model"
)

// Offer is what an artefact can show, export and compare, in terms that name no method. What it
// cannot give is nil. Making an offer costs nothing: the work is done when a function is called.
type Offer struct {
	// Views are its pictures, the most telling first. The picture of a change is made from the first.
	Views []View

	// Matrices gives the coverage of its cases, and notes on what they leave out.
	Matrices func() (matrices []Matrix, notes []string)

	// Problems are written in the formats of other solvers.
	Problems []Problem

	// Sequence gives its causes as a whole interaction.
	Sequence func() *sequence.Diagram

	// Worksheet gives its cases, and then the missing ones ready to fill in. shortfall says if not all of those.
	Worksheet func(context.Context) (rows []*model.Case, shortfall string, err error)

	// HasCutSet tells whether any set of events is a minimal cut set, and Lacks whether any case is
	// required and not covered. They let a comparison see past the end of the lists.
	HasCutSet func(events []string) bool
	Lacks     func(Case) bool

	// Origin tells which symptom of which lower group a fault is.
	Origin func(fault string) (group, symptom string, ok bool)
}

// Offer returns what the analysis's artefact offers, which is nothing if it has none.
func (a *Analysis) Offer() Offer {
	if a.Artefact == nil {
		return Offer{}
	}
	return a.Artefact.Offer(a)
}

// Problem is a faulttree.Source or a guarded.Source: the input of a solver, whose types this folder may not import.
type Problem any

// ProblemOf returns the offer's problem of one kind, or the zero value.
func ProblemOf[Kind Problem](offer Offer) Kind {
	var none Kind
	for _, problem := range offer.Problems {
		if wanted, ok := problem.(Kind); ok {
			return wanted
		}
	}
	return none
}

// View is one picture of an analysis. It has either a Graph or a Sequence.
type View struct {
	Name string // for --view
	Kind string // such as "Fault tree"

	Graph    func(context.Context) (*unfolded.Graph, error)
	Sequence func(title string) *sequence.Diagram // folded already
}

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
