package syntax

import (
	"fmt"
	"regexp"
	"strings"
	"sync"
	"unicode/utf8"

	"github.com/modellint/modellint/internal/diag/source"
	"github.com/modellint/modellint/internal/format"
	"github.com/modellint/modellint/internal/format/plantuml/preprocess"
)

// scanner hands the statements of a diagram to one grammar.
type scanner struct {
	Diagram
	source   *preprocess.Diagram
	kind     string
	at       int
	line     preprocess.Line // the statement at hand
	patience int             // how many problems end the attempt
	room     int             // levels of nesting that are allowed
	notes    map[string]bool // the names of notes, to which links may lead

	statements, rejected int
}

// next moves to the next line that is not decoration, and reports whether there is one.
func (s *scanner) next() bool {
	for len(s.Problems) < s.patience && s.at < len(s.source.Lines) {
		s.line = s.source.Lines[s.at]
		s.at++
		if s.skipDecoration() {
			continue
		}
		if s.line.Unknown != "" {
			s.hide("this line depends on %s, whose value is not known here; write the text out", s.line.Unknown)
		}
		s.statements++
		if s.statements == 1 {
			s.FirstStatement = s.at - 1
		}
		return true
	}
	return false
}

// fit says how well the grammar suits the diagram.
func (s *scanner) fit() int { return s.statements - 2*s.rejected }

// more takes the next line as it is, as part of a statement that runs over several.
func (s *scanner) more() (preprocess.Line, bool) {
	if s.at == len(s.source.Lines) {
		return preprocess.Line{}, false
	}
	s.at++
	return s.source.Lines[s.at-1], true
}

// upcoming returns the text of the line that more would take.
func (s *scanner) upcoming() string {
	if s.at == len(s.source.Lines) {
		return ""
	}
	return s.source.Lines[s.at].Text
}

// until takes lines up to one that closes the statement at hand, and returns those before it.
func (s *scanner) until(closer string, closes func(string) bool) (before []Text) {
	for line, ok := s.more(); ok; line, ok = s.more() {
		if closes(line.Text) {
			return before
		}
		before = append(before, Text{line.Text, line.Pos})
	}
	s.unclosed(s.line.Pos, closer)
	return nil
}

// linesThrough takes lines up to and with one that ends in the closer, which it leaves out.
func (s *scanner) linesThrough(closer string) []Text {
	before := s.until(closer, func(line string) bool { return strings.HasSuffix(line, closer) })
	last := s.source.Lines[s.at-1]
	return append(before, Text{strings.TrimSuffix(last.Text, closer), last.Pos})
}

// text returns a piece of the statement at hand.
func (s *scanner) text(piece string) Text {
	piece = strings.TrimSpace(piece)
	return Text{Value: piece, Pos: s.line.At(piece)}
}

func (s *scanner) failAt(pos source.Pos, format string, args ...any) {
	if len(s.Problems) < s.patience {
		s.Problems = append(s.Problems, Problem{Pos: pos, Message: fmt.Sprintf(format, args...)})
	}
}

func (s *scanner) unclosed(pos source.Pos, closer string) {
	s.failAt(pos, "this is never closed; end it with `%s`", closer)
}

// stray reports a statement that continues or closes a block which is not the open one.
func (s *scanner) stray(opener string) {
	s.failAt(s.line.Pos, "`%s` has no open `%s` before it", excerpt(s.line.Text), opener)
}

// deepen checks the number of open blocks against the limit.
func (s *scanner) deepen(open int) {
	if open > s.room && len(s.Problems) < s.patience {
		s.Problems = append(s.Problems, Problem{Pos: s.line.Pos, TooDeep: true})
		s.patience = len(s.Problems)
	}
}

func (s *scanner) hide(format string, args ...any) {
	s.Hidden = append(s.Hidden, Text{Value: fmt.Sprintf(format, args...), Pos: s.line.Pos})
}

var (
	macroCall  = pattern(`^(\$?[\pL_][\pL\pM\d_]*)(?:\s*\(.*\))?\s*\{?$`)
	layoutCall = pattern(`^(?:LAYOUT_|SHOW_|HIDE_|Lay_|Add\w+Tag$|Update\w+Style$)`)
)

// reject deals with a statement that the grammar does not know. After an include that was not
// fetched it may be a macro, and reject reports whether it was taken for one.
func (s *scanner) reject() bool {
	call := macroCall().FindStringSubmatch(s.line.Text)
	switch {
	case s.line.Unknown != "", call != nil && s.source.LacksFile && !isActivityWord(call[1]):
		return true
	case call != nil && s.source.Library != "" && (strings.Contains(call[0], "(") || strings.Contains(call[1], "_")) &&
		!isActivityWord(call[1]):
		if !layoutCall().MatchString(call[1]) {
			s.hide("%s is a macro of %s, which is not fetched, so what it draws is missing; draw it in plain PlantUML", call[1], s.source.Library)
		}
		return true
	}
	s.rejected++
	s.failAt(s.line.Pos, "`%s` is not a statement of %s", excerpt(s.line.Text), s.kind)
	return false
}

func excerpt(text string) string {
	const longest = 60
	if utf8.RuneCountInString(text) <= longest {
		return text
	}
	return string([]rune(text)[:longest]) + "…"
}

// pattern compiles an expression when it is first used. Keywords match in any case.
func pattern(expression string) func() *regexp.Regexp {
	return sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`(?i)` + expression) })
}

func isNameStart(text string) bool {
	r, _ := utf8.DecodeRuneInString(text)
	return format.IsNamePart(r)
}

// keyword returns the first word of a text in lower case, and what follows it.
func keyword(text string) (word, rest string) {
	rest = strings.TrimLeftFunc(text, format.IsNamePart)
	return strings.ToLower(text[:len(text)-len(rest)]), strings.TrimSpace(rest)
}

// squeezed spells a short closing line, such as `End Note`, in one way.
func squeezed(text string) string {
	const longest = 40
	if len(text) > longest {
		return ""
	}
	return strings.ToLower(strings.Join(strings.Fields(strings.TrimSuffix(text, ";")), ""))
}
