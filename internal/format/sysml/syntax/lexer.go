package syntax

import (
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/modellint/modellint/internal/format"
)

type tokenKind uint8

const (
	endOfFile tokenKind = iota
	nameToken
	keywordToken
	symbolToken
	numberToken
	stringToken
	badToken // its text says what is wrong
)

type token struct {
	text                string // a name or a string has lost its quotes
	line, column, width int32
	kind                tokenKind
	spaced              bool // something stands between it and the token before
	commented           bool // and that is, among others, a /* comment */
	hidesText           bool // it is a comment or a quote that is never closed
}

// symbols lists the longer before the shorter.
var symbols = [...]string{
	":>>", "::>", "===", "!==", "::", ":>", ":=", "=>", "==", "!=", "<=", ">=", "->", "..", ".?", "**", "??", "@@",
}

const oneCharacterSymbols = "{}()[];,.:=<>+-*/%^&|~?@#$"

type lexer struct {
	text         string
	at           int
	line, column int32
	lastClose    int // where the last */ stands
}

// Tokens are the words and signs of a text, and last its end.
type Tokens []token

// Scan splits a text. It gives up once it has more than most tokens, which are then of no use.
func Scan(text string, most int) Tokens {
	l := lexer{text: text, line: 1, column: 1, lastClose: strings.LastIndex(text, "*/")}
	tokens := make(Tokens, 0, max(0, min(len(text)/5, most))+1)
	for {
		next := l.next()
		tokens = append(tokens, next)
		if next.kind == endOfFile || len(tokens) > most {
			return tokens
		}
	}
}

func (l *lexer) advance(bytes int) {
	for _, b := range []byte(l.text[l.at : l.at+bytes]) {
		if b == '\n' {
			l.line, l.column = l.line+1, 1
		} else if utf8.RuneStart(b) {
			l.column++
		}
	}
	l.at += bytes
}

func (l *lexer) next() token {
	var t token
	start := l.at
	problem := l.skipSpace(&t)
	t.spaced, t.line, t.column = l.at > start, l.line, l.column
	rest := l.text[l.at:]
	size := 0
	switch first, firstSize := utf8.DecodeRuneInString(rest); {
	case problem != "":
		t.kind, t.text, t.hidesText, size = badToken, problem, true, len(rest)
	case rest == "":
		return t
	case first == '\'' || first == '"':
		size = quoted(rest, &t)
	case first >= '0' && first <= '9', first == '.' && len(rest) > 1 && isDigit(rest[1]):
		size = numberLength(rest)
		t.kind, t.text = numberToken, rest[:size]
	case first == '_' || unicode.IsLetter(first):
		size = len(rest) - len(strings.TrimLeftFunc(rest, format.IsNamePart))
		t.kind, t.text = nameToken, rest[:size]
		if isReserved(t.text) {
			t.kind = keywordToken
		}
	case symbolLength(rest) > 0:
		size = symbolLength(rest)
		t.kind, t.text = symbolToken, rest[:size]
	default:
		t.kind, size = badToken, firstSize
		t.text = fmt.Sprintf("%q may stand only in a comment, a string or a name in single quotes", first)
	}
	l.advance(size)
	t.width = 1
	if l.line == t.line {
		t.width = l.column - t.column
	}
	return t
}

// skipSpace passes blanks, notes and comments. It stops before one that is not closed as was meant.
func (l *lexer) skipSpace(t *token) (problem string) {
	for {
		l.advance(len(l.text) - l.at - len(strings.TrimLeftFunc(l.text[l.at:], unicode.IsSpace)))
		rest := l.text[l.at:]
		switch {
		case strings.HasPrefix(rest, "/*"), strings.HasPrefix(rest, "//*"):
			opening := strings.IndexByte(rest, '*') + 1
			end := -1
			if l.at+opening <= l.lastClose {
				end = strings.Index(rest[opening:], "*/")
			}
			if end < 0 && opening == len("/*") {
				return "this comment is never closed; end it with */"
			}
			if end < 0 { // a banner such as //***** is a note of one line
				l.advance(lineLength(rest))
				continue
			}
			if inside := rest[opening:][:end]; strings.HasPrefix(rest, "//**") && strings.Contains(inside[lineLength(inside):], "/*") {
				return "this //* opens a note, which hides all up to the end of the next /* comment */; put a space after the //"
			}
			t.commented = t.commented || opening == len("/*")
			l.advance(opening + end + len("*/"))
		case strings.HasPrefix(rest, "//"):
			l.advance(lineLength(rest))
		default:
			return ""
		}
	}
}

