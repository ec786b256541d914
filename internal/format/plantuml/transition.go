package plantuml

import (
	"slices"
	"strings"

	"github.com/modellint/modellint/internal/diag/source"
	"github.com/modellint/modellint/internal/format/lower"
	"github.com/modellint/modellint/internal/format/plantuml/syntax"
)

// caption is the label of a transition: `event, event [guard] / effect`.
type caption struct {
	events        []string // at least one, which may be empty
	guard, effect string
}

var (
	brackets  = pattern(`\[[^\[\]]*\]`)
	arguments = pattern(`\s*\([^()]*\)$`)
	timeEvent = pattern(`(?i)^after\s*(?:\((.*[*/+^$-].*)\)|\(?\s*([\d.].*?|\w+)\s*\)?)$`)
	whenEvent = pattern(`(?i)^when\s*\((.*)\)$`)
	setEffect = pattern(`^([\pL_][\pL\pM\d_]*)\s*(?:(\+\+|--)|([-+:]?)=([^=].*))$`)
	sendTo    = pattern(`(?i)^send\s+(\S+?)(?:\(.*\))?\s+to\s+(.+)$`)
	callOf    = pattern(`^(\^|(?i:send|call)\s+)?(?:(.+?)(?:\.|::))?([\pL\pM\d_]+)(?:\((?:[^()]|\([^()]*\))*\))?$`)
	actsLike  = pattern(`^\d|[^=<>!]=[^=]|\+\+|--\pL|\pL--(?:\s|$)|\pL\.\pL+\(`)
	argument  = pattern(`\([^()]*\)`)
	namedRate = pattern(`λ|\b(?:rate|lambda)\s*[=:]`)
	measured  = pattern(`(\d(?:e-?\d+)?\s*(?:/\s*|per\s+)?\pL+)(\s+\pL+)?`)
)

// seemsRate reports whether a text holds what looks like a rate of failure or repair.
func seemsRate(text string) bool {
	return namedRate().MatchString(text) || slices.ContainsFunc(measured().FindAllStringSubmatch(text, -1), func(m []string) bool {
		return lower.IsSlowRate(m[0]) || lower.IsSlowRate(m[1])
	})
}

func parseCaption(text string) caption {
	var said caption
	var guards []string
	if strings.ContainsAny(text, "{[") {
		text = brackets().ReplaceAllStringFunc(braces().ReplaceAllString(text, ""), func(guard string) string {
			guards = append(guards, strings.TrimSpace(guard[1:len(guard)-1]))
			return ""
		})
	}
	pieces := splitOutside(text, "/")
	text, said.effect = pieces[0], strings.Join(pieces[1:], "/")
	for _, event := range splitOutside(text, ",") {
		if m := whenEvent().FindStringSubmatch(event); m != nil {
			guards, event = append(guards, m[1]), ""
		} else if !timeEvent().MatchString(event) {
			event = arguments().ReplaceAllString(event, "")
		}
		said.events = append(said.events, event)
	}
	said.guard = strings.Join(guards, ") and (")
	if len(guards) > 1 {
		said.guard = "(" + said.guard + ")"
	}
	if slices.ContainsFunc(said.events, func(event string) bool { return strings.Contains(event, " ") }) && len(said.events) > 1 {
		said.events = []string{strings.TrimSpace(text)} // a phrase with a comma in it
	}
	return said
}

// splitOutside splits a text at the separators that no parentheses enclose.
func splitOutside(text, separators string) []string {
	var pieces []string
	depth, start := 0, 0
	for i, r := range text {
		switch {
		case r == '(':
			depth++
		case r == ')':
			depth = max(0, depth-1)
		case depth == 0 && strings.ContainsRune(separators, r):
			pieces, start = append(pieces, strings.TrimSpace(text[start:i])), i+1
		}
	}
	return append(pieces, strings.TrimSpace(text[start:]))
}

