package modeldiff

import (
	"slices"
	"strconv"

	"github.com/modellint/modellint/internal/diag/source"
	"github.com/modellint/modellint/internal/format/load"
	"github.com/modellint/modellint/internal/model"
	"github.com/modellint/modellint/internal/model/document"
	"github.com/modellint/modellint/internal/model/psa"
	"github.com/modellint/modellint/internal/solve/guarded"
)

// Number is one number that is written in a model.
type Number struct {
	Subject  string // as in Edit
	Key      string // such as "rate"; empty for a parameter, whose role is not known
	Owner    string // the name of the nearest element
	Quantity model.Quantity

	// Harm holds the directions in which changing it makes a part worse.
	Harm model.Direction

	// Rivals are the numbers that must add up to 1 together with it.
	Rivals []*Number

	set func(src *load.Source, text string, quantity model.Quantity)
}

// With returns a copy of the source that the number is from, in which it has another value.
// The text must be a quantity.
func (n *Number) With(src *load.Source, text string) *load.Source {
	quantity, _ := model.ParseQuantity(text)
	changed := *src
	changed.Attachments = slices.Clone(src.Attachments)
	n.set(&changed, text, quantity)
	return &changed
}

// Numbers lists the numbers of a model, in the order of its files. A use of a parameter is none: the parameter is.
func Numbers(src *load.Source) []*Number {
	numbers := numbersIn(nil, nil, src.Document)
	harms := map[string]model.Direction{}
	noteHarms(nil, src.Document, harms)
	for _, number := range numbers {
		if number.Key == "" {
			number.Harm = harms[number.Owner]
		}
	}
	for i, attachment := range src.Attachments {
		switch typed := attachment.(type) {
		case *psa.Model:
			numbers = append(numbers, treeNumbers(i, typed)...)
		case *guarded.File:
			numbers = append(numbers, chainNumbers(i, typed)...)
		}
	}
	return numbers
}

// numbersIn walks a document. route holds the index of each entry or item on the way.
func numbersIn(p path, route []int, n node) []*Number {
	var numbers []*Number
	if quantity, err := model.ParseQuantity(n.Text); n.IsScalar() && isQuantity(p) && err == nil {
		quantity.Pos = n.Pos
		number := &Number{Subject: p.subject(), Quantity: quantity, Harm: p.harm()}
		switch p.last().noun {
		case "parameter":
		case "use":
			number.Key = "probability"
		default:
			number.Key = p.last().key
		}
		for _, s := range p {
			if s.noun != "" && s.noun != itemNoun {
				number.Owner = s.key
			}
		}
		number.set = func(src *load.Source, text string, _ model.Quantity) {
			src.Document = replaced(src.Document, route, text)
		}
		return []*Number{number}
	}
	if p.last() == (step{key: "cases"}) {
		return nil
	}
	for i, item := range n.Items {
		numbers = append(numbers, numbersIn(p.item(phraseFor(item)), append(slices.Clip(route), i), item)...)
	}
	var rivals []*Number
	for i, entry := range n.Entries {
		below := numbersIn(p.into(entry.Key), append(slices.Clip(route), i), entry.Value)
		numbers = append(numbers, below...)
		share := map[string]node{
			"guard": entry.Value.Get("probability"), "actor": entry.Value.Get("probability"), "use case": entry.Value.Get("probability"),
			"failure": entry.Value.Get("share"), "use": entry.Value,
		}[p.holds()]
		if at := slices.IndexFunc(below, func(number *Number) bool { return share != nil && number.Quantity.Pos == share.Pos }); at >= 0 {
			rivals = append(rivals, below[at])
		}
	}
	if len(rivals) == len(n.Entries) { // else one of them takes the rest
		for _, number := range rivals {
			number.Rivals = rivals
		}
	}
	return numbers
}

func replaced(n node, route []int, text string) node {
	switch {
	case len(route) == 0:
		return document.NewString(n.Pos, text)
	case n.Is(document.List):
		list := document.NewList(n.Pos, slices.Clone(n.Items)...)
		list.Items[route[0]] = replaced(n.Items[route[0]], route[1:], text)
		return list
	}
	copied, entry := n.Without(), n.Entries[route[0]]
	entry.Value = replaced(entry.Value, route[1:], text)
	copied.Put(entry)
	return copied
}

func plainNumber(subject, key, owner string, value float64, pos source.Pos) *Number {
	quantity, _ := model.ParseQuantity(strconv.FormatFloat(value, 'g', -1, 64))
	quantity.Pos = pos
	return &Number{Subject: subject, Key: key, Owner: owner, Quantity: quantity}
}

func treeNumbers(at int, file *psa.Model) []*Number {
	var numbers []*Number
	add := func(subject, key string, definition psa.Definition, e psa.Expression, store func(*psa.Model, psa.Expression)) {
		constant := e
		if e.Operator == "exponential" || e.Operator == "periodic-test" {
			constant, subject, key = e.Args[0], "the rate of "+tick(definition.ID()), "rate"
		}
		if constant.Operator != psa.Constant {
			return
		}
		number := plainNumber(subject, key, definition.ID(), constant.Number, constant.Pos.Or(definition.Pos))
		if key != "" {
			number.Harm = model.Up
		}
		number.set = func(src *load.Source, _ string, quantity model.Quantity) {
			changed, copied := constant, *file
			changed.Number, changed.Complement = quantity.Value, quantity.Complement
			if e.Operator != psa.Constant {
				changed = psa.Expression{Operator: e.Operator, Pos: e.Pos, Args: append([]psa.Expression{changed}, e.Args[1:]...)}
			}
			store(&copied, changed)
			src.Attachments[at] = &copied
		}
		numbers = append(numbers, number)
	}
	for i, parameter := range file.Params {
		add("the parameter "+tick(parameter.ID()), "", parameter.Definition, parameter.Value, func(m *psa.Model, e psa.Expression) {
			m.Params = slices.Clone(m.Params)
			m.Params[i] = &psa.Parameter{Definition: parameter.Definition, Unit: parameter.Unit, Value: e}
		})
	}
	for i, event := range file.BasicEvents {
		if event.Probability != nil {
			add("the probability of "+tick(event.ID()), "probability", event.Definition, *event.Probability, func(m *psa.Model, e psa.Expression) {
				m.BasicEvents = slices.Clone(m.BasicEvents)
				m.BasicEvents[i] = &psa.BasicEvent{Definition: event.Definition, Flavor: event.Flavor, Probability: &e}
			})
		}
	}
	return numbers
}

func chainNumbers(at int, file *guarded.File) []*Number {
	var numbers []*Number
	for i, constant := range file.Program.Constants {
		if constant.Type != guarded.RealType || constant.Value == nil || constant.Value.Op != guarded.OpReal && constant.Value.Op != guarded.OpInt {
			continue
		}
		number := plainNumber("the constant "+tick(constant.Name), "", constant.Name, constant.Value.Number, constant.Pos)
		number.set = func(src *load.Source, _ string, quantity model.Quantity) {
			copied, program, changed := *file, *file.Program, *constant
			changed.Value, program.Constants = guarded.Real(quantity.Value), slices.Clone(program.Constants)
			program.Constants[i], copied.Program = &changed, &program
			src.Attachments[at] = &copied
		}
		numbers = append(numbers, number)
	}
	return numbers
}
