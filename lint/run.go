package lint

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"slices"
	"time"

	"github.com/modellint/modellint/internal/engine/whatif"
	"github.com/modellint/modellint/internal/format/load"
	"github.com/modellint/modellint/internal/project"
	"github.com/modellint/modellint/internal/project/baseline"
	"github.com/modellint/modellint/internal/project/config"
)

// run is what the checks of all models share. It is not changed once prepared.
type run struct {
	Options
	nesting
	overrides   load.Overrides
	policy      *policy
	clock       *whatif.Clock
	detailClock *whatif.Clock // apart, so that the detail takes no time from causes and remedies
	head, base  *tree         // base is nil without Options.Base
}

// tree is one side of the comparison.
type tree struct {
	*project.Project
	models    map[string]*project.Model
	baselines map[string]string // paths, by model
	unlisted  error             // why the baselines are not known, if they are not
}

// subject is a name that has a model or a baseline on either side.
type subject struct {
	name       string
	head, base *project.Model // either may be nil
}

// newRun reads the configs of one root. options hold its base.
func newRun(scope project.Scope, options Options) (*run, *project.Project, error) {
	r := &run{Options: options, overrides: load.Overrides{Mission: options.Mission, Parameters: options.Set}}
	r.dir, r.Paths, r.Config = scope.Dir, scope.Paths, scope.Config
	if r.Now.IsZero() {
		r.Now = time.Now()
	}
	if r.Base != nil && r.Base.FS == nil {
		return nil, nil, errors.New("the base has no files; set Base.FS, or leave Options.Base nil")
	}
	if err := cmp.Or(r.overrides.Validate(), r.Shard.validate()); err != nil {
		return nil, nil, err
	}
	own, inherited, err := r.readConfigs(scope.FS)
	if err != nil {
		return nil, nil, err
	}
	r.policy = newPolicy(own, inherited, r.TrustConfig && r.Base != nil)
	r.clock, r.detailClock = whatif.NewClock(r.policy.limits), whatif.NewClock(r.policy.limits)
	head := &project.Project{FS: scope.FS, Config: own, Limits: r.policy.limits, Ignored: scope.Ignored}
	if !r.policy.trusted {
		head.AlsoConfig = inherited
	}
	return r, head, nil
}

// take gives the run its root's models, and reads their counterparts at the base.
func (r *run) take(ctx context.Context, root project.Root, models []*project.Model) (err error) {
	r.setPaths(root.Paths)
	r.head = treeOf(root.Project, models)
	if r.Base == nil {
		return nil
	}
	r.base, err = r.openBase(ctx, cmp.Or(r.policy.inherited, r.policy.own))
	if err != nil {
		return fmt.Errorf("at the base: %w", err)
	}
	r.releaseLeaving()
	r.followRequalified()
	return nil
}

// readConfigs returns the tree's own config, and the base's if that has one.
func (r *run) readConfigs(fsys fs.FS) (own, inherited *config.Config, err error) {
	if r.ConfigFS != nil {
		fsys = r.ConfigFS
	}
	own, err = config.Read(fsys, r.Config)
	if err != nil || r.Base == nil || r.ConfigFS != nil && r.Base.ConfigFS == nil {
		return own, nil, err
	}
	baseFS, name := r.Base.FS, r.Config
	if r.Base.ConfigFS != nil {
		baseFS, name = r.Base.ConfigFS, r.Base.Config
	} else if _, err := fs.Lstat(baseFS, cmp.Or(name, ".")); err != nil {
		name = "" // a config under a new name does not escape the old one
	}
	inherited, err = config.Read(baseFS, name)
	switch {
	case err != nil && !r.TrustConfig:
		return nil, nil, fmt.Errorf("the base's gates cannot be applied; --trust-config, or the Action's label, goes on without them. At the base, %w", err)
	case err != nil || inherited.Path == "":
		return own, nil, nil
	}
	return own, inherited, nil
}

func openTree(ctx context.Context, p *project.Project, paths []string) (*tree, error) {
	models, err := p.Models(ctx, paths)
	return treeOf(p, models), err
}

func treeOf(p *project.Project, models []*project.Model) *tree {
	t := &tree{Project: p, models: map[string]*project.Model{}}
	t.baselines, t.unlisted = baseline.List(p.FS)
	for _, m := range models {
		t.models[m.Name] = m
	}
	return t
}

// whole reports whether the run is over all the tree's models rather than some paths.
func (r *run) whole() bool { return len(r.Paths) == 0 || slices.Contains(r.Paths, ".") }

// subjects returns this shard's share of the names. Sharding by name keeps the two sides of a
// model together when its file moves. earlier counts the models of the roots before this one.
func (r *run) subjects(earlier int) []subject {
	names := slices.Collect(maps.Keys(r.head.models))
	if r.base != nil {
		names = slices.AppendSeq(names, maps.Keys(r.base.models))
	}
	if r.whole() {
		names = slices.AppendSeq(names, maps.Keys(r.head.baselines))
	}
	if r.whole() && r.base != nil {
		names = slices.AppendSeq(names, maps.Keys(r.base.baselines))
	}
	slices.Sort(names)
	var subjects []subject
	for i, name := range slices.Compact(names) {
		if !r.Shard.holds(earlier + i) {
			continue
		}
		s := subject{name: name, head: r.head.models[name]}
		if r.base != nil {
			s.base = r.base.counterpart(name, s.head)
		}
		subjects = append(subjects, s)
	}
	return subjects
}
