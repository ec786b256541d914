package expr

import (
	"slices"
	"strings"
	"unicode"
)

type tokenKind uint8

const (
	endToken    tokenKind = iota
	wordToken             // an identifier or a keyword
	quotedToken           // a name in single quotes, without them
	numberToken
	signToken
)

type token struct {
	kind tokenKind
	text string
	span Span
}

// The longer signs come first.
var signs = []string{"==", "!=", "<=", ">=", "&&", "||", "=", "<", ">", "!", "&", "|", "+", "-", "*", "/", "%", "(", ")", ",", ".", "[", "]"}

var keywords = []string{"and", "or", "not", "true", "false"}

func startsWord(r rune) bool { return r == '_' || unicode.IsLetter(r) }

// Many scripts write vowels as combining marks.
func continuesWord(r rune) bool { return startsWord(r) || unicode.IsDigit(r) || unicode.IsMark(r) }

func isDigit(r rune) bool { return '0' <= r && r <= '9' }

// Quote writes a name as an expression needs it: in single quotes unless it is an identifier.
func Quote(name string) string {
	plain := name != "" && !slices.Contains(keywords, name)
	for i, r := range name {
		plain = plain && continuesWord(r) && (i > 0 || startsWord(r))
	}
	if plain {
		return name
	}
	return "'" + strings.ReplaceAll(name, "'", "''") + "'"
}

// Join writes a path as an expression needs it.
func Join(path []string) string {
	quoted := make([]string, len(path))
	for i, name := range path {
		stem, index := CutIndex(name)
		quoted[i] = Quote(stem) + index
	}
	return strings.Join(quoted, ".")
}

// CutIndex parts a step of a path, such as Channel[2], into its name and its index, which may be empty.
func CutIndex(step string) (name, index string) {
	rest, closed := strings.CutSuffix(step, "]")
	stem := strings.TrimRightFunc(rest, isDigit)
	name, opened := strings.CutSuffix(stem, "[")
	if !closed || !opened || stem == rest || name == "" {
		return step, ""
	}
	return name, step[len(name):]
}

type scanner struct {
	text []rune
	at   int
}

func (s *scanner) skip(while func(rune) bool) {
	for s.at < len(s.text) && while(s.text[s.at]) {
		s.at++
	}
}

func (s *scanner) next() (token, *Error) {
	s.skip(unicode.IsSpace)
	from := s.at
	taken := func(kind tokenKind) token {
		return token{kind, string(s.text[from:s.at]), Span{from, s.at - from}}
	}
	if s.at == len(s.text) {
		return token{kind: endToken, span: Span{max(0, from-1), 1}}, nil
	}
	switch first := s.text[s.at]; {
	case startsWord(first):
		s.skip(continuesWord)
		return taken(wordToken), nil
	case isDigit(first):
		s.skip(func(r rune) bool { return continuesWord(r) || r == '.' })
		return taken(numberToken), nil
	case first == '\'':
		return s.quoted()
	case first == '"':
		return token{}, Errorf(BadSyntax, Span{from, 1}, "a name goes in single quotes, not double ones")
	}
	ahead := string(s.text[from:min(from+2, len(s.text))])
	for _, sign := range signs {
		if strings.HasPrefix(ahead, sign) {
			s.at += len(sign)
			return taken(signToken), nil
		}
	}
	return token{}, Errorf(BadSyntax, Span{from, 1},
		"%q has no meaning in an expression; a name that holds it goes in single quotes", string(s.text[from]))
}

func (s *scanner) quoted() (token, *Error) {
	from := s.at
	var name []rune
	for s.at++; s.at < len(s.text); s.at++ {
		if s.text[s.at] == '\'' {
			s.at++
			if s.at == len(s.text) || s.text[s.at] != '\'' {
				return token{quotedToken, string(name), Span{from, s.at - from}}, nil
			}
		}
		name = append(name, s.text[s.at])
	}
	return token{}, Errorf(BadSyntax, Span{from, len(s.text) - from}, "the quote is never closed; add a '")
}
