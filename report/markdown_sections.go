package report

import (
	"fmt"
	"net/url"
	"path"
	"slices"
	"strings"

	"github.com/olekukonko/tablewriter"
	"github.com/olekukonko/tablewriter/renderer"
	"github.com/olekukonko/tablewriter/tw"

	"github.com/modellint/modellint/internal/diag/rule"
	"github.com/modellint/modellint/lint"
	"github.com/modellint/modellint/report/internal/summary"
)

// essential is the importance from which a section is shortened rather than dropped.
const essential = 10

type markdownWriter struct {
	*summary.Digest
	Options
	most int // entries in one section; zero for all
}

func (m *markdownWriter) sections() []section {
	s := summary.Style{Name: code, Analysis: m.analysisLink, Prose: prose, Place: m.place}
	uncovered, debt := m.Coverage(s)
	debtTitle := "**Unmet coverage**"
	if len(uncovered) > 0 {
		uncovered = []string{m.list("**Unmet coverage, new in this change**", uncovered)}
		debtTitle = "**Unmet coverage from before**"
	}
	errors := m.FindingsWhere(func(f lint.Finding) bool { return f.Severity == lint.Error && !summary.IsLoosening(f) })
	// Stale baselines come first, since one command mends them all.
	rank := func(f lint.Finding) int {
		if f.Rule == rule.StaleBaseline.ID {
			return 0
		}
		return 1
	}
	slices.SortStableFunc(errors, func(a, b lint.Finding) int { return rank(a) - rank(b) })
	warnings := m.FindingsWhere(func(f lint.Finding) bool {
		return f.Severity == lint.Warning && !summary.IsLoosening(f) && f.Rule != rule.UncoveredCase.ID
	})
	return []section{
		{"the table of changes", essential + 2, m.changeTable()},
		{"the cut sets and single points", 5, m.list("", m.ListChanges(s))},
		{"the causes", 8, m.list("**Why**", m.Causes(s))},
		{"the remedies", 7, m.list("**The way back to green**", m.Remedies(s))},
		{"the errors", essential, m.list("**Errors**", m.findingLines(errors))},
		{"the loosened checks", essential + 1, m.loosenings()},
		{"the newly unmet coverage", 6, strings.Join(uncovered, "")},
		{"the unmet coverage", 3, m.list(debtTitle, debt)},
		{"the picture", 0, m.picture()},
		{"the waivers", 4, m.list("**Waived**", m.Waivers(s))},
		{"the warnings", 2, folded(fmt.Sprintf("Warnings (%d)", len(warnings)), m.list("", m.findingLines(warnings)))},
		{"the table of all analyses", 1, m.analysisTable()},
		{"the legend", 0, m.legend()},
	}
}

func (m *markdownWriter) headline() string {
	if m.Subject != "" {
		return "**modellint: " + escape(m.Verdict()) + "** in " + code(m.Subject) + "\n"
	}
	return "**modellint: " + escape(m.Verdict()) + "**\n"
}

func (m *markdownWriter) footer() string {
	words := m.Extent()
	if m.Base != "" {
		words += "; compared with " + code(m.Base)
	}
	if m.Base != "" && len(m.Changes) == 0 {
		words = "No metric changed. " + words
	}
	return words + ".\n"
}

func (m *markdownWriter) legend() string {
	if legend := m.Legend(m.Base != ""); legend != "" {
		return legend + "\n"
	}
	return ""
}

func (m *markdownWriter) changeTable() string {
	marks := map[summary.Standing]string{summary.Failed: "❌", summary.Warned: "⚠️", summary.Worse: "🔺", summary.Waived: "⏸️", summary.Neutral: "▫️", summary.Better: "✅"}
	var rows [][]string
	for _, r := range m.Rows[:m.room(len(m.Rows))] {
		before, after, change, gates := m.Cells(r)
		gates = escape(gates)
		if gates != "" && !r.Gates[0].FromBase {
			gates = m.link(gates, r.Gates[0].Location)
		}
		rows = append(rows, []string{marks[r.Standing], m.analysisLink(r.Analysis), escape(r.Metric), before, after, change, gates})
	}
	columns := []string{"", "Analysis", "Metric", "Base", "This PR", "Change", "Gate"}
	if m.Base == "" {
		columns[3], columns[4] = "Baseline", "Now"
	}
	return table(columns, rows) + m.overflow(len(m.Rows))
}

