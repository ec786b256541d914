package format_test

import (
	"math"
	"testing"

	"github.com/modellint/modellint/internal/diag/rule"
	"github.com/modellint/modellint/internal/model/analysis"
	"github.com/modellint/modellint/internal/testkit/modeltest"
)

// Each fixture draws one construct in every notation that has it, and wants one answer.
func TestConstructsInEveryReader(t *testing.T) {
	for _, kind := range []string{"components", "flows", "sequences", "use-cases"} {
		t.Run(kind, func(t *testing.T) { modeltest.RunFixtures(t, "testdata/"+kind+"/*.txtar") })
	}
}

func TestOnePassOfAControlLoopInEveryReader(t *testing.T) {
	const read, drive = ":read {probability = 0.1};\n", ":drive {probability = 0.2};\n"
	const actions = "action read { attribute probability = 0.1; } then action drive { attribute probability = 0.2; }"
	for name, p := range map[string]place{
		"PlantUML while":       plantUML("start\nwhile (true)\n" + read + drive + "endwhile\nstop"),
		"PlantUML repeat":      plantUML("start\n" + read + "repeat\n" + drive + "repeat while (forever)\n-[hidden]->\ndetach"),
		"PlantUML certain":     plantUML("start\nrepeat\n" + read + drive + "repeat while (on?) is (yes {probability = 1})"),
		"PlantUML goto":        plantUML("start\nlabel top\n" + read + drive + "goto top"),
		"PlantUML arrows":      plantUML(`(*) --> "read {probability = 0.1}" as r` + "\n" + `--> "drive {probability = 0.2}"` + "\n--> r"),
		"PlantUML in a fork":   plantUML("start\nfork\n" + read + "fork again\nwhile (true)\n" + drive + "endwhile\nend fork\nstop"),
		"PlantUML with a fork": plantUML("start\nwhile (true)\nfork\n" + read + "fork again\n" + drive + "end fork\nendwhile"),
		"SysML succession":     sysML("action def V { first start; then merge top; then " + actions + " then top; }"),
		"SysML loop":           sysML("action def V { loop { " + actions + " } }"),
		"SysML while":          sysML("action def V { while true { " + actions + " } }"),
		"XMI": xmi(`<packagedElement xmi:type="uml:Activity" xmi:id="v" name="V">
<node xmi:type="uml:InitialNode" xmi:id="i"/><node xmi:type="uml:MergeNode" xmi:id="top"/>
<node xmi:type="uml:OpaqueAction" xmi:id="r" name="read"/><node xmi:type="uml:OpaqueAction" xmi:id="d" name="drive"/>
<edge xmi:type="uml:ControlFlow" source="i" target="top"/><edge xmi:type="uml:ControlFlow" source="top" target="r"/>
<edge xmi:type="uml:ControlFlow" source="r" target="d"/><edge xmi:type="uml:ControlFlow" source="d" target="top"/></packagedElement>`,
			`<p:R base_Action="r" probability="0.1"/><p:R base_Action="d" probability="0.2"/>`),
	} {
		t.Run(name, func(t *testing.T) {
			outcome := p.analyze(t, "")
			outcome.Want("activity/V", analysis.Probability, 1-0.9*0.8)
			if len(outcome.Findings) != 1 || outcome.Findings[0].Rule != rule.ControlLoop {
				t.Errorf("want only the finding of a control loop, got:\n%s", outcome.Report())
			}
		})
	}
}

func TestALoopInsideAControlLoopStaysALoop(t *testing.T) {
	retries := plantUML("start\nwhile (true)\nrepeat\n:read {probability = 0.1};\nrepeat while (bad?) is (yes {probability = 0.5})\nendwhile")
	retries.analyze(t, "").Want("activity/V", analysis.Probability, 1-0.9*0.5/(1-0.9*0.5))
}

