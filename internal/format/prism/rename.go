package prism

import (
	"cmp"
	"maps"
	"slices"

	"github.com/modellint/modellint/internal/diag/limit"
	"github.com/modellint/modellint/internal/diag/phrase"
	"github.com/modellint/modellint/internal/solve/guarded"
	"github.com/modellint/modellint/internal/solve/guarded/syntax"
)

// copier fills in renamed modules. PRISM writes formulas out before it renames, so each formula
// that a copy uses gets a renamed copy of its own, called formula@module.
type copier struct {
	syntax.Renaming
	formulas map[string]*guarded.Definition
	waiting  []*guarded.Definition // copies of formulas, with their values still to be renamed
	copied   map[string]bool
	size     int
}

func copyModules(written *syntax.Source, limits limit.Values) error {
	program := written.Program
	c, bases := &copier{formulas: map[string]*guarded.Definition{}}, map[string]*guarded.Module{}
	for _, formula := range program.Formulas {
		c.formulas[formula.Name] = formula
	}
	for _, module := range program.Modules {
		bases[module.Name] = module
	}
	for _, r := range written.Renamings {
		delete(bases, r.Module.Name)
	}
	for _, c.Renaming = range written.Renamings {
		base := bases[c.Base]
		if base == nil {
			return guarded.Errorf(guarded.UnknownName, c.Module.Pos, "there is no module %q that is written out, to be copied%s",
				c.Base, phrase.Suggest(c.Base, slices.Sorted(maps.Keys(bases))))
		}
		for _, old := range slices.Sorted(maps.Keys(c.Names)) {
			if c.formulas[old] != nil {
				return guarded.Errorf(guarded.BadType, c.Module.Pos, "%q is a formula, which is written out before a module is copied; rename the names inside it instead", old)
			}
		}
		c.waiting, c.copied = nil, map[string]bool{}
		if err := c.fill(base); err != nil {
			return err
		}
		for i := 0; i < len(c.waiting); i++ {
			formula := c.waiting[i]
			formula.Value = c.expr(formula.Value)
		}
		program.Formulas = append(program.Formulas, c.waiting...)
		if c.size > limits.Of(limit.Nodes) {
			return guarded.Errorf(guarded.TooLarge, c.Module.Pos, "the copied modules are past %s", limits.Describe(limit.Nodes))
		}
	}
	return nil
}

func (c *copier) fill(base *guarded.Module) error {
	for _, v := range base.Variables {
		if c.Names[v.Name] == "" {
			return guarded.Errorf(guarded.RepeatedName, c.Module.Pos, "the copy %q must rename the variable %q", c.Module.Name, v.Name)
		}
		c.size++
		c.Module.Variables = append(c.Module.Variables,
			&guarded.Variable{Name: c.name(v.Name), Low: c.expr(v.Low), High: c.expr(v.High), Initial: c.expr(v.Initial), Pos: c.Module.Pos})
	}
	for _, command := range base.Commands {
		c.size += len(command.Updates)
		c.Module.Commands = append(c.Module.Commands, mapCommand(command, c.name, c.name, c.expr))
	}
	return nil
}

func (c *copier) name(old string) string { return cmp.Or(c.Names[old], old) }

func (c *copier) expr(e *guarded.Expr) *guarded.Expr {
	return e.Rewrite(func(e *guarded.Expr) *guarded.Expr {
		c.size++
		if e.Op != guarded.OpName {
			return nil
		}
		formula := c.formulas[e.Name]
		if formula == nil {
			return guarded.Name(c.name(e.Name)).At(e.Pos)
		}
		own := e.Name + "@" + c.Module.Name
		if !c.copied[own] {
			c.copied[own] = true
			c.waiting = append(c.waiting, &guarded.Definition{Name: own, Value: formula.Value, Pos: formula.Pos})
		}
		return guarded.Name(own).At(e.Pos)
	})
}

// mapCommand returns a command with its action, its variables and its expressions replaced.
func mapCommand(c *guarded.Command, action, variable func(string) string, expr func(*guarded.Expr) *guarded.Expr) *guarded.Command {
	mapped := *c
	mapped.Action, mapped.Guard, mapped.Updates = action(c.Action), expr(c.Guard), nil
	for _, u := range c.Updates {
		update := guarded.Update{Weight: expr(u.Weight)}
		for _, a := range u.Assignments {
			update.Assignments = append(update.Assignments, guarded.Assignment{Variable: variable(a.Variable), Value: expr(a.Value), Pos: a.Pos})
		}
		mapped.Updates = append(mapped.Updates, update)
	}
	return &mapped
}
