package imported_test

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/modellint/modellint/internal/model/analysis"
	"github.com/modellint/modellint/internal/testkit/modeltest"
)

// file puts the first line of the body on line 1.
func file(body string) string { return "<opsa-mef>" + body + "</opsa-mef>" }

func analyze(t *testing.T, body string) modeltest.Outcome {
	t.Helper()
	return modeltest.AnalyzeFiles(t, "t.xml", map[string]string{"t.xml": file(body)})
}

func within(t *testing.T, native, body string) modeltest.Outcome {
	t.Helper()
	return modeltest.AnalyzeFiles(t, "m.model.yaml", map[string]string{"m.model.yaml": native + "\nversion: 1\ninclude: [t.xml]", "t.xml": file(body)})
}

func top(formula string) string {
	return `<define-fault-tree name="FT"><define-gate name="top">` + formula + `</define-gate></define-fault-tree>`
}

func floats(numbers ...float64) string {
	var text strings.Builder
	for _, number := range numbers {
		fmt.Fprintf(&text, `<float value="%g"/>`, number)
	}
	return text.String()
}

func tag(name, inside string) string { return "<" + name + ">" + inside + "</" + name + ">" }

func refs(names ...string) string {
	return `<event name="` + strings.Join(names, `"/><event name="`) + `"/>`
}

func basic(name, expression string) string {
	return `<model-data><define-basic-event name="` + name + `">` + expression + `</define-basic-event></model-data>`
}

func parameter(name, unit, expression string) string {
	if unit != "" {
		unit = ` unit="` + unit + `"`
	}
	return `<model-data><define-parameter name="` + name + `"` + unit + `>` + expression + `</define-parameter></model-data>`
}

func use(name string) string { return `<parameter name="` + name + `"/>` }

// lone is a tree whose probability is the expression's value.
func lone(expression string) string { return top(refs("e")) + basic("e", expression) }

const mission = "<system-mission-time/>"

var abc = basic("a", floats(0.1)) + basic("b", floats(0.2)) + basic("c", floats(0.3))

func TestConnectives(t *testing.T) {
	const none, one, two, three = 0.504, 0.398, 0.092, 0.006
	all := refs("a", "b", "c")
	for formula, want := range map[string]float64{
		tag("and", all):                          three,
		tag("or", all):                           1 - none,
		tag("nand", all):                         1 - three,
		tag("nor", all):                          none,
		tag("xor", all):                          one + three,
		tag("iff", all):                          one + three,
		`<atleast min="2">` + all + `</atleast>`: two + three,
		`<cardinality min="1" max="2">` + all + `</cardinality>`:                    one + two,
		`<cardinality min="0" max="9">` + all + `</cardinality>`:                    1,
		tag("and", tag("iff", refs("a", "b"))+refs("c")):                            (0.02 + 0.72) * 0.3,
		tag("imply", refs("a")+tag("and", refs("b", "c"))):                          0.9 + three,
		tag("and", tag("not", refs("a"))+refs("b", "c")+`<constant value="true"/>`): 0.054,
		tag("and", all+`<constant value="false"/>`):                                 0,
	} {
		t.Run(formula, func(t *testing.T) {
			o := analyze(t, top(formula)+abc)
			o.WantFindings()
			o.Want("tree/top", analysis.Probability, want)
		})
	}
}

