package sysml

import (
	"slices"

	"github.com/modellint/modellint/internal/diag/phrase"
	"github.com/modellint/modellint/internal/diag/rule"
	"github.com/modellint/modellint/internal/format/lower"
	"github.com/modellint/modellint/internal/format/sysml/syntax"
	"github.com/modellint/modellint/internal/model"
	"github.com/modellint/modellint/internal/model/document"
)

// makeup is all that a part definition or usage says, with what it inherits.
type makeup struct {
	keys    *document.Node // its figures, and what is untranslated
	parts   []counted
	machine *element
}

func (t *translator) makeupOf(e *element) *makeup {
	if m := t.makeups[e]; m != nil {
		return m
	}
	reasons := document.NewMap(e.Pos)
	m := &makeup{keys: t.keysOf(e, lower.OnComponent, reasons), parts: t.partsOf(e), machine: t.machineOf(e)}
	if t.isMany(e) && slices.ContainsFunc(t.figuresOf(e, lower.OnPart), func(f figure) bool { return f.key == "needs" && !f.holder.Owner.Has(syntax.Def) }) {
		m.keys = m.keys.Without("needs")
		if kind := t.typeOf(e); kind != nil { // its type may need only some of its own parts
			if needs, ok := t.keysOf(kind, lower.OnComponent, reasons).Entry("needs"); ok {
				m.keys.Put(needs)
			}
		}
	}
	t.applyTexts(m.keys, reasons, e, lower.OnComponent)
	t.checkRedefinitions(e, reasons)
	t.checkReach(e, reasons)
	t.checkVariation(e, reasons)
	if list := reasons.Get("untranslated"); list != nil {
		m.keys.Set("untranslated", list)
	}
	t.makeups[e] = m
	return m
}

// checkVariation marks a variation for which no variant is chosen.
func (t *translator) checkVariation(e *element, holder *document.Node) {
	for _, each := range t.lineage(e) {
		if each.Has(syntax.Variant) {
			return
		}
		if each.Has(syntax.Variation) {
			var variants []string
			for _, member := range each.Members {
				if member.Has(syntax.Variant) {
					variants = append(variants, roleOf(member))
				}
			}
			lower.Untranslated(holder, each.Pos, "%q is a choice among variants (%s); bind it to one", roleOf(each), phrase.Or(variants))
			return
		}
	}
}

// component returns the element that stands for a usage among the components: its type, unless the
// usage says more than that, or has to be told from others of the type.
func (t *translator) component(e *element) *element {
	if known := t.components[e]; known != nil {
		return known
	}
	defer t.leave()
	t.components[e] = e
	if !t.enter(e.Pos) || e.Has(syntax.Def) || e.Owner.Kind == syntax.Package || t.apart[e] {
		return e
	}
	generals := t.pieceGenerals(e)
	if len(generals) == 0 && len(e.Types) == 1 && len(t.makeupOf(e).parts) == 0 && len(t.makeupOf(e).keys.Entries) == 0 && t.makeupOf(e).machine == nil {
		t.components[e] = t.standIn(e)
	} else if len(generals) == 1 && t.addsNothing(e, generals[0]) {
		t.components[e] = t.component(generals[0])
	}
	return t.components[e]
}

// pieceGenerals returns the components that an element specialises directly, less those that another
// of them specialises, and a variation whose variant is chosen.
func (t *translator) pieceGenerals(e *element) []*element {
	var generals []*element
	hasVariant := slices.ContainsFunc(t.generalsOf(e), func(general *element) bool { return general.Has(syntax.Variant) })
	for _, general := range t.generalsOf(e) {
		if t.isPiece(general) && (!hasVariant || general.Has(syntax.Variant)) && !slices.Contains(generals, t.component(general)) {
			generals = append(generals, t.component(general))
		}
	}
	return slices.DeleteFunc(slices.Clone(generals), func(general *element) bool {
		return slices.ContainsFunc(generals, func(other *element) bool {
			return t.look(1, e.Pos) && other != general && t.specialises(other, general) && !t.specialises(general, other)
		})
	})
}

func (t *translator) addsNothing(e, general *element) bool {
	if slices.ContainsFunc(e.Types, func(ref *syntax.Reference) bool { return t.resolve(ref, e) == nil }) || t.missesGeneral(e) {
		return false
	}
	if len(e.Members) == 0 && len(t.about[e]) == 0 && !e.Has(syntax.Variation) {
		return true
	}
	own, inherited := t.makeupOf(e), t.makeupOf(general)
	return own.machine == inherited.machine && slices.Equal(own.parts, inherited.parts) && own.keys.Equal(inherited.keys)
}

// standIn returns a definition with nothing in it for a type that is not found.
func (t *translator) standIn(usage *element) *element {
	ref := usage.Types[0]
	if !t.isMissing(ref, usage) {
		return usage
	}
	if t.standIns[ref.Last()] == nil {
		standIn := &element{Kind: syntax.Part, Flags: syntax.Def, Name: ref.Last(), Pos: ref.Pos, Owner: t.own[0]}
		t.standIns[ref.Last()] = standIn
		lower.Untranslated(t.makeupOf(standIn).keys, ref.Pos, "the type %q %s", ref, t.whyMissing(ref, usage))
	}
	return t.standIns[ref.Last()]
}

