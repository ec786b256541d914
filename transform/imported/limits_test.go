package imported_test

import (
	"strings"
	"testing"

	"github.com/modellint/modellint/internal/diag/limit"
	"github.com/modellint/modellint/internal/diag/rule"
	"github.com/modellint/modellint/internal/model/analysis"
	"github.com/modellint/modellint/internal/testkit"
	"github.com/modellint/modellint/internal/testkit/modeltest"
)

func TestWhatMultipliesMeetsALimit(t *testing.T) {
	nested := func(name, inside string) string {
		return strings.Repeat(`<define-component role="private" name="`+name+`">`, 100) + inside + strings.Repeat("</define-component>", 100)
	}
	tops := testkit.Series(5000, `<define-gate name="t@">`+refs("shared")+"</define-gate>")
	for name, c := range map[string]struct {
		body  string
		limit *limit.Limit
	}{
		"a long path":      {nested(strings.Repeat("c", 200), ""), limit.NameBytes},
		"many long paths":  {nested(strings.Repeat("c", 90), testkit.Series(40_000, `<define-basic-event name="e@"/>`)), limit.FileBytes},
		"trees that share": {tops + `<define-gate name="shared">` + tag("or", testkit.Series(5000, refs("e@"))) + "</define-gate>", limit.ModelWork},
		"many constructs":  {tops + basic("shared", "") + strings.Repeat(tag("define-substitution", refs("shared")), 5000), limit.ModelWork},
	} {
		t.Run(name, func(t *testing.T) {
			if found := analyze(t, c.body).Of(rule.LimitExceeded); len(found) != 1 || !strings.Contains(found[0].Message, c.limit.Name) {
				t.Errorf("got %v, want the limit %s", found, c.limit.Name)
			}
		})
	}
}

func TestWarningsOfOneRuleAreCutShort(t *testing.T) {
	found := analyze(t, lone(floats(0.1))+testkit.Series(1500, basic("unused@", ""))).Of(rule.UnusedEvent)
	if len(found) != 1001 || !strings.Contains(found[1000].Message, "1500") {
		t.Errorf("got %d findings", len(found))
	}
}

func TestAGroupInAFileThatTwoComponentsInclude(t *testing.T) {
	train := func(name string) string {
		return `<define-fault-tree role="private" name="` + name + `"><include file="train.xml"/></define-fault-tree>`
	}
	modeltest.AnalyzeFiles(t, "t.xml", map[string]string{
		"t.xml": file(train("A") + train("B") + top(tag("and", refs("A.p", "A.q", "B.p", "B.q")))),
		"train.xml": `<define-CCF-group name="pumps" model="beta-factor"><members><basic-event name="p"/><basic-event name="q"/></members>` +
			tag("distribution", floats(0.1)) + tag("factor", floats(1)) + "</define-CCF-group>",
	}).Want("tree/top", analysis.Probability, 0.01)
}
