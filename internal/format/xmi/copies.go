package xmi

import (
	"slices"

	"github.com/modellint/modellint/internal/format"
	"github.com/modellint/modellint/internal/format/lower"
	"github.com/modellint/modellint/internal/format/xmi/uml"
)

// placement is one place where an action or an edge went. One in a called activity has several.
type placement struct {
	element  *uml.Element
	activity string
	original bool // in the activity that it was drawn in
	node     *lower.Node
	edge     *lower.Edge
}

func (f *frame) place(p placement) {
	p.activity, p.original = f.names[f.top], f.caller == nil && f.activity == f.top
	if !p.original || f.called[f.top] {
		f.placements = append(f.placements, p)
	}
}

// keys returns the way to the step or the guard, or nil if the element became neither.
func (p placement) keys() []string {
	switch {
	case p.node != nil && p.node.Step != "" && !p.node.Marker:
		return []string{"activities", p.activity, "steps", p.node.Step}
	case p.edge != nil && p.edge.Name != "":
		return []string{"activities", p.activity, "steps", p.edge.From.Step, "decision", p.edge.Name}
	}
	return nil
}

// copies lets the numbers for a called activity be given once, however many activities call it.
func (t *translator) copies() []format.Copy {
	placed := slices.DeleteFunc(t.placements, func(p placement) bool { return p.keys() == nil })
	originals := map[*uml.Element][]string{}
	for _, p := range placed {
		if p.original {
			originals[p.element] = p.keys()
		}
	}
	var copies []format.Copy
	for _, p := range placed {
		if original := originals[p.element]; original != nil && !p.original {
			copies = append(copies, format.Copy{Original: original, Copy: p.keys()})
		}
	}
	return copies
}
