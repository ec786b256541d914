package main

import (
	"cmp"
	"fmt"
	"go/build"
	"maps"
	"net/http"
	"net/http/httptest"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"go.yaml.in/yaml/v3"

	"github.com/modellint/modellint/internal/testkit/githubtest"
	"github.com/modellint/modellint/internal/testkit/gittest"
)

// composite is action.yml, with as much of the runner as its steps need.
type composite struct {
	Inputs  map[string]struct{ Default string }
	Outputs map[string]struct{ Value string }
	Runs    struct {
		Steps []struct {
			ID, If, Uses, Run string
			Env               map[string]string
		}
	}
	context map[string]string // the value of each expression
	used    []string          // the other actions that would have run
	log     string
}

func readComposite(t *testing.T) *composite {
	if _, err := exec.LookPath("bash"); err != nil || testing.Short() {
		t.Skip("the Action's steps need bash, and time for a build")
	}
	source, _ := filepath.Abs("../..")
	c := &composite{context: map[string]string{"github.action_path": source, "github.token": githubtest.WorkflowToken, "github.action_ref": "main"}}
	text, err := os.ReadFile(filepath.Join(source, "action.yml"))
	if err == nil {
		err = yaml.Unmarshal(text, c)
	}
	if err != nil {
		t.Fatal(err)
	}
	return c
}

func (c *composite) expand(text string) string {
	return regexp.MustCompile(`\$\{\{.*?\}\}`).ReplaceAllStringFunc(text, func(match string) string { return c.context[strings.Trim(match, "${ }")] })
}

// holds knows only the conditions that action.yml has: a != 'x' && b != 'y'.
func (c *composite) holds(condition string) bool {
	return condition == "" || !slices.ContainsFunc(strings.Split(condition, " && "), func(term string) bool {
		name, value, _ := strings.Cut(term, " != ")
		return c.context[name] == strings.Trim(value, "'")
	})
}

// run runs the shell steps up to the first that fails, and returns its exit code.
func (c *composite) run(h *hub, temp string, with map[string]string) int {
	c.used, c.log = nil, ""
	for name, input := range c.Inputs {
		c.context["inputs."+name] = c.expand(input.Default)
	}
	for name, value := range with {
		c.context["inputs."+name] = value
	}
	for _, step := range c.Runs.Steps {
		if !c.holds(step.If) {
			continue
		} else if step.Uses != "" {
			c.used = append(c.used, step.Uses[:strings.Index(step.Uses, "@")])
			continue
		}
		env := h.variables()
		delete(env, "INPUT_TOKEN")
		env["RUNNER_TEMP"], env["RUNNER_OS"], env["RUNNER_ARCH"] = temp, cmp.Or(env["RUNNER_OS"], "Linux"), "ARM64"
		if build.Default.CgoEnabled {
			env["CGO_ENABLED"] = "1" // so that the build finds what this test's own has cached
		}
		for name, value := range step.Env {
			env[name] = c.expand(value)
		}
		shell := exec.Command("bash", "--noprofile", "--norc", "-eo", "pipefail", "-c", step.Run)
		shell.Dir, shell.Env = h.checkout.Dir, withoutRunner(env)
		output, _ := shell.CombinedOutput()
		c.log += string(output)
		for name, value := range readOutputs(env["GITHUB_OUTPUT"]) {
			c.context["steps."+step.ID+".outputs."+name] = value
		}
		if code := shell.ProcessState.ExitCode(); code != 0 {
			return code
		}
	}
	return 0
}

// withoutRunner gives this process's variables, with env in place of those of a real runner.
func withoutRunner(env map[string]string) []string {
	variables := slices.DeleteFunc(os.Environ(), regexp.MustCompile(`^(GITHUB|INPUT|RUNNER)_`).MatchString)
	for name, value := range env {
		variables = append(variables, name+"="+value)
	}
	return variables
}

func TestCompositeBuildsItselfAndPassesEveryInput(t *testing.T) {
	t.Parallel()
	c, temp := readComposite(t), t.TempDir()
	h := newHub(t, under("sub", gatedPlant()), "sub").propose(under("sub", together(weakening(), gittest.Files{".modellint.yaml": "", "strict.yaml": plantGates})))
	h.pull()["labels"] = []object{{"name": "agreed"}}
	tried := map[string]bool{}
	run := func(want int, with map[string]string) {
		t.Helper()
		with["working-directory"] = "sub"
		if code := c.run(h, temp, with); code != want || strings.Contains(c.log, githubtest.WorkflowToken) {
			t.Fatalf("%v: exit %d, want %d\n%s", with, code, want, c.log)
		}
		for name := range with {
			tried[name] = true
		}
	}
	run(exitFailed, map[string]string{"html": "true"})
	h.wantComment("1 gate failed", defaultLabel)
	if !slices.Equal(c.used, []string{"actions/cache/restore", "actions/cache/save"}) {
		t.Errorf("it used %v", c.used)
	}
	for name, output := range c.Outputs {
		if c.expand(output.Value) == "" || !strings.Contains(output.Value, "."+name+" ") {
			t.Errorf("the output %s is not wired", name)
		}
	}
	run(exitPassed, map[string]string{"label": "agreed", "comment": "false", "cache": "false"})
	run(exitFailed, map[string]string{"label": "agreed", "config": "strict.yaml", "token": ""})
	run(exitPassed, map[string]string{"against": h.merge, "comment": "false"})
	run(exitPassed, map[string]string{"paths": "models/spare.model.yaml\nmodels/sensor.model.yaml", "comment": "false"})
	run(exitBroken, map[string]string{"paths": "$(touch run)", "comment": "false"})
	run(exitFailed, map[string]string{"shard": "1/1"})
	h.wantComment("1 gate failed")
	if len(c.used) > 0 || h.checkout.Git("status", "--porcelain") != "" {
		t.Errorf("a later step used %v, or wrote to the checkout", c.used)
	}
	run(exitFailed, map[string]string{"results": c.expand(c.Outputs["result-file"].Value), "comment-id": "second"})
	if len(h.Comments()) != 2 || len(tried) != len(c.Inputs) {
		t.Errorf("%d comments; tried only %v", len(h.Comments()), slices.Sorted(maps.Keys(tried)))
	}
}