func TestExpressions(t *testing.T) {
	yes, no := `<bool value="true"/>`, `<bool value="false"/>`
	for expression, want := range map[string]float64{
		tag("exponential", floats(1e-20)+mission):                                         8.76e-17,
		tag("sub", floats(1)+tag("exp", tag("mul", tag("neg", floats(1e-20))+mission))):   8.76e-17,
		tag("sub", floats(1)+`<float value="0.999999999999999"/>`):                        1e-15,
		tag("GLM", floats(0.25, 1e-3, 3e-3, 500)):                                         0.25,
		tag("GLM", floats(0, 1e-18, 0, 100)):                                              1e-16,
		tag("Weibull", floats(100, 2, 50, 60)):                                            -math.Expm1(-0.01),
		tag("Weibull", floats(100, 2, 50, 40)):                                            0,
		tag("periodic-test", floats(1e-15, 720, 0, 8760)):                                 120e-15,
		tag("periodic-test", floats(1e-15, 0.1, 0, 0.3)):                                  1e-16,
		tag("periodic-test", floats(1e-15, 1e9, 720, 0, 8760)):                            120e-15,
		tag("periodic-test", floats(1e-15, 0, 1, 0, 1e9)):                                 -math.Expm1(-1e-6),
		tag("ite", tag("lt", floats(1, 2))+floats(0.1)+tag("div", floats(1, 0))):          0.1,
		tag("ite", tag("and", yes+tag("not", tag("or", no+yes)))+floats(0.1, 0.2)):        0.2,
		tag("switch", tag("case", no+floats(0.1))+tag("case", yes+floats(0.2))+floats(1)): 0.2,
		tag("div", tag("mod", `<int value="7"/><int value="4"/>`)+floats(2, 5)):           0.3,
		tag("mean", tag("min", floats(0.1, 0.2))+tag("max", floats(0.1, 0.3))):            0.2,
		tag("uniform-deviate", floats(0.1, 0.3)):                                          0.2,
		tag("lognormal-deviate", floats(0.01, 3, 0.95)):                                   0.01,
		tag("beta-deviate", floats(1, 3)):                                                 0.25,
	} {
		t.Run(expression, func(t *testing.T) {
			o := analyze(t, lone(expression))
			o.WantFindings()
			o.Want("tree/top", analysis.Probability, want)
		})
	}
}

func TestModOfAFractionWarns(t *testing.T) {
	o := analyze(t, lone(tag("div", tag("mod", floats(7.9, 4))+floats(10))))
	o.Want("tree/top", analysis.Probability, 0.3)
	o.WantFindings("implausible-value:1")
}

func TestUnits(t *testing.T) {
	byRate := lone(tag("exponential", use("r")+mission))
	analyze(t, byRate+parameter("r", "fit", floats(100))).Want("tree/top", analysis.Probability, -math.Expm1(-8.76e-4))
	analyze(t, byRate+parameter("r", "years-1", floats(0.5))).Want("tree/top", analysis.Probability, -math.Expm1(-0.5))

	scaled := analyze(t, lone(tag("exponential", tag("mul", use("r")+floats(1e-9))+mission))+parameter("r", "fit", floats(100)))
	scaled.Want("tree/top", analysis.Probability, -math.Expm1(-8.76e-4))
	scaled.WantFindings("mixed-units:1")
	analyze(t, lone(tag("exponential", use("r")+floats(1)))+parameter("r", "years-1", floats(0.5))).WantFindings("mixed-units:1")
}

func TestNativeParametersReplaceAndFill(t *testing.T) {
	body := lone(tag("exponential", use("r")+mission))
	want := -math.Expm1(-2e-5)
	within(t, "mission: 100 h\nparameters: {r: 200 FIT}", body+parameter("r", "years-1", floats(9))).Want("tree/top", analysis.Probability, want)
	within(t, "mission: 100 h\nparameters: {r: 2.0e-7}", body).Want("tree/top", analysis.Probability, want)
	within(t, "parameters: {r: 200}", body+parameter("r", "fit", floats(9))).WantFindings("invalid-value:1")

	blank := within(t, "parameters: {r: null}", body+parameter("r", "", floats(1e-6)))
	blank.WantNo("tree/top", analysis.Probability)
	blank.Want("tree/top", analysis.CutSets, 1)

	house := top(tag("and", refs("a", "b", "c", "h"))) + abc + `<model-data><define-house-event name="h"/></model-data>`
	analyze(t, house).Want("tree/top", analysis.Probability, 0)
	within(t, "parameters: {h: true}", house).Want("tree/top", analysis.Probability, 0.006)
}

func TestPrivateNames(t *testing.T) {
	train := func(name string, p float64) string {
		return `<define-component name="` + name + `" role="private"><define-gate name="lost">` + tag("or", refs("pump", "a")) +
			`</define-gate><define-basic-event name="pump">` + floats(p) + `</define-basic-event></define-component>`
	}
	o := analyze(t, `<define-fault-tree name="FT"><define-gate name="top">`+tag("and", refs("A.lost", "FT.B.lost"))+`</define-gate>`+
		train("A", 0.2)+train("B", 0.3)+`</define-fault-tree>`+basic("a", floats(0.1))+"\n"+basic("pump", floats(1)))
	o.Want("tree/top", analysis.Probability, 0.1+0.9*0.06)
	o.WantFindings("unused-event:2")
	if got := o.Get("tree/top").CutSets[1].Events; !slices.Equal(got, []string{"FT.A.pump", "FT.B.pump"}) {
		t.Errorf("got the cut set %v", got)
	}
}

