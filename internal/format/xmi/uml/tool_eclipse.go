package uml

import (
	"path"
	"strings"
)

// readAnnotations takes the key-value annotations of Papyrus, Modelio and GenMyModel as tags.
func (f *file) readAnnotations() {
	f.root.Walk(func(e *Element) bool {
		for _, annotation := range e.extension("eAnnotations") {
			for _, detail := range annotation.extension("details") {
				key, value := detail.attribute("key"), detail.attribute("value")
				if value == "" {
					e.apply(key, detail) // a keyword
				} else if key != "uuid" {
					e.addTag(key, value, detail)
				}
			}
		}
		return true
	})
}

// inWorkspace finds a path that starts with an Eclipse project. That is a folder above the file,
// or else one beside the file's own.
func (f *file) inWorkspace(target string) string {
	project, _, _ := strings.Cut(target, "/")
	for dir := path.Dir(f.path); dir != "." && dir != "/"; dir = path.Dir(dir) {
		if path.Base(dir) == project {
			return path.Join(path.Dir(dir), target)
		}
	}
	return path.Join(path.Dir(path.Dir(f.path)), target)
}
