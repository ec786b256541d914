package csv

import (
	"bytes"
	"fmt"
	"slices"
	"strings"
	"unicode"

	"github.com/agnivade/levenshtein"

	"github.com/modellint/modellint/internal/diag/limit"
	"github.com/modellint/modellint/internal/diag/phrase"
	"github.com/modellint/modellint/internal/diag/rule"
	"github.com/modellint/modellint/internal/diag/source"
	"github.com/modellint/modellint/internal/format/lower"
)

const (
	// notes is the key of a case that holds the cells of its extra columns.
	notes = "notes"

	separators = ",;\t|"
	titleRows  = 200 // how far down the header is looked for
)

// declaredSeparator reads Excel's first line, such as "sep=;".
func declaredSeparator(text string) (separator string, ok bool) {
	const key = "sep="
	text = strings.TrimPrefix(text, `"`)
	if len(text) <= len(key) || !strings.EqualFold(text[:len(key)], key) {
		return "", false
	}
	separator = text[len(key) : len(key)+1]
	return separator, strings.Contains(separators+":^~", separator)
}

// column is one cell of the header.
type column struct {
	key   string // of a case
	title string // as written
	name  string // among the notes, where it must be unique
	pos   source.Pos

	judged bool // a number was met in it, and doubtNumber has spoken if need be
}

// keyOf returns the key of a case that a column holds. Faults may be spread over "Fault 1", "Fault 2" and so on.
func keyOf(title string) string {
	switch word := letters(title); word {
	case "faults", "fault":
		return "faults"
	case "state", "states", "operationalstate", "operatingstate":
		return "state"
	case "effect", "effects":
		return "effect"
	case "symptom", "symptoms":
		return "symptom"
	}
	return notes
}

func letters(title string) string {
	const longest = 1000
	return strings.Map(func(r rune) rune {
		if !unicode.IsLetter(r) {
			return -1
		}
		return unicode.ToLower(r)
	}, title[:min(len(title), longest)])
}

func has(row []cell, key string) bool {
	return slices.ContainsFunc(row, func(c cell) bool { return keyOf(c.text) == key })
}

// findHeader returns the columns, and a scanner at the row below them. The header is the first row
// with a column of faults and one of symptoms, and the separator is the one that makes it so.
func (r *reader) findHeader() (*scanner, []column) {
	if r.file.Binary || isWorkbookText(r.file.Data) {
		r.fail(rule.UnreadableFile, source.Pos{File: r.file.Path}, "%q is a workbook or another file that is not CSV; "+
			`open it in the spreadsheet, save the sheet of cases as "CSV UTF-8", and name that file in "cases"`, r.file.Path)
		return nil, nil
	}
	start := scanner{rest: string(r.file.Data), at: source.Pos{File: r.file.Path, Line: 1, Column: 1}, widest: max(1, r.Limits.Of(limit.Columns))}
	candidates := separators
	if declared, ok := declaredSeparator(start.rest); ok {
		// A spreadsheet that saves with its own separator may leave the line as it was.
		candidates = declared + separators
		start.skipLine()
	}
	var best *scanner
	var header, nearest []cell
	for _, separator := range []byte(candidates) {
		rows := start
		rows.separator = separator
		for n := 0; n < titleRows && !rows.done() && (best == nil || rows.at.Line < header[0].pos.Line); n++ {
			row, err := rows.row()
			if err != nil && err.tooWide {
				r.report(err)
				return nil, nil
			}
			if has(row, "faults") && has(row, "symptom") {
				best, header = &rows, slices.Clone(row)
				break
			}
			if likeness(row) > likeness(nearest) {
				nearest = slices.Clone(row)
			}
		}
	}
	if best == nil {
		r.reportNoHeader(nearest)
		return nil, nil
	}
	return best, r.columnsOf(header)
}

// isWorkbookText knows the XML and HTML that spreadsheets also save workbooks as.
func isWorkbookText(data []byte) bool {
	start := bytes.ToLower(bytes.TrimSpace(data[:min(len(data), 100)]))
	return bytes.HasPrefix(start, []byte("<?xml")) || bytes.HasPrefix(start, []byte("<html")) || bytes.HasPrefix(start, []byte("<!doctype"))
}

// likeness says how much a row looks like a header.
func likeness(row []cell) (score int) {
	for _, c := range row {
		if word := letters(c.text); keyOf(c.text) != notes {
			score += 2
		} else if strings.Contains(word, "fault") && strings.Contains(word, "symptom") {
			score++
		}
	}
	return score
}

