package sysml

import (
	"math"
	"slices"

	"github.com/modellint/modellint/internal/diag/rule"
	"github.com/modellint/modellint/internal/format/lower"
	"github.com/modellint/modellint/internal/format/sysml/syntax"
	"github.com/modellint/modellint/internal/model/document"
)

// unbounded is the count of a usage with no upper bound that can be worked out.
const unbounded = math.MaxInt32

// counted is a usage with the number of its instances that no other usage names.
type counted struct {
	usage        *element
	least, count int
}

// isPiece reports whether an element is a part, or an item that is one, holds one or can fail. What a
// lost package defines might.
func (t *translator) isPiece(e *element) bool {
	switch kind := t.kindOf(e); {
	case e.Has(syntax.Portion):
		return false
	case kind == syntax.Item:
		return len(t.figuresOf(e, lower.OnComponent)) > 0 || t.isOwnedByPart(e) && t.restsOnLostPackage(e) ||
			slices.ContainsFunc(t.lineage(e), func(general *element) bool { return general.Kind == syntax.Part }) ||
			slices.ContainsFunc(t.featuresOf(e), func(f *element) bool { return f.Kind == syntax.Part && t.isComposite(f) })
	default:
		return kind == syntax.Part
	}
}

func (t *translator) isOwnedByPart(e *element) bool {
	return !e.Has(syntax.Def|syntax.Referential) && t.kindOf(e.Owner) == syntax.Part
}

// isComposite reports whether a usage is a part of its owner, rather than a reference to one.
func (t *translator) isComposite(e *element) bool {
	if e.Has(syntax.Def|syntax.Referential|syntax.Variant) || e.Target != nil || !t.isPiece(e) {
		return false
	}
	if e.Kind == syntax.Plain { // with no keyword, a usage is owned only in place of one that is
		line := t.redefined(e)
		at := slices.IndexFunc(line, func(original *element) bool { return original.Kind != syntax.Plain })
		return at > 0 && !line[at].Has(syntax.Referential)
	}
	return true
}

// bounds returns a usage's multiplicity, as its context has it.
func (t *translator) bounds(context, usage *element) (least, most int) {
	line := t.redefined(usage)
	at := slices.IndexFunc(line, func(e *element) bool { return e.Upper != nil })
	if at < 0 {
		return 1, 1
	}
	bound := func(e *syntax.Expr, fallback int) int {
		q, err := t.evaluate(e, line[at], context)
		if err != nil || q.Power != 0 || q.Number != math.Trunc(q.Number) || q.Number < 0 || q.Number >= unbounded {
			return fallback
		}
		return int(q.Number)
	}
	return bound(line[at].Lower, 1), bound(line[at].Upper, unbounded)
}

// tally counts each instance once where some usages are collections of others: by subsetting, by
// being bound to them, or by gathering everything of a kind that their owner is too.
func (t *translator) tally(context *element, usages []*element) []counted {
	standsFor := map[*element]*element{}
	for _, usage := range usages {
		for _, original := range t.redefined(usage) {
			standsFor[original] = usage
		}
	}
	named := map[*element]int{}
	for _, usage := range usages {
		_, count := t.bounds(context, usage)
		for _, collection := range t.collectionsOf(usage, standsFor) {
			named[collection] = min(unbounded, named[collection]+count)
		}
	}
	var kept []counted
	for _, usage := range usages {
		least, count := t.bounds(context, usage)
		switch {
		case t.isBoundToOthers(usage, standsFor):
			continue
		case count == unbounded && (named[usage] > 0 && named[usage] >= least || least == 0 && t.isRollUp(usage)):
			t.Findings.Add(rule.DrawingAssumption, usage.Pos, "%q is taken to gather what its owner lists one by one, and to hold nothing more", nameOf(usage))
			continue
		case count != unbounded:
			count -= named[usage]
		}
		if count > 0 {
			kept = append(kept, counted{usage, max(0, least-named[usage]), count})
		}
	}
	return kept
}

// collectionsOf returns the fellow usages that a usage is a subset of.
func (t *translator) collectionsOf(usage *element, standsFor map[*element]*element) []*element {
	var collections []*element
	for _, each := range t.redefined(usage) {
		for _, ref := range each.Subsets {
			collection := standsFor[t.resolve(ref, each)]
			if collection != nil && collection != usage && len(ref.Dots) == 0 && !slices.Contains(collections, collection) {
				collections = append(collections, collection)
			}
		}
	}
	return collections
}

func (t *translator) isBoundToOthers(usage *element, standsFor map[*element]*element) bool {
	holder := t.valued(usage)
	if holder == nil {
		return false
	}
	values := []*syntax.Expr{holder.Value}
	if holder.Value.Op == syntax.Sequence {
		values = holder.Value.Args
	}
	return !slices.ContainsFunc(values, func(value *syntax.Expr) bool {
		if value.Op != syntax.Name {
			return value.Text != "null"
		}
		chain := t.chain(value.Ref, holder)
		return len(chain) == 0 || standsFor[chain[0]] == nil || standsFor[chain[0]] == usage
	})
}

// isRollUp knows `part subcomponents : Thing[*]` in a Thing, which as parts would never end.
func (t *translator) isRollUp(usage *element) bool {
	return slices.ContainsFunc(t.generalsOf(usage), func(kind *element) bool { return kind.Has(syntax.Def) && t.specialises(usage.Owner, kind) })
}

// partsOf returns the parts that an element owns or inherits.
func (t *translator) partsOf(e *element) []counted {
	return t.tally(e, slices.DeleteFunc(slices.Clone(t.featuresOf(e)), func(f *element) bool { return !t.isComposite(f) }))
}

// isMany reports whether `needs` in the body of a usage speaks of its copies rather than of its parts.
func (t *translator) isMany(usage *element) bool {
	if usage.Has(syntax.Def) {
		return false
	}
	_, count := t.bounds(usage.Owner, usage)
	return count > 1 || usage.Upper != nil && usage.Upper.Op != syntax.Number // a special case of its owner may raise that
}

// writePart leaves the count out where it is the one that the part inherits, or 1 for a new part.
func (t *translator) writePart(part counted, inheritedCount int, whole *document.Node) lower.Part {
	usage := part.usage
	drawn := lower.NewPart(t.componentName(usage), usage.Pos)
	switch part.count {
	case max(1, inheritedCount):
	case unbounded:
		drawn.SetCount(lower.Unbounded, usage.Pos)
	default:
		drawn.SetCount(lower.Count(part.count), usage.Pos)
	}
	for _, f := range t.figuresOf(usage, lower.OnPart) {
		if t.isMany(usage) && (f.key != "needs" || !f.holder.Owner.Has(syntax.Def)) {
			t.apply(drawn.Keys, whole, f, lower.OnPart)
		}
	}
	return drawn
}
