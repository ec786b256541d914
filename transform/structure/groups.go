package structure

import (
	"maps"
	"slices"
	"strings"

	"github.com/modellint/modellint/internal/diag/phrase"
	"github.com/modellint/modellint/internal/diag/rule"
	"github.com/modellint/modellint/internal/model/analysis"
	"github.com/modellint/modellint/internal/solve/faulttree"
	"github.com/modellint/modellint/transform/fmmd"
)

// warnOfOverlap finds the components that a tree counts both inside a group, which is one event,
// and again beside it or inside another group.
func (s *System) warnOfOverlap(a *analysis.Analysis, nodes map[Node]bool) {
	if s.run.Model.Groups.Len() == 0 {
		return
	}
	groups, placeOf := map[string]bool{}, map[string]string{}
	for node := range nodes {
		event, isEvent := node.(*faulttree.Event)
		from := s.origins[node]
		if !isEvent || from == nil || from.data == nil {
			continue
		}
		k := s.types[from.element.Name]
		if k.group != nil {
			groups[k.Name] = true
		}
		// Among several instances of a type, one with a role name or an index is a copy.
		itself := k.count() == 1 || strings.HasSuffix(event.Name, "."+k.Name)
		if other, taken := placeOf[k.Name]; itself && (!taken || event.Name < other) {
			placeOf[k.Name] = event.Name
		}
	}
	for _, group := range slices.Sorted(maps.Keys(groups)) {
		twice := map[string][]string{}
		for _, name := range fmmd.Holds(s.run, s.types[group].group) {
			if other, taken := placeOf[name]; taken {
				twice[other] = append(twice[other], name)
			} else {
				placeOf[name] = group
			}
		}
		for _, other := range slices.Sorted(maps.Keys(twice)) {
			s.run.Findings.Add(rule.CountedTwice, a.Pos, "%s counts %s both in the group %q and in %q, as if those failed independently; keep each in one place",
				a.Key(), phrase.Some(phrase.Quoted(twice[other]), 3), group, other)
		}
	}
}
