package load

import (
	"github.com/modellint/modellint/internal/diag/source"
	"github.com/modellint/modellint/internal/format"
)

// takeName settles the model's name, which becomes part of ids and of the baseline's file name.
func (r *reader) takeName() {
	r.Name = format.NameOf(r.Path)
	name, pos := r.Name, source.Pos{File: r.Path, Line: 1}
	if given := r.Document.Get("name"); given.IsScalar() {
		name, pos = given.Text, given.Pos
	}
	if r.options.Name != "" {
		name = r.options.Name
	}
	if format.CheckName(name, pos, r.findings) {
		r.Name = name
	} else {
		r.Unreliable = true
	}
}