func (r *reader) reportNoHeader(nearest []cell) {
	const wanted = "a header row with the columns faults, state, effect and symptom"
	switch {
	case len(bytes.TrimFunc(r.file.Data, isBlank)) == 0:
		r.fail(rule.AmbiguousSheet, r.file.Start(), "%q is empty; it needs %s. If `export` was redirected into it, restore it and export to another file", r.file.Path, wanted)
	case nearest == nil:
		r.fail(rule.AmbiguousSheet, r.file.Start(), "%q has no header in its first %d rows; add %s", r.file.Path, titleRows, wanted)
	case likeness(nearest) == 1:
		r.fail(rule.AmbiguousSheet, nearest[0].pos, "the names of the columns are all in one cell, as when a spreadsheet opens a file with the wrong separator; "+
			"split the text into columns, and save it with commas, semicolons or tabs")
	default:
		for _, key := range []string{"faults", "symptom"} {
			if !has(nearest, key) {
				r.fail(rule.AmbiguousSheet, nearest[0].pos, "the header has no column %q%s", key, remedyFor(key, nearest))
			}
		}
	}
}

func remedyFor(key string, header []cell) string {
	var titles []string
	for _, c := range header {
		titles = append(titles, c.text)
	}
	if nearest, ok := phrase.Nearest(key, titles); ok {
		return fmt.Sprintf("; rename %q if that is it", nearest)
	}
	return "; add it, or rename the one that holds it"
}

func (r *reader) columnsOf(header []cell) []column {
	var columns []column
	titles, names := map[string]string{}, map[string]bool{}
	for i, c := range header {
		next := column{key: keyOf(c.text), title: c.text, name: unguard(c.text), pos: c.pos}
		identity := next.key
		if next.key == "faults" {
			identity = strings.ToLower(c.text)
		}
		if other, repeated := titles[identity]; repeated && next.key != notes {
			r.fail(rule.AmbiguousSheet, c.pos, "the columns %q and %q both give the %s; rename or remove one", other, c.text, next.key)
		}
		for next.name == "" || names[next.name] {
			next.name = strings.TrimSpace(fmt.Sprintf("%s (column %d)", next.name, i+1))
		}
		titles[identity], names[next.name] = c.text, true
		columns = append(columns, next)
	}
	r.doubtColumns(header, columns)
	return columns
}

// doubtColumns warns of an extra column that was probably meant to be read.
func (r *reader) doubtColumns(header []cell, columns []column) {
	lacksState := !has(header, "state")
	for _, c := range columns {
		word := letters(c.title)
		if c.key != notes || len(word) > 40 {
			continue
		}
		switch {
		case lacksState && (strings.Contains(word, "state") && !strings.Contains(word, "statement") || levenshtein.ComputeDistance(word, "state") == 1):
			r.Findings.Add(rule.DoubtfulColumn, c.pos, `the column %q is only a note, so each case holds in every state; name it "state" if it is that`, c.title)
		case slices.Contains([]string{"firstfault", "secondfault", "thirdfault", "otherfault", "ndfault", "rdfault", "faultb", "faultc"}, word):
			r.Findings.Add(rule.DoubtfulColumn, c.pos, `the column %q is only a note; name it like "fault 2" if it holds a fault of the case`, c.title)
		}
	}
}

// doubtNumber warns, once for a column of notes, that a number in it which may be failure data is in no result.
func (r *reader) doubtNumber(in *column, c cell) {
	if in.judged || strings.IndexAny(strings.TrimLeft(c.text, "<>≤≥~ ."), "0123456789") != 0 {
		return
	}
	in.judged = true
	word := letters(in.title)
	isFailureData := lower.MayBeFailureData(in.title, c.text) || strings.HasSuffix(c.text, "%") || strings.ContainsAny(in.title, "%λβ") ||
		slices.Contains([]string{"dc", "lc", "rate", "beta", "share", "ratio", "fmd"}, word) ||
		slices.ContainsFunc([]string{"coverage", "distribution", "fraction", "lambda", "moderatio"}, func(piece string) bool { return strings.Contains(word, piece) })
	if isFailureData {
		r.Findings.Add(rule.UnreadNumber, in.pos, "the column %q is only a note, so its numbers are in no result; "+
			"give rates and shares to the components' `failures`, and say under `symptoms` what is detected", in.title)
	}
}

// repeatsHeader knows the header where tables were joined, or where it is repeated for printing.
func repeatsHeader(row []cell, columns []column) bool {
	for i, c := range columns {
		if c.key != notes && (i >= len(row) || row[i].text != c.title) {
			return false
		}
	}
	return true
}
