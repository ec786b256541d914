package main

import (
	"encoding/json"
	"os"
	"strings"
	"testing"

	"github.com/modellint/modellint/internal/testkit/gittest"
	"github.com/modellint/modellint/lint"
)

func gatedAlone() gittest.Files {
	return gittest.Files{".modellint.yaml": plantGates, "plant.model.yaml": soundPlant}
}

// committed makes a repository of the files and their baselines.
func committed(t *testing.T, files ...gittest.Files) *gittest.Repo {
	t.Helper()
	r := gittest.New(t)
	r.Write(together(files...))
	wantExit(t, exitPassed, r.Dir, "update")
	r.Commit(nil)
	return r
}

func wantIn(t *testing.T, output string, texts ...string) {
	t.Helper()
	for _, text := range texts {
		if unwanted, negated := strings.CutPrefix(text, "!"); strings.Contains(output, unwanted) == negated {
			t.Errorf("want %q in:\n%s", text, output)
		}
	}
}

func TestEachModelIsJudgedByItsNearestConfig(t *testing.T) {
	t.Parallel()
	lax := gittest.Files{".modellint.yaml": "version: 1\n", "plant.model.yaml": soundPlant}
	r := committed(t, under("a", gatedAlone()), under("a/deep", lax), under("b", lax))
	for _, root := range []string{"a", "a/deep", "b"} {
		wantIn(t, wantExit(t, exitPassed, r.Path(root), "check"), "!baseline")
	}
	wantIn(t, wantExit(t, exitPassed, r.Dir, "check", "--against", "HEAD"), "3 analyses", "!baseline")
	wantIn(t, wantExit(t, exitPassed, r.Dir, "explain", "a:deep:plant/structure/Plant"), "Valve")
	wantIn(t, wantExit(t, 2, r.Dir, "explain", "plant/structure/Plant"), "a:plant", "b:plant")

	r.Write(gittest.Files{"b/plant.model.yaml": weakPlant, "a/deep/plant.model.yaml": weakPlant})
	wantIn(t, wantExit(t, exitPassed, r.Dir, "update"), "wrote b/.modellint/baseline/plant.json")
	wantExit(t, exitPassed, r.Dir, "check", "--against", "HEAD")

	r.Write(gittest.Files{"a/plant.model.yaml": weakPlant})
	r.Git("add", "--all")
	for _, args := range []string{"", "--staged", "--against HEAD", "--against HEAD a",
		"--against HEAD b a/plant.model.yaml"} {
		output := wantExit(t, exitFailed, r.Dir, strings.Fields("check "+args)...)
		wantIn(t, output, "a/.modellint/baseline/plant.json", "a:plant/structure/Plant")
	}
	wantExit(t, exitPassed, r.Dir, "check", "--against", "HEAD", "b", "a/deep")
	wantIn(t, wantExit(t, exitFailed, r.Dir, "check", "--format", "json"), `"path": "a/.modellint.yaml"`)
}

func TestAChangeCannotEscapeThroughANestedConfig(t *testing.T) {
	t.Parallel()
	const lax = "version: 1\n"
	base := together(
		gittest.Files{".modellint.yaml": plantGates, "spare.model.yaml": spareModel, "own/plant.model.yaml": soundPlant},
		under("a", gittest.Files{".modellint.yaml": plantGates,
			"other.model.yaml": strings.Replace(soundPlant, "name: plant", "", 1)}),
		under("lax", gittest.Files{".modellint.yaml": lax, "fuse.model.yaml": spareModel}))
	weakOther := strings.Replace(weakPlant, "name: plant", "", 1)
	noBaseline := gittest.Files{".modellint/baseline/plant.json": gittest.Gone}
	for name, change := range map[string]gittest.Files{
		"added":    together(noBaseline, gittest.Files{"own/.modellint.yaml": lax, "own/plant.model.yaml": weakPlant}),
		"moved in": together(noBaseline, gittest.Files{"own": gittest.Gone, "lax/plant.model.yaml": weakPlant}),
		"removed":  {"a": gittest.Gone},
		"loosened": {"a/.modellint.yaml": lax, "a/other.model.yaml": weakOther},
		"excluded": {".modellint.yaml": plantGates + "models: ['!a']\n", "a/other.model.yaml": weakOther},
		"renamed":  {"a": gittest.Gone, "z/.modellint.yaml": lax, "z/other.model.yaml": weakOther},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			r := committed(t, base)
			r.Write(change)
			wantExit(t, exitPassed, r.Dir, "update")
			wantIn(t, wantExit(t, exitFailed, r.Dir, "check", "--against", "HEAD"), "loosened-check", "at most +10%")
			wantExit(t, exitPassed, r.Dir, "check", "--against", "HEAD", "--trust-config")
		})
	}
}

func TestRootsMayBeMovedAndSplitOff(t *testing.T) {
	t.Parallel()
	r := committed(t, under("a", gatedAlone()), under("b", gatedAlone()))
	r.Git("mv", "a", "z")
	wantIn(t, wantExit(t, exitPassed, r.Dir, "check", "--against", "HEAD"), "!loosened", "!removed")
	r.Git("rm", "-rf", "z")
	wantIn(t, wantExit(t, exitFailed, r.Dir, "check", "--staged"), "a/.modellint.yaml", "removed-check", "!b/")

	r = committed(t, gatedPlant(), gittest.Files{"own/fuse.model.yaml": spareModel})
	r.Write(gittest.Files{"own/.modellint.yaml": plantGates, ".modellint/baseline/fuse.json": gittest.Gone})
	wantExit(t, exitPassed, r.Dir, "update")
	wantIn(t, wantExit(t, exitPassed, r.Dir, "check", "--against", "HEAD"), "nearer config")
}

