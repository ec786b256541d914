// Package github publishes a lint.Result from a job of GitHub Actions: in its log, annotations,
// summary and outputs, and as one comment on the pull request.
package github

import (
	"bytes"
	"cmp"
	"context"
	"fmt"
	"io"
	"net/url"
	"path"
	"strings"
	"time"

	"github.com/sethvargo/go-githubactions"

	"github.com/modellint/modellint/internal/diag/terminal"
	"github.com/modellint/modellint/internal/host/ghevent"
	"github.com/modellint/modellint/lint"
	"github.com/modellint/modellint/report"
	"github.com/modellint/modellint/report/internal/summary"
)

// GitHub's limits, less room for what is put around the report.
const (
	commentBytes = 65_000 - 2000
	summaryBytes = 1<<20 - 4000
)

// Job is one step of a workflow. What goes wrong in publishing is a warning in its log, never an
// error: the exit code is the gate, and a fork's job is not allowed to comment.
type Job struct {
	// Getenv gives the GITHUB_* variables, and Log takes the workflow commands. Both are required.
	Getenv func(name string) string
	Log    io.Writer

	// Token is for GitHub's API, which is not called without one.
	Token string

	// Subject tells this job's comment from those of other jobs, and is shown in its headline.
	Subject string

	// NoComment keeps the job from commenting, and Label is the one that accepts a loosening.
	NoComment bool
	Label     string

	// Commit is the one that links lead to; by default the event's.
	Commit string

	// Notes are sentences to show under the report, and as warnings. They are not escaped.
	Notes []string

	annotated map[lint.Severity]int
	sleep     func(context.Context, time.Duration) // replaced in tests
}

// Publish reports a result. That of a shard is only logged and counted, since it is not the verdict.
func (j *Job) Publish(ctx context.Context, result *lint.Result) {
	e, _ := ghevent.Read(j.Getenv) // without its payload, there is no pull request to comment on
	_ = report.Write(j.Log, "text", result, report.Options{})
	j.setOutputs(result)
	if result.Shard != nil {
		return
	}
	options := report.Options{Subject: j.Subject, LinkPrefix: j.linkPrefix(e, result.Directory), FullReportURL: j.runURL(e)}
	if j.Label != "" {
		options.AcceptHint = "A maintainer can accept it with the label `" + j.Label + "`."
	}
	render := func(options report.Options, maxBytes int) string {
		var text bytes.Buffer
		options.MaxBytes = maxBytes
		_ = report.Write(&text, "markdown", result, options) // memory takes every write
		return text.String() + j.postscript(e)
	}
	inSummary := options
	inSummary.FullReportURL = ""
	j.writeFile("GITHUB_STEP_SUMMARY", func() { j.action().AddStepSummary(render(inSummary, summaryBytes)) })
	for _, note := range j.Notes {
		j.warn("%s", note)
	}
	j.comment(ctx, e, render(options, commentBytes), summary.HasNews(result))
	if e.WorkflowRun == nil { // whose annotations would land on the default branch
		j.annotate(result)
	}
}

// PublishError reports that there is no result. It posts no comment, but lets no earlier one go on saying "passed".
func (j *Job) PublishError(ctx context.Context, failure error) {
	e, _ := ghevent.Read(j.Getenv)
	message := clip(j.harmless(failure.Error()), longestMessage)
	j.action().WithFieldsMap(map[string]string{"title": "modellint could not run"}).Errorf("%s", message)
	j.setOutput("status", "error")
	// Nothing in an indented block is Markdown.
	text := "**modellint: nothing was checked**\n\n    " + strings.ReplaceAll(message, "\n", "\n    ") + "\n" + j.postscript(e)
	j.writeFile("GITHUB_STEP_SUMMARY", func() { j.action().AddStepSummary(text) })
	j.comment(ctx, e, text, false)
}

// postscript says which commit and run the report is of.
func (j *Job) postscript(e *ghevent.Event) string {
	var text strings.Builder
	for _, note := range j.Notes {
		fmt.Fprintf(&text, "\n%s\n", note)
	}
	if run := e.WorkflowRun; run != nil {
		fmt.Fprintf(&text, "\n<sub>For %.12s, as reported by the pull request's own [run](%s), which ended in %s.</sub>\n", run.HeadSHA, run.URL, run.Conclusion)
	} else if e.PullRequest != nil && e.PullRequest.Head.SHA != "" && j.runURL(e) != "" {
		fmt.Fprintf(&text, "\n<sub>For %.12s, from this [run](%s).</sub>\n", e.PullRequest.Head.SHA, j.runURL(e))
	}
	return text.String()
}

func (j *Job) runURL(e *ghevent.Event) string {
	if id := j.Getenv("GITHUB_RUN_ID"); id != "" && e.Repository != "" {
		return e.Server + "/" + e.Repository + "/actions/runs/" + id
	}
	return ""
}

// linkPrefix stays within the commit, whatever directory a saved result claims.
func (j *Job) linkPrefix(e *ghevent.Event, directory string) string {
	commit := e.SHA
	if e.WorkflowRun != nil {
		commit = e.WorkflowRun.HeadSHA
	} else if e.Name == "pull_request_target" && e.PullRequest != nil {
		commit = e.PullRequest.Head.SHA
	}
	commit = cmp.Or(j.Commit, commit)
	if commit == "" || e.Repository == "" || len(directory) > 500 {
		return ""
	}
	prefix := e.Server + "/" + e.Repository + "/blob/" + commit + "/"
	for segment := range strings.FieldsFuncSeq(path.Clean("/"+directory), func(c rune) bool { return c == '/' }) {
		prefix += strings.ReplaceAll(url.QueryEscape(segment), "+", "%20") + "/"
	}
	return prefix
}

// harmless makes text fit for a log or a comment. A server's error may echo the token.
func (j *Job) harmless(text string) string {
	if len(j.Token) >= 8 { // a shorter one is no secret, and would match plain words
		text = strings.ReplaceAll(text, j.Token, "***")
	}
	return terminal.Lines(text)
}

func (j *Job) action() *githubactions.Action {
	return githubactions.New(githubactions.WithWriter(j.Log), githubactions.WithGetenv(j.Getenv))
}
