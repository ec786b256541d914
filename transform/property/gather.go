package property

import (
	"cmp"
	"maps"
	"slices"

	"github.com/modellint/modellint/internal/diag/limit"
	"github.com/modellint/modellint/internal/diag/rule"
	"github.com/modellint/modellint/internal/model"
	"github.com/modellint/modellint/internal/model/analysis"
	"github.com/modellint/modellint/internal/solve/guarded"
	"github.com/modellint/modellint/internal/solve/guarded/syntax"
)

// join returns a copy of the one PRISM model with the definitions of the property files added, or nil.
func join(run *analysis.Run, files []*guarded.File) *guarded.Program {
	var program *guarded.Program
	for _, file := range files {
		if file.IsModel && program != nil {
			run.Findings.Add(rule.UnsupportedPRISM, file.Program.Pos, "%s is a PRISM model too; give each a model file of its own", program.Pos.File)
			return nil
		}
		if file.IsModel {
			program = new(*file.Program)
		}
	}
	if program == nil {
		run.Findings.Add(rule.UnsupportedPRISM, files[0].Program.Pos, "a property file needs a PRISM model; include both in one model file, "+
			"or, for state machines, write the formulas under `properties`")
		return nil
	}
	for _, file := range files {
		if !file.IsModel {
			program.Constants = slices.Concat(program.Constants, file.Program.Constants)
			program.Formulas = slices.Concat(program.Formulas, file.Program.Formulas)
			program.Labels = slices.Concat(program.Labels, file.Program.Labels)
		}
	}
	return program
}

// question is a property. It has no formula if that could not be read.
type question struct {
	guarded.Property
	element *model.Element // nil if it comes from a property file
}

// gather returns all the properties, by name. The model's own replace those of a file, as its keys do.
func gather(run *analysis.Run, program *guarded.Program, files []*guarded.File) []*question {
	byName := map[string]*question{}
	for _, file := range files {
		for _, p := range file.Properties {
			if first := byName[p.Name]; first != nil && !isSame(first.Formula, p.Formula) {
				run.Findings.Add(rule.RepeatedKey, p.Pos, "the property %q is already defined at %s; rename one of them", p.Name, first.Pos)
				continue
			}
			byName[p.Name] = &question{Property: p}
		}
	}
	for _, p := range run.Model.Properties.All() {
		q := &question{Property: guarded.Property{Name: p.Name, Pos: p.Pos}, element: &p.Element}
		byName[p.Name] = q
		if p.Broken {
			continue
		}
		if formula, err := syntax.Property(p.Formula.Value, p.Formula.Pos, run.Limits.Of(limit.Nesting), nil); err != nil {
			Report(run, p.Pos, err)
		} else {
			q.Formula = formula
		}
	}
	questions := slices.SortedFunc(maps.Values(byName), func(a, b *question) int { return cmp.Compare(a.Name, b.Name) })
	for _, label := range program.Labels {
		delete(byName, label.Name) // in quotes, the name means the label
	}
	inlineReferences(run, questions, byName)
	return questions
}

func isSame(a, b *guarded.Expr) bool { return a != nil && b != nil && a.String() == b.String() }

// inliner writes out the properties that others name in quotes.
type inliner struct {
	run    *analysis.Run
	byName map[string]*question
	sizes  map[*question]int // of those that are done; -1 while one is being done
	depth  int
}

func inlineReferences(run *analysis.Run, questions []*question, byName map[string]*question) {
	in := &inliner{run: run, byName: byName, sizes: map[*question]int{}}
	for _, q := range questions {
		in.inline(q)
	}
}

func (in *inliner) inline(q *question) {
	if _, done := in.sizes[q]; done {
		return
	}
	in.sizes[q] = -1
	in.depth++
	size, usable := 0, true
	formula := q.Formula.Rewrite(func(e *guarded.Expr) *guarded.Expr {
		other := in.byName[e.Name]
		size++
		if e.Op != guarded.OpLabel || other == nil || other == q {
			return nil
		}
		usable = usable && in.follow(e, other)
		if !usable {
			return e
		}
		size += in.sizes[other]
		return other.Formula
	})
	if usable && size > in.run.Limits.Of(limit.ExpressionSize) {
		in.run.Findings.Add(rule.LimitExceeded, q.Pos, "this property is past %s", in.run.Limits.Describe(limit.ExpressionSize))
		usable = false
	}
	q.Formula, in.sizes[q] = formula, size
	if !usable {
		q.Formula = nil
	}
	in.depth--
}

// follow reports whether the property that a reference names can be used.
func (in *inliner) follow(reference *guarded.Expr, other *question) bool {
	switch {
	case in.sizes[other] < 0:
		in.run.Findings.Add(rule.DefinitionCycle, reference.Pos, "the property %q is defined in terms of itself", other.Name)
	case in.depth > in.run.Limits.Of(limit.Nesting):
		in.run.Findings.Add(rule.LimitExceeded, reference.Pos, "the chain of properties is past %s", in.run.Limits.Describe(limit.Nesting))
	default:
		in.inline(other)
		return other.Formula != nil
	}
	return false
}
