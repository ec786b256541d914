package sysml

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/agnivade/levenshtein"

	"github.com/modellint/modellint/internal/diag/phrase"
	"github.com/modellint/modellint/internal/diag/rule"
	"github.com/modellint/modellint/internal/format/lower"
	"github.com/modellint/modellint/internal/format/sysml/syntax"
	"github.com/modellint/modellint/internal/model/document"
)

// checkImports reports the imports of the model's own files that lead nowhere. Those of other files
// are named where something rests on them.
func (w *workspace) checkImports() {
	for _, root := range w.own {
		for e := range walk(root) {
			if w.isLostImport(e) {
				w.Findings.Add(rule.UnresolvedName, e.Target.Pos, "no file under the root defines %q; %s", e.Target, rule.AddLostPackage)
			}
		}
	}
}

func (w *workspace) isLostImport(e *element) bool {
	return e.Kind == syntax.Import && w.resolve(e.Target, e) == nil && !isStandard(e.Target.Names[0]) && !w.mayBeStandard(e)
}

// importsInSight returns the imports that lead to no file, and through which a name can come into a
// namespace: its own, those of the namespaces around it, and the public ones of what they import.
func (w *workspace) importsInSight(namespace *element) []*element {
	if imports, done := w.inSight[namespace]; done || namespace == nil {
		return imports
	}
	imports := w.importsInSight(namespace.Owner)
	reached, seen := []*element{namespace}, map[*element]bool{namespace: true}
	for i := 0; i < len(reached); i++ {
		for _, each := range w.scopeOf(reached[i]).imports {
			if !w.look(1, each.Pos) || i > 0 && each.Has(syntax.Private) {
				continue
			}
			target := w.resolve(each.Target, each)
			if target == nil {
				imports = append(slices.Clip(imports), each)
			} else if each.Has(syntax.AllMembers|syntax.Recursive) && !seen[target] {
				reached, seen[target] = append(reached, target), true
			}
		}
	}
	w.inSight[namespace] = imports
	return imports
}

// mayBring reports whether an import that leads to no file could bring in a name.
func mayBring(each *element, name string) bool {
	return each.Has(syntax.AllMembers|syntax.Recursive) || each.Target.Last() == name
}

// lostPackages returns the packages that no file defines, and in which the target of a reference may lie.
func (w *workspace) lostPackages(ref *syntax.Reference, from *element) []string {
	chain := w.chain(ref, from)
	if len(chain) == len(ref.Names) {
		return nil
	}
	namespace, name := from.Owner, ref.Names[len(chain)]
	if len(chain) > 0 {
		namespace = chain[len(chain)-1]
	}
	var lost []string
	for _, each := range w.importsInSight(namespace) {
		if !w.look(1, ref.Pos) || !mayBring(each, name) || !w.isLostImport(each) {
			continue
		}
		if !each.Has(syntax.AllMembers | syntax.Recursive) {
			return []string{each.Target.String()}
		}
		lost = append(lost, each.Target.String())
	}
	isQualified := len(ref.Names) > 1 && !slices.Contains(ref.Dots, 1)
	if len(chain) == 0 && isQualified && (len(lost) == 0 || slices.Contains(lost, name)) && !isStandard(name) && !w.seemsSlip(name) {
		return []string{name}
	}
	slices.Sort(lost)
	return slices.Compact(lost)
}

// whyMissing says why a reference leads nowhere, and what to do. It follows the name in a sentence.
func (w *workspace) whyMissing(ref *syntax.Reference, from *element) string {
	const mostNamed = 8
	lost := w.lostPackages(ref, from)
	switch {
	case len(lost) == 0:
		return "is not defined or not imported here" + w.suggest(ref.Last())
	case len(lost) == 1:
		return fmt.Sprintf("is not found, and no file defines %q, from which it would come; %s", lost[0], rule.AddLostPackage)
	}
	return fmt.Sprintf("is not found, and no file defines the packages %s, from one of which it would come; %s",
		phrase.Some(phrase.Quoted(lost), mostNamed), rule.AddLostPackage)
}

