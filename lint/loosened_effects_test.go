package lint_test

import (
	"strings"
	"testing"
)

func TestEffectsAreComparedByTheirMeaning(t *testing.T) {
	base := files{"m.model.yaml": `version: 1
parameters: {votes: 2}
components:
  Trip:
    parts: {Sensor: {count: 3}, Relay: {}}
    effects: {failed: count(Sensor.Blind) >= votes or Relay.failed and not Masked, Masked: Relay.Open, Idle: Relay.Open}
  Sensor: {failures: {Low: {probability: 0.1}, High: {probability: 0.1}}, effects: {Blind: Low}}
  Relay: {failures: {Welded: {probability: 0.1}, Open: {probability: 0.1}}}
activities: {run: {start: act, steps: {act: {by: [Relay]}}}}
`}
	for _, edit := range []struct {
		from, to string
		want     int
	}{
		{"votes: 2", "votes: 3", 1},
		{"votes: 2", "votes: 1", 0},
		{"count(Sensor.Blind) >= votes", "all(Sensor.Blind)", 1},
		{"count(Sensor.Blind) >= votes", "any(Sensor.Blind)", 0},
		{"Blind: Low", "Blind: High", 1},
		{"Blind: Low", "Blind: High or Low", 0},
		{"Masked: Relay.Open", "Masked: Relay.Open or Relay.Welded", 1},
		{"Idle: Relay.Open", "Idle: false", 0},
		{"Relay: {failures", "Relay: {effects: {failed: Welded}, failures", 1},
		{"Relay: {failures", "Relay: {effects: {failed: Welded or Open}, failures", 0},
		{"by: [Relay]", "by: [Relay.Open]", 1},
	} {
		got := loosenings(base.edited(t, edit.from, edit.to).check(t, against(base)))
		if strings.Count(got, "\n") != edit.want {
			t.Errorf("%s to %s is named as %q", edit.from, edit.to, got)
		}
	}
}
