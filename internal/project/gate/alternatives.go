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
	for {
		head, arms, tail := firstBraces(text)
		if arms == nil {
			return found
		}
		ahead, behind := before+head, tail+after
		for _, arm := range arms {
			if arm != "" && len(found) < mostAlternatives {
				found = append(found, Alternative{Pattern: ahead + arm + behind, Before: ahead, Text: arm, After: behind})
				found = alternativesIn(ahead, arm, behind, found)
			}
		}
		before, text = before+text[:len(text)-len(tail)], tail
	}
}

// armsOf writes out a pattern's braces. It stops once it has more than mostArms.
func armsOf(pattern string) []string {
	var written []string
	for pending := []string{pattern}; len(pending) > 0; pending = pending[1:] {
		if len(written)+len(pending) > mostArms {
			return append(written, pending...)
		}
		head, arms, tail := firstBraces(pending[0])
		if arms == nil {
			written = append(written, pending[0])
		}
		for _, arm := range arms {
			pending = append(pending, head+arm+tail)
		}
	}
	return written
}

// firstBraces cuts a text at its first outermost pair of braces. Without one, there are no arms.
func firstBraces(text string) (head string, arms []string, tail string) {
	depth, start := 0, 0
	for i := 0; i < len(text); i++ {
		switch c := text[i]; {
		case c == '\\':
			i++
		case c == '{' && depth == 0:
			depth, head, start = 1, text[:i], i+1
		case c == '{':
			depth++
		case c == ',' && depth == 1:
			arms, start = append(arms, text[start:i]), i+1
		case c == '}' && depth == 1:
			return head, append(arms, text[start:i]), text[i+1:]
		case c == '}' && depth > 1:
			depth--
		}
	}
	return "", nil, ""
}
