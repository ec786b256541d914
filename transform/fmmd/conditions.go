package fmmd

import (
	"github.com/modellint/modellint/internal/model"
	"github.com/modellint/modellint/internal/model/analysis"
	"github.com/modellint/modellint/transform/internal/instance"
)

func init() { instance.ReadCasesWith(casesOf) }

// casesOf hands a group's analysis to the instance tree, which makes its symptoms conditions.
func casesOf(run *analysis.Run, g *model.Group) *instance.Cases {
	h := analysis.Shared(run, newHierarchy)
	t := h.tables[g]
	if t == nil || t.derived.faulty {
		return nil
	}
	if t.cases == nil {
		t.cases = t.newCases()
		t.cases.Data = h.independently(t)
	}
	return t.cases
}

func (t *Table) newCases() *instance.Cases {
	cases := &instance.Cases{Symptoms: t.derived.modeNames(), Modes: make([][][]*model.Failure, len(t.members))}
	for n, m := range t.members {
		if m.table != nil {
			continue
		}
		for _, mode := range m.modes {
			cases.Modes[n] = append(cases.Modes[n], mode.failures)
		}
	}
	for _, o := range t.derived.outcomes {
		shown := instance.Outcome{Unanalysed: o.unanalysed}
		for _, mode := range o.modes {
			shown.Symptoms = append(shown.Symptoms, cases.Symptoms[mode])
		}
		cases.Outcomes = append(cases.Outcomes, shown)
	}
	for _, c := range t.causes {
		picks := make([]instance.Pick, len(c.picks))
		for n, p := range c.picks {
			picks[n] = instance.Pick{Member: p.member, Outcome: p.outcome}
		}
		cases.Causes = append(cases.Causes, instance.Cause{Picks: picks, Outcome: c.outcome})
	}
	return cases
}
