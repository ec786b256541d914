// Package compile checks the names and types of a guarded-command program, and turns its
// expressions into functions of a state. Every error is a *guarded.Error.
package compile

import (
	"maps"
	"math"
	"slices"

	"github.com/modellint/modellint/internal/diag/limit"
	"github.com/modellint/modellint/internal/diag/phrase"
	"github.com/modellint/modellint/internal/diag/source"
	"github.com/modellint/modellint/internal/solve/guarded"
)

// Scope holds the names of one program. A definition is compiled at its first use, so a constant
// that nothing needs may stay open.
type Scope struct {
	Variables []Variable // in the order of Program.Variables

	limits limit.Values
	names  map[string]*entry
	labels map[string]*entry
	depth  int
	work   int // see readsOf
}

// Variable is a variable with its bounds worked out. A boolean ranges from 0 to 1.
type Variable struct {
	*guarded.Variable
	Type               guarded.Type
	Min, Max, Starting int32
}

type entry struct {
	name     string
	pos      source.Pos
	constant *guarded.Constant
	value    *guarded.Expr
	variable int // -1 for a definition

	term *Term
	busy bool
}

// definitionsPerLevel lets definitions build on one another far beyond the limit on nesting.
const definitionsPerLevel = 500

// NewScope declares a program's names and works out its variables.
func NewScope(program *guarded.Program, limits limit.Values) (*Scope, error) {
	s := &Scope{limits: limits, names: map[string]*entry{}, labels: map[string]*entry{}}
	var names, labels []*entry
	for _, c := range program.Constants {
		names = append(names, &entry{name: c.Name, pos: c.Pos, constant: c, value: c.Value, variable: -1})
	}
	for _, f := range program.Formulas {
		names = append(names, &entry{name: f.Name, pos: f.Pos, value: f.Value, variable: -1})
	}
	for i, v := range program.Variables() {
		variable := Variable{Variable: v, Type: guarded.BoolType, Max: 1}
		if v.Low != nil {
			variable.Type = guarded.IntType
		}
		s.Variables = append(s.Variables, variable)
		names = append(names, &entry{name: v.Name, pos: v.Pos, variable: i, term: variableTerm(i, variable.Type)})
	}
	for _, l := range program.Labels {
		labels = append(labels, &entry{name: l.Name, pos: l.Pos, value: l.Value, variable: -1})
	}
	if err := declare(s.names, names); err != nil {
		return nil, err
	}
	if err := declare(s.labels, labels); err != nil {
		return nil, err
	}
	for i := range s.Variables {
		if err := s.bound(&s.Variables[i]); err != nil {
			return nil, err
		}
	}
	return s, nil
}

func declare(table map[string]*entry, entries []*entry) error {
	for _, e := range entries {
		if first := table[e.name]; first != nil {
			return guarded.Errorf(guarded.RepeatedName, e.pos, "%q is already defined at %s; rename one of them", e.name, first.pos)
		}
		table[e.name] = e
	}
	return nil
}

func (s *Scope) bound(v *Variable) error {
	read := func(e *guarded.Expr, into *int32) error {
		if e == nil {
			return nil
		}
		value, err := s.Constant(e, v.Type)
		if err == nil && math.Abs(value) > math.MaxInt32 {
			return guarded.Errorf(guarded.BadValue, e.Pos.Or(v.Pos), "%s is too large for the variable %q", phrase.Number(value), v.Name)
		}
		*into = int32(value)
		return err
	}
	if err := read(v.Low, &v.Min); err != nil {
		return err
	}
	if err := read(v.High, &v.Max); err != nil {
		return err
	}
	v.Starting = v.Min
	if err := read(v.Initial, &v.Starting); err != nil {
		return err
	}
	switch {
	case v.Min > v.Max:
		return guarded.Errorf(guarded.BadValue, v.Pos, "the range of %q, %d to %d, is empty", v.Name, v.Min, v.Max)
	case v.Starting < v.Min || v.Starting > v.Max:
		return guarded.Errorf(guarded.BadValue, v.Pos, "%q starts at %d, outside its range %d to %d", v.Name, v.Starting, v.Min, v.Max)
	}
	return nil
}

// Index returns the place of a variable in Variables, or -1.
func (s *Scope) Index(name string) int {
	if e := s.names[name]; e != nil {
		return e.variable
	}
	return -1
}

// HasLabel reports whether the program defines a label.
func (s *Scope) HasLabel(name string) bool { return s.labels[name] != nil }

// Typed compiles an expression that must have a type. An integer will do for a real number.
func (s *Scope) Typed(e *guarded.Expr, want guarded.Type) (*Term, error) {
	term, err := s.Term(e)
	if err != nil {
		return nil, err
	}
	return term, Fits(term.Type, want, e.Pos)
}

// Fits returns an error unless a value of one type may stand where the other is wanted.
func Fits(got, want guarded.Type, pos source.Pos) error {
	if got == want || got == guarded.IntType && want == guarded.RealType {
		return nil
	}
	words := [...]string{guarded.IntType: "an integer", guarded.RealType: "a real number", guarded.BoolType: "a condition"}
	needed, remedy := words[want], ""
	switch {
	case want == guarded.RealType:
		needed = "a number"
	case want == guarded.IntType && got == guarded.RealType:
		remedy = "; use floor, ceil or round"
	}
	return guarded.Errorf(guarded.BadType, pos, "the type is wrong: this is %s where %s is needed%s", words[got], needed, remedy)
}

// Constant evaluates an expression that may not depend on the state.
func (s *Scope) Constant(e *guarded.Expr, want guarded.Type) (float64, error) {
	term, err := s.constantTerm(e, want)
	if err != nil {
		return 0, err
	}
	return term.Value, nil
}

func (s *Scope) constantTerm(e *guarded.Expr, want guarded.Type) (*Term, error) {
	term, err := s.Typed(e, want)
	switch {
	case err != nil:
		return nil, err
	case len(term.Reads) > 0:
		return nil, guarded.Errorf(guarded.BadType, e.Pos, "this must be constant, but depends on the variable %q", s.Variables[term.Reads[0]].Name)
	case !term.IsConstant:
		var state State
		term.Number(&state)
		return nil, state.Fault
	}
	return term, nil
}

func (s *Scope) lookUp(table map[string]*entry, kind string, use *guarded.Expr) (*Term, error) {
	e := table[use.Name]
	switch {
	case e == nil:
		return nil, guarded.Errorf(guarded.UnknownName, use.Pos, "there is no %s %q%s", kind, use.Name,
			phrase.Suggest(use.Name, slices.Sorted(maps.Keys(table))))
	case e.term != nil:
		return e.term, nil
	case e.busy:
		return nil, guarded.Errorf(guarded.Circular, e.pos, "%q is defined in terms of itself, by way of %s", e.name, use.Pos)
	case e.value == nil:
		return nil, guarded.Errorf(guarded.OpenConstant, e.pos, "the constant %q has no value; give it one under `parameters`, or with --set", e.name)
	}
	e.busy = true
	defer func() { e.busy = false }()
	term, err := s.define(e, use.Op == guarded.OpLabel)
	if err != nil {
		return nil, err
	}
	e.term = term
	return term, nil
}

func (s *Scope) define(e *entry, isLabel bool) (*Term, error) {
	switch {
	case isLabel:
		return s.Typed(e.value, guarded.BoolType)
	case e.constant == nil:
		return s.Term(e.value)
	}
	term, err := s.constantTerm(e.value, e.constant.Type)
	if err != nil {
		return nil, err
	}
	declared := *term
	declared.Type = e.constant.Type
	return &declared, nil
}
