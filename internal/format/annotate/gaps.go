package annotate

import (
	"maps"
	"slices"

	"github.com/modellint/modellint/internal/diag/limit"
	"github.com/modellint/modellint/internal/model/document"
	"github.com/modellint/modellint/internal/model/expr"
)

// The functions here ask for what is no number, and would keep a result back all the same.

// askUntranslated asks for a decision on each element of which something could not be translated.
func (a *asker) askUntranslated(drawn *document.Node, place []string) {
	for _, entry := range drawn.Fields() {
		keys := append(slices.Clone(place), entry.Key)
		if entry.Key == "untranslated" && len(entry.Value.Items) > 0 {
			a.ask(keys...)
		} else {
			a.askUntranslated(entry.Value, keys)
		}
	}
}

// askInitial asks where a machine starts, if the drawing does not show it.
func (a *asker) askInitial(behavior *document.Node, place []string) {
	if behavior.Get("initial") == nil && len(behavior.Get("states").Fields()) > 1 {
		a.ask(append(slices.Clone(place), "initial")...)
	}
}

// askVariables asks for the variables that a component's transitions use and nothing declares.
func (a *asker) askVariables(name string, behavior *document.Node, place []string) {
	used := variableTypes{}
	for _, transition := range behavior.Get("transitions").Elements() {
		used.collect(parsed(transition.Get("guard")), expr.Boolean)
		for _, assignment := range transition.Get("set").Fields() {
			used[assignment.Key] = typeOf(parsed(assignment.Value))
		}
	}
	declared := append(statesIn(behavior), "failed")
	for _, definition := range append(a.lineage(name), a.drawn) {
		for _, section := range []string{"variables", "failures", "parameters", "effects"} {
			declared = append(declared, definition.Get(section).Keys()...)
		}
	}
	for _, variable := range slices.Sorted(maps.Keys(used)) {
		keys := append(slices.Clone(place), "variables", variable)
		switch {
		case slices.Contains(declared, variable):
		case used[variable] == expr.Boolean:
			a.put(document.NewBool(nowhere, false), append(keys, "initial")...)
		default:
			a.put(document.NewList(nowhere, a.blank(), a.blank()), append(keys, "range")...)
		}
	}
}

// parsed returns nil for what is no expression; the loader reports that.
func parsed(text *document.Node) *expr.Expr {
	if !text.IsScalar() {
		return nil
	}
	e, err := expr.Parse(text.Text, limit.Nesting.Default)
	if err != nil {
		return nil
	}
	return e
}

// variableTypes holds the type that each name's use suggests.
type variableTypes map[string]expr.Type

func (v variableTypes) collect(e *expr.Expr, wanted expr.Type) {
	if e == nil {
		return
	}
	if len(e.Path) == 1 {
		v[e.Path[0]] = wanted
	}
	operands := expr.Integer
	comparesTruth := slices.ContainsFunc(e.Args, func(arg *expr.Expr) bool { return typeOf(arg) == expr.Boolean })
	if isConnective(e) || e.Op == expr.CountOf || comparesTruth {
		operands = expr.Boolean
	}
	for _, arg := range e.Args {
		v.collect(arg, operands)
	}
}

func isConnective(e *expr.Expr) bool {
	return slices.Contains([]expr.Op{expr.Not, expr.And, expr.Or, expr.AnyOf, expr.AllOf}, e.Op)
}

func typeOf(e *expr.Expr) expr.Type {
	if e != nil && (isConnective(e) || e.Type == expr.Boolean) {
		return expr.Boolean
	}
	return expr.Integer
}
