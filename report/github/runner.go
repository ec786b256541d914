package github

import (
	"fmt"
	"path"
	"strconv"
	"strings"

	"github.com/sethvargo/go-githubactions"

	"github.com/modellint/modellint/internal/diag/terminal"
	"github.com/modellint/modellint/lint"
	"github.com/modellint/modellint/report/internal/summary"
)

// What the runner keeps of a step's annotations.
const (
	mostAnnotations = 10 // of each severity
	longestMessage  = 4000
)

// setOutput sets an output of the step to one line of text.
func (j *Job) setOutput(name, value string) {
	// The library's delimiter is fixed, so a value of several lines could forge other outputs.
	j.writeFile("GITHUB_OUTPUT", func() { j.action().SetOutput(name, strings.NewReplacer("\n", " ", "\r", " ").Replace(value)) })
}

func (j *Job) setOutputs(result *lint.Result) {
	var errors, warnings, loosened, failedGates int
	for _, finding := range result.Findings {
		errors += oneIf(finding.Severity == lint.Error)
		warnings += oneIf(finding.Severity == lint.Warning)
		loosened += oneIf(summary.IsLoosening(finding))
	}
	for _, gate := range result.Gates {
		failedGates += oneIf(!gate.Passed && gate.Severity == lint.Error)
	}
	j.setOutput("status", string(result.Status))
	j.setOutput("errors", strconv.Itoa(errors))
	j.setOutput("warnings", strconv.Itoa(warnings))
	j.setOutput("failed-gates", strconv.Itoa(failedGates))
	j.setOutput("changes", strconv.Itoa(len(result.Changes)))
	j.setOutput("loosened", strconv.Itoa(loosened))
}

func oneIf(condition bool) int {
	if condition {
		return 1
	}
	return 0
}

// writeFile guards a write to the file that a variable names: the library panics where it fails.
func (j *Job) writeFile(variable string, write func()) {
	defer func() {
		if failure := recover(); failure != nil {
			j.warn("%s cannot be written: %v", variable, failure)
		}
	}()
	if j.Getenv(variable) != "" {
		write()
	}
}

func (j *Job) warn(format string, args ...any) {
	j.issue(lint.Warning, githubactions.CommandProperties{"title": "modellint"}, fmt.Sprintf(format, args...))
}

func (j *Job) annotate(result *lint.Result) {
	for _, problem := range summary.Of(result).Problems() {
		properties := githubactions.CommandProperties{"title": terminal.Line("modellint: " + problem.Rule)}
		if problem.Path != "" {
			properties["file"] = terminal.Line(path.Join(result.Directory, problem.Path))
		}
		if problem.Line > 0 {
			properties["line"] = strconv.Itoa(problem.Line)
		}
		if problem.Column > 0 {
			properties["col"] = strconv.Itoa(problem.Column)
			properties["endColumn"] = strconv.Itoa(max(problem.Column, problem.EndColumn-1))
		}
		j.issue(problem.Severity, properties, problem.Message)
	}
}

// issue writes an annotation, unless the runner would drop it.
func (j *Job) issue(severity lint.Severity, properties githubactions.CommandProperties, message string) {
	if j.annotated == nil {
		j.annotated = map[lint.Severity]int{}
	}
	j.annotated[severity]++
	if j.annotated[severity] <= mostAnnotations {
		j.action().IssueCommand(&githubactions.Command{Name: string(severity), Properties: properties, Message: clip(j.harmless(message), longestMessage)})
	}
}

func clip(text string, bytes int) string {
	if len(text) <= bytes {
		return text
	}
	return strings.ToValidUTF8(text[:bytes], "") + "…"
}
