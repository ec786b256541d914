package load

import (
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
