package uml

import (
	"path"
	"slices"
	"strings"
)

// readMagicDraw brings out the bounds that MagicDraw and Cameo hide in an extension.
func (f *file) readMagicDraw() {
	if !strings.Contains(f.tool, "MagicDraw") && !f.packed {
		return
	}
	f.root.Walk(func(e *Element) bool {
		for _, role := range []string{"lowerValue", "upperValue"} {
			if hidden := e.extension(role); len(hidden) > 0 && e.Child(role) == nil {
				e.adopt(hidden[0])
			}
		}
		return true
	})
}

// describeFromMagicDraw names a stand-in from the note that MagicDraw puts on each reference to another project.
func describeFromMagicDraw(standIn, link *Element) {
	for _, note := range link.extension("referenceExtension") {
		names := strings.Split(note.attribute("referentPath"), "::")
		standIn.Name, standIn.Kind = names[len(names)-1], note.attribute("referentType")
	}
}

// isMagicDrawLibrary knows the projects that come with the tool, which references name like files beside the model.
func isMagicDrawLibrary(name string) bool {
	return slices.ContainsFunc([]string{"UML_Standard_Profile.", "SysML Profile.", "MD_customization_for_", "ISO-80000", "QUDV", "SIDefinitions."},
		func(library string) bool { return strings.HasPrefix(path.Base(name), library) })
}
