package sysml_test

import "testing"

var activityTests = map[string]translation{
	"unordered steps run side by side": {
		text: "action def A { action x { action a; action b; } then action c; }",
		want: "{x: {merge: fork after x}, fork after x: {fork: [a, b]}, a: {next: join before c}, b: {next: join before c}, join before c: {join: c}, c: {}}",
	},
	"named successions": {
		text: `action def A { action a; action b; decide d; first a then d;
			succession good first d if a.ok then b { attribute probability = 0.9; } succession bad first d if not a.ok then done; }`,
		want: "{a: {next: d}, d: {decision: {good: {probability: 0.9, next: b}, bad: {}}}, b: {}}",
	},
	"a lone guard need not hold": {
		text: "action def A { action a; if ok then b; action b; }",
		want: "{a: {next: ok}, ok: {decision: {ok: {next: b}, else: {}}}, b: {}}",
	},
	"branches": {
		text: "action def A { if p { attribute probability = 0.2; action a; } else if q { action b; then terminate; } then send new S() to x; }",
		want: "{p: {decision: {then: {probability: 0.2, next: a}, else: {next: q}}}, q: {decision: {then: {next: b}, else: {next: send S}}}, a: {next: send S}, b: {}, send S: {}}",
	},
	"loops": {
		text: "action def A { while more { attribute again = 0.5; action a; then assign n := n + 1; } then loop { accept Go; } until enough; }",
		want: `{more: {decision: {again: {probability: 0.5, next: a}, exit: {next: accept Go}}}, a: {next: more},
			accept Go: {next: enough}, enough: {decision: {again: {next: accept Go}, exit: {}}}}`,
	},
	"a loop that nothing enters": {
		text: "action def A { merge m; then action a; then decide d; if x then m; else done; }",
		want: "{a: {next: d}, d: {decision: {x: {next: a}, else: {}}}}",
	},
	"inherited and redefined steps": {
		text: `action def Step { attribute failureProbability default 0.1; } action def B { action a : Step; then action b : Step; }
			action def A :> B { action :>> b { :>> failureProbability = 0.2; } action c; first b then c; }`,
		want: "{a: {probability: 0.1, next: b}, b: {probability: 0.2, next: c}, c: {}}",
	},
	"performers of one type are told apart": {
		text: `part def Cpu; part def Io; action def A { action a; then action b; then action c { action d; } }
			part def S { part main : Cpu { perform run.a; } part spare : Cpu; part io : Io; allocate run.b to spare; allocate A::c to io; } action run : A;`,
		want: "{a: {by: main, next: b}, b: {by: spare, next: c}, c: {merge: d}, d: {by: Io}}",
	},
	"a part that orders its actions": {
		text: "part def A { attribute failureProbability = 0.1; action a; then action b; }",
		want: "{a: {by: A, next: b}, b: {by: A}}",
	},
	"two performers": {
		text:     "action def A { action a; }\npart x { perform A::a; } part y { perform A::a; }",
		want:     "{a: {by: x}}",
		findings: []string{"untranslated:1"},
	},
	"recursion": {
		text:     "action def A { action a : A; }",
		want:     "{a: {}}",
		findings: []string{"untranslated:1"},
	},
	"two thens from one step": {
		text:     "action def A { action b; action c; action a; then b;\nthen c; }",
		want:     "{a: {next: fork after a}, fork after a: {fork: [b, c]}, b: {next: join before end}, c: {next: join before end}, join before end: {join: }}",
		findings: []string{"drawing-assumption:2"},
	},
}

func TestActivities(t *testing.T) { check(t, activityTests, "activities", "A", "steps") }

func TestSequences(t *testing.T) {
	check(t, map[string]translation{
		"events order messages": {
			text: `occurrence def S { part a { event occurrence got; then event occurrence sent; } part b { event one.sourceEvent; }
				message two from a.sent to b; message one; message zero of Go from b to a.got; }`,
			want:     "[{from: b, to: a, name: zero}, {from: a, to: b, name: two}]",
			findings: []string{"untranslated:2"},
		},
		"lifelines claim the ends": {
			text: `part def P; part def Q; occurrence def S { message later; message early;
				ref part a : P { event early.sourceEvent; then event later.targetEvent; } ref part b : Q { event early.targetEvent; then event later.sourceEvent; } }`,
			want: "[{from: P, to: Q, name: early}, {from: Q, to: P, name: later}]",
		},
		"a loop that tests first": {
			text: "part a; part b; action def S { while more { attribute again = 0.5; message of Go from a to b; } }",
			want: "[{opt: {probability: 0.5, label: more, messages: [{loop: {again: 0.5, messages: [{from: a, to: b, name: Go}]}}]}}]",
		},
	}, "sequences", "S", "messages")
}

const machines = `attribute def Start;
	state def Modes { entry; then cold; state cold; accept Start then warm; state warm { entry; then low; state low; state high; } }
	part def Spare { exhibit state modes : Modes; }
	part def Switch {
		ref part spare : Spare;
		attribute armed : Boolean := true;
		exhibit state {
			first start then idle;
			state idle; state thrown;
			transition throw first idle accept after 30 [min] if armed and not spare.modes.warm do send new Start() to spare then thrown;
			transition first thrown do assign armed := false then idle { attribute rate = 2 [1/d]; }
		}
	}`

func TestMachines(t *testing.T) {
	c := convert(t, machines)
	c.WantAt(`{label: modes, initial: cold, states: {cold: {}, warm: {initial: low, states: {low: {}, high: {}}}},
		transitions: [{from: cold, to: warm, name: Start, trigger: Start}]}`, "components", "Spare", "behavior")
	c.WantAt(`{variables: {armed: {initial: true}}, behavior: {initial: idle, states: {idle: {}, thrown: {}}, transitions: [
		{from: idle, to: thrown, name: throw, after: 0.5 h, guard: armed and (not Spare.warm), call: Spare.Start},
		{from: thrown, to: idle, rate: 0.0833333333333333 /h, set: {armed: "false"}}]}}`, "components", "Switch")
	c.WantFindings()
}

func TestRegionsAreComponents(t *testing.T) {
	c := convert(t, "part def P { exhibit state s parallel { state power { state on; } state link { state up; } } }")
	c.WantAt("{P: {}, power: {behavior: {states: {on: {}}}}, link: {behavior: {states: {up: {}}}}}", "components")
}

func TestWhatAMachineCannotHoldIsUntranslated(t *testing.T) {
	for _, line := range []string{
		"accept at noon then a;", "if speed > 1.5 then a;", "accept Go do send new S() via p then a;",
		"state b parallel { state c; state d; }", "state b { entry send new S() to x; }", "state b : M;",
	} {
		if c := convert(t, "state def M { state a;\n"+line+" }"); len(c.Findings) != 1 || c.Findings[0].Rule.ID != "untranslated" || c.Findings[0].Pos.Line != 2 {
			t.Errorf("%q gives\n%s", line, c.Report())
		}
	}
}
