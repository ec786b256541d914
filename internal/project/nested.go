package project

import (
	"context"
	"maps"
	"path"
	"slices"
	"strings"

	"github.com/modellint/modellint/internal/diag/rule"
	"github.com/modellint/modellint/internal/format"
)

// Border divides the files under a root between its config and those in the folders below.
// The zero value leaves none to another config.
type Border struct {
	Nested []string

	// Kept holds the files in those folders that the root's own config judges as well.
	Kept map[string]bool
}

// Leaves reports whether only another config judges a file.
func (b Border) Leaves(file string) bool { return b.Encloses(file) && !b.Kept[file] }

// Encloses reports whether a path lies in one of the nested folders.
func (b Border) Encloses(name string) bool {
	return slices.ContainsFunc(b.Nested, func(dir string) bool { return Within(name, dir) })
}

// Concerns reports whether the root's own config has anything to judge at a path.
func (b Border) Concerns(name string) bool {
	for file := range b.Kept {
		if Within(file, name) {
			return true
		}
	}
	return !b.Encloses(name)
}

// LeaveTo leaves the models in some folders to the configs there. The project keeps those whose
// baselines it holds, those that it names, and those that its `models` selects and the nearer config does not.
func (p *Project) LeaveTo(ctx context.Context, nested []string) error {
	p.Border = Border{Nested: nested, Kept: map[string]bool{}}
	if len(nested) == 0 {
		return nil
	}
	if p.Config.ListsModels() {
		if err := p.keepUnselected(); err != nil {
			return err
		}
	}
	_, err := p.Keep(ctx, slices.Collect(maps.Keys(p.baselines())))
	return err
}

func (p *Project) keepUnselected() error {
	found := candidates{}
	if err := p.discover(p.Config, found, &rule.Findings{}); err != nil {
		return err
	}
	for _, s := range found {
		for _, file := range s.Files() {
			if s.named && p.Border.Encloses(file) {
				p.Border.Kept[file] = true
			}
		}
	}
	selected := found.files()
	for _, dir := range p.Border.Nested {
		inside := slices.DeleteFunc(slices.Clone(selected), func(file string) bool { return !Within(file, dir) })
		if len(inside) == 0 {
			continue
		}
		inner, err := p.open(dir)
		if err != nil {
			continue // its own run reports that
		}
		theirs, err := inner.Selected(inner.Config)
		if err != nil {
			return InFolder(dir, err)
		}
		for _, file := range inside {
			if _, found := slices.BinarySearch(theirs, strings.TrimPrefix(file, dir+"/")); !found {
				p.Border.Kept[file] = true
			}
		}
	}
	return nil
}

// Keep takes back from the nested folders the models of some names, unless the project has others of
// those names. It returns the models that it took.
func (p *Project) Keep(ctx context.Context, names []string) ([]*Model, error) {
	if len(names) == 0 || len(p.Border.Nested) == 0 {
		return nil, nil
	}
	wanted := map[string]bool{}
	for _, name := range names {
		wanted[name] = true
	}
	files, err := p.Selected(p.Config)
	for _, file := range files {
		if !p.Border.Leaves(file) {
			delete(wanted, format.NameOf(file))
		}
	}
	if err != nil || len(wanted) == 0 { // as a rule, and then no file need be read
		return nil, err
	}
	own, err := p.aside(p.Border).Models(ctx, nil)
	for _, m := range own {
		delete(wanted, m.Name)
	}
	if err != nil || len(wanted) == 0 {
		return nil, err
	}
	all, err := p.aside(Border{}).Models(ctx, nil)
	taken := slices.DeleteFunc(all, func(m *Model) bool { return !wanted[m.Name] || !p.Border.Leaves(m.Path) })
	for _, m := range taken {
		p.Border.Kept[m.Path] = true
	}
	return taken, err
}

// aside returns a copy of the project, whose findings go unheard.
func (p *Project) aside(border Border) *Project {
	other := *p
	other.Border, other.Findings = border, rule.Findings{}
	return &other
}

// open reads the config of a nested folder.
func (p *Project) open(dir string) (*Project, error) {
	return Scope{FS: p.FS, Ignored: p.Ignored}.within(dir, nil).Open()
}

// NestedRoots lists the folders, at any depth, that have a config of their own. It does not look
// below one whose config cannot be read.
func (p *Project) NestedRoots() (dirs []string) {
	for _, dir := range p.Survey().Nested {
		dirs = append(dirs, dir)
		if inner, err := p.open(dir); err == nil {
			for _, below := range inner.NestedRoots() {
				dirs = append(dirs, path.Join(dir, below))
			}
		}
	}
	return dirs
}
