package structure_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/modellint/modellint/internal/diag/rule"
	"github.com/modellint/modellint/internal/model/analysis"
	"github.com/modellint/modellint/internal/testkit/modeltest"
)

// modes is the state of the components A, B, Supply, Unit[1] and Unit[2]: 0 if one works, and else its failure.
type modes [5]int

type predicate struct {
	text  string
	holds func(modes) bool
}

// randomGroup returns a group of two members, and what it shows: nothing, X, Y, or "?" where no case says.
func randomGroup(r *rand.Rand, names [2]string, faults [2][]string) (string, func(a, b int) string) {
	shown, cases := map[[2]int]string{{}: "none"}, []string{}
	for a := range 3 {
		for b := range 3 {
			symptom := []string{"none", "X", "Y", "?"}[r.IntN(4)]
			if a+b == 0 {
				continue
			}
			if a*b == 0 && a+b == 1 {
				symptom = []string{"X", "Y"}[b] // so that both exist
			}
			var set []string
			for m, mode := range []int{a, b} {
				if mode > 0 {
					set = append(set, names[m]+"."+faults[m][mode-1])
				}
			}
			shown[[2]int{a, b}] = symptom
			if symptom != "?" {
				cases = append(cases, fmt.Sprintf("{faults: [%s], symptom: %s}", strings.Join(set, ", "), symptom))
			}
		}
	}
	text := fmt.Sprintf("{members: [%s, %s], cardinality: 2, symptoms: {X: {dangerous: false}}, cases: [%s]}",
		names[0], names[1], strings.Join(cases, ", "))
	return text, func(a, b int) string { return shown[[2]int{a, b}] }
}

func randomCondition(r *rand.Rand, atoms []predicate, depth int) predicate {
	if depth == 0 {
		return atoms[r.IntN(len(atoms))]
	}
	a, b := randomCondition(r, atoms, depth-1), randomCondition(r, atoms, r.IntN(depth))
	switch r.IntN(5) {
	case 0:
		return predicate{"(" + a.text + ") and not (" + b.text + ")", func(m modes) bool { return a.holds(m) && !b.holds(m) }}
	case 1:
		return predicate{"(" + a.text + ") and (" + b.text + ")", func(m modes) bool { return a.holds(m) && b.holds(m) }}
	case 2:
		return predicate{"(" + a.text + ") != (" + b.text + ")", func(m modes) bool { return a.holds(m) != b.holds(m) }}
	}
	return predicate{"(" + a.text + ") or (" + b.text + ")", func(m modes) bool { return a.holds(m) || b.holds(m) }}
}

// enumerate sums over all states. The Supply's first failure has the given probability.
func enumerate(supply float64, holds func(modes) bool) float64 {
	sum := 0.0
	for code := range 243 {
		var m modes
		p := 1.0
		for i := range m {
			m[i], code = code%3, code/3
			weights := [3]float64{0.7, 0.1, 0.2}
			if i == 2 {
				weights = [3]float64{0.8 - supply, supply, 0.2}
			}
			p *= weights[m[i]]
		}
		if holds(m) {
			sum += p
		}
	}
	return sum
}

