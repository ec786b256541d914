package guarded

import (
	"errors"
	"fmt"

	"github.com/modellint/modellint/internal/diag/source"
)

// Fault is a kind of mistake in a program or a property.
type Fault uint8

// The kinds of mistake.
const (
	BadSyntax    Fault = iota
	BadType            // an operator or a declaration has a value of the wrong type
	BadValue           // a negative rate, an empty range, a time that is not a number
	BadSum             // probabilities do not add up to 1
	UnknownName        // a name refers to nothing
	RepeatedName       // a name is defined twice
	Circular           // definitions depend on each other
	OpenConstant       // a constant that is needed has no value
	Unsupported        // valid PRISM that cannot be analysed here
	TooDeep            // past the limit on nesting; the message ends where the limit's name belongs
	TooLarge           // past a limit on size, which the message names
)

// Error is a mistake at a place in a file. Its message is worded for a finding.
type Error struct {
	Fault   Fault
	Pos     source.Pos
	Message string
}

// Errorf returns a mistake.
func Errorf(fault Fault, pos source.Pos, format string, args ...any) *Error {
	return &Error{Fault: fault, Pos: pos, Message: fmt.Sprintf(format, args...)}
}

func (e *Error) Error() string { return e.Pos.String() + ": " + e.Message }

// IsFault reports whether an error is a mistake of that kind.
func IsFault(err error, fault Fault) bool {
	var mistake *Error
	return errors.As(err, &mistake) && mistake.Fault == fault
}
