package plantuml

import (
	"cmp"
	"strings"

	"github.com/modellint/modellint/internal/diag/rule"
	"github.com/modellint/modellint/internal/diag/source"
	"github.com/modellint/modellint/internal/format/lower"
	"github.com/modellint/modellint/internal/format/plantuml/syntax"
	"github.com/modellint/modellint/internal/model/document"
)

// relation is a link between elements that are known.
type relation struct {
	*syntax.Link
	left, right *entity
}

// isUse reports whether a link joins an actor to a use case.
func (r relation) isUse() bool {
	return !isTriangle(r.Left.Head) && (r.left.isActor() && r.right.kind == "usecase" || r.left.kind == "usecase" && r.right.isActor())
}

// generalisation says that heir is a kind of general.
type generalisation struct {
	heir, general *entity
	pos           source.Pos
}

// structure translates one class, component or use-case diagram. Its elements merge by name with
// those of the other diagrams.
func (t *translator) structure(d *diagram) {
	drawn := d.Structure
	s := declare(drawn.Declarations)
	relations := s.relations(drawn.Links)
	generalisations := s.generalisations(drawn.Declarations, relations)
	t.realisations = append(t.realisations, s.realisations(drawn.Declarations, relations)...)
	s.name(func(e *entity) string { return t.label(syntax.Text{Value: e.code, Pos: e.pos}, e.subject()).text })
	for _, e := range s.all {
		t.element(e)
	}
	t.compose(s, relations)
	for _, g := range generalisations {
		if g.heir.isComponent() && g.general.isComponent() {
			t.system.Find(g.heir.name).Specialise(t.system.Find(g.general.name), g.pos)
			if d.lacksInclude {
				t.doubtful = append(t.doubtful, g.general)
			}
		}
	}
	t.useCases(relations, generalisations)
}

func (s *entities) relations(links []*syntax.PlacedLink) []relation {
	relations := make([]relation, 0, len(links))
	for _, link := range links {
		r := relation{&link.Link, s.find(link.Left.Name, link.Within), s.find(link.Right.Name, link.Within)}
		r.left.kind, r.right.kind = cmp.Or(r.left.kind, r.Left.Shape), cmp.Or(r.right.kind, r.Right.Shape)
		if r.Hidden {
			continue
		}
		if r.Right.Head == "*" || isTriangle(r.Right.Head) { // from here on, the whole or the general is on the left
			r.Left, r.Right, r.left, r.right = r.Right, r.Left, r.right, r.left
		}
		relations = append(relations, r)
	}
	for _, r := range relations {
		if r.left.kind == "usecase" || r.right.kind == "usecase" {
			r.left.kind, r.right.kind = cmp.Or(r.left.kind, "actor"), cmp.Or(r.right.kind, "actor")
		} else if r.Left.Head == "*" {
			r.left.related, r.right.related = true, true
		}
	}
	return relations
}

func isTriangle(head string) bool { return head == "<|" || head == "|>" || head == "^" }

// generalisations leaves out realisations, which hand nothing down.
func (s *entities) generalisations(declarations []*syntax.Declaration, relations []relation) []generalisation {
	var found []generalisation
	for _, d := range declarations {
		for _, general := range d.Extends {
			found = append(found, generalisation{s.declared[d], s.find(general, d.Within), general.Pos})
		}
	}
	for _, r := range relations {
		if isTriangle(r.Left.Head) && !r.Dotted {
			found = append(found, generalisation{r.right, r.left, r.Left.Name.Pos})
		}
	}
	for _, g := range found {
		if g.heir.isActor() || g.general.isActor() {
			g.heir.kind, g.general.kind = cmp.Or(g.heir.kind, "actor"), cmp.Or(g.general.kind, "actor")
		}
	}
	return found
}

// realisations returns those whose interface is drawn. One that `implements` only names has no failure data.
func (s *entities) realisations(declarations []*syntax.Declaration, relations []relation) []generalisation {
	var found []generalisation
	for _, d := range declarations {
		for _, name := range d.Implements {
			for _, general := range s.byCode[name.Value] {
				found = append(found, generalisation{s.declared[d], general, name.Pos})
			}
		}
	}
	for _, r := range relations {
		if isTriangle(r.Left.Head) && r.Dotted {
			found = append(found, generalisation{r.right, r.left, r.Left.Name.Pos})
		}
	}
	return found
}

