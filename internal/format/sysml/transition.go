package sysml

import (
	"cmp"
	"errors"
	"slices"
	"strings"

	"github.com/modellint/modellint/internal/format/lower"
	"github.com/modellint/modellint/internal/format/sysml/syntax"
	"github.com/modellint/modellint/internal/model/document"
)

func (b *chartBuilder) transition(l link, n *nest) {
	if l.by.Kind == syntax.First && l.to.is("start") || b.kindOf(b.path[0]) != syntax.State && !l.isWritten() && !b.isState(l.by) {
		return
	}
	from, to := b.vertex(l.from, n, l), b.vertex(l.to, n, l)
	if from == nil || to == nil || !b.unfold(1, l.by.Pos) {
		return
	}
	move := b.Connect(from, to, l.by.Pos)
	if !l.isWritten() {
		return
	}
	e := l.by
	move.Keys = b.keysOf(e, lower.OnTransition, b.Top.Node)
	guards := []*syntax.Expr{e.Guard}
	switch {
	case e.When == "when":
		guards = append(guards, e.Moment)
	case e.When == "after":
		b.delay(e, move.Keys)
	case e.When == "at":
		lower.Untranslated(b.Top.Node, e.Moment.Pos, "`accept at` names a point in time, and a machine knows only mean times; write `accept after`")
	case e.Payload != nil:
		move.Name, move.Triggers = e.Payload.Last(), []lower.Trigger{{Event: e.Payload.Last()}}
	}
	move.Name = cmp.Or(e.Name, move.Name)
	move.Guard = lower.GuardOf(b.guard(guards, e), e.Pos)
	if e.Effect != nil {
		b.placed[e.Effect] = true
		move.Actions = b.actionsOf(e.Effect)
		if nameOf(e.Effect) != "" {
			lower.Describe(move.Keys, "do "+nameOf(e.Effect), e.Effect.Pos)
		}
	}
}

func (b *chartBuilder) delay(e *element, keys *document.Node) {
	q, err := b.evaluate(e.Moment, e, b.owner)
	if err == nil {
		_, err = b.numbers.Apply(keys, lower.OnTransition, "after", q.String(), e.Moment.Pos)
	} else {
		keys.Set("after", document.NewNull(e.Moment.Pos))
		if errors.Is(err, errOpen) {
			return
		}
	}
	if err != nil {
		lower.Untranslated(b.Top.Node, e.Moment.Pos, "the time of this transition is not read: %v", err)
	}
}

func (b *chartBuilder) guard(conditions []*syntax.Expr, from *element) string {
	var terms []string
	for _, condition := range conditions {
		if condition == nil {
			continue
		}
		if term, ok := b.expression(condition, from); ok {
			terms = append(terms, term)
		} else {
			lower.Untranslated(b.Top.Node, condition.Pos, "the guard %q is not an expression over states, truth values and whole numbers", condition.Text)
		}
	}
	if len(terms) > 1 {
		return "(" + strings.Join(terms, ") and (") + ")"
	}
	return strings.Join(terms, "")
}

// expression writes a guard or a value in the native syntax.
func (b *chartBuilder) expression(e *syntax.Expr, from *element) (string, bool) {
	switch e.Op {
	case syntax.Number:
		return e.Text, strings.Trim(e.Text, "0123456789") == ""
	case syntax.Literal:
		return e.Text, e.Text == "true" || e.Text == "false"
	case syntax.Name:
		return b.operand(e.Ref, from)
	}
	operator := cmp.Or(map[string]string{"&": "and", "|": "or", "xor": "!="}[e.Op], e.Op)
	if !slices.Contains([]string{"and", "or", "not", "==", "!=", "<", "<=", ">", ">=", "+", "-", "*", "%"}, operator) || !b.look(len(e.Args), e.Pos) {
		return "", false
	}
	var terms []string
	for _, argument := range e.Args {
		term, ok := b.expression(argument, from)
		if !ok || !b.look(len(term)/64, e.Pos) {
			return "", false
		}
		if len(argument.Args) > 0 {
			term = "(" + term + ")"
		}
		terms = append(terms, term)
	}
	if len(terms) == 1 {
		return operator + " " + terms[0], operator != "+"
	}
	return strings.Join(terms, " "+operator+" "), true
}

