package load

import (
	"errors"
	"fmt"

	"github.com/modellint/modellint/internal/format/csv"
	"github.com/modellint/modellint/internal/limit"
	"github.com/modellint/modellint/internal/model/document"
	"github.com/modellint/modellint/internal/rule"
)

// readSheets replaces each `cases` that names a CSV file by the cases in that file.
func (r *reader) readSheets() {
	values := 0
	for _, group := range r.Document.Get("groups").Fields() {
		entry, _ := group.Value.Entry("cases")
		name := entry.Value
		if !name.IsScalar() {
			continue
		}
		entry.Value = &document.Node{Kind: document.List, Pos: name.Pos, Broken: true}
		if values <= r.limits.Of(limit.Nodes) {
			entry.Value = r.readSheet(name)
			for _, item := range entry.Value.Items {
				values += csv.Size(item)
			}
			if values > r.limits.Of(limit.Nodes) && !entry.Value.Broken {
				r.findings.Add(rule.LimitExceeded, name.Pos, "%q takes the model past %s", name.Text, r.limits.Describe(limit.Nodes))
				entry.Value.Broken = true
			}
		}
		group.Value.Put(entry)
		if entry.Value.Broken {
			group.Value.Broken, r.Unreliable = true, true
		}
	}
}

func (r *reader) readSheet(name *document.Node) *document.Node {
	file, err := r.open(name.Pos, name.Text)
	switch {
	case errors.Is(err, ErrAbsent):
		ReportUnreadable(r.findings, name.Pos, name.Text, fmt.Errorf("%w%s", err, r.suggestFile(name)))
	case err != nil:
		ReportUnreadable(r.findings, name.Pos, name.Text, err)
	case !r.reportConflict(file):
		return csv.Cases(file, r.session)
	}
	return &document.Node{Kind: document.List, Pos: name.Pos, Broken: true}
}
