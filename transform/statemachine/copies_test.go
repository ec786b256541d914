package statemachine_test

import (
	"bytes"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/modellint/modellint/internal/engine/export"
	"github.com/modellint/modellint/internal/model/analysis"
	"github.com/modellint/modellint/internal/testkit/modeltest"
)

const squib = `
mission: 1000 h
components:
  Sys: {parts: {Cpu: {count: 3, needs: 1}}}
  Cpu:
    failures:
      Runaway:
        rate: 1e-6 /h
        behavior: {initial: A, states: [A, B], transitions: [{from: A, to: B, after: 1 ms, call: Squib.fire}]}
  Squib:
    variables: {calls: {range: [0, 3]}}
    behavior: {initial: Armed, states: [Armed], transitions: [{from: Armed, to: Armed, trigger: fire, set: {calls: "min(3, calls + 1)"}}]}
hazards: {once: {when: Squib.calls > 0}, thrice: {when: Squib.calls == 3}}
`

func TestEveryCopyActs(t *testing.T) {
	wantExact(t, modeltest.Analyze(t, squib), "hazard/once", analysis.Probability, failsBy(3e-3))

	coupled := modeltest.Analyze(t, strings.Replace(squib, "needs: 1", "needs: 1, common_cause: 10%", 1))
	wantExact(t, coupled, "hazard/once", analysis.Probability, failsBy(2.8e-3))
	wantExact(t, coupled, "hazard/thrice", analysis.Probability, failsBy(1e-4)+math.Exp(-1e-4)*math.Pow(failsBy(9e-4), 3))
	wantExact(t, coupled, "failure/Cpu", analysis.Probability, failsBy(1e-3))
}

func TestACallStaysInItsOwnCopyAndInducesAFailure(t *testing.T) {
	o := modeltest.Analyze(t, `
mission: 1000 h
components:
  Plant: {parts: {Room: {count: 2}}}
  Room: {parts: [Pipe, Motor]}
  Pipe:
    failures:
      Burst: {rate: 1e-4 /h, behavior: {initial: a, states: [a, b], transitions: [{from: a, to: b, after: 1 ms, call: Motor.flood}]}}
  Motor:
    behavior: {initial: Dry, states: [Dry], transitions: [{from: Dry, to: Flooded, trigger: flood}]}
    failures: [Flooded]
hazards: {second: {when: "Plant.Room[2].Motor.failed"}, both: {when: all(Motor.Flooded)}}`)
	wantExact(t, o, "hazard/both", analysis.Probability, math.Pow(failsBy(0.1), 2))
	wantCauses(t, o.Get("hazard/second"), "Plant.Room[2].Motor.Flooded Plant.Room[2].Motor.flood Plant.Room[2].Pipe.Burst")
	if got := o.Get("hazard/second").SinglePoints; !slices.Equal(got, []string{"Plant.Room[2].Pipe.Burst"}) {
		t.Errorf("the single points are %q", got)
	}
}

func TestAnUnnumberedCopyKeepsItsName(t *testing.T) {
	o := modeltest.Analyze(t, rack+"  one: {when: Cpu.failed}\n  board: {when: Board.failed}\n  both: {when: Rack.failed and Cpu.failed}")
	wantCauses(t, o.Get("hazard/one"), "Cpu")
	wantCauses(t, o.Get("hazard/board"), "Board.Cpu[1] Board.Cpu[2]", "Board.Cpu[1] Board.Cpu[3]", "Board.Cpu[2] Board.Cpu[3]", "Power")
	if causes := causesOf(o.Get("hazard/both")); !slices.Contains(causes, "Power Rack.Board[1].Cpu[1]") {
		t.Errorf("the causes are %q", causes)
	}
}

const pumps = `
mission: 8760 h
components:
  Pool: {parts: {Pump: {count: %d, needs: %d, standby: {dormancy: 0.25}, crews: 2}}}
  Pump: {failures: {Seized: {rate: 1e-3 /h, repair: 50 h}}}
hazards: {h: {when: Pool.failed}}
`

