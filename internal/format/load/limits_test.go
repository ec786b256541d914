package load_test

import (
	"strings"
	"testing"

	"github.com/modellint/modellint/internal/diag/limit"
	"github.com/modellint/modellint/internal/diag/rule"
	"github.com/modellint/modellint/internal/testkit"
	"github.com/modellint/modellint/internal/testkit/modeltest"
)

// Each model passes its limit only with all its files, or with what they expand to.
func TestALimitHoldsForTheWholeModel(t *testing.T) {
	const (
		both   = "include: [a.yaml, b.yaml]"
		sheets = "components: {R: {failures: [o]}}\ngroups: {G: {members: [R], cases: a.csv}, H: {members: [R], cases: a.csv}}"
		drawn  = "include: [a.puml, b.puml]"
		sysml  = "include: [a.sysml, b.sysml]"
	)
	long := strings.Repeat("x", 600)
	files := map[string]string{
		"a.yaml": "components:\n" + testkit.Series(60, " a@: {label: n^}\n"), "b.yaml": "components:\n" + testkit.Series(60, " b@: {label: n^}\n"),
		"a.csv":  "faults,symptom,note\n" + testkit.Series(20, "R.o,none,@ ^\n"),
		"a.puml": testkit.Series(60, "class A@ <<n^>>\n"), "b.puml": testkit.Series(60, "class B@ <<n^>>\n"), "c.puml": "a -> b" + testkit.Series(120, " & c@_^"),
		"d.puml":  "[*] --> s0\n" + testkit.Series(40, "s@ --> s^\n"),
		"a.sysml": testkit.Series(20, "part def A@_^;\n"), "b.sysml": testkit.Series(20, "part def B@_^;\n"),
	}
	for _, c := range []struct {
		limit *limit.Limit
		value int
		model string
	}{
		{limit.FileBytes, 1500, both},
		{limit.Files, 2, both},
		{limit.WideBytes, 100, "label: " + strings.Repeat("é", 60)},
		{limit.DocumentBytes, 1500, both},
		{limit.DocumentBytes, 1000, "label: &a " + long + "\ndescription: *a"},
		{limit.DocumentBytes, 1000, "label: &a " + long + "\ncomponents: {*a : }"},
		{limit.Nodes, 200, both},
		{limit.Nodes, 200, sheets},
		{limit.Nodes, 100, "components:\n a: {label: " + long + "}\n" + testkit.Series(30, " b@_^: {like: a}\n")},
		{limit.Nodes, 50_000, "x:\n" + strings.Repeat("- - - - - - - - - - [[[[[[[[[[]]]]]]]]]]\n", 10_000)},
		{limit.Elements, 100, both},
		{limit.Elements, 100, "components:\n a: {failures: [" + testkit.Series(20, "f@_^, ") + "]}\n" + testkit.Series(10, " b@_^: {like: a}\n")},
		{limit.Merged, 300, "include: [a.yaml, a.yaml, a.yaml]"},
		{limit.Merged, 500, "include: [d.puml]\ncomponents: {d: {behavior: {transitions: [" + testkit.Series(40, "{from: s^, to: s@}, ") + "]}}}"},
		{limit.NameBytes, 100, "components: [" + long + "]"},
		{limit.TableBytes, 500, sheets},
		{limit.Columns, 2, sheets},
		{limit.TextBytes, 1500, drawn},
		{limit.TextBytes, 500, sysml},
		{limit.TextLines, 100, drawn},
		{limit.TextLines, 100, "include: [c.puml]"},
		{limit.Tokens, 100, sysml},
	} {
		files["m.model.yaml"] = "version: 1\n" + c.model
		read := modeltest.Convert(t, "m.model.yaml", files, limit.Values{c.limit.Name: c.value})
		if len(read.Findings) != 1 || len(read.Of(rule.LimitExceeded)) != 1 || !strings.Contains(read.Report(), "{"+c.limit.Name+":") {
			t.Errorf("%s, %.60q: got\n%.600s", c.limit.Name, c.model, read.Report())
		}
		if read := modeltest.Convert(t, "m.model.yaml", files, nil); len(read.Of(rule.LimitExceeded)) > 0 {
			t.Errorf("%.60q is past a default limit:\n%s", c.model, read.Report())
		}
	}
}