func TestConditionsAgreeWithEnumeration(t *testing.T) {
	for seed := range uint64(80) {
		r := rand.New(rand.NewPCG(seed, 17))
		base, derived := [2][]string{{"a", "b"}, {"a", "b"}}, [2][]string{{"X", "Y"}, {"X", "Y"}}
		leftText, left := randomGroup(r, [2]string{"A", "Supply"}, base)
		rightText, right := randomGroup(r, [2]string{"B", "Supply"}, base)
		topText, above := randomGroup(r, [2]string{"Left", "Right"}, derived)
		top := func(m modes) string {
			a, b, number := left(m[0], m[2]), right(m[1], m[2]), map[string]int{"X": 1, "Y": 2}
			if a == "?" || b == "?" {
				return "?"
			}
			return above(number[a], number[b])
		}
		units := func(m modes, mode int) int { return strings.Count(fmt.Sprint(m[3], m[4]), fmt.Sprint(mode)) }
		condition := randomCondition(r, []predicate{
			{"Top.failed", func(m modes) bool { return top(m) != "none" }},
			{"Top.X", func(m modes) bool { return strings.Contains("X?", top(m)) }},
			{"Left.failed", func(m modes) bool { return left(m[0], m[2]) != "none" }},
			{"Right.dangerous", func(m modes) bool { return strings.Contains("Y?", right(m[1], m[2])) }},
			{"Supply.a", func(m modes) bool { return m[2] == 1 }},
			{"A.failed", func(m modes) bool { return m[0] != 0 }},
			{"Unit[2].failed", func(m modes) bool { return m[4] != 0 || m[2] != 0 }},
			{"all(Unit.Lost)", func(m modes) bool { return units(m, 1) == 2 || m[2] == 2 }},
			{"count(Unit.a) > count(Unit.b)", func(m modes) bool { return units(m, 1) > units(m, 2) }},
			{"2 * count(Unit.b) + Supply.a == 3", func(m modes) bool { return units(m, 2) == 1 && m[2] == 1 }},
		}, 2)
		text := fmt.Sprintf(`
components:
  A: {failures: {a: {probability: 0.1}, b: {probability: 0.2}}}
  B: {like: A}
  Supply: {like: A}
  Unit: {like: A, uses: [Supply], effects: {Lost: a or Supply.b}}
  Plant: {parts: {Unit: {count: 2}}, effects: {failed: %q}}
activities: {run: {start: act, steps: {act: {by: [Left, "Unit[1].Lost"], next: end}, end: {by: Right.X}}}}
groups: {Left: %s, Right: %s, Top: %s}`, condition.text, leftText, rightText, topText)
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			outcome := modeltest.Analyze(t, text)
			outcome.Want("structure/Plant", analysis.Probability, enumerate(0.1, condition.holds))
			outcome.Want("fmmd/Top", analysis.Probability, enumerate(0.1, func(m modes) bool { return top(m) != "none" }))
			outcome.Want("activity/run", analysis.Probability, enumerate(0.1, func(m modes) bool {
				return left(m[0], m[2]) != "none" || m[3] == 1 || m[2] == 2 || strings.Contains("X?", right(m[1], m[2]))
			}))
			guarded := strings.Replace(text, "Supply: {like: A", "Supply: {like: A, failures: {a: {guard: B.a}}", 1)
			bounds := modeltest.Analyze(t, guarded).Get("structure/Plant").Metrics[analysis.Probability]
			for _, supply := range []float64{0, 0.1} {
				if p := enumerate(supply, condition.holds); p < bounds.Low-1e-12 || p > bounds.High+1e-12 {
					t.Errorf("%g lies outside %g to %g", p, bounds.Low, bounds.High)
				}
			}
		})
	}
}

func TestATreeOnlyBoundsStandbyAndCrews(t *testing.T) {
	cold := 1 - 2*math.Exp(-1)
	for part, truth := range map[string]float64{
		"standby: {}":                    cold,
		"standby: {start_failure: 100%}": 1 - math.Exp(-1),
	} {
		value := modeltest.Analyze(t, "mission: 1 h\ncomponents:\n  Pump: {rate: 1}\n  Pool: {parts: {Pump: {count: 2, needs: 1, "+
			part+"}}}").Get("structure/Pool").Metrics[analysis.Probability]
		if value.Exact() || value.Low > truth || value.High < truth-1e-12 {
			t.Errorf("%s: %v does not hold %g", part, value, truth)
		}
	}
	value := modeltest.Analyze(t, "mission: 100 h\ncomponents:\n  Pump: {failures: {x: {rate: 1, repair: 1 h}}}\n"+
		"  Pool: {parts: {Pump: {count: 2, needs: 1, crews: 1}}}").Get("structure/Pool").Metrics[analysis.Probability]
	if value.Low > 0.4 || value.High < 0.4 { // the long-run share of the queue in which both are down
		t.Errorf("%v does not hold 0.4", value)
	}
}

func TestBadConditionsAreNamedAtTheirLine(t *testing.T) {
	for effects, want := range map[string]*rule.Rule{
		"{A: B, B: A or failed}":  rule.DefinitionCycle,
		`{A: "Pump[3].failed"}`:   rule.UnknownName,
		"{A: any(Pumps.failed)}":  rule.UnknownName,
		"{A: Pump}":               rule.UnknownName,
		"{A: count(Pump.failed)}": rule.TypeError,
	} {
		outcome := modeltest.Analyze(t, "components:\n  Pump: {probability: 0.1}\n  Pool: {parts: {Pump: {count: 2}}, effects: "+effects+"}")
		if found := outcome.Of(want); len(found) != 1 || found[0].Pos.Line != 3 {
			t.Errorf("%s: want one %s, got:\n%s", effects, want.ID, outcome.Report())
		}
	}
}
