package picture

import (
	"cmp"
	"context"
	"fmt"
	"strconv"
	"strings"

	"github.com/modellint/modellint/internal/diag/limit"
	"github.com/modellint/modellint/internal/diag/phrase"
	"github.com/modellint/modellint/internal/diagram"
	"github.com/modellint/modellint/internal/diagram/unfolded"
	"github.com/modellint/modellint/internal/model/analysis"
	"github.com/modellint/modellint/internal/solve/guarded"
	"github.com/modellint/modellint/internal/solve/markov"
	"github.com/modellint/modellint/internal/solve/markov/space"
)

const (
	// ShownStates is how many states of a chain are drawn.
	ShownStates = 14

	searchedStates      = 3000
	searchedTransitions = 30_000
	namedValues         = 6 // in the name of one state
)

// Chain says how the states and moves of a program are worded. Its zero value suits a PRISM model.
type Chain struct {
	// StopsAtGoal leaves out what follows a state in which the first property's condition holds.
	StopsAtGoal bool
	Goal        string // says that the condition holds; its formula if empty
	Arrows      string // what an arrow gives; its rate or probability if empty

	// Value words a variable's value, or returns "" for "name=value".
	Value func(variable *guarded.Variable, value int) string

	// Events names what the commands with a tag stand for, and tells whether their rate is known.
	Events func(tag int) (names []string, rated bool)
}

// ChainView is the view of a Markov chain.
func ChainView(draw func(context.Context) (*unfolded.Graph, error)) analysis.View {
	return analysis.View{Name: "chain", Kind: "Markov chain", Graph: draw}
}

type stateSpace struct {
	*space.Space
	words Chain
}

// Draw finds the first states of a program, and marks those that its first property asks about.
func (c Chain) Draw(ctx context.Context, program *guarded.Program, properties []guarded.Property) (*unfolded.Graph, error) {
	goal := goalOf(properties)
	var stop *guarded.Expr
	if c.StopsAtGoal {
		stop = goal
	}
	limits := limit.Values{limit.ChainStates.Name: searchedStates, limit.ChainTransitions.Name: searchedTransitions}
	built, whole, err := space.Survey(markov.Options{Context: ctx, Limits: limits}, program, stop)
	if err != nil {
		return nil, fmt.Errorf("its chain cannot be built: %w", err)
	}
	s := &stateSpace{built, c}
	g := &unfolded.Graph{Noun: "state", Basis: "the likeliest paths", Room: ShownStates, Partial: !whole, Notes: []string{s.legend()}}
	s.addStates(g)
	goals := s.markGoals(g, goal)
	FavourPaths(g, s.Initial, goals)
	return g, nil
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
	arrows := "its rate"
	if s.Chain.Discrete {
		arrows = "its probability"
	}
	return "An arrow gives " + cmp.Or(s.words.Arrows, arrows) + ". A state is named by how it differs from the first."
}

func (s *stateSpace) addStates(g *unfolded.Graph) {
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
		g.Add(key, node)
	}
	for state := range s.Chain.States() {
		s.Moves(state, func(move space.Move) {
			if move.To >= 0 && move.Rate > 0 && (move.To != state || s.Chain.Discrete) {
				g.Vertices[state].Link(g.Vertices[move.To], move.Rate, s.caption(move))
			}
		})
	}
}

// values words the variables in which a state differs from the first one, and all those of that.
func (s *stateSpace) values(state int) []string {
	var words []string
	for i, variable := range s.Scope().Variables {
		value, own := s.Value(state, i), ""
		if state > 0 && value == s.Value(0, i) {
			continue
		}
		if s.words.Value != nil {
			own = s.words.Value(variable.Variable, value)
		}
		switch {
		case own != "":
			words = append(words, own)
		case variable.Type == guarded.BoolType:
			words = append(words, variable.Name+"="+strconv.FormatBool(value != 0))
		default:
			words = append(words, variable.Name+"="+strconv.Itoa(value))
		}
	}
	return words
}

func (s *stateSpace) caption(move space.Move) string {
	rate := Brief(move.Rate)
	var names []string
	switch {
	case len(move.Commands) == 0:
	case s.words.Events != nil:
		var rated bool
		names, rated = s.words.Events(move.Commands[0].Tag)
		if !rated {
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
func (s *stateSpace) markGoals(g *unfolded.Graph, goal *guarded.Expr) (goals []*unfolded.Vertex) {
	if goal == nil {
		return nil
	}
	holds, err := s.Where(goal)
	if err != nil {
		return nil
	}
	for state, v := range g.Vertices {
		if holds[state] {
			goals, v.Shape, v.Mark = append(goals, v), diagram.Final, diagram.Alert
		}
	}
	if len(goals) > 0 {
		g.Notes = append(g.Notes, "In a state with a double border, "+cmp.Or(s.words.Goal, goal.String()+" holds")+".")
	}
	return goals
}
