package modeldiff_test

import (
	"strings"
	"testing"

	"github.com/modellint/modellint/internal/engine/modeldiff"
	"github.com/modellint/modellint/internal/testkit/modeltest"
)

func TestARenameIsFollowedIntoFormulasAndEffects(t *testing.T) {
	const before = `mission: 2 * 500 h
parameters: {beta: 10%, du: 1000 FIT, base-rate: 5 FIT, own: (1-beta)*du+base-rate}
components:
  Unit: {parts: {Channel: {count: 2}}, effects: {Down: "Channel[1].Lost and Channel[2].Lost"}}
  Channel: {failures: {Dead: {rate: own-beta*du/2}}, effects: {Lost: Dead}}
hazards: {h: {when: "Unit.Down or Unit.Channel[1].Lost"}}`
	old := modeltest.Analyze(t, before).Source
	for from, to := range map[string]string{
		"beta": "ccf", "du": "lambda-du", "base-rate": "base rate", "Lost": "Silent", "Dead": "Stuck", "Channel": "Lane",
	} {
		c := modeldiff.Compare(old, modeltest.Analyze(t, strings.ReplaceAll(before, from, to)).Source)
		if len(c.Renames) != 1 || c.Renames[0].After != to || len(c.Edits) > 0 {
			t.Errorf("%s to %s gives %d renames and %d edits", from, to, len(c.Renames), len(c.Edits))
		}
	}
	if c := modeldiff.Compare(old, modeltest.Analyze(t, strings.Replace(before, "2 * 500 h", "1000 h", 1)).Source); len(c.Edits) > 0 {
		t.Errorf("another spelling of the mission gives %v", c.Edits[0])
	}
}
