package project

import (
	"cmp"
	"context"
	"errors"
	"maps"
	"os"
	"slices"
	"strings"

	"github.com/modellint/modellint/internal/diag/rule"
	"github.com/modellint/modellint/internal/model/analysis"
	"github.com/modellint/modellint/internal/model/snapshot"
	"github.com/modellint/modellint/internal/project/baseline"
)

// Update is what bringing the baselines up to date did. Its lists hold paths.
type Update struct {
	Written, Unchanged, Removed []string

	// Refused holds the errors of the models whose baselines were left alone.
	Refused []rule.Finding
}

// Analyzer runs the methods on a model.
type Analyzer func(*Model) ([]*analysis.Analysis, []rule.Finding)

// Update writes the baselines of the models at paths into root. With no paths it does so for all,
// and removes the baselines of models that are gone. If it stops while writing, it returns what it did as well as why.
func (p *Project) Update(ctx context.Context, root *os.Root, paths []string, analyze Analyzer) (*Update, error) {
	models, err := p.Models(ctx, paths)
	existing, _ := baseline.List(p.FS) // where it cannot be listed, none is removed and writing says why
	if err == nil && len(models) == 0 && (len(paths) > 0 || len(existing) == 0) {
		err = p.NoModels(ctx)
	}
	if err == nil && len(paths) > 0 {
		err = p.failNamesakes(ctx, models)
	}
	if err != nil {
		return nil, err
	}
	defer baseline.ClearTemporaries(root)
	fresh, refused := make([]*snapshot.Snapshot, len(models)), make([][]rule.Finding, len(models))
	if err := Each(ctx, len(models), func(i int) {
		analyses, findings := analyze(models[i])
		refused[i] = p.Obstacles(findings)
		if len(refused[i]) == 0 {
			fresh[i] = snapshot.Of(models[i].Name, analyses)
		}
	}); err != nil {
		return nil, err
	}
	update := &Update{Refused: slices.Concat(p.Obstacles(p.Findings.All()), slices.Concat(refused...))}
	var renamed, gone []string
	// A model that cannot be read may be the owner of any baseline, since its name is not known.
	if len(paths) == 0 && len(update.Refused) == 0 {
		renamed, gone = orphans(existing, models)
	}
	// Where case does not count, a renamed model's old file is also its new one, so that goes first.
	// The others go last, so that a run which stops early has removed nothing that it did not replace.
	if err := p.remove(root, renamed, update); err != nil {
		return update, err
	}
	for _, b := range fresh {
		if b != nil {
			err = p.store(root, b, existing, update)
		}
		if err := cmp.Or(err, context.Cause(ctx)); err != nil {
			return update, err
		}
	}
	return update, p.remove(root, gone, update)
}

// orphans returns the baselines that belong to no model: those of one whose name changed only in case, and the rest.
func orphans(existing map[string]string, models []*Model) (renamed, gone []string) {
	names := map[string]string{}
	for _, m := range models {
		names[strings.ToLower(m.Name)] = m.Name
	}
	for _, name := range slices.Sorted(maps.Keys(existing)) {
		if now, found := names[strings.ToLower(name)]; !found {
			gone = append(gone, existing[name])
		} else if now != name {
			renamed = append(renamed, existing[name])
		}
	}
	return renamed, gone
}

// Obstacles returns the errors that keep a result from being a baseline. A rule that the config
// only raises to an error is none: the analysis behind it is whole.
func (p *Project) Obstacles(findings []rule.Finding) []rule.Finding {
	return slices.DeleteFunc(slices.Clone(findings), func(finding rule.Finding) bool {
		return finding.Rule.Level != rule.Error || p.Config.Level(finding.Rule) != rule.Error
	})
}

func (p *Project) store(root *os.Root, fresh *snapshot.Snapshot, existing map[string]string, update *Update) error {
	path, ok := existing[fresh.Model]
	if !ok {
		path = baseline.Path(fresh.Model)
	}
	switch old, damage := baseline.Read(p.FS, path, p.Limits); {
	case update.refusesNewer(damage):
		return nil
	case old != nil && old.Model == fresh.Model && len(old.Differences(fresh)) == 0:
		update.Unchanged = append(update.Unchanged, path)
		return nil
	}
	if err := baseline.Write(root, path, fresh); err != nil {
		return err
	}
	update.Written = append(update.Written, path)
	return nil
}

func (p *Project) remove(root *os.Root, paths []string, update *Update) error {
	for _, path := range paths {
		if _, damage := baseline.Read(p.FS, path, p.Limits); update.refusesNewer(damage) {
			continue
		}
		if err := root.Remove(path); err != nil && !errors.Is(err, os.ErrNotExist) {
			return err
		}
		update.Removed = append(update.Removed, path)
	}
	return nil
}

func (u *Update) refusesNewer(damage *baseline.Damage) bool {
	if damage == nil || !damage.Newer {
		return false
	}
	u.Refused = append(u.Refused, rule.Finding{Rule: rule.UnreadableBaseline, Pos: damage.Pos, Message: damage.Message})
	return true
}