func group(model string, factors ...float64) string {
	var list strings.Builder
	for _, factor := range factors {
		list.WriteString(tag("factor", floats(factor)))
	}
	return `<define-CCF-group name="G" model="` + model + `"><members><basic-event name="a"/><basic-event name="b"/><basic-event name="c"/></members>` +
		tag("distribution", floats(0.1)) + tag("factors", list.String()) + `</define-CCF-group>`
}

func TestCommonCause(t *testing.T) {
	// allThree is the chance that all fail, given that of each event of one, two and three members.
	allThree := func(q1, q2, q3 float64) float64 {
		pairs := 3*q2*q2*(1-q2) + q2*q2*q2 + 3*q2*(1-q2)*(1-q2)*q1 + math.Pow((1-q2)*q1, 3)
		return q3 + (1-q3)*pairs
	}
	for body, want := range map[string]float64{
		group("beta-factor", 0.2):            allThree(0.08, 0, 0.02),
		group("MGL", 0.2, 0.1):               allThree(0.08, 0.009, 0.002),
		group("MGL", 0.2):                    allThree(0.08, 0.01, 0),
		group("alpha-factor", 0.7, 0.2, 0.1): allThree(0.07/1.4, 0.02/1.4, 0.03/1.4),
		group("phi-factor", 0.7, 0.2, 0.1):   allThree(0.07, 0.02, 0.01),
	} {
		o := analyze(t, top(tag("and", refs("a", "b", "c")))+body)
		o.WantFindings()
		o.Want("tree/top", analysis.Probability, want)
	}
}

func TestFaultsAreFoundOnceAtTheirLine(t *testing.T) {
	all := top(tag("or", refs("a", "b", "c")))
	gate := func(name, formula string) string {
		return `<define-gate name="` + name + `">` + formula + `</define-gate>`
	}
	for body, want := range map[string]string{
		top(tag("or", refs("a", "b", "c")+"\n"+refs("d"))) + abc:                            "unknown-name:2",
		top(tag("or", refs("a", "b")+"\n"+`<gate name="c"/>`)) + abc:                        "invalid-value:2",
		top(tag("or", refs("a", "b", "c")+"\n"+refs("a"))) + abc:                            "repeated-input:2",
		top("\n"+`<atleast min="4">`+refs("a", "b", "c")+`</atleast>`) + abc:                "invalid-value:2",
		top("\n"+tag("adn", refs("a", "b", "c"))) + abc:                                     "unknown-key:2",
		top("\n"+tag("not", refs("a", "b", "c"))) + abc:                                     "invalid-value:2",
		all + abc + "\n" + basic("a", floats(0.5)):                                          "repeated-key:2",
		all + abc + "\n" + parameter("p", "", floats(1)):                                    "unused-event:2",
		all + abc + "\n" + gate("g", refs("h")) + "\n" + gate("h", refs("g")):               "definition-cycle:2",
		lone(use("p")) + "\n" + parameter("p", "", use("q")) + parameter("q", "", use("p")): "definition-cycle:2",
		lone("\n" + floats(1.5)):                                                            "invalid-value:2",
		lone("\n" + `<float value="0,5"/>`):                                                 "invalid-value:2",
		lone("\n" + `<float value="NaN"/>`):                                                 "invalid-value:2",
		lone("\n" + tag("log", floats(0))):                                                  "invalid-value:2",
		lone("\n" + tag("exponential", floats(1))):                                          "invalid-value:2",
		lone("\n" + tag("exponental", floats(1, 1))):                                        "unknown-key:2",
		lone(tag("exponential", "\n"+floats(-1, 1))):                                        "invalid-value:2",
		lone(tag("exponential", "\n"+floats(250)+mission)):                                  "implausible-value:2",
		lone(tag("exponential", "\n"+mission+floats(1e-6))):                                 "invalid-value:2",
		lone(tag("ite", floats(1, 0.5)+"\n"+use("nothing"))):                                "unknown-name:2",
		lone("\n"+use("r")) + parameter("r", "hours-1", floats(1e-6)):                       "invalid-value:2",
		lone("\n" + tag("histogram", floats(0)+tag("bin", floats(1, 1)))):                   "ambiguous-histogram:2",
		all + "\n" + group("phi-factor", 0.7, 0.2):                                          "sum-not-one:2",
		all + "\n" + group("MGL", 0.1, 0.1, 0.1):                                            "invalid-value:2",
		all + basic("a", floats(0.1)) + "\n" + group("MGL", 0.1):                            "conflicting-keys:2",
		top(refs("e")) + "\n" + basic("e", ""):                                              "missing-number:2",
		all + abc + "\n" + `<define-event-tree name="ET"/>`:                                 "not-analysed:2",
	} {
		t.Run(body, func(t *testing.T) { analyze(t, body).WantFindings(want) })
	}
}

