package imported

import (
	"slices"

	"github.com/modellint/modellint/internal/diag/limit"
	"github.com/modellint/modellint/internal/diag/rule"
	"github.com/modellint/modellint/internal/model"
	"github.com/modellint/modellint/internal/model/psa"
	"github.com/modellint/modellint/internal/solve/faulttree"
)

// build returns an event's node, or nil if it rests on an error.
func (l *linker) build(s *symbol) faulttree.Node {
	if !l.enter(s) {
		return s.node
	}
	defer l.leave(s)
	var node faulttree.Node
	switch {
	case s.gate != nil:
		node = l.namedGate(s)
	case s.house != nil:
		node = l.house(s)
	case s.group != nil:
		node = l.member(s)
	default:
		node = l.basicEvent(s)
	}
	if !s.ambiguous {
		s.node = node
	}
	return s.node
}

func (l *linker) namedGate(s *symbol) faulttree.Node {
	node := l.formula(&s.gate.Formula, s.Scope)
	if node == nil {
		return nil
	}
	named, _ := node.(*faulttree.Gate)
	if s.gate.Formula.Name != "" { // it only passes another event on
		named = gate(faulttree.Or, node)
	}
	named.Name, named.Label = s.ID(), s.Label
	return named
}

func (l *linker) house(s *symbol) faulttree.Node {
	on := s.house.Value
	if given := l.Model.Parameters.Get(s.ID()); given != nil && l.parameters.find("", s.ID(), anything) == nil {
		q := given.Quantity
		if given.Broken {
			return nil
		}
		if !q.Known || q.Value != 0 && q.Value != 1 || q.Dimension == model.Time || q.Dimension == model.Rate {
			l.Findings.Add(rule.InvalidValue, given.Pos.Or(s.Pos), "%q is a house event; set it to true or false", s.ID())
			return nil
		}
		on = q.Value == 1
	}
	node := constant(on)
	node.Name, node.Label = s.ID(), s.Label
	return node
}

func (l *linker) basicEvent(s *symbol) faulttree.Node {
	event := l.treeEvents.New(faulttree.Event{Name: s.ID(), Label: s.Label})
	switch s.basic.Flavor {
	case "undeveloped":
		event.Kind = faulttree.Undeveloped
	case "conditional":
		event.Kind = faulttree.Condition
	}
	if s.basic.Probability != nil {
		v, ok := l.probability(s.basic.Probability, s.Definition, "probability")
		if !ok {
			return nil
		}
		event.Chance = v.chance()
		if v.sampled {
			l.sampled[event] = true
		}
	}
	if !event.Chance.Known() {
		l.withoutNumber[event] = s.Definition
	}
	return event
}

// probability evaluates an expression that must lie from 0 to 1. ok is false after an error,
// but not for a missing number.
func (l *linker) probability(x *psa.Expression, of *psa.Definition, what string) (p value, ok bool) {
	switch v := l.evaluate(x, of.Scope); {
	case v.state != known:
		return v, v.state == missing
	case v.unit != "":
		l.Findings.Add(rule.InvalidValue, x.Pos, "the %s of %q is given in %s; turn a rate into a probability with <exponential>", what, of.ID(), v.unit)
	case v.Number < 0 || v.Number > 1:
		l.Findings.Add(rule.InvalidValue, x.Pos, "the %s of %q is %g; it must lie from 0 to 1", what, of.ID(), v.Number)
	default:
		return v, true
	}
	return value{}, false
}

// formula returns nil if the formula rests on an error. Anything but a reference gives a new gate.
// It recurs as deep as the tree is, so what needs room on the stack is left to other functions.
func (l *linker) formula(f *psa.Formula, scope string) faulttree.Node {
	l.depth++
	if l.isTooDeep(f) {
		l.depth--
		return nil
	}
	defer func() { l.depth-- }()
	if f.Name != "" {
		if s := l.resolve(f, scope); s != nil {
			s.used = true
			return l.build(s)
		}
		return nil
	}
	inputs := l.inputs.Make(len(f.Args))
	for i := range f.Args {
		inputs[i] = l.formula(&f.Args[i], scope)
	}
	return l.gateOver(f, inputs)
}

