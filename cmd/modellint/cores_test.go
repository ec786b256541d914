package main

import (
	"fmt"
	"maps"
	"math/rand/v2"
	"path/filepath"
	"runtime"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/modellint/modellint/internal/testkit/gittest"
)

// coupledPumps is a chain large enough for building and iterating to be shared among the cores.
func coupledPumps(count int) string {
	var text strings.Builder
	text.WriteString("ctmc\nformula down = 0")
	for i := range count {
		fmt.Fprintf(&text, " + p%d", i)
	}
	text.WriteString(";\n")
	for i := range count {
		fmt.Fprintf(&text, "module m%[1]d\n p%[1]d : [0..1];\n [] p%[1]d=0 -> (%[1]d+3+down)/70 : (p%[1]d'=1);\n [] p%[1]d=1 -> 3/down : (p%[1]d'=0);\nendmodule\n", i)
	}
	return text.String() + "rewards \"lost\" true : down; endrewards\n"
}

// tangledTree shares its events so widely that several variable orders race.
func tangledTree() string {
	const events = 36
	random := rand.New(rand.NewPCG(1, 2))
	var text strings.Builder
	text.WriteString(`<opsa-mef><define-fault-tree name="t"><define-gate name="top"><atleast min="3">`)
	for range 5 {
		text.WriteString("<or>")
		for range 14 {
			picked := random.Perm(events)
			fmt.Fprintf(&text, `<and><basic-event name="e%d"/><basic-event name="e%d"/></and>`, picked[0], picked[1])
		}
		text.WriteString("</or>")
	}
	text.WriteString("</atleast></define-gate>")
	for i := range events {
		fmt.Fprintf(&text, `<define-basic-event name="e%d"><float value="%g"/></define-basic-event>`, i, random.Float64()/10)
	}
	return text.String() + "</define-fault-tree></opsa-mef>"
}

// It sets the cores of the whole process, so it must not run in parallel.
func TestResultsAndBaselinesAreTheSameOnAnyNumberOfCores(t *testing.T) {
	const questions = `properties:
  long-run: S=? [ down>9 ]
  mission: P=? [ F<=2 down>9 ]
  mean-time: T=? [ F down>9 ]
  lost: R{"lost"}=? [ S ]
`
	repo := examplesRepo(t)
	repo.Write(gittest.Files{
		"large.sm": coupledPumps(15), "large.model.yaml": "version: 1\ninclude: [large.sm]\n" + questions,
		"tangled.xml": tangledTree(), "tangled.model.yaml": "version: 1\ninclude: [tangled.xml]\n",
	})
	outputsOn := func(cores int) map[string]string {
		defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(cores))
		repo.Write(gittest.Files{".modellint": gittest.Gone})
		wantExit(t, exitPassed, repo.Dir, "update")
		outputs := map[string]string{"result": wantExit(t, exitPassed, repo.Dir, "check", "--format", "json")}
		baselines, _ := filepath.Glob(repo.Path(".modellint/baseline/*.json"))
		for _, path := range baselines {
			outputs[filepath.Base(path)] = read(t, path)
		}
		return outputs
	}
	alone := outputsOn(1)
	if !strings.Contains(alone["large.json"], "32768") || alone["tangled.json"] == "" {
		t.Fatalf("the large models were not analysed:\n%s", alone["result"])
	}
	for _, cores := range []int{2, 7} {
		if shared := outputsOn(cores); !maps.Equal(alone, shared) {
			t.Errorf("on %d cores:\n%s", cores, cmp.Diff(alone, shared))
		}
	}
}
