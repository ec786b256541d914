package views

import (
	"cmp"
	"context"
	"slices"
	"strings"

	"github.com/modellint/modellint/internal/diagram"
	"github.com/modellint/modellint/internal/diagram/unfolded"
	"github.com/modellint/modellint/internal/model/analysis"
)

// The size of the picture of a change.
const (
	changedNodes  = 12
	changedArrows = 24
	changedLevels = 4 // how many gates above a change are shown with it
)

// Difference is the part of a picture that a change touched, with a little of what is around it.
// Its marks are Added, Removed and Changed alone.
type Difference struct {
	diagram.Diagram
	Omitted int // how many more nodes were touched
}

// pair is one vertex before and after.
type pair struct {
	diagram.Node
	before, after *unfolded.Vertex // either may be nil
	urgency       urgency
	parents       []*pair
	links         []*pairedArc
}

type pairedArc struct {
	to            *pair
	before, after *unfolded.Arc
}

// urgency orders what a change did to a vertex.
type urgency uint8

const (
	untouched urgency = iota
	revalued
	relinked
	reshaped
)

// Compare draws how the first picture of an analysis changed. It returns nil if that looks the same,
// or if the two cannot be compared.
func Compare(ctx context.Context, before, after *analysis.Analysis) *Difference {
	old, current := before.Offer().Views, after.Offer().Views
	if len(old) == 0 || len(current) == 0 || old[0].Kind != current[0].Kind || old[0].Graph == nil {
		return nil
	}
	was, err := old[0].Graph(ctx)
	if err != nil {
		return nil
	}
	is, err := current[0].Graph(ctx)
	if err != nil || was.Partial || is.Partial { // what only one of two parts has need not be new
		return nil
	}
	pairs := match(was, is)
	touched := slices.DeleteFunc(slices.Clone(pairs), func(p *pair) bool { return p.urgency == untouched })
	if len(touched) == 0 {
		return nil
	}
	slices.SortStableFunc(touched, func(a, b *pair) int { return cmp.Compare(b.urgency, a.urgency) })
	return excerpt(pairs, touched, is.Tree || is.Upwards)
}

// match pairs vertices and arcs by their keys. Where a key repeats, they pair in order.
func match(was, is *unfolded.Graph) []*pair {
	var pairs []*pair
	of, waiting := map[*unfolded.Vertex]*pair{}, map[string][]*pair{}
	for _, v := range is.Vertices {
		of[v] = &pair{after: v}
		pairs, waiting[v.Key] = append(pairs, of[v]), append(waiting[v.Key], of[v])
	}
	for _, v := range was.Vertices {
		if same := waiting[v.Key]; len(same) > 0 {
			of[v], waiting[v.Key] = same[0], same[1:]
		} else {
			of[v] = &pair{}
			pairs = append(pairs, of[v])
		}
		of[v].before = v
	}
	for _, p := range pairs {
		p.describe()
	}
	for _, p := range pairs {
		p.matchArcs(of)
	}
	return pairs
}

func (p *pair) describe() {
	v := cmp.Or(p.after, p.before)
	p.Name, p.Details = cmp.Or(v.Alias, v.Name), facts(v)
	switch {
	case p.before == nil:
		p.Mark, p.urgency = diagram.Added, reshaped
	case p.after == nil:
		p.Mark, p.urgency = diagram.Removed, reshaped
	case !slices.Equal(facts(p.before), p.Details):
		p.Mark, p.urgency, p.Details = diagram.Changed, revalued, contrast(facts(p.before), p.Details)
		if p.before.Shape != p.after.Shape || p.before.Sign != p.after.Sign {
			p.urgency = reshaped
		}
	}
}

func facts(v *unfolded.Vertex) []string {
	if kind := v.Kind(); kind != "" {
		return append([]string{kind}, v.Details...)
	}
	return v.Details
}