// need puts a component into the model, with those that it is made of or like.
func (t *translator) need(e *element) {
	for pending := []*element{e}; len(pending) > 0 && !t.stopped; {
		e, pending = t.component(pending[0]), pending[1:]
		if t.isNeeded[e] {
			continue
		}
		t.needed, t.isNeeded[e] = append(t.needed, e), true
		if t.kindOf(e) == syntax.State {
			continue
		}
		for _, part := range t.makeupOf(e).parts {
			pending = append(pending, part.usage)
		}
		pending = append(append(pending, t.pieceGenerals(e)...), t.regionsBeside(e)...)
	}
}

func (t *translator) drawn(e *element) *lower.Component {
	return t.system.Component(t.componentName(e), t.component(e).Pos)
}

func (t *translator) writeComponents() {
	for _, e := range t.needed {
		t.drawn(e) // in this order, and not as they are referred to
	}
	for i := 0; i < len(t.needed) && !t.stopped; i++ {
		e := t.needed[i]
		c := t.drawn(e)
		c.Abstract, c.IsStandIn = c.Abstract || e.Has(syntax.Abstract), t.standIns[nameOf(e)] == e
		if t.kindOf(e) == syntax.State {
			t.writeMachine(e, e, c.Keys)
			continue
		}
		general := t.writeComponent(e, c)
		if general != nil && !e.Has(syntax.Def) && general.Has(syntax.Def) && len(t.makeupOf(general).parts) == 0 {
			c.Like.Abstract = true
		}
	}
}

// writeComponent writes how an element differs from the general that it is like, and returns that.
func (t *translator) writeComponent(e *element, c *lower.Component) *element {
	node, own, inherited := c.Keys, t.makeupOf(e), &makeup{}
	general := t.likeness(e)
	if general != nil {
		inherited = t.makeupOf(general)
		c.SetLike(t.drawn(general), e.Pos)
	}
	for _, entry := range own.keys.Entries {
		if entry.Key == "untranslated" {
			entry.Value = document.NewList(entry.Pos, slices.Clone(entry.Value.Items)...)
		} else if entry.Value.Equal(inherited.keys.Get(entry.Key)) {
			continue
		}
		node.Put(entry)
	}
	for _, each := range t.lineage(e) {
		if general == nil || !t.specialises(general, each) {
			t.checkGenerals(each, node)
		}
	}
	isBlank := len(own.keys.Entries)+len(own.parts) == 0 && own.machine == nil
	if t.performing[e] && (c.IsStandIn || isBlank && t.lacksGeneral(e)) {
		node.Set("probability", document.NewNull(e.Pos)) // or it would pass for a swimlane, which cannot fail
	}
	had := map[string]counted{}
	for i, role := range roles(inherited.parts) {
		had[role] = inherited.parts[i]
	}
	for i, role := range roles(own.parts) {
		if part := own.parts[i]; had[role] != part && (part.usage.Owner == e || t.unfold(1, e.Pos)) {
			c.AddPart(role, t.writePart(part, had[role].count, node))
		}
	}
	if own.machine != nil && own.machine != inherited.machine {
		t.writeMachine(own.machine, e, node)
	}
	return general
}

// likeness returns the nearest general that an element only adds to or overrides, since `like`
// takes nothing away. Of several, it prefers the one that says most.
func (t *translator) likeness(e *element) *element {
	var best *element
	weight := func(general *element) int {
		return len(t.makeupOf(general).keys.Entries) + len(t.makeupOf(general).parts)
	}
	var types []*element // they come before the type of a usage that it redefines
	for _, ref := range e.Types {
		if kind := t.resolve(ref, e); kind != nil {
			types = append(types, kind)
		}
	}
	for _, general := range append(types, t.lineage(e)[1:]...) {
		if !t.isPiece(general) || t.component(general) == e || best != nil && t.specialises(best, general) {
			continue
		}
		if t.extends(t.makeupOf(e), t.makeupOf(general)) && (best == nil || weight(general) > weight(best)) {
			best = general
		}
	}
	var copied []string
	for _, general := range t.pieceGenerals(e) {
		if t.specialises(general, e) {
			t.checkSpecialisations(e)
			return nil
		}
		if general.Has(syntax.Def) && (best == nil || !t.specialises(best, general)) {
			copied = append(copied, roleOf(general))
		}
	}
	if len(copied) > 0 && len(t.makeupOf(e).parts) > 0 { // without parts, a missing figure is reported
		t.Findings.Add(rule.DrawingAssumption, e.Pos, "%q has a copy of what it inherits from %s, which numbers in an including file do not reach",
			roleOf(e), phrase.Some(phrase.Quoted(copied), 3))
	}
	if best == nil {
		return nil
	}
	return t.component(best)
}

func (t *translator) extends(own, inherited *makeup) bool {
	if !t.look(len(own.parts)+len(inherited.parts), own.keys.Pos) || inherited.machine != nil && inherited.machine != own.machine {
		return false
	}
	hasFigure := slices.ContainsFunc(model.FailureKeys, func(key string) bool { return own.keys.Get(key).IsScalar() })
	for _, entry := range inherited.keys.Entries {
		mine := own.keys.Get(entry.Key)
		isReplaced := mine != nil && !mine.Is(document.Null) || hasFigure && slices.Contains(model.FailureKeys, entry.Key)
		if !isReplaced && !mine.Equal(entry.Value) {
			return false
		}
	}
	kept := map[string]bool{}
	for _, role := range roles(own.parts) {
		kept[role] = true
	}
	return !slices.ContainsFunc(roles(inherited.parts), func(role string) bool { return !kept[role] })
}
