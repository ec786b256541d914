package statemachine

import (
	"slices"
	"strings"

	"github.com/modellint/modellint/internal/model/expr"
	"github.com/modellint/modellint/transform/internal/instance"
	"github.com/modellint/modellint/transform/statemachine/machine"
)

// names gives the machines that one analysis calls otherwise than by their paths. It may be nil.
type names map[*machine.Component]string

func (n names) of(c *machine.Component) string {
	if name, differs := n[c]; differs {
		return name
	}
	return c.Name
}

func (n names) events(t *machine.Transition) []machine.Event {
	events := t.Events()
	if name, differs := n[t.Owner]; differs {
		for i := range events {
			events[i].Name = name + strings.TrimPrefix(events[i].Name, t.Owner.Name)
		}
	}
	return events
}

// namesIn lets a copy go by the name of its component where the model calls it so, and no other copy is in the slice.
func (s *study) namesIn(slice *machine.Slice, terms ...*expr.Expr) names {
	if len(s.placement.Unnumbered) == 0 || !s.hasPlainMachines(slice) {
		return nil
	}
	byType := map[*instance.Instance]bool{}
	eachName(slice, terms, func(path []string) {
		if first := s.placement.Unnumbered[path[0]]; first != nil {
			byType[first] = true
		}
	})
	components := slice.Components()
	for _, c := range components {
		for i := s.placement.Instances[c.Name]; i != nil; i = i.Owner {
			if first := s.placement.Unnumbered[i.Type.Name]; first != i {
				delete(byType, first)
			}
		}
	}
	shown := names{}
	for _, c := range components {
		if i := s.placement.Instances[c.Name]; i != nil && c.IsCopy {
			shown[c] = s.placement.Name(i, i.Path, byType)
		}
	}
	return shown
}

// eachName visits the paths in some terms and in the transitions of a slice.
func eachName(slice *machine.Slice, terms []*expr.Expr, visit func(path []string)) {
	pending, seen := slices.Clone(terms), map[*expr.Expr]bool{}
	for _, c := range slice.Components() {
		for _, t := range slice.Transitions(c) {
			pending = append(pending, t.Guard)
			for _, a := range t.Set {
				pending = append(pending, a.Value)
			}
		}
	}
	for len(pending) > 0 {
		term := pending[len(pending)-1]
		pending = pending[:len(pending)-1]
		if term.Path != nil {
			visit(term.Path)
		}
		if len(term.Args) > 0 && !seen[term] {
			seen[term] = true
			pending = append(pending, term.Args...)
		}
	}
}
