package activity_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/modellint/modellint/internal/model/analysis"
	"github.com/modellint/modellint/internal/testkit/modeltest"
	"github.com/modellint/modellint/transform/activity"
)

// analyze takes an activity that starts at s. Its first step is on line 6.
func analyze(t *testing.T, steps ...string) modeltest.Outcome {
	t.Helper()
	return modeltest.Analyze(t, "components: {C: {top: true, probability: 0.5}, Lane: {}}\n"+
		"activities:\n  a:\n    start: s\n    steps:\n      "+strings.Join(steps, "\n      "))
}

func TestConcurrencyOfEveryShape(t *testing.T) {
	action := func(name, next string) string { return fmt.Sprintf("%s: {probability: 0.1, next: %s}", name, next) }
	for name, c := range map[string]struct {
		steps    []string
		survives float64
	}{
		"no join":        {[]string{"s: {fork: [p, q]}", action("p", "null"), action("q", "null")}, 0.81},
		"empty branch":   {[]string{"s: {fork: [p, j]}", action("p", "j"), "j: {join: q}", action("q", "null")}, 0.81},
		"merge, no join": {[]string{"s: {fork: [p, q]}", action("p", "r"), action("q", "r"), action("r", "null")}, 0.729},
		"joins in stages": {[]string{"s: {fork: [p, q, r]}", action("p", "j"), action("q", "j"), action("r", "k"),
			"j: {join: x}", action("x", "k"), "k: {join: null}"}, 0.6561},
		"two forks, one join": {[]string{"s: {fork: [p, f]}", "f: {fork: [q, r]}", action("p", "j"), action("q", "j"), action("r", "j"),
			"j: {join: x}", action("x", "null")}, 0.6561},
		"crossing branches": {[]string{"s: {fork: [f, q]}", "f: {fork: [p, j]}", action("q", "j"), "j: {join: r}", action("r", "k"),
			action("p", "k"), "k: {join: x}", action("x", "null")}, 0.6561},
		"either fork, one join": {[]string{"s: {decision: {l: {probability: 0.5, next: f}, r: {next: g}}}", "f: {fork: [p, q]}", "g: {fork: [r, j]}",
			action("p", "j"), action("q", "j"), action("r", "j"), "j: {join: null}"}, 0.5*0.81 + 0.5*0.9},
		"a branch left running in a loop": {[]string{"s: {decision: {again: {probability: 0.5, next: f}, done: {}}}", "f: {fork: [p, q]}",
			action("p", "s"), action("q", "null")}, 0.5 / (1 - 0.5*0.81)},
		"a loop back to a join": {[]string{"s: {fork: [p, q]}", action("p", "j"), action("q", "j"), "j: {join: r}", action("r", "d"),
			"d: {decision: {again: {probability: 0.5, next: j}, done: {}}}"}, 0.81 * 0.45 / (1 - 0.45)},
	} {
		t.Run(name, func(t *testing.T) {
			analyze(t, c.steps...).Want("activity/a", analysis.Probability, 1-c.survives)
		})
	}
}

func TestEachProblemIsFoundOnce(t *testing.T) {
	for name, c := range map[string]struct {
		steps    []string
		finding  string
		computed bool
	}{
		"unknown next":    {[]string{"s: {probability: 0.1, next: pp}", "p: {probability: 0.1}"}, "unknown-name:6", false},
		"unknown by":      {[]string{"s: {by: D}"}, "unknown-name:6", false},
		"unreachable":     {[]string{"s: {probability: 0.1}", "q: {next: null}", "p: {next: q}"}, "unreachable-step:8", true},
		"endless":         {[]string{"s: {probability: 0.1, next: p}", "p: {probability: 0.1, next: p}"}, "endless-loop:7", false},
		"surely repeated": {[]string{"s: {decision: {again: {probability: 1, next: s}, done: {}}}"}, "endless-loop:6", false},
		"endless branch":  {[]string{"s: {fork: [p, s]}", "p: {probability: 0.1}"}, "endless-loop:6", false},
		"sum below one":   {[]string{"s: {decision: {x: {probability: 0.5}, y: {probability: 0.4}}}"}, "sum-not-one:6", false},
		"two rests":       {[]string{"s: {decision: {x: {next: p}, y: {}}}", "p: {probability: 0.1}"}, "missing-number:6", false},
		"blank own":       {[]string{"s: {by: C, probability: null}"}, "missing-number:6", false},
		"only a swimlane": {[]string{"s: {by: Lane}"}, "missing-number:6", false},
		"join after a closed fork": {[]string{"s: {fork: [j, j]}", "j: {join: d}", "d: {decision: {x: {probability: 0.5, next: k}, y: {next: k}}}",
			"k: {join: null}"}, "unmatched-join:9", false},
		"branch that may end": {[]string{"s: {fork: [j, d]}", "d: {decision: {x: {probability: 0.5, next: j}, y: {}}}", "j: {join: null}"}, "starved-join:8", true},
		"loop out of a branch": {[]string{"s: {fork: [j, d]}", "d: {decision: {x: {probability: 0.5, next: j}, y: {next: s}}}", "j: {join: null}"},
			"tangled-flow:6", false},
		"loop into a branch": {[]string{"s: {fork: [j, p]}", "p: {probability: 0.1, next: j}", "j: {join: d}",
			"d: {decision: {x: {probability: 0.5, next: p}, y: {}}}"}, "tangled-flow:6", false},
	} {
		t.Run(name, func(t *testing.T) {
			outcome := analyze(t, c.steps...)
			if strings.Contains(c.steps[0], "Lane") {
				outcome.WantFindings(c.finding)
			} else {
				outcome.WantFindings(c.finding, "unused-component:1")
			}
			if _, computed := outcome.Get("activity/a").Metrics[analysis.Probability]; computed != c.computed {
				t.Errorf("probability computed: %t", computed)
			}
		})
	}
}

