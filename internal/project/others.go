package project

import (
	"context"
	"slices"
	"strings"
	"sync"

	"github.com/modellint/modellint/internal/diag/rule"
	"github.com/modellint/modellint/internal/format"
)

// Others is the project's models beside some that were asked for by path.
type Others struct {
	read func(Selection) *Model
	own  map[string]bool // the names of those that were asked for
	rest []Selection
	all  func() ([]*Model, error)
}

// Beside lists the files of the other models, and reads none of them yet.
func (p *Project) Beside(ctx context.Context, models []*Model) (*Others, error) {
	found, err := p.all(&rule.Findings{})
	others := &Others{own: map[string]bool{}}
	others.read = func(s Selection) *Model { return p.Read(ctx, s) }
	read := map[string]bool{}
	for _, m := range models {
		others.own[m.Name] = true
		for _, file := range m.Files {
			read[file] = true
		}
	}
	others.rest = slices.DeleteFunc(found.sorted(), func(s Selection) bool { return read[s.Path] })
	others.all = sync.OnceValues(func() ([]*Model, error) { return p.readAll(ctx, found) })
	return others, err
}

// Has reports whether one of the other models has a wanted name. Most models are named as their
// files, so one file is tried before all are read.
func (o *Others) Has(wanted func(name string) bool) (bool, error) {
	fits := func(m *Model) bool { return !o.own[m.Name] && wanted(m.Name) }
	if at := slices.IndexFunc(o.rest, func(s Selection) bool { return wanted(format.NameOf(s.Path)) }); at >= 0 {
		if m := o.read(o.rest[at]); fits(m) && !m.NamedByPath() {
			return true, nil
		}
	}
	all, err := o.all()
	return slices.ContainsFunc(all, fits), err
}

// failNamesakes makes those of the models fail whose baseline is also that of another in the project.
func (p *Project) failNamesakes(ctx context.Context, models []*Model) error {
	others, err := p.Beside(ctx, models)
	if err != nil || len(others.rest) == 0 {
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
