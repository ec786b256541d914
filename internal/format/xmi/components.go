package xmi

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/modellint/modellint/internal/diag/rule"
	"github.com/modellint/modellint/internal/format/lower"
	"github.com/modellint/modellint/internal/format/xmi/uml"
	"github.com/modellint/modellint/internal/model"
	"github.com/modellint/modellint/internal/model/document"
)

// component is a component of the document.
type component struct {
	name  string
	class *uml.Element   // nil for one that is only a name, such as a swimlane's
	node  *document.Node // nil until something needs it
	like  *component

	replicas *uml.Tag // MARTE's resMult, or nil

	performs, isPart, isGeneral bool
	isStandIn                   bool // for the type of a part, which was not exported

	machine *machine
}

// declareComponents names every classifier, and puts the model's own blocks into the document.
// The others follow when something refers to them.
func (t *translator) declareComponents() {
	classes := sortedByLook(slices.DeleteFunc(slices.Clone(t.classifiers), (*uml.Element).IsValueType))
	wishes := make([]lower.Wish, len(classes))
	for i, class := range classes {
		wishes[i] = wishOf(class, "component")
		wishes[i].Invented = wishes[i].Invented || !class.IsBlock()
		if class.Name == "" {
			wishes[i].Name = "unnamed " + cmp.Or(class.Ref("classifier").Title(), class.Kind)
		}
	}
	for i, name := range lower.Unique(wishes) {
		c := &component{name: name, class: classes[i], replicas: classes[i].Tag("resMult")}
		t.components[c.class], t.byName[name] = c, c
		if c.class.Own() && (c.class.IsBlock() && c.class.Name != "" || hasFigures(c.class) || len(c.class.Holding("StateMachine")) > 0) {
			t.need(c, c.class)
		}
	}
}

// hasFigures reports whether an element says anything about how it fails.
func hasFigures(e *uml.Element) bool {
	if e.Has("QUMComponent") || len(structured(e, "failure")) > 0 || slices.ContainsFunc(e.Tags(), isNumberTag) {
		return true
	}
	return slices.ContainsFunc(givenIn(e), func(a attribute) bool {
		_, known := lower.KeyOf(lower.OnComponent, a.name)
		return known || a.isPlainRate()
	})
}

// need puts a component into the document.
func (t *translator) need(c *component, at *uml.Element) *component {
	if c.node == nil {
		c.node = document.NewMap(cmp.Or(c.class, at).Pos())
		t.pending = append(t.pending, c)
		if c.class != nil {
			t.hold(c.class, c.node)
		}
	}
	return c
}

// componentOf returns the component for a classifier, or nil for one that is no piece of a system.
// A classifier that was not read is a component without parts, named by what refers to it if need be.
func (t *translator) componentOf(class, at *uml.Element) *component {
	if c := t.components[class]; c != nil {
		return t.need(c, at)
	}
	if class.StandIn() && !class.IsValueType() && (class.Kind == "" || class.IsBlock()) {
		return t.named(cmp.Or(class.Name, at.Name, "unnamed "+at.Kind), at)
	}
	return nil
}

// named returns the component of a name, which it adds if no classifier has it.
func (t *translator) named(name string, at *uml.Element) *component {
	if t.byName[name] == nil {
		t.byName[name] = &component{name: name}
	}
	return t.need(t.byName[name], at)
}

// instance returns a component for one property, where its type alone would not tell it from another.
func (t *translator) instance(property *uml.Element, kind *component) *component {
	if c := t.components[property]; c != nil {
		return c
	}
	owner := cmp.Or(property.Parent.Name, kind.name)
	if c := t.components[property.Parent]; c != nil {
		owner = c.name
	}
	wish := cmp.Or(property.Name, kind.name) + " (" + owner + ")"
	name := wish
	for t.byName[name] != nil {
		t.namesakes[wish]++
		name = fmt.Sprintf("%s #%d", wish, t.namesakes[wish]+1)
	}
	c := t.named(name, property)
	t.components[property] = c
	t.setLike(c, kind, property)
	t.applyFigures(c, property)
	return c
}

