package sysml

import (
	"bytes"
	"maps"
	"slices"

	"github.com/modellint/modellint/internal/format"
	"github.com/modellint/modellint/internal/format/sysml/syntax"
)

// links gives the names at the top of a file, and the first name of each reference that it cannot resolve by itself.
func links(file *format.File, session *format.Session) format.Links {
	if isStandardLibrary(file) {
		return format.Links{Unrelated: true}
	}
	root := newWorkspace(nil, session).parse(file).root
	var found format.Links
	declared, needed := map[string]bool{}, map[string]bool{}
	for e := range walk(root) {
		for _, name := range namesOf(e) {
			declared[name] = true
			if e.Owner == root {
				found.Defines = append(found.Defines, name)
			}
		}
		for _, ref := range slices.Concat(e.Types, e.Subsets, e.Redefines, []*syntax.Reference{e.Target}) {
			if ref != nil && len(ref.Names) > 0 {
				needed[ref.Names[0]] = true
			}
		}
	}
	maps.DeleteFunc(needed, func(name string, _ bool) bool { return declared[name] })
	found.Needs = slices.Sorted(maps.Keys(needed))
	return found
}

func isStandardLibrary(file *format.File) bool {
	return bytes.Contains(file.Data, []byte("standard library package"))
}
