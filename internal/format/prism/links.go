package prism

import (
	"regexp"

	"github.com/modellint/modellint/internal/format"
	"github.com/modellint/modellint/internal/solve/guarded/syntax"
)

const propertyOperator = `\b[PSR](\{[^}]*\})?\s*(=\s*\?|[<>]=?[^[\n]*)\s*\[`

// links ties a property file to a model.
func links(file *format.File, _ *format.Session) format.Links {
	opens, isModel := syntax.Opens(string(file.Data))
	if !opens && !isModel && !regexp.MustCompile(propertyOperator).Match(file.Data) { // Perl has .pm files too
		return format.Links{Unrelated: true}
	}
	model := []string{"model"}
	if holdsProperties(file) {
		return format.Links{Needs: model}
	}
	return format.Links{Defines: model}
}
