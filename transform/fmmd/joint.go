package fmmd

import (
	"context"
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/modellint/modellint/internal/model"
	"github.com/modellint/modellint/internal/model/analysis"
	"github.com/modellint/modellint/internal/solve/faulttree"
	"github.com/modellint/modellint/internal/solve/prob"
	"github.com/modellint/modellint/transform/internal/instance"
	"github.com/modellint/modellint/transform/internal/static"
)

// joint holds the values of a group whose members are not independent. Products of the members'
// probabilities would be wrong for it, so its conditions are solved as fault trees over the instances.
type joint struct {
	broken    bool
	low, high prob.P
	doubts    static.Doubts

	symptoms   map[string]*jointSymptom
	unanalysed weight
	rates      [undetected + 1]splitRate
}

type jointSymptom struct {
	weight
	condition *instance.Condition
	tree      faulttree.Node
}

// solveJointly gives the group's component its joint values, if it needs them.
func (h *hierarchy) solveJointly(t *Table, a *analysis.Analysis) {
	instances := instance.Of(h.run)
	k := instances.Type(t.group.Name)
	if !instances.Entangled(k) {
		return
	}
	instances, group := instances.Apart(k)
	j := &joint{symptoms: map[string]*jointSymptom{}}
	t.derived.joint = j
	forest := static.Of(h.run)
	weigh := func(c *instance.Condition, doubts *static.Doubts) (solved faulttree.Node, low, high prob.P) {
		top := forest.Lower(instances, c)
		if top == nil {
			j.broken = true
			return nil, prob.P{}, prob.P{}
		}
		return forest.Weigh(a, top, doubts)
	}
	showing := func(wanted func(string) bool) *instance.Condition { return instances.Showing(group, wanted) }
	_, j.low, j.high = weigh(showing(func(string) bool { return true }), &j.doubts)
	unanalysed := showing(func(string) bool { return false })
	if j.broken {
		return
	}
	_, _, rest := weigh(unanalysed, &static.Doubts{})
	j.unanalysed.probability = orUnknown(rest.Yes, rest.Known())
	for _, m := range t.derived.modes {
		shown := showing(func(symptom string) bool { return symptom == m.name })
		s := &jointSymptom{condition: instance.Unless(shown, unanalysed)}
		var p prob.P
		s.tree, _, p = weigh(s.condition, &static.Doubts{})
		s.probability = orUnknown(p.Yes, p.Known())
		j.symptoms[m.name] = s
	}
	h.addJointRates(t, instances, group, unanalysed)
}

// addJointRates gives each single fault's rate to what the group shows under that fault alone, by all routes at once.
func (h *hierarchy) addJointRates(t *Table, instances *instance.Tree, group *instance.Instance, unanalysed *instance.Condition) {
	j := t.derived.joint
	j.rates = [...]splitRate{safe: {}, detected: {}, undetected: {}}
	h.eachSingleFault(t, instances, group, map[*instance.Instance]bool{}, func(i *instance.Instance, f *model.Failure, rate splitRate) {
		alone := instances.Alone(i, f)
		total := rate.total()
		worst, shows := safe, false
		if alone.Holds(unanalysed) {
			worst, shows = undetected, true
			j.unanalysed.rate += total
		}
		for _, m := range t.derived.modes {
			if s := j.symptoms[m.name]; alone.Holds(s.condition) {
				worst, shows = max(worst, t.classOf(m.name)), true
				s.rate += total
			}
		}
		if shows {
			j.rates[worst].add(rate)
		}
	})
}

// eachSingleFault visits each failure of each base component under a group once. That of a component that names none is nil.
func (h *hierarchy) eachSingleFault(t *Table, instances *instance.Tree, group *instance.Instance,
	seen map[*instance.Instance]bool, visit func(*instance.Instance, *model.Failure, splitRate),
) {
	for n, m := range t.members {
		i := instances.Member(group, group.Type.Members[n])
		if seen[i] {
			continue
		}
		seen[i] = true
		switch {
		case m.table != nil:
			h.eachSingleFault(m.table, instances, i, seen, visit)
		case len(m.modes) == 0:
			visit(i, nil, splitRate{{}: m.unanalysed.rate})
		case m.data.Driven:
			visit(i, m.modes[0].failures[0], splitRate{{}: math.NaN()})
		default:
			for o, mode := range m.modes {
				if len(mode.failures) == 1 {
					visit(i, mode.failures[0], t.rateOfPick(pick{n, o}))
				}
			}
		}
	}
}

func (r splitRate) total() float64 {
	sum := 0.0
	for _, rate := range slices.Sorted(maps.Values(r)) {
		sum += rate
	}
	return sum
}

// explainJointly lists the likeliest sets of base faults behind a symptom.
func (t *Table) explainJointly(ctx context.Context, symptom string) analysis.Section {
	section := analysis.Section{Title: "Base faults behind " + symptom, Text: "There are too many to find."}
	problem, err := faulttree.Compile(t.derived.joint.symptoms[symptom].tree, t.limits)
	if err != nil {
		return section
	}
	solution, err := problem.Solve(ctx)
	if err != nil {
		return section
	}
	sets, err := solution.CutSets()
	if err != nil {
		return section
	}
	for _, set := range sets.Likeliest(tracedSets) {
		section.Rows = append(section.Rows, []string{strings.Join(set.Names(), ", ")})
	}
	if len(section.Rows) == 0 {
		section.Text = "No case that can occur leads to it."
		return section
	}
	section.Columns = []string{"Faults"}
	section.Text = "These are the likeliest minimal sets. What reaches the group by several routes is one fault."
	return section
}
