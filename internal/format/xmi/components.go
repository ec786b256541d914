package xmi

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/modellint/modellint/internal/algo/graph"
	"github.com/modellint/modellint/internal/format/lower"
	"github.com/modellint/modellint/internal/format/xmi/uml"
	"github.com/modellint/modellint/internal/model"
	"github.com/modellint/modellint/internal/model/document"
)

// component is a component of the document.
type component struct {
	name  string
	class *uml.Element     // nil for one that is only a name, such as a swimlane's
	node  *document.Node   // nil until something needs it
	drawn *lower.Component // whose keys are the node
	like  *component

	replicas *uml.Tag // MARTE's resMult, or nil

	performs, isPart, isGeneral bool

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
	if slices.ContainsFunc(e.Tags(), holdsConditions) {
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
		c.drawn = t.system.Component(c.name, cmp.Or(c.class, at).Pos())
		c.node = c.drawn.Keys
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
	c.drawn.Specialise(kind.drawn, property.Pos())
	c.like, kind.isGeneral = kind, true
	t.applyFigures(c, property)
	return c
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
		for _, general := range t.generalsOf(c.class, c.node) {
			c.drawn.Specialise(t.componentOf(general, c.class).drawn, cmp.Or(c.class.Child("generalization"), c.class).Pos())
		}
		c.drawn.HasMachine = len(c.class.Holding("StateMachine")) > 0
		t.applyFigures(c, c.class)
		t.applyAttributes(c.node, c.class)
		dropRepeatedFigure(c.node)
		t.writeParts(c)
		t.writeUses(c)
		t.checkRealizations(c)
	}
	for _, heir := range t.system.Inherit() {
		t.assume(heir.Keys.Pos, "with several general classifiers, a component has the parts of all and the figures of one: %s",
			fmt.Sprintf("%q is like %q", heir.Name, heir.Like.Name))
	}
	for _, c := range t.written {
		c.node.Get("parts").SortKeys()
		if c.drawn.Like != nil {
			c.like = t.byName[c.drawn.Like.Name]
			c.like.isGeneral = true
		}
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
	searched := 0
	return graph.Reachable(func(each *uml.Element) []*uml.Element {
		searched++
		if searched > mostAncestors {
			return nil
		}
		class.Spend(stepsPerLink)
		return directGenerals(each)
	}, class)
}

func directGenerals(heir *uml.Element) []*uml.Element {
	generals := heir.Refs("classifier")
	for generalization := range heir.Each("generalization") {
		generals = append(generals, generalization.Refs("general")...)
	}
	return generals
}

// writeUses reads the dependencies that say that a component fails with another.
func (t *translator) writeUses(c *component) {
	for _, dependency := range t.needsOf[c.class] {
		if !dependency.Has("DependsOn") {
			continue
		}
		for _, supplier := range t.follow(c.node, dependency, "supplier") {
			if used := t.componentOf(supplier, dependency); used != nil {
				c.drawn.Use(used.name, dependency.Pos())
			} else {
				t.note(c.node, supplier, "«DependsOn» leads to %s, which is not a component")
			}
		}
	}
}

// placeComponents writes the components that the machines needed, and tells which are abstract.
func (t *translator) placeComponents() {
	t.writeComponents()
	for _, c := range t.written {
		c.drawn.Abstract = c.isDefinition() || isDeclaredAbstract(c.class) && c.machine == nil
		t.noteReplicas(c)
	}
}

// isDefinition knows an abstract class that only hands down. As a component it would be one more thing that can fail.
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
