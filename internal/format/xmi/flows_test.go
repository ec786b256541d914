package xmi_test

import (
	"fmt"
	"math/rand/v2"
	"testing"

	"github.com/modellint/modellint/internal/diag/rule"
	"github.com/modellint/modellint/internal/model/analysis"
	"github.com/modellint/modellint/internal/testkit/modeltest"
)

// randomActivity is a flow without loops: actions with any flows between them, and a few decisions.
type randomActivity struct {
	before   [][]int // by node; for a node that follows a decision, just that
	decision []bool
	branch   []bool // which way of its decision a node follows
	merges   map[int]bool
}

func newRandomActivity(random *rand.Rand) randomActivity {
	a := randomActivity{before: [][]int{nil}, decision: []bool{false}, branch: []bool{false}, merges: map[int]bool{}}
	add := func(before []int, decision, branch bool) int {
		a.before, a.decision, a.branch = append(a.before, before), append(a.decision, decision), append(a.branch, branch)
		return len(a.before) - 1
	}
	actions := []int{0}
	for range 3 + random.IntN(8) {
		var before []int
		for _, i := range random.Perm(len(actions))[:min(len(actions), 1+random.IntN(3))] {
			before = append(before, actions[i])
		}
		if len(a.before) < 10 && random.IntN(4) == 0 {
			d := add(before[:1], true, false)
			// Only one of the two ways goes on by itself, so that no action waits for both.
			ways := []int{add([]int{d}, false, false), add([]int{d}, false, true)}
			actions = append(actions, ways[1])
			if random.IntN(2) == 0 {
				merge := add(ways, false, false)
				a.merges[merge], actions = true, append(actions, merge)
			}
		} else {
			actions = append(actions, add(before, false, false))
		}
	}
	return a
}

func chanceOfAction(node int) float64 { return 0.01 * float64(node+1) }

func (a randomActivity) xmi() string {
	var model string
	var tags []string
	for node, before := range a.before {
		if a.decision[node] {
			model += nodes("DecisionNode", fmt.Sprint("n", node))
		} else if a.merges[node] {
			model += nodes("MergeNode", fmt.Sprint("m", node)) + nodes("ForkNode", fmt.Sprint("n", node)) +
				flows(fmt.Sprintf("n%d>m%d>n%[2]d", before[0], node), fmt.Sprintf("n%d>m%d", before[1], node))
			continue
		} else {
			model += nodes("OpaqueAction", fmt.Sprint("n", node))
			tags = append(tags, fmt.Sprintf(`<p:Fallible base_Action="n%d" failureProbability="%g"/>`, node, chanceOfAction(node)))
		}
		for _, from := range before {
			model += flows(fmt.Sprintf("n%d>n%d", from, node))
			if a.branch[node] {
				tags = append(tags, fmt.Sprintf(`<p:Branch base_NamedElement="n%d-n%d" probability="0.3"/>`, from, node))
			}
		}
	}
	return export(packaged("Activity", "Run", model), tags...)
}

// failure plays UML's token game from a node on, for each way of each decision.
func (a randomActivity) failure(node int, ran, chosen []bool) float64 {
	if node == len(a.before) {
		return 0
	}
	ran[node] = true
	for _, from := range a.before[node] {
		ran[node] = ran[node] && ran[from] && (!a.decision[from] || chosen[from] == a.branch[node])
	}
	switch {
	case a.merges[node]:
		ran[node] = ran[a.before[node][0]] || ran[a.before[node][1]]
		fallthrough
	case !ran[node]:
		return a.failure(node+1, ran, chosen)
	case !a.decision[node]:
		return chanceOfAction(node) + (1-chanceOfAction(node))*a.failure(node+1, ran, chosen)
	}
	chosen[node] = true
	taken := a.failure(node+1, ran, chosen)
	chosen[node] = false
	return 0.3*taken + 0.7*a.failure(node+1, ran, chosen)
}

func TestImplicitForksAndJoinsAgreeWithTheTokenGame(t *testing.T) {
	models := 15 * *rewirings
	random, exact := rand.New(rand.NewPCG(5, 6)), 0
	for range models {
		a := newRandomActivity(random)
		outcome := modeltest.AnalyzeFiles(t, "m.uml", map[string]string{"m.uml": a.xmi()})
		if len(outcome.Of(rule.Untranslated)) > 0 {
			continue
		}
		exact++
		want := a.failure(0, make([]bool, len(a.before)), make([]bool, len(a.before)))
		if got := outcome.Number("activity/Run", analysis.Probability); !modeltest.Close(got, want, 1e-9) {
			t.Fatalf("got %g, want %g, for %+v\n%s", got, want, a, converted(t, "m.uml", a.xmi()))
		}
	}
	if exact < models*2/3 {
		t.Errorf("only %d of %d flows were translated in full", exact, models)
	}
}
