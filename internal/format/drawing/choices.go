package drawing

import (
	"cmp"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/modellint/modellint/internal/model/document"
)

// mostBranches bounds the transitions that one transition into a choice becomes.
const mostBranches = 64

// foldChoices replaces each transition into a choice by one for each way through it. A choice that
// cannot be folded stays as a state, and the machine is untranslated.
func (c *Chart) foldChoices() {
	var stuck []*Vertex
	for _, move := range c.moves {
		if move.From.Kind != Choice && move.To.Kind == Choice {
			if _, why := through(move, new(int)); why != "" {
				Untranslated(c.Behavior, move.To.Node.Pos, "the choice %q %s", move.To.Name, why)
				stuck = append(stuck, move.To)
			}
		}
	}
	for len(stuck) > 0 {
		choice := stuck[len(stuck)-1]
		if stuck = stuck[:len(stuck)-1]; choice.Kind == Choice {
			choice.Kind = State
			for _, branch := range choice.out {
				stuck = append(stuck, branch.To)
			}
		}
	}
	var folded []*Move
	for _, move := range c.moves {
		if move.From.Kind != Choice {
			ways, _ := through(move, new(int))
			folded = append(folded, ways...)
		}
	}
	c.moves = folded
}

// through returns the ways from a transition to the next states, or why there are none.
func through(move *Move, visited *int) (ways []*Move, why string) {
	if move.To.Kind != Choice {
		return []*Move{move}, ""
	}
	if *visited += len(move.To.out); *visited > mostBranches || len(move.To.out) == 0 {
		return nil, "leads to no state, in a circle, or in too many ways"
	}
	for _, branch := range move.To.out {
		joined, why := join(move, branch)
		if why != "" {
			return nil, why
		}
		further, why := through(joined, visited)
		if why != "" {
			return nil, why
		}
		ways = append(ways, further...)
	}
	return ways, ""
}

// join makes one transition of one into a choice and one out of it.
func join(move, branch *Move) (*Move, string) {
	joined := &Move{From: move.From, To: branch.To, Pos: branch.Pos, Event: move.Event, Guard: move.Guard, Keys: move.Keys.Without()}
	for _, entry := range branch.Keys.Without("probability").Entries {
		if joined.Keys.Get(entry.Key) == nil {
			joined.Keys.Put(entry)
		} else if entry.Key != "description" && entry.Key != "name" {
			return nil, "has a time or an effect both before and after it; keep one"
		}
	}
	branches := branch.From.out
	switch {
	case len(branches) == 1 && branch.Guard == "":
		joined.Event = cmp.Or(joined.Event, branch.Event)
	case slices.ContainsFunc(branches, func(b *Move) bool { return b.Keys.Get("probability") != nil }):
		if !thin(joined.Keys, chanceOf(branch)) {
			return nil, "needs a rate or a mean time before it, and probabilities that add up to 1, all as numbers"
		}
		joined.Event = cmp.Or(branch.Event, joined.Event)
	case move.Keys.Get("set") != nil:
		return nil, "follows an assignment, which its guards would not see; put a state between them"
	default:
		guard := guardOf(branch)
		if guard == "" {
			return nil, "has a branch with neither a probability nor a guard over states and variables"
		}
		if joined.Guard = guard; move.Guard != "" {
			joined.Guard = "(" + move.Guard + ") and (" + guard + ")"
		}
	}
	return joined, ""
}

func guardOf(branch *Move) string {
	if branch.Guard != "else" {
		if IsCondition(branch.Guard) {
			return branch.Guard
		}
		return ""
	}
	var others []string
	for _, other := range branch.From.out {
		if other != branch {
			others = append(others, "not ("+other.Guard+")")
		}
	}
	slices.Sort(others)
	return cmp.Or(strings.Join(others, " and "), "true")
}

// chanceOf returns the probability of a branch, of which one may be left to be the rest.
// It is 0 unless all are known.
func chanceOf(branch *Move) float64 {
	const tolerance = 1e-6
	var given []float64
	own := -1.0
	for _, other := range branch.From.out {
		if chance := other.Keys.Get("probability"); chance != nil {
			value, err := strconv.ParseFloat(chance.Text, 64)
			if err != nil {
				return 0
			}
			if given = append(given, value); other == branch {
				own = value
			}
		}
	}
	slices.Sort(given)
	rest := 1.0
	for _, value := range given {
		rest -= value
	}
	switch open := len(branch.From.out) - len(given); {
	case open > 1, rest < -tolerance, open == 0 && rest > tolerance:
		return 0
	case own < 0:
		return rest
	}
	return own
}

// thin scales a rate or a mean time to the share of the firings that take one branch.
func thin(keys *document.Node, share float64) bool {
	key, factor := "rate", share
	if keys.Get("rate") == nil {
		key, factor = "after", 1/share
	}
	timing := keys.Get(key)
	if timing == nil || share <= 0 {
		return false
	}
	amount, unit, _ := strings.Cut(timing.Text, " ")
	value, err := strconv.ParseFloat(amount, 64)
	keys.Set(key, document.NewString(timing.Pos, strings.TrimSpace(strconv.FormatFloat(value*factor, 'g', 15, 64)+" "+unit)))
	return err == nil
}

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
