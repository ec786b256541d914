// Package property evaluates a model's `properties`, and those of its property files, on the PRISM
// model that it includes. It also words the solver's outcomes as findings, for every method that
// builds a Markov chain.
package property

import (
	"errors"
	"slices"

	"github.com/modellint/modellint/internal/diag/limit"
	"github.com/modellint/modellint/internal/diag/rule"
	"github.com/modellint/modellint/internal/diag/source"
	"github.com/modellint/modellint/internal/model"
	"github.com/modellint/modellint/internal/model/analysis"
	"github.com/modellint/modellint/internal/solve/guarded"
	"github.com/modellint/modellint/internal/solve/markov"
	"github.com/modellint/modellint/internal/solve/markov/check"
	"github.com/modellint/modellint/internal/solve/markov/space"
)

// Claims reports whether the model includes a PRISM model, which its properties are then about.
func Claims(m *model.Model) bool {
	return slices.ContainsFunc(model.Attached[*guarded.File](m), func(file *guarded.File) bool { return file.IsModel })
}

// Analyze gives property/<name> for a model that includes a PRISM model.
func Analyze(run *analysis.Run) []*analysis.Analysis {
	files := model.Attached[*guarded.File](run.Model)
	if len(files) == 0 {
		return nil
	}
	for _, file := range files {
		for _, mistake := range file.Mistakes {
			mistake.Report(run.Findings, file.Program.Pos, run.Limits)
		}
	}
	program := join(run, files)
	if program == nil {
		return nil
	}
	questions := gather(run, program, files)
	s := &study{run: run, program: program, blanks: map[source.Pos]*model.Parameter{}}
	s.fill(questions)
	if len(questions) == 0 {
		run.Findings.Add(rule.NothingToAnalyse, program.Pos,
			"nothing is asked of this PRISM model; include it in a model that has `properties`, or together with a property file")
	}
	err := space.Validate(program, run.Limits)
	if err != nil && (len(questions) > 0 || !guarded.IsFault(err, guarded.OpenConstant)) {
		s.report(program.Pos, err)
	}
	s.checker = check.New(Options(run), program)
	var analyses []*analysis.Analysis
	for _, q := range questions {
		a := analysis.New(analysis.Property, q.Name, q.Pos)
		analyses = append(analyses, a)
		if q.element != nil {
			a.RestsOn(q.element)
		}
		if err == nil && q.Formula != nil {
			s.answer(a, q.Property)
		}
	}
	return analyses
}

// study is the work on one PRISM model.
type study struct {
	run     *analysis.Run
	program *guarded.Program
	checker *check.Checker
	blanks  map[source.Pos]*model.Parameter // by the constant that each leaves open
	refused bool                            // the limit on states has been reported
}

func (s *study) answer(a *analysis.Analysis, property guarded.Property) {
	chain := &artefact{program: s.program, property: property, limits: s.run.Limits}
	a.Artefact = chain
	s.run.Spend(a.Pos, stepsFor(s.program, property.Formula))
	// The whole chain is built even where a slice would do, since a mistake anywhere in it is a
	// finding. Only one that is too large is passed over.
	whole, err := s.checker.Space()
	if err != nil && !isTooLarge(err) {
		s.report(s.program.Pos, err)
		return
	}
	outcome, err := s.checker.Check(property.Formula)
	if err != nil {
		s.report(a.Pos, err)
		return
	}
	chain.sliced = whole == nil
	if !chain.sliced {
		outcome.States, outcome.Transitions = whole.Chain.States(), whole.Chain.Transitions()+deadlocks(whole.Chain)
	}
	chain.outcome = &outcome
	a.Metrics[analysis.States], a.Metrics[analysis.Transitions] = analysis.Count(outcome.States), analysis.Count(outcome.Transitions)
	Record(s.run, a, analysis.PropertyValue, outcome.Result)
	Qualify(a, outcome)
}

// stepsFor is the work around one property, whose slice and baseline each take in the whole program.
func stepsFor(program *guarded.Program, formula *guarded.Expr) int {
	const perDefinition, perQuery = 10, 500
	steps := perDefinition * (len(program.Constants) + len(program.Formulas) + len(program.Labels))
	for _, module := range program.Modules {
		steps += perDefinition * (1 + len(module.Variables) + len(module.Commands))
	}
	formula.Walk(func(e *guarded.Expr) {
		steps += perDefinition
		if e.Query != nil {
			steps += perQuery
		}
	})
	return steps
}

func isTooLarge(err error) bool { return errors.As(err, new(*space.LimitError)) }

// deadlocks counts the states with no transition. PRISM gives each a self-loop, and counts that.
func deadlocks(c *markov.Chain) (count int) {
	for state := range c.States() {
		if c.Start[state] == c.Start[state+1] {
			count++
		}
	}
	return count
}

func (s *study) report(pos source.Pos, err error) {
	var mistake *guarded.Error
	if errors.As(err, &mistake) && mistake.Fault == guarded.OpenConstant {
		if blank := s.blanks[mistake.Pos]; blank != nil {
			if !blank.Broken {
				s.run.Findings.Add(rule.MissingNumber, blank.Pos, "the parameter %q is blank, so the properties that need it have no value", blank.Name)
			}
			return
		}
	}
	if isTooLarge(err) {
		if s.refused {
			SpendOnRefusal(s.run, pos, err)
			return
		}
		s.refused, s.checker = true, check.New(OptionsUpTo(s.run, limit.ChainStates, StatesAfterRefusal), s.program)
	}
	Report(s.run, pos, err)
}
