package fmmd

import (
	"strings"

	"github.com/modellint/modellint/internal/model/analysis"
)

// Facts gives the group's members, symptoms and cases for the baseline.
func (t *Table) Facts() []analysis.Fact {
	facts := make([]analysis.Fact, 0, 2+len(t.members)+len(t.entries))
	facts = append(facts, analysis.NumberFact("cardinality", float64(t.cardinality)))
	if len(t.group.States) > 0 {
		facts = append(facts, analysis.TextFact("states", strings.Join(t.states, ", ")))
	}
	for _, m := range t.members {
		facts = append(facts, analysis.TextFact("member "+m.Name, m.element.Name+": "+strings.Join(m.modeNames(), ", ")))
	}
	for _, m := range t.derived.modes {
		facts = append(facts, analysis.TextFact(analysis.SymptomKey(m.name), t.classInWords(m.name)))
		w := t.shown(t.derived.symptomWeight(m))
		if known(w.probability) {
			facts = append(facts, analysis.NumberFact("probability of "+m.name, w.probability))
		}
		if known(w.rate) {
			facts = append(facts, analysis.NumberFact("rate of "+m.name, w.rate))
		}
	}
	for _, e := range t.entries {
		if !e.required {
			continue
		}
		key := "case " + strings.Join(t.faultNames(e.faults), ", ")
		if e.everywhere != nil {
			facts = append(facts, analysis.TextFact(key, e.everywhere.Symptom.Value))
			continue
		}
		for state, row := range e.inState {
			facts = append(facts, analysis.TextFact(key+" in "+t.states[state], row.Symptom.Value))
		}
	}
	return facts
}

func (t *Table) classInWords(symptom string) string {
	if t.group.Symptoms.Get(symptom) == nil {
		return "unclassified"
	}
	return t.classOf(symptom).String()
}

// shown withholds a weight that the group cannot vouch for.
func (t *Table) shown(w weight) weight {
	c := t.derived
	sound := !c.faulty && (c.joint == nil || !c.joint.broken) && c.untranslated == nil && c.quantified
	return weight{orUnknown(w.probability, sound && c.chance.Known()), orUnknown(w.rate, sound)}
}
