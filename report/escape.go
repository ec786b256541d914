package report

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/modellint/modellint/internal/diag/terminal"
)

// longestText is the most characters of one name or message that Markdown shows.
const longestText = 500

// joiner is invisible, and keeps GitHub from seeing a mention, a reference, an emoji or a link.
const joiner = "\u2060"

// escape makes any text plain text in GitHub's Markdown, in a table's cell too.
func escape(text string) string {
	runes := []rune(clip(terminal.Line(text)))
	isWord := func(i int) bool {
		return i >= 0 && i < len(runes) && (unicode.IsLetter(runes[i]) || unicode.IsDigit(runes[i]))
	}
	var out strings.Builder
	for i, c := range runes {
		switch {
		case c == '<':
			out.WriteString("&lt;")
		case c == '>':
			out.WriteString("&gt;")
		case c == '&':
			out.WriteString("&amp;")
		case c == '|':
			out.WriteString("&#124;")
		case c == '_' && isWord(i-1) && isWord(i+1):
			out.WriteRune(c)
		case strings.ContainsRune("\\`*_[]~$", c):
			out.WriteString(`\` + string(c))
		case c == '#':
			out.WriteString(`\#` + joiner)
		case c == '@', c == ':' && i+1 < len(runes) && runes[i+1] != ' ' && !unicode.IsDigit(runes[i+1]),
			c == '.' && i >= 3 && strings.EqualFold(string(runes[i-3:i]), "www"),
			c == '-' && i >= 2 && strings.EqualFold(string(runes[i-2:i]), "gh"):
			out.WriteString(string(c) + joiner)
		default:
			out.WriteRune(c)
		}
	}
	return out.String()
}

// code shows a name in a code span. A name that could mean something even there is escaped instead.
func code(name string) string {
	name = clip(terminal.Line(name))
	if strings.TrimSpace(name) == "" || strings.ContainsAny(name, "`|<>@\\#") || strings.Contains(name, "](") {
		return escape(name)
	}
	return "`" + name + "`"
}

// prose escapes a message, keeping its code spans.
func prose(message string) string {
	pieces := strings.Split(clip(message), "`")
	if len(pieces)%2 == 0 || strings.Contains(message, "``") {
		return escape(message)
	}
	for i, piece := range pieces {
		if i%2 == 0 {
			pieces[i] = escape(piece)
		} else {
			pieces[i] = code(piece)
		}
	}
	return strings.Join(pieces, "")
}

func clip(text string) string {
	if utf8.RuneCountInString(text) <= longestText {
		return text
	}
	return string([]rune(text)[:longestText]) + "…"
}
