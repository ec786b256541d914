package sysml

import (
	"cmp"
	"slices"

	"github.com/modellint/modellint/internal/diag/rule"
	"github.com/modellint/modellint/internal/diag/source"
	"github.com/modellint/modellint/internal/format/sysml/syntax"
)

// fewMembers is how many members are quicker to scan than to index.
const fewMembers = 12

// scope indexes the members of a namespace.
type scope struct {
	members map[string][]*element
	imports []*element
}

// sight is one question about what a namespace imports.
type sight struct {
	namespace *element
	name      string
}

func (w *workspace) scopeOf(e *element) *scope {
	if w.scopes[e] != nil {
		return w.scopes[e]
	}
	s := &scope{members: map[string][]*element{}}
	inner := contents(e)
	if e.Link != nil && e.Body != nil { // the name of a loop stands for its body too
		inner = slices.Concat(inner, e.Body.Members)
	}
	for _, member := range inner {
		if member.Kind == syntax.Import {
			s.imports = append(s.imports, member)
		}
		for _, name := range namesOf(member) {
			s.members[name] = append(s.members[name], member)
		}
	}
	w.scopes[e] = s
	return s
}

// resolve returns the element that a reference in the declaration of from names, or nil.
func (w *workspace) resolve(ref *syntax.Reference, from *element) *element {
	if chain := w.chain(ref, from); ref != nil && len(chain) == len(ref.Names) {
		return chain[len(chain)-1]
	}
	return nil
}

// chain returns an element for each name of a reference, as far as they are found (KerML 8.2.3.5).
func (w *workspace) chain(ref *syntax.Reference, from *element) []*element {
	if chain, done := w.resolved[ref]; done || ref == nil {
		return chain
	}
	defer w.leave()
	w.resolved[ref] = nil
	if !w.enter(ref.Pos) {
		return nil
	}
	var next *element
	if slices.Contains(from.Redefines, ref) {
		next = w.inherited(from.Owner, ref.Names[0], from)
	}
	if from.Kind == syntax.Import {
		next = w.lookupOwned(from, ref.Names[0])
	}
	if next == nil {
		next = w.lookup(from, ref.Names[0], ref.Pos)
	}
	var chain []*element
	for next = w.unaliased(next); next != nil; next = w.unaliased(w.member(next, ref.Names[len(chain)], from)) {
		chain = append(chain, next)
		if len(chain) == len(ref.Names) {
			break
		}
	}
	w.resolved[ref] = chain
	if len(chain) > 0 && from.Kind != syntax.Import {
		w.checkRivals(ref, chain[len(chain)-1], from)
	}
	return chain
}

// checkRivals reports a reference that could mean a second definition of a part, an action or a state just
// as well: one beside the first, or one that the same namespace imports.
func (w *workspace) checkRivals(ref *syntax.Reference, found, from *element) {
	name := ref.Last()
	if !found.Has(syntax.Def) || len(w.declared[name]) < 2 || !slices.Contains([]syntax.Kind{syntax.Part, syntax.Action, syntax.State}, found.Kind) {
		return
	}
	rivals := []*element{w.owned(found.Owner, name, found)}
	for namespace := from.Owner; namespace != nil && len(ref.Names) == 1 && w.owned(namespace, name, from) == nil; namespace = namespace.Owner {
		if w.visible[sight{namespace, name}] == found {
			for _, each := range w.scopeOf(namespace).imports {
				if w.look(1, each.Pos) {
					rivals = append(rivals, w.importedBy(each, name))
				}
			}
			break
		}
	}
	for _, rival := range rivals {
		if rival != nil && rival != found && rival.Has(syntax.Def) && rival.Kind == found.Kind {
			w.Findings.Add(rule.RepeatedKey, ref.Pos, "%q could be the definition at %s:%d or that at %s:%d; rename one, or write its package before it",
				name, found.Pos.File, found.Pos.Line, rival.Pos.File, rival.Pos.Line)
			return
		}
	}
}

func (w *workspace) unaliased(e *element) *element {
	if e != nil && e.Kind == syntax.Alias {
		return w.resolve(e.Target, e)
	}
	return e
}

