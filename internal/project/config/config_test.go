package config_test

import (
	"errors"
	"fmt"
	"math"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/unicode/norm"

	"github.com/modellint/modellint/internal/diag/rule"
	"github.com/modellint/modellint/internal/model/analysis"
	"github.com/modellint/modellint/internal/project/config"
	"github.com/modellint/modellint/internal/project/gate"
	"github.com/modellint/modellint/internal/testkit/modeltest"
)

const whole = `version: 1
models: [./modèles//*.yaml, "!old"]
gates:
  - {analysis: "réservoir/**", metric: probability, max: 5 %, max_increase: 10%}
  - {analysis: "**", metric: mttf, min: 1 year, severity: warning}
waivers:
  - {analysis: a/tree/t, reason: on order, until: 2027-03-01}
rules: {unused-component: off}
limits: {instances: 1e6}
`

func read(text string) (*config.Config, error) {
	return config.Read(modeltest.FS(map[string]string{config.FileName: text}), "")
}

func settings(c *config.Config) (lines []string) {
	for _, pattern := range c.Models {
		lines = append(lines, pattern.Value)
	}
	for _, g := range c.Gates {
		for _, t := range g.Thresholds {
			lines = append(lines, fmt.Sprint(g.Scope, " ", g.Level, " ", t.Kind, " ", t.Value, " ", t.Relative))
		}
	}
	for _, w := range c.Waivers {
		lines = append(lines, fmt.Sprint(w.Scope, " ", w.Reason, " ", w.Until.Format(time.DateOnly)))
	}
	return append(lines, fmt.Sprint(c.Level(rule.Get("unused-component")), c.Limits))
}

func TestAConfigMeansTheSameHoweverItIsSaved(t *testing.T) {
	want := []string{
		"modèles/*.yaml", "!old",
		`probability of "réservoir/**" error max 0.05 false`, `probability of "réservoir/**" error max_increase 0.1 true`,
		`mttf of "**" warning min 8760 false`, `"a/tree/t" on order 2027-03-01`, "offmap[instances:1000000]",
	}
	utf16, _ := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(whole)
	legacy, _ := charmap.Windows1252.NewEncoder().String(whole)
	for name, text := range map[string]string{
		"clean": whole, "mark": "\uFEFF" + whole, "UTF-16": utf16, "Windows-1252": legacy, "decomposed": norm.NFD.String(whole),
		"CRLF": strings.ReplaceAll(whole, "\n", "\r\n"), "no final newline": strings.TrimSpace(whole),
	} {
		if c, err := read(text); err != nil {
			t.Errorf("%s: %v", name, err)
		} else if diff := cmp.Diff(want, settings(c)); diff != "" || len(c.Warnings) > 0 {
			t.Errorf("%s: %v\n%s", name, c.Warnings, diff)
		}
	}
}

// Each of these, passed over, would leave something unchecked.
func TestWhatCannotBeMeantIsRefusedAtItsLine(t *testing.T) {
	const scope = "gates:\n- {analysis: '**', metric: probability"
	for text, want := range map[string]*rule.Rule{
		scope + "}":                                           rule.MissingKey,
		scope + ", max: }":                                    rule.InvalidValue,
		scope + ", max: .inf}":                                rule.InvalidValue,
		scope + ", max: .nan}":                                rule.InvalidValue,
		scope + ", max: 1e999}":                               rule.InvalidValue,
		scope + ", max: '1,000'}":                             rule.InvalidValue,
		scope + ", max: 5 FIT}":                               rule.InvalidValue,
		scope + ", max: true}":                                rule.InvalidValue,
		scope + ", max: 'true'}":                              rule.InvalidValue,
		scope + ", max_increase: -1%}":                        rule.InvalidValue,
		scope + ", max: 0.1, max: 0.9}":                       rule.RepeatedKey,
		scope + ", max: 0.1, maximum: 0.01}":                  rule.UnknownKey,
		"gates:\n- {analysis: a, metric: risk, max: 1}":       rule.UnknownName,
		"gates:\n- {analysis: '{a/**', metric: dc, min: 1}":   rule.InvalidValue,
		"gates:\n- {analysis: a, metric: value, max: 'true'}": rule.InvalidValue,
		"version: 1\ngate: []":                                rule.UnknownKey,
		"version: 1\n---\ngates: []":                          rule.Syntax,
		"waivers:\n- {analysis: a, reason: ' '}":              rule.InvalidValue,
		"waivers:\n- {analysis: a, reason: r, until: 1/3/27}": rule.InvalidValue,
		"models:\n- ../outside.yaml":                          rule.InvalidValue,
		"models:\n- '[a'":                                     rule.InvalidValue,
		"rules:\n  stale: error":                              rule.UnknownName,
		"limits:\n  parts: 5":                                 rule.UnknownName,
		"limits:\n  instances: 0":                             rule.InvalidValue,
		"version: 1\n<<<<<<< a\n=======\n>>>>>>> b\n":         rule.MergeConflict,
	} {
		_, err := read(text)
		if refusal, ok := errors.AsType[*config.Error](err); !ok || refusal.Findings[0].Rule != want || refusal.Findings[0].Pos.Line < 2 {
			t.Errorf("%q: got %v, want %s", text, err, want.ID)
		}
	}
}

func TestSettingsThatCannotWorkAreWarnedOf(t *testing.T) {
	for _, text := range []string{"gates: [{analysis: '**', metric: probability, max_increase: 10}]", "rules: {syntax: warning}"} {
		if c, err := read(text); err != nil || len(c.Warnings) != 1 || c.Warnings[0].Rule != rule.IneffectiveSetting || c.Level(rule.Syntax) != rule.Error {
			t.Errorf("%s: got %+v, %v", text, c, err)
		}
	}
}

func TestOnlyTheDefaultConfigMayBeAbsent(t *testing.T) {
	if c, err := config.Read(modeltest.FS(nil), ""); err != nil || c.Path != "" {
		t.Errorf("got %+v, %v", c, err)
	}
	if _, err := config.Read(modeltest.FS(nil), "strict.yaml"); err == nil {
		t.Error("a config that was asked for may be absent")
	}
	if _, err := config.Read(modeltest.FS(map[string]string{".modellint.yml": whole}), ""); err == nil {
		t.Error("a config under a near name is passed over")
	}
}

// A config that is accepted has no gate that asks nothing, or that cannot be judged.
func FuzzRead(f *testing.F) {
	f.Add(whole)
	f.Add("gates:\n- &g {analysis: '{a,b}/*/*', metric: value, min: -1}\n- {<<: *g, metric: cut_sets, min: 0, max_decrease: 1e300}\n")
	f.Fuzz(func(t *testing.T, text string) {
		c, err := read(text)
		if err != nil {
			return
		}
		for _, g := range c.Gates {
			if g.Metric == "" || len(g.Thresholds) == 0 || g.Level.Rank() < rule.Warning.Rank() || !g.ImpliedBy(c.Gates) {
				t.Fatalf("%+v", g)
			}
			for _, threshold := range g.Thresholds {
				if math.IsNaN(threshold.Value) || math.IsInf(threshold.Value, 0) {
					t.Fatalf("%+v", threshold)
				}
			}
			g.Covers("m/tree/t")
			g.Judge(gate.Reading{Before: new(analysis.Count(1)), After: analysis.Count(2)})
		}
	})
}
