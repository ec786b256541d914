package views

import (
	"context"
	"fmt"
	"math/big"

	"github.com/modellint/modellint/internal/diag/phrase"
	"github.com/modellint/modellint/internal/diagram"
	"github.com/modellint/modellint/internal/model/analysis"
	"github.com/modellint/modellint/transform/fmmd"
)

const (
	shownMembers = 24
	namedModes   = 6
)

// hierarchy is a group with all that it is made of. A lower group is drawn once, however often it is a member.
func hierarchy(_ context.Context, a *analysis.Analysis) (*graph, error) {
	g := &graph{noun: "component", basis: "the ways to missing cases and the upper levels", room: shownMembers, upwards: true}
	top := a.Artefact.(*fmmd.Table)
	groups, parents := map[*fmmd.Table]*vertex{top: g.add("", diagram.Node{})}, map[*vertex]*vertex{}
	for queue := []*fmmd.Table{top}; len(queue) > 0; queue = queue[1:] {
		v, group := groups[queue[0]], queue[0].Summary()
		v.key, v.Node, v.weight = group.Name, groupNode(group), 1
		for above := v; v.Mark == diagram.Alert && above != nil && above.weight < 2; above = parents[above] {
			above.weight = 2
		}
		for _, m := range group.Members {
			if m.Group == nil {
				base := g.add(group.Name+"\x00"+m.Name, labelled(m.Name, m.Type))
				base.Shape, base.Details = diagram.State, append(base.Details, modeList("failures", m.Modes))
				v.arcs = append(v.arcs, arc{to: base})
				continue
			}
			member, instance := groups[m.Group], ""
			if member == nil {
				member = g.add("", diagram.Node{})
				groups[m.Group], parents[member], queue = member, v, append(queue, m.Group)
			}
			if m.Name != m.Type {
				instance = m.Name
			}
			v.link(member, 1, instance)
		}
	}
	return g, nil
}

func groupNode(group fmmd.Summary) diagram.Node {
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
