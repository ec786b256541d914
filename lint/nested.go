package lint

import (
	"cmp"
	"context"
	"io/fs"
	"maps"
	"path"
	"slices"

	"github.com/modellint/modellint/internal/diag/rule"
	"github.com/modellint/modellint/internal/diag/source"
	"github.com/modellint/modellint/internal/project"
	"github.com/modellint/modellint/internal/project/config"
)

// nesting is how one root's run stands to those of the configs in the folders below it.
type nesting struct {
	dir string // from the outermost root

	baseBorder project.Border

	// leaving holds the names of the models that the change puts under a nested config.
	// The base's gates still bind them, but their baselines are kept there.
	leaving map[string]bool
}

// prepareAll prepares the run of each root that the paths concern.
func prepareAll(ctx context.Context, fsys fs.FS, options Options) ([]*run, error) {
	opened, optionsOf := map[string]*run{}, map[string]Options{".": options}
	top := project.Scope{
		FS: fsys, Dir: ".", Paths: options.Paths, Config: options.Config, ConfigFS: options.ConfigFS, Ignored: options.Ignored,
	}
	roots, err := top.RootsBy(func(scope project.Scope) (project.Division, error) {
		r, head, err := newRun(scope, optionsOf[scope.Dir])
		if err != nil {
			return project.Division{}, err
		}
		opened[scope.Dir] = r
		division, moved, err := r.divide(ctx, scope, head)
		for _, dir := range division.Nested {
			optionsOf[path.Join(scope.Dir, dir)] = r.withBaseIn(cmp.Or(moved[dir], dir))
		}
		return division, err
	})
	if err != nil {
		return nil, err
	}
	for i, root := range roots {
		policy := opened[root.Dir].policy
		if slices.Equal(root.Paths, []string{"."}) && (policy.own.Path != "" || policy.inherited != nil) {
			roots[i].Paths = nil // without a config, "." takes drawings too
		}
	}
	models, err := project.Find(ctx, roots)
	if err != nil {
		return nil, err
	}
	runs := make([]*run, len(roots))
	for i, root := range roots {
		runs[i] = opened[root.Dir]
		if err := runs[i].take(ctx, root, models.Of(root)); err != nil {
			return nil, project.InFolder(root.Dir, err)
		}
	}
	return runs, nil
}

// withBaseIn returns the options of a nested root, which the base has in the folder baseDir.
func (r *run) withBaseIn(baseDir string) Options {
	inner := r.Options
	if r.Base == nil {
		return inner
	}
	inner.Base = &Base{FS: project.FolderOf(r.Base.FS, baseDir), Name: r.Base.Name}
	if configs := r.Base.ConfigFS; configs != nil && r.Base.Config == "" {
		inner.Base.ConfigFS = project.FolderOf(configs, baseDir)
		if !hasConfig(configs, baseDir) && hasConfig(r.Base.FS, baseDir) {
			inner.Base.ConfigFS = nil
		}
	}
	return inner
}

func hasConfig(fsys fs.FS, dir string) bool {
	_, err := fs.Lstat(fsys, path.Join(dir, config.FileName))
	return err == nil
}

// divide finds the nested roots on either side, and leaves their models to them. moved says where
// the base has those that the change moves.
func (r *run) divide(ctx context.Context, scope project.Scope, head *project.Project) (
	d project.Division, moved map[string]string, err error,
) {
	d = project.Division{Project: head, Survey: head.Survey()}
	d.Survey.ReportHidden(&head.Findings)
	if scope.Undivided() {
		return d, nil, nil
	}
	d.Survey.ReportMisnamed(&head.Findings)
	d.Nested = d.Survey.Nested
	if r.Base == nil {
		return d, nil, head.LeaveTo(ctx, d.Nested)
	}
	settings := cmp.Or(r.policy.inherited, &config.Config{})
	base := &project.Project{FS: r.Base.FS, Config: settings, Limits: settings.Limits}
	if err := base.LeaveTo(ctx, base.Survey().Nested); err != nil {
		return d, nil, err
	}
	r.baseBorder = base.Border
	d.Nested, moved = r.compareRoots(head, d.Survey.Nested)
	configured := slices.DeleteFunc(slices.Concat(d.Nested, d.Survey.Nested), func(dir string) bool {
		return !hasConfig(head.FS, dir)
	})
	if err := head.LeaveTo(ctx, outermost(configured)); err != nil {
		return d, nil, err
	}
	return d, moved, r.holdLeaving(ctx, head, base)
}

