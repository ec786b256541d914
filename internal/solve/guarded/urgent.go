package guarded

import (
	"fmt"
	"maps"
	"slices"
)

// instantRate stands in for no time at all, per unit of time.
const instantRate = 1e9

// Timed returns the program in PRISM's own terms, which have no urgent commands. Each gets a very
// high rate, and the less urgent commands wait for it.
func (p *Program) Timed() *Program {
	guards := map[int][]*Expr{}
	for _, module := range p.Modules {
		for _, c := range module.Commands {
			if c.Urgency > 0 {
				guards[c.Urgency] = append(guards[c.Urgency], c.Guard)
			}
		}
	}
	if len(guards) == 0 {
		return p
	}
	const instant = "rate of an instant step"
	timed := *p
	timed.Formulas, timed.Modules = slices.Clone(p.Formulas), nil
	timed.Constants = append(slices.Clone(p.Constants), &Constant{Name: instant, Type: RealType, Value: Real(instantRate),
		Comment: "These steps take no time in the model."})

	waits := map[int]*Expr{} // by urgency, the test that a more urgent command is enabled
	due := Bool(false)
	for _, urgency := range slices.Sorted(maps.Keys(guards)) {
		name := fmt.Sprintf("instant step %d is due", len(waits)+1)
		waits[urgency] = due
		timed.Formulas = append(timed.Formulas, &Definition{Name: name, Value: Or(append(guards[urgency], due)...)})
		due = Name(name)
	}
	waits[0] = due

	for _, module := range p.Modules {
		part := *module
		part.Commands = nil
		for _, c := range module.Commands {
			command := *c
			command.Urgency, command.Guard = 0, And(c.Guard, Apply(OpNot, waits[c.Urgency]))
			if c.Urgency > 0 {
				weight := Apply(OpMul, Name(instant), c.Updates[0].Weight)
				command.Updates = []Update{{Weight: weight, Assignments: c.Updates[0].Assignments}}
			}
			part.Commands = append(part.Commands, &command)
		}
		timed.Modules = append(timed.Modules, &part)
	}
	return &timed
}
