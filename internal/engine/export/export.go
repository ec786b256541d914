// Package export writes one analysis in the format of another tool.
package export

import (
	"bytes"
	"context"
	"fmt"
	"io"

	"github.com/modellint/modellint/internal/diag/phrase"
	"github.com/modellint/modellint/internal/model/analysis"
)

// target is one format, and the part of an offer that it writes.
type target struct {
	name    string
	accepts func(analysis.Offer) bool
	write   func(ctx context.Context, w io.Writer, request Request) error

	// holds says what the format is for, as the reason for refusing anything else. It may be empty.
	holds string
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
	for _, target := range targets {
		if a == nil || target.accepts(a.Offer()) {
			names = append(names, target.name)
		}
	}
	return names
}

// Write writes the analysis whole, or not at all.
func Write(ctx context.Context, w io.Writer, name string, request Request) error {
	reason := ""
	for _, target := range targets {
		if target.name != name {
			continue
		}
		if !target.accepts(request.Analysis.Offer()) {
			if target.holds != "" {
				reason = ", which holds only " + target.holds
			}
			continue
		}
		var out bytes.Buffer
		if err := target.write(ctx, &out, request); err != nil {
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
