package statemachine

import (
	"context"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/modellint/modellint/internal/model/analysis"
	"github.com/modellint/modellint/internal/model/expr"
	"github.com/modellint/modellint/internal/solve/guarded"
	"github.com/modellint/modellint/transform/internal/placement"
	"github.com/modellint/modellint/transform/statemachine/machine"
	"github.com/modellint/modellint/transform/statemachine/translate"
	"github.com/modellint/modellint/transform/tree"
)

// machines is the part of the system that an analysis rests on.
type machines struct {
	slice *machine.Slice
	steps []machine.Step
	names names
}

func (m machines) facts() []analysis.Fact {
	var facts []analysis.Fact
	for _, c := range m.slice.Components() {
		name := m.names.of(c)
		if m.slice.Depth(c) == machine.Whole && c.Source.Behavior != nil {
			facts = append(facts, analysis.TextFact("initial "+name, c.Leaves[c.Normal.Entry].Name()))
		}
		for _, slot := range m.slice.Slots(c)[1:] {
			if slot.Failure == nil {
				facts = append(facts, analysis.TextFact("variable "+placement.SlotName(name, slot.Name), fmt.Sprintf("%d to %d, from %d", slot.Low, slot.High, slot.Initial)))
			}
		}
		seen := map[string]int{}
		for _, t := range m.slice.Transitions(c) {
			key := "transition " + name + " " + t.Definition()
			seen[key]++
			if seen[key] > 1 {
				key += " #" + strconv.Itoa(seen[key])
			}
			if t.Trigger != "" || t.Rate.Gaps != nil {
				facts = append(facts, analysis.TextFact(key, rateText(t)))
			} else {
				facts = append(facts, analysis.NumberFact(key, t.Rate.PerHour))
			}
		}
	}
	return facts
}

func rateText(t *machine.Transition) string {
	switch {
	case t.Trigger != "":
		return "when called"
	case t.Kind == machine.Triggered && t.Rate.PerHour < 1:
		return "at once, with the probability " + analysis.Figure(t.Rate.PerHour)
	case t.Kind == machine.Triggered:
		return "at once"
	case t.Rate.Gaps != nil:
		return "missing"
	case t.Rate.Fitted:
		return analysis.Figure(t.Rate.PerHour) + " (from its probability)"
	}
	return analysis.Figure(t.Rate.PerHour)
}

func (m machines) section() analysis.Section {
	section := analysis.Section{Title: "Machines", Text: "The result can depend on these transitions and on no others.",
		Columns: []string{"Component", "Transition", "Rate per hour"}}
	for _, c := range m.slice.Components() {
		for _, t := range m.slice.Transitions(c) {
			section.Rows = append(section.Rows, []string{m.names.of(c), t.Definition(), rateText(t)})
		}
	}
	return section
}

// reach is the artefact of a condition that is to be reached in a time.
type reach struct {
	machines
	label string
	goal  *expr.Expr
	hours float64
	timed bool // whether hours is known
	brief bool // its machines are those of other analyses, so the baseline need not repeat them
}

// Facts implements analysis.Artefact.
func (r *reach) Facts() []analysis.Fact {
	var facts []analysis.Fact
	if r.timed {
		facts = append(facts, analysis.NumberFact("within", r.hours))
	}
	if r.brief {
		return facts
	}
	return append(facts, r.facts()...)
}

// Explain implements analysis.Artefact.
func (r *reach) Explain(context.Context) ([]analysis.Section, error) {
	return []analysis.Section{{Title: "Meaning", Text: r.meaning(r.label)}, r.section()}, nil
}

func (r *reach) meaning(condition string) string {
	time := "in a time that is not given"
	if r.timed {
		time = "within " + analysis.Figure(r.hours) + " h"
	}
	return fmt.Sprintf("The probability is the chance that this holds at some moment %s, even if a repair follows: %s", time, condition)
}

