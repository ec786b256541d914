package main

import (
	"go/ast"
	"go/token"
	"testing"
)

// A header may declare what its condition tests, and do nothing else.
func TestStatementsArePlain(t *testing.T) {
	t.Parallel()
	for _, file := range sourceFiles(t) {
		for node := range ast.Preorder(file.syntax) {
			if fault := styleFault(node); fault != "" {
				t.Errorf("%s: %s", file.positions.Position(node.Pos()), fault)
			}
		}
	}
}

func styleFault(node ast.Node) string {
	var first ast.Stmt
	switch n := node.(type) {
	case *ast.IfStmt:
		first = n.Init
	case *ast.SwitchStmt:
		first = n.Init
	case *ast.TypeSwitchStmt:
		first = n.Init
	case *ast.MapType:
		if key, ok := n.Key.(*ast.Ident); ok && key.Name == "bool" {
			return "a map stands for an if"
		}
	}
	if assignment, ok := first.(*ast.AssignStmt); first == nil || ok && assignment.Tok == token.DEFINE {
		return ""
	}
	return "a call or an assignment hides in the header; give it a line of its own"
}
