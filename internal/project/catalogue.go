package project

import (
	"context"
	"path"
	"slices"
	"strings"
)

// Entry is a model with the root that governs it.
type Entry struct {
	*Model
	Root Root
}

// Catalogue is the models of several roots, in their order. A model that two configs judge is there for each.
type Catalogue []Entry

// Find reads the models of the roots.
func Find(ctx context.Context, roots []Root) (Catalogue, error) {
	var found Catalogue
	for _, root := range roots {
		models, err := root.Models(ctx, root.Paths)
		if err != nil {
			return nil, InFolder(root.Dir, err)
		}
		for _, m := range models {
			found = append(found, Entry{m, root})
		}
	}
	return found, nil
}

// Analyze calls analyze for each model, on all cores.
func Analyze[T any](ctx context.Context, models Catalogue, analyze func(Entry) T) ([]T, error) {
	results := make([]T, len(models))
	return results, Each(ctx, len(models), func(i int) { results[i] = analyze(models[i]) })
}

// Of returns the models of one root.
func (c Catalogue) Of(root Root) []*Model {
	var models []*Model
	for _, e := range c {
		if e.Root.Dir == root.Dir {
			models = append(models, e.Model)
		}
	}
	return models
}

// file is the model's path from the outermost root.
func (e Entry) file() string { return path.Join(e.Root.Dir, e.Path) }

// Naming gives each of a catalogue's models one root and one name, by which its ids begin.
type Naming struct {
	files   map[string][]string  // by the models' name
	nearest map[[2]string]string // the innermost root, by file and name
}

// Naming tells apart the models of one name under several roots.
func (c Catalogue) Naming() Naming {
	n := Naming{files: map[string][]string{}, nearest: map[[2]string]string{}}
	for _, e := range c {
		n.nearest[[2]string{e.file(), e.Name}] = e.Root.Dir
		if !slices.Contains(n.files[e.Name], e.file()) {
			n.files[e.Name] = append(n.files[e.Name], e.file())
		}
	}
	return n
}

// IsListed reports whether a model's analyses are listed under this root, and not under a nearer one.
func (n Naming) IsListed(e Entry) bool { return n.nearest[[2]string{e.file(), e.Name}] == e.Root.Dir }

// Qualify returns an id of the root at dir, with that folder in front if its model has a namesake.
// No model's own name holds a colon.
func (n Naming) Qualify(dir, id string) string {
	name, _, _ := strings.Cut(id, "/")
	if dir == "." || len(n.files[name]) < 2 {
		return id
	}
	return strings.ReplaceAll(dir, "/", ":") + ":" + id
}
