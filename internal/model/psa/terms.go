package psa

import "github.com/modellint/modellint/internal/diag/source"

// Connective is the element that a formula is written with. The zero value marks one that could
// not be read.
type Connective string

// The references to events, and the constants.
const (
	AnyEvent Connective = "event"
	GateRef  Connective = "gate"
	BasicRef Connective = "basic-event"
	HouseRef Connective = "house-event"
	True     Connective = "true"
	False    Connective = "false"
)

// The connectives that take arguments.
const (
	And         Connective = "and"
	Or          Connective = "or"
	Not         Connective = "not"
	Xor         Connective = "xor"
	Iff         Connective = "iff"
	Nand        Connective = "nand"
	Nor         Connective = "nor"
	Imply       Connective = "imply"
	AtLeast     Connective = "atleast"
	Cardinality Connective = "cardinality"
)

// Formula is a Boolean formula over events. It has as many arguments as its connective takes.
type Formula struct {
	Connective Connective
	Name       string // of a reference
	Min, Max   int
	Args       []Formula
	Pos        source.Pos
}

// Operator is the element that an expression is written with. The zero value marks one that could
// not be read. Which operators exist, and what they take, is for their evaluator to know.
type Operator string

// The operators that are more than a function of their arguments.
const (
	Constant     Operator = "float" // also <int> and <bool>
	ParameterRef Operator = "parameter"
	MissionTime  Operator = "system-mission-time"
)

// Expression gives a number. The <case> of a switch and the <bin> of a histogram are replaced by
// their two arguments.
type Expression struct {
	Operator Operator
	Args     []Expression
	Pos      source.Pos

	Number, Complement float64 // of a constant; Complement is 1 - Number, worked out in decimal
	Name               string  // of a reference
	Unit               Unit    // that a reference asks for
}

// Unit is what a parameter is measured in. The zero value is none.
type Unit string

// The units of times and rates. The format's other units measure nothing.
const (
	Hours   Unit = "hours"
	Years   Unit = "years"
	PerHour Unit = "hours-1"
	PerYear Unit = "years-1"
	FIT     Unit = "fit"
)
