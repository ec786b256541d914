// Package lint checks the system models in a file tree: it analyses them, compares them with
// what they gave before, and applies the gates. Package report renders its Result.
package lint

import (
	"context"
	"io/fs"
	"slices"
	"time"

	"github.com/modellint/modellint/internal/project"
)

// Options say what to check and what to compare it with. The zero value checks every model
// against the baselines in the tree.
type Options struct {
	// Paths are files or directories relative to the root, with forward slashes.
	Paths []string

	// Config is the path of the config; by default .modellint.yaml, which may be absent.
	Config string

	// ConfigFS holds the config, if the tree does not. It then governs the base as well, unless Base has a ConfigFS.
	ConfigFS fs.FS

	// Base is the state before the change. Its config applies beside the tree's own,
	// unless TrustConfig is set.
	Base        *Base
	TrustConfig bool

	// Mission and Set replace the mission time and parameters, as text with units.
	Mission string
	Set     map[string]string

	// Shard limits the run to a share of the models; see Merge.
	Shard Shard

	// Detail also gathers the pictures, tables and plots that the HTML report shows. It analyses each
	// model several times more, and never alters the verdict.
	Detail bool

	// Ignored reports whether a file or directory is to be passed over in the search for models.
	Ignored func(path string) bool

	// Now is the time against which waivers expire; by default the present.
	Now time.Time

	// Progress is told how long work is going. It may be called from several goroutines.
	Progress func(status string)
}

// Base is the root of the tree as it was before a change.
type Base struct {
	FS   fs.FS
	Name string // such as a commit's id

	// Paths stand in for Options.Paths, if the base's root lies elsewhere than the tree's.
	Paths []string

	// ConfigFS, if set, holds the config that the change is held to, at Config or under the default name.
	// Otherwise that config is looked for in FS, where Options.Config has it.
	ConfigFS fs.FS
	Config   string
}

// Check runs on the tree whose root is fsys, which it only reads. The models in a folder that has
// a .modellint.yaml of its own are judged by that, unless Options names another config.
//
// What is wrong with a model is a finding in the Result. An error means that the run itself
// failed: a config that cannot be used, no models, invalid options, or the end of ctx.
func Check(ctx context.Context, fsys fs.FS, options Options) (*Result, error) {
	runs, err := prepareAll(ctx, fsys, options)
	if err != nil {
		return nil, err
	}
	if !slices.ContainsFunc(runs, (*run).hasModels) {
		return nil, runs[0].head.NoModels(ctx)
	}
	runs = slices.DeleteFunc(runs, func(r *run) bool { return !r.whole() && !r.hasModels() })
	parts, err := checkModels(ctx, runs)
	if err != nil {
		return nil, err
	}
	if err := checkOverrides(runs, slices.Concat(parts...)); err != nil {
		return nil, err
	}
	results := make([]*Result, len(runs))
	for i, r := range runs {
		if err := r.findRemedies(ctx, parts[i]); err != nil {
			return nil, err
		}
		results[i], err = r.assemble(ctx, parts[i])
		if err != nil {
			return nil, project.InFolder(r.dir, err)
		}
	}
	return join(runs, results), nil
}

// hasModels counts the base's too: a change that deletes the last model still gets a verdict on that.
func (r *run) hasModels() bool {
	return len(r.head.models) > 0 || r.whole() && r.base != nil && len(r.base.models) > 0
}

// checkModels returns the parts of each run. The roots share the cores and the shards.
func checkModels(ctx context.Context, runs []*run) ([][]*part, error) {
	parts := make([][]*part, len(runs))
	var jobs []func()
	earlier := 0
	for i, r := range runs {
		subjects := r.subjects(earlier)
		earlier += len(r.head.models)
		parts[i] = make([]*part, len(subjects))
		for j, s := range subjects {
			jobs = append(jobs, func() {
				parts[i][j] = r.check(ctx, s)
				r.reportLostOverrides(s, &parts[i][j].findings)
			})
		}
	}
	return parts, project.Each(ctx, len(jobs), func(i int) { jobs[i]() })
}
