// Package check evaluates CSL and PCTL properties on guarded-command programs, after Baier,
// Haverkort, Hermanns and Katoen (IEEE Trans. Software Eng. 29, 2003). Every figure carries bounds,
// and a condition that they do not decide is carried along as neither true nor false.
package check

import (
	"math"
	"strings"

	"github.com/modellint/modellint/internal/diag/phrase"
	"github.com/modellint/modellint/internal/solve/guarded"
	"github.com/modellint/modellint/internal/solve/markov"
	"github.com/modellint/modellint/internal/solve/markov/compile"
	"github.com/modellint/modellint/internal/solve/markov/space"
)

// Checker answers properties of one program. Each is checked on the slice of the program that it
// depends on, and properties with the same slice share its state space.
type Checker struct {
	opt     markov.Options
	program *guarded.Program
	scope   *compile.Scope
	built   map[string]built
	held    int // transitions in built
}

type built struct {
	space *space.Space
	err   error
}

// mostHeld bounds the transitions that are kept for later properties, beside those of the latest.
const mostHeld = 20_000_000

// Outcome is the value of a property in the initial state. True is 1 and false is 0.
type Outcome struct {
	markov.Result
	States, Transitions int // of the slice

	// Vacuous says that the value is, or comes from, an infinity that tells nothing of how soon a
	// target is reached. An infinite reward until a target that cannot be reached is not vacuous.
	Vacuous bool
}

// New returns a checker that has built nothing yet.
func New(opt markov.Options, program *guarded.Program) *Checker {
	return &Checker{opt: opt, program: program, built: map[string]built{}}
}

// Check evaluates a property. Its errors are those of space.Build.
func (c *Checker) Check(formula *guarded.Expr) (Outcome, error) {
	if err := c.checkNames(formula); err != nil {
		return Outcome{}, err
	}
	s, err := c.Space(formula)
	if err != nil {
		return Outcome{}, err
	}
	initial := make([]int, s.Initial)
	for state := range initial {
		initial[state] = state
	}
	ev := &evaluator{opt: c.opt, space: s}
	v, err := ev.evaluate(formula, initial)
	if err != nil {
		return Outcome{}, err
	}
	outcome := Outcome{States: s.Chain.States(), Transitions: s.Chain.Transitions()}
	outcome.Result, err = overInitial(formula, v)
	outcome.Vacuous = ev.missed || math.IsInf(outcome.Value, 0) && !ev.unreachable
	return outcome, err
}

// overInitial joins the values in the initial states: a condition must hold in all, and a figure
// must be the same in all.
func overInitial(formula *guarded.Expr, v values) (markov.Result, error) {
	least, most := reduce(v.results, math.Min), reduce(v.results, math.Max)
	switch {
	case math.IsNaN(least.Value):
		return markov.Result{}, guarded.Errorf(guarded.BadValue, formula.Pos, "this property has no value: it is not a number")
	case v.typ == guarded.BoolType:
		return least, nil
	case least.High < most.Low:
		return markov.Result{}, guarded.Errorf(guarded.Unsupported, formula.Pos,
			`this property runs from %s to %s over the initial states; choose one value, as in filter(max, ..., "init")`,
			phrase.Number(least.Value), phrase.Number(most.Value))
	}
	return hull(least, most), nil
}

// checkNames looks at the whole program, so that a misspelt name gets a suggestion, and gets it at once.
func (c *Checker) checkNames(formula *guarded.Expr) (err error) {
	if c.scope == nil {
		c.scope, err = compile.NewScope(c.program, c.opt.Limits)
		if err != nil {
			return err
		}
	}
	formula.Walk(func(e *guarded.Expr) {
		if err == nil && (e.Op == guarded.OpName || e.Op == guarded.OpLabel && !builtIn(c.scope, e)) {
			_, err = c.scope.Term(e)
		}
	})
	return err
}

// Space returns the state space of the slice that the expressions depend on, which Check then
// shares. With no expression, it is that of the whole program.
func (c *Checker) Space(observed ...*guarded.Expr) (*space.Space, error) {
	part, key := c.program, "whole"
	if len(observed) > 0 {
		part = space.Slice(c.program, observed...)
	}
	if part != c.program {
		key = fingerprint(part)
	}
	b, known := c.built[key]
	if !known {
		if c.held > mostHeld {
			clear(c.built)
			c.held = 0
		}
		b.space, b.err = space.Build(c.opt, part)
		if b.err == nil {
			c.held += b.space.Chain.Transitions()
		}
		c.built[key] = b
	}
	return b.space, b.err
}

// fingerprint tells the slices of one program apart.
func fingerprint(part *guarded.Program) string {
	var key strings.Builder
	for _, v := range part.Variables() {
		key.WriteString("\x00" + v.Name)
	}
	for _, module := range part.Modules {
		key.WriteString("\x01" + module.Name)
		for _, command := range module.Commands {
			key.WriteString(command.String())
		}
	}
	return key.String()
}
