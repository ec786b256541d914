package model

import (
	"cmp"
	"slices"

	"github.com/modellint/modellint/internal/diag/source"
)

// Component is a piece of the system, or the type of a part.
// At most one of Probability, Reliability, Rate and MTBF is set.
type Component struct {
	Element
	Parameters  Set[*Parameter]
	Probability *Quantity
	Reliability *Quantity
	Rate        *Quantity // per hour
	MTBF        *Quantity // hours
	Failures    Set[*Failure]

	Top   bool
	Parts Set[*Part]
	Needs *Quantity // how many of its different parts suffice
	Uses  []Text

	Effects Set[*Effect]

	Variables Set[*Variable]
	Behavior  *Behavior
}

// HasBehavior reports whether the component or one of its failures has a state machine.
func (c *Component) HasBehavior() bool {
	return c.Behavior != nil || slices.ContainsFunc(c.Failures.All(), func(f *Failure) bool { return f.Behavior != nil })
}

// IsAssembly reports whether the component also fails through others.
func (c *Component) IsAssembly() bool { return c.Parts.Len() > 0 || len(c.Uses) > 0 }

// OwnFigure returns whichever of Probability, Reliability, Rate and MTBF is set, or nil.
func (c *Component) OwnFigure() *Quantity {
	return cmp.Or(c.Probability, c.Reliability, c.Rate, c.MTBF)
}

// Failure is one way in which a component fails. At most one of Probability, Rate and Share is set.
type Failure struct {
	Element
	Probability *Quantity
	Rate        *Quantity // per hour
	Share       *Quantity // of the component's own figure
	Repair      *Quantity // mean hours
	Guard       Text
	Behavior    *Behavior

	Independent  bool
	Environments []Text // it occurs only in these; none means in any
	AfterFaults  []Text // it occurs only beside all of these
}

// Figure returns whichever of Probability, Rate and Share is set, or nil.
func (f *Failure) Figure() *Quantity { return cmp.Or(f.Probability, f.Rate, f.Share) }

// Inhibited reports whether the failure has an `only_if`.
func (f *Failure) Inhibited() bool { return len(f.Environments) > 0 || len(f.AfterFaults) > 0 }

// Part is a place in a component that one or more copies of another fill.
type Part struct {
	Element
	Type        Text      // the part's own name unless the file says otherwise
	Count       *Quantity // not Known for "*"
	Needs       *Quantity
	CommonCause *Quantity
	Standby     *Standby
	Crews       *Quantity // how many copies can be repaired at once
}

// Standby says that only the needed copies of a part run, while the others wait. An absent quantity is 0.
type Standby struct {
	Pos          source.Pos
	Dormancy     *Quantity // the share of its rates at which a waiting copy fails
	StartFailure *Quantity
}

// Effect is a named condition.
type Effect struct {
	Element
	When Text
}

// Failed is the name of the condition that a component has failed. An effect of this name defines it.
const Failed = "failed"
