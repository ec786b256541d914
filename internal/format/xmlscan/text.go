package xmlscan

import (
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/modellint/modellint/internal/format"
)

// textBeforeTag moves to the next tag or to the end, and returns the text on the way.
func (s *Scanner) textBeforeTag() string {
	start := s.at
	s.skipSpace()
	if s.atTag() {
		return ""
	}
	s.at = start
	text := s.piece()
	if !s.atTag() {
		var joined strings.Builder
		for joined.WriteString(text); !s.atTag(); {
			joined.WriteString(s.piece())
		}
		text = joined.String()
	}
	if isBlank(text) {
		return ""
	}
	return text
}

// atTag also holds at the end of the file.
func (s *Scanner) atTag() bool {
	rest := s.text[s.at:]
	return rest == "" || rest[0] == '<' && (len(rest) == 1 || rest[1] != '!' && rest[1] != '?')
}

// piece passes over one thing that is no tag, and returns the text that it stands for.
func (s *Scanner) piece() (text string) {
	start := s.at
	switch {
	case s.take("<?"):
		s.through(start, "?>")
	case s.take("<!--"):
		s.through(start, "-->")
	case s.take("<![CDATA["):
		text = s.through(start, "]]>")
	case s.take("<!DOCTYPE"):
		s.skipDoctype(start)
	case s.take("<!"):
		s.fail(start, `"<!" starts neither a comment nor a DOCTYPE; write it as &lt;! in text`)
	default:
		run, _, _ := strings.Cut(s.text[start:], "<")
		s.at += len(run)
		text = s.unescape(start, s.at)
	}
	if len(s.open) == 0 && !isBlank(text) {
		s.at = start
		s.skipSpace()
		s.fail(s.at, "there is text outside the root element; remove it, or make it a comment")
	}
	return text
}

// through moves past the end of what was opened at start, and returns what came before that.
func (s *Scanner) through(start int, end string) string {
	inside, _, closed := strings.Cut(s.text[s.at:], end)
	if !closed {
		s.fail(start, "%s is never closed by %s; the file may be cut off", s.text[start:s.at], end)
		return ""
	}
	s.at += len(inside) + len(end)
	return inside
}

// skipDoctype refuses declarations, because they could change what the file says.
func (s *Scanner) skipDoctype(start int) {
	s.skipSpace()
	s.doctype, _, _ = strings.Cut(s.name(), "[")
	for {
		length := strings.IndexAny(s.text[s.at:], `"'<>`)
		if length < 0 {
			s.fail(start, `the DOCTYPE does not end with ">"`)
			return
		}
		s.at += length
		switch at := s.at; {
		case s.take(">"):
			return
		case s.take("<!--"):
			s.through(at, "-->")
		case s.take("<"):
			s.fail(at, "declarations in a DOCTYPE are not read, and no entity is ever expanded; remove them, and write each entity out")
		default:
			s.at++
			s.through(at, s.text[at:s.at])
		}
	}
}

func isBlank(text string) bool {
	for i := range len(text) {
		if text[i] > ' ' {
			return false
		}
	}
	return true
}

// unescape returns a stretch of the file with its references to characters replaced.
func (s *Scanner) unescape(start, end int) string {
	const longestEntity = 32
	rest := s.text[start:end]
	if strings.IndexByte(rest, '&') < 0 {
		return rest
	}
	var plain strings.Builder
	plain.Grow(len(rest))
	for {
		before, after, found := strings.Cut(rest, "&")
		plain.WriteString(before)
		if !found {
			return format.Normal(plain.String())
		}
		name, _, closed := strings.Cut(after[:min(len(after), longestEntity)], ";")
		if !closed || name == "" || strings.ContainsAny(name, " &\n") {
			plain.WriteByte('&')
			rest = after
			continue
		}
		character, known := entity(name)
		if !known {
			s.fail(end-len(after)-1, "the entity &%s; is not one of XML's own, and others are never expanded; write the character itself", name)
			return ""
		}
		plain.WriteRune(character)
		rest = after[len(name)+1:]
	}
}

// entity returns the character for what stands between & and ;.
func entity(name string) (character rune, known bool) {
	switch name {
	case "lt":
		return '<', true
	case "gt":
		return '>', true
	case "amp":
		return '&', true
	case "quot":
		return '"', true
	case "apos":
		return '\'', true
	}
	digits, numeric := strings.CutPrefix(name, "#")
	base := 10
	if hex, ok := strings.CutPrefix(digits, "x"); ok {
		digits, base = hex, 16
	}
	code, err := strconv.ParseUint(digits, base, 21)
	if code == 0 {
		code = utf8.RuneError
	}
	return rune(code), numeric && err == nil
}
