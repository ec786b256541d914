package xmi_test

import (
	"fmt"
	"strings"
	"testing"
)

func states(names string) string {
	var all string
	for _, name := range strings.Fields(names) {
		all += element("subvertex", "State", name, "")
	}
	return all
}

func pseudostate(kind, name string) string {
	return element("subvertex", "Pseudostate", name, `kind="`+kind+`"`)
}

// transition has the id "from-to".
func transition(from, to string, children ...string) string {
	return fmt.Sprintf(`<transition xmi:id="%s-%s" source="%[1]s" target="%[2]s">%s</transition>`, from, to, strings.Join(children, ""))
}

// region starts in a state, by a transition with the id "i.first-first".
func region(first string, members ...string) string {
	return `<region><subvertex xmi:type="uml:Pseudostate" xmi:id="i.` + first + `"/>` + transition("i."+first, first) + strings.Join(members, "") + `</region>`
}

func machine(name string, regions ...string) string {
	return element("ownedBehavior", "StateMachine", name, "", regions...)
}

func guard(text string) string {
	return `<guard xmi:type="uml:Constraint" specification="` + text + `"/>`
}

func does(role, body string) string {
	return `<` + role + ` xmi:type="uml:OpaqueBehavior" body="` + body + `"/>`
}

func trigger(name string) string { return `<trigger name="` + name + `"/>` }

const counter = `<ownedAttribute xmi:id="n" name="n"><type href="pathmap://UML_LIBRARIES/UMLPrimitiveTypes.library.uml#Integer"/></ownedAttribute>`

func TestProbabilitiesAtAChoiceShareTheRate(t *testing.T) {
	read(t, export(packaged("Class", "C", machine("m", region("A", states("A B D"), pseudostate("junction", "j"),
		transition("A", "j"), transition("j", "B"), transition("j", "D")))), `<p:QUMStochasticTransition base_Transition="A-j" rate="8 /h"/>`,
		`<p:Branch base_Transition="j-B" probability="0.25"/>`, `<p:Branch base_Transition="j-D" probability="0.75"/>`)).
		want("components/C/behavior/transitions", "[{from: A, to: B, rate: 2 /h}, {from: A, to: D, rate: 6 /h}]").finds()
}

func TestProbabilitiesAtAChoiceMustAddUp(t *testing.T) {
	choice := func(guardOfB string, chances ...string) *reading {
		beside := []string{`<p:QUMStochasticTransition base_Transition="A-j" rate="8 /h"/>`}
		for i, chance := range chances {
			beside = append(beside, fmt.Sprintf(`<p:Branch base_Transition="j-%c" probability="%s"/>`, "BD"[i], chance))
		}
		return read(t, export(packaged("Class", "C", machine("m", region("A", states("A B D"), pseudostate("choice", "j"),
			transition("A", "j"), transition("j", "B", guard(guardOfB)), transition("j", "D", guard("else"))))), beside...))
	}
	choice("all is well", "0.25").want("components/C/behavior/transitions", "[{from: A, to: B, rate: 2 /h}, {from: A, to: D, rate: 6 /h}]").finds()
	choice("", "0.25", "0.25").spoils("components/C/behavior").finds("untranslated:1")
	choice("not in(D)", "0.25", "0.75").spoils("components/C/behavior").finds("untranslated:1")
}

func TestEntriesExitsAndCalls(t *testing.T) {
	read(t, export(packaged("Class", "Valve", machine("v", region("Shut", states("Shut Open"), transition("Shut", "Open", trigger("open")))))+
		packaged("Class", "C", counter, `<ownedAttribute name="outlet" type="Valve"/>`, machine("m", region("A",
			element("subvertex", "State", "A", "", does("exit", "n = 1")), element("subvertex", "State", "B", "", does("entry", "n += 2; outlet.open(); beep()")),
			transition("A", "B", guard("outlet.Shut &amp;&amp; !in(B)"))))))).
		want("components/C/behavior/transitions", "[{from: A, to: B, guard: Valve.Shut && !B, set: {n: (1) + (2)}, call: Valve.open}]").
		want("components/C/variables", "{n: {range: [blank, blank]}}").finds()
}

func TestASubmachineIsEnteredAndLeftByItsPoints(t *testing.T) {
	read(t, export(packaged("StateMachine", "Sub", element("connectionPoint", "Pseudostate", "in", `kind="entryPoint"`),
		region("S1", states("S1 S2"), element("subvertex", "FinalState", "End", ""), transition("in", "S2"), transition("S2", "End")))+
		packaged("StateMachine", "Top", region("A", states("A"), transition("A", "ref"), transition("B", "A"),
			element("subvertex", "State", "B", `submachine="Sub"`, `<connection xmi:id="ref" entry="in"/>`))))).
		want("components", "{Top: {behavior: {initial: A, states: {A: {}, B: {initial: S1, states: {End: {}, S1: {}, S2: {}}}}, "+
			"transitions: [{from: A, to: S2}, {from: End, to: A}, {from: S2, to: End}]}}}").finds()
}

