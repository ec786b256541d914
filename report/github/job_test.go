package github

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
	"time"

	"github.com/modellint/modellint/internal/testkit/githubtest"
	"github.com/modellint/modellint/lint"
)

// fixture is a job on a pull request, whose waits take no time.
type fixture struct {
	*githubtest.Server
	t     *testing.T
	env   map[string]string
	job   Job
	log   strings.Builder
	waits []time.Duration
}

func newFixture(t *testing.T) *fixture {
	f, dir := &fixture{Server: githubtest.New(t), t: t}, t.TempDir()
	f.env = map[string]string{
		"GITHUB_API_URL": f.URL, "GITHUB_GRAPHQL_URL": f.URL + "/graphql", "GITHUB_SERVER_URL": f.URL, "GITHUB_REPOSITORY": githubtest.Repository,
		"GITHUB_EVENT_NAME": "pull_request", "GITHUB_EVENT_PATH": filepath.Join(dir, "event"), "GITHUB_SHA": "f00d", "GITHUB_RUN_ID": "99",
		"GITHUB_STEP_SUMMARY": filepath.Join(dir, "summary"), "GITHUB_OUTPUT": filepath.Join(dir, "output"),
	}
	payload := fmt.Sprintf(`{"pull_request": {"number": %d, "head": {"sha": "cafe"}}}`, githubtest.Number)
	if err := os.WriteFile(f.env["GITHUB_EVENT_PATH"], []byte(payload), 0o644); err != nil {
		t.Fatal(err)
	}
	f.job = Job{
		Getenv: func(name string) string { return f.env[name] }, Log: &f.log, Token: githubtest.WorkflowToken,
		sleep: func(_ context.Context, wait time.Duration) { f.waits = append(f.waits, wait) },
	}
	return f
}

func (f *fixture) publish(result *lint.Result) {
	job := f.job
	job.Publish(f.t.Context(), result)
}

func (f *fixture) read(variable string) string {
	text, _ := os.ReadFile(f.env[variable])
	return string(text)
}

// wantComments checks that there are as many comments as texts, and that each holds its text.
func (f *fixture) wantComments(texts ...string) {
	f.t.Helper()
	comments := f.Comments()
	if len(comments) != len(texts) {
		f.t.Fatalf("%d comments, want %d: %v\n%s", len(comments), len(texts), comments, &f.log)
	}
	for i, text := range texts {
		if !strings.Contains(comments[i].Body, text) {
			f.t.Errorf("comment %d lacks %q:\n%s", i, text, comments[i].Body)
		}
	}
}

func (f *fixture) warned() bool {
	return strings.Contains(f.log.String(), "::warning title=modellint::")
}

func failing(messages ...string) *lint.Result {
	result := &lint.Result{Status: lint.Fail}
	for i, message := range messages {
		result.Findings = append(result.Findings, lint.Finding{
			Rule: "unknown-name", Severity: lint.Error, Message: message, Location: lint.Location{Path: "a.model.yaml", Line: i + 1, Column: 3}, EndColumn: 8,
		})
	}
	return result
}

func passing() *lint.Result { return &lint.Result{Status: lint.Pass} }

func TestAnnotationsAreWorstFirstAndWithinTheRunnersLimits(t *testing.T) {
	f, result := newFixture(t), failing(strings.Fields("a b c d e f g h i j k l")...)
	result.Directory, result.Findings[0].Severity, result.Findings[1].Message = "svc,1", lint.Notice, strings.Repeat("é", 5000)
	result.Analyses = []lint.Analysis{{ID: "m/tree/top", Location: lint.Location{Path: "m.xml", Line: 40}}}
	result.Gates = []lint.Gate{{Analysis: "m/tree/top", Metric: "probability", Severity: lint.Error, Limit: "at most +10%"}}
	f.publish(result)
	lines := regexp.MustCompile(`(?m)^::.*`).FindAllString(f.log.String(), -1)
	if len(lines) != 11 {
		t.Fatalf("want 10 errors and a notice:\n%s", strings.Join(lines, "\n"))
	}
	for i, prefix := range map[int]string{0: "::error file=svc%2C1/m.xml,line=40,", 1: "::error col=3,endColumn=7,file=svc%2C1/a.model.yaml,line=2,", 10: "::notice "} {
		if !strings.HasPrefix(lines[i], prefix) || len(lines[i]) > 4200 {
			t.Errorf("annotation %d is %.100s, want %s", i, lines[i], prefix)
		}
	}
	f.wantComments("/blob/f00d/svc%2C1/m.xml#L40")
}

func TestOutputs(t *testing.T) {
	f := newFixture(t)
	f.publish(failing("a", "b"))
	f.job.setOutput("path", "x\n_GitHubActionsFileCommandDelimeter_\nstatus=pass")
	outputs := regexp.MustCompile(`(?m)(<<.*\n|^_.*\n)`).ReplaceAllString(f.read("GITHUB_OUTPUT"), " ")
	if want := "status fail\n errors 2\n warnings 0\n failed-gates 0\n changes 0\n loosened 0\n path x _"; !strings.HasPrefix(outputs, want) {
		t.Errorf("outputs:\n%s", outputs)
	}
}

func TestFilesThatCannotBeWrittenStopNothing(t *testing.T) {
	f := newFixture(t)
	f.env["GITHUB_OUTPUT"], f.env["GITHUB_STEP_SUMMARY"] = "", t.TempDir()
	f.publish(failing("wrong"))
	f.wantComments("wrong")
	if !f.warned() {
		t.Error("no warning")
	}
}

func TestModelTextStaysText(t *testing.T) {
	const text = "\n::error::forged\r::stop-commands::x ##[error]old @team <img src=x> | [a](b) %0A::notice::"
	f, result := newFixture(t), failing(text)
	result.Findings[0].Path, result.Findings[0].Rule, result.Findings[0].Source, result.Directory = text, text, text, "../../"+text
	f.job.Subject = text + " -->"
	f.publish(result)
	f.wantComments("/blob/f00d/")
	comments := f.Comments()
	f.job.PublishError(t.Context(), errors.New(text+githubtest.WorkflowToken))
	commands := regexp.MustCompile(`(?m)(^|\r)\s*::|##\[`).FindAllString(f.log.String(), -1)
	if len(commands) != 2 || strings.Contains(f.log.String(), githubtest.WorkflowToken) {
		t.Errorf("want one command for each report, and no token:\n%s", &f.log)
	}
	f.wantComments("nothing was checked")
	for _, comment := range append(comments, f.Comments()...) {
		live := regexp.MustCompile(`(?m)^    .*`).ReplaceAllString(comment.Body, "")
		if found := regexp.MustCompile(`@team|<img|[^\\]\]\(b\)|/\.\./`).FindString(live); found != "" {
			t.Errorf("%q is live in:\n%s", found, comment.Body)
		}
	}
}

func TestThousandsOfChangesFit(t *testing.T) {
	f, result := newFixture(t), failing("wrong")
	for i := range 9000 {
		id := fmt.Sprintf("%s%d/tree/top", strings.Repeat("長", 60), i)
		result.Changes = append(result.Changes, lint.Change{Analysis: id, Metric: "probability", Kind: lint.Added, After: &lint.Number{}})
	}
	f.publish(result)
	f.wantComments("/actions/runs/99)")
	if comment, summary := f.Comments()[0].Body, f.read("GITHUB_STEP_SUMMARY"); len(comment) > 65_000 || len(summary) > 1<<20 || len(summary) < 2*len(comment) {
		t.Errorf("the comment has %d bytes, and the summary %d", len(comment), len(summary))
	}
}
