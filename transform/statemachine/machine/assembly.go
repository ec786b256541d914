package machine

import (
	"fmt"
	"slices"

	"github.com/modellint/modellint/internal/diag/rule"
	"github.com/modellint/modellint/internal/model"
	"github.com/modellint/modellint/internal/model/expr"
)

// PlacesOf counts the parts that have a type.
func (s *System) PlacesOf(name string) int {
	if s.places == nil {
		s.places = map[string]int{}
		for _, c := range slices.Concat(s.run.Model.Components.All(), s.run.Model.Library.All()) {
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
	obstacle string
}

func (w *assemblyWalk) stop(format string, args ...any) *expr.Expr {
	if w.obstacle == "" {
		w.obstacle = fmt.Sprintf(format, args...)
	}
	return expr.Truth(false)
}

func (w *assemblyWalk) failed(c *Component) *expr.Expr {
	// Dependencies that share dependencies double the term at each level.
	const stepsPerTerm = 30
	w.system.run.Spend(w.text.Pos, stepsPerTerm+len(w.open)/16)
	if w.obstacle != "" {
		return expr.Truth(false)
	}
	if slices.ContainsFunc(w.open, func(outer *Component) bool { return outer.Source == c.Source }) {
		return w.stop("%q depends on itself", c.Name)
	}
	if w.system.run.Model.Groups.Get(c.Source.Name) != nil && c.Source.Parts.Len() == 0 {
		return w.stop("%q fails as its group does", c.Source.Name)
	}
	w.layer.restOn(&c.Source.Element)
	w.open = append(w.open, c)
	defer func() { w.open = w.open[:len(w.open)-1] }()

	if !c.Source.IsAssembly() {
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
		terms = append(terms, w.parts(c))
	}
	var used []string
	for _, name := range c.Source.Uses {
		used = append(used, name.Value)
	}
	slices.Sort(used)
	for _, name := range used {
		terms = append(terms, w.used(name))
	}
	return expr.Any(terms...)
}

func (w *assemblyWalk) parts(owner *Component) *expr.Expr {
	var terms []*expr.Expr
	for _, part := range owner.Source.Parts.Sorted() {
		w.layer.restOn(&part.Element)
		terms = append(terms, w.part(owner, part))
	}
	return w.vote(owner.Name, owner.Source.Needs, terms)
}

// part takes the component itself where it fills just this place, and otherwise a copy for each instance.
func (w *assemblyWalk) part(owner *Component, part *model.Part) *expr.Expr {
	name, count := part.Type.Value, part.Count.Int(1)
	source := w.system.run.Model.Type(name)
	switch itself := w.system.byName[name]; {
	case part.Count != nil && !part.Count.Known:
		return w.stop("the `count` of part %q is not given", part.Name)
	case source == nil:
		return w.stop("%q is not a component", name)
	case itself != nil && count == 1 && !owner.IsCopy && w.system.PlacesOf(name) == 1:
		return w.failed(itself)
	case source.HasBehavior() || slices.ContainsFunc(source.Failures.All(), func(f *model.Failure) bool { return f.Guard.Given() }):
		return w.stop("%q has a behaviour or a guard, and is not a single component", name)
	case count > 1 && part.CommonCause != nil && (!part.CommonCause.Known || part.CommonCause.Value > 0):
		return w.stop("part %q has a `common_cause`", part.Name)
	}
	w.system.run.Spend(w.text.Pos, count) // so that a huge one is refused at once
	var terms []*expr.Expr
	for n := 1; n <= count && w.obstacle == ""; n++ {
		path := owner.Name + "." + part.Name
		if count > 1 {
			path += fmt.Sprintf("[%d]", n)
		}
		terms = append(terms, w.failed(w.system.copyOf(source, path)))
	}
	return w.vote(part.Name, part.Needs, terms)
}

// vote gives the test that fewer members work than are needed; by default all are.
func (w *assemblyWalk) vote(name string, needs *model.Quantity, failed []*expr.Expr) *expr.Expr {
	needed := len(failed)
	if needs != nil {
		needed = needs.Int(0)
	}
	if needed < 1 || needed > len(failed) {
		return w.stop("the `needs` of %q is blank or out of range", name)
	}
	return expr.AtLeastOf(len(failed)-needed+1, failed...)
}

func (w *assemblyWalk) used(name string) *expr.Expr {
	c := w.system.byName[name]
	switch {
	case c == nil:
		return w.stop("%q is not listed under `components`", name)
	case w.system.PlacesOf(name) > 1:
		return w.stop("%q is the type of several parts", name)
	}
	return w.failed(c)
}

// copyOf returns the machine of one instance of a component with no behaviour or guard. Only the
// failure of its owner reads it, so it is not among the system's Components.
func (s *System) copyOf(source *model.Component, path string) *Component {
	if s.copies[path] == nil {
		const stepsPerMachine = 100
		s.run.Spend(source.Pos, stepsPerMachine*(1+source.Failures.Len())+len(path)/4)
		c := s.declare(source, path)
		c.IsCopy, s.copies[path] = true, c
		s.addFailures(c)
	}
	return s.copies[path]
}

// NamedBesideItsCopies returns a component that the slice holds both by its own name and as the
// copies in an assembly, which would make it one instance too many; or nil.
func (s *Slice) NamedBesideItsCopies() *Component {
	for _, c := range s.Components() {
		if itself := s.System.byName[c.Source.Name]; c.IsCopy && s.depth[itself] != Absent {
			return itself
		}
	}
	return nil
}