// element writes a component, an actor or a use case, with its numbers.
func (t *translator) element(e *entity) {
	on, node := e.subject(), document.NewMap(e.pos)
	switch {
	case e.isComponent():
		c := t.system.Component(e.name, e.pos)
		node, c.Abstract = c.Keys, c.Abstract || e.kind == "abstract" || e.kind == "interface" || e.has("abstract")
		t.declared[e.name] = t.declared[e.name] || len(e.declarations) > 0
	case e.isActor():
		node = t.actor(e).Keys
	case e.kind == "usecase":
		useCase := t.useCase(e)
		node, useCase.Abstract = useCase.Keys, useCase.Abstract || e.has("abstract")
	}
	t.apply(node, t.label(syntax.Text{Value: e.code, Pos: e.pos}, on), on)
	for _, d := range e.declarations {
		display := t.label(d.Display, on)
		t.apply(node, display, on)
		lower.SetLabel(node, e.name, display.text, display.pos)
		if on == lower.OnComponent && display.text != "" {
			t.drawnAs(e.name, display.text)
		}
		for _, member := range d.Members {
			if on == lower.OnComponent {
				t.member(node, member)
			} else {
				t.apply(node, t.label(member, on), on)
			}
		}
	}
}

// compose gives each whole its parts: those that a diamond joins to it, and those drawn inside it.
func (t *translator) compose(s *entities, relations []relation) {
	parts := map[*entity][]lower.Part{}
	linked := map[[2]*entity]bool{}
	for _, r := range relations {
		if r.Left.Head != "*" || !r.left.isComponent() || !r.right.isComponent() {
			t.label(r.Left.Label, onNothing)
			t.label(r.Right.Label, onNothing)
			if !r.isUse() {
				t.label(r.Label, onNothing)
			}
			continue
		}
		linked[[2]*entity{r.left, r.right}] = true
		if r.Right.Head == "*" {
			for _, end := range []*entity{r.left, r.right} {
				lower.Untranslated(t.system.Find(end.name).Keys, r.Left.Name.Pos, "this link has a diamond at both ends; keep only the one at the whole")
			}
		} else if p, exists := t.part(r); exists {
			parts[r.left] = append(parts[r.left], p)
		}
	}
	for _, e := range s.all {
		if whole := e.assembly(); whole != nil && !linked[[2]*entity{whole, e}] {
			part := lower.NewPart(e.name, e.pos)
			part.Role.Name = e.name
			parts[whole] = append(parts[whole], part)
		}
	}
	for _, e := range s.all {
		if len(parts[e]) > 0 {
			t.system.Find(e.name).AddParts(parts[e])
		}
	}
}

func (t *translator) part(r relation) (p lower.Part, exists bool) {
	end, middle := t.label(r.Right.Label, lower.OnPart), t.label(r.Label, lower.OnPart)
	p = lower.NewPart(r.right.name, r.Right.Name.Pos)
	count, role := readEnd(end.text)
	said, verb := readEnd(middle.text)
	counted := end
	if count == "" && !unclearCount().MatchString(end.text) {
		counted = label{}
		if verb == "" || isVerb(verb) || countedRole().MatchString(middle.text) || isNumeric(middle.text) && said == "" {
			count, counted = said, middle
		}
	}
	if unclearCount().MatchString(counted.text) {
		t.Findings.Add(rule.UnreadNumber, counted.pos, "%q is not read as a count; write a number with no comma or space in it, "+
			`as "1000", and a vote as "3" with {needs = 2}`, counted.text)
		count, role, verb = "*", "", ""
	}
	if count != "" {
		p.SetCount(countOf(count), counted.pos)
	}
	for _, l := range []label{t.label(r.Left.Label, lower.OnPart), end, middle} {
		t.apply(p.Keys, l, lower.OnPart)
	}
	if isRole(verb) {
		role = cmp.Or(role, strings.TrimLeft(verb, "+-#~ "))
	}
	role = cmp.Or(plain(r.Right.Role.Value), role)
	p.Role = lower.Wish{Name: cmp.Or(role, r.right.name), Hints: []string{r.right.name, middle.text}, Invented: role == ""}
	return p, count != "0"
}
