// Package views turns the artefact of each method into diagrams.
//
// Each kind of picture first gives its whole graph. That is then folded to what a reader can take
// in, or compared with the graph from before a change.
package views

import (
	"context"
	"fmt"
	"slices"

	"github.com/modellint/modellint/internal/diag/phrase"
	"github.com/modellint/modellint/internal/diagram"
	"github.com/modellint/modellint/internal/diagram/sequence"
	"github.com/modellint/modellint/internal/model/analysis"
	"github.com/modellint/modellint/internal/solve/guarded"
	"github.com/modellint/modellint/transform/activity"
	"github.com/modellint/modellint/transform/fmmd"
	"github.com/modellint/modellint/transform/usage"
)

// arcLines is the most lines of text on one arrow.
const arcLines = 4

// View is one picture of an analysis.
type View struct {
	Name string // for --view
	Kind string // such as "Fault tree"

	analysis *analysis.Analysis
	graph    func(context.Context, *analysis.Analysis) (*graph, error) // nil for a sequence diagram
}

// Views lists the pictures of an analysis, the most telling first.
func Views(a *analysis.Analysis) []View {
	var views []View
	for _, kind := range []struct {
		applies bool
		View
	}{
		{is[staticTree](a), View{Name: "tree", Kind: "Fault tree", graph: faultTree}},
		{is[*activity.Artefact](a), View{Name: "propagation", Kind: "Fault propagation chain", graph: propagationChain}},
		{is[causeSource](a), View{Name: "tree", Kind: "Causal tree", graph: causalTree}},
		{is[sequence.Source](a), View{Name: "sequence", Kind: "Sequence diagram"}},
		{is[*usage.Artefact](a), View{Name: "graph", Kind: "Component transition graph", graph: transitionGraph}},
		{is[*usage.Artefact](a), View{Name: "chain", Kind: "Markov chain", graph: usageChain}},
		{is[guarded.Exportable](a) && !is[*usage.Artefact](a), View{Name: "chain", Kind: "Markov chain", graph: stateChain}},
		{is[*fmmd.Table](a), View{Name: "hierarchy", Kind: "FMMD hierarchy", graph: hierarchy}},
	} {
		kind.analysis = a
		if kind.applies {
			views = append(views, kind.View)
		}
	}
	return views
}

func is[T any](a *analysis.Analysis) bool {
	_, ok := a.Artefact.(T)
	return ok
}

// Find returns the view of that name, or the first if the name is empty.
func Find(a *analysis.Analysis, name string) (View, error) {
	var names []string
	for _, view := range Views(a) {
		if name == "" || name == view.Name {
			return view, nil
		}
		names = append(names, view.Name)
	}
	return View{}, fmt.Errorf("it has no view %q; choose %s", name, phrase.Or(phrase.Quoted(names)))
}

// Draw returns the picture, folded if it is large. id is the analysis's, for the title.
func (v View) Draw(ctx context.Context, id string) (diagram.Drawing, error) {
	title := v.Kind + " of " + id
	if v.graph == nil {
		return causeSequence(v.analysis, title), nil
	}
	g, err := v.graph(ctx, v.analysis)
	if err != nil {
		return nil, err
	}
	fold := foldGraph
	if g.tree {
		fold = foldTree
	}
	d := fold(g)
	d.Title, d.Notes = title, append(d.Notes, g.notes...)
	if v.analysis.Incomplete {
		d.Notes = append(d.Notes, "This picture lacks something that could not be translated or is not given; modellint check names it.")
	}
	return d, ctx.Err()
}

// graph is a picture with nothing left out. In a tree, several gates may share an input.
type graph struct {
	vertices []*vertex // the top or the start first
	tree     bool
	notes    []string

	noun, basis string // what a vertex is, and by what the shown ones are chosen
	room        int    // how many vertices are shown
	upwards     bool   // the arcs lead from a whole to its parts, so they get no arrow
	partial     bool   // it is only the first part of something larger
}

type vertex struct {
	diagram.Node
	key    string  // the same before and after a change
	alias  string  // names it out of context, if Name does not
	weight float64 // the heaviest are shown
	arcs   []arc

	figure func() string // a detail that is worked out only if the vertex is shown
}

type arc struct {
	to     *vertex
	lines  []string
	weight float64
	mark   diagram.Mark
	bridge bool // it stands for a path, and is no part of the model
}

func (g *graph) add(key string, node diagram.Node) *vertex {
	v := &vertex{Node: node, key: key}
	g.vertices = append(g.vertices, v)
	return v
}

// figure writes a number briefly, and never rounds it up to 1.
func figure(number float64) string {
	digits := 3
	for ; number < 1 && digits < 16 && analysis.Digits(number, digits) == "1"; digits++ {
	}
	return analysis.Digits(number, digits)
}

func probability(p float64) string { return "p = " + figure(p) }

// topProbability words the figure that the analysis itself reports, if it has one.
func topProbability(a *analysis.Analysis) []string {
	value, known := a.Metrics[analysis.Probability]
	switch {
	case !known:
		return nil
	case value.Exact():
		return []string{probability(value.Number)}
	case value.Number == value.High:
		return []string{"p ≤ " + figure(value.Number)}
	}
	return []string{"p ≈ " + figure(value.Number)}
}

// labelled names an element, with its label if that says more.
func labelled(name, label string) diagram.Node {
	if label == "" || label == name {
		return diagram.Node{Name: name}
	}
	return diagram.Node{Name: name, Details: []string{label}}
}

// link adds an arc. If there is one to that vertex already, it gets the line and the weight.
func (v *vertex) link(to *vertex, weight float64, line string) {
	i := slices.IndexFunc(v.arcs, func(a arc) bool { return a.to == to })
	if i < 0 {
		i, v.arcs = len(v.arcs), append(v.arcs, arc{to: to})
	}
	a := &v.arcs[i]
	a.weight += weight
	switch {
	case line == "":
	case len(a.lines) < arcLines:
		a.lines = append(a.lines, line)
	default:
		a.lines[arcLines-1] = "and more"
	}
}
