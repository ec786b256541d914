package main

import (
	"errors"
	"strings"
	"testing"

	"github.com/modellint/modellint/internal/project/baseline"
	"github.com/modellint/modellint/internal/testkit/gittest"
)

func TestWhatCannotBeCheckedLeavesEveryBaselineAsItWas(t *testing.T) {
	t.Parallel()
	path := baseline.Path("plant")
	for name, c := range map[string]struct {
		files gittest.Files
		says  string
	}{
		"a broken model":     {gittest.Files{"models/plant.model.yaml": weakPlant + "["}, "[syntax]"},
		"one name twice":     {gittest.Files{"a.model.yaml": weakPlant}, "[duplicate-model]"},
		"names in two cases": {gittest.Files{"a.model.yaml": strings.Replace(weakPlant, "name: plant", "name: PLANT", 1)}, "[duplicate-model]"},
		"a newer format":     {gittest.Files{path: `{"version": 2}`, "models/plant.model.yaml": weakPlant}, "upgrade modellint"},
	} {
		repo := gittest.New(t)
		repo.Write(gatedPlant())
		wantExit(t, exitPassed, repo.Dir, "update")
		repo.Commit(c.files)
		for _, command := range []string{"check", "update"} {
			if output := wantExit(t, exitFailed, repo.Dir, command); !strings.Contains(output, c.says) || repo.Git("status", "--porcelain") != "" {
				t.Errorf("%s: %s changed %q, and said:\n%s", name, command, repo.Git("status", "--porcelain"), output)
			}
		}
	}
}

func TestUpdatingOnePathLeavesTheBaselineOfItsNamesake(t *testing.T) {
	t.Parallel()
	repo := gittest.New(t)
	repo.Write(gatedPlant())
	wantExit(t, exitPassed, repo.Dir, "update")
	repo.Commit(gittest.Files{"draft.yaml": weakPlant, "drafts/PLANT.yaml": spareModel})
	for _, path := range []string{"draft.yaml", "drafts/PLANT.yaml"} {
		if output := wantExit(t, exitFailed, repo.Dir, "update", path); !strings.Contains(output, "[duplicate-model]") || repo.Git("status", "--porcelain") != "" {
			t.Errorf("%s changed %q, and said:\n%s", path, repo.Git("status", "--porcelain"), output)
		}
	}
	repo.Write(weakening())
	wantExit(t, exitPassed, repo.Dir, "update", "models/plant.model.yaml")
}

func TestBaselinesThatCannotBeListedAreNotTakenForNone(t *testing.T) {
	t.Parallel()
	for says, content := range map[string]string{"outside the root": gittest.Link(t.TempDir()), "cannot be listed": "a file"} {
		repo := gittest.New(t)
		repo.Write(together(gatedPlant(), gittest.Files{baseline.Dir: content}))
		if output := wantExit(t, exitFailed, repo.Dir, "check"); !strings.Contains(output, says) {
			t.Error(output)
		}
		wantExit(t, exitBroken, repo.Dir, "update")
	}
}

func TestABaselineInConflictSaysHowToMendIt(t *testing.T) {
	t.Parallel()
	repo := gittest.New(t)
	repo.Write(together(gatedPlant(), gittest.Files{baseline.Path("plant"): "{\n<<<<<<< ours\n=======\n>>>>>>> theirs\n}\n"}))
	if output := wantExit(t, exitFailed, repo.Dir, "check", "models/plant.model.yaml"); !strings.Contains(output, "plant.json:2") || !strings.Contains(output, "`modellint update`") {
		t.Error(output)
	}
	wantExit(t, exitPassed, repo.Dir, "update")
	wantExit(t, exitPassed, repo.Dir, "check")
}

type fullDisk struct{}

func (fullDisk) Write([]byte) (int, error) { return 0, errors.New("no space left on device") }

func TestOutputThatCannotBeWrittenIsNeverASuccess(t *testing.T) {
	t.Parallel()
	repo := gittest.New(t)
	repo.Write(gatedPlant())
	for _, args := range []string{
		"check", "check -f json", "check -f markdown", "check -f sarif", "check -f junit", "check -f html",
		"explain Plant", "export Plant --to mef", "convert models/plant.model.yaml", "convert -f json models/plant.model.yaml", "schema model",
	} {
		var complaint strings.Builder
		p := &process{stdout: fullDisk{}, stderr: &complaint, dir: repo.Dir, getenv: func(string) string { return "" }}
		if code := p.run(t.Context(), strings.Fields(args)); code != exitBroken || !strings.Contains(complaint.String(), "no space") {
			t.Errorf("%s: exit %d\n%s", args, code, &complaint)
		}
	}
}