// analysisTable is for a run with no base, such as one on the default branch, whose news is the figures themselves.
func (m *markdownWriter) analysisTable() string {
	if m.Base != "" {
		return ""
	}
	var rows [][]string
	for i, a := range m.Analyses[:m.room(len(m.Analyses))] {
		rows = append(rows, []string{m.analysisLink(a.ID), summary.Figures(&m.Analyses[i])})
	}
	return folded("All analyses", table([]string{"Analysis", "Metrics"}, rows)+m.overflow(len(m.Analyses)))
}

func (m *markdownWriter) loosenings() string {
	findings := m.FindingsWhere(summary.IsLoosening)
	if len(findings) == 0 {
		return ""
	}
	title := "**This change loosens its own check.** The base's gates, waivers and rule levels still apply."
	if findings[0].Severity == lint.Notice {
		title = "**This change loosens its own check,** and that is accepted."
	} else if m.AcceptHint != "" {
		title += " " + prose(m.AcceptHint)
	}
	return m.list(title, m.findingLines(findings))
}

func (m *markdownWriter) findingLines(findings []lint.Finding) []string {
	lines := make([]string, len(findings))
	for i, finding := range findings[:m.room(len(findings))] {
		lines[i] = fmt.Sprintf("%s: %s (%s)", m.place(finding.Location), prose(finding.Message), escape(finding.Rule))
	}
	return lines
}

func (m *markdownWriter) list(title string, items []string) string {
	if len(items) == 0 {
		return ""
	}
	if title != "" {
		title += "\n\n"
	}
	return title + "- " + strings.Join(items[:m.room(len(items))], "\n- ") + "\n" + m.overflow(len(items))
}

// room is how many of count entries a section shows.
func (m *markdownWriter) room(count int) int {
	if m.most == 0 {
		return count
	}
	return min(count, m.most)
}

func (m *markdownWriter) overflow(count int) string {
	if m.room(count) == count {
		return ""
	}
	return fmt.Sprintf("\n%d more left out to fit%s.\n", count-m.room(count), m.seeFullReport())
}

func (m *markdownWriter) analysisLink(id string) string {
	if a := m.Analysis(id); a != nil {
		return m.link(escape(id), a.Location)
	}
	return escape(id)
}

func (m *markdownWriter) place(at lint.Location) string {
	return m.link(code(summary.Plain.Place(at)), at)
}

// link makes text, which is already Markdown, lead to a place under the root and nowhere else.
func (m *markdownWriter) link(text string, to lint.Location) string {
	if m.LinkPrefix == "" || to.Line < 1 || len(to.Path) > longestText || path.Clean("/"+to.Path) != "/"+to.Path {
		return text
	}
	segments := strings.Split(to.Path, "/")
	for i, segment := range segments {
		segments[i] = strings.ReplaceAll(url.QueryEscape(segment), "+", "%20")
	}
	return fmt.Sprintf("[%s](%s%s#L%d)", text, m.LinkPrefix, strings.Join(segments, "/"), to.Line)
}

func folded(summary, body string) string {
	if body == "" {
		return ""
	}
	return "<details><summary>" + summary + "</summary>\n\n" + body + "\n</details>\n"
}

// table writes cells that are already Markdown. They are not padded, which would cost a comment's room.
func table(columns []string, rows [][]string) string {
	if len(rows) == 0 {
		return ""
	}
	var padded, out strings.Builder
	writer := tablewriter.NewTable(&padded,
		tablewriter.WithRenderer(renderer.NewMarkdown()),
		tablewriter.WithHeaderAutoFormat(tw.Off),
		tablewriter.WithHeaderAlignment(tw.AlignLeft),
		tablewriter.WithRowAutoWrap(tw.WrapNone),
	)
	writer.Header(columns)
	_ = writer.Bulk(rows) // neither fails on strings written to memory
	_ = writer.Render()
	for i, line := range strings.Split(strings.TrimSpace(padded.String()), "\n") {
		if i == 1 {
			line = strings.Repeat("|---", len(columns)) + "|"
		}
		out.WriteString(strings.Join(strings.Fields(line), " ") + "\n")
	}
	return out.String()
}
