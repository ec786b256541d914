package lint

import (
	"slices"

	"github.com/modellint/modellint/internal/project"
	"github.com/modellint/modellint/internal/project/gate"
)

// followRequalified gives a base's model the name that its file has now, where only the coming or going
// of a namesake changed that name. If the new name would escape a gate, it stays a removal.
func (r *run) followRequalified() {
	newcomers := map[string]*project.Model{}
	for name, m := range r.head.models {
		if m.NamedByPath() && r.base.models[name] == nil {
			newcomers[m.Path] = m
		}
	}
	var requalified []*project.Model
	for _, was := range r.base.models {
		is := newcomers[was.Path]
		if is == nil || !was.NamedByPath() {
			continue
		}
		escapes := func(g *gate.Gate) bool { return g.Pattern.MayMatchModel(was.Name) && !g.Pattern.MayMatchModel(is.Name) }
		if !slices.ContainsFunc(r.policy.allGates(), escapes) {
			requalified = append(requalified, was)
		}
	}
	for _, m := range requalified {
		r.base.rename(m, newcomers[m.Path].Name)
	}
}

func (t *tree) rename(m *project.Model, name string) {
	if path, ok := t.baselines[m.Name]; ok {
		delete(t.baselines, m.Name)
		t.baselines[name] = path
	}
	delete(t.models, m.Name)
	t.models[name] = m
	m.Name = name
}
