package statemachine

import (
	"maps"
	"slices"

	"github.com/modellint/modellint/internal/diag/limit"
	"github.com/modellint/modellint/internal/diag/phrase"
	"github.com/modellint/modellint/internal/diag/rule"
	"github.com/modellint/modellint/internal/diag/source"
	"github.com/modellint/modellint/internal/model"
	"github.com/modellint/modellint/internal/model/analysis"
	"github.com/modellint/modellint/internal/model/expr"
	"github.com/modellint/modellint/internal/solve/guarded"
	"github.com/modellint/modellint/internal/solve/guarded/syntax"
	"github.com/modellint/modellint/internal/solve/markov/check"
	"github.com/modellint/modellint/transform/property"
	"github.com/modellint/modellint/transform/statemachine/machine"
	"github.com/modellint/modellint/transform/statemachine/translate"
)

// timeRewards names the rewards that count every hour. Each hazard names those that count its own.
const timeRewards = "time"

// question is a property with its names resolved.
type question struct {
	translator *translate.Translator
	formula    *guarded.Expr
	slice      *machine.Slice
	terms      []*expr.Expr // those that it names
	layers     []*machine.Layer
}

func (s *study) property(p *model.Property) *analysis.Analysis {
	a := analysis.New(analysis.Property, p.Name, p.Pos)
	a.RestsOn(&p.Element)
	if p.Broken {
		return a
	}
	q, err := s.ask(p)
	if err != nil {
		property.Report(s.run, p.Pos, err)
		return a
	}
	m, usable := s.restOn(a, q.slice, q.layers...)
	if !usable {
		return a
	}
	m.names = s.namesIn(q.slice, q.terms...)
	program := q.translator.Program(q.slice, m.steps)
	a.Artefact = &propertyArtefact{machines: m, text: machine.Tidy(p.Formula),
		program: q.translator.Opened(), property: guarded.Property{Name: p.Name, Formula: q.formula}}

	f, sound := s.vet(q.slice, m.steps, p.Pos)
	s.run.Findings.Repeat(f.gaps...)
	if !sound || len(f.gaps) > 0 {
		return a
	}
	outcome, err := check.New(property.OptionsUpTo(s.run, limit.ChainStates, s.room()), program).Check(q.formula)
	if err != nil {
		property.SpendOnRefusal(s.run, p.Pos, err)
		s.report(s.reportRange(err, m.steps), q.slice, p.Pos)
		return a
	}
	a.Metrics[analysis.States], a.Metrics[analysis.Transitions] = analysis.Count(outcome.States), analysis.Count(outcome.Transitions)
	s.record(a, analysis.PropertyValue, outcome.Result, f)
	property.Qualify(a, outcome)
	return a
}

// vet tells whether the steps can be solved as they stand. It builds their chain only if some
// of them would matter just by being taken.
func (s *study) vet(slice *machine.Slice, steps []machine.Step, pos source.Pos) (f *footing, sound bool) {
	doubtful := func(step machine.Step) bool {
		return step.End == machine.Circular || !footingOf(step.Moves).firm() || slices.ContainsFunc(step.Moves, hasRival)
	}
	if !slices.ContainsFunc(steps, doubtful) {
		return &footing{}, true
	}
	c, ok := s.exploreAll(slice, expr.Truth(false), pos)
	if !ok {
		return &footing{}, false
	}
	return footingOf(c.fired()), true
}

func hasRival(t *machine.Transition) bool {
	return slices.ContainsFunc(t.Owner.Takers(t.Trigger), func(other *machine.Transition) bool { return other != t && other.From == t.From })
}

func (s *study) ask(p *model.Property) (*question, error) {
	own := &machine.Layer{}
	q := &question{translator: s.translator(p.Pos), slice: s.system.Slice(false), layers: []*machine.Layer{own}}
	formula, err := syntax.Property(p.Formula.Value, p.Formula.Pos, s.run.Limits.Of(limit.Nesting), func(name string, pos source.Pos) (*guarded.Expr, error) {
		if value := s.quantity(name, pos, own); value != nil {
			return q.translator.Constant(name, value, ""), nil
		}
		term := s.system.Lookup(model.Text{Value: name, Pos: pos}, own)
		q.slice.Observe(term)
		q.terms = append(q.terms, term)
		return q.translator.Term(term), nil
	})
	if err != nil {
		return nil, err
	}
	q.formula = formula
	q.translator.TimeIn(timeRewards, expr.Truth(true))
	if seesEveryState(formula) {
		for _, c := range s.system.Components {
			if c.Data.Declared || c.Source.HasBehavior() {
				q.slice.Hold(c)
			}
		}
	}
	return q, s.addHazards(q)
}

// quantity returns the value of a parameter or of `mission`, or nil for any other name.
func (s *study) quantity(name string, pos source.Pos, layer *machine.Layer) *guarded.Expr {
	q := s.run.Model.Mission
	if p := s.run.Model.Parameters.Get(name); p != nil {
		q, layer.Unusable = &p.Quantity, layer.Unusable || p.Broken
	} else if name != "mission" {
		return nil
	}
	switch {
	case !q.IsKnown():
		s.run.Findings.Add(rule.MissingNumber, pos, "%q has no value, so the property cannot be evaluated; give it one", name)
		layer.Unusable = true
		return guarded.Int(1)
	case q.Dimension == model.Truth:
		return guarded.Bool(q.Value != 0)
	case q.Value == float64(int32(q.Value)):
		return guarded.Int(int(q.Value))
	}
	return guarded.Real(q.Value)
}

// seesEveryState reports whether a formula's value depends on steps or states as such, so that no
// machine may be left out.
func seesEveryState(formula *guarded.Expr) (sees bool) {
	formula.Walk(func(e *guarded.Expr) {
		sees = sees || e.Op == guarded.OpFilter || e.Op == guarded.OpLabel && isBuiltIn(e.Name) || e.Query != nil && e.Query.Measure == guarded.Next
	})
	return sees
}

func isBuiltIn(label string) bool { return label == "init" || label == "deadlock" }

// addHazards defines the labels and rewards that the formula names.
func (s *study) addHazards(q *question) (err error) {
	hazards, named := s.run.Model.Hazards, map[string]bool{}
	q.formula = q.formula.Rewrite(func(e *guarded.Expr) *guarded.Expr {
		name, builtIn := e.Name, isBuiltIn(e.Name)
		if e.Query != nil {
			name, builtIn = e.Query.Rewards, e.Query.Rewards == "" || e.Query.Rewards == timeRewards
		} else if e.Op != guarded.OpLabel {
			return nil
		}
		switch {
		case hazards.Get(name) != nil && e.Query == nil:
			named[name] = true
			return guarded.Label(labelOf(name)).At(e.Pos)
		case builtIn:
		case hazards.Get(name) != nil:
			named[name] = true
		case err == nil:
			err = guarded.Errorf(guarded.UnknownName, e.Pos, "there is no hazard %q%s", name, phrase.Suggest(name, hazards.Names()))
		}
		return nil
	})
	for _, name := range slices.Sorted(maps.Keys(named)) {
		when := s.condition(hazards.Get(name))
		q.slice.Observe(when.term)
		q.terms, q.layers = append(q.terms, when.term), append(q.layers, &when.Layer)
		q.translator.Label(labelOf(name), when.term)
		if name != timeRewards {
			q.translator.TimeIn(name, when.term)
		}
	}
	return err
}

// labelOf keeps a hazard that is called "deadlock" or "init" from being taken for PRISM's own label.
func labelOf(hazard string) string {
	if isBuiltIn(hazard) {
		return hazard + " hazard"
	}
	return hazard
}
