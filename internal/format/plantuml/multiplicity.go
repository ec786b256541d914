package plantuml

import (
	"slices"
	"strconv"
	"strings"

	"github.com/modellint/modellint/internal/format/lower"
)

var (
	dots       = pattern(`\s*(?:\.{2,}|…)\s*`)
	constraint = pattern(`\{[^{}]*\}|<<[^<>]*>>|«[^«»]*»`)
	bounds     = pattern(`^(?:x|×)?(\d+)(?:x|×)?$|^(?:\d+|[mn])?(?:\.\.|-|,)(\S+)$`)
	roleName   = pattern(`^[-+#~]? ?[\pL_][\pL\pM\d_]*$`)

	// A vote such as 2oo3, and digits in groups such as 1,000, would pass for other bounds.
	unclearCount = pattern(`(?i)(?:^|[^\pL\d])\d+(?:\s*(?:oo|of|out of|/)\s*\d|[,'’ ]\d{3}(?:\D|$))`)

	// In the middle of a link, `4 wheels` and `wheels[4]` count, and `channel 2` does not.
	countedRole = pattern(`^\d+x? |\[.*\]|\.\.`)
)

// readEnd splits the label at the end of a link into its upper bound and its role.
// The bound is a whole number, "*", or empty where the label has none.
func readEnd(text string) (count, role string) {
	text = dots().ReplaceAllString(constraint().ReplaceAllString(text, " "), "..")
	var words []string
	for _, word := range strings.FieldsFunc(text, func(r rune) bool { return strings.ContainsRune(" []()", r) }) {
		if bound := upperBound(word); bound != "" {
			count = larger(count, bound)
		} else if count == "" || word != "or" && word != "to" {
			words = append(words, word)
		}
	}
	return count, strings.TrimLeft(strings.Join(words, " "), "+-#~ ")
}

func upperBound(word string) string {
	word = strings.ToLower(strings.TrimSuffix(word, ","))
	if at := slices.Index([]string{"zero", "one", "two", "three", "four", "five", "six", "seven", "eight", "nine", "ten"}, word); at >= 0 {
		return strconv.Itoa(at)
	}
	if slices.Contains([]string{"*", "n", "m", "many", "more", "several", "∞", "+"}, word) {
		return "*"
	}
	m := bounds().FindStringSubmatch(word)
	switch {
	case m != nil && (isDigit(word[0]) || m[2] == "" || strings.Contains(word, "..")):
		if n, err := strconv.Atoi(m[1] + m[2]); err == nil && n >= 0 {
			return strconv.Itoa(n)
		}
		return "*"
	case word != "" && isDigit(word[0]) && strings.ContainsAny(word, "+*."):
		return "*"
	}
	return ""
}

func isDigit(b byte) bool { return b >= '0' && b <= '9' }

// larger compares bounds that have no leading zeros.
func larger(a, b string) string {
	if a == "*" || b != "*" && (len(a) > len(b) || len(a) == len(b) && a > b) {
		return a
	}
	return b
}

func countOf(bound string) lower.Count {
	if n, err := strconv.Atoi(bound); err == nil {
		return lower.Count(n)
	}
	return lower.Unbounded
}

// isVerb knows the labels that only say that a link is a composition.
func isVerb(text string) bool {
	first, _, _ := strings.Cut(strings.ToLower(strings.Trim(text, "<> ")), " ")
	return slices.Contains([]string{
		"has", "have", "contains", "contain", "owns", "own", "holds", "hold", "includes", "include", "comprises",
		"consists", "composes", "composed", "compose", "composition", "composite", "uses", "use", "manages", "creates",
		"stores", "embeds", "aggregates", "maintains", "keeps", "defines", "provides", "part", "is",
	}, first)
}

// isRole reports whether the label in the middle of a link names the part, as `spare` does.
func isRole(text string) bool { return roleName().MatchString(text) && !isVerb(text) }
