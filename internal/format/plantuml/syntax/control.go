package syntax

import (
	"regexp"
	"strings"
)

func isActivityWord(word string) bool {
	switch strings.ToLower(word) {
	case "start", "stop", "end", "kill", "detach", "break", "if", "elseif", "else", "endif", "switch", "case",
		"endswitch", "while", "endwhile", "repeat", "repeatwhile", "backward", "fork", "endfork", "split",
		"endsplit", "partition", "note", "floating":
		return true
	}
	return false
}

const (
	inParentheses = `\s*\((.*?)\)`
	lineEnd       = `\s*(?:<<[^>]*>>\s*)*;?$`
)

var (
	ifPattern     = pattern(`^\s*(?:<<[^>]*>>)?` + inParentheses + `(?:\s*(?:is|equals?)` + inParentheses + `)?\s*(?:then(?:` + inParentheses + `)?)?` + lineEnd)
	olderLabel    = pattern(`^(.*\)\s*then\s+|)when\s+(.*)$`)
	labelPattern  = pattern(`^(?:` + inParentheses + `)?` + lineEnd)
	whilePattern  = pattern(`^` + inParentheses + `(?:\s*(?:is|equals?)` + inParentheses + `)?` + lineEnd)
	repeatPattern = pattern(`^(?:` + inParentheses + `)?(?:\s*(?:is|equals?)` + inParentheses + `)?(?:\s*not` + inParentheses +
		`)?(?:\s*-+(?:\[[^\]]*\]-*)?>\s*(.*?))?` + lineEnd)
)

// worded reads the statements that begin with a keyword.
func (p *activityParser) worded() bool {
	c := cursor(p.line.Text)
	c.ornaments()
	if len(c) < len(p.line.Text) {
		c.take(":")
	}
	incoming, _ := c.between("(", ")") // the label of the arrow into an else
	word, rest := keyword(c.trim())
	if second, after := keyword(rest); isPair(word, second) {
		word, rest = word+second, after
	}
	switch word {
	case "if", "elseif", "else", "switch", "case", "while", "endwhile", "whileend", "repeatwhile":
		return p.conditional(word, incoming, p.balanced(rest))
	case "repeat":
		p.begin(Repeat, "", &Branch{})
		return p.action(Action, cursor(rest)) || isBlank(rest)
	case "backward":
		return p.backward(rest)
	case "partition", "group", "package", "rectangle", "card":
		p.partition(cursor(rest))
		return true
	case "label", "goto":
		p.add(map[string]StepKind{"label": Connector, "goto": Goto}[word], "label "+strings.TrimSuffix(rest, ";"))
		return rest != ""
	case "swimlane":
		return p.swimlane(cursor(rest))
	case "endfork", "forkend", "endmerge":
		c := cursor(rest)
		ending, _ := c.between("{", "}")
		if word == "endmerge" {
			ending = "merge"
		}
		p.end(Fork).Ending = strings.TrimSpace(ending)
		return isBlank(string(c))
	case "link":
		return strings.HasPrefix(rest, "#")
	}
	return isBlank(rest) && p.bare(word)
}

func isPair(first, second string) bool {
	switch first + " " + second {
	case "else if", "end if", "end switch", "end while", "while end", "repeat while", "fork again", "end fork",
		"fork end", "end merge", "split again", "end split", "split end", "end group", "close group", "group end":
		return true
	}
	return false
}

// isBlank reports whether nothing but ornaments is left of a statement.
func isBlank(rest string) bool {
	c := cursor(rest)
	c.ornaments()
	c.take(";")
	return c.done()
}

// bare reads the keywords that stand alone.
func (p *activityParser) bare(word string) bool {
	switch word {
	case "start":
		p.add(Start, "")
	case "stop", "end", "kill", "detach":
		p.add(Stop, "")
	case "break":
		p.add(Break, "")
	case "endif":
		p.end(If)
	case "endswitch":
		p.end(Switch)
	case "fork":
		p.begin(Fork, "", &Branch{})
	case "forkagain":
		p.branch(Fork, &Branch{})
	case "split":
		p.begin(Split, "", &Branch{})
	case "splitagain":
		p.branch(Split, &Branch{})
	case "endsplit", "splitend":
		p.end(Split)
	case "endgroup", "closegroup", "groupend":
		p.endGroup()
	default:
		return false
	}
	return true
}

// balanced adds the lines over which a condition or a label runs on.
func (p *activityParser) balanced(text string) string {
	const mostLines = 50
	start, joined := p.at, text
	for range mostLines {
		if strings.Count(joined, "(") <= strings.Count(joined, ")") {
			return joined
		}
		line, ok := p.more()
		if !ok || strings.HasPrefix(line.Text, ":") {
			break
		}
		joined += `\n` + line.Text
	}
	p.at = start
	return text
}

func (p *activityParser) conditional(word, incoming, rest string) bool {
	form := labelPattern
	switch word {
	case "if", "elseif":
		form = ifPattern
	case "while":
		form = whilePattern
	case "repeatwhile":
		form = repeatPattern
	}
	if olderLabel().MatchString(rest) {
		rest = olderLabel().ReplaceAllString(rest, "$1($2)")
	}
	m := submatches(form(), rest)
	switch word {
	case "if":
		p.begin(If, m[1], &Branch{Label: p.text(m[2] + m[3])})
	case "elseif":
		condition := p.text(m[1])
		p.branch(If, &Branch{Label: p.text(incoming), Condition: &condition})
		p.branch(If, &Branch{Label: p.text(m[2] + m[3])})
	case "else":
		p.branch(If, &Branch{Label: p.text(incoming + m[1]), IsElse: true})
	case "switch":
		p.begin(Switch, m[1])
	case "case":
		p.branch(Switch, &Branch{Label: p.text(m[1])})
	case "while":
		p.begin(While, m[1], &Branch{Label: p.text(m[2])})
	case "repeatwhile":
		step := p.end(Repeat)
		step.Text, step.Branches[0].Label, step.Exit = p.text(m[1]), p.text(m[2]), p.text(m[3])
		if m[3] == "" {
			step.Exit = p.text(m[4])
		}
	default:
		p.end(While).Exit = p.text(m[1])
	}
	return m[0] == rest
}

// submatches gives empty groups where there is no match, so that a malformed line still opens its block.
func submatches(form *regexp.Regexp, text string) []string {
	if m := form.FindStringSubmatch(text); m != nil {
		return m
	}
	return make([]string, form.NumSubexp()+1)
}

func (p *activityParser) backward(rest string) bool {
	// A label for the arrow that leaves the action may follow it.
	if end := strings.LastIndexByte(rest, ';'); end >= 0 && labelPattern().MatchString(rest[end+1:]) {
		rest = rest[:end+1]
	}
	if len(p.open) == 0 || p.open[len(p.open)-1].Kind != While && p.open[len(p.open)-1].Kind != Repeat {
		p.stray("repeat` or `while")
	}
	return p.action(Backward, cursor(rest))
}

func (p *activityParser) partition(c cursor) {
	c.ornaments()
	name, quoted := c.quoted()
	if !quoted {
		name, _, _ = strings.Cut(strings.TrimSuffix(c.trim(), "{"), "#")
	}
	p.add(Partition, name)
	if p.upcoming() == "{" {
		p.more()
	}
	p.groups = append(p.groups, p.line.Pos)
	p.deepen(len(p.groups))
}

func (p *activityParser) swimlane(c cursor) bool {
	c.colour()
	name, title, _ := strings.Cut(c.trim(), " as ")
	p.add(Lane, title).Alias = p.text(name)
	return name != ""
}
