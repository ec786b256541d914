package lint_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/modellint/modellint/lint"
	"github.com/modellint/modellint/report"
)

func TestARenameOrAMoveIsReportedAsThat(t *testing.T) {
	base := files{"m.model.yaml": `version: 1
mission: 1 h
components:
  Rig: {parts: {Valve: {}, Skid: {}}}
  Skid: {parts: {Frame: {}, Pump: {count: 2, needs: 1}}}
  Valve: {probability: 0.01}
  Frame: {probability: 0.02}
  Pump: {probability: 0.1}
`, "h.model.yaml": "version: 1\nmission: 1 h\ncomponents: {A: {rate: 1e-3}, B: {rate: 1e-3}}\nhazards: {h: {when: A.failed}}",
		"p.model.yaml": `version: 1
mission: 1 h
components:
  Sys: {parts: {Lane: {count: 2}}}
  Lane: {parts: [Mon, Cpu]}
  Mon: {failures: {Trip: {rate: 1e-3}, Hang: {rate: 1e-3}}}
  Cpu: {rate: 2e-3}
hazards: {h: {when: "Sys.Lane[1].Mon.Trip or Sys.Lane[1].Cpu.failed"}}
`}.updated(t)
	const tree, hazard, paths = "m/structure/Rig", "h/hazard/h", "p/hazard/h"
	for _, c := range []struct {
		edits            []string
		id, metric, want string // renamed, added and removed
	}{
		{[]string{"Valve", "Gate"}, tree, "single_points", "[{Rig.Valve Rig.Gate}] [] []"},
		{[]string{"Valve: {}, ", "", "Frame: {}", "Frame: {}, Valve: {}"}, tree, "single_points", "[{Rig.Valve Rig.Skid.Valve}] [] []"},
		{[]string{"Pump", "Fan"}, tree, "cut_sets", "[{Rig.Skid.Pump[1] Rig.Skid.Fan[1]} {Rig.Skid.Pump[2] Rig.Skid.Fan[2]}] [] []"},
		{[]string{"Valve", "Gate", "needs: 1", "needs: 2"}, tree, "single_points", "[{Rig.Valve Rig.Gate}] [Rig.Skid.Pump[1] Rig.Skid.Pump[2]] []"},
		{[]string{"Valve", "Gate", "0.01", "0.03"}, tree, "single_points", "[] [Rig.Gate] [Rig.Valve]"},
		{[]string{"A", "C"}, hazard, "single_points", "[{A C}] [] []"},
		{[]string{"A.failed", "B.failed"}, hazard, "single_points", "[] [B] [A]"},
		{[]string{"Mon", "Dog"}, paths, "single_points", "[{Sys.Lane[1].Mon.Trip Sys.Lane[1].Dog.Trip}] [] []"},
		{[]string{"Trip", "Stop"}, paths, "single_points", "[{Sys.Lane[1].Mon.Trip Sys.Lane[1].Mon.Stop}] [] []"},
		{[]string{"Cpu", "Core"}, paths, "single_points", "[{Sys.Lane[1].Cpu Sys.Lane[1].Core}] [] []"},
		{[]string{"Mon.Trip", "Mon.Hang"}, paths, "single_points", "[] [Sys.Lane[1].Mon.Hang] [Sys.Lane[1].Mon.Trip]"},
		{[]string{"[1].Cpu", "[2].Cpu"}, paths, "single_points", "[] [Sys.Lane[2].Cpu] [Sys.Lane[1].Cpu]"},
	} {
		for _, options := range []lint.Options{against(base), {}} {
			change := changeOf(t, base.edited(t, c.edits...).check(t, options), c.id, c.metric)
			if got := fmt.Sprint(change.Renamed, " ", names(change.Added), " ", names(change.Removed)); got != c.want {
				t.Errorf("%q, with a base %t, gives %s", c.edits, options.Base != nil, got)
			}
		}
	}
	var out strings.Builder
	err := report.Write(&out, "text", base.edited(t, "Valve", "Gate").check(t, against(base)), report.Options{})
	if text := out.String(); err != nil || !strings.Contains(text, "Rig.Valve to Rig.Gate") || strings.Contains(text, "New single points") {
		t.Errorf("%v in\n%s", err, text)
	}
}
