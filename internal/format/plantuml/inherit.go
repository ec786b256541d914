package plantuml

import (
	"cmp"
	"slices"

	"github.com/modellint/modellint/internal/diag/rule"
	"github.com/modellint/modellint/internal/format/lower"
	"github.com/modellint/modellint/internal/model/document"
)

// inherit turns generalisations into `like`. That names one component, so the parts of any other
// general are copied.
func (t *translator) inherit() {
	for _, heir := range t.model.Get("components").Fields() {
		generals := slices.SortedFunc(slices.Values(t.generals[heir.Key]), func(a, b *document.Node) int { return cmp.Compare(a.Text, b.Text) })
		generals = slices.CompactFunc(generals, func(a, b *document.Node) bool { return a.Text == b.Text })
		if len(generals) == 1 {
			heir.Value.Set("like", generals[0])
		} else if len(generals) > 1 {
			t.inheritFromSeveral(heir, generals)
		}
	}
	for _, g := range t.realisations {
		if lower.HasFigures(t.model.Get("components", g.general.name)) {
			t.Findings.Add(rule.UnreadNumber, g.pos, lower.NotRealized, g.heir.name, g.general.name)
		}
	}
}

// markUndefinedGenerals marks the generals that the file only names, where an include that may
// define them was not fetched. It returns their names.
func (t *translator) markUndefinedGenerals() []string {
	var names []string
	for _, general := range t.doubtful {
		component := t.model.Get("components", general.name)
		if !t.declared[general.name] && len(component.Entries) == 0 && t.generals[general.name] == nil {
			lower.Untranslated(component, general.pos, "%q is not declared here, and may be in the include that is not fetched; "+
				"declare it, or keep a copy of that file in the repository", general.name)
			names = append(names, general.name)
		}
	}
	return names
}

func (t *translator) inheritFromSeveral(heir document.Entry, generals []*document.Node) {
	for _, general := range generals {
		if slices.Contains(t.lineage(general), heir.Value) {
			t.Findings.Add(rule.DefinitionCycle, general.Pos, lower.OwnGeneral, heir.Key, general.Text)
			return
		}
	}
	figured := slices.DeleteFunc(slices.Clone(generals), func(general *document.Node) bool {
		return !slices.ContainsFunc(t.lineage(general), lower.HasFigures)
	})
	chosen := append(figured, generals...)[0]
	heir.Value.Set("like", chosen)
	inherited := t.lineage(chosen)
	for _, general := range generals {
		for _, other := range t.lineage(general) {
			if !t.unfolded.Spend(len(inherited)+len(other.Get("parts").Fields()), general.Pos) {
				return
			}
			if slices.Contains(inherited, other) {
				continue
			}
			if lower.HasFigures(other) && !lower.HasFigures(heir.Value) || other.Get("untranslated") != nil || other.Get("needs") != nil {
				lower.Untranslated(heir.Value, general.Pos, "%q inherits more than parts from both %q and %q; give it figures of its own, or one general",
					heir.Key, chosen.Text, general.Text)
			}
			for _, part := range other.Get("parts").Fields() {
				if heir.Value.Get("parts", part.Key) == nil {
					heir.Value.Child("parts", part.Pos).Put(part)
				}
			}
		}
	}
	t.Findings.Add(rule.DrawingAssumption, chosen.Pos, "%q has the parts of all its generals, and is otherwise only like %q", heir.Key, chosen.Text)
}

// lineage returns the component that a generalisation names, and all that it inherits from.
func (t *translator) lineage(general *document.Node) []*document.Node {
	names, seen := []string{general.Text}, map[string]bool{general.Text: true}
	var line []*document.Node
	for i := 0; i < len(names) && t.unfolded.Spend(1+len(t.generals[names[i]]), general.Pos); i++ {
		line = append(line, t.model.Get("components", names[i]))
		for _, above := range t.generals[names[i]] {
			if !seen[above.Text] {
				names, seen[above.Text] = append(names, above.Text), true
			}
		}
	}
	return line
}
