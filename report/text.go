package report

import (
	"fmt"
	"io"
	"strconv"
	"strings"

	"github.com/mattn/go-runewidth"

	"github.com/modellint/modellint/internal/model/source"
	"github.com/modellint/modellint/internal/phrase"
	"github.com/modellint/modellint/internal/terminal"
	"github.com/modellint/modellint/lint"
)

// How many findings of one rule in one file are printed in full.
var likeFindings = map[lint.Severity]int{lint.Error: 50, lint.Warning: 10, lint.Notice: 5}

const (
	bold   = "1"
	red    = "1;31"
	green  = "1;32"
	yellow = "1;33"
	cyan   = "36"
)

var severityColors = map[lint.Severity]string{lint.Error: red, lint.Warning: yellow, lint.Notice: cyan}

type textWriter struct {
	*digest
	Options
	out strings.Builder
}

// Text writes the result for a terminal, with the verdict last.
func Text(w io.Writer, result *lint.Result, options Options) error {
	t := &textWriter{digest: digestOf(result), Options: options}
	if options.Quiet && !HasNews(result) && t.count(lint.Warning) == 0 {
		return nil
	}
	t.writeFindings()
	if err := t.writeAnalyses(); err != nil {
		return err
	}
	if err := t.writeRows(); err != nil {
		return err
	}
	uncovered, _ := t.coverage(plainStyle) // the findings list the old debt
	t.writeList("", t.listChanges(plainStyle))
	t.writeList("Cause: ", t.causes(plainStyle))
	t.writeList("", t.remedies(plainStyle))
	t.writeList("Newly uncovered: ", uncovered)
	t.writeList("Waived: ", t.waivers(plainStyle))
	color := green
	if result.Status != lint.Pass {
		color = red
	}
	fmt.Fprintf(&t.out, "%s (%s)\n", t.paint(color, "modellint: "+terminal.Line(t.verdict())), t.extent())
	_, err := io.WriteString(w, t.out.String())
	return err
}

// Findings writes findings alone, as Text does.
func Findings(w io.Writer, findings []lint.Finding, options Options) error {
	t := &textWriter{digest: digestOf(&lint.Result{Findings: findings}), Options: options}
	t.writeFindings()
	_, err := io.WriteString(w, t.out.String())
	return err
}

func (t *textWriter) paint(color, text string) string {
	if !t.Color {
		return text
	}
	return "\x1b[" + color + "m" + text + "\x1b[0m"
}

func (t *textWriter) writeFindings() {
	findings := t.findings(func(f lint.Finding) bool { return !t.Quiet || f.Severity != lint.Notice || isLoosening(f) })
	total, seen := map[[2]string]int{}, map[[2]string]int{}
	for _, finding := range findings {
		total[[2]string{finding.Path, finding.Rule}]++
	}
	for _, finding := range findings {
		kind, most := [2]string{finding.Path, finding.Rule}, likeFindings[finding.Severity]
		if seen[kind]++; seen[kind] <= most || isLoosening(finding) {
			t.writeFinding(finding)
		} else if seen[kind] == total[kind] {
			fmt.Fprintf(&t.out, "%s: and %s; --format json lists them all [%s]\n",
				terminal.Line(finding.Path), phrase.Count(total[kind]-most, "more such "+string(finding.Severity)), terminal.Line(finding.Rule))
		}
	}
	if len(findings) > 0 {
		t.out.WriteString("\n")
	}
}

func (t *textWriter) writeFinding(finding lint.Finding) {
	color := severityColors[finding.Severity]
	pos := source.Pos{File: finding.Path, Line: finding.Line, Column: finding.Column}
	fmt.Fprintf(&t.out, "%s: %s: %s\n", t.paint(bold, terminal.Line(pos.String())), t.paint(color, string(finding.Severity)),
		terminal.Line(finding.Message+" ["+finding.Rule+"]"))
	line := []rune(terminal.Line(finding.Source))
	if finding.Column < 1 || finding.Column > len(line) {
		return
	}
	from, to := finding.Column-1, min(len(line), max(finding.Column, finding.EndColumn-1))
	number := strconv.Itoa(finding.Line)
	margin := max(5, len(number))
	fmt.Fprintf(&t.out, "%*s | %s\n", margin, number, string(line))
	fmt.Fprintf(&t.out, "%*s | %*s%s\n", margin, "", runewidth.StringWidth(string(line[:from])), "",
		t.paint(color, strings.Repeat("^", max(1, runewidth.StringWidth(string(line[from:to]))))))
}

func (t *textWriter) writeAnalyses() error {
	if t.Quiet {
		return nil
	}
	var rows [][]string
	for i, a := range t.Analyses {
		rows = append(rows, []string{a.ID, figures(&t.Analyses[i])})
	}
	return t.writeTable([]string{"Analysis", "Metrics"}, rows)
}

func (t *textWriter) writeRows() error {
	marks := map[standing]string{failed: "FAIL", warned: "warn", worse: "worse", waived: "waived", better: "better"}
	var rows [][]string
	for _, r := range t.rows {
		before, after, change, gates := t.cells(r)
		rows = append(rows, []string{marks[r.standing], r.analysis, r.metric, before, after, change, gates})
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
