package project

import (
	"cmp"
	"io/fs"
	"maps"
	"path"
	"slices"
	"strings"

	"github.com/bmatcuk/doublestar/v4"

	"github.com/modellint/modellint/internal/diag/rule"
	"github.com/modellint/modellint/internal/format"
	"github.com/modellint/modellint/internal/format/load"
	"github.com/modellint/modellint/internal/model"
	"github.com/modellint/modellint/internal/project/config"
)

func (p *Project) all(findings *rule.Findings) (candidates, error) {
	found := candidates{}
	err := p.discover(p.Config, found, findings)
	if err == nil && p.AlsoConfig != nil {
		err = p.discover(p.AlsoConfig, found, &rule.Findings{})
	}
	maps.DeleteFunc(found, func(_ candidateKey, s Selection) bool { return p.Border.Leaves(s.Path) })
	return found, err
}

// Selected returns the sorted files that a config's `models` selects.
func (p *Project) Selected(c *config.Config) ([]string, error) {
	found := candidates{}
	err := p.discover(c, found, &rule.Findings{})
	return found.files(), err
}

// discover finds the models that a config's `models` selects, or the default ones if it has none.
// It reports the entries that match nothing.
func (p *Project) discover(c *config.Config, into candidates, findings *rule.Findings) error {
	excluded := exclusions(c.Models)
	taken := map[string]bool{}
	for _, named := range c.Named {
		s, err := p.selectNamed(named, excluded, findings)
		if err != nil {
			return err
		}
		for _, file := range s.Files() {
			taken[file] = true
		}
		if s.Path != "" {
			into.add(s)
		}
	}
	add := func(files []string, implied bool) {
		into.addFiles(slices.DeleteFunc(files, func(file string) bool { return taken[file] || excluded.hold(file) }), implied)
	}
	if len(excluded) == len(c.Models) && len(c.Named) == 0 {
		files, err := p.defaultModels(".")
		add(files, true)
		return err
	}
	for _, pattern := range inclusions(c.Models) {
		files, implied, err := p.matching(pattern.Value, isDefaultModel)
		if err != nil {
			return err
		}
		// Beside other entries, "." only keeps the way open for native models.
		if len(files) == 0 && (pattern.Value != "." || len(inclusions(c.Models))+len(c.Named) == 1) {
			reportUnmatched(pattern, findings)
		}
		if err := p.reportIdleAlternatives(pattern, files, findings); err != nil {
			return err
		}
		add(files, implied)
	}
	return nil
}

// selectNamed gathers the files of an entry that names its model. The selection has no path if there are none.
func (p *Project) selectNamed(named config.Named, excluded patterns, findings *rule.Findings) (Selection, error) {
	s := Selection{Name: named.Name.Value, named: true}
	var files []string
	for _, pattern := range inclusions(named.Files) {
		matched, _, err := p.matching(pattern.Value, func(file string) bool { return isDefaultModel(file) || load.MayBeForeign(file) })
		if err != nil {
			return s, err
		}
		if len(matched) == 0 {
			reportUnmatched(pattern, findings)
		}
		if err := p.reportIdleAlternatives(pattern, matched, findings); err != nil {
			return s, err
		}
		files = append(files, matched...)
	}
	files = slices.DeleteFunc(files, append(exclusions(named.Files), excluded...).hold)
	if len(files) == 0 {
		findings.Add(rule.NoSuchModel, named.Name.Pos, "the model %q has no file; give it one, or remove the entry", s.Name)
		return s, nil
	}
	s.Path = headOf(files, s.Name)
	s.add(files)
	return s, nil
}

// headOf chooses the file that stands for a model. A native one goes first, since it may override the others.
func headOf(files []string, name string) string {
	rank := func(file string) int {
		place := 0
		if load.MayBeForeign(file) {
			place += 2
		}
		if format.NameOf(file) != name {
			place++
		}
		return place
	}
	return slices.MinFunc(files, func(a, b string) int { return cmp.Or(rank(a)-rank(b), cmp.Compare(a, b)) })
}

func reportUnmatched(pattern model.Text, findings *rule.Findings) {
	findings.Add(rule.NoSuchModel, pattern.Pos, "%q matches no file; paths are taken from the config's directory", pattern.Value)
}

// patterns select files, and all that lies in directories.
type patterns []string

func (list patterns) hold(file string) bool {
	return slices.ContainsFunc(list, func(pattern string) bool { return matches(pattern, file) })
}

func exclusions(entries []model.Text) patterns {
	var excluded patterns
	for _, entry := range entries {
		if rest, negated := strings.CutPrefix(entry.Value, "!"); negated {
			excluded = append(excluded, rest)
		}
	}
	return excluded
}

func inclusions(entries []model.Text) []model.Text {
	return slices.DeleteFunc(slices.Clone(entries), func(entry model.Text) bool { return strings.HasPrefix(entry.Value, "!") })
}

func matches(pattern, file string) bool {
	return doublestar.MatchUnvalidated(pattern, format.Normal(file)) || doublestar.MatchUnvalidated(pattern+"/**", format.Normal(file))
}

// matching returns the files that an entry of `models` stands for. A directory implies the wanted files below it.
func (p *Project) matching(pattern string, wanted func(file string) bool) (files []string, implied bool, err error) {
	name := format.Spelling(p.FS, pattern)
	if info, err := fs.Lstat(p.FS, name); err == nil && info.IsDir() {
		files, err := p.walk(name, wanted)
		return files, true, err
	} else if err == nil {
		return []string{name}, false, nil
	}
	start, _ := doublestar.SplitPattern(pattern)
	if _, err := fs.Stat(p.FS, start); err != nil {
		start = "."
	}
	files, err = p.walk(start, func(file string) bool { return doublestar.MatchUnvalidated(pattern, format.Normal(file)) })
	return files, false, err
}

// Matching lists the wanted files that a pattern could select.
func (p *Project) Matching(wanted func(file string) bool) ([]string, error) {
	return p.walk(".", wanted)
}

func (p *Project) defaultModels(dir string) ([]string, error) { return p.walk(dir, isDefaultModel) }

func isDefaultModel(file string) bool {
	extension := strings.ToLower(path.Ext(file))
	stem := strings.ToLower(file[:len(file)-len(extension)])
	return strings.HasSuffix(stem, ".model") && slices.Contains([]string{".yaml", ".yml", ".json"}, extension)
}
