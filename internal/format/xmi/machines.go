package xmi

import (
	"cmp"
	"slices"
	"strconv"

	"github.com/modellint/modellint/internal/diag/source"
	"github.com/modellint/modellint/internal/format/lower"
	"github.com/modellint/modellint/internal/format/xmi/uml"
	"github.com/modellint/modellint/internal/model/document"
)

// machine is all the state machines of one component: at most one for normal operation, and its failure patterns.
type machine struct {
	*behaviors
	owner  *component
	heirs  []*component   // the components that behave so, the owner among them unless it is only a definition
	holder *document.Node // the normal behaviour, or else the component
	size   expansion

	chart    *lower.Chart
	vertices []*vertex // the top of each state machine among them
	drawn    map[*lower.Vertex]*vertex
	arcs     []arc
	names    map[string]bool // of its states and failures
	triggers map[string]bool // that it takes
}

// behaviors is what the machines of a model know of each other.
type behaviors struct {
	*translator
	all       []*machine
	takers    map[string][]*component // by trigger
	variables map[*uml.Element]*variable
	repairs   map[string]bool // the abstract rates that stand for repairs
	pathNames *pathNames
	guarded   map[string]bool // see variableNames
}

// writeMachines first lays out the states of every machine, since guards and calls reach across components.
func (t *translator) writeMachines() {
	b := &behaviors{translator: t, takers: map[string][]*component{}, variables: map[*uml.Element]*variable{}, repairs: map[string]bool{}}
	b.assign()
	for _, m := range b.all {
		m.resolve()
		m.nameStates()
	}
	for _, c := range t.written {
		b.declareRanged(c)
	}
	for _, m := range b.all {
		m.write()
	}
	b.writeHazards()
	for _, c := range t.written {
		b.writeRates(c)
	}
	b.writeVariables()
}

// assign gives each state machine to its component. One that has none, or that would be a second
// machine of normal operation, is a component of its own.
func (b *behaviors) assign() {
	taken := map[*uml.Element]bool{}
	for _, chart := range b.machines {
		chart.Walk(func(e *uml.Element) bool {
			if inner := submachineOf(e); inner != nil && inner != chart {
				taken[inner], taken[e.Ref("submachine")] = true, true
			}
			return true
		})
	}
	charts := map[*component][]*uml.Element{}
	for _, c := range b.written {
		own := slices.DeleteFunc(b.machinesOf(c), func(chart *uml.Element) bool {
			return !hasStates(chart) || taken[chart] && chart.Parent == c.class && chart != c.class.Ref("classifierBehavior")
		})
		charts[c] = oneNormal(own, c.class)
	}
	for _, own := range charts {
		for _, chart := range own {
			taken[chart] = true
		}
	}
	free := slices.DeleteFunc(slices.Clone(b.machines), func(chart *uml.Element) bool { return taken[chart] || !hasStates(chart) })
	free = b.withoutAbstract(free)
	b.nameAll(free, "state machine")
	for _, chart := range sortedByLook(free) {
		name := b.names[chart]
		for len(charts[b.byName[name]]) > 0 {
			name += " (state machine)"
			spendOnTexts(chart, name)
		}
		if chart.Parent.IsBlock() {
			b.assume(chart.Pos(), "%s is a second machine of normal operation in its classifier, and is read as a component of its own", chart.Describe())
		}
		c := b.named(name, chart)
		charts[c] = []*uml.Element{chart}
	}
	b.writeComponents()
	for _, c := range b.written {
		if len(charts[c]) > 0 {
			b.add(c, charts[c])
		}
	}
}

// machinesOf returns the machines that a component owns, names in a tag, or depends on.
func (b *behaviors) machinesOf(c *component) []*uml.Element {
	if c.class == nil {
		return nil
	}
	found := slices.Concat(c.class.Holding("StateMachine", "ProtocolStateMachine"), b.follow(c.node, c.class, "classifierBehavior"))
	for _, tag := range c.class.Tags() {
		if !tag.Is("failurePatterns", "failurePattern", "normalBehavior", "normalBehaviour") {
			continue
		}
		targets := tag.Targets()
		for _, name := range splitList(tag.Value) {
			named := b.machineNamed[name]
			if len(named) > 1 {
				// Of namesakes, it can only mean its own.
				named = slices.DeleteFunc(c.class.Holding("StateMachine", "ProtocolStateMachine"), func(own *uml.Element) bool { return own.Name != name })
				if len(named) == 0 {
					b.notes.add(c.node, tag.Pos(), "several state machines have the name %s; rename all but one", strconv.Quote(name))
					named = b.machineNamed[name][:1]
				}
			}
			targets = append(targets, named...)
		}
		if len(targets) < len(splitList(tag.Value)) || !slices.ContainsFunc(targets, hasStates) {
			b.notes.add(c.node, tag.Pos(), "%s names a state machine that was not read", tag.Name+" of "+c.class.Describe())
		}
		found = append(found, targets...)
	}
	for _, dependency := range b.needsOf[c.class] {
		found = append(found, dependency.Refs("supplier")...)
	}
	return sortedByLook(slices.DeleteFunc(distinct(found), func(e *uml.Element) bool { return !e.IsMachine() }))
}

