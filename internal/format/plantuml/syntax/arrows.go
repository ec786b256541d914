package syntax

import (
	"strings"

	"github.com/modellint/modellint/internal/diag/source"
)

// Arrow is one flow of an activity diagram in the older syntax.
type Arrow struct {
	From, To *Shape
	Label    Text
	Pos      source.Pos
}

// Shape is a node of such a diagram: an Action, a Start, a Stop, an If or a Fork, which is any bar.
type Shape struct {
	Kind      StepKind
	Text      Text
	Partition Text
}

type arrowParser struct {
	*scanner
	arrows     []Arrow
	shapes     map[string]*Shape
	last       *Shape
	decisions  []*Shape
	partitions []Text
}

func parseArrowActivity(s *scanner) {
	p := &arrowParser{scanner: s, shapes: map[string]*Shape{}}
	for p.next() {
		if !p.block() && !p.arrow() {
			p.reject()
		}
	}
	for _, open := range p.partitions {
		p.unclosed(open.Pos, "}")
	}
	s.Activity = &Activity{Arrows: p.arrows}
}

func (p *arrowParser) block() bool {
	c := cursor(p.line.Text)
	switch line := squeezed(p.line.Text); {
	case line == "else" || line == "endif":
		if len(p.decisions) == 0 {
			p.stray("if")
		} else if line == "else" {
			p.last = p.decisions[len(p.decisions)-1]
		} else {
			p.decisions = p.decisions[:len(p.decisions)-1]
		}
	case line == "}" || line == "endpartition":
		if len(p.partitions) == 0 {
			p.stray("partition")
		} else {
			p.partitions = p.partitions[:len(p.partitions)-1]
		}
	case c.word("partition"):
		p.partitions = append(p.partitions, p.text(c.party().name))
		p.deepen(len(p.partitions))
	default:
		return false
	}
	return true
}

// arrow reads `source --> [label] target`. Without a source it leaves the latest target, and an
// `if` needs no arrow.
func (p *arrowParser) arrow() bool {
	c := cursor(p.line.Text)
	from := p.last
	if rest := c; !rest.word("if") && !c.at("-") && !c.at(".") {
		from = p.shape(&c, Start)
	}
	var link Link
	if rest := c; !rest.word("if") && (!c.arrow(&link) || link.Right.Head != ">") {
		return false
	}
	label, _ := c.between("[", "]")
	to := p.decision(&c)
	if to == nil {
		to = p.shape(&c, Stop)
	}
	if from == nil || to == nil || !c.done() {
		return false
	}
	p.last = to
	if !link.Hidden {
		p.arrows = append(p.arrows, Arrow{From: from, To: to, Label: p.text(label), Pos: p.line.Pos})
	}
	return true
}

func (p *arrowParser) decision(c *cursor) *Shape {
	if !c.word("if") {
		return nil
	}
	condition, quoted := c.quoted()
	if !quoted {
		condition = c.upTo("")
	}
	shape := &Shape{Kind: If, Text: p.text(condition)}
	if c.word("as") {
		p.shapes[c.name()] = shape
	}
	c.word("then")
	p.decisions = append(p.decisions, shape)
	return shape
}

// shape reads a node. (*) is of the kind that is given.
func (p *arrowParser) shape(c *cursor, star StepKind) *Shape {
	defer c.ornaments()
	if symbol := c.take("(*)", "(*top)"); symbol != "" {
		return p.named(map[StepKind]string{Start: "(*)", Stop: "(*) end"}[star], star, Text{Pos: p.line.Pos})
	}
	if c.at("==") {
		c.run("=")
		name := c.name()
		c.trim()
		c.run("=")
		return p.named("="+name, Fork, p.text(name))
	}
	if c.at(`"`) && strings.Count(string(*c), `"`) == 1 {
		p.runOn(c)
	}
	who := c.party()
	if who.name == "" {
		return nil
	}
	text := p.text(who.name)
	if who.display != "" {
		text = p.text(who.display)
	}
	shape := p.named(who.name, Action, text)
	c.ornaments()
	if c.word("in") {
		shape.Partition = p.text(c.party().name)
	}
	return shape
}

// runOn adds the lines of a text whose closing quote stands further down.
func (p *arrowParser) runOn(c *cursor) {
	var texts []string
	p.until(`"`, func(line string) bool {
		texts = append(texts, line)
		return strings.Contains(line, `"`)
	})
	*c += cursor(`\n` + strings.Join(texts, `\n`))
}

func (p *arrowParser) named(name string, kind StepKind, text Text) *Shape {
	if p.shapes[name] == nil {
		p.shapes[name] = &Shape{Kind: kind, Text: text}
		if len(p.partitions) > 0 {
			p.shapes[name].Partition = p.partitions[len(p.partitions)-1]
		}
	}
	return p.shapes[name]
}
