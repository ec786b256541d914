package xmi

import (
	"cmp"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"sync"

	"github.com/modellint/modellint/internal/format"
	"github.com/modellint/modellint/internal/format/lower"
	"github.com/modellint/modellint/internal/format/xmi/uml"
)

// effect gathers the assignments and the calls of a behaviour.
type effect struct {
	*machine
	actions []lower.Statement
}

func (m *machine) actionsOf(behavior *uml.Element) []lower.Statement {
	e := &effect{machine: m}
	e.run(behavior)
	return e.actions
}

// run adds what a behaviour does, from its actions, its body or else its name.
func (e *effect) run(behavior *uml.Element) {
	if behavior == nil {
		return
	}
	if !behavior.IsActivity() || !hasActions(behavior) {
		e.runText(cmp.Or(behavior.Get("body"), behavior.Ref("specification").Title(), behavior.Name), behavior)
		return
	}
	var actions []*uml.Element
	branches := false
	behavior.Walk(func(node *uml.Element) bool {
		if node.IsAction() {
			actions = append(actions, node)
		}
		branches = branches || node.Is("DecisionNode", "LoopNode", "ConditionalNode")
		return true
	})
	effective := 0
	for _, action := range sortedByLook(actions) {
		before := len(e.actions)
		e.runAction(action)
		if len(e.actions) > before {
			effective++
		}
	}
	if effective > 1 || effective > 0 && branches {
		e.note(e.holder, behavior, "the activity %s has branches or several effects, and its flow is not followed; write it as an opaque behaviour")
	}
}

func (e *effect) runAction(action *uml.Element) {
	operation, signal := e.followOne(e.holder, action, "operation"), e.followOne(e.holder, action, "signal")
	switch {
	case operation != nil && e.components[operation.Parent].takes(operation.Name):
		e.addCall(e.components[operation.Parent], operation.Name, action)
	case operation != nil, signal != nil:
		e.send(cmp.Or(operation, signal).Name, action)
	case action.Ref("structuralFeature") != nil && !strings.HasPrefix(action.Kind, "Read"):
		e.unread(action.Ref("structuralFeature").Name, action)
	case hasActions(cmp.Or(action.Ref("behavior"), action)):
		e.note(e.holder, action, "%s calls an activity from a state machine, whose effects are not followed")
	default:
		e.runText(cmp.Or(action.Get("body"), action.Name), action)
	}
}

var assignment = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`^(?:self\.|this\.|this->)?([\pL_][\pL\d_]*)\s*(?:(\+\+|--)|(:=|\+=|-=|=)\s*([^=].*))$`)
})

// runText runs each statement in turn, so it cannot follow code that would skip or repeat one.
func (e *effect) runText(body string, at *uml.Element) {
	at.Spend(stepsPerCodeByte * len(body))
	if hasControlFlow(body) {
		e.unread(lower.Clean(body), at)
		return
	}
	for statement := range strings.FieldsFuncSeq(body, func(r rune) bool { return r == ';' || r == '\n' }) {
		statement = lower.Clean(statement)
		if match := assignment().FindStringSubmatch(statement); match != nil {
			e.assign(match[1], match[2]+match[3], match[4], statement, at)
		} else if statement != "" {
			e.runCall(statement, at)
		}
	}
}

func hasControlFlow(body string) bool {
	if !strings.ContainsAny(strings.Trim(body, "; \t\n"), ";\n") {
		return false // one statement is understood whole, or not at all
	}
	return strings.Contains(body, "/*") || slices.ContainsFunc(words(strings.ToLower(body)), func(word string) bool {
		return slices.Contains([]string{"if", "else", "elif", "elsif", "ifdef", "ifndef", "switch", "case", "for", "foreach", "while", "until", "return", "goto", "try"}, word)
	})
}

// words returns the identifiers and the numbers in a text.
func words(text string) []string {
	return strings.FieldsFunc(text, func(r rune) bool { return !format.IsNamePart(r) })
}

func (e *effect) assign(name, operator, value, statement string, at *uml.Element) {
	if e.variableOf(e.owner, name) == nil {
		e.unread(statement, at)
		return
	}
	switch operator {
	case "++", "--":
		value = name + " " + operator[:1] + " 1"
	case "+=", "-=":
		value = name + " " + operator[:1] + " (" + value + ")"
	}
	translated, ok := e.translate(value, at, e.owner, e.holder)
	if !ok {
		e.unread(statement, at)
		return
	}
	e.actions = append(e.actions, lower.Statement{Variable: name, Value: translated, Pos: at.Pos()})
}

// runCall reads forms such as FET.enable(), ^fet.enable, send enable to FET and enable().
func (e *effect) runCall(statement string, at *uml.Element) {
	written := withoutArguments(statement)
	for _, verb := range []string{"^", "send ", "call ", "raise ", "self.", "this.", "this->"} {
		written = strings.TrimSpace(strings.TrimPrefix(written, verb))
	}
	written = withDots(written)
	if e.takers[written] != nil {
		e.send(written, at)
		return
	}
	trigger, receiver, ok := strings.Cut(written, " to ")
	if dot := strings.LastIndexByte(written, '.'); !ok && dot > 0 {
		receiver, trigger = written[:dot], written[dot+1:]
	}
	if callee := e.componentCalled(receiver, e.owner); callee != nil && (callee.takes(trigger) || callee.moves() && trigger == parameterName(trigger)) {
		e.addCall(callee, trigger, at)
		return
	}
	e.unread(statement, at)
}

// withoutArguments drops the parentheses that end a call.
func withoutArguments(call string) string {
	if open := strings.IndexByte(call, '('); open > 0 && strings.IndexByte(call, ')') == len(call)-1 {
		return strings.TrimSpace(call[:open])
	}
	return call
}

// moves reports whether a component has a state machine, its own or inherited.
func (c *component) moves() bool {
	return slices.ContainsFunc(c.chain(), func(c *component) bool { return c.machine != nil })
}

func (c *component) takes(trigger string) bool {
	return slices.ContainsFunc(c.chain(), func(c *component) bool {
		return c.machine != nil && c.machine.triggers[trigger]
	})
}

// send calls the one other component that takes a trigger. A trigger that none takes changes nothing.
func (e *effect) send(trigger string, at *uml.Element) {
	switch takers := e.takers[trigger]; {
	case len(takers) == 1 && !takers[0].isGeneral:
		e.addCall(takers[0], trigger, at)
	case len(takers) > 0:
		e.notes.add(e.holder, at.Pos(), "several components take the trigger %s; write whom it goes to, as in Pump.start()", strconv.Quote(trigger))
	}
}

func (e *effect) addCall(callee *component, trigger string, at *uml.Element) {
	if callee == e.owner {
		const reason = "a component sends itself the trigger %s, which is not analysed; lead the transition to the next state"
		e.notes.add(e.holder, at.Pos(), reason, strconv.Quote(trigger))
		return
	}
	e.actions = append(e.actions, lower.Statement{Call: callee.name + "." + trigger, Pos: at.Pos()})
}

// unread reports a statement that is not understood, unless it names no variable and no trigger
// and so cannot change any state.
func (e *effect) unread(statement string, at *uml.Element) {
	for _, word := range words(statement) {
		if e.takers[word] != nil || e.variableNames()[word] {
			e.notes.add(e.holder, at.Pos(), "the effect %s is neither an assignment to one of the component's variables nor a call", strconv.Quote(lower.Shorten(statement)))
			return
		}
	}
}
