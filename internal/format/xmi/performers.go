package xmi

import (
	"cmp"
	"slices"
	"strings"

	"github.com/modellint/modellint/internal/format/lower"
	"github.com/modellint/modellint/internal/format/xmi/uml"
	"github.com/modellint/modellint/internal/model/document"
)

// performer is who carries out an action or stands behind a lifeline. The zero value is nobody.
type performer struct {
	component *component
	actor     *uml.Element
	external  bool
	needs     *document.Node // of an action whose tag names several components, or a failure or an effect
}

func (p performer) known() bool { return p.component != nil || p.actor != nil || p.needs != nil }

// cast resolves the swimlanes or the lifelines of one diagram.
type cast struct {
	*translator
	holder *document.Node

	// rivals counts, for each type, the properties of it that have a swimlane or a lifeline here.
	rivals map[*uml.Element]int
	found  map[*uml.Element]performer
}

func (t *translator) newCast(holder *document.Node, members []*uml.Element) *cast {
	c := &cast{translator: t, holder: holder, rivals: map[*uml.Element]int{}, found: map[*uml.Element]performer{}}
	var properties []*uml.Element
	for _, member := range members {
		properties = append(properties, member.Refs("represents")...)
	}
	for _, property := range distinct(properties) {
		if property.Name != "" {
			c.rivals[property.Ref("type")]++
		}
	}
	return c
}

// member returns who a swimlane or a lifeline stands for, going by its name if it represents nobody.
func (c *cast) member(e *uml.Element) performer {
	if p, ok := c.found[e]; ok {
		return p
	}
	p := c.standingFor(c.followOne(c.holder, e, "represents"), e)
	if !p.known() {
		p = c.tagged(e)
	}
	if name := cmp.Or(e.Name, e.Ref("represents").Title()); !p.known() && name != "" {
		p = c.called(name, e)
	}
	p.external = p.external || e.Get("isExternal") == "true"
	c.found[e] = p
	return p
}

func (c *cast) standingFor(e, at *uml.Element) performer {
	class := e
	if e.Is("Property", "Port", "Parameter") || e != nil && e.Role == "ownedParameter" {
		class = c.followOne(c.holder, e, "type")
	} else if e.Is("InstanceSpecification") && !hasFigures(e) {
		class = e.Ref("classifier")
	}
	if class.Is("Actor") {
		return performer{actor: class, external: true}
	}
	if class == nil {
		return performer{}
	}
	kind := c.componentOf(class, at)
	// Two properties of one type fail apart from each other, and one component would make them one event.
	if kind != nil && e.Is("Property") && (c.rivals[class] > 1 || isPart(e) && c.partsOfType[class] > 1 || hasOwnFigures(e)) {
		kind.isPart = true
		kind = c.instance(e, kind)
	}
	return performer{component: kind}
}

// tagged returns the component that an element's tag `component` names or points at.
func (c *cast) tagged(e *uml.Element) performer {
	tag := e.Tag("component", "by", "performedBy")
	if tag == nil {
		return performer{}
	}
	if needs := c.needed(e); needs != nil {
		return performer{needs: needs}
	}
	if targets := tag.Targets(); len(targets) > 0 {
		return c.standingFor(targets[0], e)
	}
	if name := strings.TrimSpace(tag.Value); name != "" {
		return c.called(name, e)
	}
	return performer{}
}

// needed returns the `by` of an action whose tags name more than one component as a whole, or nil.
func (c *cast) needed(e *uml.Element) *document.Node {
	var names []string
	several := false
	for _, tag := range e.Tags() {
		if lower.TextKeyOf(lower.OnAction, tag.Name) == "" {
			continue
		}
		if c.byName[strings.TrimSpace(tag.Value)] != nil || e.IsAction() {
			use(tag)
		}
		several = several || namesSeveral(tag) && c.byName[strings.TrimSpace(tag.Value)] == nil
		if len(tag.Targets()) == 0 {
			names = append(names, tag.Value)
		}
		for _, target := range tag.Targets() {
			names = append(names, c.nameOf(c.standingFor(target, e)))
		}
	}
	if !e.IsAction() || !several && len(names) < 2 {
		return nil
	}
	keys := document.NewMap(e.Pos())
	_, err := lower.ApplyText(keys, lower.OnAction, "by", strings.Join(names, ","), e.Pos())
	if err != nil {
		c.notes.add(c.holder, e.Pos(), "%s", err.Error())
	}
	for _, item := range keys.Get("by").Elements() {
		if named := c.byName[item.Text]; named != nil {
			c.need(named, e).performs = true
		}
	}
	return keys.Get("by")
}

// called returns the actor or the component of a name such as "Pump", ":Pump" or "left : Pump".
func (c *cast) called(name string, at *uml.Element) performer {
	if role, kind, typed := strings.Cut(name, ":"); typed && c.byName[name] == nil && !strings.HasPrefix(kind, ":") {
		kind = strings.TrimSpace(kind)
		if role == "" && kind != "" || c.byName[kind] != nil || c.actorNamed[kind] != nil {
			name = kind
		}
	}
	if actor := c.actorNamed[name]; actor != nil && c.byName[name] == nil {
		return performer{actor: actor, external: true}
	}
	return performer{component: c.named(name, at)}
}

// allocated returns who an action, a behaviour or an operation is allocated to.
func (c *cast) allocated(e *uml.Element) performer {
	var found []performer
	for _, dependency := range c.needsOf[e] {
		if dependency.Has("Allocate", "Allocation") {
			for _, supplier := range c.follow(c.holder, dependency, "supplier") {
				found = append(found, c.standingFor(supplier, dependency))
			}
		}
	}
	return c.one(found, e)
}

// one picks among the performers of an element, of which the model can hold only one.
func (c *cast) one(found []performer, e *uml.Element) performer {
	found = slices.DeleteFunc(distinct(found), func(p performer) bool { return p == performer{} })
	if len(found) == 0 {
		return performer{}
	}
	if len(found) > 1 {
		c.note(c.holder, e, "%s is allocated to more than one component; allocate it to one that has the others as parts")
	}
	return slices.MinFunc(found, func(a, b performer) int { return cmp.Compare(c.nameOf(a), c.nameOf(b)) })
}

func (t *translator) nameOf(p performer) string {
	if p.component != nil {
		return p.component.name
	}
	if p.actor != nil {
		return t.names[p.actor]
	}
	return ""
}
