package property

import (
	"context"
	"fmt"
	"math"
	"strconv"

	"github.com/modellint/modellint/internal/diag/limit"
	"github.com/modellint/modellint/internal/diag/phrase"
	"github.com/modellint/modellint/internal/model/analysis"
	"github.com/modellint/modellint/internal/solve/guarded"
	"github.com/modellint/modellint/internal/solve/markov/check"
	"github.com/modellint/modellint/internal/solve/markov/compile"
)

// artefact is one property of a PRISM model, with the constants filled in.
type artefact struct {
	program  *guarded.Program
	property guarded.Property
	limits   limit.Values
	outcome  *check.Outcome // nil if it could not be evaluated
	sliced   bool           // the whole chain is too large, so the sizes are those of a slice
}

// Guarded is a guarded.Source.
func (a *artefact) Guarded() (*guarded.Program, []guarded.Property) {
	return a.program, []guarded.Property{a.property}
}

// Facts implements analysis.Artefact. The chain is not generated but written, so its file is the record.
func (a *artefact) Facts() []analysis.Fact {
	facts := []analysis.Fact{analysis.TextFact("formula", a.property.Formula.String()), analysis.TextFact("type", a.program.Kind.String())}
	a.constants(func(name string, value float64) { facts = append(facts, analysis.NumberFact("constant "+name, value)) })
	for _, module := range a.program.Modules {
		facts = append(facts, analysis.NumberFact("commands of "+module.Name, float64(len(module.Commands))))
	}
	return facts
}

// constants visits those that have a finite value.
func (a *artefact) constants(visit func(name string, value float64)) {
	scope, err := compile.NewScope(a.program, a.limits)
	if err != nil {
		return
	}
	for _, c := range a.program.Constants {
		if value, err := scope.Constant(guarded.Name(c.Name), c.Type); err == nil && math.Abs(value) <= math.MaxFloat64 {
			visit(c.Name, value)
		}
	}
}

// Explain implements analysis.Artefact.
func (a *artefact) Explain(context.Context) ([]analysis.Section, error) {
	property := analysis.Section{Title: "Property", Lines: []string{a.property.Formula.String()},
		Text: fmt.Sprintf("It is evaluated in the initial state of the %s in %s. True is 1, and false is 0.", a.program.Kind, a.program.Pos.File)}
	if a.outcome != nil {
		property.Text += fmt.Sprintf(" The value lies from %s to %s.", phrase.Number(a.outcome.Low), phrase.Number(a.outcome.High))
	}
	if a.sliced {
		property.Text += " The whole chain is past the limit, so only the part that the property depends on was built and counted."
	}
	modules := analysis.Section{Title: "Modules", Columns: []string{"Module", "Variables", "Commands"}}
	for _, module := range a.program.Modules {
		var names []string
		for _, v := range module.Variables {
			names = append(names, v.Name)
		}
		modules.Rows = append(modules.Rows, []string{module.Name, phrase.Some(names, 8), strconv.Itoa(len(module.Commands))})
	}
	constants := analysis.Section{Title: "Constants", Columns: []string{"Constant", "Value"}}
	a.constants(func(name string, value float64) {
		constants.Rows = append(constants.Rows, []string{name, phrase.Number(value)})
	})
	if len(constants.Rows) == 0 {
		return []analysis.Section{property, modules}, nil
	}
	return []analysis.Section{property, modules, constants}, nil
}
