package statemachine

import (
	"cmp"
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/modellint/modellint/internal/diag/source"
	"github.com/modellint/modellint/internal/model"
	"github.com/modellint/modellint/internal/model/expr"
	"github.com/modellint/modellint/internal/solve/guarded"
	"github.com/modellint/modellint/transform/internal/placement"
	"github.com/modellint/modellint/transform/statemachine/machine"
	"github.com/modellint/modellint/transform/statemachine/translate"
)

// copies is the slots of the copies of one part, each copy's in the same order.
type copies struct {
	part  string
	slots [][]*machine.Slot
}

// mostProofWork bounds the steps of a slice times the parts that are tried for symmetry.
const mostProofWork = 200_000

// interchangeable returns the parts whose copies need not be told apart, inner ones first. Names only
// propose them. A part is taken if exchanging its copies changes neither the steps nor any of the terms.
func (s *study) interchangeable(slice *machine.Slice, terms []*expr.Expr, pos source.Pos) []copies {
	proposed := copiesIn(slice)
	steps, ok := slice.Steps(mostProofWork / max(1, len(proposed)))
	if !ok || proposed == nil {
		return nil
	}
	p := &prover{terms: terms, steps: steps, numbers: map[string]int{}, spend: func() { s.run.Spend(pos, 1) }}
	original := p.describe(nil)
	modesRead := p.modesRead
	isSymmetric := func(part copies) bool {
		// These two generate every permutation.
		exchange, rotation := part.rotation(2), part.rotation(len(part.slots))
		return slices.Equal(p.describe(exchange), original) && slices.Equal(p.describe(rotation), original)
	}
	var found []copies
	for _, part := range proposed {
		pool, isPool := s.placement.Pools[part.part]
		isRead := func(slot *machine.Slot) bool { return modesRead[slot.Index] }
		if pool.Ranked || pool.RankedByMode && slices.ContainsFunc(part.slots[0], isRead) {
			continue
		}
		// A name that fits several copies means the first, and the others may still be alike.
		others := copies{part.part, part.slots[1:]}
		switch {
		case isSymmetric(part):
			found = append(found, part)
		case !isPool && len(others.slots) > 1 && isSymmetric(others):
			found = append(found, others)
		}
	}
	return found
}

var copyIndex = regexp.MustCompile(`\[[0-9]+\]`)

// copiesIn returns the parts of which the slice holds several copies, and the same slots of each.
func copiesIn(slice *machine.Slice) []copies {
	type byRest map[string]*machine.Slot
	parts := map[string]map[string]byRest{}
	for _, c := range slice.Components() {
		for _, slot := range slice.Slots(c) {
			name := placement.SlotName(c.Name, slot.Name)
			for _, at := range copyIndex.FindAllStringIndex(name, -1) {
				part, index, rest := name[:at[0]], name[at[0]:at[1]], name[at[1]:]
				if parts[part] == nil {
					parts[part] = map[string]byRest{}
				}
				if parts[part][index] == nil {
					parts[part][index] = byRest{}
				}
				parts[part][index][rest] = slot
			}
		}
	}
	var all []copies
	for name, byIndex := range parts {
		part := copies{part: name}
		var first []string
		for _, index := range slices.SortedFunc(maps.Keys(byIndex), shorterFirst) {
			rests := slices.Sorted(maps.Keys(byIndex[index]))
			if first == nil {
				first = rests
			}
			if !slices.Equal(rests, first) {
				part.slots = nil
				break
			}
			slots := make([]*machine.Slot, len(rests))
			for i, rest := range rests {
				slots[i] = byIndex[index][rest]
			}
			part.slots = append(part.slots, slots)
		}
		if len(part.slots) > 1 {
			all = append(all, part)
		}
	}
	slices.SortFunc(all, func(a, b copies) int { return shorterFirst(b.part, a.part) })
	return all
}

func shorterFirst(a, b string) int { return cmp.Or(len(a)-len(b), strings.Compare(a, b)) }

func (c copies) variables(translator *translate.Translator) guarded.Symmetry {
	symmetry := make(guarded.Symmetry, len(c.slots))
	for i, slots := range c.slots {
		for _, slot := range slots {
			symmetry[i] = append(symmetry[i], translator.Variable(slot))
		}
	}
	return symmetry
}

// rotation maps the slots of each of the first so many copies to those of the next.
func (c copies) rotation(length int) map[int]int {
	moved := map[int]int{}
	for i, slots := range c.slots[:length] {
		for k, slot := range slots {
			moved[slot.Index] = c.slots[(i+1)%length][k].Index
		}
	}
	return moved
}

// prover numbers terms and steps so that those of the same form, whatever the order of their operands, have one number.
type prover struct {
	terms   []*expr.Expr
	steps   []machine.Step
	numbers map[string]int
	spend   func()

	moved     map[int]int
	known     map[*expr.Expr]int
	modesRead map[int]bool // the slots of which a term asks more than whether they have failed
}

// describe gives the numbers of the terms and then, sorted, those of the steps, with some slots exchanged.
func (p *prover) describe(moved map[int]int) []int {
	p.moved, p.known, p.modesRead = moved, map[*expr.Expr]int{}, map[int]bool{}
	var numbers []int
	for _, term := range p.terms {
		numbers = append(numbers, p.term(term))
	}
	for _, step := range p.steps {
		text := fmt.Sprint("step", step.End)
		for _, move := range step.Moves {
			text += p.move(move)
		}
		numbers = append(numbers, p.number(text))
	}
	slices.Sort(numbers[len(p.terms):])
	return numbers
}

func (p *prover) number(text string) int {
	p.spend()
	number, known := p.numbers[text]
	if !known {
		number = len(p.numbers)
		p.numbers[text] = number
	}
	return number
}

func (p *prover) slot(index int) int {
	if to, isMoved := p.moved[index]; isMoved {
		return to
	}
	return index
}

func (p *prover) move(t *machine.Transition) string {
	parts := []any{p.slot(t.Owner.Slot.Index), t.Kind, t.Rate.PerHour, strconv.Quote(t.Trigger), p.term(t.Guard)}
	if t.From != nil {
		parts = append(parts, "from", t.From.Low, t.From.High, t.To.Entry)
	}
	if t.Callee != nil {
		parts = append(parts, "calls", p.slot(t.Callee.Slot.Index), strconv.Quote(t.Call))
	}
	for _, a := range t.Set {
		parts = append(parts, "sets", p.slot(a.Slot.Index), p.term(a.Value))
	}
	return fmt.Sprintln(parts...)
}

func (p *prover) term(e *expr.Expr) int {
	number, known := p.known[e]
	if known {
		return number
	}
	last := ""
	if len(e.Path) > 0 {
		last = e.Path[len(e.Path)-1]
	}
	numbers := []int{int(e.Op), e.Value}
	switch {
	case last == placement.CrewFree: // the pool says whether its order of repair matters
		numbers = nil
	case e.Op == expr.Read, e.Op == expr.Within:
		numbers = append(numbers, p.slot(e.Slot), e.Low, e.High)
		p.modesRead[e.Slot] = p.modesRead[e.Slot] || last != "" && last != model.Failed
	default:
		for _, arg := range e.Args {
			numbers = append(numbers, p.term(arg))
		}
		if slices.Contains([]expr.Op{expr.And, expr.Or, expr.Sum, expr.Min, expr.Max}, e.Op) {
			slices.Sort(numbers[2:])
		}
	}
	p.known[e] = p.number(fmt.Sprint(numbers))
	return p.known[e]
}
