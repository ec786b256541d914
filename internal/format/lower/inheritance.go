package lower

import (
	"cmp"
	"slices"

	"github.com/modellint/modellint/internal/algo/graph"
	"github.com/modellint/modellint/internal/diag/rule"
	"github.com/modellint/modellint/internal/diag/source"
	"github.com/modellint/modellint/internal/model/document"
)

// general is a component that another specialises.
type general struct {
	*Component
	at source.Pos // of the generalisation
}

// Specialise draws a generalisation, for Inherit to settle.
func (c *Component) Specialise(other *Component, pos source.Pos) {
	c.generals = append(c.generals, general{other, pos})
	c.Keys.Set("like", document.NewString(pos, other.Name)) // so that the key stands where it was drawn
}

// SetLike makes a component a copy of another, with its own keys over that one's.
func (c *Component) SetLike(other *Component, pos source.Pos) {
	c.Like = other
	c.Keys.Set("like", document.NewString(pos, other.Name))
}

// Inherit turns the generalisations that are new into `like`. That names one component, so the parts
// and the uses of any other general are copied. It returns the components that have several.
func (s *System) Inherit() []*Component {
	var several []*Component
	var settle func(*Component)
	settle = func(heir *Component) {
		if heir.isSettled {
			return
		}
		heir.isSettled = true
		slices.SortStableFunc(heir.generals, func(a, b general) int { return cmp.Compare(a.Name, b.Name) })
		heir.generals = slices.CompactFunc(heir.generals, func(a, b general) bool { return a.Component == b.Component })
		for _, each := range heir.generals {
			settle(each.Component)
		}
		switch {
		case len(heir.generals) == 1:
			heir.SetLike(heir.generals[0].Component, heir.generals[0].at)
		case len(heir.generals) > 1 && s.inheritFromSeveral(heir):
			several = append(several, heir)
		}
		s.inheritDependencies(heir)
	}
	for _, c := range s.components {
		settle(c)
	}
	return several
}

func (s *System) lineage(heir *Component) []*Component {
	return graph.Reachable(func(c *Component) []*Component {
		if !s.spend(1+len(c.generals), heir.Keys.Pos) {
			return nil
		}
		generals := make([]*Component, len(c.generals))
		for i, each := range c.generals {
			generals[i] = each.Component
		}
		return generals
	}, heir)
}

// inheritDependencies lists all that a component uses, where `like` would not: a list replaces the inherited one.
func (s *System) inheritDependencies(heir *Component) {
	if len(heir.generals) == 0 || len(heir.generals) == 1 && heir.Keys.Get("uses") == nil {
		return
	}
	for _, each := range s.lineage(heir)[1:] {
		uses := each.Keys.Get("uses").Elements()
		if !s.spend(len(uses), heir.Keys.Pos) {
			return
		}
		for _, used := range uses {
			if used.Text != heir.Name {
				heir.Use(used.Text, used.Pos)
			}
		}
	}
}

func (c *Component) behaves() bool { return c.HasMachine || c.Keys.Get("behavior") != nil }

func (c *Component) fails() bool { return c.HasMachine || HasFigures(c.Keys) }

// inheritFromSeveral makes a component like the first general that says how it fails, unless they form a cycle.
func (s *System) inheritFromSeveral(heir *Component) bool {
	var failing []general
	lines := make([][]*Component, len(heir.generals))
	for i, each := range heir.generals {
		lines[i] = s.lineage(each.Component)
		if slices.Contains(lines[i], heir) {
			s.session.Findings.Add(rule.DefinitionCycle, each.at,
				"%q and %q specialise each other; remove one of the generalisations", heir.Name, each.Name)
			*heir.Keys = *heir.Keys.Without("like")
			return false
		}
		if slices.ContainsFunc(lines[i], (*Component).fails) {
			failing = append(failing, each)
		}
	}
	chosen := append(failing, heir.generals[0])[0]
	heir.SetLike(chosen.Component, chosen.at)
	seen := map[*Component]bool{}
	for _, each := range s.lineage(chosen.Component) {
		seen[each] = true
	}
	for i, each := range heir.generals {
		for _, other := range lines[i] {
			if seen[other] {
				continue
			}
			seen[other] = true
			s.borrowings = append(s.borrowings, borrowing{by: heir.Keys, from: other.Keys})
			if heir.wouldLose(other) {
				Untranslated(heir.Keys, each.at, "%q inherits more than parts from both %q and %q; "+
					"give it failure data of its own, or one general", heir.Name, chosen.Name, each.Name)
			}
		}
	}
	s.copyParts(heir)
	return true
}

// wouldLose reports whether a general that a component is not like says something which it neither copies nor replaces.
func (c *Component) wouldLose(other *Component) bool {
	return other.fails() && !c.fails() || other.behaves() && !c.behaves() || other.Keys.Get("needs") != nil
}

// heldPart is a part that a component has of its own or through `like`.
type heldPart struct {
	document.Entry
	declarer *Component
}

// partsOf returns a component's parts as the loader will see them, each with the keys that it inherits.
func (s *System) partsOf(whole *Component) []heldPart {
	var parts []heldPart
	index, seen := map[string]int{}, map[*Component]bool{}
	for c := whole; c != nil && !seen[c]; c = c.Like {
		seen[c] = true
		own := c.Keys.Get("parts").Fields()
		if !s.spend(1+len(own), whole.Keys.Pos) {
			break
		}
		for _, entry := range own {
			at, isRedefined := index[entry.Key]
			if isRedefined {
				parts[at].Value = overlaid(entry.Value, parts[at].Value)
				continue
			}
			index[entry.Key] = len(parts)
			parts = append(parts, heldPart{entry, cmp.Or(c.declaredBy[entry.Key], c)})
		}
	}
	return parts
}

func overlaid(inherited, own *document.Node) *document.Node {
	merged := inherited.Without()
	for _, entry := range own.Entries {
		merged.Put(entry)
	}
	return merged
}

// copyParts gives a component the parts of the generals that it is not like. A part replaces the one
// of its name that its declarer inherits. Namesakes from unrelated generals are two parts.
func (s *System) copyParts(heir *Component) {
	held := map[string]*Component{}
	for _, part := range s.partsOf(heir) {
		held[part.Key] = part.declarer
	}
	heir.declaredBy = map[string]*Component{}
	inherits := func(c, from *Component) bool { return slices.Contains(s.lineage(c), from) }
	for _, each := range heir.generals {
		if each.Component == heir.Like {
			continue
		}
		for _, part := range s.partsOf(each.Component) {
			rival := held[part.Key]
			for rival != nil && !inherits(rival, part.declarer) && !inherits(part.declarer, rival) {
				part.Key += " (" + part.declarer.Name + ")"
				rival = held[part.Key]
			}
			switch {
			case rival == heir:
				own := heir.Keys.Get("parts", part.Key)
				*own = *overlaid(part.Value, own)
			case rival == nil || !inherits(rival, part.declarer):
				held[part.Key], heir.declaredBy[part.Key] = part.declarer, part.declarer
				heir.Keys.Child("parts", part.Pos).Put(part.Entry)
			}
		}
	}
}
