package xmi

import (
	"cmp"
	"slices"
	"strconv"

	"github.com/modellint/modellint/internal/format/lower"
	"github.com/modellint/modellint/internal/format/xmi/uml"
	"github.com/modellint/modellint/internal/model/document"
)

var operators = map[string]lower.Operator{
	"alt": lower.Alt, "opt": lower.Opt, "loop": lower.Loop, "par": lower.Par, "break": lower.Break,
	"seq": lower.Group, "strict": lower.Group, "critical": lower.Group,
	"assert": lower.Group, "consider": lower.Group, "ignore": lower.Group,
}

func (sc *scene) fragment(it item) *lower.Entry {
	e := it.element
	name := cmp.Or(lower.Fold(e.Get("interactionOperator")), "seq")
	operator, isKnown := operators[name]
	if !isKnown {
		sc.notes.add(sc.holder, e.Pos(), "the operator %s is not analysed, and its messages are left out", strconv.Quote(name))
		return nil
	}
	if operator == lower.Alt && len(it.operands) == 1 {
		operator = lower.Opt
	}
	entry, operands := &lower.Entry{Operator: operator, Pos: e.Pos()}, e.Holding("InteractionOperand")
	switch operator {
	case lower.Alt:
		for i, probability := range sc.operandChances(it) {
			entry.Operands = append(entry.Operands, lower.Operand{Guard: operandName(operands[i], it.operands[i]),
				Pos: operands[i].Pos(), Probability: probability, Entries: sc.entries(it.operands[i])})
		}
	case lower.Par:
		for _, items := range it.operands {
			entry.Operands = append(entry.Operands, lower.Operand{Pos: e.Pos(), Entries: sc.entries(items)})
		}
	default:
		entry.Operands = []lower.Operand{sc.body(it, operator)}
	}
	return entry
}

// body reads the operands of a fragment as one.
func (sc *scene) body(it item, operator lower.Operator) lower.Operand {
	first := it.element.Holding("InteractionOperand")[0]
	body := lower.Operand{Pos: it.element.Pos(), Entries: sc.entries(slices.Concat(it.operands...))}
	switch operator {
	case lower.Opt:
		body.Probability = sc.operandChances(it)[0]
	case lower.Loop:
		body.Probability, body.Passes = sc.again(it), passesOf(first.Child("guard"))
	case lower.Break:
		body.Guard, body.Pos, body.Probability = operandName(first, nil), first.Pos(), sc.operandChances(it)[0]
		if body.Guard.Invented {
			body.Guard.Name = "break"
		}
	}
	return body
}

// operandChances looks on each operand, its guard and, as Liu and others do, its first message.
func (sc *scene) operandChances(it item) []*document.Node {
	tags := make([]*uml.Tag, len(it.operands))
	for i, operand := range it.element.Holding("InteractionOperand") {
		places := []*uml.Element{operand, operand.Child("guard")}
		if len(it.operands) == 1 {
			places = append(places, it.element)
		}
		if items := it.operands[i]; len(items) > 0 && items[0].element.Is("Message") {
			places = append(places, items[0].element)
		}
		tags[i] = chanceOf(places...)
	}
	return sc.chances(tags)
}

func operandName(operand *uml.Element, items []item) lower.Wish {
	wish := lower.Wish{Name: guardText(operand.Child("guard"))}
	if len(items) > 0 {
		wish.Hints = []string{items[0].element.Name}
	}
	if wish.Name == "" {
		wish.Name, wish.Invented = cmp.Or(operand.Name, "else"), true
	}
	return wish
}

// again returns the probability of another pass.
func (sc *scene) again(it item) *document.Node {
	operand := it.element.Holding("InteractionOperand")[0]
	guard := operand.Child("guard")
	keys := document.NewMap(operand.Pos())
	places := []*uml.Element{it.element, operand, guard}
	if items := it.operands[0]; len(items) > 0 {
		places = append(places, items[len(items)-1].element)
	}
	for _, place := range places {
		if keys.Get("again") == nil && (place == it.element || !place.Is("CombinedFragment")) {
			sc.applyTags(keys, lower.OnLoop, place, sc.holder)
		}
	}
	return keys.Get("again")
}

// passesOf returns the number of passes that a loop's guard fixes, or 0.
func passesOf(guard *uml.Element) int {
	passes, _ := strconv.Atoi(guard.Child("minint").Value())
	if most := guard.Child("maxint"); most != nil && most.Value() != strconv.Itoa(passes) {
		return 0
	}
	return passes
}
