package statemachine_test

import (
	"encoding/json"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/modellint/modellint/internal/diag/limit"
	"github.com/modellint/modellint/internal/model/analysis"
	"github.com/modellint/modellint/internal/testkit/modeltest"
)

// plant is a random model of copies with a supply and a fan beside them, and a reading of it that
// shares nothing with the program: it follows every copy by hand.
type plant struct {
	count, needs, crews          int
	standby, usesSupply, wears   bool
	beta, dormancy, startFailure float64
	rates, repairs               []float64 // of a copy's modes A and B; a repair rate of 0 is none
	supply, fan                  [2]float64
	when                         string
	holds                        func(plantState) bool
}

type unit struct {
	mode                      int // 0 while it works
	worn, running, notStarted bool
}

type plantState struct {
	units       [4]unit
	shared      int
	supply, fan bool
}

var modeNames = []string{"A", "B"}

func randomPlant(seed uint64) *plant {
	r := rand.New(rand.NewPCG(seed, 17))
	rate := func() float64 { return float64(1+r.IntN(16)) / 32 }
	sometimes := func(in int, value float64) float64 { return value * float64(1-min(1, r.IntN(in))) }
	p := &plant{count: 2 + r.IntN(2), standby: r.IntN(2) == 0, usesSupply: r.IntN(3) == 0, beta: sometimes(2, 0.25)}
	repair, other := sometimes(2, 2), sometimes(3, 4)
	p.rates, p.repairs = []float64{rate()}, []float64{repair}
	if r.IntN(2) == 0 {
		p.rates, p.repairs = append(p.rates, rate()), append(p.repairs, []float64{repair, repair, other}[r.IntN(3)])
		p.wears = r.IntN(3) == 0
	} else {
		p.count++
	}
	p.needs, p.crews = 1+r.IntN(p.count-1), r.IntN(3)
	if p.standby {
		p.dormancy, p.startFailure = sometimes(2, 0.5), sometimes(2, 0.125)
	}
	p.supply, p.fan = [2]float64{rate() / 4, sometimes(4, 1)}, [2]float64{rate(), sometimes(4, 1)}

	lost := func(s plantState) bool { return p.counted(s, p.failed) > p.count-p.needs }
	conditions := []struct {
		text  string
		holds func(plantState) bool
	}{
		{"Sys.failed", lost},
		{"Sys.failed and Fan.failed", func(s plantState) bool { return lost(s) && s.fan }},
		{"Sys.failed and not Fan.failed", func(s plantState) bool { return lost(s) && !s.fan }},
		{"count(Unit.A) + Fan.failed + Supply.failed >= 3", func(s plantState) bool {
			return p.counted(s, p.inA)+oneIf(s.fan)+oneIf(s.supply) >= 3
		}},
		{"count(Unit.failed) == 2 and Fan.failed", func(s plantState) bool { return p.counted(s, p.failed) == 2 && s.fan }},
		{"Sys.Unit[2].A and Fan.failed or all(Unit.failed)", func(s plantState) bool {
			return p.inA(s, 1) && s.fan || p.counted(s, p.failed) == p.count
		}},
		{"Unit.A and Fan.failed or count(Unit.failed) > 1 and Supply.failed", func(s plantState) bool {
			return p.inA(s, 0) && s.fan || p.counted(s, p.failed) > 1 && s.supply
		}},
	}
	chosen := conditions[r.IntN(len(conditions))]
	p.when, p.holds = chosen.text, chosen.holds
	return p
}

func oneIf(holds bool) int {
	if holds {
		return 1
	}
	return 0
}

