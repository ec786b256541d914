package xmi

import (
	"cmp"
	"slices"
	"strconv"

	"github.com/modellint/modellint/internal/diag/rule"
	"github.com/modellint/modellint/internal/diag/source"
	"github.com/modellint/modellint/internal/format/lower"
	"github.com/modellint/modellint/internal/format/xmi/uml"
	"github.com/modellint/modellint/internal/model/document"
)

func isComposite(property *uml.Element) bool {
	return lower.Fold(property.Get("aggregation")) == "composite"
}

// compositeEnds finds the parts that associations own, by whole. The end that is marked composite
// is typed by the part, so the whole is the type of the other end.
func (t *translator) compositeEnds() map[*uml.Element][]*uml.Element {
	ends := map[*uml.Element][]*uml.Element{}
	for _, association := range t.associations {
		members := membersOf(association)
		for end := range association.Each("ownedEnd") {
			if !isComposite(end) {
				continue
			}
			wholes := 0
			for _, other := range members {
				if whole := other.Ref("type"); other != end && whole != nil {
					end.Spend(stepsPerCopy * min(wholes, 1))
					ends[whole] = append(ends[whole], end)
					wholes++
				}
			}
			if wholes == 0 && association.Own() {
				t.reportWholeless(association, end)
			}
		}
	}
	return ends
}

func membersOf(association *uml.Element) []*uml.Element {
	return distinct(slices.Concat(association.Refs("memberEnd"), association.Refs("ownedEnd")))
}

// reportWholeless reports a composition whose whole is gone. Nothing is left that it could spoil.
func (t *translator) reportWholeless(association, end *uml.Element) {
	discarded := document.NewMap(association.Pos())
	for _, member := range t.follow(discarded, association, "memberEnd") {
		t.follow(discarded, member, "type")
	}
	t.session.Findings.Add(rule.Untranslated, end.Pos(), "the composition of %s has no whole; attach its other end", cmp.Or(end.Ref("type"), end).Describe())
}

// writeParts gives a component the parts that its classifier and its associations own.
func (t *translator) writeParts(c *component) {
	properties := slices.Concat(c.class.Holding("Property"), t.ends[c.class])
	var parts []lower.Part
	for _, property := range sortedByLook(slices.DeleteFunc(properties, func(p *uml.Element) bool { return !isPart(p) })) {
		kind := t.typeOfPart(c, property)
		if kind == nil {
			continue
		}
		part, original := t.part(c, property, kind), redefined(property)
		part.Role = lower.Wish{
			Name:     cmp.Or(original.Name, original.Ref("type").Title(), kind.name),
			Hints:    []string{kind.name, associationOf(property).Title()},
			Invented: original.Name == "",
		}
		parts = append(parts, part)
	}
	c.drawn.AddParts(parts)
}

func associationOf(property *uml.Element) *uml.Element {
	if property.Role == "ownedEnd" {
		return property.Parent
	}
	return property.Ref("association")
}

// isPart leaves out what is composite without being a piece of the whole. A derived union only gathers other parts.
func isPart(property *uml.Element) bool {
	return property.Is("Property") && isComposite(property) && property.Get("isDerivedUnion") != "true" &&
		!property.Has("ValueProperty", "ConstraintProperty", "ConstraintParameter", "FlowProperty", "AdjunctProperty", "ClassifierBehaviorProperty")
}

// redefined returns the inherited part that a part replaces, whose name it must take to replace it.
func redefined(property *uml.Element) *uml.Element {
	for range mostAncestors {
		original := property.Ref("redefinedProperty")
		if !isPart(original) {
			break
		}
		property = original
	}
	return property
}

func (t *translator) typeOfPart(owner *component, property *uml.Element) *component {
	var kind *component
	switch class := t.followOne(owner.node, property, "type"); {
	case class != nil:
		kind = t.componentOf(class, property)
	case property.Refers("type") || property.Child("defaultValue") != nil:
	case property.Name != "":
		if _, figure := lower.KeyOf(lower.OnComponent, property.Name); !figure {
			kind = t.named(property.Name, property)
		}
	default:
		t.note(owner.node, property, "%s is a part with neither a name nor a type")
	}
	if kind == nil {
		return nil
	}
	kind.isPart = true
	t.checkStandIn(kind, property)
	if hasOwnFigures(property) || t.components[property] != nil {
		return t.instance(property, kind)
	}
	return kind
}

// hasOwnFigures reports whether a property says how it fails, over what its type says.
func hasOwnFigures(property *uml.Element) bool {
	return len(structured(property, "failure")) > 0 || slices.ContainsFunc(property.Tags(), func(tag *uml.Tag) bool {
		return (isNumberTag(tag) || tag.Is("rate") && lower.IsFailureRate(valueOf(tag))) && !tag.Is("commonCause", "betaFactor", "prob") && valueOf(tag) != ""
	})
}

func (t *translator) part(owner *component, property *uml.Element, kind *component) lower.Part {
	part := lower.NewPart(kind.name, property.Pos())
	if property.Parent != owner.class || t.holders[property] != nil {
		t.hold(property, owner.node)
	}
	count, pos := countOf(property, kind)
	if count != 1 || redefined(property) != property {
		part.SetCount(count, pos)
	}
	t.applyTags(part.Keys, lower.OnPart, property, owner.node)
	if association := associationOf(property); association != nil {
		t.hold(association, owner.node)
		t.applyTags(part.Keys, lower.OnPart, association, owner.node)
		if others := membersOf(association); len(others) == 2 && isComposite(others[0]) && isComposite(others[1]) {
			t.note(owner.node, association, "%s is composite at both ends; keep the diamond only at the whole")
		}
	}
	return part
}

// countOf returns a part's upper bound, and where that stands.
func countOf(property *uml.Element, kind *component) (lower.Count, source.Pos) {
	bound := cmp.Or(property.Child("upperValue"), property)
	written := property.Get("upper")
	if bound != property {
		written = bound.Value()
	} else if lower, _ := strconv.Atoi(cmp.Or(property.Get("lower"), property.Child("lowerValue").Value())); lower > 1 && written == "" {
		written = strconv.Itoa(lower)
	}
	if replicas := cmp.Or(property.Tag("resMult"), kind.replicas); replicas != nil && (written == "" || written == "1") {
		written, replicas.Used = replicas.Value, true
	}
	switch count, err := strconv.Atoi(written); {
	case written == "":
		return 1, bound.Pos()
	case written == "*" || count == -1:
		return lower.Unbounded, bound.Pos()
	case err != nil || count < 1:
		return lower.Unreadable, bound.Pos()
	default:
		return lower.Count(count), bound.Pos()
	}
}
