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

// Update is what bringing one root's baselines up to date did. Its lists hold paths from that root.
type Update struct {
	Root                        Root
	Written, Unchanged, Removed []string

	// Refused holds the errors of the models whose baselines were left alone.
	Refused []rule.Finding
}

// Analyzer runs the methods on a model.
type Analyzer func(Entry) ([]*analysis.Analysis, []rule.Finding)

// renewal is a model's new baseline, or the errors that keep it from having one.
type renewal struct {
	root      string
	fresh     *snapshot.Snapshot
	obstacles []rule.Finding
}

// UpdateAll writes the baselines of the roots, which lie in top. In a root with no paths it also removes
// those of models that are gone. If it stops while writing, it returns what it did as well as why.
func UpdateAll(ctx context.Context, top *os.Root, roots []Root, analyze Analyzer) ([]*Update, error) {
	models, err := Find(ctx, roots)
	if err != nil {
		return nil, err
	}
	updates, err := planUpdates(ctx, roots, models)
	if err != nil {
		return nil, err
	}
	renewals, err := Analyze(ctx, models, func(e Entry) renewal {
		analyses, findings := analyze(e)
		r := renewal{root: e.Root.Dir, obstacles: e.Root.Obstacles(findings)}
		if len(r.obstacles) == 0 {
			r.fresh = snapshot.Of(e.Name, analyses)
		}
		return r
	})
	if err != nil {
		return nil, err
	}
	for i, update := range updates {
		if err := update.apply(ctx, top, models.Of(update.Root), renewals); err != nil {
			return updates[:i+1], InFolder(update.Root.Dir, err)
		}
	}
	return updates, nil
}

// planUpdates begins one for each root that has a baseline to write or to remove.
func planUpdates(ctx context.Context, roots []Root, models Catalogue) ([]*Update, error) {
	var updates []*Update
	for _, root := range roots {
		own := models.Of(root)
		if len(own) > 0 && len(root.Paths) > 0 {
			if err := root.failNamesakes(ctx, own); err != nil {
				return nil, InFolder(root.Dir, err)
			}
		}
		if len(own) > 0 || len(root.Paths) == 0 && len(root.baselines()) > 0 {
			updates = append(updates, &Update{Root: root, Refused: root.Obstacles(root.Findings.All())})
		}
	}
	if len(updates) == 0 {
		return nil, roots[len(roots)-1].NoModels(ctx)
	}
	return updates, nil
}

// baselines gives none where they cannot be listed: then none is removed, and a check or a write says why.
func (p *Project) baselines() map[string]string {
	paths, _ := baseline.List(p.FS)
	return paths
}

func (u *Update) apply(ctx context.Context, top *os.Root, models []*Model, renewals []renewal) error {
	root, err := top.OpenRoot(u.Root.Dir)
	if err != nil {
		return err
	}
	defer root.Close()
	defer baseline.ClearTemporaries(root)
	var fresh []*snapshot.Snapshot
	for _, r := range renewals {
		if r.root == u.Root.Dir {
			fresh, u.Refused = append(fresh, r.fresh), append(u.Refused, r.obstacles...)
		}
	}
	existing := u.Root.baselines()
	var renamed, gone []string
	// A model that cannot be read may be the owner of any baseline, since its name is not known.
	if len(u.Root.Paths) == 0 && len(u.Refused) == 0 {
		renamed, gone = orphans(existing, models)
	}
	// Where case does not count, a renamed model's old file is also its new one, so that goes first.
	// The others go last, so that a run which stops early has removed nothing that it did not replace.
	if err := u.remove(root, renamed); err != nil {
		return err
	}
	for _, b := range fresh {
		if b != nil {
			err = u.store(root, b, existing)
		}
		if err := cmp.Or(err, context.Cause(ctx)); err != nil {
			return err
		}
	}
	return u.remove(root, gone)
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

func (u *Update) store(root *os.Root, fresh *snapshot.Snapshot, existing map[string]string) error {
	path, ok := existing[fresh.Model]
	if !ok {
		path = baseline.Path(fresh.Model)
	}
	switch old, damage := baseline.Read(u.Root.FS, path, u.Root.Limits); {
	case u.refusesNewer(damage):
		return nil
	case old != nil && old.Model == fresh.Model && len(old.Differences(fresh)) == 0:
		u.Unchanged = append(u.Unchanged, path)
		return nil
	}
	if err := baseline.Write(root, path, fresh); err != nil {
		return err
	}
	u.Written = append(u.Written, path)
	return nil
}

func (u *Update) remove(root *os.Root, paths []string) error {
	for _, path := range paths {
		if _, damage := baseline.Read(u.Root.FS, path, u.Root.Limits); u.refusesNewer(damage) {
			continue
		}
		if err := root.Remove(path); err != nil && !errors.Is(err, os.ErrNotExist) {
			return err
		}
		u.Removed = append(u.Removed, path)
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
