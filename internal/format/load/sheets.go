package load

import (
	"github.com/modellint/modellint/internal/format/csv"
	"github.com/modellint/modellint/internal/model/document"
)

// readSheets replaces each `cases` that names a CSV file by the cases in that file.
func (r *reader) readSheets() {
	for _, group := range r.Document.Get("groups").Fields() {
		entry, _ := group.Value.Entry("cases")
		name := entry.Value
		if !name.IsScalar() {
			continue
		}
		entry.Value = r.readSheet(name)
		group.Value.Put(entry)
		if entry.Value.Broken {
			group.Value.Broken, r.Unreliable = true, true
		}
	}
}

func (r *reader) readSheet(name *document.Node) *document.Node {
	if file := r.openNamed(name); file != nil && !r.reportConflict(file) {
		return csv.Cases(file, r.session)
	}
	return &document.Node{Kind: document.List, Pos: name.Pos, Broken: true}
}
