package project

import (
	"fmt"
	"io/fs"
	"path"
	"slices"

	"github.com/modellint/modellint/internal/format"
)

// walk lists the wanted files below dir that git does not ignore. It fails rather than pass over
// a directory that it cannot read, which might hold a model.
//
// A file behind a link to a folder in the root is wanted by its path through the link, and is listed by
// its own. So it is one model however it is reached, and its includes lead where its author meant.
func (p *Project) walk(dir string, wanted func(file string) bool) ([]string, error) {
	w := &walker{Project: p, wanted: wanted, followed: map[string]bool{}}
	w.ignored = func(name string) bool { return p.Ignored != nil && !p.Ignored(dir) && p.Ignored(name) }
	err := w.visit(dir, dir)
	slices.Sort(w.files)
	return slices.Compact(w.files), err
}

type walker struct {
	*Project
	wanted, ignored func(name string) bool
	followed        map[string]bool // each link is followed once, which ends every cycle
	files           []string
}

// visit walks the directory dir, which was reached under the path reached.
func (w *walker) visit(dir, reached string) error {
	entries, err := fs.ReadDir(w.FS, dir)
	if err != nil {
		return fmt.Errorf("looking for models: %w", err)
	}
	for _, entry := range entries {
		name, alias := path.Join(dir, entry.Name()), path.Join(reached, entry.Name())
		target, isLink := linkedFolder(w.FS, name, entry)
		switch {
		case !entry.IsDir() && !isLink:
			if w.wanted(alias) && !w.ignored(name) && (alias == name || !w.excludes(alias)) {
				w.files = append(w.files, name)
			}
		case isPrivate(entry.Name()) || w.ignored(name):
		case !isLink:
			err = w.visit(name, alias)
		case !w.followed[name] && !w.ignored(target):
			w.followed[name] = true
			err = w.visit(target, alias)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// excludes reports whether every config that selects models leaves a path out.
func (p *Project) excludes(name string) bool {
	return excludedBy(p.Config, name) && (p.AlsoConfig == nil || excludedBy(p.AlsoConfig, name))
}

func isPrivate(folder string) bool { return folder == ".git" || folder == ".modellint" }

// linkedFolder returns the folder in the root that an entry is a link to, unless the link lies in that folder.
func linkedFolder(fsys fs.FS, name string, entry fs.DirEntry) (target string, ok bool) {
	if entry.Type() != fs.ModeSymlink {
		return "", false
	}
	target, err := format.Resolve(fsys, name)
	if err != nil || Within(name, target) {
		return "", false
	}
	info, err := fs.Lstat(fsys, target)
	return target, err == nil && info.IsDir()
}
