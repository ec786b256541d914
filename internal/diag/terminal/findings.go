package terminal

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/mattn/go-runewidth"

	"github.com/modellint/modellint/internal/diag/phrase"
	"github.com/modellint/modellint/internal/diag/rule"
	"github.com/modellint/modellint/internal/diag/source"
)

// Color is a terminal's code for a colour.
type Color string

// The colours.
const (
	Red    Color = "1;31"
	Green  Color = "1;32"
	yellow Color = "1;33"
	cyan   Color = "36"
	bold   Color = "1"
)

// Paint colours a text, if colours are wanted.
func (c Color) Paint(text string, wanted bool) string {
	if !wanted {
		return text
	}
	return "\x1b[" + string(c) + "m" + text + "\x1b[0m"
}

// Finding is a finding at the level that the config gives it.
type Finding struct {
	Rule    string
	Level   rule.Level
	Pos     source.Pos
	Message string
	Source  string // the line at Pos, if it is to be shown
}

func (f Finding) color() Color {
	switch f.Level {
	case rule.Error:
		return Red
	case rule.Warning:
		return yellow
	}
	return cyan
}

// group is the findings of one rule. Errors are grouped by file too, so that no broken file goes unnamed.
type group struct {
	findings []Finding
	seen     int
}

type groupKey struct{ file, rule string }

func keyOf(f Finding) groupKey {
	if f.Level == rule.Error {
		return groupKey{file: f.Pos.File, rule: f.Rule}
	}
	return groupKey{rule: f.Rule}
}

// shown returns how many of the group are printed whole.
func (g *group) shown() int {
	const errors, warnings, notices, ofMany = 50, 10, 5, 3
	first, most := g.findings[0], notices
	switch {
	case first.Rule == rule.LoosenedCheck.ID:
		return len(g.findings)
	case first.Level == rule.Error:
		return errors
	case first.Level == rule.Warning:
		most = warnings
	}
	if len(g.findings) > most {
		return ofMany
	}
	return most
}

// writeRest counts the findings that are not shown, and names their files.
func (g *group) writeRest(out *strings.Builder) {
	const mostFiles = 3
	rest := g.findings[g.shown():]
	var files []string
	for _, f := range rest {
		files = append(files, f.Pos.File)
	}
	count := phrase.Count(len(rest), "more such "+string(rest[0].Level))
	where := phrase.Some(slices.Compact(files), mostFiles)
	out.WriteString(Line(fmt.Sprintf("… and %s in %s; --format json lists them all [%s]", count, where, rest[0].Rule)) + "\n")
}

// Findings shows each finding with its line underlined, and only counts the rest of many of one rule.
func Findings(findings []Finding, colored bool) string {
	groups := map[groupKey]*group{}
	for _, f := range findings {
		key := keyOf(f)
		if groups[key] == nil {
			groups[key] = &group{}
		}
		groups[key].findings = append(groups[key].findings, f)
	}
	var out strings.Builder
	for _, f := range findings {
		g := groups[keyOf(f)]
		g.seen++
		if g.seen <= g.shown() {
			f.write(&out, colored)
		}
		if g.seen == g.shown() && g.seen < len(g.findings) {
			g.writeRest(&out)
		}
	}
	if len(findings) > 0 {
		out.WriteString("\n")
	}
	return out.String()
}

func (f Finding) write(out *strings.Builder, colored bool) {
	color := f.color()
	fmt.Fprintf(out, "%s: %s: %s\n", bold.Paint(Line(f.Pos.String()), colored), color.Paint(string(f.Level), colored), Line(f.Message+" ["+f.Rule+"]"))
	line, from := []rune(Line(f.Source)), f.Pos.Column-1
	if from < 0 || from >= len(line) {
		return
	}
	to := from + min(len(line)-from, max(1, f.Pos.Width))
	number := strconv.Itoa(f.Pos.Line)
	margin := max(5, len(number))
	fmt.Fprintf(out, "%*s | %s\n", margin, number, string(line))
	fmt.Fprintf(out, "%*s | %*s%s\n", margin, "", runewidth.StringWidth(string(line[:from])), "",
		color.Paint(strings.Repeat("^", max(1, runewidth.StringWidth(string(line[from:to])))), colored))
}
