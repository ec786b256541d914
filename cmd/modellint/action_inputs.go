package main

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/sethvargo/go-githubactions"

	"github.com/modellint/modellint/lint"
)

// defaultLabel is also in action.yml.
const defaultLabel = "modellint-accept"

// inputs are the Action's, with the defaults of action.yml.
type inputs struct {
	token, dir, config, against, label string
	paths, results                     []string
	comment, html                      bool
	shard                              lint.Shard
	subject                            string // of the comment
}

// readInputs returns as much as is valid, so that even an error can be reported in the right comment.
func (p *process) readInputs() (inputs, error) {
	library := githubactions.New(githubactions.WithGetenv(p.getenv))
	// The runner keeps a name's hyphens, and a shell cannot.
	get := func(name string) string {
		return cmp.Or(library.GetInput(name), library.GetInput(strings.ReplaceAll(name, "-", "_")))
	}
	in := inputs{
		token: cmp.Or(get("token"), p.getenv("GITHUB_TOKEN")), dir: p.absolute(get("working-directory")),
		config: get("config"), against: get("against"), label: cmp.Or(get("label"), defaultLabel),
		results: p.list(get("results")),
	}
	in.paths = (&process{dir: in.dir}).list(get("paths"))
	in.subject = cmp.Or(get("comment-id"), p.subjectOf(in))
	comment := strings.ToLower(cmp.Or(get("comment"), "true"))
	html := strings.ToLower(cmp.Or(get("html"), "false"))
	in.comment, in.html = comment == "true", html == "true"
	var err error
	in.shard, err = parseShard(get("shard"))
	switch {
	case comment != "true" && comment != "false":
		err = fmt.Errorf("the input `comment` is true or false, not %q", comment)
	case html != "true" && html != "false":
		err = fmt.Errorf("the input `html` is true or false, not %q", html)
	case get("shard") != "" && len(in.results) > 0:
		err = errors.New("give `shard` to the jobs that check and `results` to the one that merges, not both to one")
	}
	return in, err
}

// formats names the files that later steps are given.
func (in inputs) formats() []string {
	if in.html {
		return []string{"json", "sarif", "junit", "html"}
	}
	return []string{"json", "sarif", "junit"}
}

// list splits an input into lines, and a line that names no file into words.
func (p *process) list(text string) []string {
	var items []string
	for line := range strings.Lines(text) {
		line = strings.TrimSpace(line)
		if line != "" && p.exists(line) {
			items = append(items, line)
		} else {
			items = append(items, strings.Fields(line)...)
		}
	}
	return items
}

// refuseJointName keeps a change from hiding the paths on one line behind a new file that is named
// as the whole line. The paths are from dir, in the repository at the base.
func refuseJointName(paths []string, dir string, base fs.FS) error {
	isNew := func(name string) bool {
		_, err := fs.Lstat(base, path.Join(dir, name))
		return err != nil
	}
	for _, line := range paths {
		if isNew(line) && !slices.ContainsFunc(strings.Fields(line), isNew) {
			return fmt.Errorf("in the input `paths`, %q names several paths at the base and one now; give one a line", line)
		}
	}
	return nil
}

// subjectOf words what a job checks, so that jobs that check different things keep a comment each.
func (p *process) subjectOf(in inputs) string {
	dir, err := filepath.Rel(cmp.Or(p.getenv("GITHUB_WORKSPACE"), p.dir), in.dir)
	if err != nil || !filepath.IsLocal(dir) {
		dir = "."
	}
	var words []string
	for _, name := range in.paths {
		words = append(words, path.Join(filepath.ToSlash(dir), name))
	}
	slices.Sort(words)
	if len(words) == 0 && dir != "." {
		words = append(words, filepath.ToSlash(dir))
	}
	if in.config != "" {
		words = append(words, path.Clean(in.config))
	}
	return strings.Join(words, " ")
}
