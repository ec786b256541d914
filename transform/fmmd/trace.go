package fmmd

import (
	"cmp"
	"context"
	"fmt"
	"math/big"
	"slices"
	"strings"

	"github.com/modellint/modellint/internal/model/analysis"
)

// How many sets of base faults are traced for each symptom, how many faults of each are named,
// and in how many bytes.
const (
	tracedSets  = 100
	namedFaults = 20
	longestPath = 300
)

// trace is the likeliest sets of base faults that lead to something, and how many there are in all.
type trace struct {
	sets  []baseSet
	count *big.Int
}

// baseSet is a set of base faults, each named by its path from the group.
type baseSet struct {
	faults []string
	more   bool    // it has faults besides those named
	share  float64 // of the weight of what was traced
}

// tracer follows outcomes down to base faults. Shares are of probabilities, or of rates in a model
// that has only those. The likeliest sets above are made of the likeliest below, so each outcome
// needs to keep no others.
type tracer struct {
	ctx     context.Context
	top     *Table
	measure func(weight) float64
	done    map[*outcome]trace
}

func newTracer(ctx context.Context, t *Table) *tracer {
	tr := &tracer{ctx: ctx, top: t, done: map[*outcome]trace{}, measure: func(w weight) float64 { return t.shown(w).probability }}
	if !t.derived.chance.Known() {
		tr.measure = func(w weight) float64 { return t.shown(w).rate }
	}
	return tr
}

func (tr *tracer) explain(m mode) analysis.Section {
	c := tr.top.derived
	all, whole := trace{count: new(big.Int)}, c.symptomWeight(m)
	for _, o := range m.outcomes {
		all.include(tr.ofOutcome(c, &c.outcomes[o]), tr.share(c.outcomes[o].weight, whole))
	}
	all.keepLikeliest()
	section := analysis.Section{Title: "Base faults behind " + m.name, Columns: []string{"Faults", "Share"}}
	if measured := tr.measure(whole); !known(measured) || measured == 0 {
		section.Columns = section.Columns[:1]
	}
	for _, set := range all.sets {
		row := []string{strings.Join(set.faults, ", "), percent(set.share)}
		if set.more {
			row[0] += " and more"
		}
		section.Rows = append(section.Rows, row[:len(section.Columns)])
	}
	switch {
	case len(all.sets) == 0:
		section.Columns, section.Text = nil, "No case that can occur leads to it."
	case all.count.Cmp(big.NewInt(int64(len(all.sets)))) > 0:
		section.Text = fmt.Sprintf("These are the first %d of %s sets of faults.", len(all.sets), all.count)
	}
	return section
}

func percent(share float64) string {
	if share < 1e-4 && share > 0 {
		return "<0.01%"
	}
	return fmt.Sprintf("%.2f%%", 100*share)
}

// share is 0 where it is not known.
func (tr *tracer) share(part, whole weight) float64 {
	if share := tr.measure(part) / tr.measure(whole); known(share) {
		return share
	}
	return 0
}

func (tr *tracer) ofOutcome(c *component, o *outcome) trace {
	if c.table == nil {
		return trace{sets: []baseSet{{faults: []string{c.modes[o.modes[0]].name}, share: 1}}, count: big.NewInt(1)}
	}
	all, done := tr.done[o]
	if done {
		return all
	}
	all.count = new(big.Int)
	for _, cause := range o.causes {
		if tr.ctx.Err() != nil {
			break
		}
		together := trace{sets: []baseSet{{share: 1}}, count: big.NewInt(1)}
		for _, p := range cause.picks {
			m := c.table.members[p.member]
			together = together.with(m.Name, tr.ofOutcome(m.component, c.table.outcomeOf(p)))
		}
		all.include(together, tr.share(cause.weight, o.weight))
	}
	all.keepLikeliest()
	tr.done[o] = all
	return all
}

// with pairs each set with each of a member's. Both lists are sorted, so the pair at places i and j
// comes after i·j - 1 others.
func (t trace) with(member string, other trace) trace {
	pairs := trace{count: new(big.Int).Mul(t.count, other.count)}
	for i, a := range t.sets {
		for _, b := range other.sets[:min(len(other.sets), tracedSets/(i+1))] {
			named := b.faults[:min(len(b.faults), namedFaults-len(a.faults))]
			pair := baseSet{faults: slices.Clone(a.faults), more: a.more || b.more || len(named) < len(b.faults), share: a.share * b.share}
			for _, fault := range named {
				pair.faults = append(pair.faults, pathTo(member, fault))
			}
			pairs.sets = append(pairs.sets, pair)
		}
	}
	pairs.keepLikeliest()
	return pairs
}

// pathTo leaves out the middle of a path that is too long to read.
func pathTo(member, fault string) string {
	if len(fault) > longestPath {
		fault = "…" + strings.ToValidUTF8(fault[len(fault)-longestPath/2:], "")
	}
	return member + "." + fault
}

func (t *trace) include(part trace, share float64) {
	t.count.Add(t.count, part.count)
	for _, set := range part.sets {
		set.share *= share
		t.sets = append(t.sets, set)
	}
	if len(t.sets) > 4*tracedSets {
		t.keepLikeliest()
	}
}

func (t *trace) keepLikeliest() {
	slices.SortFunc(t.sets, func(a, b baseSet) int {
		return cmp.Or(cmp.Compare(b.share, a.share), cmp.Compare(len(a.faults), len(b.faults)), slices.Compare(a.faults, b.faults))
	})
	t.sets = t.sets[:min(len(t.sets), tracedSets)]
}
