// Package mergebase finds what a change is compared with: the commit, and the root and the config within it.
package mergebase

import (
	"errors"
	"io/fs"
	"path"
	"slices"
	"strings"

	"github.com/modellint/modellint/internal/format"
	"github.com/modellint/modellint/internal/host/git"
	"github.com/modellint/modellint/internal/project"
	"github.com/modellint/modellint/internal/project/baseline"
	"github.com/modellint/modellint/internal/project/config"
)

// Place is where in its repository a run works. Its paths are from the top.
type Place struct {
	// Start is the working directory as it was named. Its links are not resolved, since a change may have made them.
	Start  string
	Root   string
	Config string // a config that was asked for by name, or empty
}

// NearestConfig returns the directory at or above start that holds a config.
func NearestConfig(files fs.FS, start string) (dir string, found bool) {
	for dir = start; ; dir = path.Dir(dir) {
		if has(files, path.Join(dir, config.FileName)) {
			return dir, true
		}
		if dir == "." {
			return dir, false
		}
	}
}

// has takes a file that cannot be looked at for one that is there, so that the fault is reported rather than passed over.
func has(files fs.FS, name string) bool {
	_, err := fs.Lstat(files, name)
	return !errors.Is(err, fs.ErrNotExist)
}

// Before returns where the same run worked in the base. Moving, deleting or shadowing the config
// therefore never looks like a first adoption. head is the whole repository after the change.
func (p Place) Before(base *git.Tree, head fs.FS) (Place, error) {
	before := Place{Start: resolveIn(base, p.Start)}
	if p.Config != "" && has(base, p.Config) {
		before.Config = p.Config
	}
	var found bool
	before.Root, found = NearestConfig(base, before.Start)
	if found || before.Config != "" {
		return before, nil
	}
	configs, err := base.Named(config.FileName)
	lost := slices.DeleteFunc(slices.Clone(configs), func(file string) bool { return has(head, file) })
	below := func(file string) bool { return project.Within(file, p.Root) }
	survives := slices.ContainsFunc(configs, func(file string) bool { return below(file) && has(head, file) })
	if survives || !has(head, path.Join(p.Root, config.FileName)) && p.Config == "" {
		lost = slices.DeleteFunc(lost, below) // those are nested roots, which the check compares one by one
	}
	switch {
	case len(lost) > 0 && !survives:
		before.Root = p.likest(lost, base, head)
	case survives:
		before.Root = p.Root
	case !has(base, baseline.Dir):
		before.Root = p.Root // a first adoption
	}
	return before, err
}

// resolveIn follows the links in as much of a path as the tree has.
func resolveIn(files fs.FS, dir string) string {
	for ; dir != "."; dir = path.Dir(dir) {
		if target, err := format.Resolve(files, dir); err == nil {
			return target
		}
	}
	return dir
}

// likest returns the directory, among those of some configs in the base, that shares most files with the root.
func (p Place) likest(configs []string, base, head fs.FS) string {
	best, most := "", -1
	for _, file := range configs {
		dir := path.Dir(file)
		shared := project.SharedFiles(project.FolderOf(base, dir), project.FolderOf(head, p.Root))
		if shared > most {
			best, most = dir, shared
		}
	}
	return best
}

// PathsIn gives paths that are from p's root as they are from another's. One that does not lie
// under that root is taken to have moved with it, and the whole root stays the whole.
func (p Place) PathsIn(other Place, paths []string) (moved []string) {
	for _, name := range paths {
		if rest, inside := other.within(path.Join(p.Root, name)); inside && name != "." {
			name = rest
		}
		moved = append(moved, name)
	}
	return moved
}

// within makes a path from the top one from the root.
func (p Place) within(name string) (rest string, inside bool) {
	if p.Root == "." {
		return name, true
	}
	return strings.CutPrefix(name, p.Root+"/")
}

// ConfigIn returns the directory and the name by which the place's config is read from a commit.
func (p Place) ConfigIn(tree *git.Tree) (dir fs.FS, name string, err error) {
	name, inside := p.within(p.Config)
	if inside || name == "" {
		dir, err = tree.Within(p.Root)
	} else {
		dir, err = tree.Within(path.Dir(name))
		name = path.Base(name)
	}
	return dir, name, err
}
