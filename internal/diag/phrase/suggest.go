package phrase

import (
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/agnivade/levenshtein"
)

const (
	mostChoices = 8
	// A file with thousands of wrong names must not cost their number times all the right ones.
	mostCompared = 2000
	longestName  = 200
)

// Suggest returns the end of a message about a name that is not among the choices:
// `; did you mean "x"?`, or the choices themselves, or nothing when there are none.
func Suggest(name string, choices []string) string {
	if nearest, ok := Nearest(name, choices); ok {
		return fmt.Sprintf("; did you mean %q?", nearest)
	}
	if len(choices) == 0 {
		return ""
	}
	if len(choices) > mostChoices {
		return "; choose from " + strings.Join(Quoted(choices[:mostChoices]), ", ") +
			fmt.Sprintf(" and %d more", len(choices)-mostChoices)
	}
	return "; choose " + Or(Quoted(slices.Sorted(slices.Values(choices))))
}

// Nearest returns the choice that name is most likely a slip for, if any is close.
func Nearest(name string, choices []string) (string, bool) {
	length := utf8.RuneCountInString(name)
	if length > longestName {
		return "", false
	}
	name = strings.ToLower(name)
	best, bestDistance := "", min(length-1, max(2, length/3))+1
	for _, choice := range choices[:min(len(choices), mostCompared)] {
		if len(choice) > 4*longestName {
			continue
		}
		distance := levenshtein.ComputeDistance(name, strings.ToLower(choice))
		if distance < bestDistance || distance == bestDistance && choice < best {
			best, bestDistance = choice, distance
		}
	}
	return best, best != ""
}
