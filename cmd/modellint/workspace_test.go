package main

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/modellint/modellint/internal/testkit/gittest"
)

func TestAgainstUsesTheMergeBase(t *testing.T) {
	t.Parallel()
	h := newHub(t, gatedPlant(), ".").propose(nil, othersChange(), weakening())
	h.origin.Git("switch", "topic")
	if output := wantExit(t, exitPassed, h.origin.Dir, "check", "--against", "main", "--quiet"); output != "" {
		t.Errorf("main's later changes are reported:\n%s", output)
	}
	wantExit(t, exitBroken, h.origin.Dir, "check", "--against", "absent")
	wantExit(t, exitBroken, h.origin.Dir, "check", "--against", "")
	shallow := h.origin.Checkout("topic")
	shallow.Git("fetch", "--depth=1", "origin", "main")
	wantExit(t, exitBroken, shallow.Dir, "check", "--against", "origin/main")
	shallow.Write(gittest.Files{".git": gittest.Gone})
	wantExit(t, exitBroken, shallow.Dir, "check", "--against", "main")
	wantExit(t, exitBroken, shallow.Dir, "check", "--staged")
}

func TestATagCannotStandInForTheBranch(t *testing.T) {
	t.Parallel()
	h := newHub(t, gatedPlant(), ".").propose(weakening())
	h.origin.Git("update-ref", "refs/remotes/origin/main", h.base)
	for _, name := range []string{"main", "origin/main"} {
		h.origin.Git("tag", name)
		wantExit(t, exitBroken, h.origin.Dir, "check", "--against", name)
	}
	wantExit(t, exitFailed, h.origin.Dir, "check", "--against", "refs/heads/main")
}

func TestABaseWhoseFilesCannotBeFetchedIsNoPass(t *testing.T) {
	t.Parallel()
	h := newHub(t, gatedPlant(), ".").propose(weakening())
	wantExit(t, exitFailed, h.origin.PartialClone("topic").Dir, "check", "--against", "origin/main")
	cutOff := h.origin.PartialClone("topic")
	cutOff.Git("remote", "set-url", "origin", cutOff.Path("absent"))
	if output := wantExit(t, exitBroken, cutOff.Dir, "check", "--against", "origin/main"); !strings.Contains(output, "cannot give models/plant.model.yaml") {
		t.Error(output)
	}
}

func TestAgainstSeesIntoSubmodules(t *testing.T) {
	t.Parallel()
	library, r := gittest.New(t), gittest.New(t)
	library.Commit(gittest.Files{"plant.model.yaml": soundPlant})
	r.Git("-c", "protocol.file.allow=always", "submodule", "add", library.Dir, "models")
	r.Commit(gittest.Files{".modellint.yaml": plantGates})
	wantExit(t, exitPassed, r.Dir, "check", "--against", "HEAD")
	r.Write(weakening())
	r.Git("-C", "models", "commit", "--all", "--message=weaken")
	wantExit(t, exitFailed, r.Dir, "check", "--against", "HEAD")
}

func TestMergeGivesTheResultOfOneRun(t *testing.T) {
	t.Parallel()
	config := plantGates + "  - {analysis: \"absent/**\", metric: probability, max: 1}\n  - {analysis: \"spare/**\", metric: probability, max: 1}\n" +
		"waivers: [{analysis: \"spare/**\", reason: unused}]\n"
	h := newHub(t, together(gatedPlant(), gittest.Files{"gone.model.yaml": spareModel}), ".")
	h.commit(together(weakening(), gittest.Files{".modellint.yaml": config, "gone.model.yaml": gittest.Gone, "broken.model.yaml": "["}))
	save := func(shard string, args ...string) string {
		_, result := runIn(t, h.origin.Dir, nil, append([]string{"check", "--format=json", "--shard=" + shard}, args...)...)
		file := filepath.Join(t.TempDir(), "result.json")
		if err := os.WriteFile(file, []byte(result), 0o644); err != nil {
			t.Fatal(err)
		}
		return file
	}
	const against = "--against=HEAD^"
	for _, count := range []int{1, 2, 5} {
		var files []string
		for index := count; index > 0; index-- {
			files = append(files, save(fmt.Sprintf("%d/%d", index, count), against))
		}
		for _, format := range []string{"--format=json", "--format=markdown", "--format=sarif", "--format=junit"} {
			whole := wantExit(t, exitFailed, h.origin.Dir, "check", against, format)
			if merged := wantExit(t, exitFailed, t.TempDir(), append([]string{"merge", format}, files...)...); merged != whole {
				t.Errorf("%d shards give:\n%s\nOne run gives:\n%s", count, merged, whole)
			}
		}
	}
	first, second := save("1/2", against), save("2/2", against)
	wrong := [][]string{{first}, {first, first}, {first, second, second}, {first, save("2/3", against)}, {first, save("2/2")},
		{first, save("2/2", against, "--trust-config")}, {first, save("", against)}, {first, "absent.json"}}
	h.origin.Write(othersChange())
	for _, files := range append(wrong, []string{first, save("2/2", against)}) {
		wantExit(t, exitBroken, h.origin.Dir, append([]string{"merge"}, files...)...)
	}
}

// BenchmarkThousandModelsAgainstABase changes every model, so that both sides of each are analysed.
func BenchmarkThousandModelsAgainstABase(b *testing.B) {
	r := gittest.New(b)
	for _, valve := range []string{"0.001", "0.00105"} {
		files := gittest.Files{".modellint.yaml": plantGates}
		for i := range 1000 {
			files[fmt.Sprintf("models/%d/m%d.model.yaml", i/50, i)] = strings.NewReplacer("name: plant\n", "", "0.001", fmt.Sprintf("%s%04d", valve+"0", i)).Replace(soundPlant)
		}
		r.Write(files)
		wantExit(b, exitPassed, r.Dir, "update")
		r.Commit(nil)
	}
	for b.Loop() {
		wantExit(b, exitPassed, r.Dir, "check", "--against", "HEAD^")
	}
}