// operand writes an attribute as a variable, and `pump.failed` or `pump.modes.off` as a test of that part.
func (b *chartBuilder) operand(ref *syntax.Reference, from *element) (string, bool) {
	chain := b.chain(ref, from)
	name := quote(ref.Last())
	isFailed := ref.Last() == "failed" && len(chain) >= len(ref.Names)-1
	if len(chain) < len(ref.Names) && !isFailed {
		return "", false
	}
	if last := chain[max(0, len(chain)-1):]; !isFailed && !b.isState(last[0]) {
		if !b.isVariable(last[0]) {
			return "", false
		}
		if len(ref.Dots) == 0 {
			b.declare(last[0])
		}
	}
	if part := b.lifeline(chain[:min(len(chain), len(ref.Names)-1)]); part != nil && len(ref.Dots) > 0 {
		name = quote(b.componentName(part)) + "." + name
	}
	return name, true
}

func quote(name string) string {
	if lower.IsCondition(name) && !strings.ContainsAny(name, " .'()+-*/%<>=!&|") && (name[0] < '0' || name[0] > '9') {
		return name
	}
	return "'" + strings.ReplaceAll(name, "'", "''") + "'"
}

func (t *translator) isTyped(e *element, types ...string) bool {
	return slices.ContainsFunc(t.lineage(e), func(each *element) bool {
		return slices.ContainsFunc(each.Types, func(ref *syntax.Reference) bool { return slices.Contains(types, ref.Last()) })
	})
}

func (t *translator) isVariable(e *element) bool {
	return e.Kind != syntax.Part && t.isTyped(e, "Boolean", "Integer", "Natural", "Positive")
}

// declare makes a variable of a truth value of the machine's own that has a value to begin with.
// Any other is left for the including file to declare, with its range.
func (b *chartBuilder) declare(attribute *element) {
	holder := b.valued(b.featureFor(b.owner, attribute))
	if holder == nil || holder.Value.Op != syntax.Literal || !b.isTyped(attribute, "Boolean") {
		return
	}
	variable := b.component.Child("variables", attribute.Pos).Child(nameOf(attribute), attribute.Pos)
	variable.Set("initial", document.NewBool(holder.Value.Pos, holder.Value.Text == "true"))
}

// effectsOf returns the sends and assignments of an action, at any depth.
func (t *translator) effectsOf(action *element) []*element {
	var effects []*element
	for _, each := range t.lineage(action) {
		if each.Kind == syntax.Send || each.Kind == syntax.Assign {
			effects = append(effects, each)
		}
		for inner := range walk(each) {
			if t.look(1, inner.Pos) && (inner.Kind == syntax.Send || inner.Kind == syntax.Assign) {
				effects = append(effects, inner)
			}
		}
	}
	return effects
}

func (b *chartBuilder) actionsOf(action *element) []lower.Statement {
	var actions []lower.Statement
	effects := b.effectsOf(action)
	for _, e := range effects {
		switch {
		case isBlock(e.Owner.Owner) || len(effects) > 2 || len(effects) == 2 && effects[0].Kind == effects[1].Kind:
			lower.Untranslated(b.Top.Node, action.Pos, "a transition makes at most one assignment and one send; put states between them")
		case e.Kind == syntax.Send:
			actions = append(actions, b.send(e)...)
		default:
			actions = append(actions, b.assign(e)...)
		}
	}
	return actions
}

func (b *chartBuilder) assign(e *element) []lower.Statement {
	value, ok := b.expression(e.Value, e)
	if variable := b.resolve(e.To, e); ok && variable != nil && len(e.To.Dots) == 0 && b.isVariable(variable) {
		b.declare(variable)
		return []lower.Statement{{Variable: nameOf(variable), Value: value, Pos: e.Pos}}
	}
	lower.Untranslated(b.Top.Node, e.Pos, "only truth values and whole numbers of the machine's own part can be assigned")
	return nil
}

// send makes a call of a signal whose receiver is a part with one machine.
func (b *chartBuilder) send(e *element) []lower.Statement {
	var receiver *element
	if e.Receiver != nil && e.Receiver.Op == syntax.Name && b.resolve(e.Receiver.Ref, e) != nil {
		chain := b.chain(e.Receiver.Ref, e)
		receiver = chain[len(chain)-1]
		if receiver.Kind == "port" || b.machineOf(receiver) == nil {
			receiver = nil
		}
	}
	if receiver == nil || e.Payload == nil {
		lower.Untranslated(b.Top.Node, e.Pos, "this send is not followed to its receiver; write `send new Signal() to part`, where the part has one machine")
		return nil
	}
	signal := e.Payload.Last()
	if payload := b.resolve(e.Payload, e); payload != nil && b.typeOf(payload) != nil {
		signal = nameOf(b.typeOf(payload))
	}
	return []lower.Statement{{Call: b.componentName(receiver) + "." + signal, Pos: e.Pos}}
}
