package property_test

import (
	"math"
	"strings"
	"testing"

	"github.com/modellint/modellint/internal/diag/rule"
	"github.com/modellint/modellint/internal/model/analysis"
	"github.com/modellint/modellint/internal/testkit/modeltest"
)

// A unit wears at the rate 2. A worn one is mended at 3, or breaks at 1 and is then scrapped or kept, 1 to 3.
const unit = `ctmc
const double wear = 2;
module unit
  s : [0..4];
  []     s=0 -> wear : (s'=1);
  [mend] s=1 -> 3 : (s'=0);
  []     s=1 -> 1/4 : (s'=2) + 3/4 : (s'=3);
  []     s=3 -> 1 : (s'=4);
  []     s=4 -> 4 : (s'=3);
endmodule
module bystander
  b : bool;
  [] true -> 5 : (b'=!b);
endmodule
label "broken" = s>=2;
rewards "new" s=0 : 1; endrewards
rewards "repairs" [mend] true : 10; endrewards
rewards "kept" s=4 : 5; endrewards
`

// Knuth and Yao's die, thrown with a coin.
const die = `dtmc
module die
  s : [0..7]; d : [0..6];
  [] s=0 -> 0.5 : (s'=1) + 0.5 : (s'=2);
  [] s=1 -> 0.5 : (s'=3) + 0.5 : (s'=4);
  [] s=2 -> 0.5 : (s'=5) + 0.5 : (s'=6);
  [] s=3 -> 0.5 : (s'=1) + 0.5 : (s'=7) & (d'=1);
  [] s=4 -> 0.5 : (s'=7) & (d'=2) + 0.5 : (s'=7) & (d'=3);
  [] s=5 -> 0.5 : (s'=7) & (d'=4) + 0.5 : (s'=7) & (d'=5);
  [] s=6 -> 0.5 : (s'=2) + 0.5 : (s'=7) & (d'=6);
endmodule
rewards s<7 : 1; endrewards
`

const rare = `ctmc
const double p = 0.999999999999999;
module m
  f : bool;
  [] !f -> 1-p : (f'=true);
endmodule
`

type known struct {
	model, formula string
	want           float64
}

