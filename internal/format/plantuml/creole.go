package plantuml

import (
	"html"
	"regexp"
	"strings"
	"sync"

	"github.com/modellint/modellint/internal/format"
	"github.com/modellint/modellint/internal/format/lower"
)

func pattern(expression string) func() *regexp.Regexp {
	return sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(expression) })
}

var (
	lineBreaks = sync.OnceValue(func() *strings.Replacer {
		return strings.NewReplacer(`\\`, `\`, `\n`, " ", `\l`, " ", `\r`, " ", `\t`, " ")
	})
	htmlTag = pattern(`(?i)</?(?:[biusw]|color|back|size|font|sub|sup|del|strike|plain|code|text|img)(?:[: ][^<>]*)?>|<[&$#][^<>]*>|<:\w+:>`)
	link    = pattern(`\[\[[^\s\]{]*(?:\{[^}]*\})?\s*([^\]]*)\]\]`)
	// The // of a URL follows a colon, and opens no italics.
	emphasis  = pattern(`\*\*(.+?)\*\*|""(.+?)""|__(.+?)__|~~(.+?)~~|(^|[^:])//(.*?[^:])//`)
	codePoint = pattern(`<U\+([0-9a-fA-F]{4,5})>`)
	escaped   = pattern(`~([*"/_~<\[#=-])`)
)

// plain gives a text as it reads in the picture, so that restyling an element does not rename it.
func plain(text string) string {
	if strings.Contains(text, `\`) {
		text = lineBreaks().Replace(text)
	}
	if strings.Contains(text, "<") {
		text = codePoint().ReplaceAllString(htmlTag().ReplaceAllString(text, ""), "&#x$1;")
	}
	if strings.Contains(text, "[[") {
		text = link().ReplaceAllString(text, "$1")
	}
	for range 2 { // one emphasis may stand inside another
		if strings.ContainsAny(text, `*"_~/`) {
			text = emphasis().ReplaceAllString(text, "$1$2$3$4$5$6")
		}
	}
	if strings.Contains(text, "~") {
		text = escaped().ReplaceAllString(text, "$1")
	}
	if strings.Contains(text, "&#") {
		text = format.Normal(html.UnescapeString(text))
	}
	return lower.Clean(text)
}
