package activity

import (
	"fmt"
	"slices"
	"strings"

	"github.com/modellint/modellint/internal/model/analysis"
	"github.com/modellint/modellint/transform/flow"
)

// Chain is a fault propagation chain: the failure of each event brings that of all it links to.
type Chain struct {
	Events []ChainEvent // in the order of the flow; the last is the failure of the whole activity
	Links  []Link
}

// ChainEvent is the failure of an action, or the contracted event of a decision's exclusive paths.
type ChainEvent struct {
	Name       string
	Label      string
	Performer  string
	Contracted bool
	External   bool
}

// Link leads from one of a chain's events to another, by their indices.
type Link struct {
	From, To int
	Guard    string // out of a contracted event
}

// shownLinks is how much of a chain an explanation prints.
const shownLinks = 500

// chainOf drops the forks, joins and merges, through which a fault only spreads or converges.
func chainOf(g *flow.Graph) Chain {
	var chain Chain
	index := map[*flow.Node]int{}
	for _, node := range g.Nodes {
		if node.Kind == flow.Action || node.Kind == flow.Decision {
			index[node] = len(chain.Events)
			chain.Events = append(chain.Events, ChainEvent{
				Name: node.Name, Label: node.Label, Performer: node.Performer.Name, Contracted: node.Kind == flow.Decision, External: node.External,
			})
		}
	}
	index[g.End] = len(chain.Events)
	chain.Events = append(chain.Events, ChainEvent{Name: g.Element.Name + " fails"})
	throughControl := func(node *flow.Node) []*flow.Node {
		g.Spend(flow.VisitSteps)
		if _, isEvent := index[node]; isEvent {
			return nil
		}
		g.Spend(len(node.Edges))
		return node.Successors()
	}
	for _, node := range g.Nodes {
		from, isEvent := index[node]
		if !isEvent {
			continue
		}
		for _, edge := range node.Edges {
			for _, reached := range flow.Order(edge.To, throughControl) {
				if to, isEvent := index[reached]; isEvent {
					chain.Links = append(chain.Links, Link{From: from, To: to, Guard: edge.Guard})
				}
			}
		}
	}
	return chain
}

// fanOuts groups the links by where they start, each as its source and its sorted targets.
func (c Chain) fanOuts() (sources, targets []string) {
	for rest := c.Links; len(rest) > 0; {
		first, names := rest[0], []string{}
		for ; len(rest) > 0 && rest[0].From == first.From && rest[0].Guard == first.Guard; rest = rest[1:] {
			names = append(names, c.Events[rest[0].To].Name)
		}
		source := c.Events[first.From].Name
		if first.Guard != "" {
			source += "=" + first.Guard
		}
		slices.Sort(names)
		sources, targets = append(sources, source), append(targets, strings.Join(names, ", "))
	}
	return sources, targets
}

func (c Chain) facts() []analysis.Fact {
	sources, targets := c.fanOuts()
	facts := make([]analysis.Fact, len(sources))
	for i, source := range sources {
		facts[i] = analysis.TextFact("chain "+source, targets[i])
	}
	return facts
}

func (c Chain) section() analysis.Section {
	section := analysis.Section{
		Title: "Fault propagation chain",
		Text:  "When an action fails, all that it leads to fails. The paths out of a decision exclude each other, and form one contracted event.",
	}
	sources, targets := c.fanOuts()
	for i, source := range sources[:min(len(sources), shownLinks)] {
		section.Lines = append(section.Lines, source+" → "+targets[i])
	}
	if len(sources) > shownLinks {
		section.Lines = append(section.Lines, fmt.Sprintf("and %d more", len(sources)-shownLinks))
	}
	return section
}
