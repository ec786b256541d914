// Package project finds and reads the models under one root.
package project

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"slices"
	"strings"

	"github.com/modellint/modellint/internal/diag/limit"
	"github.com/modellint/modellint/internal/diag/phrase"
	"github.com/modellint/modellint/internal/diag/rule"
	"github.com/modellint/modellint/internal/project/config"
)

// ErrNoModels says that there is nothing to check, which must never pass for a success.
var ErrNoModels = errors.New("no models found")

// Project is the files under one root.
type Project struct {
	FS     fs.FS
	Config *config.Config
	Limits limit.Values

	// AlsoConfig is another config whose models count as well, or nil.
	AlsoConfig *config.Config

	// Ignored reports whether git ignores a file or a directory. It may be nil.
	Ignored func(path string) bool

	// Border says which models are left to the configs in folders below.
	Border Border

	// Findings collects what is wrong with the selection of models itself.
	Findings rule.Findings
}

// Models reads the models in the files and directories at paths, or with no paths all that the
// project has. They are sorted by name, and no two have the same.
func (p *Project) Models(ctx context.Context, paths []string) ([]*Model, error) {
	if len(paths) > 0 {
		models, err := p.modelsAt(ctx, paths)
		return distinct(models), err
	}
	models, err := p.ModelsWithNamesakes(ctx)
	return distinct(models), err
}

// ModelsWithNamesakes reads all the project's models, in the order of their paths, also those that share a name.
func (p *Project) ModelsWithNamesakes(ctx context.Context) ([]*Model, error) {
	found, err := p.all(&p.Findings)
	if err != nil {
		return nil, err
	}
	return p.readAll(ctx, found)
}

// readAll reads the candidates that are models of their own, in the order of their paths.
func (p *Project) readAll(ctx context.Context, found candidates) ([]*Model, error) {
	models, err := p.readEach(ctx, found.sorted())
	if err != nil {
		return nil, err
	}
	return p.settleNames(ctx, withoutIncluded(models)), nil
}

func (p *Project) readEach(ctx context.Context, selections []Selection) ([]*Model, error) {
	selections = slices.DeleteFunc(selections, func(s Selection) bool { return p.Border.Leaves(s.Path) })
	models := make([]*Model, len(selections))
	err := Each(ctx, len(selections), func(i int) { models[i] = p.Read(ctx, selections[i]) })
	return models, err
}

// withoutIncluded drops the implied models that another includes. Those that include each other
// stay, so that their cycle is reported.
func withoutIncluded(models []*Model) []*Model {
	includers := map[string][]string{}
	for _, m := range models {
		for _, file := range m.Files {
			includers[file] = append(includers[file], m.Path)
		}
	}
	return slices.DeleteFunc(models, func(m *Model) bool {
		return m.selection.implied && slices.ContainsFunc(includers[m.Path], func(other string) bool { return !slices.Contains(m.Files, other) })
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

// NoModels returns ErrNoModels, with the files that could be checked instead.
func (p *Project) NoModels(ctx context.Context) error {
	var foreign []Foreign
	if len(p.Border.Nested) == 0 { // above other roots, having no model is usual and not worth a search
		foreign, _ = p.ForeignFiles(ctx, ".") // the advice can do without them
	}
	var paths []string
	for _, file := range foreign {
		paths = append(paths, file.Path)
	}
	switch {
	case len(paths) == 0:
		return fmt.Errorf("%w: name a file, add a *.model.yaml, or list `models` in %s; `modellint init` writes a starter",
			ErrNoModels, config.FileName)
	case p.Config.Path != "":
		return fmt.Errorf("%w, but it can read %s; name a file, or list it under `models` in %s",
			ErrNoModels, phrase.Some(paths, 5), p.Config.Path)
	}
	return fmt.Errorf("%w, but it can read %s; `modellint check PATH` checks a file or a folder, and `modellint init` sets them all up",
		ErrNoModels, phrase.Some(paths, 5))
}
