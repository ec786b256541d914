package main

import (
	"go/ast"
	"go/parser"
	"go/token"
	"os"
	"path"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/bmatcuk/doublestar/v4"
)

const module = "github.com/modellint/modellint/"

// levels lists the folders from the bottom up. A package may import its own folder, and those of lower levels.
var levels = [...][]string{
	{"internal/diag", "internal/algo", "internal/diagram", "internal/host", "schemas"},
	{"internal/model", "internal/solve"},
	{"internal/format", "transform"},
	{"internal/engine", "internal/project"},
	{"lint"},
	{"report"},
	{"cmd"},
}

// testkitFolder is for tests alone, and may import anything.
const testkitFolder = "internal/testkit"

// policy judges results, and must be able to do so without any reader or method.
var (
	policy  = []string{"internal/project/gate", "internal/project/config", "internal/project/baseline"}
	readers = regexp.MustCompile(`^(transform/|internal/format/(load|lower|csv|mef|prism|xmi|plantuml|sysml)\b)`)
)

// outward matches the uses of the environment, other programs and the network.
var outward = regexp.MustCompile(`\bos\.(Getenv|LookupEnv|Environ|Getwd)\b|"os/exec"|"net/http"|"net"`)

var mayLookOutward = []string{"cmd", "report/github", "internal/host", testkitFolder}

// tuning matches the ways to tune Go's runtime or to go behind it.
var tuning = regexp.MustCompile(`\bdebug\.(Set|Free)|\bruntime\.(GC|AddCleanup|SetFinalizer)\b|\bsyscall\.(Madvise|Exec)\b|//go:linkname`)

const mayTune = "cmd/modellint/collector.go"

func within(pkg string, roots ...string) bool {
	return slices.ContainsFunc(roots, func(root string) bool { return pkg == root || strings.HasPrefix(pkg, root+"/") })
}

func levelOf(pkg string) (level int, folder string) {
	for level, folders := range levels {
		for _, folder := range folders {
			if within(pkg, folder) {
				return level, folder
			}
		}
	}
	return len(levels), ""
}

// sourceFile is a Go file of this repository.
type sourceFile struct {
	path, text string
	syntax     *ast.File
	positions  *token.FileSet
}

func (f sourceFile) isTest() bool { return strings.HasSuffix(f.path, "_test.go") }

// imports returns the packages of this module that the file imports.
func (f sourceFile) imports() []string {
	var packages []string
	for _, spec := range f.syntax.Imports {
		if imported, ours := strings.CutPrefix(strings.Trim(spec.Path.Value, `"`), module); ours {
			packages = append(packages, imported)
		}
	}
	return packages
}

func sourceFiles(t *testing.T) []sourceFile {
	t.Helper()
	paths, err := doublestar.Glob(os.DirFS(repository), "[!.]*/**/*.go")
	if err != nil || len(paths) == 0 {
		t.Fatal("no source files: ", err)
	}
	files := make([]sourceFile, len(paths))
	for i, name := range paths {
		f := sourceFile{path: name, text: read(t, path.Join(repository, name)), positions: token.NewFileSet()}
		f.syntax, err = parser.ParseFile(f.positions, name, f.text, parser.SkipObjectResolution)
		if err != nil {
			t.Fatal(err)
		}
		files[i] = f
	}
	return files
}

func TestImportsRunDownwards(t *testing.T) {
	t.Parallel()
	for _, file := range sourceFiles(t) {
		pkg := path.Dir(file.path)
		if file.isTest() || within(pkg, testkitFolder) {
			continue
		}
		level, folder := levelOf(pkg)
		if folder == "" {
			t.Errorf("%s is in none of the folders", pkg)
		}
		for _, imported := range file.imports() {
			if otherLevel, otherFolder := levelOf(imported); otherFolder != folder && otherLevel >= level {
				t.Errorf("%s imports %s", file.path, imported)
			}
		}
	}
}

func TestPolicyImportsNoReaderAndNoMethod(t *testing.T) {
	t.Parallel()
	imports := map[string][]string{}
	for _, file := range sourceFiles(t) {
		if !file.isTest() {
			imports[path.Dir(file.path)] = append(imports[path.Dir(file.path)], file.imports()...)
		}
	}
	reached := slices.Clone(policy)
	for i := 0; i < len(reached); i++ {
		for _, imported := range imports[reached[i]] {
			if readers.MatchString(imported) {
				t.Fatalf("%s imports %s", reached[i], imported)
			}
			if !slices.Contains(reached, imported) {
				reached = append(reached, imported)
			}
		}
	}
}

func TestOnlyTheEdgesTouchTheHostAndTheRuntime(t *testing.T) {
	t.Parallel()
	for _, file := range sourceFiles(t) {
		if file.isTest() {
			continue
		}
		if use := outward.FindString(file.text); use != "" && !within(path.Dir(file.path), mayLookOutward...) {
			t.Errorf("%s uses %s", file.path, use)
		}
		if use := tuning.FindString(file.text); use != "" && file.path != mayTune {
			t.Errorf("%s uses %s", file.path, use)
		}
	}
}
