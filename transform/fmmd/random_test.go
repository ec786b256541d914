package fmmd_test

import (
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"
	"strings"
)

// This file makes random hierarchies, and works out their figures by plain enumeration.

var allEnvironments = []string{"cold", "hot", "wet"}

type randomFailure struct {
	name         string
	probability  float64
	independent  bool
	environments []string
	after        []string // as member.failure
}

// thing is a base component or a group.
type thing struct {
	name     string
	failures []randomFailure

	members     []*thing // instance i is named m<i>
	cardinality int
	states      []string
	cases       []randomCase

	level    int
	stateful bool     // it or a group under it has states
	modes    []string // "a+b" for a combination
	worlds   map[string]float64
	required []string // each as "faults@state"
	symptoms map[string]string
}

type randomCase struct {
	faults         []string
	state, symptom string
}

// A world is keyed by all that it can show as, in any state, joined with "|".
const (
	working    = "ok"
	unanalysed = "?"
)

func randomHierarchy(random *rand.Rand) (things []*thing) {
	bases := 1 + random.IntN(3)
	for i := range bases {
		things = append(things, randomBase(random, fmt.Sprint("C", i)))
	}
	for i := range 1 + random.IntN(4) {
		g := &thing{name: fmt.Sprint("G", i), cardinality: 1 + random.IntN(3)}
		for range 1 + random.IntN(4) {
			m := things[max(random.IntN(len(things)), random.IntN(len(things)))]
			g.members, g.level, g.stateful = append(g.members, m), max(g.level, m.level+1), g.stateful || m.stateful
		}
		if random.IntN(3) == 0 {
			g.states, g.stateful = []string{"run", "test"}, true
		}
		if g.awaitsWhatIsNotThere() {
			continue
		}
		g.writeCases(random)
		g.enumerateWorlds()
		things = append(things, g)
	}
	return things
}

func randomBase(random *rand.Rand, name string) *thing {
	c := &thing{name: name, worlds: map[string]float64{}}
	for _, name := range []string{"a", "b", "c"}[:2+random.IntN(2)] {
		f := randomFailure{name: name, probability: 0.3 * random.Float64(), independent: random.IntN(7) == 0}
		for random.IntN(4) == 0 && len(f.environments) < 2 {
			f.environments = append(f.environments, allEnvironments[random.IntN(3)])
		}
		for random.IntN(5) == 0 {
			f.after = append(f.after, fmt.Sprintf("m%d.%c", random.IntN(4), 'a'+random.IntN(2)))
		}
		slices.Sort(f.after)
		f.environments, f.after = slices.Compact(f.environments), slices.Compact(f.after)
		c.failures = append(c.failures, f)
	}
	for present := range 1 << len(c.failures) {
		var names []string
		p, exclusive, noExclusive := 1.0, 0, 1.0
		for i, f := range c.failures {
			switch {
			case present&(1<<i) != 0:
				names, p = append(names, f.name), p*f.probability
				if !f.independent {
					exclusive++
				}
			case f.independent:
				p *= 1 - f.probability
			default:
				noExclusive -= f.probability
			}
		}
		if exclusive == 0 {
			p *= noExclusive
		}
		if mode := strings.Join(names, "+"); present == 0 {
			c.worlds[working] = p
		} else if exclusive <= 1 {
			c.modes, c.worlds[mode] = append(c.modes, mode), p
		}
	}
	return c
}

// awaitsWhatIsNotThere rules out the groups that are rightly errors: a group has no failure "a" or "b".
func (g *thing) awaitsWhatIsNotThere() bool {
	for _, m := range g.members {
		for _, f := range m.failures {
			for _, awaited := range f.after {
				if i := int(awaited[1] - '0'); i < len(g.members) && g.members[i].members != nil {
					return true
				}
			}
		}
	}
	return false
}

func (g *thing) statesOrNone() []string {
	if g.states == nil {
		return []string{""}
	}
	return g.states
}

// product lists every way of taking one from each list.
func product(lists [][]string) [][]string {
	all := [][]string{nil}
	for _, list := range lists {
		var longer [][]string
		for _, start := range all {
			for _, item := range list {
				longer = append(longer, append(slices.Clone(start), item))
			}
		}
		all = longer
	}
	return all
}

func faultsOf(modes []string) (faults []string) {
	for i, mode := range modes {
		if mode != working {
			faults = append(faults, fmt.Sprintf("m%d.%s", i, mode))
		}
	}
	return faults
}

func keyOf(faults []string, state string) string { return strings.Join(faults, ",") + "@" + state }

func (g *thing) allSets() [][]string {
	var lists [][]string
	for _, m := range g.members {
		lists = append(lists, append([]string{working}, m.modes...))
	}
	return product(lists)[1:]
}

