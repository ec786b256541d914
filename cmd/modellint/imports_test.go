package main

import (
	"go/parser"
	"go/token"
	"io/fs"
	"os"
	"path"
	"regexp"
	"slices"
	"strings"
	"testing"
)

const module = "github.com/modellint/modellint/"

// layers lists the packages in the direction in which data moves. A package, with those below it,
// may import its own kind and the layers before its own. Packages of one layer do not import each other.
var layers = [][]string{
	{"internal/rule"},
	{"internal/faulttree", "internal/markov", "internal/diagram", "internal/validate"},
	{"internal/analysis"},
	{"internal/format", "transform"},
	{"internal/methods"},
	{"internal/load", "internal/picture", "internal/gate", "internal/meaning", "internal/terminal"},
	{"internal/engine", "internal/export", "internal/baseline", "internal/config", "internal/edit", "internal/annotate"},
	{"internal/project", "internal/whatif", "internal/git", "internal/event"},
	{"internal/explain", "internal/scaffold", "internal/change"},
	{"internal/review"},
	{"lint"},
	{"internal/digest"},
	{"report"},
	{"cmd", "internal/modeltest", "internal/githubtest", "internal/tooltest", "internal/texttest"},
}

// forbidden says what a package must know nothing of, though it comes earlier.
var forbidden = map[string]*regexp.Regexp{
	"internal/faulttree": regexp.MustCompile(`^internal/model$`),
	"internal/markov":    regexp.MustCompile(`^internal/model$`),
	"internal/diagram":   regexp.MustCompile(`^internal/(model|chance|rule)`),
}

// outward matches the uses of the environment, other programs and the network.
var outward = regexp.MustCompile(`\bos\.(Getenv|LookupEnv|Environ|Getwd)\b|"os/exec"|"net/http"|"net"`)

var mayLookOutward = []string{"cmd", "report/github", "internal/git", "internal/githubtest", "internal/tooltest"}

func within(pkg string, roots ...string) bool {
	return slices.ContainsFunc(roots, func(root string) bool { return pkg == root || strings.HasPrefix(pkg, root+"/") })
}

func layerOf(pkg string) (rank int, root string) {
	for rank, roots := range layers {
		if at := slices.IndexFunc(roots, func(root string) bool { return within(pkg, root) }); at >= 0 {
			return rank, roots[at]
		}
	}
	return -1, ""
}

func TestImportsRunOneWay(t *testing.T) {
	err := fs.WalkDir(os.DirFS(repository), ".", func(file string, entry fs.DirEntry, err error) error {
		if err == nil && entry.IsDir() && file != "." && strings.HasPrefix(entry.Name(), ".") {
			return fs.SkipDir
		}
		if err != nil || !strings.HasSuffix(file, ".go") || strings.HasSuffix(file, "_test.go") {
			return err
		}
		text, pkg := read(t, path.Join(repository, file)), path.Dir(file)
		rank, root := layerOf(pkg)
		if rank < 0 {
			t.Errorf("%s is in no layer", pkg)
		}
		if use := outward.FindString(text); use != "" && !within(pkg, mayLookOutward...) {
			t.Errorf("%s uses %s", file, use)
		}
		parsed, err := parser.ParseFile(token.NewFileSet(), file, text, parser.ImportsOnly)
		for _, spec := range parsed.Imports {
			imported, ours := strings.CutPrefix(strings.Trim(spec.Path.Value, `"`), module)
			otherRank, otherRoot := layerOf(imported)
			if ours && otherRoot != root && (otherRank >= rank || forbidden[root] != nil && forbidden[root].MatchString(imported)) {
				t.Errorf("%s imports %s", file, imported)
			}
		}
		return err
	})
	if err != nil {
		t.Fatal(err)
	}
}
