package project

import (
	"context"
	"maps"
	"slices"
	"strings"
	"sync"

	"github.com/modellint/modellint/internal/load"
	"github.com/modellint/modellint/internal/rule"
)

// Others is the project's models beside some that were asked for by path.
type Others struct {
	read  func(file string) *Model
	own   map[string]bool // the names of those that were asked for
	files []string
	all   func() ([]*Model, error)
}

// Beside lists the files of the other models, and reads none of them yet.
func (p *Project) Beside(ctx context.Context, models []*Model) (*Others, error) {
	found, err := p.all(&rule.Findings{})
	others := &Others{own: map[string]bool{}}
	others.read = func(file string) *Model { return p.read(ctx, file) }
	rest := maps.Clone(found)
	for _, m := range models {
		others.own[m.Name] = true
		for _, file := range m.Files {
			delete(rest, file)
		}
	}
	others.files = slices.Sorted(maps.Keys(rest))
	others.all = sync.OnceValues(func() ([]*Model, error) { return p.readAll(ctx, found) })
	return others, err
}

// Has reports whether one of the other models has a wanted name. Most models are named as their
// files, so one file is tried before all are read.
func (o *Others) Has(wanted func(name string) bool) (bool, error) {
	fits := func(m *Model) bool { return !o.own[m.Name] && wanted(m.Name) }
	if at := slices.IndexFunc(o.files, func(file string) bool { return wanted(load.NameOf(file)) }); at >= 0 && fits(o.read(o.files[at])) {
		return true, nil
	}
	all, err := o.all()
	return slices.ContainsFunc(all, fits), err
}

// failNamesakes makes those of the models fail whose baseline is also that of another in the project.
func (p *Project) failNamesakes(ctx context.Context, models []*Model) error {
	others, err := p.Beside(ctx, models)
	if err != nil || len(others.files) == 0 {
		return err
	}
	named := map[string]*Model{}
	for _, m := range models {
		named[strings.ToLower(m.Name)] = m
	}
	all, err := others.all()
	for _, other := range all {
		if m := named[strings.ToLower(other.Name)]; m != nil && m.Path != other.Path {
			m.clashWith(other)
		}
	}
	return err
}
