package syntax

import (
	"slices"
	"strings"

	"github.com/modellint/modellint/internal/diag/source"
)

// Activity is an activity diagram: nested steps, or in the older syntax a graph.
type Activity struct {
	Steps  []*Step
	Arrows []Arrow
}

// StepKind says what a statement of an activity diagram draws.
type StepKind uint8

// The kinds of step.
const (
	Action StepKind = iota
	Start
	Stop // also end, kill and detach
	Break
	Lane
	Connector // also a label
	Goto
	Caption // the text of an arrow
	If
	Switch
	While
	Repeat
	Fork
	Split
	Partition
	PartitionEnd
	Backward
)

// Step is one statement, with those inside it.
type Step struct {
	Kind     StepKind
	Pos      source.Pos
	Text     Text // of an action, a lane or a partition, or a condition
	Alias    Text // of a lane
	Branches []*Branch
	Exit     Text   // the label of a loop's way out
	Ending   string // of a fork: "merge", or what it says in braces
}

// Branch is one body of a step.
type Branch struct {
	Label     Text
	Condition *Text // of an elseif
	IsElse    bool
	Steps     []*Step
}

// spelling gives the statements that begin and end a kind of block.
func (k StepKind) spelling() (opener, closer string) {
	switch k {
	case If:
		return "if", "endif"
	case Switch:
		return "switch", "endswitch"
	case While:
		return "while", "endwhile"
	case Repeat:
		return "repeat", "repeat while (…)"
	case Fork:
		return "fork", "end fork"
	case Split:
		return "split", "end split"
	}
	return "partition", "}"
}

type activityParser struct {
	*scanner
	steps []*Step
	open  []*Step

	// groups holds the open partitions. They are drawn around steps, and need not nest with blocks.
	groups []source.Pos
}

func parseActivity(s *scanner) {
	p := &activityParser{scanner: s}
	for p.next() {
		if !p.symbolic() && !p.worded() {
			p.reject()
		}
	}
	for _, open := range p.open {
		if _, closer := open.Kind.spelling(); !needsNoEnd(open) {
			p.unclosed(open.Pos, closer)
		}
	}
	for _, pos := range p.groups {
		p.unclosed(pos, "}")
	}
	s.Activity = &Activity{Steps: p.steps}
}

// needsNoEnd knows the one block that means the same wherever it would be closed: a fork of which
// only the last branch goes on.
func needsNoEnd(step *Step) bool {
	earlier := step.Branches[:max(0, len(step.Branches)-1)]
	return (step.Kind == Fork || step.Kind == Split) && len(earlier) > 0 && !slices.ContainsFunc(earlier, func(b *Branch) bool {
		return len(b.Steps) == 0 || b.Steps[len(b.Steps)-1].Kind != Stop
	})
}

func (p *activityParser) add(kind StepKind, text string) *Step {
	step := &Step{Kind: kind, Pos: p.line.Pos, Text: p.text(text)}
	if len(p.open) == 0 {
		p.steps = append(p.steps, step)
		return step
	}
	switch block := p.open[len(p.open)-1]; {
	case len(block.Branches) > 0:
		branch := block.Branches[len(block.Branches)-1]
		branch.Steps = append(branch.Steps, step)
	case kind != Lane:
		p.failAt(p.line.Pos, "a `case (…)` must follow `switch`")
	}
	return step
}

func (p *activityParser) begin(kind StepKind, text string, branches ...*Branch) {
	step := p.add(kind, text)
	step.Branches = branches
	p.open = append(p.open, step)
	p.deepen(len(p.open))
}

// innermost returns the open block, which must be of that kind. Blocks that were left open inside
// one of that kind are reported and closed.
func (p *activityParser) innermost(kind StepKind) *Step {
	for i, step := range slices.Backward(p.open) {
		if step.Kind != kind {
			continue
		}
		for _, inner := range p.open[i+1:] {
			_, closer := inner.Kind.spelling()
			p.unclosed(inner.Pos, closer)
		}
		p.open = p.open[:i+1]
		return step
	}
	opener, _ := kind.spelling()
	p.stray(opener)
	return nil
}

func (p *activityParser) branch(kind StepKind, branch *Branch) {
	step := p.innermost(kind)
	if step == nil {
		return
	}
	if kind == If && step.Branches[len(step.Branches)-1].IsElse {
		p.failAt(p.line.Pos, "this `if` already has its `else`; is an `endif` missing before this line?")
	}
	step.Branches = append(step.Branches, branch)
}

// end closes a block. It never returns nil.
func (p *activityParser) end(kind StepKind) *Step {
	step := p.innermost(kind)
	if step == nil {
		return &Step{Branches: []*Branch{{}}}
	}
	p.open = p.open[:len(p.open)-1]
	return step
}

