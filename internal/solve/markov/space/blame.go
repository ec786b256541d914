package space

import (
	"cmp"
	"slices"

	"github.com/modellint/modellint/internal/diag/limit"
	"github.com/modellint/modellint/internal/solve/guarded"
)

// tooLarge finds the modules that make a state space large, by counting the states of each alone.
func (e *explorer) tooLarge(l *limit.Limit) error {
	err := &LimitError{Limit: l, States: e.table.count, Transitions: e.edges}
	sample := min(1<<17, 1<<8+1<<23/max(1, len(e.machine.layout.fields)))
	add := func(cause Cause, variables ...*guarded.Variable) {
		cause.States = e.distinct(variables, e.table.count/sample|1)
		if cause.States > sample/2 {
			cause.States = e.distinct(variables, 1)
		}
		if cause.States > 1 {
			err.Causes = append(err.Causes, cause)
		}
	}
	for _, global := range e.Program.Globals {
		add(Cause{Name: global.Name}, global)
	}
	for _, module := range e.Program.Modules {
		add(Cause{Name: module.Name}, module.Variables...)
	}
	slices.SortFunc(err.Causes, func(a, b Cause) int { return cmp.Or(b.States-a.States, cmp.Compare(a.Name, b.Name)) })
	return err
}

// distinct counts the combinations of some variables' values, in every so many states.
func (e *explorer) distinct(variables []*guarded.Variable, stride int) int {
	var fields []field
	for _, v := range variables {
		fields = append(fields, e.machine.layout.fields[e.Variable(v.Name)])
	}
	seen, own := newTable(1, false), []uint64{0}
	for state := 0; state < e.table.count; state += stride {
		own[0] = 0
		for i := range fields {
			own[0] = own[0]*0x9e3779b97f4a7c15 + uint64(fields[i].get(e.table.state(state)))
		}
		seen.add(own)
	}
	return seen.count
}