func lineLength(text string) int {
	if end := strings.IndexByte(text, '\n'); end >= 0 {
		return end
	}
	return len(text)
}

// quoted reads a string or an unrestricted name. Only a string may run over several lines.
func quoted(text string, t *token) (size int) {
	quote := text[0]
	var value strings.Builder
	for i := 1; i < len(text) && (quote == '"' || text[i] != '\n'); i++ {
		switch {
		case text[i] == quote:
			t.kind, t.text = stringToken, value.String()
			if quote == '\'' {
				t.kind, t.text = nameToken, strings.Join(strings.Fields(t.text), " ")
			}
			return i + 1
		case text[i] == '\\' && i+1 < len(text):
			i++
			if strings.IndexByte("btnfr", text[i]) >= 0 {
				value.WriteByte(' ')
				continue
			}
		}
		value.WriteByte(text[i])
	}
	t.kind, t.text, t.hidesText = badToken, fmt.Sprintf("this %c is never closed", quote), true
	if quote == '"' {
		return len(text)
	}
	return lineLength(text)
}

func numberLength(text string) int {
	digits := func(i int) int {
		for i < len(text) && isDigit(text[i]) {
			i++
		}
		return i
	}
	end := digits(0)
	if end+1 < len(text) && text[end] == '.' && isDigit(text[end+1]) {
		end = digits(end + 1)
	}
	if end+1 < len(text) && (text[end] == 'e' || text[end] == 'E') {
		exponent := end + 1
		if text[exponent] == '+' || text[exponent] == '-' {
			exponent++
		}
		if digits(exponent) > exponent {
			end = digits(exponent)
		}
	}
	return end
}

func symbolLength(text string) int {
	for _, symbol := range symbols {
		if strings.HasPrefix(text, symbol) {
			return len(symbol)
		}
	}
	if strings.IndexByte(oneCharacterSymbols, text[0]) >= 0 {
		return 1
	}
	return 0
}

func isDigit(b byte) bool { return b >= '0' && b <= '9' }

// isReserved leaves out `new`, `constant`, `locale` and `crosses`, which files written before the
// final specification use as names; the parser knows them by their place.
func isReserved(word string) bool {
	switch word {
	case "about", "abstract", "accept", "action", "actor", "after", "alias", "all", "allocate", "allocation",
		"analysis", "and", "as", "assert", "assign", "assume", "at", "attribute", "bind", "binding", "by", "calc",
		"case", "comment", "concern", "connect", "connection", "constraint", "decide", "def", "default",
		"defined", "dependency", "derived", "do", "doc", "else", "end", "entry", "enum", "event", "exhibit",
		"exit", "expose", "false", "filter", "first", "flow", "for", "fork", "frame", "from", "hastype", "if",
		"implies", "import", "in", "include", "individual", "inout", "interface", "istype", "item", "join",
		"language", "library", "loop", "merge", "message", "meta", "metadata", "nonunique", "not", "null",
		"objective", "occurrence", "of", "or", "ordered", "out", "package", "parallel", "part", "perform",
		"port", "private", "protected", "public", "redefines", "ref", "references", "render", "rendering", "rep",
		"require", "requirement", "return", "satisfy", "send", "snapshot", "specializes", "stakeholder",
		"standard", "state", "subject", "subsets", "succession", "terminate", "then", "timeslice", "to",
		"transition", "true", "until", "use", "variant", "variation", "verification", "verify", "via", "view",
		"viewpoint", "when", "while", "xor":
		return true
	}
	return false
}
