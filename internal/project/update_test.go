package project_test

import (
	"context"
	"errors"
	"io/fs"
	"maps"
	"os"
	"slices"
	"strings"
	"sync"
	"sync/atomic"
	"testing"

	"github.com/modellint/modellint/internal/diag/rule"
	"github.com/modellint/modellint/internal/engine"
	"github.com/modellint/modellint/internal/format/load"
	"github.com/modellint/modellint/internal/model/analysis"
	"github.com/modellint/modellint/internal/project"
	"github.com/modellint/modellint/internal/project/baseline"
	"github.com/modellint/modellint/internal/project/config"
)

const pump = "version: 1\ncomponents: {Pump: {top: true, probability: 0.1}}\n"

type tree struct {
	*os.Root
	t *testing.T
}

// newTree returns a root with the models a and b, and their baselines.
func newTree(t *testing.T) tree {
	root, err := os.OpenRoot(t.TempDir())
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { root.Close() })
	w := tree{root, t}
	w.write("a.model.yaml", pump)
	w.write("b.model.yaml", pump)
	if written := w.update().Written; len(written) != 2 {
		t.Fatalf("wrote %v", written)
	}
	return w
}

func (w tree) write(path, text string) {
	if err := w.WriteFile(path, []byte(text), 0o666); err != nil {
		w.t.Fatal(err)
	}
}

func (w tree) baseline(model string) string {
	text, _ := w.ReadFile(baseline.Path(model))
	return string(text)
}

func (w tree) try(paths ...string) (*project.Update, error) {
	return w.updateFrom(w.t.Context(), w.FS(), paths)
}

func (w tree) update(paths ...string) *project.Update {
	update, err := w.try(paths...)
	if err != nil {
		w.t.Fatal(err)
	}
	return update
}

func TestAnEquivalentBaselineIsLeftAlone(t *testing.T) {
	w := newTree(t)
	noisy := strings.NewReplacer("\n", "\r\n", "0.1", "0.10000000000001").Replace(w.baseline("a"))
	w.write(baseline.Path("a"), noisy)
	if update := w.update(); len(update.Unchanged) != 2 || w.baseline("a") != noisy {
		t.Errorf("%+v", update)
	}
}

func TestBaselinesOfDeletedModelsGoOnlyWithNoPath(t *testing.T) {
	w := newTree(t)
	if err := w.Remove("b.model.yaml"); err != nil {
		t.Fatal(err)
	}
	w.update("a.model.yaml")
	if w.baseline("b") == "" {
		t.Error("removed, though a path was given")
	}
	if removed := w.update().Removed; !slices.Equal(removed, []string{baseline.Path("b")}) || w.baseline("b") != "" {
		t.Errorf("removed %v", removed)
	}
}

func TestAModelThatCannotBeReadKeepsItsBaseline(t *testing.T) {
	for name, broken := range map[string]string{
		"syntax":   "name: b\n[",
		"number":   "name: b\n" + strings.Replace(pump, "0.1", "7", 1),
		"analysis": "name: b\n" + strings.Replace(pump, "top: true", "parts: [Nothing]", 1),
	} {
		w := newTree(t)
		before := w.baseline("b")
		if err := w.Rename("b.model.yaml", "c.model.yaml"); err != nil {
			t.Fatal(err)
		}
		w.write("c.model.yaml", broken)
		w.write("a.model.yaml", strings.Replace(pump, "0.1", "0.2", 1))
		if update := w.update(); len(update.Refused) != 1 || w.baseline("b") != before || w.baseline("c") != "" || !strings.Contains(w.baseline("a"), "0.2") {
			t.Errorf("%s: %+v", name, update)
		}
	}
}

func TestADamagedBaselineIsRewrittenAndANewerOneIsNot(t *testing.T) {
	w := newTree(t)
	good, newer := w.baseline("a"), `{"version": 2, "future": true}`
	w.write(baseline.Path("a"), "<<<<<<< ours\n=======\n>>>>>>> theirs\n")
	w.write(baseline.Path("b"), newer)
	w.write(baseline.Path("gone"), newer)
	if update := w.update(); len(update.Refused) != 2 || w.baseline("a") != good || w.baseline("b") != newer || w.baseline("gone") != newer {
		t.Errorf("%+v", update)
	}
}

