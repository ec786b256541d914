package main

import (
	"errors"
	"strings"
	"testing"

	"github.com/modellint/modellint/internal/project/baseline"
	"github.com/modellint/modellint/internal/testkit/gittest"
)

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