func (g *thing) requires(modes []string) bool {
	var present []string
	var failures []randomFailure
	for i, mode := range modes {
		for _, f := range g.members[i].failures {
			if mode != working && strings.Contains(mode, f.name) {
				present, failures = append(present, fmt.Sprintf("m%d.%s", i, f.name)), append(failures, f)
			}
		}
	}
	return len(faultsOf(modes)) <= g.cardinality && slices.ContainsFunc(allEnvironments, func(environment string) bool {
		return !slices.ContainsFunc(failures, func(f randomFailure) bool {
			return f.environments != nil && !slices.Contains(f.environments, environment) ||
				slices.ContainsFunc(f.after, func(awaited string) bool { return !slices.Contains(present, awaited) })
		})
	})
}

func (g *thing) writeCases(random *rand.Rand) {
	g.symptoms = map[string]string{}
	diligence := []float64{0.3, 0.9, 1}[random.IntN(3)]
	for _, modes := range g.allSets() {
		faults, required, states := faultsOf(modes), g.requires(modes), []string{""}
		if random.IntN(2) == 0 {
			states = g.statesOrNone()
		}
		for _, state := range g.statesOrNone() {
			if required {
				g.required = append(g.required, keyOf(faults, state))
			}
		}
		for _, state := range states {
			if random.Float64() > diligence || !required && random.IntN(30) > 0 {
				continue
			}
			symptom := []string{"none", "none", "none", "X", "Y", "Z"}[random.IntN(6)]
			g.cases = append(g.cases, randomCase{faults, state, symptom})
			if symptom != "none" && !slices.Contains(g.modes, symptom) {
				g.modes = append(g.modes, symptom)
			}
			for _, holds := range g.statesOrNone() {
				if required && (state == "" || state == holds) {
					g.symptoms[keyOf(faults, holds)] = symptom
				}
			}
		}
	}
}

func (g *thing) enumerateWorlds() {
	g.worlds = map[string]float64{}
	var lists [][]string
	for _, m := range g.members {
		lists = append(lists, slices.Sorted(maps.Keys(m.worlds)))
	}
	for _, worlds := range product(lists) {
		p, shows := 1.0, map[string]bool{}
		var possible [][]string
		for i, world := range worlds {
			p, possible = p*g.members[i].worlds[world], append(possible, strings.Split(world, "|"))
		}
		for _, modes := range product(possible) {
			for _, state := range g.statesOrNone() {
				switch symptom := g.symptoms[keyOf(faultsOf(modes), state)]; {
				case faultsOf(modes) == nil || symptom == "none":
					shows[working] = true
				case symptom == "":
					shows[unanalysed] = true
				default:
					shows[symptom] = true
				}
			}
		}
		g.worlds[strings.Join(slices.Sorted(maps.Keys(shows)), "|")] += p
	}
}

// chanceOf sums the worlds that a test accepts.
func (g *thing) chanceOf(accepts func(shows []string) bool) (sum float64) {
	for world, p := range g.worlds {
		if accepts(strings.Split(world, "|")) {
			sum += p
		}
	}
	return sum
}

func shuffled[T any](random *rand.Rand, list []T) []T {
	list = slices.Clone(list)
	random.Shuffle(len(list), func(i, j int) { list[i], list[j] = list[j], list[i] })
	return list
}

// yamlOf writes the hierarchy with all its lists in a random order.
func yamlOf(things []*thing, random *rand.Rand) string {
	list := func(items []string) string { return strings.Join(shuffled(random, items), ", ") }
	components, groups := "", "  Spare: {members: {m0: C0, m1: C0, m2: C0, m3: C0}}\n"
	for _, t := range shuffled(random, things) {
		var items []string
		for _, f := range t.failures {
			items = append(items, fmt.Sprintf("%s: {probability: %g, independent: %t, only_if: {environment: [%s], faults: [%s]}}",
				f.name, f.probability, f.independent, list(f.environments), list(f.after)))
		}
		if t.members == nil {
			components += fmt.Sprintf("  %s: {failures: {%s}}\n", t.name, list(items))
			continue
		}
		for i, m := range t.members {
			items = append(items, fmt.Sprintf("m%d: %s", i, m.name))
		}
		groups += fmt.Sprintf("  %s:\n    members: {%s}\n    cardinality: %d\n    states: [%s]\n    cases:\n", t.name, list(items), t.cardinality, list(t.states))
		for _, c := range shuffled(random, t.cases) {
			groups += fmt.Sprintf("      - {faults: [%s], symptom: %s, state: %s }\n", list(c.faults), c.symptom, c.state)
		}
	}
	return fmt.Sprintf("environments: [%s]\ncomponents:\n%sgroups:\n%s", list(allEnvironments), components, groups)
}
