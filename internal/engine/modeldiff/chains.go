package modeldiff

import (
	"fmt"
	"slices"
	"strings"

	"github.com/modellint/modellint/internal/diag/source"
	"github.com/modellint/modellint/internal/model"
	"github.com/modellint/modellint/internal/solve/guarded"
)

// chains compares PRISM files one by one.
func (c *Comparison) chains(old, current []*guarded.File) (parts []variant[model.Attachment], ok bool) {
	alike := func(was, is *guarded.File) bool {
		return was.IsModel == is.IsModel && was.Program.Kind == is.Program.Kind
	}
	if !slices.EqualFunc(old, current, alike) {
		return nil, false
	}
	for i, file := range current {
		parts = append(parts, c.chain(old[i], file))
	}
	return parts, true
}

func (c *Comparison) chain(before, after *guarded.File) variant[model.Attachment] {
	old, current := before.Program, after.Program
	owner := current.Pos
	constants := compareLists(c, definitions("constant", owner,
		func(k *guarded.Constant) string { return k.Name },
		func(k *guarded.Constant) string { return exprText(k.Value) },
		func(k *guarded.Constant) source.Pos { return k.Pos }), old.Constants, current.Constants)
	named := func(noun string) listing[*guarded.Definition] {
		return definitions(noun, owner,
			func(d *guarded.Definition) string { return d.Name },
			func(d *guarded.Definition) string { return exprText(d.Value) },
			func(d *guarded.Definition) source.Pos { return d.Pos })
	}
	formulas := compareLists(c, named("formula"), old.Formulas, current.Formulas)
	labels := compareLists(c, named("label"), old.Labels, current.Labels)
	globals := compareLists(c, variables(owner), old.Globals, current.Globals)
	moduleListing := definitions("module", owner, func(m *guarded.Module) string { return m.Name }, moduleText,
		func(m *guarded.Module) source.Pos { return m.Pos })
	moduleListing.descend = c.module
	modules := compareLists(c, moduleListing, old.Modules, current.Modules)
	rewards := compareLists(c, definitions("rewards", owner, func(r *guarded.Rewards) string { return r.Name }, rewardsText,
		func(r *guarded.Rewards) source.Pos { return r.Pos }), old.Rewards, current.Rewards)
	properties := compareLists(c, definitions("property", owner,
		func(p guarded.Property) string { return p.Name },
		func(p guarded.Property) string { return exprText(p.Formula) },
		func(p guarded.Property) source.Pos { return p.Pos }), before.Properties, after.Properties)
	initial := fixed(current.Initial)
	if was, is := exprText(old.Initial), exprText(current.Initial); was != is {
		e := c.record(Edit{Kind: Changed, Subject: "the initial states", Before: shown(was), After: shown(is), Pos: owner, Path: []string{"init"}})
		initial = choose(e, old.Initial, current.Initial)
	}
	return func(undone Set) model.Attachment {
		program := *current
		program.Constants, program.Formulas, program.Labels = constants(undone), formulas(undone), labels(undone)
		program.Globals, program.Modules, program.Rewards, program.Initial = globals(undone), modules(undone), rewards(undone), initial(undone)
		return &guarded.File{Program: &program, IsModel: after.IsModel, Properties: properties(undone)}
	}
}

func (c *Comparison) module(before, after *guarded.Module) variant[*guarded.Module] {
	own := compareLists(c, variables(after.Pos), before.Variables, after.Variables)
	head := func(command *guarded.Command) string { return "[" + command.Action + "] " + exprText(command.Guard) }
	commands := compareLists(c, listing[*guarded.Command]{
		path: []string{"module", after.Name}, owner: after.Pos, text: (*guarded.Command).String,
		keys: []func(*guarded.Command) string{head, func(command *guarded.Command) string { return "[" + command.Action }},
		subject: func(command *guarded.Command) string {
			return "the command " + tick(head(command)) + " in " + tick(after.Name)
		},
		pos:      func(command *guarded.Command) source.Pos { return command.Pos },
		mentions: func(command *guarded.Command) []string { return strings.FieldsFunc(command.String(), isNoNamePart) },
	}, before.Commands, after.Commands)
	return func(undone Set) *guarded.Module {
		module := *after
		module.Variables, module.Commands = own(undone), commands(undone)
		return &module
	}
}

func variables(owner source.Pos) listing[*guarded.Variable] {
	return definitions("variable", owner, func(v *guarded.Variable) string { return v.Name }, variableText,
		func(v *guarded.Variable) source.Pos { return v.Pos })
}

func exprText(e *guarded.Expr) string {
	if e == nil {
		return "open"
	}
	return e.String()
}

func variableText(v *guarded.Variable) string {
	text := "bool"
	if v.Low != nil {
		text = fmt.Sprintf("[%s..%s]", exprText(v.Low), exprText(v.High))
	}
	if v.Initial != nil {
		text += " init " + exprText(v.Initial)
	}
	return text
}

func moduleText(m *guarded.Module) string {
	var lines []string
	for _, v := range m.Variables {
		lines = append(lines, v.Name+" "+variableText(v))
	}
	for _, command := range m.Commands {
		lines = append(lines, command.String())
	}
	return strings.Join(lines, " ")
}

func rewardsText(r *guarded.Rewards) string {
	var items []string
	for _, item := range r.Items {
		text := exprText(item.Guard) + " : " + exprText(item.Value)
		if item.OnStep {
			text = "[" + item.Action + "] " + text
		}
		items = append(items, text)
	}
	return strings.Join(items, "; ")
}

func chainWording(file *guarded.File, w Wording) {
	for _, property := range file.Properties {
		w.Properties[property.Name] = model.Text{Value: property.Formula.String(), Pos: property.Pos}
	}
	for _, constant := range file.Program.Constants {
		if constant.Value != nil {
			w.Definitions[constant.Name] = model.Text{Value: constant.Value.String(), Pos: constant.Pos}
		}
	}
	for _, label := range file.Program.Labels {
		w.Definitions[`"`+label.Name+`"`] = model.Text{Value: label.Value.String(), Pos: label.Pos}
	}
	for _, formula := range file.Program.Formulas {
		w.Definitions[formula.Name] = model.Text{Value: formula.Value.String(), Pos: formula.Pos}
	}
}
