package space

import (
	"slices"

	"github.com/modellint/modellint/internal/solve/guarded"
)

// Slice returns the part of a continuous-time program that the expressions can depend on: their
// variables, the commands that assign those, what these commands read, and so on. Commands keep
// their tags. If nothing can be left out, it returns the program itself.
//
// This is the cone of influence. It is exact because, in continuous time, commands race without
// slowing one another. Whatever counts steps or states needs the whole program.
func Slice(program *guarded.Program, observed ...*guarded.Expr) *guarded.Program {
	if program.Kind != guarded.CTMC || program.Initial != nil {
		return program
	}
	c := newCone(program)
	for _, e := range observed {
		c.read(e)
	}
	for len(c.waiting) > 0 && !c.whole {
		next := c.waiting[len(c.waiting)-1]
		c.waiting = c.waiting[:len(c.waiting)-1]
		next.Walk(c.note)
	}
	if c.whole || !slices.ContainsFunc(program.Variables(), c.lacks) {
		return program
	}
	return c.cut()
}

type cone struct {
	program     *guarded.Program
	definitions map[reference]*guarded.Expr
	writers     map[string][]writer
	actions     map[string][]*guarded.Command

	whole    bool
	needed   map[reference]bool
	commands map[*guarded.Command]bool
	waiting  []*guarded.Expr
}

type reference struct {
	op   guarded.Op
	name string
}

type writer struct {
	command *guarded.Command
	value   *guarded.Expr
}

func newCone(program *guarded.Program) *cone {
	c := &cone{
		program: program, definitions: map[reference]*guarded.Expr{}, writers: map[string][]writer{},
		actions: map[string][]*guarded.Command{}, needed: map[reference]bool{}, commands: map[*guarded.Command]bool{},
	}
	for _, formula := range program.Formulas {
		c.definitions[reference{guarded.OpName, formula.Name}] = formula.Value
	}
	for _, label := range program.Labels {
		c.definitions[reference{guarded.OpLabel, label.Name}] = label.Value
	}
	for _, module := range program.Modules {
		for _, command := range module.Commands {
			c.actions[command.Action] = append(c.actions[command.Action], command)
			for _, u := range command.Updates {
				for _, a := range u.Assignments {
					c.writers[a.Variable] = append(c.writers[a.Variable], writer{command, a.Value})
				}
			}
		}
	}
	return c
}

func (c *cone) read(expressions ...*guarded.Expr) { c.waiting = append(c.waiting, expressions...) }

func (c *cone) lacks(v *guarded.Variable) bool { return !c.needed[reference{guarded.OpName, v.Name}] }

func (c *cone) note(e *guarded.Expr) {
	name := reference{e.Op, e.Name}
	switch {
	case e.Op == guarded.OpFilter:
		c.whole = true
	case e.Op == guarded.OpQuery:
		c.noteQuery(e.Query)
	case e.Op != guarded.OpName && e.Op != guarded.OpLabel, c.needed[name]:
	case c.definitions[name] != nil:
		c.needed[name] = true
		c.read(c.definitions[name])
	case e.Op == guarded.OpLabel: // "init" or "deadlock"
		c.whole = true
	default:
		c.needed[name] = true
		for _, w := range c.writers[e.Name] {
			c.read(w.value)
			c.keep(w.command)
		}
	}
}

func (c *cone) noteQuery(q *guarded.Query) {
	c.whole = c.whole || q.Measure == guarded.Next
	for _, rewards := range c.program.Rewards {
		if !q.Measure.UsesRewards() || q.Rewards != "" && q.Rewards != rewards.Name {
			continue
		}
		for _, item := range rewards.Items {
			c.read(item.Guard, item.Value)
			if item.OnStep {
				for _, command := range c.actions[item.Action] {
					c.keep(command)
				}
			}
		}
	}
}

// keep takes in a command, and those that it synchronises with.
func (c *cone) keep(command *guarded.Command) {
	if c.commands[command] {
		return
	}
	group := []*guarded.Command{command}
	if command.Action != "" {
		group = c.actions[command.Action]
	}
	for _, member := range group {
		c.commands[member] = true
		c.read(member.Guard)
		for _, u := range member.Updates {
			c.read(u.Weight)
		}
	}
}

func (c *cone) cut() *guarded.Program {
	sliced := *c.program
	sliced.Globals, sliced.Modules = slices.DeleteFunc(slices.Clone(sliced.Globals), c.lacks), nil
	for _, module := range c.program.Modules {
		part := *module
		part.Variables, part.Commands = slices.DeleteFunc(slices.Clone(module.Variables), c.lacks), nil
		for _, command := range module.Commands {
			if c.commands[command] {
				part.Commands = append(part.Commands, c.trim(command))
			}
		}
		if len(part.Variables)+len(part.Commands) > 0 {
			sliced.Modules = append(sliced.Modules, &part)
		}
	}
	return &sliced
}

func (c *cone) trim(command *guarded.Command) *guarded.Command {
	trimmed := *command
	trimmed.Updates = slices.Clone(command.Updates)
	for i, u := range trimmed.Updates {
		trimmed.Updates[i].Assignments = slices.DeleteFunc(slices.Clone(u.Assignments), func(a guarded.Assignment) bool {
			return !c.needed[reference{guarded.OpName, a.Variable}]
		})
	}
	return &trimmed
}
