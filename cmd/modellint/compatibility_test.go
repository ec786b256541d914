package main

import (
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"go/types"
	"maps"
	"os"
	"path"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/bmatcuk/doublestar/v4"
	"github.com/spf13/pflag"
	"go.yaml.in/yaml/v3"

	"github.com/modellint/modellint/internal/diag/limit"
	"github.com/modellint/modellint/internal/diag/rule"
	"github.com/modellint/modellint/internal/engine/export"
	"github.com/modellint/modellint/internal/model/analysis"
	"github.com/modellint/modellint/lint"
	"github.com/modellint/modellint/report"
)

const frozen = repository + "/testdata/v1"

// promised lists the packages that are offered to other programs.
var promised = []string{"lint", "report", "report/github"}

// The files under testdata/v1 are never edited, but to correct a figure that was wrong.
func TestFilesOfVersion1StillOpen(t *testing.T) {
	saved, err := lint.ParseResult([]byte(read(t, frozen+"/result.json")))
	if err != nil {
		t.Fatal(err)
	}
	_, output := runIn(t, frozen, nil, "check", "--format", "json")
	fresh, err := lint.ParseResult([]byte(output))
	if err != nil {
		t.Fatal(err, output)
	}
	for _, finding := range fresh.Findings {
		if finding.Severity == lint.Error {
			t.Errorf("%+v", finding)
		}
	}
	if len(fresh.Changes) > 0 || len(fresh.Analyses) < len(saved.Analyses) || len(fresh.Gates) < len(saved.Gates) {
		t.Errorf("%d analyses and %d gates, of %d and %d; changes: %+v", len(fresh.Analyses), len(fresh.Gates), len(saved.Analyses), len(saved.Gates), fresh.Changes)
	}
	for _, format := range report.Formats() {
		wantExit(t, exitFailed, frozen, "merge", "--format", format, "shard-1.json", "shard-2.json")
	}
}

// The baselines under testdata/v1 are as the first release wrote them.
func TestAnUpgradeLeavesTheBaselinesOfVersion1Alone(t *testing.T) {
	dir := t.TempDir()
	if err := os.CopyFS(dir, os.DirFS(frozen)); err != nil {
		t.Fatal(err)
	}
	wantExit(t, exitPassed, dir, "update")
	paths, _ := doublestar.Glob(os.DirFS(dir), ".modellint/baseline/*.json")
	for _, path := range paths {
		if read(t, filepath.Join(dir, path)) != read(t, filepath.Join(frozen, path)) {
			t.Errorf("%s is written again", path)
		}
	}
	if len(paths) == 0 {
		t.Error("there are no baselines")
	}
}

// A line may be added to the record, and never taken out.
func TestInterfaceOnlyGrows(t *testing.T) {
	const record = repository + "/testdata/interface.txt"
	offered := slices.Concat(commandLine(), actionInterface(t))
	for _, pkg := range promised {
		offered = append(offered, exports(t, pkg)...)
	}
	for prefix, names := range map[string][]string{
		"rule": rule.IDs(), "limit": limit.Names(), "metric": analysis.MetricNames(), "format": report.Formats(), "export": export.Names(nil),
	} {
		for _, name := range names {
			offered = append(offered, prefix+" "+name)
		}
	}
	slices.Sort(offered)
	for line := range strings.Lines(read(t, record)) {
		if _, kept := slices.BinarySearch(offered, strings.TrimSpace(line)); !kept {
			t.Fatalf("no longer offered: %s", line)
		}
	}
	wantCurrent(t, record, strings.Join(offered, "\n")+"\n")
}

func commandLine() (lines []string) {
	for _, command := range (&process{}).rootCommand().Commands() {
		lines = append(lines, "command "+command.Name())
		command.Flags().VisitAll(func(f *pflag.Flag) {
			lines = append(lines, strings.TrimSuffix(fmt.Sprintf("command %s --%s %s -%s", command.Name(), f.Name, f.Value.Type(), f.Shorthand), " -"))
		})
	}
	return lines
}

func actionInterface(t *testing.T) (lines []string) {
	var action struct{ Inputs, Outputs map[string]yaml.Node }
	var hooks []struct{ ID string }
	for path, into := range map[string]any{"/action.yml": &action, "/.pre-commit-hooks.yaml": &hooks} {
		if err := yaml.Unmarshal([]byte(read(t, repository+path)), into); err != nil {
			t.Fatal(err)
		}
	}
	for name := range maps.Keys(action.Inputs) {
		lines = append(lines, "action input "+name)
	}
	for name := range maps.Keys(action.Outputs) {
		lines = append(lines, "action output "+name)
	}
	for _, hook := range hooks {
		lines = append(lines, "hook "+hook.ID)
	}
	return lines
}

