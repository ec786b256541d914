package main

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"sync"

	"github.com/modellint/modellint/internal/format"
	"github.com/modellint/modellint/internal/format/validate"
	"github.com/modellint/modellint/internal/host/git"
	"github.com/modellint/modellint/internal/project"
	"github.com/modellint/modellint/internal/project/config"
	"github.com/modellint/modellint/internal/project/mergebase"
)

// workspace is the root that a command works in, with its arguments made relative to it.
type workspace struct {
	root *os.Root // for writing

	// Scope is for reading. Its files are the root, or its part of git's index.
	project.Scope

	// The rest is zero outside a git repository.
	repo  *git.Repo
	whole fs.FS // the repository, as files has it
	place mergebase.Place
	trees []*git.Tree
}

// openWorkspace finds the root in the work tree. The caller closes it.
func (p *process) openWorkspace(ctx context.Context, configFile string, args []string) (*workspace, error) {
	return p.openFiles(ctx, configFile, args, workTree)
}

// openFiles finds the root: the directory of the nearest config, else git's top level, else the
// working directory. It looks for the config in the view.
func (p *process) openFiles(ctx context.Context, configFile string, args []string, v view) (*workspace, error) {
	w, named := &workspace{Scope: project.Scope{Dir: "."}}, p.dir
	namesRoot := filepath.Base(configFile) == config.FileName
	if namesRoot {
		named = filepath.Dir(p.absolute(configFile))
	}
	dir, err := filepath.EvalSymlinks(named)
	if err != nil {
		return nil, err
	}
	w.repo, err = git.Find(ctx, dir)
	switch {
	case err == nil:
		dir, err = w.enterRepository(ctx, named, dir, namesRoot, v)
	case v != workTree:
		return nil, fmt.Errorf("%s: %w", v, err)
	default:
		dir, err = nearestConfig(dir, namesRoot), nil
	}
	if err == nil {
		w.root, err = os.OpenRoot(dir)
	}
	if err == nil && v == workTree {
		w.FS = w.root.FS()
	}
	if err == nil && w.repo != nil {
		w.FS = project.Placed(w.FS, w.whole, w.place.Root)
	}
	if err == nil {
		err = errors.Join(w.takePaths(p, args), w.takeConfig(p, configFile, namesRoot))
	}
	if err != nil {
		w.close()
		return nil, err
	}
	return w, nil
}

func nearestConfig(start string, stay bool) string {
	for dir := start; !stay && dir != filepath.Dir(dir); dir = filepath.Dir(dir) {
		if _, err := os.Lstat(filepath.Join(dir, config.FileName)); err == nil {
			return dir
		}
	}
	return start
}

// enterRepository returns the root for the directory that is named so and really lies at dir.
func (w *workspace) enterRepository(ctx context.Context, named, dir string, stay bool, v view) (root string, err error) {
	var index *git.Tree
	w.whole = os.DirFS(w.repo.Top)
	if v != workTree {
		go validate.Prepare() // while git starts
		index, err = v.open(ctx, w.repo)
		if err != nil {
			return "", err
		}
		w.whole, w.trees = index, append(w.trees, index)
	}
	w.place.Start, _ = relativeTo(w.repo.Top, named)
	w.place.Root, _ = relativeTo(w.repo.Top, dir)
	if !stay {
		w.place.Root, _ = mergebase.NearestConfig(w.whole, w.place.Root)
	}
	if v != workTree {
		w.FS, err = index.Within(w.place.Root)
	} else {
		ignored := sync.OnceValue(func() func(string) bool {
			test, _ := w.repo.Ignored(ctx, w.place.Root) // where git cannot say, nothing is passed over
			return test
		})
		w.Ignored = func(name string) bool { return ignored()(name) }
	}
	return filepath.Join(w.repo.Top, filepath.FromSlash(w.place.Root)), err
}

func (w *workspace) takePaths(p *process, args []string) error {
	for _, arg := range args {
		name, inside := relativeTo(w.root.Name(), p.absolute(arg))
		if !inside {
			return fmt.Errorf("%s lies outside the root %s; run modellint from that file's own repository", arg, w.root.Name())
		}
		w.Paths = append(w.Paths, format.Spelling(w.FS, name))
	}
	return nil
}

func (w *workspace) takeConfig(p *process, file string, namesRoot bool) (err error) {
	if file == "" {
		return nil
	}
	file = p.absolute(file)
	if w.repo != nil && !namesRoot {
		if name, inside := relativeTo(w.repo.Top, file); inside {
			w.place.Config = name
		}
	}
	var inside bool
	w.Config, inside = relativeTo(w.root.Name(), file)
	switch {
	case inside:
	case w.place.Config != "":
		w.Config = path.Base(w.place.Config)
		w.ConfigFS, err = fs.Sub(w.whole, path.Dir(w.place.Config))
	default:
		w.Config, w.ConfigFS = filepath.Base(file), os.DirFS(filepath.Dir(file))
	}
	return err
}

func (w *workspace) close() {
	for _, tree := range w.trees {
		tree.Close()
	}
	if w.root != nil {
		_ = w.root.Close() // nothing is left to flush
	}
}
