package main

import (
	"testing"

	"github.com/modellint/modellint/internal/testkit/gittest"
)

func TestModelsBehindALinkedFolderAreChecked(t *testing.T) {
	t.Parallel()
	for _, models := range []string{"['models/**/*.model.yaml']", "[models]",
		"[models, 'shared/**/*.model.yaml']", "['!none']"} {
		r := committed(t, gittest.Files{
			".modellint.yaml":              plantGates + "models: " + models + "\n",
			"shared/deep/plant.model.yaml": "version: 1\ninclude: [../../lib.yaml]\n", "lib.yaml": soundPlant,
			"models/one": gittest.Link("../shared/deep"), "models/two": gittest.Link("../shared"),
			"shared/deep/back": gittest.Link("../../models"), "models/self": gittest.Link("."),
		})
		wantIn(t, wantExit(t, exitPassed, r.Dir, "check", "--against", "HEAD"), "1 analysis")
		r.Write(gittest.Files{"lib.yaml": weakPlant})
		r.Git("add", "--all")
		wantExit(t, exitFailed, r.Dir, "check", "--staged")
		wantExit(t, exitPassed, r.Dir, "update", "models")
		for _, path := range []string{".", "models", "models/one"} {
			wantIn(t, wantExit(t, exitFailed, r.Dir, "check", "--against", "HEAD", path), "at most +10%", "!stale")
		}
	}
}

func TestFoldersThatCannotBeSearchedAreNamed(t *testing.T) {
	t.Parallel()
	supplier := gittest.New(t)
	supplier.Commit(gittest.Files{"spare.model.yaml": spareModel})
	origin := committed(t, under("a", gatedAlone()))
	origin.Git("-c", "protocol.file.allow=always", "submodule", "add", supplier.Dir, "a/supplier")
	r := origin.Checkout(origin.Commit(gittest.Files{"a/outside": gittest.Link("../../elsewhere")}))
	for _, dir := range []string{".", "a"} {
		wantIn(t, wantExit(t, exitPassed, r.Path(dir), "check"), "not checked out", "leads out of the root")
		wantIn(t, wantExit(t, exitPassed, r.Path(dir), "check", "--staged"), "not checked out", "leads out of the root")
	}
	for _, models := range []string{"['!supplier', '!outside']", "['*.model.yaml']"} {
		r.Write(gittest.Files{"a/.modellint.yaml": "models: " + models + "\n"})
		wantIn(t, wantExit(t, exitPassed, r.Dir, "check"), "!unsearched-folder")
	}
}
