package syntax

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/modellint/modellint/internal/format"
)

// cursor is what is left of a statement. Its methods skip leading space, and take nothing unless they succeed.
type cursor string

func (c *cursor) trim() string {
	*c = cursor(strings.TrimLeftFunc(string(*c), unicode.IsSpace))
	return string(*c)
}

func (c *cursor) done() bool { return c.trim() == "" }

func (c *cursor) at(prefix string) bool { return strings.HasPrefix(c.trim(), prefix) }

// take takes the first of the symbols that comes next, in any case.
func (c *cursor) take(symbols ...string) string {
	c.trim()
	return c.touch(symbols...)
}

// touch is take with no space before the symbol.
func (c *cursor) touch(symbols ...string) string {
	for _, symbol := range symbols {
		if c.begins(symbol) {
			*c = (*c)[len(symbol):]
			return symbol
		}
	}
	return ""
}

func (c *cursor) begins(symbol string) bool {
	text := string(*c)
	return len(text) >= len(symbol) && strings.EqualFold(text[:len(symbol)], symbol)
}

// run takes as many of the characters as come next, with no space before them.
func (c *cursor) run(characters string) string {
	all := string(*c)
	*c = cursor(strings.TrimLeft(all, characters))
	return all[:len(all)-len(*c)]
}

// word takes a keyword, in any case.
func (c *cursor) word(want string) bool {
	text := c.trim()
	if len(text) < len(want) || !strings.EqualFold(text[:len(want)], want) || isNameStart(text[len(want):]) {
		return false
	}
	*c = (*c)[len(want):]
	return true
}

// between takes a text with its delimiters, and returns it without them.
func (c *cursor) between(opening, closing string) (string, bool) {
	text, opened := strings.CutPrefix(c.trim(), opening)
	if !opened {
		return "", false
	}
	window := text
	if opening != `"` { // or a line of openings would cost the square of its length
		const longest = 2000
		window = text[:min(len(text), longest)]
	}
	inner, _, closed := strings.Cut(window, closing)
	if !closed {
		return "", false
	}
	*c = cursor(text[len(inner)+len(closing):])
	return inner, true
}

func (c *cursor) quoted() (string, bool) {
	if c.at("“") {
		return c.between("“", "”")
	}
	return c.between(`"`, `"`)
}

// name takes a plain name, whose parts dots and double colons may join.
func (c *cursor) name() string {
	text := c.trim()
	end := 0
	for end < len(text) {
		r, size := utf8.DecodeRuneInString(text[end:])
		if !format.IsNamePart(r) && r != '$' && r != '@' {
			size = joinerLength(text[end:])
			if size == 0 || end == 0 || !isNameStart(text[end+size:]) {
				break
			}
		}
		end += size
	}
	*c = cursor(text[end:])
	return text[:end]
}

func joinerLength(text string) int {
	switch {
	case strings.HasPrefix(text, "::"), strings.HasPrefix(text, `\\`):
		return 2
	case text[0] == '.':
		return 1
	}
	return 0
}

// upTo takes what comes before a space or any of the characters.
func (c *cursor) upTo(characters string) string {
	text := c.trim()
	end := strings.IndexFunc(text, func(r rune) bool { return unicode.IsSpace(r) || strings.ContainsRune(characters, r) })
	if end < 0 {
		end = len(text)
	}
	*c = cursor(text[end:])
	return text[:end]
}

// colour takes `#red`, `##[dashed]blue` or `#back:red;line.bold`.
func (c *cursor) colour() bool {
	if !c.at("#") {
		return false
	}
	for {
		word := strings.ToLower(c.upTo(`:;{<"`))
		key := word[strings.LastIndexByte(word, '#')+1:]
		isKey := key == "back" || key == "text" || key == "header" || key == "shadowing" || strings.HasPrefix(key, "line")
		if isKey && c.touch(":") != "" {
			c.upTo(`:;{<"`)
		}
		if c.touch(";") == "" || !isNameStart(string(*c)) {
			return true
		}
	}
}

// ornaments takes any stereotypes, colours, links and tags, and returns the stereotypes in lower case.
func (c *cursor) ornaments() (stereotypes []string) {
	for {
		if inner, ok := c.between("<<", ">>"); ok {
			c.run(">")
			if strings.HasPrefix(strings.TrimSpace(inner), "(") { // a spot, as in <<(C,red) name>>
				_, inner, _ = strings.Cut(inner, ")")
			}
			stereotypes = append(stereotypes, strings.ToLower(strings.TrimSpace(inner)))
		} else if inner, ok := c.between("«", "»"); ok {
			stereotypes = append(stereotypes, strings.ToLower(strings.TrimSpace(inner)))
		} else if c.at("$") {
			c.name()
		} else if _, ok := c.between("[[", "]]"); !ok && !c.colour() {
			return stereotypes
		}
	}
}

// label takes the rest of a statement, which must be nothing or a colon and a text.
func (c *cursor) label() (string, bool) {
	if c.take(":") == "" {
		return "", c.done()
	}
	text := c.trim()
	*c = ""
	return text, true
}
