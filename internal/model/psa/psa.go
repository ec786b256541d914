// Package psa holds the definitions of a model in the Open-PSA Model Exchange Format, with
// references kept as they were written.
package psa

import (
	"slices"

	"github.com/modellint/modellint/internal/diag/source"
)

// Model is what one file defines, together with the files that it includes.
type Model struct {
	Pos         source.Pos
	Gates       []*Gate
	BasicEvents []*BasicEvent
	HouseEvents []*HouseEvent
	Params      []*Parameter
	Groups      []*Group
	Constructs  []*Construct

	// ParameterUses are the names in all references to parameters.
	ParameterUses []string
}

// Parameters names what a native model's parameters may fill or replace: the parameters that are
// defined or referred to, and the house events.
func (m *Model) Parameters() []string {
	names := slices.Clone(m.ParameterUses)
	for _, parameter := range m.Params {
		names = append(names, parameter.ID())
	}
	for _, house := range m.HouseEvents {
		names = append(names, house.ID())
	}
	slices.Sort(names)
	return slices.Compact(names)
}

// Definition is what all named things have.
type Definition struct {
	Name    string
	Scope   string // the fault tree and components around it, joined by dots
	Private bool
	Label   string
	Pos     source.Pos
}

// Path is the name with its scope.
func (d *Definition) Path() string {
	if d.Scope == "" {
		return d.Name
	}
	return d.Scope + "." + d.Name
}

// ID is the shortest name that is understood everywhere.
func (d *Definition) ID() string {
	if d.Private {
		return d.Path()
	}
	return d.Name
}

// Gate names a formula.
type Gate struct {
	Definition
	Formula Formula
}

// BasicEvent is a fault.
type BasicEvent struct {
	Definition
	Flavor      string      // SCRAM's attribute for the symbol that it is drawn with
	Probability *Expression // nil if none is given
}

// HouseEvent is a switch.
type HouseEvent struct {
	Definition
	Value bool
}

// Parameter names an expression.
type Parameter struct {
	Definition
	Unit  Unit
	Value Expression
}

// GroupModel says how a group's factors split its probability.
type GroupModel string

// The common-cause models.
const (
	BetaFactor  GroupModel = "beta-factor"
	MGL         GroupModel = "MGL"
	AlphaFactor GroupModel = "alpha-factor"
	PhiFactor   GroupModel = "phi-factor"
)

// Group is a common-cause group. It defines its members.
type Group struct {
	Definition
	Model        GroupModel
	Members      []Definition
	Distribution Expression
	Factors      []Factor
	Broken       bool // reading it gave an error
}

// Factor is the figure for the failures of so many members together.
type Factor struct {
	Level int // 0 if it is left to follow from the previous factor's
	Value Expression
	Pos   source.Pos
}

// Effect is how a construct that is not analysed bears on the fault trees that share an event with it.
type Effect uint8

// The effects.
const (
	Builds Effect = iota // it only builds on them, as an event tree does
	Lowers               // it rules combinations out, so it can only lower a probability
	Alters               // it may change them in any way
)

// Construct is a definition that is not analysed.
type Construct struct {
	Definition
	Kind   string // as a user would call it, such as "event tree"
	Effect Effect

	// The names of the events and of the parameters that it mentions.
	Events, Parameters []string
}
