package structure_test

import (
	"fmt"
	"maps"
	"math/bits"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/modellint/modellint/internal/model/analysis"
	"github.com/modellint/modellint/internal/testkit/modeltest"
)

// sketch is a random component. The test reads it as "does it work?", where the product builds failures.
type sketch struct {
	name      string
	own       float64 // 0 for none
	parts     []sketchPart
	needs     int
	usesPower bool
}

type sketchPart struct {
	of           *sketch
	count, needs int
	beta         float64
}

const powerFails = 0.07

func randomSketch(random *rand.Rand, depth int, all *[]*sketch) *sketch {
	s := &sketch{name: fmt.Sprintf("C%d", len(*all)), usesPower: random.IntN(4) == 0}
	*all = append(*all, s)
	if depth == 0 || random.IntN(3) == 0 {
		s.own = float64(1+random.IntN(40)) / 100
	}
	for i := 0; depth > 0 && i <= random.IntN(2); i++ {
		part := sketchPart{of: randomSketch(random, random.IntN(depth), all), count: 1 + random.IntN(3)}
		part.needs = 1 + random.IntN(part.count)
		if part.count > 1 && random.IntN(2) == 0 {
			part.beta = 0.125
		}
		s.parts = append(s.parts, part)
	}
	if len(s.parts) > 0 {
		s.needs = 1 + random.IntN(len(s.parts))
	}
	return s
}

func (s *sketch) yaml() string {
	var keys, parts []string
	if s.own > 0 {
		keys = append(keys, fmt.Sprint("probability: ", s.own))
	}
	for _, part := range s.parts {
		parts = append(parts, fmt.Sprintf("%s: {count: %d, needs: %d, common_cause: %v}", part.of.name, part.count, part.needs, part.beta))
	}
	if len(parts) > 0 {
		keys = append(keys, fmt.Sprintf("needs: %d, parts: {%s}", s.needs, strings.Join(parts, ", ")))
	}
	if s.usesPower {
		keys = append(keys, "uses: [Power]")
	}
	return fmt.Sprintf("  %s: {%s}\n", s.name, strings.Join(keys, ", "))
}

// works asks failed about each event that could stop the instance. aliases maps the instance's
// names, with and without stars, to their shares of its failures.
func (s *sketch) works(aliases map[string]float64, failed func(event string, probability float64) bool) bool {
	works := !s.usesPower || !failed("Power", powerFails)
	for name, share := range aliases {
		works = (s.own == 0 || !failed(name, share*s.own)) && works
	}
	workingParts := 0
	for _, part := range s.parts {
		workingCopies := 0
		for n := 1; n <= part.count; n++ {
			below := map[string]float64{}
			for name, share := range aliases {
				name += "." + part.of.name
				if part.count == 1 {
					below[name] = share
					continue
				}
				below[fmt.Sprintf("%s[%d]", name, n)] = share * (1 - part.beta)
				if part.beta > 0 {
					below[name+"[*]"] = share * part.beta
				}
			}
			if part.of.works(below, failed) {
				workingCopies++
			}
		}
		if workingCopies >= part.needs {
			workingParts++
		}
	}
	return works && workingParts >= s.needs
}

func TestRandomStructuresAgreeWithEnumeration(t *testing.T) {
	for seed, compared := uint64(0), 0; compared < 120; seed++ {
		var all []*sketch
		top := randomSketch(rand.New(rand.NewPCG(seed, 1)), 2, &all)
		root, chances := map[string]float64{top.name: 1}, map[string]float64{}
		top.works(root, func(event string, probability float64) bool { chances[event] = probability; return false })
		events := slices.Sorted(maps.Keys(chances))
		if len(events) > 10 {
			continue
		}
		compared++

		fails, probability := make([]bool, 1<<len(events)), 0.0
		var cutSets []string
		singles := 0
		for state := range fails {
			occurs := func(event string, _ float64) bool { return state>>slices.Index(events, event)&1 == 1 }
			fails[state] = !top.works(root, occurs)
			if !fails[state] {
				continue
			}
			weight, minimal, names := 1.0, true, []string{}
			for i, event := range events {
				if !occurs(event, 0) {
					weight *= 1 - chances[event]
					continue
				}
				weight, minimal, names = weight*chances[event], minimal && !fails[state&^(1<<i)], append(names, event)
			}
			probability += weight
			if minimal {
				cutSets = append(cutSets, strings.Join(names, " "))
			}
			if bits.OnesCount(uint(state)) == 1 {
				singles++
			}
		}

		text := fmt.Sprintf("components:\n  Power: {probability: %v}\n", powerFails)
		for _, s := range all {
			text += s.yaml()
		}
		outcome, key := modeltest.Analyze(t, text), "structure/"+top.name
		outcome.Want(key, analysis.Probability, probability)
		outcome.Want(key, analysis.CutSets, float64(len(cutSets)))
		outcome.Want(key, analysis.SinglePoints, float64(singles))
		for _, set := range outcome.Get(key).CutSets {
			if !slices.Contains(cutSets, strings.Join(set.Events, " ")) {
				t.Errorf("%v is not among %q", set.Events, cutSets)
			}
		}
		if t.Failed() {
			t.Fatalf("seed %d:\n%s", seed, text)
		}
	}
}
