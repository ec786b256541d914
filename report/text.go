package report

import (
	"fmt"
	"io"
	"strings"

	"github.com/modellint/modellint/internal/diag/rule"
	"github.com/modellint/modellint/internal/diag/source"
	"github.com/modellint/modellint/internal/diag/terminal"
	"github.com/modellint/modellint/lint"
	"github.com/modellint/modellint/report/internal/summary"
)

type textWriter struct {
	*summary.Digest
	Options
	out strings.Builder
}

// writeText writes the result for a terminal, with the verdict last.
func writeText(w io.Writer, result *lint.Result, options Options) error {
	t := &textWriter{Digest: summary.Of(result), Options: options}
	if options.Quiet && !summary.HasNews(result) && t.Count(lint.Warning) == 0 {
		return nil
	}
	t.writeFindings()
	if err := t.writeAnalyses(); err != nil {
		return err
	}
	if err := t.writeRows(); err != nil {
		return err
	}
	if legend := t.Legend(t.Quiet); legend != "" {
		t.writeList("", []string{legend})
	}
	uncovered, _ := t.Coverage(summary.Plain) // the findings list the old debt
	t.writeList("", t.ListChanges(summary.Plain))
	t.writeList("Cause: ", t.Causes(summary.Plain))
	t.writeList("", t.Remedies(summary.Plain))
	t.writeList("Newly uncovered: ", uncovered)
	t.writeList("Waived: ", t.Waivers(summary.Plain))
	color := terminal.Green
	if result.Status != lint.Pass {
		color = terminal.Red
	}
	fmt.Fprintf(&t.out, "%s (%s)\n", color.Paint("modellint: "+terminal.Line(t.Verdict()), t.Color), t.Extent())
	_, err := io.WriteString(w, t.out.String())
	return err
}

func (t *textWriter) writeFindings() {
	var shown []terminal.Finding
	for _, f := range t.Findings {
		if !t.Quiet || f.Severity != lint.Notice || summary.IsLoosening(f) {
			pos := source.Pos{File: f.Path, Line: f.Line, Column: f.Column, Width: max(0, f.EndColumn-f.Column)}
			shown = append(shown, terminal.Finding{Rule: f.Rule, Level: rule.Level(f.Severity), Pos: pos, Message: f.Message, Source: f.Source})
		}
	}
	t.out.WriteString(terminal.Findings(shown, t.Color))
}

func (t *textWriter) writeAnalyses() error {
	if t.Quiet {
		return nil
	}
	var rows [][]string
	for i, a := range t.Analyses {
		rows = append(rows, []string{a.ID, summary.Figures(&t.Analyses[i])})
	}
	return t.writeTable([]string{"Analysis", "Metrics"}, rows)
}

func (t *textWriter) writeRows() error {
	marks := map[summary.Standing]string{summary.Failed: "FAIL", summary.Warned: "warn", summary.Worse: "worse", summary.Waived: "waived", summary.Better: "better"}
	var rows [][]string
	for _, r := range t.Rows {
		before, after, change, gates := t.Cells(r)
		rows = append(rows, []string{marks[r.Standing], r.Analysis, r.Metric, before, after, change, gates})
	}
	return t.writeTable([]string{"", "Analysis", "Metric", "Before", "Now", "Change", "Gate"}, rows)
}

func (t *textWriter) writeTable(columns []string, rows [][]string) error {
	if len(rows) == 0 {
		return nil
	}
	defer t.out.WriteString("\n")
	return terminal.Table(&t.out, columns, rows)
}

func (t *textWriter) writeList(prefix string, sentences []string) {
	for _, sentence := range sentences {
		t.out.WriteString(terminal.Line(prefix+sentence) + "\n")
	}
	if len(sentences) > 0 {
		t.out.WriteString("\n")
	}
}
