package plantuml

import (
	"cmp"
	"slices"
	"strings"

	"github.com/modellint/modellint/internal/diag/limit"
	"github.com/modellint/modellint/internal/diag/source"
	"github.com/modellint/modellint/internal/format/lower"
	"github.com/modellint/modellint/internal/format/plantuml/syntax"
)

// state gathers the statements about one state.
type state struct {
	name       syntax.Text
	parent     *state
	depth      int
	statements []*syntax.State
	vertex     *lower.Vertex
}

// chartBuilder draws the machine of a state diagram.
type chartBuilder struct {
	*translator
	*lower.Chart
	owner    string
	byName   map[string][]*state
	byScope  map[stateKey]*state
	stateOf  map[*syntax.State]*state
	circles  map[circle]*lower.Vertex
	receives map[string][]string // the components of the file that have a transition on each event
}

type stateKey struct {
	parent *state
	name   string
}

// circle is the [*] that begins or ends a region.
type circle struct {
	parent *state
	region int
	kind   lower.VertexKind
}

// machines makes each state diagram the behaviour of the component of its name.
func (t *translator) machines(diagrams []*diagram) {
	receives := map[string][]string{}
	owners := make([]string, len(diagrams))
	for i, d := range diagrams {
		owners[i] = t.component(d.name, "", d.pos)
		for _, transition := range d.Machine.Transitions {
			for _, event := range parseCaption(plain(transition.Label.Value)).events {
				if known := receives[event]; len(known) == 0 || known[len(known)-1] != owners[i] {
					receives[event] = append(known, owners[i])
				}
			}
		}
	}
	for i, d := range diagrams {
		b := &chartBuilder{
			translator: t, Chart: lower.NewChart(d.pos, t.unfolded.Spend), owner: owners[i], receives: receives, byName: map[string][]*state{},
			byScope: map[stateKey]*state{}, stateOf: map[*syntax.State]*state{}, circles: map[circle]*lower.Vertex{},
		}
		b.build(d.Machine)
		lower.SetLabel(b.Top.Node, d.name, d.title, d.pos)
		t.markHidden(d, b.Top.Node)
		component := t.system.Component(owners[i], d.pos).Keys
		if component.Get("behavior") != nil {
			lower.Untranslated(b.Top.Node, d.pos, "%q has two state diagrams, and a component has one machine; name this one otherwise", owners[i])
		}
		b.Finish(owners[i], component)
	}
}

func (b *chartBuilder) build(machine *syntax.Machine) {
	for _, statement := range machine.States {
		if statement.Declared {
			b.declare(statement)
		}
	}
	for _, transition := range machine.Transitions {
		b.noteRegion(transition.Within, transition.Pos)
		from := b.vertex(transition.From, transition.Within, lower.InitialState)
		b.transition(from, b.vertex(transition.To, transition.Within, lower.FinalState), transition.Label, transition.Pos)
	}
	for _, statement := range machine.States {
		s := b.stateOf[statement]
		if s == nil {
			s = b.find(statement.Name, statement.Within)
		}
		b.describe(b.vertexOf(s), statement)
	}
}

func (b *chartBuilder) add(name syntax.Text, parent *state) *state {
	s := &state{name: name}
	if parent != nil && parent.depth < b.Limits.Of(limit.Nesting) {
		s.parent, s.depth = parent, parent.depth+1
	} else if parent != nil { // dotted names can nest without braces
		b.Refuse(limit.Nesting, b.Top.Node.Pos)
	}
	b.byName[name.Value] = append(b.byName[name.Value], s)
	b.byScope[stateKey{parent, name.Value}] = s
	return s
}

// declare places a state. Namesakes that two composite states each declare are different states.
func (b *chartBuilder) declare(statement *syntax.State) {
	b.noteRegion(statement.Within, statement.Name.Pos)
	s, parent := b.find(statement.Name, statement.Within), b.stateOf[statement.Within.State]
	if s.name.Value == statement.Name.Value && s.parent != parent && s.parent != nil && parent != nil {
		s = b.add(statement.Name, parent)
	}
	s.statements, b.stateOf[statement] = append(s.statements, statement), s
}

// dottedName tells the path Up.Idle from a name in quotes, such as "3.3 V rail".
var dottedName = pattern(`^[\pL_][\pL\pM\d_]*(?:\.[\pL\pM\d_]+)+$`)

