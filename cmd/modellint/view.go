package main

import (
	"context"
	"fmt"
	"io/fs"
	"path"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/modellint/modellint/internal/host/git"
	"github.com/modellint/modellint/internal/project"
	"github.com/modellint/modellint/internal/project/baseline"
	"github.com/modellint/modellint/internal/project/config"
	"github.com/modellint/modellint/lint"
)

// view is the state of the files that a command reads. Its text is the flag that asks for it.
type view string

const (
	workTree     view = ""
	stagedFiles  view = "--staged"
	trackedFiles view = "--tracked"
)

// viewFlags choose a view.
type viewFlags struct{ staged, tracked bool }

func (f *viewFlags) register(command *cobra.Command) {
	command.Flags().BoolVar(&f.staged, "staged", false, "read what is about to be committed: git's index, not the work tree")
	command.Flags().BoolVar(&f.tracked, "tracked", false, "read only the files that git tracks: as staged during a commit, else as in the work tree")
}

func (f viewFlags) view(getenv func(name string) string) view {
	committing := getenv("GIT_INDEX_FILE") != "" // git sets it for the hooks of a commit
	switch {
	case f.staged || f.tracked && committing:
		return stagedFiles
	case f.tracked:
		return trackedFiles
	}
	return workTree
}

// open returns the files of a view other than the work tree. The caller closes the tree.
func (v view) open(ctx context.Context, repo *git.Repo) (*git.Tree, error) {
	if v == trackedFiles {
		return repo.Tracked(ctx)
	}
	return repo.Index(ctx)
}

// base returns what a check compares with, or nil for the baselines in the view itself.
func (w *workspace) base(ctx context.Context, against string, v view) (*lint.Base, error) {
	if against != "" {
		return w.against(ctx, against)
	}
	deletes, err := w.deletesItsCheck(ctx, v)
	if !deletes {
		return nil, err
	}
	return w.against(ctx, "HEAD")
}

// deletesItsCheck reports whether the commit to be made deletes a config, or the last baseline of a root.
// Nothing in its own files would then show what it is held to.
func (w *workspace) deletesItsCheck(ctx context.Context, v view) (bool, error) {
	if v == workTree {
		return false, nil
	}
	deleted, err := w.repo.Deleted(ctx, v == stagedFiles)
	if err != nil {
		return false, fmt.Errorf("cannot compare with HEAD: %w", err)
	}
	concerns := func(root string) bool {
		return project.Within(root, w.place.Root) || project.Within(w.place.Root, root)
	}
	return slices.ContainsFunc(deleted, func(file string) bool {
		dir := path.Dir(file)
		if path.Base(file) == config.FileName {
			return concerns(dir)
		}
		root, isBaseline := strings.CutSuffix("./"+dir, "/"+baseline.Dir)
		return isBaseline && concerns(path.Clean(root)) && !w.hasBaselines(path.Clean(root))
	}), nil
}

// hasBaselines takes a root as a path from the top of the repository.
func (w *workspace) hasBaselines(root string) bool {
	files, err := fs.Sub(w.whole, root)
	if err != nil {
		return false
	}
	left, _ := baseline.List(files) // the check reports a directory that cannot be listed
	return len(left) > 0
}