func knownValues() []known {
	e, inf := math.Exp, math.Inf(1)
	return []known{
		{unit, `P=? [ F<=0.5 s=1 ]`, 1 - e(-1)},
		{unit, `P=? [ F<0.5 s=1 ]`, 1 - e(-1)},
		{unit, `P=? [ F<0 s=0 ]`, 0},
		{unit, `P=? [ G<=20 s=0 ]`, e(-40)},
		{unit, `P=? [ s=0 U[1,2] s=1 ]`, e(-2) - e(-4)},
		{unit, `P=? [ s=0 U>=1 s=1 ]`, e(-2)},
		{unit, `P=? [ s=1 U>0 s=0 ]`, 0},
		{unit, `P=? [ F=0.1 b ]`, (1 - e(-1)) / 2},
		{unit, `P=? [ G[0.1,0.3] b ]`, (1 - e(-1)) / 2 * e(-1)},
		{unit, `P=? [ F s=2 ]`, 0.25},
		{unit, `P=? [ G s!=2 ]`, 0.75},
		{unit, `P=? [ s!=2 W s=5 ]`, 0.75},
		{unit, `P=? [ s=3 R s!=2 ]`, 0.75},
		{unit, `P=? [ X s=1 ]`, 2.0 / 7},
		{unit, `P=? [ X<=1 s=1 ]`, 2.0 / 7 * (1 - e(-7))},
		{unit, `S=? [ s=4 ]`, 0.75 / 5},
		{unit, `S=? [ s=4 & b ]`, 0.75 / 10},
		{unit, `S>0.1 [ s=4 ]`, 1},
		{unit, `R{"new"}=? [ F "broken" ]`, 2},
		{unit, `R=? [ C ]`, 2},
		{unit, `R{2}=? [ F "broken" ]`, 30},
		{unit, `R{"kept"}=? [ S ]`, 0.75},
		{unit, `R{"kept"}=? [ C ]`, inf},
		{unit, `R{"new"}=? [ F s=2 ]`, inf},
		{unit, `R{"repairs"}=? [ I=1 ]`, 0},
		{unit, `R{"new"}=? [ I=0 ]`, 1},
		{unit, `R{"new"}=? [ C<=1e6 ]`, 2},
		{unit, `T=? [ F "broken" ]`, 3},
		{unit, `P=? [ F S>0.1 [ s=4 ] & "broken" ]`, 0.75},
		{unit, `P=? [ F P<=0 [ F s=2 ] ]`, 0.75},
		{unit, `P=? [ F s=2 ] / P=? [ F s=3 ]`, 1.0 / 3},
		{unit, `filter(max, T=? [ F "broken" ], s=1)`, 2.5},
		{unit, `filter(avg, P=? [ F s=2 ], s<=2)`, 0.5},
		{unit, `filter(sum, s, b)`, 10},
		{unit, `filter(count, P>0 [ F s=4 ])`, 8},
		{unit, `filter(forall, "broken" => P>=1 [ G "broken" ])`, 1},
		{unit, `filter(exists, "deadlock")`, 0},
		{unit, `filter(first, s, s>1)`, 2},
		{unit, `filter(state, wear, "init")`, 2},
		{unit, `filter(min, s, filter(argmax, P=? [ F s=2 ]))`, 2},
		{unit, `P=? [ F s=2 {s=1}{min} ]`, 0.25},
		{die, `P=? [ F d=6 ]`, 1.0 / 6},
		{die, `P=? [ F<=3 s=7 ]`, 0.75},
		{die, `P=? [ F<3 s=7 ]`, 0},
		{die, `P=? [ s<7 U[4,5] s=7 ]`, 3.0 / 16},
		{die, `P=? [ s<7 U>3 s=7 ]`, 0.25},
		{die, `P=? [ s<7 U[3,3] s=7 ]`, 0.75},
		{die, `P=? [ G<=61 s<7 ]`, math.Pow(0.25, 30)},
		{die, `P=? [ F<=1000000000000 d=1 ]`, 1.0 / 6},
		{die, `P=? [ X s=1 ]`, 0.5},
		{die, `P>=0.5 [ X s=1 ]`, 1},
		{die, `P>0.5 [ F d>3 ]`, 0},
		{die, `P>=1 [ F<=500 s=7 ]`, 0},
		{die, `P>=1 [ F s=7 ]`, 1},
		{die, `S=? [ d=2 ]`, 1.0 / 6},
		{die, `R=? [ F s=7 ]`, 11.0 / 3},
		{die, `R=? [ C<=4 ]`, 3.25},
		{die, `R=? [ I=3 ]`, 0.25},
		{die, `filter(count, "deadlock")`, 6},
		{die, `mod(-7, 3) + pow(2, 3) + 2^3^0 + round(2.5) + ceil(log(8.5, 2)) + func(max, 1, 7/2)`, 2 + 8 + 2 + 3 + 4 + 3.5},
		{die, `false => false => false`, 1},
		{die, `s=1 ? 1 : s=0 ? 2 : 3`, 2},
		{rare, `P=? [ F<=0.001 f ]`, 1e-18},
		{rare, `1 - P=? [ G<=0.001 !f ]`, 1e-18},
		{rare, `P>=1 [ G<=0.001 !f ]`, 0},
		{rare, `P>0.99999999999 [ G<=1 !f ]`, 1},
		{rare, `P>0 [ F<=1e-100 f ]`, 1},
	}
}

func TestKnownValues(t *testing.T) {
	for _, c := range knownValues() {
		t.Run(c.formula, func(t *testing.T) {
			outcome := ask(t, c.model, "", c.formula)
			outcome.WantFindings()
			outcome.Want("property/p", analysis.PropertyValue, c.want)
		})
	}
}

func TestSizesAreThoseOfTheWholeChain(t *testing.T) {
	outcome := ask(t, unit, "", `P=? [ F s=2 ]`)
	outcome.Want("property/p", analysis.States, 10)
	outcome.Want("property/p", analysis.Transitions, 22)
	ask(t, die, "", `P=? [ F d=1 ]`).Want("property/p", analysis.Transitions, 20)
}