func TestSmallNumbersKeepTheirDigits(t *testing.T) {
	analyze(t, "s: {probability: 1e-18, next: d}", "d: {decision: {again: {probability: 0.75, next: s}, done: {}}}").
		Want("activity/a", analysis.Probability, 4e-18)
	analyze(t, "s: {decision: {usual: {probability: 0.9999999999999}, rare: {next: p}}}", "p: {probability: 0.5}").
		Want("activity/a", analysis.Probability, 0.5e-13)
	analyze(t, "s: {probability: 1e-20, next: d}", "d: {decision: {again: {probability: 0.999999999999, next: s}, done: {}}}").
		Want("activity/a", analysis.Probability, 1e-8/(1+1e-8))
}

func TestALoopThatSurelyFails(t *testing.T) {
	analyze(t, "s: {probability: 1, next: d}", "d: {decision: {again: {probability: 0.5, next: s}, l: {probability: 0.25}, r: {}}}").
		Want("activity/a", analysis.Probability, 1)
}

func TestAllocationInALoop(t *testing.T) {
	everyPass := analyze(t, "s: {by: C, next: d}", "d: {decision: {again: {probability: 0.9, next: s}, done: {}}}").Get("activity/a")
	if got := everyPass.Metrics[analysis.Probability]; got != analysis.Exactly(0.5) {
		t.Errorf("a component fails once, however often it is used: got %+v", got)
	}
	somePasses := analyze(t, "s: {decision: {again: {probability: 0.2, next: p}, done: {}}}", "p: {by: C, next: s}")
	somePasses.WantFindings("inexact-result:3", "unused-component:1")
	if got := somePasses.Get("activity/a").Metrics[analysis.Probability]; got != analysis.Between(0, 0.5, 0.5).Because(analysis.Allocation) {
		t.Errorf("got %+v, want an upper bound of 0.5", got)
	}
}

func TestTheChainLinksFaultsThroughControlNodes(t *testing.T) {
	outcome := analyze(t, "s: {next: f}", "f: {fork: [p, q]}", "p: {next: j}", "q: {next: j}", "j: {join: d}", "d: {decision: {x: {next: r}, y: {}}}", "r: {}")
	chain := outcome.Get("activity/a").Artefact.(*activity.Artefact).Chain
	var links []string
	for _, link := range chain.Links {
		links = append(links, chain.Events[link.From].Name+link.Guard+">"+chain.Events[link.To].Name)
	}
	slices.Sort(links)
	if want := []string{"dx>r", "dy>a fails", "p>d", "q>d", "r>a fails", "s>p", "s>q"}; !slices.Equal(links, want) {
		t.Errorf("got %q, want %q", links, want)
	}
}

func BenchmarkLongActivity(b *testing.B) {
	for _, decisions := range []int{1000, 10_000} {
		var text strings.Builder
		text.WriteString("activities:\n  a:\n    start: d0\n    steps:\n")
		for i := range decisions {
			fmt.Fprintf(&text, "      d%d: {decision: {x: {probability: 0.5, next: p%[1]d}, y: {next: d%d}}}\n", i, i+1)
			fmt.Fprintf(&text, "      p%d: {probability: 1e-6, next: d%d}\n", i, i+1)
		}
		fmt.Fprintf(&text, "      d%d: {probability: 1e-6}\n", decisions)
		b.Run(fmt.Sprint(decisions), func(b *testing.B) {
			for b.Loop() {
				modeltest.Analyze(b, text.String())
			}
		})
	}
}

func TestAnActionNamedLikeItsComponentIsAnEventOfItsOwn(t *testing.T) {
	o := modeltest.Analyze(t, `
components: {Pump: {probability: 0.1}}
activities: {a: {start: Pump, steps: {Pump: {by: Pump, probability: 0.2}}}}`)
	o.Want("activity/a", analysis.Probability, 1-0.9*0.8)
	o.Want("activity/a", analysis.SinglePoints, 2)
}

func TestAnActorIsASwimlane(t *testing.T) {
	o := modeltest.Analyze(t, `
actors: [User]
activities: {a: {start: press, steps: {press: {by: User, probability: 0.2}}}}`)
	o.WantFindings()
	o.Want("activity/a", analysis.Probability, 0.2)
}

func TestAnActionIsOneFaultHoweverItsLoopIsEntered(t *testing.T) {
	outcome := analyze(t, "s: {decision: {l: {probability: 0.3, next: p}, r: {next: q}}}",
		"p: {probability: 0.1, next: q}", "q: {probability: 0.2, next: d}", "d: {decision: {again: {probability: 0.5, next: p}, out: {}}}")
	fromQ := 0.8 * 0.5 / (1 - 0.8*0.5*0.9)
	outcome.Want("activity/a", analysis.Probability, 1-(0.3*0.9+0.7)*fromQ)
	if got := outcome.Get("activity/a").SinglePoints; !slices.Equal(got, []string{"p", "q"}) {
		t.Errorf("single points %v", got)
	}
}
