package instance

import (
	"strings"

	"github.com/modellint/modellint/internal/diag/rule"
	"github.com/modellint/modellint/internal/model"
)

// Performer resolves a name in `by` or on a lifeline to its path, and to the condition under which the action
// fails by it. That is nil for a mere swimlane. If it is not ok, an error has been reported.
func (t *Tree) Performer(name model.Text) (path string, fails *Condition, ok bool) {
	if k := t.types[name.Value]; k != nil && !k.Broken && !t.HasData(k) {
		return name.Value, nil, true
	}
	if !t.lookUp(name.Value).isSettled() {
		if t.run.Model.Actors.Get(name.Value) != nil {
			return name.Value, nil, true
		}
		path, fails = t.namedCondition(name)
		return path, fails, fails != nil
	}
	found := t.Find(name)
	switch {
	case found == nil || found.Type.Broken:
		return "", nil, false
	case !t.HasData(found.Type):
		return found.Path, nil, true
	}
	fails = t.failedFrom(found, name.Pos)
	return found.Path, fails, fails != nil
}

// namedCondition resolves an effect of the model, or a failure, symptom or effect of one instance.
// It returns the full name, and nil if an error has been reported.
func (t *Tree) namedCondition(name model.Text) (string, *Condition) {
	if effect := t.run.Model.Effects.Get(name.Value); effect != nil {
		return name.Value, t.effect(nil, effect, name.Pos)
	}
	var closest *Problem
	for end := strings.LastIndex(name.Value, "."); end > 0; end = strings.LastIndex(name.Value[:end], ".") {
		path, member := name.Value[:end], name.Value[end+1:]
		found := t.lookUp(path)
		if !found.isSettled() || member == "" {
			continue
		}
		if !found.doomed && !t.Has(found.instance, member) {
			if closest == nil {
				closest = t.unknownPerformer(found.instance.Type, member, name)
			}
			continue
		}
		i := t.only(model.Text{Value: path, Pos: name.Pos}, found)
		if i == nil {
			return "", nil
		}
		term, problem := t.conditionAt(Place{i, member}, name.Pos)
		if problem == nil && term.Op >= State {
			problem = problemf(rule.TypeError, name.Pos,
				"%q is not a failure, a symptom or an effect, so no action can fail by it; name one of those", name.Value)
		}
		if problem != nil {
			problem.Report(t.run)
			return "", nil
		}
		if member == model.Failed {
			return i.Path, term
		}
		return i.Path + "." + member, term
	}
	if closest != nil {
		closest.Report(t.run)
	} else {
		t.Find(name)
	}
	return "", nil
}

func (t *Tree) unknownPerformer(k *Type, rest string, name model.Text) *Problem {
	if k.Broken {
		return &Problem{}
	}
	return problemf(rule.UnknownName, name.Pos, "there is no path %q: %q has no part, failure, symptom or effect %q%s",
		name.Value, k.Name, rest, suggest(rest, append(k.childNames(), t.memberNames(k)...)))
}
