package plantuml

import (
	"cmp"
	"slices"
	"strings"

	"github.com/modellint/modellint/internal/diag/rule"
	"github.com/modellint/modellint/internal/format/lower"
	"github.com/modellint/modellint/internal/model/document"
)

func (t *translator) actor(e *entity) *lower.Actor { return t.system.Actor(e.name, e.pos) }

func (t *translator) useCase(e *entity) *lower.UseCase { return t.system.UseCase(e.name, e.pos) }

// useCases reads the links among actors and use cases.
func (t *translator) useCases(relations []relation, generalisations []generalisation) {
	for _, r := range relations {
		user, used := r.left, r.right
		if user.kind == "usecase" {
			user, used = used, user
		}
		switch {
		case used.kind != "usecase" || isTriangle(r.Left.Head):
		case user.kind == "usecase":
			t.include(r)
		case user.isActor():
			probability := t.keys(t.label(r.Label, lower.OnBranch), lower.OnBranch).Get("probability")
			actor := t.actor(user)
			actor.Uses = append(actor.Uses, lower.Use{UseCase: t.useCase(used), At: r.Right.Name.Pos, Probability: probability})
		}
	}
	for _, g := range generalisations {
		switch {
		case g.heir.kind == "usecase" && g.general.kind == "usecase":
			heir := t.useCase(g.heir)
			heir.Generals = append(heir.Generals, t.useCase(g.general))
		case g.heir.isActor() && g.general.isActor() && t.system.HasActor(g.heir.name) && t.system.HasActor(g.general.name):
			heir := t.actor(g.heir)
			heir.Generals = append(heir.Generals, t.actor(g.general))
		}
	}
}

func (t *translator) include(r relation) {
	base, addition := t.useCase(r.left), t.useCase(r.right)
	if r.Left.Head == "<" {
		base, addition = addition, base
	}
	switch said := strings.ToLower(r.Label.Value); {
	case strings.Contains(said, "include"):
	case strings.Contains(said, "extend"):
		base, addition = addition, base
	case !strings.Contains(said, "use"):
		return
	}
	base.Additions = append(base.Additions, lower.Addition{UseCase: addition, At: r.Label.Pos})
}

// bind gives each use case the activity or the sequence that has its name or its text.
func (t *translator) bind() {
	known := map[string][]lower.Behavior{}
	for _, section := range []string{"activities", "sequences"} {
		for _, entry := range t.model.Get(section).Fields() {
			for _, name := range foldedNames(entry.Key, entry.Value) {
				known[name] = append(known[name], lower.Behavior{Name: entry.Key, IsSequence: section == "sequences"})
			}
		}
	}
	for _, useCase := range t.system.UseCases() {
		names := foldedNames(useCase.Name, useCase.Keys)
		found := known[names[0]]
		if found == nil {
			found = known[names[len(names)-1]]
		}
		if found == nil {
			continue
		}
		useCase.Runs = found[0]
		if len(found) > 1 {
			t.Findings.Add(rule.DrawingAssumption, useCase.Pos, "several diagrams are named like the use case %q, which is taken to run the %s %q",
				useCase.Name, found[0].Noun(), found[0].Name)
		}
	}
	for _, base := range t.system.UseCases() {
		for _, addition := range base.Additions {
			t.assumeCall(base, addition)
		}
	}
	t.system.WriteUseCases()
}

// assumeCall reads a partition, or an action with a probability, as a call of the use case of its
// name, since an activity diagram has no other. Behaviours that are not drawn cannot be checked.
func (t *translator) assumeCall(base *lower.UseCase, addition lower.Addition) {
	names := foldedNames(addition.Name, addition.Keys)
	isCall := func(held string) bool { return slices.Contains(names, lower.Fold(held)) }
	if base.Runs.Name != "" && addition.Runs.Name != "" {
		held := t.holds[base.Runs.Name]
		if base.Runs.IsSequence || !t.unfolded.Spend(len(held), addition.At) || !slices.ContainsFunc(held, isCall) {
			return
		}
		t.system.Call(base.Runs, addition.Runs)
	}
	t.Findings.Add(rule.DrawingAssumption, addition.At, "the behaviour of %q is taken to hold the steps of %q already", base.Name, addition.Name)
}

// foldedNames returns an element's name and its label, each without case and punctuation.
func foldedNames(name string, keys *document.Node) []string {
	names := []string{cmp.Or(lower.Fold(name), name)}
	if label := keys.Get("label"); label != nil {
		names = append(names, cmp.Or(lower.Fold(label.Text), label.Text))
	}
	return slices.Compact(names)
}