func (p *pair) matchArcs(of map[*unfolded.Vertex]*pair) {
	links := map[*pair]*pairedArc{}
	linkTo := func(a unfolded.Arc) *pairedArc {
		to := of[a.To]
		if links[to] == nil {
			links[to] = &pairedArc{to: to}
			p.links, to.parents = append(p.links, links[to]), append(to.parents, p)
		}
		return links[to]
	}
	for _, a := range cmp.Or(p.after, &unfolded.Vertex{}).Arcs {
		if !a.Bridge {
			linkTo(a).after = &a
		}
	}
	for _, a := range cmp.Or(p.before, &unfolded.Vertex{}).Arcs {
		if !a.Bridge {
			linkTo(a).before = &a
		}
	}
	for _, link := range p.links {
		if mark, _ := link.change(); mark != diagram.Unmarked {
			level := relinked
			if mark == diagram.Changed {
				level = revalued
			}
			p.urgency, link.to.urgency = max(p.urgency, level), max(link.to.urgency, level)
		}
	}
}

func (l *pairedArc) change() (diagram.Mark, []string) {
	switch {
	case l.before == nil:
		return diagram.Added, l.after.Lines
	case l.after == nil:
		return diagram.Removed, l.before.Lines
	case !slices.Equal(l.before.Lines, l.after.Lines):
		return diagram.Changed, contrast(l.before.Lines, l.after.Lines)
	}
	return diagram.Unmarked, l.after.Lines
}

// contrast gives the lines that stayed, and those that did not as "old → new".
func contrast(before, after []string) []string {
	gone := slices.DeleteFunc(slices.Clone(before), func(line string) bool { return slices.Contains(after, line) })
	var lines []string
	for _, line := range after {
		switch {
		case slices.Contains(before, line):
		case len(gone) == 0:
			line = "now " + line
		default:
			line, gone = arrowed(gone[0], line), gone[1:]
		}
		lines = append(lines, line)
	}
	for _, line := range gone {
		lines = append(lines, "was "+line)
	}
	return lines
}

// arrowed says only once what two lines are about, such as "p = ".
func arrowed(before, after string) string {
	for _, separator := range []string{" = ", ": "} {
		if subject, rest, found := strings.Cut(after, separator); found && strings.HasPrefix(before, subject+separator) {
			return before + " → " + rest
		}
	}
	return before + " → " + after
}

// excerpt shows the most urgent pairs with the way to each: in a tree from some levels up, and else one step.
func excerpt(pairs, touched []*pair, isTree bool) *Difference {
	levels := 1
	if isTree {
		levels = changedLevels
	}
	shown, d := map[*pair]bool{}, &Difference{}
	for _, p := range touched {
		var path []*pair
		for at := p; at != nil && !shown[at] && len(path) <= levels; at = at.parent() {
			path = append(path, at)
		}
		if len(shown)+len(path) > changedNodes {
			d.Omitted++
			continue
		}
		for _, at := range path {
			shown[at] = true
		}
	}
	// A gate whose kind changed means little without its inputs.
	for _, p := range touched {
		if shown[p] && p.Mark == diagram.Changed && p.urgency == reshaped && len(shown)+len(p.links) <= changedNodes {
			for _, link := range p.links {
				shown[link.to] = true
			}
		}
	}
	for _, p := range slices.DeleteFunc(pairs, func(p *pair) bool { return !shown[p] }) {
		d.Nodes = append(d.Nodes, &p.Node)
		for _, link := range p.links {
			// In a graph, the arrows that stayed would hide those that did not.
			if mark, lines := link.change(); shown[link.to] && (isTree || mark != diagram.Unmarked || link.to.parent() == p) {
				d.Edges = append(d.Edges, diagram.Edge{From: &p.Node, To: &link.to.Node, Lines: lines, Mark: mark, Undirected: isTree})
			}
		}
	}
	d.Edges = heaviest(d.Edges, changedArrows, func(e diagram.Edge) float64 { return float64(min(e.Mark, 1)) })
	return d
}

func (p *pair) parent() *pair {
	if len(p.parents) == 0 {
		return nil
	}
	return p.parents[0]
}
