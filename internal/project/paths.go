package project

import (
	"context"
	"fmt"
	"io/fs"
	"slices"
	"strings"
	"sync"

	"github.com/modellint/modellint/internal/diag/rule"
	"github.com/modellint/modellint/internal/format"
	"github.com/modellint/modellint/internal/project/baseline"
)

// modelsAt reads the models in some files and directories, under the names that a run over all gives them.
func (p *Project) modelsAt(ctx context.Context, paths []string) ([]*Model, error) {
	everywhere := sync.OnceValues(func() (candidates, error) { return p.all(&rule.Findings{}) })
	found := candidates{}
	for _, name := range paths {
		err := p.addPath(ctx, name, everywhere, found)
		if err != nil {
			return nil, err
		}
	}
	models, err := p.readEach(ctx, found.sorted())
	if err != nil {
		return nil, err
	}
	baselines, _ := baseline.List(p.FS) // the check says so if they cannot be listed
	setUp := p.Config.Path != "" || len(baselines) > 0
	if setUp && slices.ContainsFunc(models, (*Model).mayYield) {
		others, err := p.readNamesakes(ctx, found, everywhere)
		if err != nil {
			return nil, err
		}
		models = append(models, others...)
	}
	return slices.DeleteFunc(p.settleNames(ctx, withoutIncluded(models)), func(m *Model) bool {
		_, recorded := baselines[m.Name]
		return m.selection.context || m.selection.optional && len(baselines) > 0 && !recorded
	}), nil
}

// mayYield reports whether a namesake could change the model's name or its files.
func (m *Model) mayYield() bool { return m.NamedByPath() || m.selection.named || len(m.Files) > 1 }

func (p *Project) addPath(ctx context.Context, name string, everywhere func() (candidates, error), found candidates) error {
	info, err := fs.Lstat(p.FS, name)
	if err != nil {
		return fmt.Errorf("%s %w", name, format.ErrAbsent)
	}
	if !info.IsDir() && len(p.Config.Named) == 0 {
		found.addFiles([]string{name}, false)
		return nil
	}
	selected, err := everywhere()
	if err != nil {
		return err
	}
	var inside []Selection
	for _, s := range selected {
		if s.within(name) && (info.IsDir() || s.named) {
			inside = append(inside, s)
			found.add(s)
		}
	}
	switch {
	case !info.IsDir() && len(inside) == 0:
		found.addFiles([]string{name}, false)
	case !info.IsDir(), len(inside) > 0 && p.Config.Path != "":
	default:
		return p.addUnlisted(ctx, name, len(inside) > 0, found)
	}
	return nil
}

// addUnlisted adds all that can be read in a directory of which the config says nothing.
func (p *Project) addUnlisted(ctx context.Context, dir string, hasModels bool, found candidates) error {
	native, err := p.defaultModels(dir)
	if err != nil {
		return err
	}
	found.addFiles(native, true)
	foreign, err := p.ForeignFiles(ctx, dir)
	for _, s := range Gather(foreign) {
		s.implied = true
		s.optional = hasModels || len(native) > 0
		found.add(s)
	}
	return err
}

// readNamesakes reads the models outside found that may have the name of one in it.
func (p *Project) readNamesakes(ctx context.Context, found candidates, everywhere func() (candidates, error)) ([]*Model, error) {
	selected, err := everywhere()
	if err != nil {
		return nil, err
	}
	names := map[string]bool{}
	for key, s := range found {
		if _, isSelected := selected[key]; isSelected { // any other file is checked by itself, as it is
			names[s.stem()] = true
		}
	}
	var others []Selection
	for _, s := range selected.sorted() {
		if _, isFound := found[s.key()]; !isFound && names[s.stem()] {
			s.context = true
			others = append(others, s)
		}
	}
	return p.readEach(ctx, others)
}

// Within reports whether file is name, or lies in the directory name.
func Within(file, name string) bool {
	return name == "." || file == name || strings.HasPrefix(file, name+"/")
}

// SelectionOf returns the model that the config names and that holds a file, or else the file alone.
func (p *Project) SelectionOf(file string) (Selection, error) {
	for _, named := range p.Config.Named {
		s, err := p.selectNamed(named, exclusions(p.Config.Models), &rule.Findings{})
		if err != nil || s.holds(file) {
			return s, err
		}
	}
	return Selection{Path: file}, nil
}
