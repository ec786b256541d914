package sysml

import (
	"slices"

	"github.com/modellint/modellint/internal/diag/phrase"
	"github.com/modellint/modellint/internal/diag/rule"
	"github.com/modellint/modellint/internal/diag/source"
	"github.com/modellint/modellint/internal/format/lower"
	"github.com/modellint/modellint/internal/format/sysml/syntax"
	"github.com/modellint/modellint/internal/model/document"
)

// performance says that a part performs an action.
type performance struct {
	performer route
	through   []*element // the actions around it by which it is named, the outermost first
	pos       source.Pos
	byType    bool // it is another usage of the action's definition that is performed
}

// findPerformances reads ownership, `perform` and `allocate`.
func (t *translator) findPerformances(all []*element) {
	var performers []*element
	note := func(chain []*element, performer route, pos source.Pos) {
		chain = slices.DeleteFunc(slices.Clone(chain), func(e *element) bool { return !t.isAction(e) })
		if len(chain) == 0 {
			return
		}
		action := chain[len(chain)-1]
		performers = append(performers, performer.last())
		t.performances[action] = append(t.performances[action], performance{performer, chain[:len(chain)-1], pos, false})
		for _, kind := range t.generalsOf(action) {
			if kind.Has(syntax.Def) && len(chain) == 1 && !t.isAction(action.Owner) {
				t.performances[kind] = append(t.performances[kind], performance{performer, nil, pos, true})
			}
		}
	}
	for _, e := range all {
		switch from, to := allocated(e); {
		case from.ref != nil:
			action, performer := t.resolve(from.ref, from.in), t.resolve(to.ref, to.in)
			switch {
			case action != nil && performer != nil && t.isAction(action) && t.isPiece(performer):
				note(t.chain(from.ref, from.in), t.routeTo(t.chain(to.ref, to.in), e.Owner), to.ref.Pos)
			case action == nil && (performer == nil || t.isPiece(performer)):
				t.reportLostAction(from.ref, from.in, e)
			case performer == nil && t.isAction(action):
				t.losePerformance(to.ref, to.in)
			}
		case e.Has(syntax.Def) || !t.isAction(e) || !t.isPiece(e.Owner):
		case e.Target == nil:
			note([]*element{e}, t.routeTo([]*element{e.Owner}, e), e.Pos)
		case t.resolve(e.Target, e) == nil:
			t.reportLostAction(e.Target, e, e)
		default:
			note(t.chain(e.Target, e), t.routeTo([]*element{e.Owner}, e), e.Pos)
		}
	}
	t.setApart(performers)
}

// mention is a reference with the declaration that it stands in.
type mention struct {
	ref *syntax.Reference
	in  *element
}

// allocated returns the ends of an allocation, which may be written in its body, or else nothing.
func allocated(e *element) (from, to mention) {
	if e.Kind != syntax.Allocation || e.Link == nil {
		return from, to
	}
	if e.From != nil && e.To != nil {
		return mention{e.From, e}, mention{e.To, e}
	}
	ends := slices.DeleteFunc(slices.Clone(e.Members), func(end *element) bool { return !end.Has(syntax.Referential) || end.Target == nil })
	if len(ends) != 2 {
		return from, to
	}
	return mention{ends[0].Target, ends[0]}, mention{ends[1].Target, ends[1]}
}

// reportLostAction speaks of a `perform` or an `allocate` whose action is not found. That is harmless
// where it lies in a missing file, and so in no activity, or where a feature of a part is allocated.
func (t *translator) reportLostAction(ref *syntax.Reference, in, statement *element) {
	chain := t.chain(ref, in)
	isElsewhere := len(t.lostPackages(ref, in)) > 0 && len(chain) == 0 && !t.seemsSlip(ref.Names[0]) &&
		!slices.ContainsFunc(t.declared[ref.Last()], func(e *element) bool { return t.look(1, e.Pos) && e.Name != "" && e != statement && t.isStep(e) })
	if isElsewhere || len(chain) > 0 && !t.isAction(chain[len(chain)-1]) && statement.Kind == syntax.Allocation {
		t.Findings.Add(rule.UnresolvedName, ref.Pos, "%q is not found, so this line allocates nothing", ref)
	} else {
		t.losePerformance(ref, in)
	}
}

// losePerformance withholds all numbers, since any activity may be the one that lacks a performer.
func (t *translator) losePerformance(ref *syntax.Reference, in *element) {
	lower.Untranslated(t.model, ref.Pos, "this line allocates nothing, since %q %s", ref, t.whyMissing(ref, in))
}

// setApart gives usages components of their own where their type alone would make one event of
// the failures of different parts.
func (t *translator) setApart(usages []*element) {
	first := map[*element]*element{}
	for _, usage := range usages {
		generals := t.generalsOf(usage)
		if usage.Has(syntax.Def) || len(generals) == 0 {
			continue
		}
		kind := t.lineage(usage)[max(0, slices.IndexFunc(t.lineage(usage), func(e *element) bool { return e.Has(syntax.Def) }))]
		if other := first[kind]; other == nil {
			first[kind] = usage
		} else if other != usage && (other.Owner == usage.Owner || t.isComposite(other) && t.isComposite(usage) && t.isPiece(usage.Owner) && t.isPiece(other.Owner)) &&
			!t.specialises(usage, other) && !t.specialises(other, usage) {
			t.apart[usage], t.apart[other] = true, true
		}
	}
}

// performerOf returns the part that performs the last action of a path, or nil.
func (t *translator) performerOf(path []*element, holder *document.Node) route {
	action := path[len(path)-1]
	var best []performance
	bestFit := 0
	for _, general := range t.lineage(action) {
		for _, p := range t.performances[general] {
			switch fit := t.fit(p, path[:len(path)-1]); {
			case !t.look(1+len(best), p.pos) || fit == 0 || fit < bestFit:
			case fit > bestFit:
				best, bestFit = []performance{p}, fit
			case !slices.ContainsFunc(best, func(other performance) bool { return t.refines(other.performer, p.performer) }):
				best = append(slices.DeleteFunc(best, func(other performance) bool { return t.refines(p.performer, other.performer) }), p)
			}
		}
		if len(best) > 0 {
			break
		}
	}
	return t.choose(action, best, holder)
}

func (t *translator) choose(action *element, best []performance, holder *document.Node) route {
	if len(best) == 0 || len(best) > 1 && best[0].byType {
		return nil
	}
	if len(best) > 1 {
		var names []string
		for _, p := range best {
			names = append(names, t.componentName(p.performer.last()))
		}
		slices.Sort(names)
		lower.Untranslated(holder, action.Pos, "%q is performed by %s, and a step has one performer; allocate it to a part that holds them",
			roleOf(action), phrase.Some(phrase.Quoted(names), 3))
	} else if at := slices.IndexFunc(best[0].performer, t.isMany); at >= 0 {
		t.Findings.Add(rule.DrawingAssumption, best[0].pos, "%q is taken to be performed by one copy of %q; for all to count, allocate it to their owner",
			roleOf(action), roleOf(best[0].performer[at]))
	}
	return best[0].performer
}

// fit says how closely a performance is meant for an action inside those actions: 0 if it is not.
func (t *translator) fit(p performance, around []*element) int {
	if p.byType {
		return 1
	}
	fit := 2
	for i := 1; i <= min(len(p.through), len(around)); i++ {
		named, actual := p.through[len(p.through)-i], around[len(around)-i]
		if t.specialises(actual, named) {
			fit++
		} else if !t.specialises(named, actual) {
			return 0
		}
	}
	return fit
}
