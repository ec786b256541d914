package main

import (
	"encoding/json"
	"maps"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/modellint/modellint/internal/testkit/githubtest"
	"github.com/modellint/modellint/internal/testkit/gittest"
	"github.com/modellint/modellint/lint"
)

func init() { gittest.Isolate() }

// A plant whose pumps back each other up, and a sensor whose faults are all analysed.
var (
	soundPlant  = sample("plant")
	soundSensor = sample("sensor")
	plantGates  = sample("gates")
	spareModel  = sample("spare")
)

// weakPlant needs both its pumps.
var weakPlant = strings.Replace(soundPlant, "needs: 1", "needs: 2", 1)

func gatedPlant() gittest.Files {
	return gittest.Files{
		".modellint.yaml":         plantGates,
		"models/plant.model.yaml": soundPlant, "models/sensor.model.yaml": soundSensor, "models/spare.model.yaml": spareModel,
	}
}

func weakening() gittest.Files { return gittest.Files{"models/plant.model.yaml": weakPlant} }

func under(dir string, files gittest.Files) gittest.Files {
	moved := gittest.Files{}
	for name, text := range files {
		moved[dir+"/"+name] = text
	}
	return moved
}

func together(sets ...gittest.Files) gittest.Files {
	all := gittest.Files{}
	for _, files := range sets {
		maps.Copy(all, files)
	}
	return all
}

// runIn runs a command in this process, with no variables but those given.
func runIn(t testing.TB, dir string, env map[string]string, args ...string) (code int, output string) {
	var out strings.Builder
	p := &process{stdout: &out, stderr: &out, dir: dir, getenv: func(name string) string { return env[name] }}
	return p.run(t.Context(), args), out.String()
}

func wantExit(t testing.TB, want int, dir string, args ...string) string {
	t.Helper()
	code, output := runIn(t, dir, nil, args...)
	if code != want {
		t.Fatalf("modellint %s: exit %d, want %d\n%s", strings.Join(args, " "), code, want, output)
	}
	return output
}

type object = map[string]any

// hub plays GitHub: it holds the repository, makes test merges, and starts jobs on shallow checkouts.
type hub struct {
	*githubtest.Server
	t                 *testing.T
	origin, checkout  *gittest.Repo
	roots             []string // where baselines are kept up to date
	base, head, merge string
	env               map[string]string
	payload           object
}

// newHub commits the files on main, with the baselines of each root.
func newHub(t *testing.T, files gittest.Files, roots ...string) *hub {
	h := &hub{Server: githubtest.New(t), t: t, origin: gittest.New(t), roots: roots}
	h.env = map[string]string{
		"GITHUB_API_URL": h.URL, "GITHUB_GRAPHQL_URL": h.URL + "/graphql", "GITHUB_SERVER_URL": h.URL,
		"GITHUB_REPOSITORY": githubtest.Repository, "GITHUB_RUN_ID": "99", "INPUT_TOKEN": githubtest.WorkflowToken,
	}
	h.base = h.commit(files)
	return h
}

// commit commits on the current branch, as an author does who runs `update` whatever comes of it.
func (h *hub) commit(files gittest.Files) string {
	h.origin.Write(files)
	for _, root := range h.roots {
		runIn(h.t, h.origin.Path(root), nil, "update")
	}
	return h.origin.Commit(nil)
}

// propose opens a pull request with the files, after main has taken the later ones.
func (h *hub) propose(files gittest.Files, later ...gittest.Files) *hub {
	h.origin.Git("switch", "--force-create", "topic")
	h.head = h.commit(files)
	h.origin.Git("switch", "main")
	for _, files := range later {
		h.commit(files)
	}
	h.origin.Git("switch", "--detach")
	h.origin.Git("merge", "--no-ff", "--no-edit", "topic")
	h.merge = h.origin.Git("rev-parse", "HEAD")
	h.origin.Git("update-ref", "refs/pull/7/merge", h.merge)
	return h.fire("pull_request", "refs/pull/7/merge", object{"pull_request": object{
		"number": githubtest.Number, "head": object{"sha": h.head, "ref": "topic"}, "base": object{"sha": h.base, "ref": "main"},
	}})
}

// fire sets the event, and checks its ref out.
func (h *hub) fire(name, ref string, payload object) *hub {
	h.checkout, h.payload = h.origin.Checkout(ref), payload
	h.payload["repository"] = object{"default_branch": "main"}
	h.env["GITHUB_EVENT_NAME"], h.env["GITHUB_REF"], h.env["GITHUB_SHA"] = name, ref, h.checkout.Git("rev-parse", "HEAD")
	return h
}

func (h *hub) pull() object { return h.payload["pull_request"].(object) }

// variables gives a new job's, with inputs as name=value.
func (h *hub) variables(inputs ...string) map[string]string {
	env, temp := maps.Clone(h.env), h.t.TempDir()
	for _, name := range []string{"GITHUB_EVENT_PATH", "GITHUB_OUTPUT", "GITHUB_STEP_SUMMARY"} {
		env[name] = filepath.Join(temp, name)
	}
	env["RUNNER_TEMP"], env["GITHUB_WORKSPACE"] = temp, h.checkout.Dir
	for _, input := range inputs {
		name, value, _ := strings.Cut(input, "=")
		env["INPUT_"+strings.ToUpper(name)] = value
	}
	payload, _ := json.Marshal(h.payload)
	if err := os.WriteFile(env["GITHUB_EVENT_PATH"], payload, 0o644); err != nil {
		h.t.Fatal(err)
	}
	return env
}

// finishedJob is what a run of the Action left behind.
type finishedJob struct {
	log, summary string
	outputs      map[string]string
	result       *lint.Result // nil after exit 2
}

// run runs the Action, which must end with that code.
func (h *hub) run(want int, inputs ...string) finishedJob {
	h.t.Helper()
	env := h.variables(inputs...)
	code, log := runIn(h.t, h.checkout.Dir, env, "action")
	if code != want {
		h.t.Fatalf("exit %d, want %d\n%s", code, want, log)
	}
	summary, _ := os.ReadFile(env["GITHUB_STEP_SUMMARY"])
	job := finishedJob{log: log, summary: string(summary), outputs: readOutputs(env["GITHUB_OUTPUT"])}
	job.result, _ = readResult(job.outputs["result-file"])
	return job
}

func readOutputs(file string) map[string]string {
	text, _ := os.ReadFile(file)
	outputs := map[string]string{}
	for _, match := range regexp.MustCompile(`(?m)^([\w-]+)(?:=|<<.*\n)(.*)`).FindAllStringSubmatch(string(text), -1) {
		outputs[match[1]] = match[2]
	}
	return outputs
}

// wantComment checks that there is one comment, and that it holds the texts.
func (h *hub) wantComment(texts ...string) {
	h.t.Helper()
	comments := h.Comments()
	if len(comments) != 1 {
		h.t.Fatalf("%d comments, want 1: %v", len(comments), comments)
	}
	for _, text := range texts {
		if !strings.Contains(comments[0].Body, text) {
			h.t.Errorf("the comment lacks %q:\n%s", text, comments[0].Body)
		}
	}
}

// wantBase checks the base, and that only the plant is said to have changed.
func (h *hub) wantBase(job finishedJob, commit string) {
	h.t.Helper()
	if job.result.Base == "" || !strings.HasPrefix(commit, job.result.Base) {
		h.t.Errorf("the base is %q, want %s", job.result.Base, commit)
	}
	for _, change := range job.result.Changes {
		if !strings.HasPrefix(change.Analysis, "plant/") {
			h.t.Errorf("another's change is blamed on this one: %+v", change)
		}
	}
}
