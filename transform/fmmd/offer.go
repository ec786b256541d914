package fmmd

import (
	"context"
	"fmt"
	"math/big"

	"github.com/modellint/modellint/internal/diag/phrase"
	"github.com/modellint/modellint/internal/diagram"
	"github.com/modellint/modellint/internal/diagram/unfolded"
	"github.com/modellint/modellint/internal/model/analysis"
	"github.com/modellint/modellint/transform/internal/picture"
)

const (
	shownMembers = 24
	namedModes   = 6
)

// Offer gives the hierarchy, the matrices, the worksheet, and what a comparison asks of the cases.
func (t *Table) Offer(*analysis.Analysis) analysis.Offer {
	return analysis.Offer{
		Views:    []analysis.View{{Name: "hierarchy", Kind: "FMMD hierarchy", Graph: t.drawHierarchy}},
		Matrices: t.matrices, Worksheet: t.Worksheet, Lacks: t.Lacks, Origin: t.Origin,
	}
}

// drawHierarchy draws a group with all that it is made of. A lower group is drawn once, however often it is a member.
func (t *Table) drawHierarchy(context.Context) (*unfolded.Graph, error) {
	g := &unfolded.Graph{Noun: "component", Basis: "the ways to missing cases and the upper levels", Room: shownMembers, Upwards: true}
	groups, parents := map[*Table]*unfolded.Vertex{t: g.Add("", diagram.Node{})}, map[*unfolded.Vertex]*unfolded.Vertex{}
	for queue := []*Table{t}; len(queue) > 0; queue = queue[1:] {
		v, group := groups[queue[0]], queue[0].Summary()
		v.Key, v.Node, v.Weight = group.Name, groupNode(group), 1
		for above := v; v.Mark == diagram.Alert && above != nil && above.Weight < 2; above = parents[above] {
			above.Weight = 2
		}
		for _, m := range group.Members {
			if m.Group == nil {
				base := g.Add(group.Name+"\x00"+m.Name, picture.Labelled(m.Name, m.Type))
				base.Shape, base.Details = diagram.State, append(base.Details, modeList("failures", m.Modes))
				v.Arcs = append(v.Arcs, unfolded.Arc{To: base})
				continue
			}
			member, instance := groups[m.Group], ""
			if member == nil {
				member = g.Add("", diagram.Node{})
				groups[m.Group], parents[member], queue = member, v, append(queue, m.Group)
			}
			if m.Name != m.Type {
				instance = m.Name
			}
			v.Link(member, 1, instance)
		}
	}
	return g, nil
}

func groupNode(group Summary) diagram.Node {
	level := fmt.Sprintf("level %d", group.Level)
	if group.Cardinality > 1 {
		level += fmt.Sprintf(", up to %d faults", group.Cardinality)
	}
	node := diagram.Node{Name: group.Name, Details: []string{level, fmt.Sprintf("cases covered: %d of %v", group.Covered, group.Required)}}
	if missing := new(big.Int).Sub(group.Required, big.NewInt(int64(group.Covered))); missing.Sign() > 0 {
		node.Mark, node.Details = diagram.Alert, append(node.Details, "missing: "+missing.String())
	}
	node.Details = append(node.Details, modeList("symptoms", group.Symptoms))
	return node
}

func modeList(title string, modes []string) string {
	if len(modes) == 0 {
		return "no " + title
	}
	return title + ": " + phrase.Some(modes, namedModes)
}
