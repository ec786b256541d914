package sysml

import (
	"slices"

	"github.com/modellint/modellint/internal/format/sysml/syntax"
)

// specialisations returns the references to all that an element takes features from.
func specialisations(e *element) []*syntax.Reference {
	if e.Kind == syntax.Metadata {
		return e.Types
	}
	refs := slices.Concat(e.Redefines, e.Types, e.Subsets)
	if e.Target != nil && e.Kind != syntax.Import && e.Kind != syntax.Alias {
		refs = append(refs, e.Target)
	}
	return refs
}

// standsAlone knows, without resolving a name, most of the elements that specialise nothing.
// Remembering that of each would cost more than asking again.
func standsAlone(e *element) bool {
	if len(e.Types)+len(e.Subsets)+len(e.Redefines) > 0 || e.Target != nil || e.Value != nil && e.Value.Op == syntax.Name {
		return false
	}
	return e.Name == "" || e.Has(syntax.Def) || e.Kind == syntax.Package || standsAlone(e.Owner)
}

// generalsOf returns what an element specialises directly. A usage that has the name of an inherited
// one redefines it without saying so, and one that is bound to a variant is that variant.
func (w *workspace) generalsOf(e *element) []*element {
	if standsAlone(e) {
		return nil
	}
	if generals, done := w.generals[e]; done {
		return generals
	}
	w.generals[e] = nil
	generals := []*element{}
	add := func(general *element) {
		if general != nil && general != e && w.look(len(generals), e.Pos) && !slices.Contains(generals, general) {
			generals = append(generals, general)
		}
	}
	if e.Value != nil && e.Value.Op == syntax.Name && e.Kind != syntax.Attribute {
		if variant := w.resolve(e.Value.Ref, e); variant != nil && variant.Has(syntax.Variant) {
			add(variant)
		}
	}
	for _, ref := range specialisations(e) {
		add(w.resolve(ref, e))
	}
	add(w.namesake(e))
	w.generals[e] = generals
	return generals
}

func (w *workspace) namesake(e *element) *element {
	if e.Name == "" || e.Has(syntax.Def) || e.Kind == syntax.Package || standsAlone(e.Owner) || len(w.declared[e.Name]) < 2 {
		return nil
	}
	if other := w.inherited(e.Owner, e.Name, e); other != nil && !other.Has(syntax.Def) {
		return other
	}
	return nil
}

// lineage returns an element and all that it specialises, each before what that specialises in turn.
func (w *workspace) lineage(e *element) []*element {
	if standsAlone(e) {
		return []*element{e}
	}
	if line := w.lineages[e]; line != nil {
		return line
	}
	defer w.leave()
	line := []*element{e}
	w.lineages[e] = line
	if !w.enter(e.Pos) {
		return line
	}
	generals := w.generalsOf(e)
	if generals == nil { // they are still being found, so this answer is not the last
		delete(w.lineages, e)
		return line
	}
	for _, general := range generals {
		if above := w.lineage(general); w.look(len(above), e.Pos) {
			line = append(line, above...)
		}
	}
	if len(generals) > 1 || slices.Contains(line[1:], e) {
		line = lastOfEach(line)
	}
	w.lineages[e] = line
	return line
}

// lastOfEach keeps the first element, and of the others the last time that each stands in the list.
func lastOfEach(line []*element) []*element {
	seen := map[*element]bool{line[0]: true}
	var kept []*element
	for _, e := range slices.Backward(line) {
		if !seen[e] {
			kept, seen[e] = append(kept, e), true
		}
	}
	kept = append(kept, line[0])
	slices.Reverse(kept)
	return kept
}

func (w *workspace) specialises(e, general *element) bool {
	line := w.lineage(e)
	return w.look(len(line)/8, e.Pos) && slices.Contains(line, general)
}

// redefined returns a usage and those that it takes the place of.
func (w *workspace) redefined(e *element) []*element {
	line := []*element{e}
	for i := 0; i < len(line) && w.look(len(line), e.Pos); i++ {
		originals := []*element{w.namesake(line[i])}
		for _, ref := range line[i].Redefines {
			if len(ref.Dots) == 0 {
				originals = append(originals, w.resolve(ref, line[i]))
			}
		}
		for _, original := range originals {
			if original != nil && !slices.Contains(line, original) {
				line = append(line, original)
			}
		}
	}
	return line
}

// kindOf gives a usage with no keyword the kind of what it specialises.
func (w *workspace) kindOf(e *element) syntax.Kind {
	if e.Kind != syntax.Plain {
		return e.Kind
	}
	for _, general := range w.lineage(e) {
		if general.Kind != syntax.Plain {
			return general.Kind
		}
	}
	return syntax.Plain
}

// featuresOf returns the usages that an element owns or inherits, less those that are redefined.
func (w *workspace) featuresOf(e *element) []*element {
	if len(e.Members) == 0 && standsAlone(e) {
		return nil
	}
	if features, done := w.features[e]; done {
		return features
	}
	line := w.lineage(e)
	var features []*element
	for _, each := range line {
		if w.look(len(each.Members), e.Pos) {
			features = append(features, each.Members...)
		}
	}
	replaced := map[*element]bool{}
	features = slices.DeleteFunc(features, func(f *element) bool {
		return f.Has(syntax.Def) || f.Kind == syntax.Import || f.Kind == syntax.Alias || f.Kind == syntax.Package
	})
	for _, feature := range features {
		if len(line) > 1 && (len(feature.Redefines) > 0 || w.namesake(feature) != nil) {
			for _, original := range w.redefined(feature)[1:] {
				replaced[original] = true
			}
		}
	}
	w.features[e] = slices.DeleteFunc(features, func(f *element) bool { return replaced[f] })
	return w.features[e]
}

// featureFor returns what stands for an inherited usage in a context.
func (w *workspace) featureFor(context, usage *element) *element {
	if context == usage.Owner || !w.specialises(context, usage.Owner) {
		return usage
	}
	for _, feature := range w.featuresOf(context) {
		if w.look(1, context.Pos) && feature.Owner != usage.Owner && slices.Contains(w.redefined(feature), usage) {
			return feature
		}
	}
	return usage
}
