package sysml

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/modellint/modellint/internal/diag/phrase"
	"github.com/modellint/modellint/internal/diag/rule"
	"github.com/modellint/modellint/internal/format/lower"
	"github.com/modellint/modellint/internal/format/sysml/syntax"
	"github.com/modellint/modellint/internal/model/document"
)

// checkReach marks the features that set a part, a figure or what a figure rests on from outside its owner.
func (t *translator) checkReach(e *element, holder *document.Node) {
	for _, feature := range t.featuresOf(e) {
		refs := feature.Redefines
		if feature.Kind == "binding" && feature.From != nil && feature.To != nil {
			refs = []*syntax.Reference{feature.From, feature.To}
		}
		for _, ref := range refs {
			if feature.Kind != "binding" && len(ref.Dots) == 0 {
				continue
			}
			_, isFigure := t.keyOf(lower.OnComponent, ref.Last())
			target := t.resolve(ref, feature)
			if isFigure || target != nil && (feature.Kind != "binding" && t.isComposite(target) || t.feedsFigure(t.chain(ref, feature))) {
				lower.Untranslated(holder, ref.Pos, "%s is set from outside its owner; redefine it inside `part :>> %s { … }`",
					ref, ref.Names[0])
			}
		}
	}
}

// feedsFigure reports whether a chain ends in an attribute of a part, on whose own value a figure of that part rests.
func (t *translator) feedsFigure(chain []*element) bool {
	if len(chain) < 2 || !t.isPiece(chain[len(chain)-2]) || t.valued(chain[len(chain)-1]) == nil {
		return false
	}
	set := t.redefined(chain[len(chain)-1])
	return slices.ContainsFunc(t.figuresOf(chain[len(chain)-2], lower.OnComponent), func(f figure) bool {
		return t.restsOn(f.holder.Value, f.holder, func(used []*element) bool { return len(used) > 0 && slices.Contains(set, used[len(used)-1]) })
	})
}

// checkRedefinitions marks an attribute that misses, by a slip, the one that it was to redefine, whose value
// would then stay. Any other that is not found may be one of the standard library's.
func (t *translator) checkRedefinitions(e *element, holder *document.Node) {
	for _, feature := range t.featuresOf(e) {
		if feature.Value == nil || len(feature.Redefines) == 0 {
			continue
		}
		ref := feature.Redefines[0]
		if len(ref.Names) > 1 || t.resolve(ref, feature) != nil || !t.look(20*len(t.featuresOf(e)), ref.Pos) {
			continue
		}
		var inherited []string
		for _, other := range t.featuresOf(e) {
			if other.Owner != feature.Owner && t.kindOf(other) == syntax.Attribute && nameOf(other) != ref.Last() {
				inherited = append(inherited, nameOf(other))
			}
		}
		if meant, isSlip := phrase.Nearest(ref.Last(), inherited); isSlip && !t.lacksGeneral(feature.Owner) {
			lower.Untranslated(holder, ref.Pos, "there is no %q to redefine; did you mean %q?", ref, meant)
		}
	}
}

// noteRead records that an attribute's value is accounted for, with those that it redefines.
func (t *translator) noteRead(attribute *element) {
	for _, each := range t.redefined(attribute) {
		t.accounted[each] = true
	}
}

// checkSpelling marks a part or an action that has a number whose name misses that of a tag by a slip.
func (t *translator) checkSpelling(e *element, holder *document.Node) {
	for _, feature := range t.featuresOf(e) {
		valued := t.valued(feature)
		if valued == nil || !isNumeric(valued.Value) || feature.Has(syntax.Referential) || lower.Misspelt(nameOf(feature)) == "" {
			continue
		}
		isTag := slices.ContainsFunc(t.redefined(feature), func(each *element) bool {
			return slices.ContainsFunc(namesOf(each), func(name string) bool {
				_, known := t.keyOf(lower.OnComponent, name)
				return known
			})
		})
		if !isTag {
			t.noteRead(feature)
			lower.Untranslated(holder, valued.Pos, "%s", lower.SlipReason(nameOf(feature)))
		}
	}
}

// isNumeric reports whether an expression holds a number of its own, and does not only pass one on.
func isNumeric(e *syntax.Expr) bool {
	if e.Op == syntax.Literal {
		return strings.IndexAny(strings.TrimLeft(e.Text, `".`), "0123456789") == 0
	}
	return e.Op == syntax.Number || slices.ContainsFunc(e.Args, isNumeric)
}

// reportUnread names the actions and states that are in no activity and no machine, and the numbers
// that may be failure data and are in no result.
func (t *translator) reportUnread(all []*element) {
	for _, e := range all {
		if e.Name != "" && !t.placed[e] && !e.Has(syntax.Def|syntax.Performed|syntax.Referential|syntax.Abstract) && (e.Kind == syntax.Action || e.Kind == syntax.State) {
			t.Findings.Add(rule.DrawingAssumption, e.Pos, "the %s %q is part of no flow and no machine, and is left out", e.Kind, e.Name)
		}
		if e.Value != nil && !t.accounted[e] && !t.isAskedFor(e) {
			t.reportNumber(e)
		}
	}
}

// isAskedFor knows the numbers of requirements and calculations, which say nothing of how the system does fail.
func (t *translator) isAskedFor(e *element) bool {
	for owner := e.Owner; owner != nil; owner = owner.Owner {
		switch t.kindOf(owner) {
		case "requirement", "concern", "objective", "constraint", "calc", "viewpoint", syntax.Analysis, syntax.Verification:
			return true
		}
	}
	return false
}

func (t *translator) reportNumber(e *element) {
	name, value := nameOf(e), strings.ReplaceAll(e.Value.Text, "'", "")
	if e.Value.Op == syntax.Number && len(e.Types) > 0 && lower.IsUnit(e.Types[0].Last()) {
		value += " " + e.Types[0].Last()
	}
	if e.Owner.Has(syntax.Portion) && strings.HasPrefix(lower.Fold(name), "missiontime") { // the clock at a snapshot
		return
	}
	if !isNumeric(e.Value) && !lower.SoundsLikeFigure(name) && !lower.NamesUnit(name, value) {
		return
	}
	owner, kind := e.Owner, t.kindOf(e.Owner)
	on := lower.OnComponent
	if t.isAction(owner) {
		on = lower.OnAction
	}
	_, isTag := t.keyOf(on, name)
	isBearer := t.isPiece(owner) || t.isAction(owner)
	switch {
	case !lower.MayBeFailureData(name, value) && !lower.NamesUnit(name, value):
	case isTag && owner.Has(syntax.Def) && (isBearer || kind == syntax.Attribute || kind == syntax.Metadata): // a definition that nothing uses
	case kind == syntax.Package && !isTag && lower.Misspelt(name) == "": // a constant that nothing uses
	case kind == syntax.Transition:
		t.Findings.Add(rule.UnreadNumber, e.Pos, "%q is not read in a transition; call it `rate` or `after`", name)
	case isBearer && !isTag && lower.Misspelt(name) == "":
		lower.ReportUnread(t.Findings, nil, on, name, value, e.Pos)
	case nameOf(owner) == "":
		lower.ReportMisplaced(t.Findings, name, "this "+cmp.Or(string(kind), "element"), e.Pos)
	default:
		lower.ReportMisplaced(t.Findings, name, fmt.Sprintf("the %s %q", cmp.Or(string(kind), "element"), nameOf(owner)), e.Pos)
	}
}
