package fmmd

import (
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/modellint/modellint/internal/diag/phrase"
	"github.com/modellint/modellint/internal/diag/rule"
	"github.com/modellint/modellint/internal/model"
	"github.com/modellint/modellint/transform/failure"
)

// placeholders are what people type in a cell that they have yet to think about.
var placeholders = []string{"tbd", "tbc", "tba", "todo", "to do", "n/a", "-", "--", "?", "??", "???"}

func (h *hierarchy) lintSymptoms(t *Table) {
	g := t.group
	spellings, seen := map[string]string{noEffect: noEffect}, map[string]bool{"": true}
	for _, row := range g.Cases {
		name, pos := row.Symptom.Value, row.Symptom.Pos.Or(row.Pos)
		if seen[name] {
			continue
		}
		seen[name] = true
		folded := strings.TrimRight(strings.ToLower(norm.NFKC.String(name)), ".")
		if other, taken := spellings[folded]; taken && other != name {
			h.run.Findings.Add(rule.DoubtfulSymptom, pos, "%q and %q are different symptoms of %q; spell them alike if they are meant as one", name, other, g.Name)
		} else if _, isFault := t.faultByName[name]; isFault {
			h.run.Findings.Add(rule.DoubtfulSymptom, pos,
				"the symptom %q is a fault of %q; if it belongs with the case's faults, put them all in one list or one quoted cell", name, g.Name)
		} else if slices.Contains(placeholders, folded) {
			h.run.Findings.Add(rule.DoubtfulSymptom, pos,
				"%q counts as a symptom and covers its case; leave it empty while the case is open, or write `none` for no effect", name)
		} else {
			spellings[folded] = name
		}
	}
	produced := t.derived.modeNames()
	for _, s := range g.Symptoms.All() {
		if s.Name == noEffect {
			h.run.Findings.Add(rule.UnusedSymptom, s.Pos, "`none` makes no failure mode, so its class is ignored; remove it from `symptoms`")
		} else if !seen[s.Name] {
			remedy := "; remove it, or add the case that does"
			if nearest, ok := phrase.Nearest(s.Name, produced); ok && g.Symptoms.Get(nearest) == nil {
				remedy = phrase.Suggest(s.Name, []string{nearest})
			}
			h.run.Findings.Add(rule.UnusedSymptom, s.Pos, "no case of %q produces the symptom %q%s", g.Name, s.Name, remedy)
		}
	}
}

// lintUnreachable warns of each failure that is in no required set for want of what it waits for.
func (h *hierarchy) lintUnreachable(t *Table) {
	for i, m := range t.members {
		reachable := map[*model.Failure]bool{}
		for j, f := range t.faultsOf(i) {
			for _, failure := range m.modes[j].failures {
				reachable[failure] = reachable[failure] || len(failure.AfterFaults) == 0 || h.canBeMet(t, f)
			}
		}
		for _, mode := range m.modes {
			if len(mode.failures) != 1 || reachable[mode.failures[0]] {
				continue
			}
			var awaited []string
			for _, name := range mode.failures[0].AfterFaults {
				awaited = append(awaited, name.Value)
			}
			h.run.Findings.Add(rule.UnreachableFault, m.Pos,
				"no case of %q is required for %q, which occurs only beside %s; it needs a group whose members and `cardinality` can hold them together",
				t.group.Name, m.Name+"."+mode.name, phrase.And(phrase.Quoted(awaited)))
		}
	}
}

// canBeMet reports whether a fault and all that it waits for, directly or not, are a required set.
// A condition stands for the failure on its own, unless only a combination can occur.
func (h *hierarchy) canBeMet(t *Table, f fault) bool {
	set := []int{t.faultByName[f.name]}
	for i := 0; i < len(set) && len(set) <= t.cardinality; i++ {
		for _, need := range t.faults[set[i]].needs {
			h.run.Spend(t.group.Pos, 1+len(set)/4)
			if t.meets(set, need) {
				continue
			}
			owner := t.conditions[need].member
			first := slices.IndexFunc(t.faultsOf(owner), func(f fault) bool { return !f.never && slices.Contains(f.meets, need) })
			alone, _ := t.members[owner].modeNamed(t.conditions[need].failure)
			if first < 0 {
				return false
			} else if !t.faultsOf(owner)[alone].never {
				first = alone
			}
			set = append(set, t.members[owner].firstFault+first)
		}
	}
	slices.Sort(set)
	// Two failures awaited of one member may be one combination, which this does not look for.
	if i := t.sameMember(set); i >= 0 {
		m := t.members[t.faults[set[i]].member]
		return m.data != nil && len(m.modes) > len(m.data.Modes)
	}
	return t.ruledOut(set) == ""
}

// lintComponents warns of the components that no coverage figure speaks for.
func (h *hierarchy) lintComponents() {
	system, held := h.run.Model, map[string]bool{}
	for _, g := range system.Groups.All() {
		if g.Broken {
			return
		}
		for _, m := range g.Members.All() {
			held[m.Type.Value] = true
		}
	}
	for _, c := range slices.Concat(system.Components.All(), system.Library.All()) {
		switch {
		case c.Broken || system.Groups.Get(c.Name) != nil:
		case held[c.Name] && c.Failures.Len() == 0:
			h.run.Findings.Add(rule.NoFailureModes, c.Pos, "%q is a member of a group and has no `failures`, so no case is required for it; list them", c.Name)
		case held[c.Name] || system.Components.Get(c.Name) != c:
		case !c.IsAssembly() || failure.Of(h.run, c).Declared:
			h.run.Findings.Add(rule.UngroupedComponent, c.Pos, "no group holds %q, so its failures are not analysed; add it to the `members` of one", c.Name)
		}
	}
	for _, t := range h.order {
		if !held[t.group.Name] {
			h.lintAssemblies(t, held)
		}
	}
}

// lintAssemblies warns where a component under a top group also fails through one that only other groups hold.
func (h *hierarchy) lintAssemblies(top *Table, held map[string]bool) {
	inside := map[string]bool{}
	for c := range h.under(top.derived) {
		inside[c.element.Name] = true
	}
	for base := range h.basesUnder(top.derived) {
		c := h.run.Model.Type(base.element.Name)
		for _, used := range c.Uses {
			if held[used.Value] && !inside[used.Value] {
				h.run.Findings.Add(rule.UngroupedComponent, used.Pos, "%q uses %q, which no case of %q analyses, so its loss "+
					"counts as a failure there; add it to the `members` of that group", c.Name, used.Value, top.group.Name)
			}
		}
		for _, part := range c.Parts.All() {
			other := part.Type
			if held[other.Value] && !inside[other.Value] {
				h.run.Findings.Add(rule.UngroupedComponent, other.Pos,
					"%q also fails when %q does, which the figures of %q leave out; add it to the `members` of that group or of one in it", c.Name, other.Value, top.group.Name)
			}
		}
	}
}
