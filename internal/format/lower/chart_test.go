package lower

import (
	"strings"
	"testing"

	"github.com/modellint/modellint/internal/diag/source"
	"github.com/modellint/modellint/internal/model/document"
)

// choose draws a transition from A into a choice, with branches such as "guard:probability" to B0, B1 and so on.
func choose(key, timing string, branches ...string) *document.Node {
	var pos source.Pos
	chart := NewChart(pos, func(int, source.Pos) bool { return true })
	choice := chart.Top.Add(Choice, "c", pos)
	chart.Connect(chart.Top.Add(State, "A", pos), choice, pos).Keys.Set(key, document.NewString(pos, timing))
	for i, branch := range branches {
		move := chart.Connect(choice, chart.Top.Add(State, "B"+string(rune('0'+i)), pos), pos)
		guard, probability, _ := strings.Cut(branch, ":")
		move.Guard = GuardOf(guard, pos)
		if probability != "" {
			move.Keys.Set("probability", document.NewString(pos, probability))
		}
	}
	chart.Finish("C", document.NewMap(pos))
	return chart.Top.Node
}

func TestAChoiceBecomesOneTransitionForEachBranch(t *testing.T) {
	for _, c := range []struct {
		behavior *document.Node
		want     string
	}{
		{choose("rate", "3 /h", "ok:0.1", "else"), "{{from: A, to: B0, rate: 0.3 /h}, {from: A, to: B1, rate: 2.7 /h}}"},
		{choose("after", "2 s", ":0.2", ":0.8"), "{{from: A, to: B0, after: 10 s}, {from: A, to: B1, after: 2.5 s}}"},
		{choose("rate", "1", ":0.3", ":0.7", ""), "{{from: A, to: B0, rate: 0.3}, {from: A, to: B1, rate: 0.7}, {from: A, to: B2, rate: 0}}"},
		{choose("rate", "1", "n < 3", "else"), "{{from: A, to: B0, rate: 1, guard: n < 3}, {from: A, to: B1, rate: 1, guard: not (n < 3)}}"},
	} {
		if got := show(c.behavior.Get("transitions")); got != c.want || c.behavior.Get("untranslated") != nil {
			t.Errorf("got %s, want %s", show(c.behavior), c.want)
		}
	}
}

func TestAChoiceThatCannotBeFoldedIsUntranslated(t *testing.T) {
	for name, behavior := range map[string]*document.Node{
		"less than 1":         choose("rate", "1", ":0.25", ":0.25"),
		"more than 1":         choose("rate", "1", ":0.75", ":0.75", ""),
		"one branch of half":  choose("rate", "1", ":0.5"),
		"two rests":           choose("rate", "1", ":0.5", "", ""),
		"a parameter":         choose("rate", "inf", ":0.5", ""),
		"guard and chance":    choose("rate", "1", "n < 3:0.5", "else"),
		"neither":             choose("rate", "1", "n < 3", ""),
		"a time that is none": choose("after", "1", ":0", ""),
	} {
		if behavior.Get("untranslated") == nil {
			t.Errorf("%s gives %s", name, show(behavior))
		}
	}
}

func TestAProbabilityOnABranchOfAForkIsUntranslated(t *testing.T) {
	var flow Flow
	var pos source.Pos
	fork := flow.Add(Fork, "", pos)
	flow.Connect(fork, flow.Add(Action, "a", pos), pos)
	flow.Connect(fork, flow.Add(Action, "b", pos), pos).Probability = document.NewNumber(pos, 0.5)
	if activity := flow.Activity(pos); activity.Get("untranslated") == nil {
		t.Errorf("got %s", show(activity))
	}
}

func TestNumbersThatWouldBeMisreadAreRefused(t *testing.T) {
	for _, text := range []string{"1e-400", "1e-4000", "0x10", "inf", "1_0", "(1e-3x, h)", "−1", "1,5", "$1"} {
		if value, err := new(Numbers).Value("rate", "rate", text, source.Pos{}); err == nil {
			t.Errorf("%s gives %s", text, show(value))
		}
	}
}
