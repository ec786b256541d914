package translate

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/modellint/modellint/internal/model/expr"
	"github.com/modellint/modellint/internal/solve/guarded"
	"github.com/modellint/modellint/transform/statemachine/machine"
)

// Program adds the modules of a slice and returns the program. Each step has one command for each
// component that moves in it, and their Tag is its index. A rate that is not known stands as 1, which
// gives the right states; Opened leaves it open.
func (t *Translator) Program(slice *machine.Slice, steps []machine.Step) *guarded.Program {
	modules := map[*machine.Component]*guarded.Module{}
	for _, c := range slice.Components() {
		modules[c] = t.module(slice, c)
		t.program.Modules = append(t.program.Modules, modules[c])
	}
	urgency := 0
	for tag, step := range steps {
		action := t.action(step, tag)
		for i, move := range step.Moves {
			const stepsPerCommand = 60
			t.spend(stepsPerCommand + len(move.Owner.Takers(move.Trigger))/8)
			guard := move.Fires()
			if step.End == machine.Lost && move == step.Last() {
				guard = expr.All(guard, move.Unheard())
			}
			command := &guarded.Command{Action: action, Guard: t.Term(guard), Updates: []guarded.Update{t.update(move)},
				Tag: tag, Comment: comment(step, move), Pos: move.Pos}
			if i == 0 {
				command.Updates[0].Weight = t.rate(move)
			}
			if i == 0 && move.Kind == machine.Triggered {
				if urgency == 0 || !competes(move, steps[tag-1].Moves[0]) {
					urgency++
				}
				command.Urgency = urgency
			}
			modules[move.Owner].Commands = append(modules[move.Owner].Commands, command)
		}
	}
	t.program.Comment = "Times are in hours, and rates per hour. Machines that the result cannot depend on are left out."
	slices.SortFunc(t.program.Constants, func(a, b *guarded.Constant) int { return cmp.Compare(a.Name, b.Name) })
	return t.program
}

// competes reports whether two transitions that take no time are the outcomes of one choice.
func competes(a, b *machine.Transition) bool { return a.Owner == b.Owner && a.Guard == b.Guard }

// Opened returns a copy of the finished program with an open constant for each rate that is not known.
func (t *Translator) Opened() *guarded.Program {
	opened := *t.program
	opened.Constants = slices.Clone(opened.Constants)
	for i, constant := range opened.Constants {
		if t.open[constant] {
			opened.Constants[i] = &guarded.Constant{Name: constant.Name, Type: constant.Type, Comment: constant.Comment}
		}
	}
	return &opened
}

func (t *Translator) module(slice *machine.Slice, c *machine.Component) *guarded.Module {
	module := &guarded.Module{Name: c.Name, Pos: c.Source.Pos}
	if slice.Depth(c) == machine.Outline && c.Source.HasBehavior() {
		module.Comment = "Failures only: the result cannot depend on the rest of its behaviour."
	}
	for _, slot := range slice.Slots(c) {
		v := &guarded.Variable{Name: t.Variable(slot), Initial: literal(slot.Type, slot.Initial), Pos: slot.Pos}
		if slot.Type == expr.Integer {
			v.Low, v.High = guarded.Int(slot.Low), guarded.Int(slot.High)
		}
		if slot == c.Slot {
			v.Comment = legend(c)
			v.High = guarded.Int(max(1, slot.High)) // PRISM refuses a range of one value
		}
		module.Variables = append(module.Variables, v)
	}
	return module
}

func legend(c *machine.Component) string {
	entries := make([]string, len(c.Leaves))
	for i, leaf := range c.Leaves {
		entries[i] = fmt.Sprintf("%d %s", i, cmp.Or(leaf.Name(), "working"))
	}
	return strings.Join(entries, ", ")
}

// action names the step after its call and the state that makes it. A step that moves one component needs none.
func (t *Translator) action(step machine.Step, tag int) string {
	if len(step.Moves) == 1 {
		return ""
	}
	first := step.Moves[0]
	wanted := first.Callee.Name + "." + first.Call + ".from." + first.From.Path[len(first.From.Path)-1]
	name, isFirst := t.name(meaning{kind: "action", name: wanted})
	if !isFirst {
		name, _ = t.name(meaning{kind: "action", name: fmt.Sprintf("%s.%d", wanted, tag), identity: wanted})
	}
	return name
}

func comment(step machine.Step, move *machine.Transition) string {
	if step.End == machine.Lost && move == step.Last() {
		return move.Definition() + ", and the call is lost"
	}
	return move.Definition()
}

func (t *Translator) update(move *machine.Transition) (update guarded.Update) {
	if move.To != nil {
		update.Assignments = []guarded.Assignment{{Variable: t.Variable(move.Owner.Slot), Value: guarded.Int(move.To.Entry), Pos: move.Pos}}
	}
	for _, a := range move.Set {
		update.Assignments = append(update.Assignments, guarded.Assignment{Variable: t.Variable(a.Slot), Value: t.Term(a.Value), Pos: a.Pos})
	}
	return update
}

// rate gives a name to the rates that an assessor is likely to vary, and to those that are missing.
func (t *Translator) rate(move *machine.Transition) *guarded.Expr {
	rate, name := move.Rate, ""
	switch {
	case move.Kind == machine.Failing:
		name = move.Failure.Event.Name + ".rate"
	case move.Kind == machine.Repairing:
		name = move.Failure.Event.Name + ".repair_rate"
	case rate.Gaps == nil:
		return guarded.Real(rate.PerHour)
	default:
		name = move.Owner.Name + "." + move.From.Name() + ".to." + move.To.Name() + ".rate"
	}
	if t.rates[move] == "" {
		t.rates[move] = t.fresh(name)
		constant := &guarded.Constant{Name: t.rates[move], Type: guarded.RealType, Value: guarded.Real(rate.PerHour), Pos: move.Pos}
		if rate.Fitted {
			constant.Comment = "the constant rate that gives its probability over the mission"
		}
		if rate.Gaps != nil {
			constant.Value, constant.Comment, t.open[constant] = guarded.Real(1), "not given in the model", true
		}
		t.program.Constants = append(t.program.Constants, constant)
	}
	return guarded.Name(t.rates[move])
}