// compareRoots returns the nested roots to check, and where the base has those that the change moves.
// One that the change removes or excludes is still checked, unless the change is trusted.
func (r *run) compareRoots(head *project.Project, present []string) (dirs []string, moved map[string]string) {
	dirs, moved = slices.Clone(present), map[string]string{}
	for _, old := range r.baseBorder.Nested {
		if slices.Contains(present, old) {
			continue
		}
		if heir := r.heirOf(old, head.FS, present, moved); heir != "" {
			moved[heir] = old
		} else if !r.policy.trusted {
			dirs = append(dirs, old)
		} else if !slices.ContainsFunc(present, func(dir string) bool { return project.Within(old, dir) }) {
			head.Findings.Add(rule.LoosenedCheck, source.Pos{File: path.Join(old, config.FileName)},
				"the config is removed or excluded")
		}
	}
	return outermost(dirs), moved
}

// heirOf returns the new root that shares most files with one whose config is gone, if any shares more than that.
func (r *run) heirOf(old string, head fs.FS, present []string, taken map[string]string) (heir string) {
	const folderAndConfig = 2
	most := folderAndConfig
	for _, dir := range present {
		if hasConfig(head, old) || hasConfig(r.Base.FS, dir) || taken[dir] != "" {
			continue
		}
		if shared := project.SharedFiles(project.FolderOf(r.Base.FS, old), project.FolderOf(head, dir)); shared > most {
			heir, most = dir, shared
		}
	}
	return heir
}

// outermost drops the folders that lie in others.
func outermost(dirs []string) (outer []string) {
	for _, dir := range slices.Sorted(slices.Values(dirs)) {
		if !(project.Border{Nested: outer}).Encloses(dir) {
			outer = append(outer, dir)
		}
	}
	return outer
}

// setPaths changes the run's paths, and the base's with them.
func (r *run) setPaths(paths []string) {
	if r.Base != nil && len(r.Base.Paths) == len(r.Paths) && !r.whole() {
		base := *r.Base
		base.Paths = slices.Clone(paths)
		for i, name := range paths {
			if at := slices.Index(r.Paths, name); at >= 0 {
				base.Paths[i] = r.Base.Paths[at]
			}
		}
		r.Base = &base
	}
	r.Paths = paths
}

// holdLeaving keeps a change from escaping the base's gates by adding a config, or by moving a model under one.
func (r *run) holdLeaving(ctx context.Context, head, base *project.Project) error {
	if len(head.Border.Nested) == 0 {
		return nil
	}
	files, err := base.Selected(base.Config)
	if err != nil {
		return err
	}
	files = slices.DeleteFunc(files, func(file string) bool {
		_, err := fs.Lstat(head.FS, file)
		return base.Border.Leaves(file) || err == nil && !head.Border.Leaves(file)
	})
	if len(files) == 0 {
		return nil
	}
	former, err := base.Models(ctx, nil)
	if err != nil {
		return err
	}
	var names []string
	for _, m := range former {
		if slices.Contains(files, m.Path) {
			names = append(names, m.Name)
		}
	}
	taken, err := head.Keep(ctx, names)
	r.leaving = map[string]bool{}
	for _, m := range taken {
		if _, err := fs.Lstat(base.FS, m.Path); err == nil && base.Border.Leaves(m.Path) {
			delete(head.Border.Kept, m.Path) // a namesake, which was there before
			continue
		}
		r.leaving[m.Name] = true
		if r.policy.inherited != nil && len(r.policy.inherited.Gates) > 0 {
			head.Findings.Add(rule.LoosenedCheck, source.Pos{File: m.Path},
				"the model %q comes under a nearer config, so the outer gates will not apply to later changes", m.Name)
		}
		if !r.policy.inherits() {
			delete(head.Border.Kept, m.Path)
		}
	}
	return err
}

// releaseLeaving forgets the base's side of the models that no gate of the base holds back.
func (r *run) releaseLeaving() {
	released := func(name string) bool { return r.leaving[name] && r.head.models[name] == nil }
	maps.DeleteFunc(r.base.models, func(name string, _ *project.Model) bool { return released(name) })
	maps.DeleteFunc(r.base.baselines, func(name, _ string) bool { return r.leaving[name] })
}

// asksForNestedBaseline knows a call for the baseline of a model that a nested root takes over.
func (r *run) asksForNestedBaseline(finding rule.Finding) bool {
	for name := range r.leaving {
		if m := r.head.models[name]; m != nil && m.Path == finding.Pos.File {
			return finding.Rule == rule.StaleBaseline
		}
	}
	return false
}
