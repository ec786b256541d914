package model

import (
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"
)

// A unit or a name may be several words, and may hold what is elsewhere an operator: 2 /h,
// failures per million hours, lambda-du. Each is the longest phrase that is one.

func isWordPart(r rune) bool {
	return r == '_' || unicode.IsLetter(r) || unicode.IsNumber(r) || unicode.IsMark(r)
}

// wordEnd returns where the word at start ends, which is start if there is none.
func wordEnd(text string, start int) int {
	return len(text) - len(strings.TrimLeftFunc(text[start:], isWordPart))
}

// phraseEnds returns where a phrase of words, spaces and the given signs may end, the furthest first.
func phraseEnds(text string, start int, signs string) []int {
	var ends []int
	for at := start; at < len(text) && len(ends) < longestPhrase; {
		sign, length := utf8.DecodeRuneInString(text[at:])
		switch {
		case isWordPart(sign):
			at = wordEnd(text, at)
		case unicode.IsSpace(sign):
			at += length
			continue
		case strings.ContainsRune(signs, sign):
			at += length
		default:
			at = len(text) + 1
			continue
		}
		ends = append(ends, at)
	}
	slices.Reverse(ends)
	return ends
}

const signsOfNames = "-."

// nameEnd returns where the longest parameter's name at start ends, which is start if there is none.
func (p *formulaParser) nameEnd(start int) int {
	for _, end := range phraseEnds(p.text, start, signsOfNames) {
		if p.isName(p.text[start:end]) {
			return end
		}
	}
	return start
}

// unitEnd returns where the unit that follows an operand ends, which is start if there is none.
func (p *formulaParser) unitEnd(start int) int {
	for _, end := range phraseEnds(p.text, start, "/%^-⁻") {
		if p.isUnit(start, end) {
			return end
		}
	}
	return start
}

func (p *formulaParser) isUnit(start, end int) bool {
	written := p.text[start:end]
	next, length := signAt(strings.TrimSpace(p.text[end:]))
	if length > 0 && !strings.ContainsRune("+-*/^),", next) {
		return false
	}
	if strings.Contains(written, " -") || strings.Contains(written, "- ") { // 8 h - 1 is no rate
		return false
	}
	before, after, divides := strings.Cut(written, "/")
	if divides {
		divisor := len(p.text) - len(strings.TrimLeftFunc(p.text[end-len(after):], unicode.IsSpace))
		isNumber := leadingNumber().MatchString(p.text[divisor:])
		isSetOffAsUnit := strings.HasSuffix(before, " ") && !strings.HasPrefix(after, " ")
		if isNumber || p.nameEnd(divisor) > divisor && !isSetOffAsUnit {
			return false
		}
	}
	_, err := ParseUnit(strings.TrimSpace(written))
	return err == nil
}

// PossibleNames lists every phrase of a text that could name a parameter, were the text a formula.
func PossibleNames(text string) []string {
	if len(text) > longestFormula {
		return nil
	}
	var names []string
	for at := 0; at < len(text); {
		end := wordEnd(text, at)
		if text[at] == '\'' {
			p := formulaParser{text: text, at: at}
			if quoted, err := p.quoted(); err == nil {
				names, at = append(names, quoted.name), quoted.end
				continue
			}
		}
		if end > at {
			for _, end := range phraseEnds(text, at, signsOfNames) {
				names = append(names, text[at:end])
			}
		}
		_, length := utf8.DecodeRuneInString(text[at:])
		at = max(end, at+length)
	}
	return names
}

// QuoteName writes a parameter's name so that a formula reads it as that name wherever it stands.
func QuoteName(name string) string {
	first, _ := utf8.DecodeRuneInString(name)
	unit, _ := ParseUnit(name)
	if unit.Dimension != Time && wordEnd(name, 0) == len(name) && !unicode.IsNumber(first) {
		return name
	}
	return "'" + strings.ReplaceAll(name, "'", "''") + "'"
}
