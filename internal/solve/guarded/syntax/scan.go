package syntax

import (
	"cmp"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/modellint/modellint/internal/diag/source"
)

type class uint8

const (
	end class = iota
	word
	number
	quoted // in double quotes, which text leaves out
	symbol
	stray
)

type token struct {
	class class
	text  string
	pos   source.Pos

	literal bool // a word with a part in single quotes, which is never a keyword
}

// scanner is a value, so that the parser can look ahead on a copy.
type scanner struct {
	rest   string
	pos    source.Pos
	dotted bool // names may hold dots and single-quoted parts, as in Main.'no flow'
}

var symbols = [...]string{"<=>", "->", "=>", "<=", ">=", "!=", ".."}

// Tokens counts the words and signs in a text, and stops once they are more than most.
func Tokens(text string, most int) (count int) {
	for s := (scanner{rest: text}); count <= most && s.next().class != end; {
		count++
	}
	return count
}

func (s *scanner) next() token {
	s.skipBlanks()
	t := token{pos: s.pos}
	length := 0
	first, size := utf8.DecodeRuneInString(s.rest)
	switch {
	case s.rest == "":
		return t
	case isLetter(first), s.dotted && first == '\'':
		t.class, length = word, s.wordLength()
	case isDigit(s.rest, 0), first == '.' && isDigit(s.rest, 1):
		t.class, length = number, numberLength(s.rest)
	case first == '"':
		t.class, length = quoted, quotedLength(s.rest)
	case strings.ContainsRune("+-*/^()[]{}<>=!&|?:;,'", first), strings.HasPrefix(s.rest, ".."):
		t.class, length = symbol, symbolLength(s.rest)
	}
	if length == 0 {
		t.class, length = stray, size
	}
	t.text = s.rest[:length]
	t.pos.Width = utf8.RuneCountInString(t.text)
	s.advance(length)
	switch {
	case t.class == quoted:
		t.text = t.text[1 : length-1]
	case t.class == word && strings.Contains(t.text, "'"):
		t.text, t.literal = unquoted(t.text), true
	}
	return t
}

func (s *scanner) skipBlanks() {
	for {
		s.advance(len(s.rest) - len(strings.TrimLeftFunc(s.rest, unicode.IsSpace)))
		if !strings.HasPrefix(s.rest, "//") {
			return
		}
		comment, _, _ := strings.Cut(s.rest, "\n")
		s.advance(len(comment))
	}
}

func (s *scanner) advance(length int) {
	for _, r := range s.rest[:length] {
		s.pos.Column++
		if r == '\n' {
			s.pos.Line, s.pos.Column = s.pos.Line+1, 1
		}
	}
	s.rest = s.rest[length:]
}

func (s *scanner) wordLength() int {
	length := 0
	for start := 0; ; start = length + 1 {
		part := identifierLength(s.rest[start:])
		if s.dotted && strings.HasPrefix(s.rest[start:], "'") {
			part = quotedNameLength(s.rest[start:])
		}
		if part == 0 {
			return length
		}
		length = start + part
		if s.dotted {
			length += indexLength(s.rest[length:])
		}
		if !s.dotted || !strings.HasPrefix(s.rest[length:], ".") {
			return length
		}
	}
}

// indexLength measures the number of a copy, as in Channel[2].Lost. A dot tells it from a bound in time.
func indexLength(text string) int {
	digits, bracketed := strings.CutPrefix(text, "[")
	rest := strings.TrimLeft(digits, "0123456789")
	if !bracketed || rest == digits || !strings.HasPrefix(rest, "].") {
		return 0
	}
	return len(text) - len(rest) + 1
}

func identifierLength(text string) int {
	for i, r := range text {
		if !isLetter(r) && (i == 0 || !unicode.IsDigit(r) && !unicode.IsMark(r) && !unicode.Is(unicode.Join_Control, r)) {
			return i
		}
	}
	return len(text)
}

// quotedLength is 0 if the quote is not closed on its line.
func quotedLength(text string) int {
	closing := strings.IndexAny(text[1:], text[:1]+"\n")
	if closing < 0 || text[closing+1] == '\n' {
		return 0
	}
	return closing + 2
}

// quotedNameLength takes a doubled quote as part of the name.
func quotedNameLength(text string) (length int) {
	for strings.HasPrefix(text[length:], "'") {
		more := quotedLength(text[length:])
		if more == 0 {
			break
		}
		length += more
	}
	return length
}

func unquoted(name string) string {
	pieces := strings.Split(name, "'")
	for i := 2; i < len(pieces)-1; i += 2 {
		pieces[i] = cmp.Or(pieces[i], "'") // nothing between a closing quote and an opening one
	}
	return strings.Join(pieces, "")
}

func symbolLength(text string) int {
	for _, long := range symbols {
		if strings.HasPrefix(text, long) {
			return len(long)
		}
	}
	return 1
}

func numberLength(text string) int {
	digitsFrom := func(i int) int {
		for isDigit(text, i) {
			i++
		}
		return i
	}
	i := digitsFrom(0)
	if strings.HasPrefix(text[i:], ".") && isDigit(text, i+1) {
		i = digitsFrom(i + 1)
	}
	if i+1 < len(text) && text[i]|0x20 == 'e' {
		exponent := i + 1
		if text[exponent] == '+' || text[exponent] == '-' {
			exponent++
		}
		if isDigit(text, exponent) {
			i = digitsFrom(exponent)
		}
	}
	return i
}

func isLetter(r rune) bool { return r == '_' || unicode.IsLetter(r) }

func isDigit(text string, i int) bool { return i < len(text) && text[i] >= '0' && text[i] <= '9' }
