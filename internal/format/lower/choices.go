package lower

import (
	"cmp"
	"slices"
	"strings"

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
		stuck = stuck[:len(stuck)-1]
		if choice.Kind == Choice {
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
	*visited += len(move.To.out)
	if *visited > mostBranches || len(move.To.out) == 0 {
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
	probabilities := make([]*document.Node, len(branches))
	for i, each := range branches {
		probabilities[i] = each.Keys.Get("probability")
	}
	switch {
	case len(branches) == 1 && branch.Guard == "" && (probabilities[0] == nil || probabilities[0].Text == "1"):
		joined.Event = cmp.Or(joined.Event, branch.Event)
	case cmp.Or(probabilities...) != nil:
		// Here a guard only names its branch, which a comparison can hardly be meant to do.
		if IsCondition(branch.Guard) && strings.ContainsAny(branch.Guard, "<=>") {
			return nil, "has both probabilities and a guard over variables; keep one or the other"
		}
		if !Thin(joined.Keys, probabilities, slices.Index(branches, branch)) {
			return nil, ThinNeeds
		}
		joined.Event = cmp.Or(branch.Event, joined.Event)
	case move.Keys.Get("set") != nil:
		return nil, "follows an assignment, which its guards would not see; put a state between them"
	default:
		guard := guardOf(branch)
		if guard == "" {
			return nil, "has a branch with neither a probability nor a guard over states and variables"
		}
		joined.Guard = guard
		if move.Guard != "" {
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