func (t *translator) setLike(c, general *component, at *uml.Element) {
	c.like, general.isGeneral = general, true
	c.node.Set("like", text(at, general.name))
}

// writeComponents fills in the components that are needed, and those that they need in turn.
func (t *translator) writeComponents() {
	for len(t.pending) > 0 {
		c := t.pending[0]
		t.pending = t.pending[1:]
		t.written = append(t.written, c)
		if c.class == nil {
			continue
		}
		others := t.inherit(c)
		t.applyFigures(c, c.class)
		t.applyAttributes(c.node, c.class)
		dropRepeatedFigure(c.node)
		t.writeParts(c, append(others, c.class))
		t.writeUses(c)
		t.checkRealizations(c)
	}
}

// dropRepeatedFigure keeps the rate of a component whose MTBF says the same, as on a data sheet.
func dropRepeatedFigure(node *document.Node) {
	const rounding = 0.01
	if rate, mtbf := node.Get("rate"), node.Get("mtbf"); rate != nil && mtbf != nil && math.Abs(inHours(rate)*inHours(mtbf)-1) <= rounding {
		*node = *node.Without("mtbf")
	}
}

// inHours returns a time in hours, or a rate per hour. It is NaN for what is not a number.
func inHours(value *document.Node) float64 {
	quantity, err := model.ParseQuantity(value.Text)
	if err != nil {
		return math.NaN()
	}
	return quantity.Value
}

// applyFigures reads plain tags and DAM's failure and repair.
func (t *translator) applyFigures(c *component, e *uml.Element) {
	for _, tag := range e.Tags() {
		if !e.Is("Property") || !tag.Is("needs") {
			t.applyTag(c.node, lower.OnComponent, tag, c.node)
		}
	}
	failures := structured(e, "failure")
	if len(failures) > 1 {
		t.note(c.node, e, "%s has several DAM failures, of which none is read; give them as `failures` in a file that includes this one")
		for _, failure := range failures {
			use(failure)
		}
		return
	}
	for _, tag := range slices.Concat(failures, structured(e, "repair")) {
		for _, field := range tag.Tags {
			t.applyTag(c.node, lower.OnComponent, field, c.node)
		}
	}
}

// inherit makes a component like its general classifier. It returns those whose parts must be
// copied because it has more than one.
func (t *translator) inherit(c *component) []*uml.Element {
	generals := t.generalsOf(c.class, c.node)
	if len(generals) == 0 {
		return nil
	}
	at := cmp.Or(c.class.Child("generalization"), c.class)
	if len(generals) == 1 {
		t.setLike(c, t.componentOf(generals[0], c.class), at)
		return nil
	}
	generals = sortedByLook(generals)
	for _, general := range generals {
		if slices.Contains(lineage(general), c.class) {
			t.session.Findings.Add(rule.DefinitionCycle, at.Pos(), lower.OwnGeneral, c.name, general.Name)
			return nil
		}
	}
	figured := slices.DeleteFunc(slices.Clone(generals), func(e *uml.Element) bool {
		return !slices.ContainsFunc(lineage(e), func(e *uml.Element) bool { return hasFigures(e) || len(e.Holding("StateMachine")) > 0 })
	})
	chosen := append(figured, generals...)[0]
	t.setLike(c, t.componentOf(chosen, c.class), at)
	if len(figured) > 1 {
		t.note(c.node, c.class, "%s inherits figures or behaviour from more than one classifier, and takes only the first's")
	} else {
		t.assume(c.class.Pos(), "with several general classifiers, a component has the parts of all and the figures of one: %s",
			fmt.Sprintf("%q is like %q", c.name, c.like.name))
	}
	all := lineage(chosen)
	inherited := len(all)
	for _, general := range generals {
		all = append(all, lineage(general)...)
	}
	return distinct(all)[inherited:]
}