// lookup finds a name in the namespaces around an element, which does not see itself.
func (w *workspace) lookup(from *element, name string, pos source.Pos) *element {
	for namespace := from.Owner; namespace != nil && len(w.declared[name]) > 0; namespace = namespace.Owner {
		if found := w.member(namespace, name, from); found != nil {
			return found
		}
	}
	if found := w.global(name, pos); found != from {
		return found
	}
	return nil
}

// lookupOwned is lookup without regard to imports. Trying it first keeps each import of a namespace
// from waiting on all the others.
func (w *workspace) lookupOwned(from *element, name string) *element {
	for namespace := from.Owner; namespace != nil; namespace = namespace.Owner {
		if found := w.owned(namespace, name, from); found != nil {
			return found
		}
	}
	return w.globals[name]
}

// member finds a name among what a namespace owns, inherits or imports.
func (w *workspace) member(namespace *element, name string, except *element) *element {
	if name == "" || !w.look(1, namespace.Pos) {
		return nil
	}
	if found := w.owned(namespace, name, except); found != nil {
		return found
	}
	if found := w.inherited(namespace, name, except); found != nil {
		return found
	}
	return w.imported(namespace, name)
}

// owned prefers a member that declares the name to one that only borrows it.
func (w *workspace) owned(namespace *element, name string, except *element) *element {
	candidates := namespace.Members
	if len(candidates) > fewMembers || namespace.Link != nil {
		candidates = w.scopeOf(namespace).members[name]
	}
	var borrower *element
	for _, member := range candidates {
		if member == except || nameOf(member) != name && member.ShortName != name || !w.look(1, member.Pos) {
			continue
		}
		if member.Name != "" {
			return member
		}
		borrower = cmp.Or(borrower, member)
	}
	return borrower
}

func (w *workspace) inherited(namespace *element, name string, except *element) *element {
	if standsAlone(namespace) {
		return nil
	}
	for _, general := range w.lineage(namespace)[1:] {
		if found := w.owned(general, name, except); found != nil || !w.look(1, general.Pos) {
			return found
		}
	}
	return nil
}

// imported follows the imports of a namespace, and then the public ones of those that it imports.
func (w *workspace) imported(namespace *element, name string) *element {
	isImport := func(e *element) bool { return e.Kind == syntax.Import }
	if len(namespace.Members) <= fewMembers && !slices.ContainsFunc(namespace.Members, isImport) || len(w.scopeOf(namespace).imports) == 0 {
		return nil
	}
	if found := w.visible[sight{namespace, name}]; found != nil {
		return found
	}
	reached, seen := []*element{namespace}, map[*element]bool{namespace: true}
	for i := 0; i < len(reached); i++ {
		for _, each := range w.scopeOf(reached[i]).imports {
			if !w.look(1, each.Pos) || i > 0 && each.Has(syntax.Private) {
				continue
			}
			if found := w.importedBy(each, name); found != nil {
				w.visible[sight{namespace, name}] = found
				return found
			}
			if !each.Has(syntax.AllMembers | syntax.Recursive) {
				continue
			}
			if target := w.resolve(each.Target, each); target != nil && !seen[target] {
				reached, seen[target] = append(reached, target), true
			}
		}
	}
	return nil
}

// importedBy returns the element of that name which one import brings in directly.
func (w *workspace) importedBy(each *element, name string) *element {
	if !each.Has(syntax.AllMembers|syntax.Recursive) && !slices.ContainsFunc(w.declared[each.Target.Last()], func(e *element) bool {
		return w.look(1, e.Pos) && slices.Contains(namesOf(e), name)
	}) {
		return nil
	}
	target := w.resolve(each.Target, each)
	switch {
	case target == nil:
		return nil
	case !each.Has(syntax.AllMembers) && (each.Target.Last() == name || slices.Contains(namesOf(target), name)):
		return target
	case !each.Has(syntax.AllMembers | syntax.Recursive):
		return nil
	}
	if found := w.owned(target, name, nil); found != nil || !each.Has(syntax.Recursive) {
		return found
	}
	for _, candidate := range w.declared[name] {
		for outer := candidate.Owner; outer != nil && w.look(1, each.Pos); outer = outer.Owner {
			if outer == target {
				return candidate
			}
		}
	}
	return nil
}