func TestLanguage(t *testing.T) {
	for name, c := range map[string]known{
		"synchronised rates multiply": {`ctmc
			module a x : bool; [go] !x -> 2 : (x'=true); endmodule
			module b y : [0..2]; [go] y=0 -> 3 : (y'=1) + 1 : (y'=2); endmodule`, `T=? [ F x ]`, 1.0 / 8},
		"an action waits for every module": {`ctmc
			module a x : bool; [go] true -> (x'=true); endmodule
			module b [go] false -> true; endmodule`, `P=? [ F x ]`, 0},
		"enabled commands share a step": {`dtmc
			global g : [0..3];
			module a [] g=0 -> (g'=1); [] g=0 -> (g'=2); endmodule
			module b [] g=0 -> 0.5 : (g'=3) + 0.5 : (g'=1); endmodule`, `P=? [ F g=1 ]`, 0.5},
		"a copy renames inside formulas": {`ctmc
			const double r1 = 1; const double r2 = 3;
			formula fine = !x1; formula able = fine;
			module a x1 : bool; [] able -> r1 : (x1'=true); endmodule
			module b = a [x1=x2, r1=r2] endmodule
			system a || b endsystem`, `T=? [ F x1 & x2 ]`, 1 + 1.0/3 - 0.25},
		"a copy swaps names": {`stochastic
			module a x : bool; [] !x & !y -> 1 : (x'=true); endmodule
			module b = a [x=y, y=x] endmodule`, `P=? [ F y ]`, 0.5},
		"several initial states": {`dtmc
			module a x : [0..9]; y : [0..9]; [] x>0 -> (x'=x-1); endmodule
			init x<4 & y=x endinit`, `filter(avg, T=? [ F x=0 ], "init")`, 1.5},
		"an update of weight 0 is not taken": {`ctmc
			module a x : [0..2] init 2; [] true -> x : (x'=x-1); endmodule`, `T=? [ F x=0 ]`, 1.5},
		"a state of many words": {`ctmc
			module a x : int; y : int init -5; z : [-2000000000..2000000000] init 7;
			[] x<3 -> (x'=x+1) & (y'=y*100) & (z'=-z); endmodule`, `T=? [ F y=-5000000 & z=-7 ]`, 3},
		"a guard protects what follows it": {`ctmc
			module a x : [0..3]; [] x=0 -> (x'=2); [] x>0 & mod(4, x)=0 -> (x'=3); endmodule`, `T=? [ F x=3 ]`, 2},
	} {
		t.Run(name, func(t *testing.T) {
			outcome := ask(t, c.model, "", c.formula)
			outcome.WantFindings()
			outcome.Want("property/p", analysis.PropertyValue, c.want)
		})
	}
}

func TestMistakesInModels(t *testing.T) {
	for line, want := range map[string]string{
		"[] x=0 -> -1 : (x'=1);":                               "invalid-value:4",
		"[] x=0 -> 1/x : (x'=1);":                              "invalid-value:4",
		"[] true -> (x'=x+1);":                                 "invalid-value:4",
		"[] mod(1, x)=0 -> (x'=1);":                            "invalid-value:4",
		"y : [2..1];":                                          "invalid-value:4",
		"y : [0..1] init 2;":                                   "invalid-value:4",
		"[] x -> (x'=1);":                                      "type-error:4",
		"[] true -> (x'=1/1);":                                 "type-error:4",
		"[] true -> x=0 : (x'=1);":                             "type-error:4",
		"y : [0..x];":                                          "type-error:4",
		"endmodule module b [] true -> (x'=1);":                "type-error:4",
		"[] z=0 -> (x'=1);":                                    "unknown-name:4",
		"[] true -> (z'=1);":                                   "unknown-name:4",
		"endmodule module b = c [x=y]":                         "unknown-name:4",
		"endmodule module b = a [p=q]":                         "repeated-key:4",
		"[] true -> (x'=1) & (x'=0);":                          "repeated-key:4",
		"x : bool;":                                            "repeated-key:4",
		"[] true -> (x'=1)":                                    "syntax:4",
		"[] true -> x'=1;":                                     "syntax:4",
		"c : clock;":                                           "unsupported-prism:4",
		"endmodule const n; module b y:[0..n];":                "missing-key:4",
		"endmodule formula f = !f; module b [] f -> true;":     "definition-cycle:4",
		"endmodule rewards [no] true : 1; endrewards module b": "unknown-name:4",
		"[] " + strings.Repeat("(", 5000) + "true":             "limit-exceeded:4",
	} {
		t.Run(line[:min(len(line), 40)], func(t *testing.T) {
			ask(t, "ctmc\nmodule a\nx : [0..1];\n"+line+"\nendmodule\n", "", "P=? [ F x=1 ]").WantFindings(want)
		})
	}
	ask(t, "dtmc\nmodule a x : bool;\n[] true -> 0.5 : (x'=true) + 0.4 : true;\nendmodule", "", "P=? [ F x ]").WantFindings("sum-not-one:3")
	ask(t, "\nmdp\nmodule a x : bool; endmodule", "", "P=? [ F x ]").WantFindings("unsupported-prism:2")
	ask(t, "module a x : bool; endmodule", "", "P=? [ F x ]").WantFindings("unsupported-prism:1")
	ask(t, "ctmc module a x : bool; endmodule\nrewards true : -1; endrewards", "", "R=? [ C<=1 ]").WantFindings("invalid-value:2")
}

