package main

import (
	"context"
	"encoding/json"
	"strings"
	"testing"

	"github.com/modellint/modellint/internal/diag/rule"
	"github.com/modellint/modellint/internal/testkit/gittest"
)

func TestCommandsAndTheirExitCodes(t *testing.T) {
	repo := gittest.New(t)
	repo.Commit(together(gatedPlant(), gittest.Files{
		"bad.yaml": "version: 1\ncomponents: {A: {top: true, probability: 2}}", "tree.xml": importedTree, "strict.yaml": "gates: 3",
		"h.yaml": "version: 1\nmission: 1 h\ncomponents: {A: {rate: 1e-3}}\nhazards: {h: {when: A.failed}}",
		"p.yaml": "version: 1\nparameters: {p: 0.1}\ncomponents: {A: {top: true, probability: p}}",
	}))
	for _, c := range []struct {
		args   string
		code   int
		output string
	}{
		{"", exitPassed, "plant/structure/Plant"},
		{"models/spare.model.yaml --format json", exitPassed, `"probability": 0.5`},
		{"check p.yaml --set p=25% -f json", exitPassed, `"probability": 0.25`},
		{"check bad.yaml", exitFailed, "bad.yaml:2:42: error:"},
		{"chek", exitBroken, `"check"`},
		{"check --frmat json", exitBroken, "--help"},
		{"check --format jsn", exitBroken, `"json"`},
		{"check absent.yaml", exitBroken, "absent.yaml"},
		{"check ..", exitBroken, "outside the root"},
		{"check --config strict.yaml", exitBroken, "strict.yaml:1"},
		{"check --against nowhere", exitBroken, "nowhere"},
		{"check --set p", exitBroken, "NAME=VALUE"},
		{"check p.yaml --set q=1", exitBroken, `"q"`},
		{"check --mission soon", exitBroken, "soon"},
		{"check --shard 1", exitBroken, "I/N"},
		{"check --shard 0/2", exitBroken, "0/2"},
		{"explain plant/structure/Plant", exitPassed, "Birnbaum"},
		{"explain Plant --mission 1h", exitPassed, "--mission"},
		{"explain Spare", exitPassed, "inf"},
		{"explain A p.yaml", exitPassed, "p.yaml:2"},
		{"explain stale-baseline", exitPassed, "modellint update"},
		{"explain stale-basline", exitBroken, `"stale-baseline"`},
		{"explain plant/structure/Plnat", exitBroken, `"plant/structure/Plant"`},
		{"explain */structure/*", exitBroken, "spare/structure/Spare"},
		{"explain bad/structure/A bad.yaml", exitFailed, "bad.yaml:2"},
		{"explain", exitBroken, "usage"},
		{"export Plant --to mef", exitPassed, "<opsa-mef"},
		{"export Plant --to csv", exitBroken, `"mef"`},
		{"export h h.yaml --to mermaid", exitPassed, "sequenceDiagram"},
		{"export h h.yaml --to mermaid --view tree", exitPassed, "flowchart"},
		{"export Plant", exitBroken, "--to"},
		{"convert p.yaml", exitPassed, "A: {top: true, probability: p}"},
		{"convert bad.yaml", exitFailed, "bad.yaml:2"},
		{"convert tree.xml", exitBroken, "include"},
		{"update bad.yaml", exitFailed, "bad.yaml:2"},
		{"schema config", exitPassed, `"max_increase"`},
		{"schema modle", exitBroken, `"model"`},
		{"completion bash", exitPassed, "complete"},
		{"version", exitPassed, "modellint "},
		{"--help", exitPassed, "Exit codes"},
	} {
		if code, output := runIn(t, repo.Dir, nil, strings.Fields(c.args)...); code != c.code || !strings.Contains(output, c.output) || strings.Contains(output, "\x1b") {
			t.Errorf("modellint %s: exit %d, want %d and %q:\n%.600s", c.args, code, c.code, c.output, output)
		}
	}
}

func TestEveryRuleIsListedAndExplained(t *testing.T) {
	listed := wantExit(t, exitPassed, t.TempDir(), "rules")
	for _, id := range rule.IDs() {
		if r := rule.Get(id); !strings.Contains(listed, " "+id+" ") || r.Doc == "" || r.Summary == "" || r.Level.Rank() < 1 {
			t.Errorf("%+v", r)
		}
	}
}

func TestPathsAreRelativeToTheRootFromAnyDirectory(t *testing.T) {
	repo := gittest.New(t)
	repo.Commit(gatedPlant())
	var result struct{ Analyses []struct{ Path string } }
	if err := json.Unmarshal([]byte(wantExit(t, exitPassed, repo.Path("models"), "-f", "json", "plant.model.yaml")), &result); err != nil {
		t.Fatal(err)
	}
	if len(result.Analyses) != 1 || result.Analyses[0].Path != "models/plant.model.yaml" {
		t.Errorf("%+v", result)
	}
}

func TestAnInterruptIsNeverAVerdictAndWritesNothing(t *testing.T) {
	repo := gittest.New(t)
	repo.Commit(gatedPlant())
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	for _, command := range []string{"check", "update"} {
		var out strings.Builder
		p := &process{stdout: &out, stderr: &out, dir: repo.Dir, getenv: func(string) string { return "" }}
		if code := p.run(ctx, []string{command}); code != exitBroken || repo.Git("status", "--porcelain") != "" {
			t.Errorf("%s: exit %d\n%s", command, code, out.String())
		}
	}
}
