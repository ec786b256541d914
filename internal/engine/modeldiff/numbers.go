package modeldiff

import (
	"math"
	"math/big"
	"slices"
	"strconv"
	"strings"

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
// A formula of numbers alone is one, and in any other formula each number with a unit is.
func Numbers(src *load.Source) []*Number {
	names := parametersOf(src.Document)
	numbers := finder{names, harmsOf(src.Document, names)}.numbersIn(nil, nil, src.Document)
	for i, attachment := range src.Attachments {
		if kind := kindOf(attachment); kind != nil {
			numbers = append(numbers, kind.numbersOf(i, attachment)...)
		}
	}
	return numbers
}

// finder finds the numbers of one document.
type finder struct {
	names parameterNames
	harms harms
}

// numbersAt returns those of one quantity.
func (f finder) numbersAt(p path, route []int, n node) []*Number {
	whole := Number{Subject: p.subject(), Harm: p.harm()}
	for _, s := range p {
		if s.noun != "" && s.noun != itemNoun {
			whole.Owner = s.key
		}
	}
	switch p.last().noun {
	case "parameter":
		whole.Harm = f.harms[whole.Owner]
	case "use":
		whole.Key = "probability"
	default:
		whole.Key = p.last().key
	}
	// part makes a number of the text from start to end.
	part := func(number Number, quantity model.Quantity, start, end int) *Number {
		number.Quantity, number.Quantity.Pos = quantity, n.Pos
		number.set = func(src *load.Source, text string, _ model.Quantity) {
			src.Document = replaced(src.Document, route, n.Text[:start]+text+n.Text[end:])
		}
		return &number
	}
	leaves := f.names.leavesOf(n.Text)
	if !slices.ContainsFunc(leaves, func(leaf model.Leaf) bool { return leaf.Name != "" }) {
		quantity, err := model.ParseConstant(n.Text)
		if err != nil || quantity.Dimension == model.Compound {
			return nil
		}
		if strings.HasPrefix(quantity.Text, "1 - ") { // what is varied must be one number
			digits := int(-math.Log10(quantity.Complement)) + 15
			rest := new(big.Rat).SetFloat64(quantity.Complement)
			quantity.Text = strings.TrimRight(rest.Sub(big.NewRat(1, 1), rest).FloatString(digits), "0")
		}
		return []*Number{part(whole, quantity, 0, len(n.Text))}
	}
	var numbers []*Number
	for _, leaf := range leaves {
		if leaf.Literal.Dimension != model.Bare && !model.KeyNamed(whole.Key).Question {
			inner := Number{Subject: tick(leaf.Literal.Text) + " in " + whole.Subject, Owner: whole.Owner, Harm: harmThrough(leaf, whole.Harm)}
			numbers = append(numbers, part(inner, leaf.Literal, leaf.Start, leaf.End))
		}
	}
	return numbers
}

// numbersIn walks a document. route holds the index of each entry or item on the way.
func (f finder) numbersIn(p path, route []int, n node) []*Number {
	if n.IsScalar() && isQuantity(p) {
		return f.numbersAt(p, route, n)
	}
	var numbers []*Number
	if p.last() == (step{key: "cases"}) {
		return nil
	}
	for i, item := range n.Items {
		numbers = append(numbers, f.numbersIn(p.item(phraseFor(item)), append(slices.Clip(route), i), item)...)
	}
	var rivals []*Number
	for i, entry := range n.Entries {
		below := f.numbersIn(p.into(entry.Key), append(slices.Clip(route), i), entry.Value)
		numbers = append(numbers, below...)
		share := map[string]node{
			"guard": entry.Value.Get("probability"), "actor": entry.Value.Get("probability"), "use case": entry.Value.Get("probability"),
			"failure": entry.Value.Get("share"), "use": entry.Value,
		}[p.holds()]
		if at := slices.IndexFunc(below, func(number *Number) bool { return share != nil && number.Key != "" && number.Quantity.Pos == share.Pos }); at >= 0 {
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
