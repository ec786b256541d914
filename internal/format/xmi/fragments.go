package xmi

import (
	"cmp"
	"slices"
	"strconv"

	"github.com/modellint/modellint/internal/format/lower"
	"github.com/modellint/modellint/internal/format/xmi/uml"
	"github.com/modellint/modellint/internal/model/document"
)

func operatorOf(fragment *uml.Element) string {
	return cmp.Or(lower.Fold(fragment.Get("interactionOperator")), "seq")
}

func (sc *scene) fragment(it item) []*document.Node {
	e := it.element
	entry := document.NewMap(e.Pos())
	switch operator := operatorOf(e); {
	case operator == "alt" && len(it.operands) > 1:
		entry.Set("alt", sc.alternatives(it))
	case operator == "alt", operator == "opt":
		entry.Set("opt", sc.operand(e, sc.write(slices.Concat(it.operands...), true), "probability", sc.operandChances(it)[0]))
	case operator == "loop":
		entry.Set("loop", sc.operand(e, sc.write(slices.Concat(it.operands...), true), "again", sc.again(it)))
	case operator == "par":
		for _, operand := range it.operands {
			if messages := sc.write(operand, true); len(messages) > 0 {
				entry.Append("par", document.NewList(e.Pos(), messages...))
			}
		}
		if branches := entry.Get("par").Elements(); len(branches) == 0 {
			return nil
		} else if len(branches) == 1 {
			return branches[0].Items
		}
	case slices.Contains([]string{"seq", "strict", "critical", "assert", "consider", "ignore"}, operator):
		return sc.write(slices.Concat(it.operands...), true)
	default:
		sc.notes.add(sc.holder, e.Pos(), "the operator %s is not analysed, and its messages are left out", strconv.Quote(operator))
		return nil
	}
	return []*document.Node{entry}
}

func (sc *scene) operand(at *uml.Element, messages []*document.Node, key string, chance *document.Node) *document.Node {
	node := document.NewMap(at.Pos())
	if chance != nil {
		node.Set(key, chance)
	}
	return node.Set("messages", document.NewList(at.Pos(), messages...))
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

func (sc *scene) alternatives(it item) *document.Node {
	operands := it.element.Holding("InteractionOperand")
	wishes := make([]lower.Wish, len(operands))
	for i, operand := range operands {
		wishes[i] = operandName(operand, it.operands[i])
	}
	alt, chances := document.NewMap(it.element.Pos()), sc.operandChances(it)
	for i, name := range lower.Unique(wishes) {
		alt.Set(name, sc.operand(operands[i], sc.write(it.operands[i], true), "probability", chances[i]))
	}
	return alt
}

// breaking writes a break as the alternative to all that follows it.
func (sc *scene) breaking(it item, rest []item, nested bool) *document.Node {
	e, operand := it.element, it.element.Holding("InteractionOperand")[0]
	if nested && operatorOf(e.Parent.Parent) == "loop" {
		sc.note(sc.holder, e, "%s breaks out of a loop, and is read as ending only one pass")
	}
	wish := operandName(operand, nil)
	if wish.Invented {
		wish.Name = "break"
	}
	names := lower.Unique([]lower.Wish{wish, {Name: "else", Invented: true}})
	alt := document.NewMap(e.Pos()).
		Set(names[0], sc.operand(operand, sc.write(it.operands[0], true), "probability", sc.operandChances(it)[0])).
		Set(names[1], sc.operand(e, sc.write(rest, nested), "probability", nil))
	return document.NewMap(e.Pos()).Set("alt", alt)
}

// again returns the chance of another pass. A loop of exactly n passes gets the chance that makes n their mean.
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
	passes, _ := strconv.Atoi(guard.Child("minint").Value())
	if most := guard.Child("maxint"); keys.Get("again") == nil && passes > 0 && (most == nil || most.Value() == strconv.Itoa(passes)) {
		return document.NewNumber(guard.Pos(), 1-1/float64(passes))
	}
	return keys.Get("again")
}
