// Package report renders a lint.Result. In every format, a model's text stays text.
package report

import (
	"fmt"
	"io"
	"maps"
	"slices"

	"github.com/modellint/modellint/internal/diag/phrase"
	"github.com/modellint/modellint/lint"
)

// Options adjust a rendering. Each format takes what applies to it.
type Options struct {
	// Color adds terminal colours to text.
	Color bool

	// Quiet leaves out of text what has not changed and needs no action.
	Quiet bool

	// MaxBytes bounds Markdown, which then drops its least important sections. Zero is no bound.
	MaxBytes int

	// LinkPrefix makes Markdown link to files: it is the address of the root, ending in a slash.
	LinkPrefix string

	// FullReportURL is where Markdown sends the reader for what it dropped.
	FullReportURL string

	// Subject tells this Markdown from that of other runs, in its headline: a directory, say.
	Subject string

	// AcceptHint tells how a maintainer accepts a loosening, as a sentence.
	AcceptHint string
}

// Formats names the formats that Write knows.
func Formats() []string { return slices.Sorted(maps.Keys(formats)) }

// Write renders the result in the format of that name: "text" for a terminal, "markdown" for a
// pull request, "json" for lint.ParseResult, "sarif", "junit" or "html".
func Write(w io.Writer, format string, result *lint.Result, options Options) error {
	render, ok := formats[format]
	if !ok {
		return fmt.Errorf("there is no format %q%s", format, phrase.Suggest(format, Formats()))
	}
	return render(w, result, options)
}
