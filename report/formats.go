package report

import (
	"fmt"
	"io"
	"maps"
	"slices"

	"github.com/modellint/modellint/internal/phrase"
	"github.com/modellint/modellint/lint"
)

// formats is the registry of renderings.
var formats = map[string]func(io.Writer, *lint.Result, Options) error{
	"text":     Text,
	"markdown": Markdown,
	"json":     JSON,
	"sarif":    SARIF,
	"junit":    JUnit,
	"html":     HTML,
}

// Formats names the formats that Write knows.
func Formats() []string { return slices.Sorted(maps.Keys(formats)) }

// Write renders the result in the format of that name.
func Write(w io.Writer, format string, result *lint.Result, options Options) error {
	render, ok := formats[format]
	if !ok {
		return fmt.Errorf("there is no format %q%s", format, phrase.Suggest(format, Formats()))
	}
	return render(w, result, options)
}
