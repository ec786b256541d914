package views

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/modellint/modellint/internal/diag/limit"
	"github.com/modellint/modellint/internal/diag/phrase"
	"github.com/modellint/modellint/internal/diagram"
	"github.com/modellint/modellint/internal/model/analysis"
	"github.com/modellint/modellint/internal/solve/guarded"
	"github.com/modellint/modellint/internal/solve/markov"
	"github.com/modellint/modellint/internal/solve/markov/space"
	"github.com/modellint/modellint/transform/statemachine/machine"
)

const (
	shownStates         = 14
	searchedStates      = 3000
	searchedTransitions = 30_000
	namedValues         = 6 // in the name of one state
)

// machineSource is an artefact whose program was made from state machines.
type machineSource interface {
	Components() []*machine.Component
	Step(tag int) machine.Step
}

// stateSpace words the states and moves of a program.
type stateSpace struct {
	*space.Space
	machines machineSource                            // nil for a PRISM model
	owners   map[*guarded.Variable]*machine.Component // of the variables that hold a leaf state
}

// stateChain is the Markov chain of a hazard, a failure or a property.
func stateChain(ctx context.Context, a *analysis.Analysis) (*graph, error) {
	program, properties := a.Artefact.(guarded.Exportable).Guarded()
	s := &stateSpace{owners: map[*guarded.Variable]*machine.Component{}}
	s.machines, _ = a.Artefact.(machineSource)
	if s.machines != nil {
		program = withStandInRates(program)
		for i, c := range s.machines.Components() {
			s.owners[program.Modules[i].Variables[0]] = c
		}
	}
	goal := goalOf(properties)
	stop := goal
	if a.Method == analysis.Property {
		stop = nil
	}
	limits := limit.Values{limit.ChainStates.Name: searchedStates, limit.ChainTransitions.Name: searchedTransitions}
	built, whole, err := space.Survey(markov.Options{Context: ctx, Limits: limits}, program, stop)
	if err != nil {
		return nil, fmt.Errorf("its chain cannot be built: %w", err)
	}
	s.Space = built
	g := &graph{noun: "state", basis: "the likeliest paths", room: shownStates, partial: !whole, notes: []string{s.legend()}}
	s.addStates(g)
	goals := s.markGoals(g, a, goal)
	g.favourPaths(s.Initial, goals)
	return g, nil
}

// withStandInRates gives the missing rates a value, which is never shown, so that the states can be found.
func withStandInRates(program *guarded.Program) *guarded.Program {
	filled := *program
	filled.Constants = slices.Clone(program.Constants)
	for i, constant := range filled.Constants {
		if constant.Value == nil {
			filled.Constants[i] = &guarded.Constant{Name: constant.Name, Type: constant.Type, Value: guarded.Real(assumedChance)}
		}
	}
	return &filled
}

// goalOf returns the condition on states that the first property asks about, or nil if there is no such plain one.
func goalOf(properties []guarded.Property) *guarded.Expr {
	if len(properties) == 0 || properties[0].Formula.Op != guarded.OpQuery {
		return nil
	}
	goal, plain := properties[0].Formula.Query.Right, true
	goal.Walk(func(e *guarded.Expr) { plain = plain && e.Op != guarded.OpQuery && e.Op != guarded.OpFilter })
	if !plain {
		return nil
	}
	return goal
}

func (s *stateSpace) legend() string {
	text := "An arrow gives its rate. "
	if s.machines != nil {
		text = "An arrow gives its events and its rate per hour. "
	} else if s.Chain.Discrete {
		text = "An arrow gives its probability. "
	}
	return text + "A state is named by how it differs from the first."
}

func (s *stateSpace) addStates(g *graph) {
	for state := range s.Found() {
		values := s.values(state)
		node := diagram.Node{Name: phrase.Some(values, namedValues), Shape: diagram.State}
		if len(values) <= namedValues {
			node.Name = strings.Join(values, ", ")
		}
		key := strings.Join(values, "\x00")
		if state == 0 {
			key, node.Name, node.Details = "", "initial state", []string{node.Name}
		} else if state < s.Initial {
			node.Details = []string{"also initial"}
		}
		if state >= s.Chain.States() {
			node.Mark, node.Details = diagram.Folded, append(node.Details, "not followed further")
		}
		g.add(key, node)
	}
	for state := range s.Chain.States() {
		s.Moves(state, func(move space.Move) {
			if move.To >= 0 && move.Rate > 0 && (move.To != state || s.Chain.Discrete) {
				g.vertices[state].link(g.vertices[move.To], move.Rate, s.caption(move))
			}
		})
	}
}

// values words the variables in which a state differs from the first one, and all those of that.
func (s *stateSpace) values(state int) []string {
	var words []string
	for i, variable := range s.Scope().Variables {
		value, owner := s.Value(state, i), s.owners[variable.Variable]
		switch {
		case state > 0 && value == s.Value(0, i):
		case owner != nil:
			words = append(words, owner.Name+"."+cmp.Or(owner.Leaves[value].Name(), "working"))
		case variable.Type == guarded.BoolType:
			words = append(words, variable.Name+"="+strconv.FormatBool(value != 0))
		default:
			words = append(words, variable.Name+"="+strconv.Itoa(value))
		}
	}
	return words
}

func (s *stateSpace) caption(move space.Move) string {
	rate := figure(move.Rate)
	var names []string
	switch {
	case len(move.Commands) == 0:
	case s.machines != nil:
		step := s.machines.Step(move.Commands[0].Tag)
		for _, event := range step.Events() {
			names = append(names, event.Name)
		}
		first := step.Moves[0]
		if first.Kind == machine.Repairing {
			names = append(names, "repair")
		}
		if first.Rate.Gaps != nil {
			rate = "no number"
		}
	case move.Commands[0].Action != "":
		names = []string{move.Commands[0].Action}
	}
	if len(names) == 0 {
		return rate
	}
	return strings.Join(names, ", ") + ": " + rate
}

// markGoals marks none if the goal cannot be told from one state alone, as with the label "deadlock".
func (s *stateSpace) markGoals(g *graph, a *analysis.Analysis, goal *guarded.Expr) (goals []*vertex) {
	if goal == nil {
		return nil
	}
	holds, err := s.Where(goal)
	if err != nil {
		return nil
	}
	for state, v := range g.vertices {
		if holds[state] {
			goals, v.Shape, v.Mark = append(goals, v), diagram.Final, diagram.Alert
		}
	}
	meaning := map[analysis.Method]string{analysis.Hazard: "the hazard holds", analysis.Failure: "the failure has occurred"}[a.Method]
	if len(goals) > 0 {
		g.notes = append(g.notes, "In a state with a double border, "+cmp.Or(meaning, goal.String()+" holds")+".")
	}
	return goals
}
