package load

import (
	"github.com/modellint/modellint/internal/model/document"
	"github.com/modellint/modellint/internal/rule"
	"github.com/modellint/modellint/internal/validate"
)

// longTable is the number of cases from which validating each takes longer than analysing them.
const longTable = 1000

// checkModel validates a document. The schema asks nothing of a case but its keys and the types
// of their values, so a long table is valid if one case of each shape is.
func checkModel(system *document.Node, findings *rule.Findings) *document.Node {
	whole := map[*document.Node][]*document.Node{}
	for _, group := range system.Get("groups").Fields() {
		if list := group.Value.Get("cases"); len(list.Elements()) >= longTable && findings.Errors() == 0 && shapesAreValid(list) {
			whole[list], list.Items = list.Items, nil
		}
	}
	valid := validate.Model.Check(system, findings)
	for _, group := range system.Get("groups").Fields() {
		if list := group.Value.Get("cases"); whole[list] != nil {
			list.Items = whole[list]
			if kept := valid.Get("groups", group.Key, "cases"); kept != nil {
				kept.Items = list.Items
			}
		}
	}
	return valid
}

func shapesAreValid(list *document.Node) bool {
	samples, seen := document.NewList(list.Pos), map[string]bool{}
	var shape []byte
	for _, item := range list.Items {
		if shape = appendShape(shape[:0], item); !seen[string(shape)] {
			seen[string(shape)], samples.Items = true, append(samples.Items, item)
		}
	}
	system := document.NewMap(list.Pos)
	system.Child("groups", list.Pos).Child("samples", list.Pos).Set("cases", samples)
	var findings rule.Findings
	validate.Model.Check(system, &findings)
	return findings.Errors() == 0
}

// appendShape writes all of a node but the letters of its scalars.
func appendShape(shape []byte, node *document.Node) []byte {
	shape = append(shape, byte(node.Kind), byte(min(1, len(node.Text))))
	for _, item := range node.Items {
		shape = appendShape(shape, item)
	}
	for _, entry := range node.Entries {
		shape = appendShape(append(append(shape, '"'), entry.Key...), entry.Value)
	}
	return append(shape, ')')
}
