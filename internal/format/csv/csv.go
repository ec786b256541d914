// Package csv reads a group's cases from a table as spreadsheets save it, and writes the worksheet
// that they are filled in on.
package csv

import (
	"cmp"
	"strings"

	"github.com/modellint/modellint/internal/diag/limit"
	"github.com/modellint/modellint/internal/diag/rule"
	"github.com/modellint/modellint/internal/diag/source"
	"github.com/modellint/modellint/internal/format"
	"github.com/modellint/modellint/internal/model/document"
)

// mostProblems ends the reading of a file in which one mistake spoils every row.
const mostProblems = 50

// isSpreadsheetError knows what Excel and LibreOffice save for a formula that failed.
func isSpreadsheetError(text string) bool {
	return text == "#N/A" || strings.HasPrefix(text, "Err:5") ||
		strings.HasPrefix(text, "#") && (strings.HasSuffix(text, "!") || strings.HasSuffix(text, "?"))
}

type reader struct {
	*format.Session
	file     *format.File
	values   *format.Budget
	problems int
}

// Cases returns the rows of a file as a group's `cases`, each at its own position.
// The list is Broken if an error was reported.
func Cases(file *format.File, session *format.Session) *document.Node {
	r := &reader{Session: session, file: file, values: session.Budget(limit.Nodes)}
	list := document.NewList(file.Start())
	if !file.Binary && !session.Budget(limit.TableBytes).Spend(len(file.Data), file.Start()) {
		list.Broken = true
		return list
	}
	if rows, columns := r.findHeader(); columns != nil && r.problems == 0 {
		r.readRows(rows, columns, list)
	}
	list.Broken = r.problems > 0 || r.values.Left() < 0
	return list
}

func (r *reader) fail(broken *rule.Rule, pos source.Pos, message string, args ...any) {
	r.problems++
	r.Findings.Add(broken, pos, message, args...)
}

func (r *reader) readRows(rows *scanner, columns []column, list *document.Node) {
	for r.problems < mostProblems && !rows.done() {
		rows.skipEmptyLines()
		row, err := rows.row()
		if err != nil {
			r.report(err)
			return
		}
		if item := r.caseOf(row, columns, len(list.Items) == 0); item != nil {
			if !r.values.Spend(item.Size(), item.Pos) {
				return
			}
			list.Items = append(list.Items, item)
		}
	}
}

func (r *reader) report(err *syntaxError) {
	r.problems++
	if err.tooWide {
		r.Refuse(limit.Columns, err.pos)
	} else {
		r.Findings.Add(rule.Syntax, err.pos, "%s", err.message)
	}
}

// caseOf returns nil for a row that is no case. The first case keeps its empty notes, so that the
// worksheet has every column of the file in its place.
func (r *reader) caseOf(row []cell, columns []column, first bool) *document.Node {
	if len(row) == 1 && row[0].text == "" || repeatsHeader(row, columns) {
		return nil
	}
	pos := source.Pos{File: r.file.Path, Line: row[0].pos.Line}
	item, faults := document.NewMap(pos), document.NewList(pos)
	item.Entries = make([]document.Entry, 0, min(len(row), 4))
	item.Set("faults", faults)
	for i, c := range row {
		switch {
		case c.text == "" && (i >= len(columns) || !first || columns[i].key != notes || columns[i].title == ""):
		case i >= len(columns):
			r.fail(rule.AmbiguousSheet, c.pos,
				"this row has more cells than the header has columns; put a cell that holds the separator in double quotes, or give its column a name")
			return nil
		case columns[i].title == "" && i > 0 && columns[i-1].key == "faults" && strings.Contains(c.text, "."):
			r.fail(rule.AmbiguousSheet, c.pos, `%q looks like a fault, but its column has no name, as under a merged header; name the column "fault 2"`, c.text)
			return nil
		case columns[i].key == notes:
			r.doubtNumber(&columns[i], c)
			item.Child(notes, c.pos).Set(columns[i].name, document.NewString(c.pos, unguard(c.text)))
		case columns[i].key != "effect" && isSpreadsheetError(c.text):
			r.fail(rule.InvalidValue, c.pos, "the cell holds the spreadsheet's error %s; type its text again, with an apostrophe first if it starts like a formula", c.text)
			return nil
		case columns[i].key == "faults":
			faults.Items = appendFaults(faults.Items, c, r.values.Left())
		default:
			item.Set(columns[i].key, document.NewString(c.pos, unguard(c.text)))
		}
	}
	if len(faults.Items) > 0 {
		item.Pos = faults.Items[0].Pos
		return item
	}
	if given := cmp.Or(item.Get("symptom"), item.Get("state")); given != nil {
		r.fail(rule.MissingKey, given.Pos, "this row has no faults; fill them in on every row, since merged cells are saved only in their first")
	}
	return nil
}