func TestFailureAndRepairInOneMachine(t *testing.T) {
	read(t, export(packaged("Class", "C", machine("m", region("Idle", states("Idle Busy Jammed"),
		transition("Idle", "Busy"), transition("Busy", "Jammed"), transition("Jammed", "Idle")))),
		`<p:QUMFailureTransition base_Transition="Busy-Jammed" rate="1e-3"/>`, `<p:QUMRepairTransition base_Transition="Jammed-Idle" rate="0.5"/>`)).
		want("components/C/failures", "{Jammed: {rate: 0.001, guard: Busy, repair: 2 h}}").
		want("components/C/behavior/transitions", "[{from: Idle, to: Busy}]").finds()
}

func TestAbstractRatesComeFromEachComponent(t *testing.T) {
	read(t, export(packaged("StateMachine", "Down", region("Ok", states("Ok Dead"), transition("Ok", "Dead"), transition("Dead", "Ok")))+
		packaged("Class", "A", machine("a", region("On", states("On"))))+packaged("Class", "B")+
		`<packagedElement xmi:type="uml:Usage" client="A" supplier="Down"/>`,
		`<p:QUMAbstractFailureTransition base_Transition="Ok-Dead" name="fail"/>`, `<p:QUMAbstractRepairTransition base_Transition="Dead-Ok" name="mend"/>`,
		`<p:QUMComponent base_Class="A"><Rates name="fail" rate="1e-3"/><Rates name="mend" rate="4 /day"/></p:QUMComponent>`,
		`<p:QUMComponent base_Class="B" failurePatterns="Down" rates="fail=2e-3"/>`)).
		want("components/A/parameters", "{fail: 0.001, mend: 4 /day, mend_time: 0.25 day}").
		want("components/A/failures", "{Down: {behavior: {initial: Dead, states: {Dead: {}}}, rate: fail, repair: mend_time}}").
		want("components/B/parameters", "{fail: 0.002, mend_time: blank}").
		want("components/B/failures", "{Dead: {rate: fail, repair: mend_time}}").want("components/Down", "absent").finds()
}

func TestAPatternIsNotGuessedAmongNamesakes(t *testing.T) {
	pattern := func(id string) string {
		return `<packagedElement xmi:type="uml:StateMachine" name="Down">` + region(id, states(id)) + `</packagedElement>`
	}
	read(t, export(pattern("X")+pattern("Y")+packaged("Class", "C"), `<p:QUMComponent base_Class="C" failurePatterns="Down"/>`)).spoils("components/C")
}

func TestStateConfigurations(t *testing.T) {
	configure := func(state, name, operator string) string {
		return fmt.Sprintf(`<p:QUMStateConfiguration base_State="%s" name="%s" operator="%s"/>`, state, name, operator)
	}
	read(t, export(packaged("Class", "A", machine("a", region("Hot", states("Hot"))))+packaged("Class", "B b", machine("b", region("Dry", states("Dry")))),
		configure("Hot", "both", "AND"), configure("Dry", "both", "AND"), configure("Hot", "either", "OR"), configure("Dry", "either", "OR"),
		configure("Hot", "mixed", "AND"), configure("Dry", "mixed", "OR"))).
		want("hazards/both", "{when: 'B b'.Dry and A.Hot}").want("hazards/either", "{when: 'B b'.Dry or A.Hot}").
		spoils("hazards/mixed").finds("untranslated:6")
}

func TestWhatAMachineCannotHoldIsAFindingAtItsLine(t *testing.T) {
	for name, fault := range map[string]string{
		"prose":      transition("A", "B", guard("when the tank is full")),
		"unknown":    transition("A", "B", guard("level &gt; 3")),
		"effect":     transition("A", "B", does("effect", "n = random()")),
		"condition":  transition("A", "B", does("effect", "if (hot())&#10;n = 2;")),
		"comment":    transition("A", "B", does("effect", "/*&#10;n = 2;&#10;*/")),
		"history":    pseudostate("deepHistory", "h") + transition("A", "h") + transition("h", "B"),
		"orthogonal": element("subvertex", "State", "Both", "", region("X", states("X")), region("Y", states("Y"))),
	} {
		t.Run(name, func(t *testing.T) {
			read(t, export(packaged("Class", "C", counter, machine("m", region("A", states("A B"), "\n"+fault))))).
				spoils("components/C/behavior").want("components/C/untranslated", "absent").finds("untranslated:2")
		})
	}
}

func TestLikeFindingsAreGrouped(t *testing.T) {
	var prose string
	for i := range 30 {
		prose += "\n" + fmt.Sprintf(`<transition source="A" target="B">%s</transition>`, guard(fmt.Sprint("case number ", i)))
	}
	read(t, export(packaged("StateMachine", "m", region("A", states("A B"), prose)))).finds("untranslated:2")
}
