package fmmd

import (
	"context"
	"fmt"
	"math/big"
	"slices"
	"strings"

	"github.com/modellint/modellint/internal/diag/phrase"
	"github.com/modellint/modellint/internal/model/analysis"
)

// How much of a large group an explanation shows.
const (
	explainedLevels  = 40
	explainedMissing = 1000
)

// Explain shows the hierarchy under the group, its symptoms, the base faults behind each, and the missing cases.
func (t *Table) Explain(ctx context.Context) ([]analysis.Section, error) {
	o := outline{shown: map[*Table]bool{}}
	o.add(t.group.Name, t.derived, 0)
	sections := []analysis.Section{{Title: "Hierarchy", Lines: o.lines}, t.explainSymptoms()}
	if j := t.derived.joint; j != nil && !j.broken {
		for _, m := range t.derived.modes {
			sections = append(sections, t.explainJointly(ctx, m.name))
		}
	} else if j == nil && !t.derived.faulty {
		tracer := newTracer(ctx, t)
		for _, m := range t.derived.modes {
			sections = append(sections, tracer.explain(m))
		}
	}
	missing, err := t.explainMissing(ctx)
	if len(missing.Rows) > 0 {
		sections = append(sections, missing)
	}
	if err == nil {
		err = ctx.Err()
	}
	return sections, err
}

// outline draws a hierarchy as indented lines, with the members of each group once.
type outline struct {
	lines []string
	shown map[*Table]bool
}

func (o *outline) add(name string, c *component, depth int) {
	if name != c.element.Name {
		name += " (" + c.element.Name + ")"
	}
	line := fmt.Sprintf("%s%s: level %d", strings.Repeat("  ", depth), name, c.level)
	t := c.table
	if t == nil {
		o.lines = append(o.lines, line+", "+phrase.Count(len(c.modes), "failure mode"))
		return
	}
	line += fmt.Sprintf(", %d of %s cases covered", t.covered, t.required)
	if t.cardinality > 1 {
		line += fmt.Sprintf(", up to %d faults", t.cardinality)
	}
	if len(t.group.States) > 0 {
		line += ", in " + phrase.And(t.states)
	}
	switch {
	case o.shown[t]:
		o.lines = append(o.lines, line+" (members as above)")
	case depth == explainedLevels:
		o.lines = append(o.lines, line+" (explain it for its members)")
	default:
		o.shown[t], o.lines = true, append(o.lines, line)
		for _, m := range t.members {
			o.add(m.Name, m.component, depth+1)
		}
	}
}

func (t *Table) explainSymptoms() analysis.Section {
	section := analysis.Section{Title: "Symptoms", Columns: []string{"Symptom", "Class", "Probability", "Rate (/h)"}}
	add := func(name, class string, w weight) {
		w = t.shown(w)
		section.Rows = append(section.Rows, []string{name, class, figure(w.probability), figure(w.rate)})
	}
	c := t.derived
	for _, m := range c.modes {
		add(m.name, t.classInWords(m.name), c.symptomWeight(m))
	}
	add("(not analysed)", undetected.String(), c.unanalysedWeight())
	section.Text = "What is not analysed is uncovered or beyond the cardinality, here or in a group below."
	if slices.ContainsFunc(c.outcomes, func(o outcome) bool { return len(o.modes)+int(flag(o.unanalysed)) > 1 }) {
		section.Text += " Faults whose symptom depends on the state count in each of their rows, and once in the group's probability."
	}
	return section
}

func figure(number float64) string {
	if !known(number) {
		return ""
	}
	return analysis.Figure(number)
}

func (t *Table) explainMissing(ctx context.Context) (analysis.Section, error) {
	section := analysis.Section{Title: "Missing cases", Columns: []string{"Faults"}}
	if len(t.group.States) > 0 {
		section.Columns = append(section.Columns, "State")
	}
	err := t.eachMissing(t.newBudget(ctx), func(faults []int, state int) bool {
		row := []string{strings.Join(t.faultNames(faults), ", "), t.states[state]}
		section.Rows = append(section.Rows, row[:len(section.Columns)])
		return len(section.Rows) < explainedMissing
	})
	section.Text = "`modellint export --to csv` writes them ready to fill in."
	if missing := t.missingCount(); missing.Cmp(big.NewInt(int64(len(section.Rows)))) > 0 {
		section.Text = fmt.Sprintf("These are the first %d of %s. %s", len(section.Rows), missing, section.Text)
	}
	return section, t.explained(err)
}
