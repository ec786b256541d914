package tree

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/modellint/modellint/internal/diag/phrase"
	"github.com/modellint/modellint/internal/model/analysis"
	"github.com/modellint/modellint/internal/solve/faulttree"
)

// Where an outline is folded.
const (
	outlineLines  = 400
	outlineInputs = 25
	outlineDepth  = 30
)

// outline draws the tree as indented lines. A large one is shown only to the depth that fits.
func outline(top faulttree.Node) []string {
	var lines []string
	for depth := 1; depth <= outlineDepth; depth++ {
		o := outliner{depth: depth, opened: map[*faulttree.Gate]bool{}}
		o.draw(top, "", "", 0)
		if len(o.lines) > outlineLines {
			break
		}
		lines = o.lines
		if !o.folded {
			break
		}
	}
	return lines
}

type outliner struct {
	depth  int
	opened map[*faulttree.Gate]bool
	lines  []string
	folded bool // whether depth hid anything
}

// draw puts lead before the node's own line, and indent before those of its inputs.
func (o *outliner) draw(node faulttree.Node, lead, indent string, depth int) {
	line := lead + caption(node)
	gate, _ := node.(*faulttree.Gate)
	switch {
	case gate == nil || len(gate.Inputs) == 0 || len(o.lines) > outlineLines:
		o.lines = append(o.lines, line)
		return
	case o.opened[gate] && (gate.Name != "" || len(gate.Inputs) > 1):
		o.lines = append(o.lines, line+"  (as above)")
		return
	case depth == o.depth:
		o.lines, o.folded = append(o.lines, line+"  ("+phrase.Count(len(gate.Inputs), "input")+" not shown)"), true
		return
	}
	o.lines, o.opened[gate] = append(o.lines, line), true
	inputs := slices.SortedStableFunc(slices.Values(gate.Inputs), func(a, b faulttree.Node) int {
		return cmp.Or(cmp.Compare(place(a), place(b)), cmp.Compare(sortName(a), sortName(b)))
	})
	for i, input := range inputs {
		switch {
		case i == len(inputs)-1:
			o.draw(input, indent+"└─ ", indent+"   ", depth+1)
		case i == outlineInputs:
			o.lines = append(o.lines, fmt.Sprintf("%s└─ and %d more", indent, len(inputs)-i))
			return
		default:
			o.draw(input, indent+"├─ ", indent+"│  ", depth+1)
		}
	}
}

// place puts conditions first, then faults, then gates.
func place(node faulttree.Node) int {
	event, ok := node.(*faulttree.Event)
	switch {
	case !ok:
		return 2
	case event.Kind == faulttree.Condition:
		return 0
	}
	return 1
}

// sortName is the node's name or, for a gate without one, the least name among its inputs.
func sortName(node faulttree.Node) string {
	least := name(node)
	if gate, ok := node.(*faulttree.Gate); ok && least == "" {
		for _, input := range gate.Inputs {
			if other := name(input); other != "" && (least == "" || other < least) {
				least = other
			}
		}
	}
	return least
}

func name(node faulttree.Node) string {
	if gate, ok := node.(*faulttree.Gate); ok {
		return gate.Name
	}
	return node.(*faulttree.Event).Name
}

var kindNotes = [...]string{faulttree.External: "(external)", faulttree.Undeveloped: "(undeveloped)", faulttree.Condition: "(condition)"}

func caption(node faulttree.Node) string {
	words, label := []string{name(node)}, ""
	switch node := node.(type) {
	case *faulttree.Gate:
		words, label = append(words, strings.ToUpper(node.Connective())), node.Label
	case *faulttree.Event:
		words, label = append(words, figureIf(node.Chance.Known(), node.Chance.Yes), kindNotes[node.Kind]), node.Label
	}
	if label != "" && label != name(node) {
		words = append(words, `"`+strings.Join(strings.Fields(label), " ")+`"`)
	}
	return strings.Join(slices.DeleteFunc(words, func(word string) bool { return word == "" }), "  ")
}

func figureIf(known bool, figure float64) string {
	if !known {
		return "no number"
	}
	return analysis.Figure(figure)
}
