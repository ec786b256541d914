package project

import (
	"errors"
	"io/fs"
	"path"
	"regexp"
	"slices"
	"strings"

	"github.com/modellint/modellint/internal/diag/rule"
	"github.com/modellint/modellint/internal/diag/source"
	"github.com/modellint/modellint/internal/format"
	"github.com/modellint/modellint/internal/project/baseline"
	"github.com/modellint/modellint/internal/project/config"
)

// Survey is what lies under a root beside its models, as far down as the next configs.
type Survey struct {
	// Nested are the folders that have a config of their own, and that the root's does not exclude.
	Nested []string

	project    *Project
	submodules []string
	links      []link
	hidden     []hiddenFolder
	misnamed   []string
}

// link leads to a folder in the root.
type link struct{ name, target string }

// hiddenFolder is one whose files cannot be seen.
type hiddenFolder struct{ name, why string }

// Survey walks the root. It passes over what cannot be read: the search for models reports that where it matters.
func (p *Project) Survey() *Survey {
	s := &Survey{project: p, submodules: submodulesAbove(p.FS)}
	s.visit(".")
	return s
}

func (s *Survey) visit(dir string) {
	p := s.project
	isSubmodule := slices.Contains(s.submodules, dir)
	if isSubmodule && !s.isSearched(dir) {
		return // reading it at a base may take a fetch
	}
	entries, err := fs.ReadDir(p.FS, dir)
	has := func(name string) bool {
		return slices.ContainsFunc(entries, func(entry fs.DirEntry) bool { return entry.Name() == name })
	}
	switch {
	case isSubmodule && err == nil && len(entries) == 0:
		s.hidden = append(s.hidden, hiddenFolder{dir,
			"is a submodule that is not checked out; run `git submodule update --init`, " +
				"or give actions/checkout `submodules: true`"})
	case dir != "." && has(config.FileName) && !s.ignores(path.Join(dir, config.FileName)):
		s.Nested = append(s.Nested, dir)
		return
	case has(".gitmodules"):
		s.submodules = append(s.submodules, submodulesListedIn(p.FS, dir)...)
	}
	for _, entry := range entries {
		s.take(path.Join(dir, entry.Name()), entry)
	}
}

func (s *Survey) ignores(name string) bool {
	ignored := s.project.Ignored
	return excludedBy(s.project.Config, name) || ignored != nil && ignored(name)
}

var (
	configLikeName = regexp.MustCompile(`(?i)(^|/)[._]?model[-_]?lint(rc|[-_./]config)?(\.(ya?ml|json|txt))*$`)
	configLikeKey  = regexp.MustCompile(`(?m)(^|^\{.*|^\s*")\b(gates|models|waivers)"?\s*:`)
)

func (s *Survey) take(name string, entry fs.DirEntry) {
	fsys := s.project.FS
	target, isLink := linkedFolder(fsys, name, entry)
	switch {
	case entry.IsDir():
		holdsBaselines := strings.HasSuffix("/"+name, "/"+baseline.Dir)
		if entry.Name() != ".git" && entry.Name() != "node_modules" && !holdsBaselines && !s.ignores(name) {
			s.visit(name)
		}
	case isLink:
		if !s.ignores(name) {
			s.links = append(s.links, link{name, target})
		}
	case entry.Type() == fs.ModeSymlink && mayBeFolder(entry.Name()):
		_, err := format.Resolve(fsys, name)
		if errors.Is(err, format.ErrOutsideRoot) && !s.ignores(name) {
			s.hidden = append(s.hidden, hiddenFolder{name,
				"is a link that leads out of the root; move what it leads to into the root"})
		}
	case entry.Name() != config.FileName && strings.Contains(strings.ToLower(name), "lint") &&
		configLikeName.MatchString(name):
		if !strings.HasSuffix(path.Dir(name), ".github/workflows") && !s.ignores(name) {
			s.misnamed = append(s.misnamed, name)
		}
	}
}

// mayBeFolder goes by the name, since nothing outside the root is looked at.
func mayBeFolder(name string) bool {
	extension := strings.TrimPrefix(path.Ext(name), ".")
	return extension == "" || extension[0] >= '0' && extension[0] <= '9'
}

// isSearched reports whether models are looked for in a folder, by its own path or through a link.
func (s *Survey) isSearched(dir string) bool {
	p := s.project
	reaches := func(dir string) bool {
		return searches(p.Config, dir) || p.AlsoConfig != nil && searches(p.AlsoConfig, dir)
	}
	return reaches(dir) || slices.ContainsFunc(s.links, func(l link) bool {
		return Within(dir, l.target) && reaches(l.name+strings.TrimPrefix(dir, l.target))
	})
}

// ReportHidden reports the folders that may hold models which cannot be seen.
func (s *Survey) ReportHidden(findings *rule.Findings) {
	for _, folder := range s.hidden {
		if s.isSearched(folder.name) {
			findings.Add(rule.UnsearchedFolder, source.Pos{File: folder.name},
				"no model in %q is checked, since it %s; if it holds none, add \"!%[1]s\" to `models`",
				folder.name, folder.why)
		}
	}
}

// ReportMisnamed reports the files that were meant as configs and are not read.
func (s *Survey) ReportMisnamed(findings *rule.Findings) {
	for _, name := range s.misnamed {
		file, err := format.ReadFile(s.project.FS, name, s.project.Limits)
		if err == nil && configLikeKey.Match(file.Data) {
			findings.Add(rule.MisnamedConfig, source.Pos{File: name, Line: 1},
				"nothing in this file applies, since a config is read only under the name %s; "+
					"rename it, or name it with --config", config.FileName)
		}
	}
}

// ThroughLinks returns the folders that links in or at some paths lead to, and the paths that are no such links.
func (s *Survey) ThroughLinks(paths []string) []string {
	all := slices.Clone(paths)
	for i := 0; i < len(all); i++ {
		for _, l := range s.links {
			leadsOn := l.name == all[i] || Within(l.name, all[i]) && s.isSearched(l.name)
			if leadsOn && !slices.ContainsFunc(all, func(name string) bool { return Within(l.target, name) }) {
				all = append(all, l.target)
			}
		}
	}
	return slices.DeleteFunc(all, func(name string) bool {
		return slices.ContainsFunc(s.links, func(l link) bool { return l.name == name })
	})
}