// oneNormal keeps the failure patterns, and puts first the one machine that is the normal behaviour.
func oneNormal(charts []*uml.Element, class *uml.Element) []*uml.Element {
	normal := slices.DeleteFunc(slices.Clone(charts), isPattern)
	patterns := slices.DeleteFunc(charts, func(chart *uml.Element) bool { return !isPattern(chart) })
	if chosen := class.Ref("classifierBehavior"); slices.Contains(normal, chosen) {
		normal = []*uml.Element{chosen}
	}
	return append(normal[:min(1, len(normal))], patterns...)
}

func hasStates(chart *uml.Element) bool {
	return slices.ContainsFunc(chart.Holding("Region"), func(region *uml.Element) bool { return len(region.Holding("State")) > 0 })
}

func (b *behaviors) add(c *component, charts []*uml.Element) {
	m := &machine{behaviors: b, owner: c, holder: c.node, triggers: map[string]bool{},
		drawn: map[*lower.Vertex]*vertex{}, names: map[string]bool{}}
	m.chart = &lower.Chart{
		Note: func(pos source.Pos, reason, subject string) { m.notes.add(m.holder, pos, reason, subject) },
		Spend: func(transitions, steps int) bool {
			for range transitions {
				m.grow(&m.size, charts[0])
			}
			charts[0].Spend(steps)
			return true
		},
	}
	c.machine, b.all = m, append(b.all, m)
	// With no machine of its own for normal operation, a pattern that draws a normal state supplies it.
	normal := slices.IndexFunc(charts, func(chart *uml.Element) bool {
		return !isPattern(chart) || c.like == nil && slices.ContainsFunc(failureSources(chart), func(e *uml.Element) bool { return e.Is("State") })
	})
	if normal >= 0 {
		m.holder = c.node.Child("behavior", charts[normal].Pos())
	}
	for i, chart := range charts {
		root := lower.NewRoot(document.NewMap(chart.Pos()))
		if i == normal {
			root.Node, m.chart.Top = m.holder, root
		} else {
			m.chart.Patterns = append(m.chart.Patterns, root)
		}
		m.instantiate(chart, m.addVertex(root, chart), nil)
	}
}

// write puts the states, the failures and the transitions into the component.
func (m *machine) write() {
	normal := m.chart.Top
	if normal != nil && m.drawn[normal].element.Name != m.owner.name {
		lower.SetLabel(m.holder, "", m.drawn[normal].element.Name, m.holder.Pos)
	}
	m.mapStates()
	for _, a := range m.arcs {
		m.mapTransition(a)
	}
	m.chart.Write(m.owner.name, m.owner.node)
	if m.chart.Top != normal && m.owner.like != nil {
		const reason = "%s needs the normal states, which the component only inherits; draw it in the same classifier as those"
		m.note(m.holder, m.vertices[0].element, reason)
	}
	m.declareRates()
	m.owner.node.Get("failures").SortKeys()
	for _, node := range append([]*document.Node{m.owner.node}, valuesOf(m.owner.node.Get("failures"))...) {
		transitions := node.Get("behavior", "transitions").Elements()
		slices.SortStableFunc(transitions, func(a, b *document.Node) int { return cmp.Compare(outline(a), outline(b)) })
		for _, transition := range transitions {
			for _, name := range transition.Get("set").Keys() {
				m.variableOf(m.owner, name).assigned = true
			}
		}
	}
	if normal != nil {
		m.initialise(m.drawn[normal].element)
	}
}

// initialise makes initial values of what starting the machine assigns.
func (m *machine) initialise(chart *uml.Element) {
	values, call := m.chart.Start()
	for name, value := range values {
		if isLiteral(value) {
			m.variableOf(m.owner, name).initial = value
		} else {
			m.note(m.holder, chart, "the start of %s computes a value; give the variable a default value in its place")
		}
	}
	if call != "" {
		m.note(m.holder, chart, "the start of %s makes a call; make it from a transition out of the first state")
	}
}

func valuesOf(node *document.Node) []*document.Node {
	var values []*document.Node
	for _, entry := range node.Fields() {
		values = append(values, entry.Value)
	}
	return values
}

// outline is a node's content as one text, to order nodes by.
func outline(node *document.Node) string {
	all := node.Text
	for _, entry := range node.Entries {
		all += entry.Key + "\x00" + outline(entry.Value) + "\x00"
	}
	return all
}
