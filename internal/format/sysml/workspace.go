package sysml

import (
	"bytes"
	"iter"
	"slices"
	"strings"

	"github.com/modellint/modellint/internal/diag/limit"
	"github.com/modellint/modellint/internal/diag/phrase"
	"github.com/modellint/modellint/internal/diag/rule"
	"github.com/modellint/modellint/internal/diag/source"
	"github.com/modellint/modellint/internal/format"
	"github.com/modellint/modellint/internal/format/sysml/syntax"
)

type element = syntax.Element

// workspace is the files of a model, and those that they turn out to need.
type workspace struct {
	*format.Session
	own      []*element // the roots of the files that the model names
	parsed   map[string]*parsedFile
	globals  map[string]*element   // what the files declare at their top; nil for a name that none does
	declared map[string][]*element // by the name that each goes by
	slips    map[string]string     // the name that each undeclared one is nearest to

	scopes   map[*element]*scope
	visible  map[sight]*element
	inSight  map[*element][]*element
	resolved map[*syntax.Reference][]*element
	generals map[*element][]*element
	lineages map[*element][]*element
	features map[*element][]*element
	units    map[string]knownUnit

	lookups, unfolded *format.Budget
	depth             int
	stopped           bool // a limit was reached
}

type parsedFile struct {
	root     *element
	problems []syntax.Problem
	added    bool
}

func newWorkspace(files []*format.File, session *format.Session) *workspace {
	w := &workspace{
		Session: session, parsed: map[string]*parsedFile{}, globals: map[string]*element{}, declared: map[string][]*element{},
		inSight: map[*element][]*element{}, slips: map[string]string{},
		scopes: map[*element]*scope{}, visible: map[sight]*element{},
		resolved: map[*syntax.Reference][]*element{}, generals: map[*element][]*element{},
		lineages: map[*element][]*element{}, features: map[*element][]*element{}, units: map[string]knownUnit{},
		lookups: session.Budget(limit.Lookups), unfolded: session.Budget(limit.Unfolded),
	}
	slices.SortFunc(files, func(a, b *format.File) int { return strings.Compare(a.Path, b.Path) })
	for _, file := range files {
		w.own = append(w.own, w.index(w.parse(file)))
	}
	for _, root := range w.own {
		w.fetchImports(root)
	}
	return w
}

func (w *workspace) parse(file *format.File) *parsedFile {
	if w.parsed[file.Path] == nil {
		text, budget := "", w.Budget(limit.Tokens)
		if w.spend(w.Budget(limit.TextBytes), len(file.Data), file.Start()) {
			text = string(file.Data)
		}
		tokens := syntax.Scan(text, budget.Left())
		if !w.spend(budget, len(tokens), file.Start()) {
			tokens = syntax.Scan("", 0)
		}
		root, problems := syntax.Parse(file.Path, tokens, w.Limits.Of(limit.Nesting))
		w.parsed[file.Path] = &parsedFile{root: root, problems: problems}
	}
	return w.parsed[file.Path]
}

// index makes a file part of the workspace.
func (w *workspace) index(file *parsedFile) *element {
	file.added = true
	for _, problem := range file.problems {
		switch {
		case problem.TooDeep:
			w.Refuse(limit.Nesting, problem.Pos)
		case problem.Skipped:
			w.Findings.Add(rule.SkippedSyntax, problem.Pos, "%s (no analysis reads this declaration)", problem.Message)
		default:
			w.Findings.Add(rule.Syntax, problem.Pos, "%s", problem.Message)
		}
	}
	for e := range walk(file.root) {
		for _, name := range namesOf(e) {
			w.declared[name] = append(w.declared[name], e)
			if e.Owner == file.root && w.globals[name] == nil {
				w.globals[name] = e
			}
		}
	}
	return file.root
}

// fetchImports brings in the files that a file imports from.
func (w *workspace) fetchImports(root *element) {
	for e := range walk(root) {
		if e.Kind == syntax.Import && !slices.ContainsFunc(w.declared[e.Target.Names[0]], func(d *element) bool { return d.Pos.File == root.Pos.File }) {
			w.global(e.Target.Names[0], e.Target.Pos)
		}
	}
}

// global returns the element of that name at the top of any file, which it looks for if need be.
func (w *workspace) global(name string, from source.Pos) *element {
	if known, searched := w.globals[name]; searched || name == "" || w.stopped {
		return known
	}
	w.globals[name] = nil
	found, err := w.Search(from, ".sysml", func(file *format.File) bool {
		if known := w.parsed[file.Path]; known != nil {
			return w.look(1, from) && !known.added && w.owned(known.root, name, nil) != nil
		}
		if !w.look(1+len(file.Data)/256, from) || !bytes.Contains(file.Data, []byte(name)) || isStandardLibrary(file) {
			return false
		}
		return w.owned(w.parse(file).root, name, nil) != nil
	})
	if err != nil {
		w.Findings.Add(rule.LimitExceeded, from, "the search for %q %v", name, err)
		w.stopped = true
	}
	if len(found) > 1 {
		paths := make([]string, len(found))
		for i, file := range found {
			paths[i] = file.Path
		}
		w.Findings.Add(rule.RepeatedKey, from, "%q is defined in %s; list the one that is meant under the model's `include`", name, phrase.Some(paths, 3))
	}
	if len(found) > 0 && !w.parse(found[0]).added {
		w.fetchImports(w.index(w.parse(found[0])))
	}
	return w.globals[name]
}

// walk yields all that an element holds, at any depth.
func walk(e *element) iter.Seq[*element] {
	return func(yield func(*element) bool) { visit(e, yield) }
}

func visit(e *element, yield func(*element) bool) bool {
	for _, inner := range contents(e) {
		if !yield(inner) || !visit(inner, yield) {
			return false
		}
	}
	return true
}

// contents returns an element's members, its blocks and its effect.
func contents(e *element) []*element {
	if e.Link == nil || e.Body == nil && e.Effect == nil {
		return e.Members
	}
	return slices.DeleteFunc(append([]*element{e.Body, e.Other, e.Effect}, e.Members...), func(inner *element) bool { return inner == nil })
}

// spend reports whether work may go on.
func (w *workspace) spend(budget *format.Budget, amount int, pos source.Pos) bool {
	w.stopped = w.stopped || !budget.Spend(amount, pos)
	return !w.stopped
}

// look accounts for the work of finding names.
func (w *workspace) look(steps int, pos source.Pos) bool { return w.spend(w.lookups, steps, pos) }

// unfold accounts for elements that are written once and used again.
func (w *workspace) unfold(count int, pos source.Pos) bool { return w.spend(w.unfolded, count, pos) }

// enter goes one level down a chain of definitions. The caller defers leave.
func (w *workspace) enter(pos source.Pos) bool {
	const callsPerLevel = 4
	w.depth++
	if w.depth > callsPerLevel*w.Limits.Of(limit.Nesting) && !w.stopped {
		w.Refuse(limit.Nesting, pos)
		w.stopped = true
	}
	return !w.stopped
}

func (w *workspace) leave() { w.depth-- }
