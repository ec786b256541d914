// Package report renders a lint.Result. In every format, a model's text stays text.
package report

import (
	"encoding/json"
	"io"
	"slices"

	"github.com/modellint/modellint/internal/rule"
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

// JSON writes the result for programs. lint.ParseResult reads it back.
func JSON(w io.Writer, result *lint.Result, _ Options) error {
	encoder := json.NewEncoder(w)
	encoder.SetIndent("", "  ")
	encoder.SetEscapeHTML(false)
	return encoder.Encode(result)
}

// HasNews reports whether a reviewer needs to hear of the result: something failed, moved or was loosened.
func HasNews(result *lint.Result) bool {
	return result.Status != lint.Pass || len(result.Changes) > 0 ||
		slices.ContainsFunc(result.Gates, func(gate lint.Gate) bool { return !gate.Passed }) ||
		slices.ContainsFunc(result.Findings, func(finding lint.Finding) bool {
			return isLoosening(finding) || finding.Rule == rule.StaleBaseline.ID
		})
}

func isLoosening(finding lint.Finding) bool { return finding.Rule == rule.LoosenedCheck.ID }
