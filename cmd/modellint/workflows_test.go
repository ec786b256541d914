package main

import (
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"go.yaml.in/yaml/v3"

	"github.com/modellint/modellint/internal/testkit/gittest"
)

type workflow struct {
	On struct {
		PullRequest *struct{} `yaml:"pull_request"`
		Push        struct{ Branches []string }
	}
	Concurrency struct {
		Group  string
		Cancel string `yaml:"cancel-in-progress"`
	}
}

func readWorkflow(t *testing.T, file string) (w workflow) {
	if err := yaml.Unmarshal([]byte(read(t, file)), &w); err != nil {
		t.Fatalf("%s: %v", file, err)
	}
	return w
}

// workflowFiles lists our own workflows, the examples, and the one that init writes.
func workflowFiles(t *testing.T) []string {
	dir := t.TempDir()
	wantExit(t, exitPassed, dir, "init")
	own, _ := filepath.Glob(repository + "/.github/workflows/*.yml")
	examples, _ := filepath.Glob(repository + "/examples/workflows/*.yml")
	return slices.Concat(own, examples, []string{dir + "/.github/workflows/modellint.yml"})
}

func TestOtherActionsArePinnedToCommits(t *testing.T) {
	uses := regexp.MustCompile(`uses: (.*\S)`)
	allowed := regexp.MustCompile(`^(\./|modellint/modellint@\S+|\S+@[0-9a-f]{40} # v[\d.]+)$`)
	for _, file := range append(workflowFiles(t), repository+"/action.yml") {
		for _, match := range uses.FindAllStringSubmatch(read(t, file), -1) {
			if !allowed.MatchString(match[1]) {
				t.Errorf("%s uses %s", file, match[1])
			}
		}
	}
}

func TestWorkflowsCancelOnlyForAPushAndFillTheCache(t *testing.T) {
	for _, file := range workflowFiles(t) {
		w := readWorkflow(t, file)
		if w.On.PullRequest == nil {
			continue
		}
		if w.Concurrency.Cancel != "${{ github.event.action == 'synchronize' }}" || !strings.Contains(w.Concurrency.Group, "pull_request.number") {
			t.Errorf("%s has the concurrency %+v", file, w.Concurrency)
		}
		if !slices.Equal(w.On.Push.Branches, []string{"main"}) {
			t.Errorf("%s runs on a push to %v", file, w.On.Push.Branches)
		}
	}
}

func TestInitFindsTheDefaultBranch(t *testing.T) {
	t.Parallel()
	for want, commands := range map[string][]string{
		"main":    {"switch --create topic"},
		"master":  {"branch --move master", "switch --create topic"},
		`c\+\+`:   {"branch --move c++"},
		"develop": {"update-ref refs/remotes/origin/develop HEAD", "symbolic-ref refs/remotes/origin/HEAD refs/remotes/origin/develop"},
	} {
		r := gittest.New(t)
		r.Commit(gittest.Files{"README": "text"})
		for _, command := range commands {
			r.Git(strings.Fields(command)...)
		}
		wantExit(t, exitPassed, r.Dir, "init")
		if got := readWorkflow(t, r.Path(".github/workflows/modellint.yml")).On.Push.Branches; !slices.Equal(got, []string{want}) {
			t.Errorf("after %q it runs on a push to %q, want %s", commands, got, want)
		}
	}
}

func TestDescriptionFitsTheMarketplace(t *testing.T) {
	var action struct{ Description string }
	if err := yaml.Unmarshal([]byte(read(t, repository+"/action.yml")), &action); err != nil || len(action.Description) >= 125 {
		t.Errorf("%d characters, %v", len(action.Description), err)
	}
}

// Without the line, setup-go installs the first patch of the release, which lacks fixes to os.Root.
func TestGoModNamesAPatchedToolchain(t *testing.T) {
	if !regexp.MustCompile(`(?m)^toolchain go1\.\d+\.[1-9]`).MatchString(read(t, repository+"/go.mod")) {
		t.Error("go.mod has no toolchain line")
	}
}