func TestMistakesInProperties(t *testing.T) {
	for formula, want := range map[string]string{
		`P=? [ F s=2`:                "syntax",
		`P=? [ s=2 ]`:                "unsupported-prism",
		`P=? [ F "brokn" ]`:          "unknown-name",
		`P=? [ F t=2 ]`:              "unknown-name",
		`R{"old"}=? [ S ]`:           "unknown-name",
		`R{4}=? [ S ]`:               "unknown-name",
		`P=? [ F s ]`:                "type-error",
		`P=? [ F<=s s=1 ]`:           "type-error",
		`P=? [ F P=? [ F s=1 ] ]`:    "type-error",
		`P=? [ F[2,1] s=1 ]`:         "invalid-value",
		`P=? [ F<=-1 s=1 ]`:          "invalid-value",
		`P>2 [ F s=1 ]`:              "invalid-value",
		`filter(min, s, false)`:      "invalid-value",
		`filter(state, s, true)`:     "invalid-value",
		`P=? [ F s=9 ] / 0`:          "invalid-value",
		`P=? [ G F s=1 ]`:            "unsupported-prism",
		`E [ F s=1 ]`:                "unsupported-prism",
		`filter(print, P=? [F s=1])`: "unsupported-prism",
	} {
		t.Run(formula, func(t *testing.T) {
			outcome := ask(t, unit, "", formula)
			outcome.WantFindings(want + ":5")
			outcome.WantNo("property/p", analysis.PropertyValue)
		})
	}
}

func TestParameters(t *testing.T) {
	const model = "ctmc\nconst double r = 9; const int n; const bool on; const unused;\nmodule a x : [0..n]; [] on & x<n -> r : (x'=x+1); endmodule"
	outcome := ask(t, model, "r: 0.5, n: 3, on: true, goal: 2", "T=? [ F x=goal ]")
	outcome.WantFindings()
	outcome.Want("property/p", analysis.PropertyValue, 4)

	ask(t, model, "n: 2.5, on: true", "T=? [ F x=1 ]").WantFindings("type-error:3")
	ask(t, model, "n: 2, on: true, r: 3 /s", "T=? [ F x=1 ]").WantFindings("implausible-value:3")
	outcome = ask(t, model, "n: 2, on: true, r: null", "T=? [ F x=1 ]")
	outcome.WantFindings("missing-number:3")
	outcome.WantNo("property/p", analysis.PropertyValue)
}

func TestPropertyFiles(t *testing.T) {
	analyze := func(properties string) modeltest.Outcome {
		return modeltest.AnalyzeFiles(t, "m.model.yaml", map[string]string{
			"m.sm": unit, "m.csl": properties, "m.model.yaml": "version: 1\ninclude: [m.sm, m.csl]\nparameters: {T: 0.5}\n"})
	}
	outcome := analyze(`const double T; label "worn" = s=1;
		"soon": P=? [ F<=T "worn" ];
		// a comment
		"twice": 2 * "soon"
		P=? [ F s=2 ]`)
	outcome.WantFindings()
	outcome.Want("property/twice", analysis.PropertyValue, 2*(1-math.Exp(-1)))
	outcome.Want("property/P-F-s-eq-2", analysis.PropertyValue, 0.25)

	analyze("const double T;\n\"a\": \"b\";\n\"b\": \"a\";").WantFindings("definition-cycle:3")
	analyze("const double T;\n\"a\": 1;\n\"a\": 2;").WantFindings("repeated-key:3")
	modeltest.AnalyzeFiles(t, "m.csl", map[string]string{"m.csl": "// nothing"}).WantFindings("syntax:1")
	analyze("const double T;").WantFindings("nothing-to-analyse:1")
	modeltest.AnalyzeFiles(t, "m.csl", map[string]string{"m.csl": "P=? [ F x ]"}).WantFindings("unsupported-prism:1")
}

// A threshold that the bounds cannot decide must not come out as true or as false.
func TestUndecidedIsInexact(t *testing.T) {
	outcome := ask(t, rare, "", `P=? [ G<=1e-3 !f ] - P=? [ G<=2e-3 !f ]`)
	if value := outcome.Get("property/p").Metrics[analysis.PropertyValue]; value.Exact() || len(outcome.Of(rule.Inexact)) != 1 {
		t.Errorf("got %+v and\n%s", value, outcome.Report())
	}
}