func TestAnErrorSparesTheTreesThatDoNotRestOnIt(t *testing.T) {
	o := analyze(t, lone(floats(2))+abc+`<define-gate name="other">`+tag("and", refs("a", "b", "c"))+`</define-gate>`)
	o.WantNo("tree/top", analysis.Probability)
	o.Want("tree/other", analysis.Probability, 0.006)
}

func TestATreeWithNoDataStillHasCutSets(t *testing.T) {
	o := analyze(t, top(tag("or", refs("a", "b"))))
	o.WantFindings("missing-number:1")
	o.WantNo("tree/top", analysis.Probability)
	o.Want("tree/top", analysis.CutSets, 2)
}

func TestWhatIsNotAppliedIsNeverExact(t *testing.T) {
	trees := top(tag("or", tag("and", refs("a", "b"))+refs("h"))) + abc + `<define-house-event name="h"/><define-gate name="other">` + refs("c") + "</define-gate>\n"
	hypothesis := tag("hypothesis", tag("and", refs("a", "b")))
	deleted := analyze(t, trees+tag("define-substitution", hypothesis+tag("target", `<constant value="false"/>`)))
	deleted.WantFindings("untranslated:2")
	if got := deleted.Get("tree/top").Metrics[analysis.Probability]; got.Low != 0 || !modeltest.Close(got.High, 0.02, 1e-9) {
		t.Errorf("got %+v, want an upper bound", got)
	}
	if got := deleted.Get("tree/other").Metrics[analysis.Probability]; !got.Exact() {
		t.Errorf("a tree that is not touched got %+v", got)
	}
	for _, construct := range []string{
		tag("define-substitution", hypothesis+tag("source", refs("a"))+tag("target", `<constant value="true"/>`)),
		tag("define-alignment", tag("define-phase", `<set-house-event name="h"><constant value="true"/></set-house-event>`)),
	} {
		o := analyze(t, trees+construct)
		o.WantFindings("untranslated:2")
		o.WantNo("tree/top", analysis.Probability)
	}
	analyze(t, lone(`<extern-function name="f"/>`)).WantNo("tree/top", analysis.Probability)
}

func TestSeveralFiles(t *testing.T) {
	tree := top(tag("and", refs("a", "b", "c")))
	for name, text := range map[string]string{
		"native.model.yaml": "version: 1\ninclude: [tree.xml, data/all.xml, twice.xml]",
		"own.xml":           file(tree + `<include file="data/all.xml"/>`),
		"xinclude.xml":      file(tree + `<xi:include xmlns:xi="http://www.w3.org/2001/XInclude" href="data/all.xml" xpointer="xpointer(/opsa-mef/*)"/>`),
	} {
		o := modeltest.AnalyzeFiles(t, name, map[string]string{
			name: text, "tree.xml": file(tree), "twice.xml": file(`<include file="data/all.xml"/>`),
			"data/all.xml": file(basic("a", floats(0.1)) + basic("b", floats(0.2)) + `<include file="c.xml"/>`), "data/c.xml": basic("c", floats(0.3)),
		})
		o.WantFindings()
		o.Want("tree/top", analysis.Probability, 0.006)
	}
	analyze(t, "\n"+`<include file="t.xml"/>`).WantFindings("include-cycle:2")
	analyze(t, "\n"+`<include file="../outside.xml"/>`).WantFindings("unreadable-file:2")
}
