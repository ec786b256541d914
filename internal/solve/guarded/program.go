// Package guarded holds guarded-command programs and their properties, in the manner of the PRISM
// language (Kwiatkowska, Norman and Parker). State machines are translated into it and PRISM files
// are read into it. Names may be any text: the PRISM writer makes identifiers of them.
//
// Its expressions are PRISM's, with real numbers and queries, over named variables. Those that people
// write in a native model are another language, which is package expr's.
package guarded

import "github.com/modellint/modellint/internal/diag/source"

// Kind says what a program's weights mean.
type Kind uint8

// The kinds of program.
const (
	CTMC Kind = iota // weights are rates, and enabled commands race
	DTMC             // weights are probabilities, and enabled commands are equally likely
)

// String gives the kind's keyword.
func (k Kind) String() string { return [...]string{"ctmc", "dtmc"}[k] }

// Type is the type of a value.
type Type uint8

// The types.
const (
	IntType Type = iota
	RealType
	BoolType
)

// String gives the type's keyword.
func (t Type) String() string { return [...]string{"int", "double", "bool"}[t] }

// Program is a Markov chain given by commands over variables. Constants, formulas and variables
// share one name space; labels, rewards and actions each have their own.
type Program struct {
	Kind      Kind
	Comment   string // for the head of an exported file; it may have several lines
	Constants []*Constant
	Formulas  []*Definition
	Labels    []*Definition
	Globals   []*Variable
	Modules   []*Module
	Rewards   []*Rewards
	Initial   *Expr // if set, every state that satisfies it is initial
	Pos       source.Pos

	// Symmetries lets the chain count copies instead of telling them apart. Inner ones come first.
	Symmetries []Symmetry
}

// Symmetry lists the variables of each of some copies. Exchanging two copies must change nothing that is asked.
type Symmetry [][]string

// Constant is a named value.
type Constant struct {
	Name    string
	Type    Type
	Value   *Expr // nil while it is open
	Comment string
	Pos     source.Pos
}

// Definition is a formula or a label. A formula stands for its expression wherever it is named.
type Definition struct {
	Name    string
	Value   *Expr
	Comment string
	Pos     source.Pos
}

// Variable is a bounded integer, or a boolean when it has no bounds.
type Variable struct {
	Name      string
	Low, High *Expr
	Initial   *Expr // nil for Low, or for false
	Comment   string
	Pos       source.Pos
}

// Module groups variables and commands.
type Module struct {
	Name      string
	Variables []*Variable
	Commands  []*Command
	Comment   string
	Pos       source.Pos
}

// Command takes one of its updates while its guard holds.
//
// A command with no action moves alone, and may assign any variable, another module's too.
// One with an action moves only together with one enabled command of that action from each module
// that has any; their weights multiply, and no two of them may assign the same variable.
type Command struct {
	Action  string
	Guard   *Expr
	Updates []Update
	Tag     int // free for whoever builds the program
	Comment string
	Pos     source.Pos

	// Urgency above 0 makes it fire in no time, before any command of a higher number. Those of one
	// number share the step by their weights. It has no action, and one update, which has a weight.
	Urgency int
}

// Update is one outcome of a command. All its assignments read the state before the step.
type Update struct {
	Weight      *Expr // nil for 1; an update of weight 0 is never taken
	Assignments []Assignment
}

// Assignment gives a variable its next value.
type Assignment struct {
	Variable string
	Value    *Expr
	Pos      source.Pos
}

// Rewards is a reward structure.
type Rewards struct {
	Name  string // may be empty
	Items []Reward
	Pos   source.Pos
}

// Reward is earned for each unit of time in a state that satisfies the guard or, if OnStep is set,
// each time that a step with the action leaves such a state.
type Reward struct {
	OnStep bool
	Action string
	Guard  *Expr
	Value  *Expr
	Pos    source.Pos
}

// Variables returns the globals and then each module's variables.
func (p *Program) Variables() []*Variable {
	all := append([]*Variable(nil), p.Globals...)
	for _, module := range p.Modules {
		all = append(all, module.Variables...)
	}
	return all
}

// Property is a named formula.
type Property struct {
	Name    string
	Formula *Expr
	Comment string
	Pos     source.Pos
}

// File is what one PRISM file adds to a model: a program, or else properties with the constants,
// formulas and labels that they define for themselves.
type File struct {
	Program    *Program // in a property file, it has definitions only
	IsModel    bool
	Properties []Property

	// Mistakes each cost one property. If that has a name, it stays in Properties with no formula.
	Mistakes []*Error
}

// Parameters names the file's constants. It makes a File a model.Attachment.
func (f *File) Parameters() []string {
	names := make([]string, len(f.Program.Constants))
	for i, constant := range f.Program.Constants {
		names[i] = constant.Name
	}
	return names
}
