package machine

import (
	"fmt"
	"slices"

	"github.com/modellint/modellint/internal/model"
	"github.com/modellint/modellint/internal/model/expr"
	"github.com/modellint/modellint/internal/rule"
)

// mostAssemblyTerms stops dependencies that share dependencies from doubling a term at each level.
const mostAssemblyTerms = 10_000

// IsAssembly reports whether a component also fails through others.
func IsAssembly(c *model.Component) bool { return c.Parts.Len() > 0 || len(c.Uses) > 0 }

// PlacesOf counts the parts that have a type.
func (s *System) PlacesOf(name string) int {
	if s.places == nil {
		s.places = map[string]int{}
		for _, c := range s.run.Model.Components.All() {
			for _, part := range c.Parts.All() {
				s.places[part.Type.Value]++
			}
		}
	}
	return s.places[name]
}

// failed gives `Component.failed`. As in the fault trees, an owner fails when its parts do.
func (in *scope) failed(c *Component, name *expr.Expr) (*expr.Expr, *expr.Error) {
	walk := &assemblyWalk{scope: in, name: name}
	term := walk.failed(c)
	if walk.obstacle != "" {
		return nil, in.refuse(name, rule.PartsInHazard,
			"%q also fails when its parts do, and they cannot be followed here: %s; give each copy a component of its own with `like`, or name the failures that are meant",
			c.Name, walk.obstacle)
	}
	return term, nil
}

type assemblyWalk struct {
	*scope
	name     *expr.Expr
	open     []*Component
	terms    int
	obstacle string
}

func (w *assemblyWalk) stop(format string, args ...any) *expr.Expr {
	if w.obstacle == "" {
		w.obstacle = fmt.Sprintf(format, args...)
	}
	return expr.Truth(false)
}

func (w *assemblyWalk) failed(c *Component) *expr.Expr {
	if w.terms++; w.terms > mostAssemblyTerms || w.obstacle != "" {
		return w.stop("there are more than %d", mostAssemblyTerms)
	}
	if slices.Contains(w.open, c) {
		return w.stop("%q depends on itself", c.Name)
	}
	w.layer.restOn(&c.Source.Element)
	w.open = append(w.open, c)
	defer func() { w.open = w.open[:len(w.open)-1] }()

	if !IsAssembly(c.Source) {
		if len(c.Failures) == 0 && !c.hasBrokenStates() {
			w.layer.add(rule.UnreachableState, w.text.Offset(w.name.Span.From, w.name.Span.Width),
				"%q has no failures, so it never counts as failed; give it a `rate` or `failures`, or name one of its states", c.Name)
		}
		return c.Failed()
	}
	var terms []*expr.Expr
	if len(c.Failures) > 0 {
		terms = append(terms, c.Failed())
	}
	if c.Source.Parts.Len() > 0 {
		terms = append(terms, w.parts(c.Source))
	}
	var used []string
	for _, name := range c.Source.Uses {
		used = append(used, name.Value)
	}
	slices.Sort(used)
	for _, name := range used {
		terms = append(terms, w.single(name))
	}
	return expr.Any(terms...)
}

func (w *assemblyWalk) parts(owner *model.Component) *expr.Expr {
	var terms []*expr.Expr
	for _, part := range owner.Parts.Sorted() {
		w.layer.restOn(&part.Element)
		if part.Count != nil && part.Count.Int(0) != 1 {
			return w.stop("part %q of %q is not a single copy", part.Name, owner.Name)
		}
		terms = append(terms, w.single(part.Type.Value))
	}
	needed := len(terms)
	if owner.Needs != nil {
		needed = owner.Needs.Int(0)
	}
	if needed < 1 || needed > len(terms) {
		return w.stop("the `needs` of %q is blank or out of range", owner.Name)
	}
	return expr.AtLeastOf(len(terms)-needed+1, terms...)
}

func (w *assemblyWalk) single(name string) *expr.Expr {
	c := w.system.byName[name]
	switch {
	case c == nil:
		return w.stop("%q is not listed under `components`", name)
	case w.system.PlacesOf(name) > 1:
		return w.stop("%q is the type of several parts", name)
	}
	return w.failed(c)
}
