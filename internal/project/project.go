// Package project finds and reads the models under one root.
package project

import (
	"cmp"
	"context"
	"errors"
	"io/fs"
	"maps"
	"slices"
	"strings"

	"github.com/modellint/modellint/internal/config"
	"github.com/modellint/modellint/internal/limit"
	"github.com/modellint/modellint/internal/rule"
)

// ErrNoModels says that there is nothing to check, which must never pass for a success.
var ErrNoModels = errors.New("no models found: name a file, add a *.model.yaml, or list `models` in " +
	config.FileName + "; `modellint init` writes a starter")

// Project is the files under one root.
type Project struct {
	FS     fs.FS
	Config *config.Config
	Limits limit.Values

	// AlsoConfig is another config whose models count as well, or nil.
	AlsoConfig *config.Config

	// Ignored reports whether git ignores a file or a directory. It may be nil.
	Ignored func(path string) bool

	// Findings collects what is wrong with the selection of models itself.
	Findings rule.Findings
}

// Models reads the models in the files and directories at paths, or with no paths all that the
// project has. They are sorted by name, and no two have the same.
func (p *Project) Models(ctx context.Context, paths []string) ([]*Model, error) {
	found, err := p.candidates(paths)
	if err != nil {
		return nil, err
	}
	models, err := p.readAll(ctx, found)
	return distinct(models), err
}

// readAll reads the candidates that are models of their own, in the order of their paths.
func (p *Project) readAll(ctx context.Context, found candidates) ([]*Model, error) {
	files := slices.Sorted(maps.Keys(found))
	models := make([]*Model, len(files))
	if err := Each(ctx, len(files), func(i int) { models[i] = p.read(ctx, files[i]) }); err != nil {
		return nil, err
	}
	return withoutIncluded(models, found), nil
}

// withoutIncluded drops the found models that another includes. Those that include each other
// stay, so that their cycle is reported.
func withoutIncluded(models []*Model, found candidates) []*Model {
	includers := map[string][]string{}
	for _, m := range models {
		for _, file := range m.Files {
			includers[file] = append(includers[file], m.Path)
		}
	}
	return slices.DeleteFunc(models, func(m *Model) bool {
		return !found[m.Path] && slices.ContainsFunc(includers[m.Path], func(other string) bool { return !slices.Contains(m.Files, other) })
	})
}

// distinct keeps the first of the models that share a name, and makes it fail.
func distinct(models []*Model) []*Model {
	first := map[string]*Model{}
	models = slices.DeleteFunc(models, func(m *Model) bool {
		other := first[strings.ToLower(m.Name)]
		if other == nil {
			first[strings.ToLower(m.Name)] = m
			return false
		}
		other.clashWith(m)
		return true
	})
	slices.SortFunc(models, func(a, b *Model) int { return cmp.Compare(a.Name, b.Name) })
	return models
}
