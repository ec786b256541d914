package plantuml

import (
	"cmp"
	"slices"
	"strings"

	"github.com/modellint/modellint/internal/diag/rule"
	"github.com/modellint/modellint/internal/diag/source"
	"github.com/modellint/modellint/internal/format/lower"
	"github.com/modellint/modellint/internal/model/document"
)

// inclusion says that one use case may run as part of another.
type inclusion struct {
	base, addition string
	pos            source.Pos
}

// useCases gives actors the use cases that they are linked to.
func (t *translator) useCases(relations []relation, generalisations []generalisation) {
	for _, r := range relations {
		actor, useCase := r.left, r.right
		if actor.kind == "usecase" {
			actor, useCase = useCase, actor
		}
		switch {
		case useCase.kind != "usecase" || isTriangle(r.Left.Head):
		case actor.kind == "usecase":
			t.include(r)
		case actor.isActor():
			pos := r.Right.Name.Pos
			uses := t.section("actors", actor.name, actor.pos).Child("uses", pos)
			chance := t.keys(t.label(r.Label, lower.OnBranch), lower.OnBranch).Get("probability")
			uses.Set(useCase.name, cmp.Or(chance, uses.Get(useCase.name), document.NewNull(pos)))
		}
	}
	generals := map[*entity][]*entity{}
	for _, g := range generalisations {
		if g.heir.isActor() && g.general.isActor() {
			generals[g.heir] = append(generals[g.heir], g.general)
		}
	}
	for _, g := range generalisations {
		t.inheritUses(g.heir, generals)
	}
}

func (t *translator) include(r relation) {
	from, to := r.left, r.right
	if r.Left.Head == "<" {
		from, to = to, from
	}
	switch said := strings.ToLower(r.Label.Value); {
	case strings.Contains(said, "include"), strings.Contains(said, "use"):
		t.inclusions = append(t.inclusions, inclusion{from.name, to.name, r.Label.Pos})
	case strings.Contains(said, "extend"):
		t.inclusions = append(t.inclusions, inclusion{to.name, from.name, r.Label.Pos})
	}
}

// inheritUses gives an actor the use cases of its generals, unless it has probabilities for its own.
func (t *translator) inheritUses(heir *entity, generals map[*entity][]*entity) {
	actor := t.model.Get("actors", heir.name)
	if len(generals[heir]) == 0 || actor == nil || slices.ContainsFunc(actor.Get("uses").Fields(), hasValue) {
		return
	}
	line, seen := []*entity{heir}, map[*entity]bool{heir: true}
	for i := 0; i < len(line); i++ {
		uses := t.model.Get("actors", line[i].name, "uses").Fields()
		if !t.unfolded.Spend(len(uses)+len(generals[line[i]]), heir.pos) {
			return
		}
		for _, use := range uses {
			actor.Child("uses", heir.pos).Set(use.Key, document.NewNull(use.Pos))
		}
		for _, general := range generals[line[i]] {
			if !seen[general] {
				line, seen[general] = append(line, general), true
			}
		}
	}
}

func hasValue(entry document.Entry) bool { return !entry.Value.Is(document.Null) }

// bind gives each use case the activity or the sequence that has its name or its text.
func (t *translator) bind() {
	type behaviour struct{ key, name string }
	known := map[string][]behaviour{}
	for _, kind := range [][2]string{{"activities", "activity"}, {"sequences", "sequence"}} {
		for _, entry := range t.model.Get(kind[0]).Fields() {
			for _, name := range foldedNames(entry) {
				known[name] = append(known[name], behaviour{kind[1], entry.Key})
			}
		}
	}
	bound := map[string]behaviour{}
	for _, useCase := range t.model.Get("use_cases").Fields() {
		names := foldedNames(useCase)
		found := known[names[0]]
		if found == nil {
			found = known[names[len(names)-1]]
		}
		if found == nil {
			continue
		}
		bound[useCase.Key] = found[0]
		useCase.Value.Set(found[0].key, document.NewString(useCase.Pos, found[0].name))
		if len(found) > 1 {
			t.Findings.Add(rule.DrawingAssumption, useCase.Pos, "several diagrams are named like the use case %q, which is taken to run the %s %q",
				useCase.Key, found[0].key, found[0].name)
		}
	}
	for _, each := range t.inclusions {
		base, addition := bound[each.base], bound[each.addition]
		if base.key == "sequence" && addition.key == "sequence" && !t.refers[[2]string{base.name, addition.name}] {
			lower.Untranslated(t.model.Get("use_cases", each.base), each.pos,
				"the use case %q is part of this one, whose sequence does not refer to it; add a `ref` where it belongs", each.addition)
		} else if base.key != "sequence" || addition.key != "sequence" {
			t.Findings.Add(rule.DrawingAssumption, each.pos, "the behaviour of %q is taken to hold the steps of %q already", each.base, each.addition)
		}
	}
	lower.DropBlankUses(t.model)
}

// foldedNames returns an element's name and its label, each without case and punctuation.
func foldedNames(entry document.Entry) []string {
	names := []string{cmp.Or(lower.Fold(entry.Key), entry.Key)}
	if label := entry.Value.Get("label"); label != nil {
		names = append(names, cmp.Or(lower.Fold(label.Text), label.Text))
	}
	return slices.Compact(names)
}
