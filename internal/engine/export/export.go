// Package export writes one analysis in the format of another tool.
package export

import (
	"bytes"
	"context"
	"fmt"
	"io"
	"slices"

	"github.com/modellint/modellint/internal/diag/phrase"
	"github.com/modellint/modellint/internal/model/analysis"
)

// Target is one way of writing analyses. Several may share a name, each for its own artefacts.
type Target struct {
	Name    string
	Accepts func(*analysis.Analysis) bool
	Write   func(ctx context.Context, w io.Writer, request Request) error

	// Holds says what the format is for, as the reason for refusing anything else. It may be empty.
	Holds string
}

// Request is one analysis to be written.
type Request struct {
	ID       string
	Analysis *analysis.Analysis
	View     string // which of its pictures; empty for the first
}

// Names lists the targets, or those that can write an analysis if one is given.
func Names(a *analysis.Analysis) []string {
	var names []string
	for _, target := range targets() {
		if a == nil || target.Accepts(a) {
			names = append(names, target.Name)
		}
	}
	slices.Sort(names)
	return slices.Compact(names)
}

// Write writes the analysis whole, or not at all.
func Write(ctx context.Context, w io.Writer, name string, request Request) error {
	reason := ""
	for _, target := range targets() {
		if target.Name != name {
			continue
		}
		if !target.Accepts(request.Analysis) {
			if target.Holds != "" {
				reason = ", which holds only " + target.Holds
			}
			continue
		}
		var out bytes.Buffer
		if err := target.Write(ctx, &out, request); err != nil {
			return fmt.Errorf("%s cannot be written as %s: %w", request.ID, name, err)
		}
		_, err := out.WriteTo(w)
		return err
	}
	choice := ""
	if names := Names(request.Analysis); len(names) > 0 {
		choice = "; choose " + phrase.Or(phrase.Quoted(names))
	}
	return fmt.Errorf("%s cannot be written as %q%s%s", request.ID, name, reason, choice)
}
