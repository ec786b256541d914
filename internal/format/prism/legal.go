package prism

import (
	"fmt"
	"slices"

	"github.com/modellint/modellint/internal/solve/guarded"
)

// dialect says a program and its properties as PRISM allows them to be said.
type dialect struct {
	program    *guarded.Program
	properties []guarded.Property

	value, module, action, label, rewards, property func(string) string

	shared map[string]bool // variables that other modules assign, which must be global
	clock  string          // the rewards that stand for the T operator
}

func newDialect(program *guarded.Program, properties []guarded.Property) *dialect {
	d := &dialect{program: program, properties: properties, shared: map[string]bool{}}
	d.addClock()
	d.findShared()
	var values, modules, actions, labels, rewards, propertyNames []string
	for _, c := range program.Constants {
		values = append(values, c.Name)
	}
	for _, f := range program.Formulas {
		values = append(values, f.Name)
	}
	for _, v := range program.Variables() {
		values = append(values, v.Name)
	}
	for _, m := range program.Modules {
		modules = append(modules, m.Name)
		for _, c := range m.Commands {
			actions = append(actions, c.Action)
		}
	}
	for _, l := range program.Labels {
		labels = append(labels, l.Name)
	}
	for _, r := range d.program.Rewards {
		rewards = append(rewards, r.Name)
	}
	for _, p := range properties {
		propertyNames = append(propertyNames, p.Name)
	}
	var plain, quoted namespace
	d.value, d.module = plain.assign(values), plain.assign(modules)
	d.label, d.property = quoted.assign(labels), quoted.assign(propertyNames)
	d.action, d.rewards = new(namespace).assign(actions), new(namespace).assign(rewards)
	return d
}

func (d *dialect) addClock() {
	needed := false
	for _, p := range d.properties {
		p.Formula.Walk(func(e *guarded.Expr) { needed = needed || e.Query != nil && e.Query.Measure == guarded.TimeToReach })
	}
	if !needed {
		return
	}
	d.clock = "time"
	for slices.ContainsFunc(d.program.Rewards, func(r *guarded.Rewards) bool { return r.Name == d.clock }) {
		d.clock += "_"
	}
	timed := *d.program
	timed.Rewards = append(slices.Clone(timed.Rewards),
		&guarded.Rewards{Name: d.clock, Items: []guarded.Reward{{Guard: guarded.Bool(true), Value: guarded.Int(1)}}})
	d.program = &timed
}

func (d *dialect) findShared() {
	owners := map[string]*guarded.Module{}
	for _, m := range d.program.Modules {
		for _, v := range m.Variables {
			owners[v.Name] = m
		}
	}
	for _, m := range d.program.Modules {
		for _, c := range m.Commands {
			for _, variable := range assigned(c) {
				d.shared[variable] = d.shared[variable] || owners[variable] != m
			}
		}
	}
}

func assigned(c *guarded.Command) (variables []string) {
	for _, u := range c.Updates {
		for _, a := range u.Assignments {
			variables = append(variables, a.Variable)
		}
	}
	return variables
}

func (d *dialect) command(c *guarded.Command) (*guarded.Command, error) {
	for _, variable := range assigned(c) {
		if c.Action != "" && d.shared[variable] {
			return nil, fmt.Errorf("the action %q assigns the global variable %q, which PRISM does not allow", c.Action, variable)
		}
	}
	return mapCommand(c, d.action, d.value, d.expr), nil
}

func (d *dialect) expr(e *guarded.Expr) *guarded.Expr {
	renamed := e.Rewrite(func(e *guarded.Expr) *guarded.Expr {
		switch {
		case e.Op == guarded.OpName:
			return guarded.Name(d.value(e.Name))
		case e.Op == guarded.OpLabel:
			return guarded.Label(d.label(e.Name))
		case e.Op == guarded.OpInt && e.Number != float64(int32(e.Number)):
			return guarded.Real(e.Number)
		case (e.Op == guarded.OpMin || e.Op == guarded.OpMax) && len(e.Args) == 1:
			return d.expr(e.Args[0])
		}
		return nil
	})
	// Rewriting has copied each query, so these are not the caller's.
	renamed.Walk(func(e *guarded.Expr) {
		if q := e.Query; q != nil && q.Measure == guarded.TimeToReach {
			q.Measure, q.Rewards = guarded.RewardToReach, d.rewards(d.clock)
		} else if q != nil {
			q.Rewards = d.rewards(q.Rewards)
		}
	})
	return renamed
}