func (p *plant) model() string {
	failure := func(rate, repair float64) object {
		if repair == 0 {
			return object{"rate": rate}
		}
		return object{"rate": rate, "repair": 1 / repair}
	}
	failures := object{}
	for m, rate := range p.rates {
		failures[modeNames[m]] = failure(rate, p.repairs[m])
	}
	part, copied := object{"count": p.count, "needs": p.needs, "common_cause": p.beta}, object{"failures": failures}
	if p.standby {
		part["standby"] = object{"dormancy": p.dormancy, "start_failure": p.startFailure}
	}
	if p.crews > 0 {
		part["crews"] = p.crews
	}
	if p.usesSupply {
		copied["uses"] = []string{"Supply"}
	}
	if p.wears {
		failures["B"].(object)["guard"] = "Worn"
		copied["behavior"] = object{"initial": "New", "states": []string{"New", "Worn"},
			"transitions": []object{{"from": "New", "to": "Worn", "rate": 1}}}
	}
	text, _ := json.Marshal(object{"version": 1, "mission": 2, "hazards": object{"h": object{"when": p.when}}, "components": object{
		"Sys": object{"parts": object{"Unit": part}}, "Unit": copied,
		"Supply": object{"failures": object{"F": failure(p.supply[0], p.supply[1])}},
		"Fan":    object{"failures": object{"F": failure(p.fan[0], p.fan[1])}},
	}})
	return string(text)
}

func (p *plant) failed(s plantState, i int) bool {
	return s.units[i].mode > 0 || s.units[i].notStarted || s.shared > 0 || p.usesSupply && s.supply
}

func (p *plant) inA(s plantState, i int) bool {
	return s.units[i].mode == 1 || s.shared == 1 || s.units[i].notStarted && len(p.rates) == 1
}

func (p *plant) counted(s plantState, test func(plantState, int) bool) (count int) {
	for i := range p.count {
		count += oneIf(test(s, i))
	}
	return count
}

type visitor func(to plantState, rate float64, events ...string)

// start fills the vacancies that a step from before has left.
func (p *plant) start(before, s plantState, rate float64, events []string, visit visitor) {
	for i := range p.count {
		s.units[i].running = s.units[i].running && !p.failed(s, i)
	}
	if !p.standby || p.counted(s, func(s plantState, i int) bool { return s.units[i].running }) == p.needs {
		visit(s, rate, events...)
		return
	}
	for _, repaired := range []bool{false, true} {
		for i := range p.count {
			if s.units[i].running || p.failed(s, i) || p.failed(before, i) != repaired {
				continue
			}
			if !repaired && p.startFailure > 0 {
				lost := s
				lost.units[i].notStarted = true
				p.start(before, lost, rate*p.startFailure, append(slices.Clip(events), fmt.Sprintf("Sys.Unit[%d].start_failure", i+1)), visit)
				rate *= 1 - p.startFailure
			}
			s.units[i].running = true
			p.start(before, s, rate, events, visit)
			return
		}
	}
	visit(s, rate, events...)
}

func (p *plant) moves(s plantState, visit visitor) {
	step := func(rate float64, change func(*plantState), events ...string) {
		if next := s; rate > 0 {
			change(&next)
			p.start(s, next, rate, events, visit)
		}
	}
	step(p.supply[0]*float64(oneIf(!s.supply)), func(s *plantState) { s.supply = true }, "Supply.F")
	step(p.supply[1]*float64(oneIf(s.supply)), func(s *plantState) { s.supply = false })
	step(p.fan[0]*float64(oneIf(!s.fan)), func(s *plantState) { s.fan = true }, "Fan.F")
	step(p.fan[1]*float64(oneIf(s.fan)), func(s *plantState) { s.fan = false })
	anyWorn := slices.ContainsFunc(s.units[:], func(u unit) bool { return u.worn && u.mode == 0 })
	for m, rate := range p.rates {
		if s.shared == 0 && (m == 0 || !p.wears || anyWorn) {
			step(p.beta*rate, func(s *plantState) { s.shared = m + 1 }, "Sys.Unit[*]."+modeNames[m])
		} else if s.shared == m+1 {
			step(p.repairs[m], func(s *plantState) { s.shared = 0 })
		}
	}
	busyCrews := 0
	for i, u := range s.units[:p.count] {
		repair, pace := 0.0, 1-p.beta
		if p.standby && !u.running {
			pace *= p.dormancy
		}
		switch {
		case u.notStarted:
			repair = slices.Min(p.repairs)
		case u.mode > 0:
			repair = p.repairs[u.mode-1]
		}
		for m, rate := range p.rates {
			if u.mode == 0 && !u.notStarted && (m == 0 || !p.wears || u.worn && s.shared == 0) {
				step(pace*rate, func(s *plantState) { s.units[i].mode, s.units[i].worn = m+1, false }, fmt.Sprintf("Sys.Unit[%d].%s", i+1, modeNames[m]))
			}
		}
		if p.wears && u.mode == 0 && !u.worn && s.shared == 0 && !(p.usesSupply && s.supply) {
			step(1, func(s *plantState) { s.units[i].worn = true })
		}
		if repair > 0 && (p.crews == 0 || busyCrews < p.crews) {
			busyCrews++
			step(repair, func(s *plantState) { s.units[i].mode, s.units[i].notStarted = 0, false })
		}
	}
}

