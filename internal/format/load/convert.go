package load

import (
	"path"
	"path/filepath"

	"github.com/modellint/modellint/internal/model/document"
)

// Native returns the model as one native document that can stand in place of the file at Path.
// Fault trees and chains have no native form, so their files stay included.
func (s *Source) Native() *document.Node {
	pos := s.Document.Pos
	root := document.NewMap(pos).Set("version", document.NewInt(pos, 1)).Set("name", document.NewString(pos, s.Name))
	for _, file := range s.Attached {
		relative, _ := filepath.Rel(path.Dir(s.Path), file) // both are relative to the root
		root.Append("include", document.NewString(pos, filepath.ToSlash(relative)))
	}
	for _, entry := range s.Document.Without("version", "name").Entries {
		root.Put(entry)
	}
	return root
}
