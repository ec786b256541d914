package main

import (
	"go/ast"
	"path"
	"strings"
	"testing"
)

// methodRegistry is the one file above transform that a new method touches.
const methodRegistry = "internal/engine/transforms.go"

// namesOneMethod holds the other imports of a method's package, none of which is for an artefact.
var namesOneMethod = map[string]string{
	"transform/statemachine/machine": "internal/engine/meaning", // reads a hazard's condition
	"transform/imported":             "",                        // its DefaultMission
}

func TestNothingAboveTheMethodsKnowsTheirArtefacts(t *testing.T) {
	t.Parallel()
	for _, file := range sourceFiles(t) {
		if file.isTest() || file.path == methodRegistry || within(path.Dir(file.path), "transform", testkitFolder) {
			continue
		}
		for _, imported := range file.imports() {
			folder, excepted := namesOneMethod[imported]
			if within(imported, "transform") && !(excepted && strings.HasPrefix(file.path, folder)) {
				t.Errorf("%s imports %s", file.path, imported)
			}
		}
		for node := range ast.Preorder(file.syntax) {
			assertion, ok := node.(*ast.TypeAssertExpr)
			if !ok {
				continue
			}
			if field, ok := assertion.X.(*ast.SelectorExpr); ok && field.Sel.Name == "Artefact" {
				t.Errorf("%s asks an artefact's type; use its Offer", file.positions.Position(node.Pos()))
			}
		}
	}
}