// exports lists a package's exported names with their types, and the JSON keys of its fields.
func exports(t *testing.T, pkg string) (lines []string) {
	var hidden []string // the names under which the present file imports packages that are not promised
	add := func(name *ast.Ident, format string, args ...any) {
		if !name.IsExported() {
			return
		}
		line := strings.TrimSpace(fmt.Sprintf(format, args...))
		for _, other := range hidden {
			if regexp.MustCompile(`\b` + other + `\.[A-Z]`).MatchString(line) {
				t.Errorf("%s: %s exposes package %s, which is not promised", pkg, line, other)
			}
		}
		lines = append(lines, "go "+pkg+" "+line)
	}
	paths, _ := filepath.Glob(filepath.Join(repository, pkg, "*.go"))
	for _, path := range slices.DeleteFunc(paths, func(path string) bool { return strings.HasSuffix(path, "_test.go") }) {
		file, err := parser.ParseFile(token.NewFileSet(), path, nil, 0)
		if err != nil {
			t.Fatal(err)
		}
		hidden = unpromisedImports(file)
		ast.Inspect(file, func(node ast.Node) bool {
			switch n := node.(type) {
			case *ast.FuncDecl:
				if owner := strings.Trim(typesOf(n.Recv), "*"); owner == "" || token.IsExported(owner) {
					add(n.Name, "%s(%s) %s", strings.TrimPrefix(owner+"."+n.Name.Name, "."), typesOf(n.Type.Params), typesOf(n.Type.Results))
				}
				return false
			case *ast.ValueSpec:
				for i, name := range n.Names {
					words := []string{name.Name}
					if n.Type != nil {
						words = append(words, types.ExprString(n.Type))
					}
					if i < len(n.Values) {
						words = append(words, "=", types.ExprString(n.Values[i]))
					}
					add(name, "%s", strings.Join(words, " "))
				}
			case *ast.TypeSpec:
				underlying := "struct"
				if _, isStruct := n.Type.(*ast.StructType); !isStruct {
					underlying = types.ExprString(n.Type)
				}
				add(n.Name, "type %s %s", n.Name, underlying)
				for _, field := range fieldsOf(n.Type) {
					add(n.Name, "%s.%s", n.Name, field)
				}
			}
			return true
		})
	}
	return lines
}

func unpromisedImports(file *ast.File) (names []string) {
	for _, spec := range file.Imports {
		imported := strings.Trim(spec.Path.Value, `"`)
		if first, _, _ := strings.Cut(imported, "/"); !strings.Contains(first, ".") || slices.Contains(promised, strings.TrimPrefix(imported, module)) {
			continue
		}
		if spec.Name != nil {
			imported = spec.Name.Name
		}
		names = append(names, strings.TrimPrefix(filepath.Base(imported), "go-"))
	}
	return names
}

func TestEveryImportablePackageIsRecorded(t *testing.T) {
	for _, root := range []string{"lint", "report"} {
		files, _ := doublestar.Glob(os.DirFS(repository), root+"/**/*.go")
		for _, file := range files {
			if pkg := path.Dir(file); !slices.Contains(promised, pkg) && !strings.Contains(pkg, "/internal/") {
				t.Errorf("%s looks promised, but its exports are not recorded", pkg)
			}
		}
	}
}

func typesOf(list *ast.FieldList) string {
	var all []string
	for i := 0; list != nil && i < len(list.List); i++ {
		all = append(all, slices.Repeat([]string{types.ExprString(list.List[i].Type)}, max(1, len(list.List[i].Names)))...)
	}
	return strings.Join(all, ", ")
}

func fieldsOf(expr ast.Expr) (fields []string) {
	record, ok := expr.(*ast.StructType)
	if !ok {
		return nil
	}
	for _, field := range record.Fields.List {
		described := types.ExprString(field.Type)
		if field.Tag != nil {
			described += " " + strings.Trim(field.Tag.Value, "`")
		}
		if local, isLocal := field.Type.(*ast.Ident); field.Names == nil && (!isLocal || local.IsExported()) {
			fields = append(fields, described)
		}
		for _, name := range field.Names {
			if name.IsExported() {
				fields = append(fields, name.Name+" "+described)
			}
		}
	}
	return fields
}
