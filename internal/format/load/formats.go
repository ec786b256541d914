package load

import (
	"path"
	"slices"
	"strings"

	"github.com/modellint/modellint/internal/format"
	"github.com/modellint/modellint/internal/format/mef"
	"github.com/modellint/modellint/internal/format/native"
	"github.com/modellint/modellint/internal/format/plantuml"
	"github.com/modellint/modellint/internal/format/prism"
	"github.com/modellint/modellint/internal/format/sysml"
	"github.com/modellint/modellint/internal/format/xmi"
)

// formats is the registry of readers. The first that recognises a file reads it.
func formats() []*format.Format {
	return []*format.Format{
		mef.Format,
		xmi.Format,
		plantuml.Format,
		prism.Format,
		sysml.Format,
		native.Format,
	}
}

// FormatOf returns the format of a file, or nil.
func FormatOf(file *format.File) *format.Format {
	for _, kind := range formats() {
		if kind.Recognises(file) {
			return kind
		}
	}
	return nil
}

// MayBeForeign reports whether a file is named as those of another tool are. Its content decides.
func MayBeForeign(name string) bool {
	extension := strings.ToLower(path.Ext(name))
	return slices.ContainsFunc(formats(), func(kind *format.Format) bool { return slices.Contains(kind.Extensions, extension) })
}
