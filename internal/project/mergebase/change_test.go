package mergebase_test

import (
	"os"
	"slices"
	"testing"

	"github.com/modellint/modellint/internal/host/ghevent"
	"github.com/modellint/modellint/internal/host/git"
	"github.com/modellint/modellint/internal/project/mergebase"
	"github.com/modellint/modellint/internal/testkit/gittest"
	"github.com/modellint/modellint/internal/testkit/modeltest"
)

func TestMain(m *testing.M) {
	gittest.Isolate()
	os.Exit(m.Run())
}

func open(t *testing.T, r *gittest.Repo) *git.Repo {
	repo, err := git.Find(t.Context(), r.Dir)
	if err != nil {
		t.Fatal(err)
	}
	return repo
}

func TestTheBaseIsWhereTheBranchLeft(t *testing.T) {
	r := gittest.New(t)
	fork := r.Commit(gittest.Files{"a": "1"})
	r.Commit(gittest.Files{"a": "2"})
	r.Git("switch", "--create", "topic", fork)
	r.Commit(gittest.Files{"b": "1"})
	if base, err := mergebase.Against(t.Context(), open(t, r), "main"); err != nil || base.Commit != fork {
		t.Errorf("got %+v, %v; want %s", base, err, fork)
	}
	if base, err := mergebase.Against(t.Context(), open(t, r), "absent"); err == nil {
		t.Errorf("got %+v", base)
	}
}

func TestAnEventThatNeedsABaseFailsWithoutACheckout(t *testing.T) {
	const commit = "0123456789012345678901234567890123456789"
	repo := ghevent.Repo{DefaultBranch: "main"}
	for name, c := range map[string]struct {
		event ghevent.Event
		needs bool
	}{
		"a pull request":        {ghevent.Event{PullRequest: &ghevent.PullRequest{}}, true},
		"a merge queue":         {ghevent.Event{MergeGroup: &ghevent.MergeGroup{}}, true},
		"a push":                {ghevent.Event{Name: "push", Ref: "refs/heads/main", Before: commit, Repo: repo}, true},
		"a run on a topic":      {ghevent.Event{Name: "workflow_dispatch", Ref: "refs/heads/topic", Repo: repo}, true},
		"after a pull request":  {ghevent.Event{WorkflowRun: &ghevent.WorkflowRun{Event: "pull_request"}}, true},
		"a tag":                 {ghevent.Event{Name: "push", Ref: "refs/tags/v1", Before: commit, Repo: repo}, false},
		"a run on the mainline": {ghevent.Event{Name: "schedule", Ref: "refs/heads/main", Repo: repo}, false},
	} {
		if base, err := mergebase.OfEvent(t.Context(), nil, &c.event, ""); (err != nil) != c.needs || base != (mergebase.Base{}) {
			t.Errorf("%s: got %+v, %v", name, base, err)
		}
	}
}

func TestTheBasesRootIsFoundWhateverTheChangeDidToTheConfig(t *testing.T) {
	const config = "/.modellint.yaml"
	for name, c := range map[string]struct {
		base, head  map[string]string
		start, want string
	}{
		"kept":     {map[string]string{"a" + config: "#"}, map[string]string{"a" + config: "#"}, "a", "a"},
		"shadowed": {map[string]string{"a" + config: "#", "a/b/m": "#"}, map[string]string{"a" + config: "#", "a/b" + config: "#"}, "a/b", "a"},
		"adopted":  {map[string]string{"a/m": "#"}, map[string]string{"a" + config: "#"}, "a", "a"},
		"moved, as another is deleted": {
			map[string]string{"a" + config: "#", "a/x": "#", "b" + config: "#", "b/y": "#"}, map[string]string{"c" + config: "#", "c/y": "#"}, "c", "b",
		},
	} {
		r := gittest.New(t)
		tree, err := open(t, r).Commit(t.Context(), r.Commit(c.base))
		if err != nil {
			t.Fatal(err)
		}
		if before, err := (mergebase.Place{Start: c.start, Root: c.start}).Before(tree, modeltest.FS(c.head)); err != nil || before.Root != c.want {
			t.Errorf("%s: got %+v, %v", name, before, err)
		}
		tree.Close()
	}
}

func TestPathsFollowTheRoot(t *testing.T) {
	for root, want := range map[string][]string{"a": {"b/m", "."}, ".": {"a/b/m", "."}, "elsewhere": {"m", "."}} {
		if got := (mergebase.Place{Root: "a/b"}).PathsIn(mergebase.Place{Root: root}, []string{"m", "."}); !slices.Equal(got, want) {
			t.Errorf("from %s: got %v", root, got)
		}
	}
}