// find returns the state that a name means, and draws it where it is first named if there is none.
func (b *chartBuilder) find(name syntax.Text, at syntax.Region) *state {
	for scope := b.stateOf[at.State]; scope != nil; scope = scope.parent {
		if known := b.byScope[stateKey{scope, name.Value}]; known != nil {
			return known
		}
	}
	if known := b.byName[name.Value]; len(known) > 0 {
		return known[0]
	}
	outer, inner, dotted := strings.Cut(name.Value, ".")
	if !dotted || !dottedName().MatchString(name.Value) && len(b.byName[outer]) == 0 {
		return b.add(name, b.stateOf[at.State])
	}
	s := b.find(syntax.Text{Value: outer, Pos: name.Pos}, at)
	for step := range strings.SplitSeq(inner, ".") {
		if b.Refused() {
			break
		}
		if known := b.byScope[stateKey{s, step}]; known != nil {
			s = known
		} else {
			s = b.add(syntax.Text{Value: step, Pos: name.Pos}, s)
		}
	}
	return s
}

func (b *chartBuilder) noteRegion(region syntax.Region, pos source.Pos) {
	if region.Index == 0 {
		return
	}
	name := b.owner
	if region.State != nil {
		name = region.State.Name.Value
	}
	lower.Untranslated(b.Top.Node, pos, "%q has concurrent regions; draw each as the state diagram of a component of its own", name)
}

func (b *chartBuilder) vertexOf(s *state) *lower.Vertex {
	if s == nil {
		return b.Top
	}
	if s.vertex == nil {
		s.vertex = b.vertexOf(s.parent).Add(b.kindOf(s), cmp.Or(plain(s.name.Value), "unnamed"), s.name.Pos)
		s.vertex.IsFailure = slices.ContainsFunc(s.statements, func(statement *syntax.State) bool {
			return slices.ContainsFunc(statement.Stereotypes, lower.MarksFailure)
		})
	}
	return s.vertex
}

func (b *chartBuilder) kindOf(s *state) lower.VertexKind {
	for _, statement := range s.statements {
		for _, stereotype := range statement.Stereotypes {
			switch stereotype {
			case "start":
				return lower.InitialState
			case "end":
				return lower.FinalState
			case "choice":
				return lower.Choice
			case "entrypoint":
				return lower.EntryPoint
			case "junction", "exitpoint", "inputpin", "outputpin", "expansioninput", "expansionoutput":
				return lower.Junction
			case "fork", "join", "history", "history*":
				lower.Untranslated(b.Top.Node, s.name.Pos, "%q is a %s pseudostate, and a component is in one state with no memory of others; draw plain states", s.name.Value, stereotype)
			}
		}
	}
	return lower.State
}

// vertex returns the end of a transition. [*] is of the kind that is given.
func (b *chartBuilder) vertex(end syntax.End, at syntax.Region, star lower.VertexKind) *lower.Vertex {
	parent := b.stateOf[at.State]
	if end.Name.Value == "[*]" {
		key := circle{parent, at.Index, star}
		if star == lower.FinalState {
			key.region = 0
		}
		if b.circles[key] == nil {
			name := "final"
			for b.byName[name] != nil {
				name += " state"
			}
			b.circles[key] = b.vertexOf(parent).Add(star, name, end.Name.Pos)
		}
		return b.circles[key]
	}
	if end.Shape == syntax.Pseudostate {
		lower.Untranslated(b.Top.Node, end.Name.Pos, "%s is a history or a bar, and a component is in one state with no memory of others; draw plain states", end.Name.Value)
	}
	return b.vertexOf(b.find(end.Name, at))
}

// describe keeps a state's text. That may hold an internal transition, or an action on entry or exit.
func (b *chartBuilder) describe(vertex *lower.Vertex, statement *syntax.State) {
	display := b.label(statement.Display, onNothing)
	lower.SetLabel(vertex.Node, vertex.Name, display.text, display.pos)
	text := b.label(statement.Description, onNothing)
	if text.text == "" {
		return
	}
	lower.Describe(vertex.Node, text.text, text.pos)
	said := parseCaption(strings.Replace(text.text, ": ", " / ", 1))
	if !strings.Contains(text.text, "/") && !slices.Contains([]string{"entry", "exit", "do"}, strings.ToLower(said.events[0])) {
		return
	}
	actions, _ := b.effects(said.effect, text.pos)
	switch event := strings.ToLower(said.events[0]); {
	case len(actions) == 0:
	case event == "entry" && said.guard == "":
		vertex.Entry = append(vertex.Entry, actions...)
	case event == "exit" && said.guard == "":
		vertex.Exit = append(vertex.Exit, actions...)
	default:
		lower.Untranslated(b.Top.Node, text.pos, "the state %q assigns or calls in %q; move that to its transitions", vertex.Name, text.text)
	}
}
