package statemachine_test

import (
	"encoding/json"
	"fmt"
	"math"
	"math/rand/v2"
	"strings"
)

// A random system is described twice: as the text of a model, and as Go values and closures that
// the reference interprets. The two share no code with the product.

const mostParts = 3

// local is the state of one component. Its leaf is a path with dots, which ends in one.
type local struct {
	leaf  string
	count int
}

type global [mostParts]local

type test struct {
	text  string
	holds func(global) bool
}

type move struct {
	from, to string // paths that end in a dot; "N." is all normal states
	rate     float64
	trigger  string
	event    string
	guard    test
	step     int // added to the variable, modulo 3
	callee   int
	call     string
}

type part struct {
	name    string
	initial map[string]string // of each composite state, the child that comes first
	states  []string
	moves   []move
}

type system struct {
	parts   []*part
	hazard  test
	mission float64
	model   string
}

type object = map[string]any

type generator struct {
	*rand.Rand
	system
	stiff bool
}

func oneOf[T any](g *generator, choices ...T) T { return choices[g.IntN(len(choices))] }

func (g *generator) rate() float64 {
	if g.stiff {
		return math.Pow(10, oneOf(g, -7.0, -4, -1, 5, 6)+g.Float64())
	}
	return 0.1 + g.Float64()
}

func lastName(path string) string {
	names := strings.Split(path, ".")
	return names[len(names)-2]
}

func (g *generator) atom() test {
	i := g.IntN(len(g.parts))
	p := g.parts[i]
	switch g.IntN(4) {
	case 0:
		return test{p.name + ".failed", func(s global) bool { return !strings.HasPrefix(s[i].leaf, "N.") }}
	case 1:
		least := 1 + g.IntN(2)
		return test{fmt.Sprintf("%s.count >= %d", p.name, least), func(s global) bool { return s[i].count >= least }}
	}
	state := oneOf(g, p.states...)
	return test{p.name + "." + lastName(state), func(s global) bool { return strings.HasPrefix(s[i].leaf, state) }}
}

func (g *generator) condition(depth int) test {
	if depth == 0 {
		return g.atom()
	}
	a, b := g.condition(depth-1), g.condition(g.IntN(depth))
	switch g.IntN(5) {
	case 0:
		return test{"(" + a.text + " and not " + b.text + ")", func(s global) bool { return a.holds(s) && !b.holds(s) }}
	case 1, 2:
		return test{"(" + a.text + " or " + b.text + ")", func(s global) bool { return a.holds(s) || b.holds(s) }}
	}
	return test{"(" + a.text + " and " + b.text + ")", func(s global) bool { return a.holds(s) && b.holds(s) }}
}

func (g *generator) guard(entry object) test {
	if g.IntN(3) > 0 {
		return test{"", func(global) bool { return true }}
	}
	guard := g.condition(g.IntN(2))
	entry["guard"] = guard.text
	return guard
}

// outline gives a component its states, and returns its entry in the model.
func (g *generator) outline(p *part) object {
	p.initial, p.states = map[string]string{"N.": oneOf(g, "A", "B")}, []string{"N.A.", "N.B."}
	states := object{"A": object{}, "B": object{}}
	if g.IntN(2) == 0 {
		p.initial["N.B."], p.states = oneOf(g, "B1", "B2"), append(p.states, "N.B.B1.", "N.B.B2.")
		states["B"] = object{"initial": p.initial["N.B."], "states": []string{"B2", "B1"}}
	}
	failures := object{"F": object{}}
	p.states = append(p.states, "F.")
	if g.IntN(3) == 0 {
		p.initial["G."], p.states = "G2", append(p.states, "G.", "G.G1.", "G.G2.")
		failures["G"] = object{"behavior": object{"initial": "G2", "states": []string{"G1", "G2"}}}
	}
	return object{"variables": object{"count": object{"range": []int{0, 2}}},
		"behavior": object{"initial": p.initial["N."], "states": states}, "failures": failures}
}

func (g *generator) addFailure(i int, name string, entry object) {
	p, rate := g.parts[i], g.rate()
	entry["rate"] = fmt.Sprint(rate, " /h")
	p.moves = append(p.moves, move{from: "N.", to: name + ".", rate: rate, event: p.name + "." + name, guard: g.guard(entry)})
	if g.IntN(2) == 0 {
		mean := 1 / g.rate()
		entry["repair"] = mean
		p.moves = append(p.moves, move{from: name + ".", to: "N.", rate: 1 / mean, guard: test{"", func(global) bool { return true }}})
	}
	if behavior, has := entry["behavior"].(object); has {
		g.addTransitions(i, name+".", behavior)
	}
}

// addTransitions lets a component call only later ones, so that no call comes back.
func (g *generator) addTransitions(i int, top string, behavior object) {
	p := g.parts[i]
	var states []string
	for _, state := range p.states {
		if state != top && strings.HasPrefix(state, top) {
			states = append(states, state)
		}
	}
	var entries []object
	triggered := map[string]bool{}
	for n := range 2 + g.IntN(3) {
		m := move{from: oneOf(g, states...), to: oneOf(g, states...)}
		entry := object{"from": lastName(m.from), "to": lastName(m.to)}
		m.guard = g.guard(entry)
		if trigger := oneOf(g, "go", "go", "stop"); i > 0 && g.IntN(2) == 0 && !triggered[m.from+trigger] {
			m.trigger, m.event, entry["trigger"], triggered[m.from+trigger] = trigger, p.name+"."+trigger, trigger, true
		} else {
			m.rate = g.rate()
			if g.IntN(4) == 0 {
				name := fmt.Sprint("t", n)
				m.event, entry["name"], entry["after"] = p.name+"."+name, name, 1/m.rate
			} else {
				entry["rate"] = fmt.Sprint(m.rate, " /h")
			}
		}
		if g.IntN(6) == 0 {
			m.step = oneOf(g, 1, -1)
			entry["set"] = object{"count": fmt.Sprintf("(count + %d) %% 3", m.step)}
		}
		if i+1 < len(g.parts) && g.IntN(2) == 0 {
			m.callee, m.call = i+1+g.IntN(len(g.parts)-i-1), oneOf(g, "go", "go", "stop")
			entry["call"] = g.parts[m.callee].name + "." + m.call
		}
		p.moves, entries = append(p.moves, m), append(entries, entry)
	}
	behavior["transitions"] = entries
}

func generate(seed uint64) *system {
	g := &generator{Rand: rand.New(rand.NewPCG(seed, 4)), stiff: seed%2 == 0}
	components := object{}
	for _, name := range []string{"Q", "P", "R"}[:2+g.IntN(mostParts-1)] {
		p := &part{name: name}
		g.parts, components[name] = append(g.parts, p), g.outline(p)
	}
	for i, p := range g.parts {
		entry := components[p.name].(object)
		g.addTransitions(i, "N.", entry["behavior"].(object))
		for _, name := range []string{"F", "G"} {
			if failure, has := entry["failures"].(object)[name]; has {
				g.addFailure(i, name, failure.(object))
			}
		}
	}
	g.hazard, g.mission = g.condition(1+g.IntN(2)), oneOf(g, 0.01, 3, 1000)
	text, _ := json.MarshalIndent(object{"version": 1, "mission": g.mission, "components": components,
		"hazards": object{"h": object{"when": g.hazard.text}}}, "", " ")
	g.model = string(text)
	return &g.system
}
