package sysml

import (
	"cmp"
	"slices"

	"github.com/modellint/modellint/internal/diag/rule"
	"github.com/modellint/modellint/internal/diag/source"
	"github.com/modellint/modellint/internal/format/sysml/syntax"
	"github.com/modellint/modellint/internal/model/document"
)

// route is the way to a part that acts: a definition or a part that no other owns, and then a usage
// at each level down.
type route []*element

func (r route) last() *element { return r[len(r)-1] }

// routeTo returns the route of the last element of a chain of names, which is written in context.
func (t *translator) routeTo(chain []*element, context *element) route {
	isStart := func(e *element) bool { return e.Has(syntax.Def) || !t.isPiece(e.Owner) }
	var way route
	for i, e := range slices.Backward(chain) {
		if i < len(chain)-1 && !t.isPiece(e) {
			break
		}
		way = append(way, e)
		if isStart(e) {
			break
		}
	}
	if !isStart(way.last()) && t.isPiece(context) && t.specialises(context, way.last().Owner) {
		way = append(way, context)
	}
	for !isStart(way.last()) {
		way = append(way, way.last().Owner)
	}
	slices.Reverse(way)
	return way
}

// refines reports whether a route means the part that another means, or a special case of it.
func (t *translator) refines(special, general route) bool {
	for i := 1; i <= min(len(special), len(general)); i++ {
		a, b := special[len(special)-i], general[len(general)-i]
		if !t.specialises(a, b) && (i == 1 || !a.Has(syntax.Def) && !b.Has(syntax.Def) && !t.specialises(b, a)) {
			return false
		}
	}
	return true
}

// actingPart is a `by` or a lifeline.
type actingPart struct {
	name *document.Node
	way  route
}

// nameActing returns the name of the component that acts. Where that turns out to have several
// instances, nameInstances puts the path of one in its place.
func (t *translator) nameActing(way route, pos source.Pos) *document.Node {
	name := document.NewString(pos, t.componentName(way.last()))
	t.acting = append(t.acting, actingPart{name, way})
	return name
}

// census knows the instances of the components that were written.
type census struct {
	*translator
	holders     map[*element][]holder
	populations map[*element]population
}

// holder is a component, and a step down from it such as ".pumps[1]".
type holder struct {
	owner *element
	step  string
	count int
}

// population is how many instances a component has, up to two, and the one with the shortest path.
type population struct {
	count int
	path  string
}

func (t *translator) nameInstances() {
	if len(t.acting) == 0 || t.stopped {
		return
	}
	c := census{translator: t, holders: map[*element][]holder{}, populations: map[*element]population{}}
	for _, e := range t.needed {
		if t.kindOf(e) == syntax.State {
			continue
		}
		parts := t.makeupOf(e).parts
		for i, role := range roles(parts) {
			part := t.component(parts[i].usage)
			c.holders[part] = append(c.holders[part], holder{e, stepTo(role, parts[i]), parts[i].count})
		}
	}
	for _, acting := range t.acting {
		if c.populationOf(t.component(acting.way.last())).count > 1 {
			acting.name.Text = cmp.Or(c.pathOf(acting.way), acting.name.Text)
		}
	}
}

func stepTo(role string, part counted) string {
	if part.count > 1 {
		return "." + role + "[1]"
	}
	return "." + role
}

func (c census) populationOf(component *element) population {
	if known, done := c.populations[component]; done {
		return known
	}
	defer c.leave()
	var all population
	c.populations[component] = all // a cycle of parts is reported where the tree is built
	if !c.enter(component.Pos) {
		return all
	}
	if len(c.holders[component]) == 0 && c.model.Get("components", c.names[component]) != nil {
		all = population{1, c.names[component]}
	}
	for _, h := range c.holders[component] {
		if owners := c.populationOf(h.owner); owners.count > 0 {
			all = all.plus(population{owners.count * min(2, h.count), owners.path + h.step})
		}
	}
	c.populations[component] = all
	return all
}

func (p population) plus(other population) population {
	isShorter := cmp.Or(cmp.Compare(len(other.path), len(p.path)), cmp.Compare(other.path, p.path)) < 0
	if p.count == 0 || other.count > 0 && isShorter {
		p.path = other.path
	}
	return population{min(2, p.count+other.count), p.path}
}

// pathOf returns the path of the instance that a route leads to, or nothing if it does not say.
func (c census) pathOf(way route) string {
	component, start := c.instanceOf(way[0])
	path := start.path
	for _, usage := range way[1:] {
		if start.count == 0 {
			break
		}
		parts := c.makeupOf(component).parts
		at := slices.IndexFunc(parts, func(part counted) bool {
			return c.look(1, usage.Pos) && slices.Contains(c.redefined(part.usage), usage)
		})
		if at < 0 { // it is referred to, and not owned
			start.count = 0
			break
		}
		component, path = c.component(parts[at].usage), path+stepTo(roles(parts)[at], parts[at])
	}
	if start.count == 0 && len(way) > 2 && slices.ContainsFunc(way[1:len(way)-1], isReference) {
		return "" // two references could pass for one part
	}
	if start.count == 0 {
		path = c.populationOf(c.component(way.last())).path
	}
	if start.count != 1 {
		c.Findings.Add(rule.DrawingAssumption, way.last().Pos,
			"%q has several instances, and what it does is analysed for %q", roleOf(way.last()), path)
	}
	return path
}

func isReference(e *element) bool { return e.Has(syntax.Referential) }

// instanceOf returns an element's component or, if that has no instance, one that specialises it.
func (c census) instanceOf(e *element) (*element, population) {
	component := c.component(e)
	all := c.populationOf(component)
	if all.count > 0 {
		return component, all
	}
	for _, heir := range c.needed {
		if c.look(1, e.Pos) && c.specialises(heir, e) {
			before := all.path
			all = all.plus(c.populationOf(heir))
			if all.path != before {
				component = heir
			}
		}
	}
	return component, all
}
