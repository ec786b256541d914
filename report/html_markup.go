package report

import (
	"html"
	"strings"

	"github.com/modellint/modellint/internal/diag/terminal"
	"github.com/modellint/modellint/lint"
	"github.com/modellint/modellint/report/internal/summary"
)

// markup is HTML. A literal is markup as it stands, and any other string compiles only after one of the
// functions here has escaped it. html/template is not used because its reflection keeps every method
// of every library in the program.
type markup string

// element puts content in an element. start is the tag's name, and then any attributes.
func element(start markup, content ...markup) markup {
	name, _, _ := strings.Cut(string(start), " ")
	return "<" + start + ">" + join(content...) + "</" + markup(name) + ">"
}

// block is an element that ends its line.
func block(start markup, content ...markup) markup { return element(start, content...) + "\n" }

func attribute(name markup, value string) markup { return " " + name + `="` + htmlText(value) + `"` }

func join(parts ...markup) markup {
	var out strings.Builder
	for _, part := range parts {
		out.WriteString(string(part))
	}
	return markup(out.String())
}

func each[T any](items []T, show func(T) markup) markup {
	parts := make([]markup, len(items))
	for i, item := range items {
		parts[i] = show(item)
	}
	return join(parts...)
}

func htmlText(text string) markup { return markup(html.EscapeString(terminal.Line(text))) }

func htmlCode(name string) markup { return element("code", htmlText(name)) }

// htmlProse escapes a message, keeping its code spans.
func htmlProse(message string) markup {
	pieces := strings.Split(message, "`")
	if len(pieces)%2 == 0 {
		return htmlText(message)
	}
	parts := make([]markup, len(pieces))
	for i, piece := range pieces {
		parts[i] = htmlText(piece)
		if i%2 == 1 {
			parts[i] = htmlCode(piece)
		}
	}
	return join(parts...)
}

func htmlPlace(at lint.Location) markup {
	if at.Path == "" {
		return ""
	}
	return htmlCode(summary.Plain.Place(at))
}

// asString lets a function of this file be part of a digest.Style, whose sentences are then markup.
func asString[T any](show func(T) markup) func(T) string {
	return func(value T) string { return string(show(value)) }
}
