// Package prism reads and writes the model and property files of the PRISM model checker.
package prism

import (
	"errors"
	"path"
	"slices"
	"strings"

	"github.com/modellint/modellint/internal/diag/limit"
	"github.com/modellint/modellint/internal/format"
	"github.com/modellint/modellint/internal/solve/guarded"
	"github.com/modellint/modellint/internal/solve/guarded/syntax"
)

// Format is a PRISM model or property file. Its content is a *guarded.File. Types are checked when
// it is analysed, since parameters may still fill its constants.
var Format = &format.Format{
	Name: "PRISM", Extensions: slices.Concat(modelExtensions, propertyExtensions),
	Recognises: recognises, Read: read, Links: links,
}

var (
	modelExtensions    = []string{".sm", ".pm", ".nm", ".prism"}
	propertyExtensions = []string{".csl", ".pctl", ".props", ".prop"}
)

type kind uint8

const (
	otherFile kind = iota
	modelFile
	propertyFile
)

func kindByName(name string) kind {
	extension := strings.ToLower(path.Ext(name))
	switch {
	case slices.Contains(modelExtensions, extension):
		return modelFile
	case slices.Contains(propertyExtensions, extension):
		return propertyFile
	}
	return otherFile
}

func recognises(file *format.File) bool {
	const opening = 1 << 16
	text := strings.TrimSpace(string(file.Data[:min(len(file.Data), opening)]))
	if file.Binary || strings.HasPrefix(text, "<") || strings.HasPrefix(text, "@start") {
		return false
	}
	if kindByName(file.Path) != otherFile {
		return true
	}
	opens, isModel := syntax.Opens(text)
	return opens && (isModel || strings.Contains(text, "[") && parses(file, text))
}

func parses(file *format.File, text string) bool {
	_, err := syntax.Properties(text, file.Start(), limit.Nesting.Default)
	return err == nil
}

func read(file *format.File, session *format.Session) format.Content {
	tokens := session.Budget(limit.PRISMTokens)
	if !session.Budget(limit.PRISMBytes).Spend(len(file.Data), file.Start()) ||
		!tokens.Spend(syntax.Tokens(string(file.Data), tokens.Left()), file.Start()) {
		return format.Content{Unreliable: true}
	}
	parsed, err := parse(file, session.Limits)
	var mistake *guarded.Error
	if errors.As(err, &mistake) {
		mistake.Report(session.Findings, file.Start(), session.Limits)
		return format.Content{Unreliable: true}
	}
	return format.Content{Attachment: parsed}
}

func holdsProperties(file *format.File) bool {
	text := string(file.Data)
	_, isModel := syntax.Opens(text)
	return !isModel && (kindByName(file.Path) != modelFile || strings.Contains(text, "=?"))
}

func parse(file *format.File, limits limit.Values) (*guarded.File, error) {
	text, nesting := string(file.Data), limits.Of(limit.Nesting)
	if holdsProperties(file) {
		written, err := syntax.Properties(text, file.Start(), nesting)
		if err != nil {
			return nil, err
		}
		if defined := written.Program; len(written.Properties)+len(defined.Constants)+len(defined.Formulas)+len(defined.Labels) == 0 {
			return nil, guarded.Errorf(guarded.BadSyntax, file.Start(), "the property file is empty; write a property in it, or leave it out")
		}
		nameProperties(written.Properties)
		return &written.File, nil
	}
	written, err := syntax.Model(text, file.Start(), nesting)
	if err != nil {
		return nil, err
	}
	if err := copyModules(written, limits); err != nil {
		return nil, err
	}
	return &written.File, checkModel(written.Program)
}