func (t *translator) generalsOf(class *uml.Element, holder *document.Node) []*uml.Element {
	generals := t.follow(holder, class, "classifier")
	for generalization := range class.Each("generalization") {
		generals = append(generals, t.follow(holder, generalization, "general")...)
		if slices.ContainsFunc(slices.Collect(generalization.References("general")), func(r uml.Reference) bool {
			return r.Outcome == uml.Outside && (r.Target.IsBlock() || r.Target.Kind == "")
		}) {
			t.note(holder, class, "%s inherits from a classifier that was not exported, and may lack its parts; export the package that holds both")
		}
	}
	return slices.DeleteFunc(distinct(generals), func(general *uml.Element) bool {
		return general.StandIn() && general.Name == "" || general.Is("Interface") && !hasFigures(general) || t.componentOf(general, class) == nil
	})
}

// mostAncestors bounds the walk up a hierarchy, which is paid for once by each class in it.
// By default the loader refuses a longer chain of `like`.
const mostAncestors = 200

// lineage returns a classifier and those that it inherits from, the nearest first.
func lineage(class *uml.Element) []*uml.Element {
	if class == nil {
		return nil
	}
	line, seen := []*uml.Element{class}, map[*uml.Element]bool{class: true}
	for i := 0; i < len(line) && i < mostAncestors; i++ {
		class.Spend(stepsPerLink)
		generals := line[i].Refs("classifier")
		for generalization := range line[i].Each("generalization") {
			generals = append(generals, generalization.Refs("general")...)
		}
		for _, general := range generals {
			if !seen[general] {
				line, seen[general] = append(line, general), true
			}
		}
	}
	return line
}

// writeUses reads the dependencies that say that a component fails with another.
func (t *translator) writeUses(c *component) {
	var names []string
	at := c.class
	for _, dependency := range t.needsOf[c.class] {
		if !dependency.Has("DependsOn") {
			continue
		}
		for _, supplier := range t.follow(c.node, dependency, "supplier") {
			if used := t.componentOf(supplier, dependency); used != nil {
				names, at = append(names, used.name), dependency
			} else {
				t.note(c.node, supplier, "«DependsOn» leads to %s, which is not a component")
			}
		}
	}
	for _, name := range slices.Compact(slices.Sorted(slices.Values(names))) {
		c.node.Append("uses", text(at, name))
	}
}

// placeComponents adds the components to the document. An abstract class that only hands figures or
// behaviour down is a definition: as a component it would count as one more thing that can fail.
func (t *translator) placeComponents() {
	t.writeComponents()
	for _, c := range t.written {
		section := t.doc
		if c.isDefinition() {
			section = t.doc.Child("library", c.node.Pos)
		}
		components := section.Child("components", c.node.Pos)
		if section == t.doc && components.Entries == nil {
			components.Entries = make([]document.Entry, 0, len(t.written))
		}
		components.Set(c.name, c.node)
		t.noteReplicas(c)
	}
	t.shelveAbstractStructures()
}

func (c *component) isDefinition() bool {
	return isDeclaredAbstract(c.class) && c.isGeneral && !c.performs && !c.isPart && (hasFigures(c.class) || c.machine != nil)
}

// noteReplicas speaks of MARTE's resMult where no part's count could take it.
func (t *translator) noteReplicas(c *component) {
	tag := c.replicas
	switch {
	case tag == nil || tag.Used || tag.Value == "1" || !hasFigures(c.class):
	case c.performs:
		t.notes.add(c.node, tag.Pos(), "resMult = %s is not read where a component performs actions; draw the copies as a part with `needs`", tag.Value)
	default:
		t.assume(tag.Pos(), "the figures of %s are those of one copy; for its resMult to count, make it a part of another component", c.class.Describe())
	}
}
