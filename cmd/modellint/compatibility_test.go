package main

import (
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"go/types"
	"maps"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/spf13/pflag"
	"go.yaml.in/yaml/v3"

	"github.com/modellint/modellint/internal/analysis"
	"github.com/modellint/modellint/internal/export"
	"github.com/modellint/modellint/internal/limit"
	"github.com/modellint/modellint/internal/rule"
	"github.com/modellint/modellint/lint"
	"github.com/modellint/modellint/report"
)

const frozen = repository + "/testdata/v1"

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
	if len(fresh.Changes) > 0 || len(fresh.Analyses) != len(saved.Analyses) || len(fresh.Gates) != len(saved.Gates) {
		t.Errorf("%d analyses and %d gates, of %d and %d; changes: %+v", len(fresh.Analyses), len(fresh.Gates), len(saved.Analyses), len(saved.Gates), fresh.Changes)
	}
	for _, format := range report.Formats() {
		wantExit(t, exitFailed, frozen, "merge", "--format", format, "shard-1.json", "shard-2.json")
	}
}

// A line may be added to the record, and never taken out.
func TestInterfaceOnlyGrows(t *testing.T) {
	const record = repository + "/testdata/interface.txt"
	offered := slices.Concat(commandLine(t), actionInterface(t), exports(t, "lint"), exports(t, "report"))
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

func commandLine(*testing.T) (lines []string) {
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
	add := func(name *ast.Ident, format string, args ...any) {
		if name.IsExported() {
			lines = append(lines, "go "+pkg+" "+strings.TrimSpace(fmt.Sprintf(format, args...)))
		}
	}
	paths, _ := filepath.Glob(filepath.Join(repository, pkg, "*.go"))
	for _, path := range slices.DeleteFunc(paths, func(path string) bool { return strings.HasSuffix(path, "_test.go") }) {
		file, err := parser.ParseFile(token.NewFileSet(), path, nil, 0)
		if err != nil {
			t.Fatal(err)
		}
		ast.Inspect(file, func(node ast.Node) bool {
			switch n := node.(type) {
			case *ast.FuncDecl:
				if owner := strings.Trim(typesOf(n.Recv), "*"); owner == "" || token.IsExported(owner) {
					add(n.Name, "%s(%s) %s", strings.TrimPrefix(owner+"."+n.Name.Name, "."), typesOf(n.Type.Params), typesOf(n.Type.Results))
				}
				return false
			case *ast.ValueSpec:
				for i, name := range n.Names[:len(n.Values)] {
					add(name, "%s = %s", name, types.ExprString(n.Values[i]))
				}
			case *ast.TypeSpec:
				add(n.Name, "type %s", n.Name)
				for _, field := range fieldsOf(n.Type) {
					add(n.Name, "%s.%s", n.Name, field)
				}
			}
			return true
		})
	}
	return lines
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
		if field.Names == nil {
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
