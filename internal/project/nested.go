package project

import (
	"context"
	"fmt"
	"maps"
	"path"
	"slices"
	"strings"

	"github.com/modellint/modellint/internal/diag/rule"
	"github.com/modellint/modellint/internal/format"
	"github.com/modellint/modellint/internal/project/baseline"
	"github.com/modellint/modellint/internal/project/config"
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
	baselines, _ := baseline.List(p.FS) // the check says so if they cannot be listed
	_, err := p.Keep(ctx, slices.Collect(maps.Keys(baselines)))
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
	files := FolderOf(p.FS, dir)
	settings, err := config.Read(files, "")
	if err != nil {
		return nil, InFolder(dir, err)
	}
	return &Project{FS: files, Config: settings, Limits: settings.Limits, Ignored: IgnoredIn(dir, p.Ignored)}, nil
}

// InFolder says which nested root an error is of.
func InFolder(dir string, err error) error {
	if err == nil || dir == "." {
		return err
	}
	return fmt.Errorf("in %s: %w", dir, err)
}

// IgnoredIn returns a test of paths from a folder, given one of paths from the root. Either may be nil.
func IgnoredIn(dir string, ignored func(name string) bool) func(name string) bool {
	if ignored == nil {
		return nil
	}
	return func(name string) bool { return ignored(path.Join(dir, name)) }
}

// PathsIn gives those of a run's paths that concern a folder, as from there. No paths stand for all.
func PathsIn(dir string, paths []string) (inside []string, concerned bool) {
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

// Root is a project, or one that is nested in it, with its share of a command's paths.
type Root struct {
	*Project
	Dir   string // from the outermost root
	Paths []string
}

// Roots returns the project and those nested in it at any depth, as far as the paths concern them.
func (p *Project) Roots(ctx context.Context, paths []string) ([]Root, error) {
	survey := p.Survey()
	paths = survey.ThroughLinks(paths)
	if err := p.LeaveTo(ctx, survey.Nested); err != nil {
		return nil, err
	}
	var roots []Root
	own := slices.DeleteFunc(slices.Clone(paths), func(name string) bool { return !p.Border.Concerns(name) })
	if len(own) > 0 || len(paths) == 0 {
		roots = append(roots, Root{Project: p, Dir: ".", Paths: own})
	}
	for _, dir := range survey.Nested {
		inside, concerned := PathsIn(dir, paths)
		if !concerned {
			continue
		}
		inner, err := p.open(dir)
		if err != nil {
			return nil, err
		}
		below, err := inner.Roots(ctx, inside)
		if err != nil {
			return nil, InFolder(dir, err)
		}
		for _, root := range below {
			root.Dir = path.Join(dir, root.Dir)
			roots = append(roots, root)
		}
	}
	return roots, nil
}

// Namesakes tells apart the models of one name under several roots. It maps each name to its files.
type Namesakes map[string][]string

// Add notes a model of the root at dir.
func (n Namesakes) Add(dir string, m *Model) {
	if file := path.Join(dir, m.Path); !slices.Contains(n[m.Name], file) {
		n[m.Name] = append(n[m.Name], file)
	}
}

// Qualify returns an id of the root at dir, with that folder in front if its model has a namesake.
// No model's own name holds a colon.
func (n Namesakes) Qualify(dir, id string) string {
	name, _, _ := strings.Cut(id, "/")
	if dir == "." || len(n[name]) < 2 {
		return id
	}
	return strings.ReplaceAll(dir, "/", ":") + ":" + id
}
