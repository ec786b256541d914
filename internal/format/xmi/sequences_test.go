package xmi_test

import (
	"fmt"
	"strings"
	"testing"
)

// events writes the two events of a message from A to B.
func events(names string) string {
	var all string
	for _, name := range strings.Fields(names) {
		all += fmt.Sprintf(`<fragment xmi:id="%s.s" covered="A"/><fragment xmi:id="%[1]s.r" covered="B"/>`, name)
	}
	return all
}

func interaction(name, messages string, fragments ...string) string {
	for _, message := range strings.Fields(messages) {
		fragments = append(fragments, fmt.Sprintf(`<message xmi:id="%s" name="%[1]s" sendEvent="%[1]s.s" receiveEvent="%[1]s.r"/>`, message))
	}
	return packaged("Interaction", name, fragments...)
}

const lifelines = `<lifeline xmi:id="A" name="A"/><lifeline xmi:id="B" name=":B"/>`

func combined(operator string, operands ...string) string {
	return `<fragment xmi:type="uml:CombinedFragment" interactionOperator="` + operator + `">` + strings.Join(operands, "") + `</fragment>`
}

func operand(guard, inside string) string {
	return `<operand><guard><specification xmi:type="uml:OpaqueExpression"><body>` + guard + `</body></specification></guard>` + inside + `</operand>`
}

func TestFragments(t *testing.T) {
	for name, c := range map[string]struct{ fragments, want string }{
		"order of events": {events("y x"), "[y, x]"},
		"no operator":     {combined("", operand("", events("x")), operand("", events("y"))), "[x, y]"},
		"alt":             {combined("alt", operand("ok", events("x")), operand("", events("y"))), "[{alt: {ok: {messages: [x]}, else: {messages: [y]}}}]"},
		"alt of one":      {combined("alt", operand("ok", events("x y"))), "[{opt: {messages: [x, y]}}]"},
		"par":             {combined("par", operand("", events("x")), operand("", events("y"))), "[{par: [[x], [y]]}]"},
		"break":           {combined("break", operand("bad", events("x"))) + events("y"), "[{alt: {bad: {messages: [x]}, else: {messages: [y]}}}]"},
		"counted loop": {combined("loop", `<operand><guard><minint value="4"/><maxint value="4"/></guard>`+events("x y")+`</operand>`),
			"[{loop: {again: 0.75, messages: [x, y]}}]"},
	} {
		t.Run(name, func(t *testing.T) {
			want := strings.NewReplacer("x", "{from: A, to: B, name: x}", "y", "{from: A, to: B, name: y}").Replace(c.want)
			read(t, export(interaction("S", "x y", lifelines, c.fragments))).want("sequences/S/messages", want).finds()
		})
	}
}

func TestInteractionUseIsExpanded(t *testing.T) {
	read(t, export(interaction("Inner", "x", lifelines, events("x"))+
		interaction("Outer", "y", `<fragment xmi:type="uml:InteractionUse" refersTo="Inner"/>`, events("y")))).
		want("sequences/Outer/messages", "[{from: A, to: B, name: x}, {from: A, to: B, name: y}]").finds()
}

func TestUseCasesFindTheirBehaviours(t *testing.T) {
	activity := func(name string) string {
		return packaged("Activity", name, `<node xmi:type="uml:OpaqueAction" name="a"/>`)
	}
	r := read(t, export(activity("Pay flow")+activity("log in")+packaged("UseCase", "Log In")+packaged("UseCase", "Idle")+
		packaged("UseCase", "Pay", "\n"+`<include addition="Log In"/>`)+
		`<packagedElement xmi:type="uml:Realization" client="Pay flow" supplier="Pay"/>`, `<p:Branch base_UseCase="Idle" probability="0.5"/>`))
	r.want("use_cases/Log In", "{activity: log in}").want("use_cases/Pay/activity", "Pay flow").want("use_cases/Idle", "{probability: 0.5}").
		spoils("use_cases/Pay").finds("untranslated:2")
}
