package activity_test

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/modellint/modellint/internal/model/analysis"
	"github.com/modellint/modellint/internal/testkit/modeltest"
)

// program is a structured flow, whose fate has a closed form that needs no graph.
type program struct {
	kind      string // action, stop, sequence, choice, fork, repeat, while
	p         float64
	component int // from 1; 0 for none
	parts     []*program
}

var componentFails = []float64{0.1, 0.25}

func randomProgram(random *rand.Rand, depth int) *program {
	p := &program{kind: "action", p: float64(1+random.IntN(6)) / 10}
	if depth == 0 {
		p.component = random.IntN(2) * random.IntN(1+len(componentFails))
		return p
	}
	p.kind = []string{"sequence", "sequence", "choice", "fork", "fork", "repeat", "while"}[random.IntN(7)]
	for range 2 {
		p.parts = append(p.parts, randomProgram(random, random.IntN(depth)))
	}
	if p.kind == "choice" && random.IntN(2) == 0 {
		p.parts[1] = &program{kind: "sequence", parts: []*program{p.parts[1], {kind: "stop"}}}
	}
	return p
}

// fate returns the chances of getting through unharmed, and of stopping early unharmed.
func (p *program) fate(failed int) (through, stopped float64) {
	switch {
	case p.kind == "stop":
		return 0, 1
	case p.kind == "action" && p.component > 0 && failed>>(p.component-1)&1 == 1:
		return 0, 0
	case p.kind == "action":
		return 1 - p.p/4, 0
	}
	a, aStops := p.parts[0].fate(failed)
	b, bStops := p.parts[1].fate(failed)
	switch p.kind {
	case "sequence":
		return a * b, aStops + a*bStops
	case "choice":
		return p.p*a + (1-p.p)*b, p.p*aStops + (1-p.p)*bStops
	case "fork":
		return a * b, (a+aStops)*(b+bStops) - a*b
	case "repeat":
		return a * (1 - p.p) / (1 - a*p.p*b), (aStops + a*p.p*bStops) / (1 - a*p.p*b)
	}
	return (1 - p.p) / (1 - p.p*a), p.p * aStops / (1 - p.p*a)
}

type writer struct {
	steps []string
	names int
}

// write adds the program's steps, leading on to next, and returns its first.
func (w *writer) write(p *program, next string) string {
	w.names++
	name := fmt.Sprint("s", w.names)
	step := func(name, format string, args ...any) {
		w.steps = append(w.steps, "      "+name+": {"+fmt.Sprintf(format, args...)+"}\n")
	}
	decide := func(yes, no string) {
		step(name, "decision: {yes: {probability: %v, next: %s}, no: {next: %s}}", p.p, yes, no)
	}
	switch p.kind {
	case "stop":
		return "null"
	case "action":
		step(name, "probability: %v, by: %s, next: %s", p.p/4, []string{"null", "A", "B"}[p.component], next)
	case "sequence":
		return w.write(p.parts[0], w.write(p.parts[1], next))
	case "choice":
		decide(w.write(p.parts[0], next), w.write(p.parts[1], next))
	case "fork":
		step(name+"j", "join: %s", next)
		step(name, "fork: [%s, %s]", w.write(p.parts[0], name+"j"), w.write(p.parts[1], name+"j"))
	case "repeat":
		first := w.write(p.parts[0], name)
		decide(w.write(p.parts[1], first), next)
		return first
	case "while":
		decide(w.write(p.parts[0], name), next)
	}
	return name
}

func TestRandomProgramsAgreeWithTheirClosedForm(t *testing.T) {
	bounded := 0
	for seed := range uint64(600) {
		random := rand.New(rand.NewPCG(seed, 2))
		p, w := randomProgram(random, 5), &writer{}
		start := w.write(p, "null")
		random.Shuffle(len(w.steps), func(i, j int) { w.steps[i], w.steps[j] = w.steps[j], w.steps[i] })
		text := fmt.Sprintf("components: {A: {probability: %v}, B: {probability: %v}}\nactivities:\n  a:\n    start: %s\n    steps:\n%s",
			componentFails[0], componentFails[1], start, strings.Join(w.steps, ""))

		want := 1.0
		for failed := range 1 << len(componentFails) {
			through, stopped := p.fate(failed)
			survives := through + stopped
			for i, fails := range componentFails {
				survives *= []float64{1 - fails, fails}[failed>>i&1]
			}
			want -= survives
		}
		outcome := modeltest.Analyze(t, text)
		got, ok := outcome.Get("activity/a").Metrics[analysis.Probability]
		if !ok || got.Low > want*(1+1e-11) || got.High < want*(1-1e-11) || got.Number != got.High {
			t.Fatalf("seed %d: got %+v, want %v\n%s\n%s", seed, got, want, outcome.Report(), text)
		}
		if !got.Exact() {
			bounded++
			if !strings.Contains(text, "by: A") && !strings.Contains(text, "by: B") {
				t.Fatalf("seed %d: only allocation may cost exactness\n%s", seed, text)
			}
		}
	}
	if bounded == 0 || bounded > 300 {
		t.Errorf("%d of the programs gave bounds", bounded)
	}
}