func TestRunsAtOnceLeaveEveryBaselineWhole(t *testing.T) {
	w := newTree(t)
	for _, probability := range []string{"0.2", "0.3", "0.4"} {
		w.write("a.model.yaml", strings.Replace(pump, "0.1", probability, 1))
		var runs sync.WaitGroup
		for range 6 {
			runs.Go(func() {
				if _, err := w.try(); err != nil {
					t.Error(err)
				}
				if whole, damage := baseline.Read(w.FS(), baseline.Path("a"), nil); whole == nil {
					t.Errorf("%+v", damage)
				}
			})
		}
		runs.Wait()
	}
	if left, _ := fs.ReadDir(w.FS(), baseline.Dir); len(left) != 2 {
		t.Errorf("left %v", left)
	}
}

func TestNoLinkLeadsAWriteOutOfTheRoot(t *testing.T) {
	w, outside := newTree(t), t.TempDir()
	if err := w.RemoveAll(baseline.Dir); err != nil {
		t.Fatal(err)
	}
	if err := w.Symlink(outside, baseline.Dir); err != nil {
		t.Skip(err)
	}
	_, err := w.try()
	if leaked, _ := os.ReadDir(outside); err == nil || len(leaked) > 0 {
		t.Errorf("got %v, and wrote %v", err, leaked)
	}
}

func TestAFailedWriteRemovesNothing(t *testing.T) {
	w := newTree(t)
	before := w.baseline("b")
	if err := errors.Join(w.Rename("b.model.yaml", "c.model.yaml"), w.MkdirAll(baseline.Path("c")+"/in the way", 0o777)); err != nil {
		t.Fatal(err)
	}
	if update, err := w.try(); err == nil || w.baseline("b") != before {
		t.Errorf("got %+v, %v", update, err)
	}
}

func TestAModelRenamedOnlyInCaseKeepsOneBaseline(t *testing.T) {
	w := newTree(t)
	w.write("b.model.yaml", "name: B\n"+pump)
	w.update()
	if left, err := baseline.List(w.FS()); !slices.Equal(slices.Sorted(maps.Keys(left)), []string{"B", "a"}) {
		t.Errorf("left %v (%v)", left, err)
	}
}

// interrupting calls interrupt whenever a file is opened.
type interrupting struct {
	fs.FS
	interrupt func()
}

func (i interrupting) Open(name string) (fs.File, error) {
	i.interrupt()
	return i.FS.Open(name)
}

func TestAnInterruptAtAnyPointLeavesEachBaselineOldOrNew(t *testing.T) {
	outcomes := map[[2]bool]bool{}
	for at, finished := int32(1), false; !finished; at++ {
		w := newTree(t)
		old := [2]string{w.baseline("a"), w.baseline("b")}
		w.write(baseline.Path("gone"), old[0])
		w.write("a.model.yaml", strings.Replace(pump, "0.1", "0.2", 1))
		w.write("b.model.yaml", strings.Replace(pump, "0.1", "0.2", 1))
		ctx, cancel := context.WithCancel(t.Context())
		var opened atomic.Int32
		files := interrupting{w.FS(), func() {
			if opened.Add(1) == at {
				cancel()
			}
		}}
		_, err := w.updateFrom(ctx, files, nil)
		cancel()
		var renewed [2]bool
		for i, name := range []string{"a", "b"} {
			renewed[i] = w.baseline(name) == strings.ReplaceAll(old[i], "0.1", "0.2")
			if !renewed[i] && w.baseline(name) != old[i] {
				t.Fatalf("at %d, %s holds:\n%s", at, name, w.baseline(name))
			}
		}
		finished = err == nil
		if finished != (w.baseline("gone") == "") || finished && renewed != [2]bool{true, true} {
			t.Fatalf("at %d: got %v, having renewed %v", at, err, renewed)
		}
		outcomes[renewed] = true
	}
	if len(outcomes) != 3 {
		t.Errorf("the interrupts did not fall before, between and after the writes: %v", outcomes)
	}
}

func (w tree) updateFrom(ctx context.Context, files fs.FS, paths []string) (*project.Update, error) {
	roots := []project.Root{{Project: &project.Project{FS: files, Config: &config.Config{}}, Dir: ".", Paths: paths}}
	updates, err := project.UpdateAll(ctx, w.Root, roots, func(m project.Entry) ([]*analysis.Analysis, []rule.Finding) {
		outcome := engine.Run(ctx, m.Reading, load.Overrides{}, nil)
		return outcome.Analyses, outcome.Findings
	})
	if len(updates) == 0 {
		return nil, err
	}
	return updates[0], err
}
