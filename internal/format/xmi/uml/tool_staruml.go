package uml

import "strings"

// readStarUML takes stereotypes and tags from each element's extension, where a tag is an attribute.
func (f *file) readStarUML() {
	if !strings.Contains(f.tool, "StarUML") {
		return
	}
	f.root.Walk(func(e *Element) bool {
		for _, stereotype := range e.extension("stereotype") {
			name := stereotype.attribute("value")
			if defined := f.lookUp(name, nil).Target; defined != nil {
				name = defined.Name
			}
			e.apply(name, stereotype)
		}
		for _, tag := range e.extension("tag") {
			e.addTag("name", tag.Name, tag)
			for _, a := range tag.attributes {
				e.addTag(a.name, a.value, tag)
			}
		}
		return true
	})
}