// explore gives the whole chain, whose last state is the hazard.
func (p *plant) explore() (graph explored) {
	var first plantState
	for i := range p.needs {
		first.units[i].running = p.standby
	}
	states, numbers := []plantState{first}, map[plantState]int{first: 0}
	for len(graph) < len(states) {
		var edges []edge
		p.moves(states[len(graph)], func(to plantState, rate float64, events ...string) {
			number, known := numbers[to]
			if p.holds(to) {
				number = -1
			} else if !known {
				number, numbers[to], states = len(states), len(states), append(states, to)
			}
			edges = append(edges, edge{to: number, rate: rate, events: events})
		})
		graph = append(graph, edges)
	}
	for _, edges := range graph {
		for i := range edges {
			if edges[i].to < 0 {
				edges[i].to = len(graph)
			}
		}
	}
	return append(graph, nil)
}

// stepwise gives the probability of the last state by uniformisation.
func (g explored) stepwise(hours float64) (total float64) {
	const pace = 32 // above any rate of leaving
	now, weight := make([]float64, len(g)), math.Exp(-pace*hours)
	now[0] = 1
	for k := 1.0; k < 3*pace*hours; k++ {
		total += weight * now[len(g)-1]
		next := slices.Clone(now)
		for from, edges := range g {
			for _, e := range edges {
				next[from] -= now[from] * e.rate / pace
				next[e.to] += now[from] * e.rate / pace
			}
		}
		now, weight = next, weight*pace*hours/k
	}
	return total
}

// With less and less room for a chain, a hazard is solved whole, counted, by clusters, and at last bounded.
func TestEveryWayToSolveAgreesWithTheWholeChain(t *testing.T) {
	smaller, bounded := 0, 0
	for seed := range *seeds {
		p := randomPlant(seed)
		graph := p.explore()
		probability, meanTime := graph.stepwise(2), math.NaN()
		if len(graph) < 50 {
			meanTime = graph.meanTime()
		}
		causes, listed := graph.causes()
		for _, room := range []int{1e6, len(graph) / 2, len(graph) / 5} {
			all := analyzeWithin(t, limit.Values{limit.ChainStates.Name: max(2, room), limit.LintedStates.Name: 1}, p.model()).Analyses
			a := all[slices.IndexFunc(all, func(a *analysis.Analysis) bool { return a.Key() == "hazard/h" })]
			wantWithin(t, a, analysis.Probability, probability)
			exact := a.Metrics[analysis.Probability].Exact()
			smaller, bounded = smaller+oneIf(exact && room < len(graph)), bounded+oneIf(!exact)
			if room == 1e6 && (!a.Exact() || len(a.Metrics) < 6) {
				t.Errorf("got only %+v", a.Metrics)
			}
			if mean, given := a.Metrics[analysis.MTTF]; given && !math.IsNaN(meanTime) && !modeltest.Close(mean.Number, meanTime, 2e-6) {
				t.Errorf("the mttf is %+v, want %.9g", mean, meanTime)
			}
			if _, given := a.Metrics[analysis.CutSets]; given && listed && p.when[:4] != "Unit" && !slices.Equal(causesOf(a), causes) {
				t.Errorf("got the causes %q, want %q", causesOf(a), causes)
			}
			if t.Failed() {
				t.Fatalf("seed %d, with room for %d of %d states:\n%s", seed, room, len(graph), p.model())
			}
		}
	}
	if smaller < int(*seeds)/3 || bounded < int(*seeds)/6 {
		t.Errorf("only %d were solved without the whole chain, and %d bounded", smaller, bounded)
	}
}