func TestALargePoolIsCounted(t *testing.T) {
	const count, needs = 40, 30
	mean, passage := 0.0, 0.0 // of a birth and death chain
	for down := 0.0; down <= count-needs; down++ {
		passage = (1 + min(down, 2)/50*passage) / (1e-3 * (needs + 0.25*(count-needs-down)))
		mean += passage
	}
	o := modeltest.Analyze(t, fmt.Sprintf(pumps, count, needs))
	wantExact(t, o, "hazard/h", analysis.MTTF, mean)
	o.Want("hazard/h", analysis.States, count-needs+2)
}

func TestAPoolInPropertiesAndInPRISM(t *testing.T) {
	o := modeltest.Analyze(t, fmt.Sprintf(pumps, 3, 1)+`properties:
  every: P=? [ F<=mission all(Pump.Seized) ]
  counted: P=? [ F<=mission count(Pool.Pump.failed) >= 3 ]
  named: P=? [ F<=mission Pool.Pump[1].Seized & Pool.Pump[2].Seized & Pool.Pump[3].Seized ]`)
	want := o.Number("hazard/h", analysis.Probability)
	for _, name := range []string{"every", "counted", "named"} {
		wantExact(t, o, "property/"+name, analysis.PropertyValue, want)
	}
	files := map[string]string{"m.model.yaml": "version: 1\ninclude: [m.prism, m.csl]"}
	for _, format := range []string{"prism", "csl"} {
		var out bytes.Buffer
		err := export.Write(t.Context(), &out, format, export.Request{Analysis: o.Get("hazard/h")})
		if err != nil {
			t.Fatal(err)
		}
		files["m."+format] = out.String()
	}
	wantExact(t, modeltest.AnalyzeFiles(t, "m.model.yaml", files), "property/probability", analysis.PropertyValue, want)
}

func TestProbabilitiesAloneNeedNoMission(t *testing.T) {
	o := modeltest.Analyze(t, `
components: {S: {parts: {V: {count: 2}}}, V: {failures: {Open: {probability: 0.1}, Shut: {probability: 0.2}}}}
hazards: {one: {when: V.Open}, every: {when: all(V.Shut)}}`)
	o.Want("hazard/one", analysis.Probability, 0.1)
	o.Want("hazard/every", analysis.Probability, 0.04)
}

// rows is a static hazard over twice so many components, which share two supplies.
func rows(count int) string {
	return fmt.Sprintf(`
mission: 5 h
components:
  Plane: {parts: {Row: {count: %d}}}
  Row: {parts: [A, B], effects: {Lost: (A.Loss or Pwr.failed) and (B.Loss or Hyd.failed)}}
  A: {failures: {Loss: {rate: 1e-5}, Wrong: {rate: 1e-6}}}
  B: {failures: {Loss: {rate: 2e-5}, Wrong: {rate: 1e-6}}}
  Pwr: {rate: 1e-5}
  Hyd: {rate: 2e-5}
hazards: {loss: {when: any(Plane.Row.Lost)}}`, count)
}

func TestAStaticHazardHasItsEffectsAsGates(t *testing.T) {
	o := modeltest.Analyze(t, rows(500))
	o.Want("hazard/loss", analysis.Probability, 7.411395422852521e-06)
	o.Want("hazard/loss", analysis.CutSets, 1501)
	var out bytes.Buffer
	err := export.Write(t.Context(), &out, "mef", export.Request{Analysis: o.Get("hazard/loss")})
	if _, named := facts(o.Get("hazard/loss"))["gate Plane.Row[7].Lost"]; err != nil || !named {
		t.Fatalf("the effect is a gate: %t; the export gives %v", named, err)
	}
	read := modeltest.AnalyzeFiles(t, "loss.xml", map[string]string{"loss.xml": out.String()})
	read.Want(read.Analyses[0].Key(), analysis.Probability, 7.411395422852521e-06)
}

func BenchmarkStaticHazard(b *testing.B) {
	for _, components := range []int{1000, 10_000} {
		text := rows(components / 2)
		b.Run(fmt.Sprint(components), func(b *testing.B) {
			b.ReportAllocs()
			for b.Loop() {
				modeltest.Analyze(b, text).Want("hazard/loss", analysis.CutSets, float64(3*components/2+1))
			}
		})
	}
}
