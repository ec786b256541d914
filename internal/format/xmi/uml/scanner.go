package uml

import (
	"fmt"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/modellint/modellint/internal/format"
)

// scanner splits XML into tags. It stands in for encoding/xml because exports reach 100 MB: its
// tokens are slices of the text, and it knows where each attribute is. It reads no DTD, so the
// only entities are XML's own five.
type scanner struct {
	text string
	at   int

	// The last token. Its attributes are overwritten by the next.
	start      int
	name       string
	attributes []attribute
	empty      bool   // a start tag that closes itself
	before     string // the character data before it
}

type attribute struct {
	name, value string
	offset      int
}

type token uint8

const (
	endOfText token = iota
	startTag
	endTag
)

// syntaxError is a place where the text is not XML.
type syntaxError struct {
	offset  int
	message string
}

func (e *syntaxError) Error() string { return e.message }

func (s *scanner) fail(format string, args ...any) error {
	return &syntaxError{s.at, fmt.Sprintf(format, args...)}
}

func (s *scanner) cutOff() error {
	s.at = len(strings.TrimRight(s.text, " \t\n"))
	return s.fail("the file is cut off before the end of its XML; export it again")
}

func (s *scanner) next() (token, error) {
	s.before = ""
	for {
		length := strings.IndexByte(s.text[s.at:], '<')
		if length < 0 {
			return endOfText, nil
		}
		if data := s.text[s.at : s.at+length]; strings.TrimSpace(data) != "" {
			decoded, err := s.unescape(data)
			if err != nil {
				return 0, err
			}
			s.addText(decoded)
		}
		s.at += length
		s.start = s.at
		var err error
		switch rest := s.text[s.at:]; {
		case strings.HasPrefix(rest, "</"):
			return endTag, s.endTag()
		case strings.HasPrefix(rest, "<?"):
			_, err = s.through("?>")
		case strings.HasPrefix(rest, "<!--"):
			_, err = s.through("-->")
		case strings.HasPrefix(rest, "<![CDATA["):
			var data string
			data, err = s.through("]]>")
			s.addText(strings.TrimPrefix(data, "<![CDATA["))
		case strings.HasPrefix(rest, "<!"):
			err = s.declaration()
		default:
			return startTag, s.startTag()
		}
		if err != nil {
			return 0, err
		}
	}
}

// longestJoinedText keeps text that comments break into many pieces from being copied over and over.
// No text that is read comes near it.
const longestJoinedText = 1 << 14

func (s *scanner) addText(piece string) {
	if len(s.before) < longestJoinedText {
		s.before += piece
	}
}

// through moves past the next end, and returns what came before it.
func (s *scanner) through(end string) (string, error) {
	passed, _, found := strings.Cut(s.text[s.at:], end)
	if !found {
		return "", s.cutOff()
	}
	s.at += len(passed) + len(end)
	return passed, nil
}

func (s *scanner) declaration() error {
	if strings.HasPrefix(s.text[s.at:], "<!ENTITY") {
		return s.fail("the file declares an entity, and entities are never resolved; export it without a DOCTYPE")
	}
	length := strings.IndexAny(s.text[s.at:], "[>")
	if length < 0 {
		return s.cutOff()
	}
	s.at += length + 1
	return nil
}

func (s *scanner) endTag() error {
	s.at += len("</")
	s.name = s.word()
	return s.expect('>')
}

func (s *scanner) startTag() error {
	s.at++
	s.attributes = s.attributes[:0]
	if s.name = s.word(); s.name == "" {
		return s.unexpected("a name")
	}
	for {
		s.skipSpace()
		offset := s.at
		name := s.word()
		if name == "" {
			if s.empty = strings.HasPrefix(s.text[s.at:], "/"); s.empty {
				s.at++
			}
			return s.expect('>')
		}
		value, err := s.value()
		if err != nil {
			return err
		}
		s.attributes = append(s.attributes, attribute{name, value, offset})
	}
}

func (s *scanner) value() (string, error) {
	if err := s.expect('='); err != nil {
		return "", err
	}
	s.skipSpace()
	if s.at == len(s.text) || s.text[s.at] != '"' && s.text[s.at] != '\'' {
		return "", s.unexpected("a quote")
	}
	s.at++
	value, err := s.through(s.text[s.at-1 : s.at])
	if err != nil {
		return "", err
	}
	return s.unescape(value)
}

func (s *scanner) word() string {
	start := s.at
	for ; s.at < len(s.text); s.at++ {
		if c := s.text[s.at]; c <= ' ' || c == '=' || c == '>' || c == '/' || c == '<' || c == '"' || c == '\'' {
			break
		}
	}
	return s.text[start:s.at]
}

func (s *scanner) skipSpace() {
	for s.at < len(s.text) && s.text[s.at] <= ' ' {
		s.at++
	}
}

func (s *scanner) expect(c byte) error {
	s.skipSpace()
	if s.at == len(s.text) || s.text[s.at] != c {
		return s.unexpected(strconv.Quote(string(c)))
	}
	s.at++
	return nil
}

func (s *scanner) unexpected(wanted string) error {
	if s.at == len(s.text) {
		return s.cutOff()
	}
	found, _ := utf8.DecodeRuneInString(s.text[s.at:])
	return s.fail("the XML has %q where %s belongs", string(found), wanted)
}

const longestEntity = 32

// unescape replaces references to characters. An ampersand that starts none is kept, as some tools leave it bare.
func (s *scanner) unescape(text string) (string, error) {
	if strings.IndexByte(text, '&') < 0 {
		return text, nil
	}
	var plain strings.Builder
	for {
		before, after, found := strings.Cut(text, "&")
		plain.WriteString(before)
		if !found {
			return plain.String(), nil
		}
		name, _, closed := strings.Cut(after[:min(len(after), longestEntity)], ";")
		if !closed || name == "" || strings.ContainsAny(name, " &\n") {
			plain.WriteByte('&')
			text = after
			continue
		}
		character, known := format.Entity(name)
		// Tools write control characters as numbers, though XML forbids some.
		if !known && name[0] != '#' {
			return "", s.fail("the entity &%s; is not one of XML's own, and others are never resolved; write the character itself", name)
		}
		plain.WriteRune(character)
		text = after[len(name)+1:]
	}
}
