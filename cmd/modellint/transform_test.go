package main

import (
	"go/ast"
	"path"
	"strings"
	"testing"
)

// The types in these signatures are internal, and may be renamed; the names are what another program writes.
func TestWhatTransformAndSchemasExportedStays(t *testing.T) {
	t.Parallel()
	exported := map[string]bool{}
	for _, file := range sourceFiles(t) {
		if pkg := path.Dir(file.path); !file.isTest() && within(pkg, "transform", "schemas") {
			for _, name := range declaredNames(file.syntax) {
				exported[pkg+" "+name] = true
			}
		}
	}
	for line := range strings.Lines(read(t, frozen+"/transform.txt")) {
		if !exported[strings.TrimSpace(line)] {
			t.Errorf("no longer offered: %s", line)
		}
	}
}

// declaredNames lists a file's functions, types, values, methods and fields.
func declaredNames(file *ast.File) (names []string) {
	ast.Inspect(file, func(node ast.Node) bool {
		switch n := node.(type) {
		case *ast.FuncDecl:
			names = append(names, strings.TrimPrefix(strings.Trim(typesOf(n.Recv), "*")+"."+n.Name.Name, "."))
			return false
		case *ast.ValueSpec:
			for _, name := range n.Names {
				names = append(names, name.Name)
			}
		case *ast.TypeSpec:
			names = append(names, n.Name.Name)
			for _, field := range fieldsOf(n.Type) {
				names = append(names, n.Name.Name+"."+strings.Fields(field)[0])
			}
		}
		return true
	})
	return names
}