func TestAnOuterConfigKeepsTheModelsThatItRecords(t *testing.T) {
	t.Parallel()
	r := committed(t, gittest.Files{".modellint.yaml": plantGates, "a/other.model.yaml": soundPlant})
	r.Commit(gittest.Files{"a/.modellint.yaml": "version: 1\n"})
	wantIn(t, wantExit(t, exitPassed, r.Dir, "check"), "1 analysis")
	r.Write(gittest.Files{"a/other.model.yaml": weakPlant})
	wantExit(t, exitPassed, r.Dir, "update")
	wantExit(t, exitFailed, r.Dir, "check", "--against", "HEAD", "a")
}

func TestAnExcludedOrOverruledConfigIsNotRead(t *testing.T) {
	t.Parallel()
	r := committed(t, gatedAlone(), gittest.Files{".modellint.yaml": "models: ['!fixtures']\n",
		"fixtures/x/.modellint.yaml": "["})
	wantExit(t, exitPassed, r.Dir, "check", "--against", "HEAD")
	r.Write(gittest.Files{".modellint.yaml": plantGates, "ci.yaml": plantGates})
	wantIn(t, wantExit(t, 2, r.Dir, "check"), "fixtures/x")
	wantExit(t, exitPassed, r.Dir, "check", "--config", "ci.yaml")
}

func TestShardsAndOverridesSpanTheRoots(t *testing.T) {
	t.Parallel()
	settable := strings.Replace(soundPlant, "0.001", "valve", 1) + "parameters: {valve: 0.001}\n"
	r := committed(t, under("a", gatedAlone()), under("b", gatedAlone()), gittest.Files{"b/plant.model.yaml": settable})
	wantExit(t, 2, r.Dir, "check", "--set", "absent=1")
	args := []string{"check", "--format", "json", "--set", "valve=0.5"}
	whole := wantExit(t, exitFailed, r.Dir, args...)
	merge := []string{"merge", "--format", "json"}
	for _, shard := range []string{"1/2", "2/2"} {
		_, output := runIn(t, r.Dir, nil, append(args, "--shard", shard)...)
		var result lint.Result
		if err := json.Unmarshal([]byte(output), &result); err != nil || len(result.Analyses) != 1 {
			t.Fatalf("shard %s: %v\n%s", shard, err, output)
		}
		merge = append(merge, t.TempDir()+"/result.json")
		if err := os.WriteFile(merge[len(merge)-1], []byte(output), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	if merged := wantExit(t, exitFailed, r.Dir, merge...); merged != whole {
		t.Errorf("merged:\n%s\nwhole:\n%s", merged, whole)
	}
}

func TestTheActionHoldsANestedRootToItsTargetBranch(t *testing.T) {
	t.Parallel()
	files := under("a", together(gatedAlone(), gittest.Files{".modellint.yaml": "version: 1\n"}))
	h := newHub(t, files, ".").propose(gittest.Files{"a/plant.model.yaml": weakPlant},
		gittest.Files{"a/.modellint.yaml": plantGates})
	h.run(exitFailed)
	h.wantComment("plant/structure/Plant")
	h.checkout = h.origin.Checkout(h.head)
	h.run(exitFailed)
}

func TestCompletionOffersTheIdsOfNestedRoots(t *testing.T) {
	t.Parallel()
	mill := strings.Replace(soundPlant, "name: plant", "name: mill", 1)
	alone := gittest.Files{".modellint.yaml": "version: 1\n", "mill.model.yaml": mill}
	r := committed(t, gatedAlone(), under("a", gatedAlone()), under("a/deep", alone))
	offered, _, _ := strings.Cut(wantExit(t, exitPassed, r.Dir, "__complete", "export", ""), "\n:")
	if want := "a:plant/structure/Plant\nmill/structure/Plant\nplant/structure/Plant"; offered != want {
		t.Fatalf("got:\n%s", offered)
	}
	for id := range strings.FieldsSeq(offered) {
		wantExit(t, exitPassed, r.Dir, "export", id, "--to", "mef")
	}
}

func TestADrawingIsAnnotatedUnderItsNearestConfig(t *testing.T) {
	t.Parallel()
	r := gittest.New(t)
	r.Write(gittest.Files{
		"a/.modellint.yaml":  "version: 1\nmodels: [drawn/start.puml]\n",
		"a/drawn/start.puml": "@startuml\nstart\n:prime;\nstop\n@enduml\n",
	})
	wantIn(t, wantExit(t, exitPassed, r.Dir, "annotate", "a/drawn/start.puml"), "under `models` in a/.modellint.yaml")
	wantIn(t, read(t, r.Path("a/drawn/start.model.yaml")), "start.puml", "prime")
}

func TestAFileThatTwoConfigsNameDifferentlyIsTwoModels(t *testing.T) {
	t.Parallel()
	outer := gittest.Files{".modellint.yaml": "version: 1\nmodels: [{name: site, files: [a/plant.model.yaml]}]\n"}
	r := committed(t, outer, under("a", gatedAlone()))
	listed := wantExit(t, exitPassed, r.Dir, "check", "--format", "json")
	for _, id := range []string{"site/structure/Plant", "plant/structure/Plant"} {
		wantIn(t, listed, `"id": "`+id)
		wantExit(t, exitPassed, r.Dir, "explain", id)
	}
}
