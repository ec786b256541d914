package project

import (
	"cmp"
	"context"
	"fmt"
	"io/fs"
	"path"
	"slices"
	"strings"

	"github.com/modellint/modellint/internal/project/config"
)

// Scope is the files under a root, and the part of them that a command is about.
type Scope struct {
	FS    fs.FS
	Dir   string   // from the outermost root, which is "."
	Paths []string // none stand for all

	Config   string // empty for the default, which may be absent
	ConfigFS fs.FS  // set if the config lies outside the root

	Ignored func(path string) bool // as in Project
}

// Open reads the scope's config.
func (s Scope) Open() (*Project, error) {
	settings, err := config.Read(cmp.Or(s.ConfigFS, s.FS), s.Config)
	if err != nil {
		return nil, err
	}
	return &Project{FS: s.FS, Config: settings, Limits: settings.Limits, Ignored: s.Ignored}, nil
}

// Undivided reports whether the config was given under a name of its own, and so governs nested folders too.
func (s Scope) Undivided() bool {
	return s.ConfigFS != nil || s.Config != "" && s.Config != config.FileName
}

// Whole reports whether the scope takes in all the root's models.
func (s Scope) Whole() bool { return len(s.Paths) == 0 || slices.Contains(s.Paths, ".") }

func (s Scope) within(dir string, paths []string) Scope {
	inner := Scope{FS: FolderOf(s.FS, dir), Dir: path.Join(s.Dir, dir), Paths: paths}
	if s.Ignored != nil {
		inner.Ignored = func(name string) bool { return s.Ignored(path.Join(dir, name)) }
	}
	return inner
}

// Root is a project, or one that is nested in it, with its share of a command's paths.
type Root struct {
	*Project
	Dir   string // from the outermost root
	Paths []string
}

// Division is a project that has left to the roots in some folders what is theirs.
type Division struct {
	*Project
	Survey *Survey
	Nested []string
}

// Roots returns the scope's root and those nested in it at any depth, the outer ones first, as far
// as the paths concern them. Each is governed by its own config.
func (s Scope) Roots(ctx context.Context) ([]Root, error) {
	return s.RootsBy(func(scope Scope) (Division, error) {
		p, err := scope.Open()
		if err != nil {
			return Division{}, err
		}
		d := Division{Project: p, Survey: p.Survey()}
		if !scope.Undivided() {
			d.Nested = d.Survey.Nested
		}
		return d, p.LeaveTo(ctx, d.Nested)
	})
}

// RootsBy is Roots for a caller that has a say in how each is opened, as a check against a base has.
func (s Scope) RootsBy(divide func(Scope) (Division, error)) ([]Root, error) {
	d, err := divide(s)
	if err != nil {
		return nil, InFolder(s.Dir, err)
	}
	own := s.Paths
	if !s.Whole() {
		s.Paths = d.Survey.ThroughLinks(s.Paths)
		own = slices.DeleteFunc(slices.Clone(s.Paths), func(name string) bool { return !d.Border.Concerns(name) })
	}
	var roots []Root
	if len(own) > 0 || s.Whole() {
		roots = append(roots, Root{Project: d.Project, Dir: s.Dir, Paths: own})
	}
	for _, dir := range d.Nested {
		inside, concerned := pathsIn(dir, s.Paths)
		if !concerned {
			continue
		}
		below, err := s.within(dir, inside).RootsBy(divide)
		if err != nil {
			return nil, err
		}
		roots = append(roots, below...)
	}
	return roots, nil
}

// pathsIn gives those of a run's paths that concern a folder, as from there. No paths stand for all.
func pathsIn(dir string, paths []string) (inside []string, concerned bool) {
	for _, name := range paths {
		if Within(dir, name) {
			return nil, true
		}
		if rest, ok := strings.CutPrefix(name, dir+"/"); ok {
			inside = append(inside, rest)
		}
	}
	return inside, len(paths) == 0 || len(inside) > 0
}

// InFolder says which nested root an error is of.
func InFolder(dir string, err error) error {
	if err == nil || dir == "." {
		return err
	}
	return fmt.Errorf("in %s: %w", dir, err)
}