// Guarded is a guarded.Source.
func (r *reach) Guarded() (*guarded.Program, []guarded.Property) {
	translator := translate.New(r.slice.System, func(int) {})
	goal := translator.Label(labelOf(r.label), r.goal)
	translator.TimeIn(timeRewards, expr.Truth(true))
	translator.Program(r.slice, r.steps)
	var properties []guarded.Property
	if r.timed {
		properties = append(properties, guarded.Property{Name: string(analysis.Probability), Formula: guarded.ReachWithin(goal, guarded.Real(r.hours))})
	}
	return translator.Opened(), append(properties, guarded.Property{Name: string(analysis.MTTF),
		Formula: guarded.Ask(guarded.Query{Measure: guarded.RewardToReach, Rewards: timeRewards, Right: goal})})
}

// hazardArtefact is a hazard with its causes.
type hazardArtefact struct {
	reach
	when   string
	causes *causeList
}

// Facts implements analysis.Artefact.
func (h *hazardArtefact) Facts() []analysis.Fact {
	facts := append(h.reach.Facts(), analysis.TextFact("when", h.when))
	for _, c := range h.causes.listed[:min(len(h.causes.listed), analysis.ListedCutSets)] {
		events := "{" + strings.Join(c.events, ", ") + "}"
		gates := c.tree.formula()
		if !c.orderKnown {
			gates = unknownOrder
		}
		facts = append(facts, analysis.TextFact("cause "+events, gates))
		if c.valued {
			facts = append(facts, analysis.NumberFact("cause "+events+" probability", c.probability))
		}
	}
	return facts
}

// HasCutSet reports whether the events, in any order, are a minimal cause.
func (h *hazardArtefact) HasCutSet(events []string) bool {
	return h.causes.has(slices.Sorted(slices.Values(events)))
}

// Explain implements analysis.Artefact.
func (h *hazardArtefact) Explain(context.Context) ([]analysis.Section, error) {
	return append([]analysis.Section{{Title: "Meaning", Text: h.meaning(h.when)}}, h.causeSections("Fault tree")...), nil
}

func (h *hazardArtefact) causeSections(title string) (sections []analysis.Section) {
	if len(h.causes.listed) > 0 {
		sections = append(sections,
			analysis.Section{Title: title, Text: causeMeaning, Lines: h.treeLines()},
			analysis.Section{Title: "Sequence diagram", Lines: h.Sequence().Lines()})
	}
	return append(sections, h.section())
}

// staticArtefact is a static hazard with its fault tree.
type staticArtefact struct {
	reach
	when string
	tree *tree.Artefact
}

// Facts implements analysis.Artefact.
func (s *staticArtefact) Facts() []analysis.Fact {
	facts := append(s.tree.Facts(), analysis.TextFact("when", s.when))
	if s.timed {
		facts = append(facts, analysis.NumberFact("within", s.hours))
	}
	return facts
}

// Explain implements analysis.Artefact.
func (s *staticArtefact) Explain(ctx context.Context) ([]analysis.Section, error) {
	sections, err := s.tree.Explain(ctx)
	return append([]analysis.Section{{Title: "Meaning", Text: s.meaning(s.when)}}, sections...), err
}

// causalTreeArtefact is a static hazard with both its causes and its fault tree.
type causalTreeArtefact struct {
	*hazardArtefact
	tree *tree.Artefact
}

// Explain implements analysis.Artefact.
func (c *causalTreeArtefact) Explain(ctx context.Context) ([]analysis.Section, error) {
	sections, err := c.tree.Explain(ctx)
	if err != nil {
		return nil, err
	}
	sections = append([]analysis.Section{{Title: "Meaning", Text: c.meaning(c.when)}}, sections...)
	return append(sections, c.causeSections("Causes")...), nil
}

// propertyArtefact is a property with the machines that it is about.
type propertyArtefact struct {
	machines
	text     string
	program  *guarded.Program
	property guarded.Property
}

// Facts implements analysis.Artefact.
func (p *propertyArtefact) Facts() []analysis.Fact {
	return append(p.facts(), analysis.TextFact("formula", p.text))
}

// Explain implements analysis.Artefact.
func (p *propertyArtefact) Explain(context.Context) ([]analysis.Section, error) {
	return []analysis.Section{{Title: "Formula", Lines: []string{p.text}}, p.section()}, nil
}

// Guarded is a guarded.Source.
func (p *propertyArtefact) Guarded() (*guarded.Program, []guarded.Property) {
	return p.program, []guarded.Property{p.property}
}
