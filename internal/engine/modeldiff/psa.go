package modeldiff

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/modellint/modellint/internal/diag/source"
	"github.com/modellint/modellint/internal/model"
	"github.com/modellint/modellint/internal/model/psa"
)

func joined(files []*psa.Model) *psa.Model {
	all := &psa.Model{Pos: files[0].Pos}
	for _, file := range files {
		all.Gates = append(all.Gates, file.Gates...)
		all.BasicEvents = append(all.BasicEvents, file.BasicEvents...)
		all.HouseEvents = append(all.HouseEvents, file.HouseEvents...)
		all.Params = append(all.Params, file.Params...)
		all.Groups = append(all.Groups, file.Groups...)
		all.Constructs = append(all.Constructs, file.Constructs...)
		all.ParameterUses = append(all.ParameterUses, file.ParameterUses...)
	}
	return all
}

// definitions is the listing of named things whose text shows all that they say.
func definitions[T any](noun string, owner source.Pos, name, text func(T) string, pos func(T) source.Pos) listing[T] {
	return listing[T]{
		path: []string{noun}, owner: owner, name: name, text: text, pos: pos, keys: []func(T) string{name},
		subject:  func(item T) string { return "the " + noun + " " + tick(name(item)) },
		mentions: func(item T) []string { return strings.FieldsFunc(text(item), isNoNamePart) },
	}
}

// faultTrees compares the files as a whole, since definitions move between them.
func (c *Comparison) faultTrees(old, current []*psa.Model) ([]variant[model.Attachment], bool) {
	if len(old) == 0 || len(current) == 0 {
		return nil, len(old) == len(current)
	}
	return []variant[model.Attachment]{c.faultTree(joined(old), joined(current))}, true
}

func (c *Comparison) faultTree(before, after *psa.Model) variant[model.Attachment] {
	gates := compareLists(c, definitions("gate", after.Pos, (*psa.Gate).ID,
		func(g *psa.Gate) string { return formulaText(g.Formula) },
		func(g *psa.Gate) source.Pos { return g.Pos }), before.Gates, after.Gates)
	events := compareLists(c, definitions("basic event", after.Pos, (*psa.BasicEvent).ID, eventText, eventPos), before.BasicEvents, after.BasicEvents)
	houses := compareLists(c, definitions("house event", after.Pos, (*psa.HouseEvent).ID,
		func(h *psa.HouseEvent) string { return strconv.FormatBool(h.Value) },
		func(h *psa.HouseEvent) source.Pos { return h.Pos }), before.HouseEvents, after.HouseEvents)
	params := compareLists(c, definitions("parameter", after.Pos, (*psa.Parameter).ID,
		func(p *psa.Parameter) string {
			return strings.TrimSpace(expressionText(p.Value) + " " + string(p.Unit))
		},
		func(p *psa.Parameter) source.Pos { return p.Value.Pos.Or(p.Pos) }), before.Params, after.Params)
	groups := compareLists(c, definitions("common-cause group", after.Pos, (*psa.Group).ID, groupText,
		func(g *psa.Group) source.Pos { return g.Pos }), before.Groups, after.Groups)
	constructs := compareLists(c, definitions("definition", after.Pos, (*psa.Construct).ID,
		func(k *psa.Construct) string { return fmt.Sprint(k.Kind, k.Effect, k.Events, k.Parameters) },
		func(k *psa.Construct) source.Pos { return k.Pos }), before.Constructs, after.Constructs)
	uses := slices.Concat(before.ParameterUses, after.ParameterUses)
	return func(undone Set) model.Attachment {
		return &psa.Model{
			Pos: after.Pos, ParameterUses: uses, Gates: gates(undone), BasicEvents: events(undone), HouseEvents: houses(undone),
			Params: params(undone), Groups: groups(undone), Constructs: constructs(undone),
		}
	}
}

func eventText(e *psa.BasicEvent) string {
	if e.Probability == nil {
		return "no probability"
	}
	return expressionText(*e.Probability)
}

func eventPos(e *psa.BasicEvent) source.Pos {
	if e.Probability == nil {
		return e.Pos
	}
	return e.Probability.Pos.Or(e.Pos)
}

func formulaText(f psa.Formula) string {
	if f.Name != "" {
		return f.Name
	}
	var args []string
	for _, arg := range f.Args {
		args = append(args, formulaText(arg))
	}
	if f.Connective != psa.Imply {
		slices.Sort(args)
	}
	head := string(f.Connective)
	switch f.Connective {
	case psa.AtLeast:
		head += fmt.Sprintf(" %d of ", f.Min)
	case psa.Cardinality:
		head += fmt.Sprintf(" %d to %d of ", f.Min, f.Max)
	}
	return head + "(" + strings.Join(args, ", ") + ")"
}

func expressionText(e psa.Expression) string {
	var args []string
	for _, arg := range e.Args {
		args = append(args, expressionText(arg))
	}
	switch {
	case e.Operator == psa.Constant:
		return strconv.FormatFloat(e.Number, 'g', -1, 64)
	case e.Operator == psa.ParameterRef:
		return strings.TrimSpace(e.Name + " " + string(e.Unit))
	case e.Operator == psa.MissionTime:
		return strings.TrimSpace("mission " + string(e.Unit))
	}
	return string(e.Operator) + "(" + strings.Join(args, ", ") + ")"
}

func groupText(g *psa.Group) string {
	var members, factors []string
	for _, member := range g.Members {
		members = append(members, member.ID())
	}
	for _, factor := range g.Factors {
		factors = append(factors, fmt.Sprintf("%d: %s", factor.Level, expressionText(factor.Value)))
	}
	slices.Sort(members)
	return fmt.Sprintf("%s(%s), %s, %s", g.Model, strings.Join(members, ", "), expressionText(g.Distribution), strings.Join(factors, ", "))
}
