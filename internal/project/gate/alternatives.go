package gate

// mostAlternatives bounds the work on one pattern.
const mostAlternatives = 1000

// Alternative is one arm of {a,b} in a pattern.
type Alternative struct {
	// Pattern is the pattern with Text in place of the braces. Before and After are the rest of it.
	Pattern, Before, Text, After string
}

// Alternatives returns the arms of all the braces in a pattern of ids or of paths. An empty arm,
// which only makes the others optional, is left out.
func Alternatives(pattern string) []Alternative { return alternativesIn("", pattern, "", nil) }

func alternativesIn(before, text, after string, found []Alternative) []Alternative {
	var marks []int // the opening brace, and the commas since
	depth := 0
	for i := 0; i < len(text); i++ {
		switch text[i] {
		case '\\':
			i++
		case '{':
			depth++
			if depth == 1 {
				marks = []int{i}
			}
		case ',':
			if depth == 1 {
				marks = append(marks, i)
			}
		case '}':
			if depth == 1 {
				found = addArms(before, text, after, append(marks, i), found)
			}
			depth = max(depth-1, 0)
		}
	}
	return found
}

func addArms(before, text, after string, marks []int, found []Alternative) []Alternative {
	before, after = before+text[:marks[0]], text[marks[len(marks)-1]+1:]+after
	for i := 1; i < len(marks) && len(found) < mostAlternatives; i++ {
		arm := text[marks[i-1]+1 : marks[i]]
		if arm != "" {
			found = append(found, Alternative{Pattern: before + arm + after, Before: before, Text: arm, After: after})
			found = alternativesIn(before, arm, after, found)
		}
	}
	return found
}
