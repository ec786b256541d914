package plantuml

import (
	"github.com/modellint/modellint/internal/diag/rule"
	"github.com/modellint/modellint/internal/format/lower"
)

// inherit settles the generalisations, and warns of what a realisation does not hand down.
func (t *translator) inherit() {
	for _, heir := range t.system.Inherit() {
		t.Findings.Add(rule.DrawingAssumption, heir.Keys.Get("like").Pos,
			"%q has the parts of all its generals, and is otherwise only like %q", heir.Name, heir.Like.Name)
	}
	for _, g := range t.realisations {
		if general := t.system.Find(g.general.name); general != nil && lower.HasFigures(general.Keys) {
			t.Findings.Add(rule.UnreadNumber, g.pos, lower.NotRealized, g.heir.name, g.general.name)
		}
	}
}

// markUndefinedGenerals marks the generals that the file only names, where an include that may
// define them was not fetched.
func (t *translator) markUndefinedGenerals() {
	for _, general := range t.doubtful {
		c := t.system.Find(general.name)
		if !t.declared[c.Name] && len(c.Keys.Entries) == 0 {
			c.StandIn(general.pos, "%q is not declared here, and may be in the include that is not fetched; "+
				"declare it, or keep a copy of that file in the repository", c.Name)
		}
	}
}