// stubGo stands in for the go command, and "builds" a script that says what it was built for.
const stubGo = `#!/bin/sh
[ "$1" = build ] || exec "$REAL_GO" "$@"
while [ "$1" != -o ]; do flags="$flags $1"; shift; done
printf '#!/bin/sh\necho "released for %s with cgo %s by%s:" "$@"\n' "$GOOS/$GOARCH" "$CGO_ENABLED" "$flags" >"$2"
`

// packRelease runs the release script, with the compiler left out.
func packRelease(t *testing.T, version, dir string, platforms ...string) {
	stubs := t.TempDir()
	if err := os.WriteFile(filepath.Join(stubs, "go"), []byte(stubGo), 0o755); err != nil {
		t.Fatal(err)
	}
	realGo, _ := exec.LookPath("go")
	script := exec.Command("bash", append([]string{repository + "/.github/scripts/release.sh", version, dir}, platforms...)...)
	script.Env = append(os.Environ(), "REAL_GO="+realGo, "PATH="+stubs+string(os.PathListSeparator)+os.Getenv("PATH"))
	if output, err := script.CombinedOutput(); err != nil {
		t.Fatalf("%v\n%s", err, output)
	}
}

func TestCompositeDownloadsAReleaseAndVerifiesIt(t *testing.T) {
	t.Parallel()
	readComposite(t)
	for _, program := range []string{"curl", "tar", "zip", "unzip", "sha256sum"} {
		if _, err := exec.LookPath(program); err != nil {
			t.Skip("a release needs " + program)
		}
	}
	dir := t.TempDir()
	packRelease(t, "v1.2.3", dir+"/v1.2.3")
	packRelease(t, "v1.2.4", dir+"/v1.2.4", "linux/arm64")
	if sums := read(t, dir+"/v1.2.3/checksums.txt"); len(regexp.MustCompile(`-(linux|darwin|windows)-(amd|arm)64\.`).FindAllString(sums, -1)) != 6 {
		t.Errorf("the release is not of six platforms:\n%s", sums)
	}
	if err := os.WriteFile(dir+"/v1.2.4/modellint-v1.2.4-linux-arm64.tar.gz", []byte("altered"), 0o644); err != nil {
		t.Fatal(err)
	}
	if listed, _ := exec.Command("tar", "-tzf", dir+"/v1.2.3/modellint-v1.2.3-linux-arm64.tar.gz").Output(); !regexp.MustCompile(`(?s)README.md.*THIRD-PARTY`).Match(listed) {
		t.Errorf("the archive holds:\n%s", listed)
	}
	server := http.NewServeMux()
	server.Handle("/", http.StripPrefix("/owner/modellint/releases/download", http.FileServer(http.Dir(dir))))
	server.HandleFunc("/owner/modellint/releases/download/v9.9.9/", func(w http.ResponseWriter, _ *http.Request) {
		fmt.Fprintln(w, "<title>Sign in</title>") // as a server in private mode answers
	})
	releases := httptest.NewServer(server)
	defer releases.Close()
	h := newHub(t, gatedPlant(), ".").propose(weakening())
	h.env["GITHUB_SERVER_URL"], h.env["no_proxy"] = releases.URL, "127.0.0.1"
	for _, want := range []struct {
		ref, system string
		code        int
		log         string
	}{
		{"v1.2.3", "Linux", exitPassed, "released for linux/arm64 with cgo 0 .*main.release=v1.2.3: action"},
		{"v1.2.3", "Windows", exitPassed, "released for windows/arm64 .*: action"},
		{"v1.2.4", "Linux", exitBroken, "checksum"},
		{"v9.9.9", "Linux", exitFailed, "(?s)modellint v9.9.9\n.*1 gate failed"},
		{"v9.9.8", "Linux", exitFailed, "(?s)modellint v9.9.8\n.*1 gate failed"},
	} {
		c := readComposite(t)
		c.context["github.action_repository"], c.context["github.action_ref"], h.env["RUNNER_OS"] = "owner/modellint", want.ref, want.system
		code := c.run(h, t.TempDir(), nil)
		if built := len(c.used) > 0; code != want.code || built != strings.HasPrefix(want.ref, "v9") || !regexp.MustCompile(want.log).MatchString(c.log) {
			t.Errorf("%+v: exit %d; it used %v\n%s", want, code, c.used, c.log)
		}
	}
}