func (l *linker) isTooDeep(f *psa.Formula) bool {
	if l.depth <= 2*l.Limits.Of(limit.TreeDepth) {
		return false
	}
	l.Findings.Add(rule.LimitExceeded, f.Pos, "the fault tree is past %s", l.Limits.Describe(limit.TreeDepth))
	return true
}

func (l *linker) gateOver(f *psa.Formula, inputs []faulttree.Node) faulttree.Node {
	if f.Connective == "" || slices.Contains(inputs, nil) {
		return nil
	}
	l.reportRepeats(f, inputs)
	return l.treeGates.New(connect(f, inputs))
}

func (l *linker) resolve(f *psa.Formula, scope string) *symbol {
	wanted := kindOf(f.Connective)
	s := l.events.find(scope, f.Name, func(s *symbol) bool { return f.Connective == psa.AnyEvent || s.kind() == wanted })
	if s != nil {
		return s
	}
	if other := l.events.find(scope, f.Name, anything); other != nil {
		other.used = true
		if !other.ambiguous {
			l.Findings.Add(rule.InvalidValue, f.Pos, "%q is a %s, not a %s; refer to it with <event>", f.Name, other.kind(), wanted)
		}
		return nil
	}
	if l.sketch && (f.Connective == psa.BasicRef || f.Connective == psa.AnyEvent) {
		event := &psa.BasicEvent{Definition: psa.Definition{Name: f.Name, Pos: f.Pos}}
		s = &symbol{Definition: &event.Definition, basic: event}
		l.events.add(s)
		return s
	}
	l.Findings.Add(rule.UnknownName, f.Pos, "the %s %q is not defined%s", wanted, f.Name, l.hint(&l.events, f.Name))
	return nil
}

// kindOf words what a reference asks for, as symbol.kind does.
func kindOf(reference psa.Connective) string {
	switch reference {
	case psa.BasicRef:
		return "basic event"
	case psa.HouseRef:
		return "house event"
	}
	return string(reference)
}

func (l *linker) reportRepeats(f *psa.Formula, inputs []faulttree.Node) {
	const mostScanned = 64
	var seen map[faulttree.Node]bool
	if len(inputs) > mostScanned {
		seen = make(map[faulttree.Node]bool, len(inputs))
	}
	for i, input := range inputs {
		if seen[input] || seen == nil && slices.Contains(inputs[:i], input) {
			l.warn(rule.RepeatedInput, f.Args[i].Pos, "%q is already an input of this <%s>; remove it, or name the event that was meant", f.Args[i].Name, f.Connective)
		}
		if seen != nil {
			seen[input] = true
		}
	}
}

func connect(f *psa.Formula, inputs []faulttree.Node) faulttree.Gate {
	switch f.Connective {
	case psa.True, psa.False:
		return *constant(f.Connective == psa.True)
	case psa.And:
		return *gate(faulttree.And, inputs...)
	case psa.Not:
		return *not(inputs[0])
	case psa.Nand:
		return *not(gate(faulttree.And, inputs...))
	case psa.Nor:
		return *not(gate(faulttree.Or, inputs...))
	case psa.Xor:
		return *gate(faulttree.Xor, inputs...)
	case psa.Iff: // it is associative, and each application is a negated xor
		if len(inputs)%2 == 1 {
			return *gate(faulttree.Xor, inputs...)
		}
		return *not(gate(faulttree.Xor, inputs...))
	case psa.Imply:
		return *gate(faulttree.Or, not(inputs[0]), inputs[1])
	case psa.AtLeast:
		return *vote(f.Min, inputs)
	case psa.Cardinality:
		return *gate(faulttree.And, vote(f.Min, inputs), not(vote(min(f.Max, len(inputs))+1, inputs)))
	}
	return *gate(faulttree.Or, inputs...)
}

func gate(op faulttree.Op, inputs ...faulttree.Node) *faulttree.Gate {
	return &faulttree.Gate{Op: op, Inputs: inputs}
}

func not(input faulttree.Node) *faulttree.Gate { return gate(faulttree.Not, input) }

func vote(needed int, inputs []faulttree.Node) *faulttree.Gate {
	return &faulttree.Gate{Op: faulttree.AtLeast, Min: needed, Inputs: inputs}
}

func constant(value bool) *faulttree.Gate {
	if value {
		return gate(faulttree.And)
	}
	return gate(faulttree.Or)
}
