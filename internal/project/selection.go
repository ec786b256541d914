package project

import (
	"cmp"
	"maps"
	"slices"
	"strings"

	"github.com/modellint/modellint/internal/format"
)

// Selection is the files that are read as one model.
type Selection struct {
	Path string
	Also []string // sorted; see load.Options
	Name string   // empty if the file at Path gives it

	named    bool // the config gives the name
	implied  bool // it was not asked for by name or pattern, so it is no model of its own if another includes it
	optional bool // a foreign file beside native models, which a tree with baselines checks only if it has one
	context  bool // it lies outside the paths, and is read only for the sake of its namesakes
}

// Files returns all the files of the selection, Path first.
func (s Selection) Files() []string { return append([]string{s.Path}, s.Also...) }

func (s Selection) holds(file string) bool { return s.Path == file || slices.Contains(s.Also, file) }

func (s Selection) within(dir string) bool {
	return slices.ContainsFunc(s.Files(), func(file string) bool { return Within(file, dir) })
}

// stem is alike for two models that have the same name, unless a file gives a name that is not its own.
func (s Selection) stem() string { return strings.ToLower(format.NameOf(cmp.Or(s.Name, s.Path))) }

func (s *Selection) add(files []string) {
	also := slices.DeleteFunc(slices.Concat(s.Also, files), func(file string) bool { return file == s.Path })
	slices.Sort(also)
	s.Also = slices.Compact(also)
}

// candidates is what may be models.
type candidates map[candidateKey]Selection

// candidateKey is the name of a model that the config names, and the path of any other.
type candidateKey struct{ name, path string }

func (s Selection) key() candidateKey {
	if s.named {
		return candidateKey{name: strings.ToLower(s.Name)}
	}
	return candidateKey{path: s.Path}
}

// add joins what two configs say of one model, so that neither can take a file from the other.
func (c candidates) add(s Selection) {
	if known, ok := c[s.key()]; ok {
		known.add(s.Files())
		known.implied = known.implied && s.implied
		known.optional = known.optional && s.optional
		s = known
	}
	c[s.key()] = s
}

func (c candidates) addFiles(files []string, implied bool) {
	for _, file := range files {
		c.add(Selection{Path: file, implied: implied})
	}
}

func (c candidates) sorted() []Selection {
	return slices.SortedFunc(maps.Values(c), func(a, b Selection) int {
		return cmp.Or(cmp.Compare(a.Path, b.Path), cmp.Compare(a.Name, b.Name))
	})
}

// files returns the files of all the candidates, sorted.
func (c candidates) files() []string {
	var files []string
	for _, s := range c {
		files = append(files, s.Files()...)
	}
	slices.Sort(files)
	return slices.Compact(files)
}
