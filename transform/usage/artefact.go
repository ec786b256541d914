package usage

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/modellint/modellint/internal/model/analysis"
	"github.com/modellint/modellint/internal/solve/prob"
)

// Artefact is the transition graph of a use case, or the merged one of the system.
type Artefact struct {
	Graph    *Graph
	UseCases []Share // of the system
}

// Share is one use case's part in the system's figure.
type Share struct {
	Name    string
	Weight  float64
	Failure prob.P

	graph *Graph
}

// shownRows is how much of a graph an explanation prints.
const shownRows = 300

// Facts gives each node's chance of failing and each edge's probability, those of concurrent branches too.
func (a *Artefact) Facts() []analysis.Fact {
	var facts []analysis.Fact
	a.Graph.each(func(owner string, g *Graph) {
		for _, node := range g.Nodes[1:] {
			if key := owner + "failure of " + node.Name; node.Failure.Known() {
				facts = append(facts, analysis.NumberFact(key, node.Failure.High.Yes))
			} else {
				facts = append(facts, analysis.TextFact(key, "not known"))
			}
		}
		for _, edge := range g.Edges {
			facts = append(facts, analysis.NumberFact(owner+"edge "+g.StateName(edge.From)+" → "+g.StateName(edge.To), edge.Probability))
		}
	})
	return facts
}

// each visits a graph and, once each, the branches of its composites. owner is empty, or names the branch and ends in a space.
func (g *Graph) each(visit func(owner string, g *Graph)) {
	seen := map[string]bool{}
	var descend func(string, *Graph)
	descend = func(owner string, g *Graph) {
		visit(owner, g)
		for _, node := range g.Nodes {
			if seen[node.Name] {
				continue
			}
			seen[node.Name] = true
			for i, branch := range node.Branches {
				descend(fmt.Sprintf("%s, branch %d: ", node.Name, i+1), branch)
			}
		}
	}
	descend("", g)
}

// Explain gives the use cases, where runs fail, and the graph with its chain.
func (a *Artefact) Explain(context.Context) ([]analysis.Section, error) {
	var sections []analysis.Section
	if a.UseCases != nil {
		sections = append(sections, a.useCaseSection())
	}
	if a.Graph.known() {
		sections = append(sections, a.Graph.blameSection())
	}
	a.Graph.each(func(owner string, g *Graph) {
		section := analysis.Section{Title: owner + "Component transition graph and Markov chain", Columns: []string{"From", "To", "In the graph", "In the chain"}}
		for _, edge := range g.Edges[:min(len(g.Edges), shownRows)] {
			inChain := "not known"
			if failure := g.Nodes[edge.From].Failure; failure.Known() {
				inChain = analysis.Figure(failure.High.No * edge.Probability)
			}
			section.Rows = append(section.Rows, []string{g.StateName(edge.From), g.StateName(edge.To), analysis.Figure(edge.Probability), inChain})
		}
		if len(g.Edges) > shownRows {
			section.Text = fmt.Sprintf("These are the first %d of %d edges.", shownRows, len(g.Edges))
		}
		sections = append(sections, section)
	})
	return sections, nil
}

func (a *Artefact) useCaseSection() analysis.Section {
	section := analysis.Section{
		Title: "Use cases",
		Text: "The system's reliability is the weighted mean of these. The merged chain below gives merged_reliability, " +
			"which can flatter, since it lets a run end early.",
		Columns: []string{"Use case", "Weight", "Reliability", "Probability"},
	}
	for _, share := range a.UseCases {
		row := []string{share.Name, analysis.Figure(share.Weight), "not known", "not known"}
		if share.Failure.Known() {
			row[2], row[3] = analysis.Digits(share.Failure.No, 10), analysis.Figure(share.Failure.Yes)
		}
		section.Rows = append(section.Rows, row)
	}
	return section
}

// blameSection ranks the nodes by the chance that a run fails there.
func (g *Graph) blameSection() analysis.Section {
	section := analysis.Section{Title: "Where runs fail", Columns: []string{"Node", "Fails per visit", "Visits per run", "Runs that fail here"}}
	visits := g.visits(func(i Interval) prob.P { return i.High }, func(int) {}) // it was once solved within the limit
	lost := func(i int) float64 { return visits[i] * g.Nodes[i].Failure.High.Yes }
	var ranked []int
	for i := 1; i < len(g.Nodes); i++ {
		ranked = append(ranked, i)
	}
	slices.SortStableFunc(ranked, func(a, b int) int { return cmp.Compare(lost(b), lost(a)) })
	for _, i := range ranked[:min(len(ranked), shownRows)] {
		section.Rows = append(section.Rows, []string{
			g.Nodes[i].Name, analysis.Figure(g.Nodes[i].Failure.High.Yes), analysis.Figure(visits[i]), analysis.Figure(lost(i)),
		})
	}
	return section
}
