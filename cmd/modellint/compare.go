package main

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"slices"
	"strings"

	"github.com/modellint/modellint/internal/project/config"
	"github.com/modellint/modellint/internal/project/mergebase"
	"github.com/modellint/modellint/lint"
)

// check completes the options with what the workspace knows.
func (w *workspace) check(ctx context.Context, options lint.Options) (*lint.Result, error) {
	options.Paths, options.Config, options.ConfigFS, options.Ignored = w.Paths, w.Config, w.ConfigFS, w.Ignored
	result, err := lint.Check(ctx, w.FS, options)
	for _, tree := range w.trees {
		if lost := tree.Err(); lost != nil {
			return nil, fmt.Errorf("%w; a partial clone must be able to fetch what it lacks", lost)
		}
	}
	if err == nil && w.place.Root != "." {
		result.Directory = w.place.Root
	}
	return result, err
}

func (w *workspace) against(ctx context.Context, revision string) (*lint.Base, error) {
	if w.repo == nil {
		return nil, errors.New("--against needs a git repository")
	}
	base, err := mergebase.Against(ctx, w.repo, revision)
	if err != nil {
		return nil, err
	}
	return w.openBase(ctx, base.Commit)
}

// openBase returns the root as a commit has it.
func (w *workspace) openBase(ctx context.Context, commit string) (*lint.Base, error) {
	tree, err := w.repo.Commit(ctx, commit)
	if err != nil {
		return nil, err
	}
	w.trees = append(w.trees, tree)
	before, err := w.place.Before(tree, w.whole)
	if err != nil {
		return nil, err
	}
	base := &lint.Base{Name: commit[:12], Paths: w.place.PathsIn(before, w.Paths)}
	base.FS, err = tree.Within(before.Root)
	if err != nil {
		return nil, err
	}
	// A config from outside the repository is none of the change's doing, and governs both sides.
	if w.ConfigFS == nil || w.place.Config != "" {
		base.ConfigFS, base.Config, err = before.ConfigIn(tree)
	}
	return base, err
}

// adoptConfig holds the change to the configs at tip, and reports whether they differ from the base's.
func (w *workspace) adoptConfig(ctx context.Context, base *lint.Base, tip string) (differs bool, err error) {
	later, err := w.openBase(ctx, tip)
	if err != nil || later.ConfigFS == nil {
		return false, err
	}
	text := func(b *lint.Base, name string) []byte {
		data, _ := fs.ReadFile(b.ConfigFS, name) // lint reports one that cannot be read
		return data
	}
	was, is := text(base, cmp.Or(base.Config, config.FileName)), text(later, cmp.Or(later.Config, config.FileName))
	if is == nil && was != nil {
		return false, nil
	}
	nested, err := w.trees[len(w.trees)-1].Named(config.FileName)
	if err != nil {
		return false, err
	}
	nestedDiffers := slices.ContainsFunc(nested, func(file string) bool {
		name := strings.TrimPrefix(file, w.place.Root+"/")
		return text(later, name) != nil && !bytes.Equal(text(base, name), text(later, name))
	})
	if bytes.Equal(was, is) && !nestedDiffers {
		return false, nil
	}
	base.ConfigFS, base.Config = later.ConfigFS, later.Config
	return true, nil
}
