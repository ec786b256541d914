package scaffold

import (
	"maps"
	"path"
	"slices"
	"strings"
)

// wish is what a list of patterns should do with a file.
type wish int

const (
	leaveOut wish = iota
	take
	either // it may be matched, and must not be excluded
)

// patternsOf returns the shortest list that it can find of paths, patterns and exclusions that selects the files
// to take. wishes holds every file in the tree that has the extension of one of them.
func patternsOf(wishes map[string]wish) []string {
	byExtension := map[string]*folder{}
	for _, file := range slices.Sorted(maps.Keys(wishes)) {
		extension := path.Ext(file)
		if byExtension[extension] == nil {
			byExtension[extension] = &folder{extension: extension}
		}
		byExtension[extension].add(file, wishes[file])
	}
	var patterns []string
	for _, extension := range slices.Sorted(maps.Keys(byExtension)) {
		patterns = append(patterns, byExtension[extension].selecting()...)
	}
	return patterns
}

// folder holds the files of one extension in a directory.
type folder struct {
	prefix, extension string // prefix is empty or ends in a slash
	taken, left       []string
	below             []*folder
	spared            bool // it or a folder below holds a file that must not be excluded
}

// add takes files in the order of their paths.
func (f *folder) add(file string, w wish) {
	f.spared = f.spared || w != leaveOut
	name, _, isBelow := strings.Cut(file[len(f.prefix):], "/")
	switch {
	case isBelow:
		prefix := f.prefix + name + "/"
		if len(f.below) == 0 || f.below[len(f.below)-1].prefix != prefix {
			f.below = append(f.below, &folder{prefix: prefix, extension: f.extension})
		}
		f.below[len(f.below)-1].add(file, w)
	case w == take:
		f.taken = append(f.taken, literal(file))
	case w == leaveOut:
		f.left = append(f.left, "!"+literal(file))
	}
}

func (f *folder) glob(wildcards string) string {
	return literal(f.prefix) + wildcards + literal(f.extension)
}

// selecting returns the patterns for the folder and all below it.
func (f *folder) selecting() []string {
	apart := shorter(f.taken, append([]string{f.glob("*")}, f.left...))
	for _, inner := range f.below {
		apart = append(apart, inner.selecting()...)
	}
	return shorter(apart, append([]string{f.glob("**/*")}, f.excluding()...))
}

// excluding returns the exclusions that a pattern over the folder needs.
func (f *folder) excluding() []string {
	apart := slices.Clone(f.left)
	for _, inner := range f.below {
		apart = append(apart, inner.excluding()...)
	}
	if f.spared {
		return apart
	}
	return shorter(apart, []string{"!" + f.glob("**/*")})
}

// shorter prefers the first of two lists of one length.
func shorter(first, second []string) []string {
	if len(second) < len(first) {
		return second
	}
	return first
}

// literal returns the pattern that matches a path and nothing else.
func literal(name string) string {
	pattern := escape(name, `\*?[]{}`)
	if strings.HasPrefix(pattern, "!") {
		return `\` + pattern
	}
	return pattern
}

func escape(text, special string) string {
	var escaped strings.Builder
	for _, c := range text {
		if strings.ContainsRune(special, c) {
			escaped.WriteByte('\\')
		}
		escaped.WriteRune(c)
	}
	return escaped.String()
}