// Idle and Busy both lead to Dead at 0.1 /h, from a composite that has no initial state.
func TestACompositeThatIsEnteredByItsSubstatesInEveryReader(t *testing.T) {
	const moves = "[*] --> Up.Idle\nUp.Idle --> Up.Busy : {rate = 1 /h}\nUp --> Dead : {rate = 0.01 /h}"
	for name, p := range map[string]place{
		"PlantUML dots":       plantUML("state Up.Idle\nstate Up.Busy\n" + moves),
		"PlantUML undeclared": plantUML(moves),
		"PlantUML braces":     plantUML("state Up {\nstate Idle\nstate Busy\n}\n" + moves),
		"SysML": sysML(`state def V { entry; then Up.Idle; state Up { state Idle; state Busy; } state Dead;
			transition first Up.Idle then Up.Busy { attribute rate = 1; } transition first Up then Dead { attribute rate = 0.01; } }`),
		"XMI": xmi(`<packagedElement xmi:type="uml:StateMachine" xmi:id="v" name="V"><region xmi:id="r">
<subvertex xmi:type="uml:Pseudostate" xmi:id="i"/><subvertex xmi:type="uml:State" xmi:id="dead" name="Dead"/>
<subvertex xmi:type="uml:State" xmi:id="up" name="Up"><region xmi:id="q">
<subvertex xmi:type="uml:State" xmi:id="idle" name="Idle"/><subvertex xmi:type="uml:State" xmi:id="busy" name="Busy"/></region></subvertex>
<transition xmi:id="t0" source="i" target="idle"/><transition xmi:id="t1" source="idle" target="busy"/><transition xmi:id="t2" source="up" target="dead"/>
</region></packagedElement>`, `<p:R base_Transition="t1" rate="1"/><p:R base_Transition="t2" rate="0.01"/>`),
		"native": {"m.yaml", `{version: 1, components: {V: {behavior: {initial: Idle, states: {Up: {states: [Idle, Busy]}, Dead: },
  transitions: [{from: Idle, to: Busy, rate: 1}, {from: Up, to: Dead, rate: 0.01}]}}}}`},
	} {
		t.Run(name, func(t *testing.T) {
			outcome := p.analyze(t, "hazards: {dead: {when: V.Dead}, busy: {when: V.Busy}}")
			outcome.Want("hazard/dead", analysis.Probability, -math.Expm1(-1))
			outcome.Want("hazard/busy", analysis.Probability, 1/1.01)
		})
	}
}

func TestACompositeThatIsEnteredItselfNeedsItsInitial(t *testing.T) {
	machine := plantUML("[*] --> Up.Idle\nUp.Idle --> Up.Busy : {rate = 1}\nUp --> Dead : {rate = 1}\nDead --> Up : {rate = 1}")
	if outcome := machine.analyze(t, "hazards: {dead: {when: V.Dead}}"); len(outcome.Of(rule.MissingKey)) != 1 {
		t.Errorf("want a missing `initial`, got:\n%s", outcome.Report())
	}
}

func TestXMIReferencesByPosition(t *testing.T) {
	const parts = `<packagedElement xmi:type="uml:Profile" name="Unread"/>
<packagedElement xmi:type="uml:Class" name="S"><ownedAttribute name="v" aggregation="composite" REFERENCE</packagedElement>
<packagedElement xmi:type="uml:Package" name="Spare parts">
<packagedElement xmi:type="uml:Class" name="U"/><packagedElement xmi:type="uml:Class" name="V"/></packagedElement>`
	drawn := xmi(parts, `<p:R base_Class="/0/@packagedElement.2/@packagedElement.1" probability="0.25"/>`)
	for _, reference := range []string{
		`type="//@packagedElement.2/@packagedElement.1"/>`,
		`type="#/0/@packagedElement.2/@packagedElement.1"/>`,
		`type="//Spare%20parts/V"/>`,
		`type="//@packagedElement.2/@packagedElement[name='V']"/>`,
		`><type href="#//Spare%20parts/V"/></ownedAttribute>`,
		`><type href="m.uml#//@packagedElement.2/@packagedElement.1"/></ownedAttribute>`,
	} {
		drawn.analyze(t, "", "REFERENCE", reference).Want("structure/S", analysis.Probability, 0.25)
	}
	for _, dead := range []string{"//@packagedElement.3", "//@packagedElement.-1", "/7", "//W"} {
		if outcome := drawn.analyze(t, "", "REFERENCE", `type="`+dead+`"/>`); len(outcome.Of(rule.DeadReference)) != 1 {
			t.Errorf("%s: want a dead reference, got:\n%s", dead, outcome.Report())
		}
	}
}