var (
	lanePattern      = pattern(`^\|(?:#[^|]*\|)?([^|]+)\|([^|]*)$`)
	connectorPattern = pattern(`^(?:#[^:\s]+:)?\((\S)\)$`)
	captionPattern   = pattern(`^-+(?:\[[^\]]*\]-*)?>(.*)$`)
	looksLikeActor   = pattern(`^[^:]+:/?(?:$|\s*(?:as\s|[-.<#]))`)
	colouredBlock    = pattern(`^#[^:\s]+:\s*(?:if|elseif|else if|switch|while)\s*\(.*[^;]$`)
	bulletPattern    = pattern(`^(?:\*+|-)\s+(.+)$`)
)

// symbolic reads the statements that do not begin with a keyword.
func (p *activityParser) symbolic() bool {
	text := p.line.Text
	if isNameStart(text) {
		return false
	}
	if colouredBlock().MatchString(text) {
		return false
	}
	if !connectorPattern().MatchString(text) && p.action(Action, cursor(text)) {
		return true
	}
	if m := lanePattern().FindStringSubmatch(text); m != nil {
		p.add(Lane, m[2]).Alias = p.text(m[1])
	} else if m := connectorPattern().FindStringSubmatch(text); m != nil {
		p.add(Connector, m[1])
	} else if m := captionPattern().FindStringSubmatch(text); m != nil {
		p.caption(strings.TrimSpace(m[1]))
	} else if m := bulletPattern().FindStringSubmatch(text); m != nil {
		p.add(Action, m[1])
	} else if text == "}" {
		p.endGroup()
	} else {
		return false
	}
	return true
}

func (p *activityParser) caption(text string) {
	step := p.add(Caption, strings.TrimSuffix(text, ";"))
	if text == "" || strings.HasSuffix(text, ";") {
		return
	}
	below := p.linesThrough(";")
	step.Text.runOn(below)
	if slices.ContainsFunc(below, func(line Text) bool { return strings.HasPrefix(line.Value, ":") }) {
		p.failAt(step.Pos, "the text of this arrow runs on into the action below it; end it with `;`")
	}
}

func (p *activityParser) endGroup() {
	if len(p.groups) == 0 {
		p.stray("partition")
		return
	}
	p.groups = p.groups[:len(p.groups)-1]
	p.add(PartitionEnd, "")
}

// action reads `:text;`, which may run over several lines.
func (p *activityParser) action(kind StepKind, c cursor) bool {
	c.ornaments()
	if c.take(":") == "" {
		return false
	}
	text, ended := p.actionEnd(string(c))
	step := p.add(kind, text)
	texts := []string{step.Text.Value}
	isActor := !ended && looksLikeActor().MatchString(text)
	for !ended {
		line, ok := p.more()
		if !ok || startsAction(line.Text) {
			// PlantUML would draw the next action as more text of this one.
			p.failAt(step.Pos, "this action is never closed; end it with `;`")
			if ok {
				p.at--
			}
			break
		}
		text, ended = p.actionEnd(line.Text)
		ended = ended && (!isActor || strings.Contains(line.Text, ";"))
		texts = append(texts, text)
	}
	step.Text.Value = strings.Join(texts, `\n`)
	return true
}

func startsAction(text string) bool {
	return len(text) > 1 && text[0] == ':' && text[1] != ':' && strings.HasSuffix(text, ";")
}

// actionEnd cuts the end off the last line of an action. The older ends, which choose an SDL
// shape, also end lines of ordinary text, so they count only before a statement.
func (p *activityParser) actionEnd(text string) (string, bool) {
	if end := strings.LastIndexByte(text, ';'); end >= 0 {
		rest := cursor(text[end+1:])
		rest.ornaments()
		if rest.done() {
			return text[:end], true
		}
	}
	if text == "" || !strings.ContainsAny(text[len(text)-1:], `|<>/]}\`) {
		return text, false
	}
	next := p.upcoming()
	word, rest := keyword(next)
	isStatement := next == "" || next[0] == ':' || next[0] == '#' && strings.Contains(next, ":") ||
		strings.HasPrefix(next, "->") || next[0] == '|' && lanePattern().MatchString(next) ||
		isActivityWord(word) && (rest == "" || rest[0] == '(' || !strings.HasSuffix(rest, ";"))
	if !isStatement {
		return text, false
	}
	if strings.HasSuffix(text, "}") && strings.Count(text, "{") >= strings.Count(text, "}") {
		return text, true
	}
	return strings.TrimSuffix(text[:len(text)-1], `\`), true
}