func (b *chartBuilder) transition(from, to *lower.Vertex, text syntax.Text, pos source.Pos) {
	on := lower.OnTransition
	if !from.IsState() && from.Kind != lower.InitialState {
		on = lower.OnBranch
	}
	l := b.label(text, on)
	said := parseCaption(l.text)
	if len(l.tags) == 0 && seemsRate(l.text) {
		lower.Untranslated(b.Top.Node, l.pos, "%q seems to give a rate; write it as {rate = 1e-4 /h}", l.text)
	}
	if !b.unfolded.Spend((len(said.events)-1)*len(l.text), pos) {
		return
	}
	for _, event := range said.events {
		move := b.Connect(from, to, pos)
		move.Guard = lower.GuardOf(said.guard, l.pos)
		var others []string
		move.Actions, others = b.effects(said.effect, l.pos)
		for _, other := range others {
			lower.Describe(move.Keys, other, l.pos)
		}
		switch m := timeEvent().FindStringSubmatch(event); {
		case said.guard == "" && strings.EqualFold(event, "else"):
			move.Guard.Kind = lower.Else
		case m != nil:
			if delay, err := b.numbers.Value("after", "after", symbolic(m[1]+m[2]), l.pos); err != nil {
				lower.Untranslated(b.Top.Node, l.pos, "%v", err)
			} else if len(l.tags) == 0 {
				move.Keys.Set("after", delay)
			}
		case event != "":
			move.Name, move.Triggers = event, []lower.Trigger{{Event: event}}
		}
		b.apply(move.Keys, l, on)
	}
}

// effects reads assignments and calls. The others are operations of the component's own.
func (b *chartBuilder) effects(text string, pos source.Pos) (actions []lower.Statement, others []string) {
	for _, effect := range splitOutside(text, ",;") {
		if m := setEffect().FindStringSubmatch(effect); m != nil {
			actions = append(actions, b.assignment(m, pos)...)
		} else if call := b.call(effect, pos); call != "" {
			actions = append(actions, lower.Statement{Call: call, Pos: pos})
		} else if actsLike().MatchString(argument().ReplaceAllString(effect, "()")) {
			lower.Untranslated(b.Top.Node, pos, "the effect %q is not read; write `x = x + 1` or `Component.trigger`, with `;` between two", effect)
		} else if effect != "" {
			others = append(others, effect)
		}
	}
	return actions, others
}

func (b *chartBuilder) assignment(m []string, pos source.Pos) []lower.Statement {
	variable, value := m[1], strings.TrimSpace(m[4])
	if m[2] != "" {
		value = variable + " " + m[2][:1] + " 1"
	} else if m[3] == "+" || m[3] == "-" {
		value = variable + " " + m[3] + " (" + value + ")"
	}
	if !lower.IsCondition(value) {
		lower.Untranslated(b.Top.Node, pos, "the effect %q is not an assignment of an expression over the variables", m[0])
		return nil
	}
	return []lower.Statement{{Variable: variable, Value: value, Pos: pos}}
}

// call returns the Component.trigger that an effect stands for, if it is known to be a call.
func (b *chartBuilder) call(effect string, pos source.Pos) string {
	if m := sendTo().FindStringSubmatch(effect); m != nil {
		return m[2] + "." + m[1]
	}
	m := callOf().FindStringSubmatch(effect)
	if m == nil {
		return ""
	}
	callee, trigger := m[2], m[3]
	if takers := b.receives[trigger]; callee == "" && len(takers) == 1 && takers[0] != b.owner {
		return takers[0] + "." + trigger
	} else if callee == "" && m[1] != "" && len(takers) > 1 {
		lower.Untranslated(b.Top.Node, pos, "several machines take %q; name the one that it is sent to, as `Component.%[1]s`", trigger)
	}
	if callee != "" && (!strings.Contains(effect, "::") || b.model.Get("components", callee) != nil) {
		return callee + "." + trigger
	}
	return ""
}
