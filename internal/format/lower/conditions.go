package lower

import (
	"slices"
	"strings"
	"unicode"
)

// IsCondition tells an expression of the native format from prose and from code, by whether its
// operands and operators take turns. Whether its names are known is for the analysis to say.
func IsCondition(text string) bool {
	wantOperand, open := true, 0
	for text = strings.TrimSpace(text); text != ""; text = strings.TrimSpace(text) {
		word := nextWord(text)
		text = text[len(word):]
		switch {
		case word == "(" && wantOperand:
			open++
		case word == ")" && !wantOperand && open > 0:
			open--
		case wantOperand && (word == "not" || word == "!" || word == "-"):
		case slices.Contains([]string{"and", "or", "&&", "||", "==", "=", "!=", "<", "<=", ">", ">=", "+", "-", "*", "/", "%"}, word):
			if wantOperand {
				return false
			}
			wantOperand = true
		case wantOperand && isOperand(word):
			wantOperand = false
		default:
			return false
		}
	}
	return !wantOperand && open == 0
}

func isNamePart(r rune) bool {
	return r == '_' || unicode.IsLetter(r) || unicode.IsDigit(r) || unicode.IsMark(r)
}

// nextWord returns the operator, or the name with its dots and quotes, that begins a text.
func nextWord(text string) string {
	quoted := false
	end := strings.IndexFunc(text, func(r rune) bool {
		quoted = quoted != (r == '\'')
		return !quoted && r != '\'' && r != '.' && !isNamePart(r)
	})
	switch {
	case end < 0:
		return text
	case end > 0:
		return text[:end]
	case len(text) > 1 && slices.Contains([]string{"&&", "||", "==", "!=", "<=", ">="}, text[:2]):
		return text[:2]
	}
	return text[:1]
}

func isOperand(word string) bool {
	if word[0] >= '0' && word[0] <= '9' {
		return strings.Trim(word, "0123456789") == ""
	}
	return word != "else" && strings.Count(word, "'")%2 == 0 && !strings.HasSuffix(word, ".") &&
		strings.IndexFunc(word, func(r rune) bool { return r == '\'' || isNamePart(r) }) == 0
}

// Combine joins with "and" or "or" the distinct conditions that are not empty.
func Combine(operator string, conditions []string) string {
	seen := map[string]bool{"": true}
	var terms []string
	for _, term := range conditions {
		if !seen[term] {
			seen[term], terms = true, append(terms, term)
		}
	}
	for i, term := range terms {
		if len(terms) > 1 && operator == "and" && (strings.Contains(term, "|") || strings.Contains(term, "or")) {
			terms[i] = "(" + term + ")"
		}
	}
	return strings.Join(terms, " "+operator+" ")
}

// Shorten cuts a text to what a message can quote.
func Shorten(text string) string {
	const most = 60
	if runes := []rune(text); len(runes) > most {
		return string(runes[:most]) + "…"
	}
	return text
}