// mayBeStandard knows an import from what another import brings out of the standard library.
func (w *workspace) mayBeStandard(e *element) bool {
	name := e.Target.Names[0]
	return strings.HasSuffix(name, "Kind") || strings.HasSuffix(name, "Enum") || len(e.Target.Names) > 1 && w.lookup(e, name, e.Pos) != nil
}

// isMissing reports whether a general is neither found nor one of the standard library. A name such as
// Clock may as well come from a package that is lost, unless the standard one is imported.
func (w *workspace) isMissing(ref *syntax.Reference, from *element) bool {
	if ref.Last() == "" { // a syntax error
		return false
	}
	if w.resolve(ref, from) != nil || len(ref.Names) > 1 && isStandard(ref.Names[0]) || isStandardFeature(ref.Last()) {
		return false
	}
	name, home := ref.Names[0], standardHome(ref.Last())
	isImported := slices.ContainsFunc(w.importsInSight(from.Owner), func(each *element) bool {
		if each.Has(syntax.AllMembers | syntax.Recursive) {
			return each.Target.Last() == home
		}
		return each.Target.Last() == name && isStandard(each.Target.Names[0])
	})
	return !isImported && (home == "" || home == shapes || len(w.lostPackages(ref, from)) > 0)
}

// missesGeneral reports whether an element's own declaration specialises something that is not found.
func (w *workspace) missesGeneral(e *element) bool {
	return slices.ContainsFunc(specialisations(e), func(ref *syntax.Reference) bool { return w.isMissing(ref, e) })
}

// lacksGeneral is missesGeneral for an element and all that it specialises.
func (w *workspace) lacksGeneral(e *element) bool {
	return slices.ContainsFunc(w.lineage(e), w.missesGeneral)
}

// restsOnLostPackage reports whether an element inherits from something that a lost package may define.
func (w *workspace) restsOnLostPackage(e *element) bool {
	return slices.ContainsFunc(w.lineage(e), func(each *element) bool {
		return slices.ContainsFunc(specialisations(each), func(ref *syntax.Reference) bool {
			return w.isMissing(ref, each) && len(w.lostPackages(ref, each)) > 0
		})
	})
}

// checkGenerals marks the holder for what an element specialises and no file defines, since what it
// would inherit is unknown.
func (w *workspace) checkGenerals(e *element, holder *document.Node) {
	for _, ref := range specialisations(e) {
		if w.isMissing(ref, e) && !w.stopped {
			lower.Untranslated(holder, ref.Pos, "%q %s", ref, w.whyMissing(ref, e))
		}
	}
}

func (w *workspace) isDefined(name string) bool {
	return slices.ContainsFunc(w.declared[name], func(e *element) bool { return w.look(1, e.Pos) && e.Has(syntax.Def) })
}

// seemsSlip reports whether a definition of the model has a name, or all but one letter of it.
func (w *workspace) seemsSlip(name string) bool {
	const shortest = 4
	nearest := w.nearest(name)
	return w.isDefined(name) || len(name) >= shortest && w.isDefined(nearest) && levenshtein.ComputeDistance(name, nearest) == 1
}

// nearest returns the declared name that an undeclared one may be a slip for, or nothing.
func (w *workspace) nearest(name string) string {
	const mostCompared = 2000
	nearest, done := w.slips[name]
	if !done && len(w.declared[name]) == 0 && len(w.declared) <= mostCompared && w.look(20*len(w.declared), w.own[0].Pos) {
		nearest, _ = phrase.Nearest(name, slices.Collect(maps.Keys(w.declared)))
		w.slips[name] = nearest
	}
	return nearest
}

func (w *workspace) suggest(name string) string {
	if nearest := w.nearest(name); nearest != "" {
		return phrase.Suggest(name, []string{nearest})
	}
	return ""
}
