package lint

import (
	"context"
	"io/fs"
	"maps"
	"slices"

	"github.com/modellint/modellint/internal/diag/rule"
	"github.com/modellint/modellint/internal/diag/source"
	"github.com/modellint/modellint/internal/engine"
	"github.com/modellint/modellint/internal/format"
	"github.com/modellint/modellint/internal/model/snapshot"
	"github.com/modellint/modellint/internal/project"
	"github.com/modellint/modellint/internal/project/baseline"
	"github.com/modellint/modellint/internal/project/config"
)

// openBase reads the base's counterparts of the models that are being checked.
//
// The base's own config selects first and alone. Otherwise a change could select a file that clashes
// with a model there, or includes it, and so make that model look new.
func (r *run) openBase(ctx context.Context, settings *config.Config) (*tree, error) {
	base, err := r.selectInBase(ctx, settings, settings)
	if err != nil || settings.SelectsAs(r.policy.own) {
		return base, err
	}
	more, err := r.selectInBase(ctx, settings, r.policy.own)
	maps.Copy(more.models, base.models)
	base.models = more.models
	return base, err
}

// selectInBase reads the base's models that this run would check there under the config selection.
func (r *run) selectInBase(ctx context.Context, settings, selection *config.Config) (*tree, error) {
	mixed := *selection
	mixed.IncludePaths = settings.IncludePaths // or a change could choose what "before" is read from
	p := &project.Project{FS: r.Base.FS, Config: &mixed, Limits: settings.Limits, Border: r.baseBorder}
	if len(r.Paths) == 0 {
		return openTree(ctx, p, nil)
	}
	paths := r.Paths
	if r.Base.Paths != nil {
		paths = r.Base.Paths
	}
	// Only a model that came, went or moved makes it worth reading those outside the paths.
	sameFile := func(was, is *project.Model) bool { return was.Path == is.Path && !was.Unreliable }
	if base, err := openTree(ctx, p, paths); err == nil && maps.EqualFunc(base.models, r.head.models, sameFile) {
		return base, nil
	}
	base, err := openTree(ctx, p, nil)
	if err != nil {
		return base, err
	}
	maps.DeleteFunc(base.models, func(name string, m *project.Model) bool {
		return r.head.models[name] == nil && !slices.ContainsFunc(paths, func(path string) bool { return project.Within(m.Path, path) })
	})
	// A path can name models that the config does not.
	selected := slices.Collect(maps.Values(base.models))
	unselected := slices.DeleteFunc(slices.Clone(paths), func(path string) bool {
		_, err := fs.Lstat(p.FS, path)
		return err != nil || slices.ContainsFunc(selected, func(m *project.Model) bool { return project.Within(m.Path, path) })
	})
	if len(unselected) == 0 {
		return base, nil
	}
	more, err := openTree(ctx, p, unselected)
	maps.Copy(base.models, more.models)
	return base, err
}

// counterpart returns the tree's model of that name. Failing that, it returns one in the file of head
// that could not be read far enough to learn its name. head may be nil.
func (t *tree) counterpart(name string, head *project.Model) *project.Model {
	if m := t.models[name]; m != nil || head == nil {
		return m
	}
	if m := t.models[format.NameOf(head.Path)]; m != nil && m.Partial && m.Path == head.Path {
		return m
	}
	return nil
}

// committed returns the tree's baseline of a model, or nil if it has none that can be read.
func (t *tree) committed(name string) *snapshot.Snapshot {
	path, ok := t.baselines[name]
	if !ok {
		return nil
	}
	committed, _ := baseline.Read(t.FS, path, t.Limits)
	return committed
}

// recordWithoutModel returns "before" for a name that no model has at the base. Its baseline there
// stands in, since the model may be generated and never committed.
func (r *run) recordWithoutModel(s subject) *snapshot.Snapshot {
	if _, kept := r.head.baselines[s.name]; kept && s.head == nil {
		return nil // a leftover, which is not this change's doing
	}
	return r.base.committed(s.name)
}

// recordOfBase regenerates "before". Only what the base's model no longer gives is taken from its baseline.
func (r *run) recordOfBase(s subject, old *engine.Outcome, findings *rule.Findings) *snapshot.Snapshot {
	fresh := snapshot.Of(s.name, old.Analyses)
	obstacles := r.base.Obstacles(old.Findings)
	if len(obstacles) == 0 {
		return fresh
	}
	consequence := "so what it did not give counts as new"
	if committed := r.base.committed(s.name); committed != nil {
		consequence = "so its committed baseline stands in"
		for key, record := range committed.Analyses {
			if given := fresh.Get(key); given == nil || len(given.Metrics) < len(record.Metrics) {
				fresh.Analyses[key] = record
			}
		}
	}
	if s.head != nil {
		findings.Add(rule.UnreadableBase, source.Pos{File: s.head.Path, Line: 1}, "at the base, the model %q has an error (%s at %s), %s",
			s.name, obstacles[0].Rule.ID, obstacles[0].Pos, consequence)
	}
	return fresh
}
