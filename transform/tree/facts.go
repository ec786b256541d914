package tree

import (
	"cmp"
	"crypto/sha256"
	"fmt"
	"slices"
	"strings"

	"github.com/modellint/modellint/internal/model/analysis"
	"github.com/modellint/modellint/internal/solve/faulttree"
)

// longestInline is the longest formula that stands for a gate with no name. A longer one gets a
// fact of its own, so that nesting and sharing cannot blow up a line.
const longestInline = 200

func facts(top faulttree.Node) []analysis.Fact {
	events, gates := faulttree.Contents(top)
	list := eventFacts(events)
	names := make(map[faulttree.Node]string, len(events)+len(gates))
	for _, event := range events {
		names[event] = event.Name
	}
	for _, gate := range gates {
		text := formula(gate, names)
		name := gate.Name
		switch {
		case name == "" && len(text) <= longestInline:
			names[gate] = text
			continue
		case name == "":
			digest := sha256.Sum256([]byte(text))
			name = fmt.Sprintf("#%x", digest[:6])
		}
		names[gate] = name
		list = append(list, analysis.TextFact("gate "+name, text))
	}
	return distinct(append(list, analysis.TextFact("top", names[top])))
}

func eventFacts(events []*faulttree.Event) []analysis.Fact {
	var list []analysis.Fact
	choices := map[*faulttree.Choice][]string{}
	for _, event := range events {
		key := analysis.EventKey(event.Name)
		if event.Kind == faulttree.Condition {
			key = "condition " + event.Name
		}
		if event.Chance.Known() {
			list = append(list, analysis.NumberFact(key, event.Chance.Yes))
		} else {
			list = append(list, analysis.TextFact(key, "no number"))
		}
		if event.Choice != nil {
			choices[event.Choice] = append(choices[event.Choice], event.Name)
		}
	}
	for choice, outcomes := range choices {
		slices.Sort(outcomes)
		if len(outcomes) > 1 {
			list = append(list, analysis.TextFact("exclusive "+choice.Name, strings.Join(outcomes, ", ")))
		}
	}
	return list
}

// distinct sorts facts, drops repeats, and numbers the different ones that have the same key.
func distinct(list []analysis.Fact) []analysis.Fact {
	slices.SortFunc(list, func(a, b analysis.Fact) int {
		if a.Key != b.Key {
			return cmp.Compare(a.Key, b.Key)
		}
		return cmp.Or(cmp.Compare(a.Text, b.Text), cmp.Compare(a.Number, b.Number))
	})
	list = slices.Compact(list)
	for first, i := 0, 1; i < len(list); i++ {
		if list[i].Key == list[first].Key {
			list[i].Key += fmt.Sprintf(" (%d)", i-first+1)
		} else {
			first = i
		}
	}
	return list
}

func formula(gate *faulttree.Gate, names map[faulttree.Node]string) string {
	if len(gate.Inputs) == 0 {
		return gate.Connective()
	}
	inputs := make([]string, len(gate.Inputs))
	for i, input := range gate.Inputs {
		inputs[i] = names[input]
	}
	if gate.Op == faulttree.Inhibit {
		slices.Sort(inputs[:len(inputs)-1])
	} else {
		slices.Sort(inputs)
	}
	return gate.Connective() + "(" + strings.Join(inputs, ", ") + ")"
}
