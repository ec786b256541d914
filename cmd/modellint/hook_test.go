package main

import (
	"os"
	"slices"
	"strings"
	"testing"
	"time"

	"go.yaml.in/yaml/v3"

	"github.com/modellint/modellint/internal/testkit/gittest"
)

type hook struct {
	ID, Entry string
	Stages    []string
}

func readHooks(t *testing.T) (hooks []hook) {
	if err := yaml.Unmarshal([]byte(read(t, repository+"/.pre-commit-hooks.yaml")), &hooks); err != nil {
		t.Fatal(err)
	}
	return hooks
}

// The variables that a hook gets.
var (
	duringCommit = map[string]string{"PRE_COMMIT": "1", "GIT_INDEX_FILE": ".git/index"}
	withAllFiles = map[string]string{"PRE_COMMIT": "1"}
)

func wantHook(t *testing.T, want int, r *gittest.Repo, id string, env map[string]string) string {
	t.Helper()
	hooks := readHooks(t)
	entry := hooks[slices.IndexFunc(hooks, func(h hook) bool { return h.ID == id })].Entry
	code, output := runIn(t, r.Dir, env, strings.Fields(entry)[1:]...)
	if code != want {
		t.Fatalf("%s with %v: exit %d, want %d\n%s", entry, env, code, want, output)
	}
	return output
}

func TestHooksDoNotRunOnCheckoutOrOnMessages(t *testing.T) {
	for _, h := range readHooks(t) {
		unfit := func(stage string) bool {
			return !slices.Contains([]string{"commit", "merge-commit", "push", "manual"}, stage)
		}
		if !slices.Contains(h.Stages, "commit") || slices.ContainsFunc(h.Stages, unfit) {
			t.Errorf("%s has the stages %v", h.ID, h.Stages)
		}
	}
}

func TestHooksCheckWhatPreCommitPresents(t *testing.T) {
	t.Parallel()
	r := newHub(t, gatedPlant(), ".").origin
	r.Write(gittest.Files{"untracked.model.yaml": "["})
	wantHook(t, exitPassed, r, "modellint", withAllFiles)
	for _, unstaged := range []gittest.Files{weakening(), {"models/spare.model.yaml": gittest.Gone}, {".modellint": gittest.Gone}} {
		r.Write(unstaged)
		wantHook(t, exitPassed, r, "modellint", duringCommit)
		wantHook(t, exitPassed, r, "modellint-update", duringCommit)
		wantHook(t, exitFailed, r, "modellint", withAllFiles)
		wantHook(t, exitFailed, r, "modellint-update", withAllFiles)
		wantHook(t, exitPassed, r, "modellint", withAllFiles)
		r.Git("checkout", ".")
	}
}

func TestDeletingTheCheckStopsTheCommitAndThePullRequest(t *testing.T) {
	t.Parallel()
	const gone, config = gittest.Gone, ".modellint.yaml"
	ungated := together(gatedPlant(), gittest.Files{config: gone})
	for name, c := range map[string]struct {
		base, change gittest.Files
		rule         string // empty if it passes
	}{
		"every baseline":              {ungated, together(weakening(), gittest.Files{".modellint": gone}), "stale-baseline"},
		"the config":                  {gatedPlant(), gittest.Files{config: gone}, "removed-check"},
		"the config's dot":            {gatedPlant(), gittest.Files{config: gone, "modellint.yaml": plantGates}, "removed-check"},
		"every model and baseline":    {ungated, gittest.Files{"models": gone, ".modellint": gone}, "removed-check"},
		"everything":                  {gatedPlant(), gittest.Files{"models": gone, ".modellint": gone, config: gone}, "removed-check"},
		"one model with its baseline": {ungated, gittest.Files{"models/spare.model.yaml": gone, ".modellint/baseline/spare.json": gone}, ""},
		"a config with no gates":      {together(ungated, gittest.Files{config: "version: 1\n"}), gittest.Files{config: gone}, ""},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			r := newHub(t, c.base, ".").origin
			r.Write(c.change)
			r.Git("add", "--all")
			want := exitFailed
			if c.rule == "" {
				want = exitPassed
			}
			outputs := []string{wantHook(t, want, r, "modellint", duringCommit), wantExit(t, want, r.Dir, "check", "--staged")}
			r.Commit(nil)
			for _, output := range append(outputs, wantExit(t, want, r.Dir, "check", "--against", "HEAD^")) {
				if !strings.Contains(output, c.rule) {
					t.Errorf("no %s in:\n%s", c.rule, output)
				}
			}
			r.Write(gittest.Files{"modellint.yaml": gone}) // which is an error of its own
			wantExit(t, exitPassed, r.Dir, "check", "--against", "HEAD^", "--trust-config")
		})
	}
}

func TestHookLetsAMergeBringInADeletion(t *testing.T) {
	t.Parallel()
	r := newHub(t, gatedPlant(), ".").origin
	r.Git("branch", "topic")
	r.Commit(gittest.Files{".modellint.yaml": gittest.Gone})
	r.Git("switch", "topic")
	r.Commit(gittest.Files{"README": "text"})
	r.Git("merge", "--no-commit", "main")
	wantHook(t, exitPassed, r, "modellint", duringCommit)
}

func TestUpdateClearsWhatAKilledRunLeft(t *testing.T) {
	t.Parallel()
	const dir = ".modellint/baseline/"
	const killed, running, foreign = dir + ".DSEIG4WFJBWJVYVEZ5ERDE3YPE.tmp", dir + ".AAAAG4WFJBWJVYVEZ5ERDE3YPE.tmp", dir + ".notes.tmp"
	r := newHub(t, gatedPlant(), ".").origin
	r.Write(gittest.Files{killed: "{", running: "{", foreign: "mine"})
	for _, name := range []string{killed, foreign} {
		if err := os.Chtimes(r.Path(name), time.Time{}, time.Now().Add(-time.Minute)); err != nil {
			t.Fatal(err)
		}
	}
	wantExit(t, exitPassed, r.Dir, "update")
	for name, stays := range map[string]bool{killed: false, running: true, foreign: true} {
		if _, err := os.Stat(r.Path(name)); (err == nil) != stays {
			t.Errorf("%s: want it to stay: %v, got %v", name, stays, err)
		}
	}
}
