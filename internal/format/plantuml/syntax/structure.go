package syntax

import (
	"cmp"
	"strings"

	"github.com/modellint/modellint/internal/diag/source"
	"github.com/modellint/modellint/internal/format"
)

// Structure is a class, object, component, deployment or use-case diagram. PlantUML lets them mix.
type Structure struct {
	Declarations []*Declaration
	Links        []*PlacedLink
}

// Declaration is one statement about an element. An element may have several.
type Declaration struct {
	Kind        string // its keyword in lower case; empty where it only adds a member
	Name        Text   // what links call it
	Display     Text   // what is drawn, if that is something else
	Stereotypes []string
	Extends     []Text
	Implements  []Text
	Members     []Text
	Within      *Declaration
}

// PlacedLink is a link with the package that it is written in.
type PlacedLink struct {
	Link
	Within *Declaration
}

// IsClassKind reports whether the braces after a keyword hold members rather than elements.
func IsClassKind(kind string) bool {
	switch kind {
	case "class", "abstract", "interface", "enum", "annotation", "entity", "protocol", "struct", "exception",
		"metaclass", "stereotype", "dataclass", "record", "object", "map", "json":
		return true
	}
	return false
}

func isElementKind(kind string) bool {
	switch kind {
	case "actor", "agent", "artifact", "boundary", "card", "circle", "cloud", "collections", "component", "control",
		"database", "diamond", "file", "folder", "frame", "hexagon", "label", "namespace", "node", "package", "person",
		"port", "portin", "portout", "queue", "rectangle", "stack", "storage", "usecase", "action", "process", "archimate":
		return true
	}
	return IsClassKind(kind)
}

type openPackage struct {
	declaration *Declaration // that of the enclosing package for braces that only steer the layout
	pos         source.Pos
}

type structureParser struct {
	*scanner
	Structure
	open          []openPackage
	hasComponents bool
}

func parseStructure(s *scanner) {
	p := &structureParser{scanner: s}
	for p.next() {
		p.statement()
	}
	for _, open := range p.open {
		p.unclosed(open.pos, "}")
	}
	s.Structure = &p.Structure
}

func (p *structureParser) within() *Declaration {
	if len(p.open) == 0 {
		return nil
	}
	return p.open[len(p.open)-1].declaration
}

func (p *structureParser) push(d *Declaration) {
	p.open = append(p.open, openPackage{d, p.line.Pos})
	p.deepen(len(p.open))
}

var linkConstraint = pattern(`^constraint\s*on\s+links`)

func (p *structureParser) statement() {
	text := p.line.Text
	if closing := squeezed(text); closing == "}" || closing == "endpackage" || closing == "endnamespace" {
		if len(p.open) == 0 {
			p.stray("{")
			return
		}
		p.open = p.open[:len(p.open)-1]
	} else if closing == "together{" {
		p.push(p.within())
	} else if link, ok := p.link(); ok && p.joinsElements(&link) {
		p.addLink(link)
	} else if !p.declaration() && !p.member() && !linkConstraint().MatchString(text) {
		p.reject()
		if strings.HasSuffix(text, "{") {
			p.push(p.within())
		}
	}
}

// joinsElements tells a link from a transition. Among components, [H] is one more and no history state.
func (p *structureParser) joinsElements(link *Link) bool {
	p.hasComponents = p.hasComponents || link.Left.Shape == "component" || link.Right.Shape == "component"
	for _, end := range []*End{&link.Left, &link.Right} {
		if end.Name.Value == "[H]" && (p.hasComponents || len(p.Declarations) > 0 && p.Declarations[0].Kind != "") {
			end.Name.Value, end.Shape = "H", "component"
		}
	}
	return link.Left.Shape != Pseudostate && link.Right.Shape != Pseudostate
}

func (p *structureParser) addLink(link Link) {
	for _, end := range []*End{&link.Left, &link.Right} {
		// In `(Student, Course) .. Enrolment` the parentheses hold an association, not a use case.
		if first, _, ok := strings.Cut(end.Name.Value, ","); ok && end.Shape == "usecase" && link.Left.Head+link.Right.Head == "" &&
			!strings.Contains(strings.TrimSpace(first), " ") && p.declaresClasses() {
			end.Shape = couple
		}
		if p.notes[end.Name.Value] || end.Shape == couple {
			p.setAside(p.at - 1)
			return
		}
	}
	p.Links = append(p.Links, &PlacedLink{link, p.within()})
}

func (p *structureParser) declaresClasses() bool {
	return len(p.Declarations) == 0 || IsClassKind(p.Declarations[len(p.Declarations)-1].Kind)
}

// member reads `Name : text`.
func (p *structureParser) member() bool {
	c := cursor(p.line.Text)
	name, quoted := c.quoted()
	if !quoted {
		name = c.name()
	}
	text, ok := c.label()
	if name == "" || !ok || text == "" {
		return false
	}
	p.Declarations = append(p.Declarations, &Declaration{Name: p.text(name), Members: []Text{p.text(text)}, Within: p.within()})
	return true
}

func (p *structureParser) declaration() bool {
	c := cursor(p.line.Text)
	d := &Declaration{Within: p.within(), Kind: c.kind()}
	if word, _ := keyword(strings.TrimLeft(p.line.Text, "+-#~ ")); word == "abstract" {
		d.Stereotypes = []string{word}
	}
	if !c.at("$") { // here it begins the name, and no tag
		c.ornaments() // an ArchiMate element has its colour first
	}
	if !p.names(&c, d) {
		return false
	}
	d.Stereotypes = append(d.Stereotypes, c.ornaments()...)
	for !c.done() && (c.begins("extends") || c.begins("implements")) {
		if !p.supertypes(&c, d) {
			return false
		}
		c.ornaments()
	}
	if !p.body(c, d) {
		return false
	}
	if d.Name.Value == "" { // a frame with no name only steers the layout
		p.open[len(p.open)-1].declaration = d.Within
		return true
	}
	p.Declarations = append(p.Declarations, d)
	return true
}

// kind takes the keyword of a declaration.
func (c *cursor) kind() string {
	rest := *c
	rest.take("+", "-", "#", "~")
	word, after := keyword(rest.trim())
	isCall := word != "" && word != "usecase" && strings.HasPrefix(strings.TrimLeftFunc(string(rest), format.IsNamePart), "(")
	switch second, afterSecond := keyword(after); {
	case (word == "abstract" || word == "static") && (second == "class" || second == "interface") && afterSecond != "":
		word, after = second, afterSecond
	case c.at("<>"):
		word, after = "diamond", c.trim()[2:]
	case c.at("()"):
		word, after = "interface", c.trim()[2:]
	}
	word = strings.TrimPrefix(word, "mix_")
	if !isElementKind(word) || strings.HasPrefix(after, ": ") || isCall {
		return ""
	}
	*c = cursor(strings.TrimPrefix(after, "/"))
	return word
}

// names reads `Name`, `"Display" as Name` or `Name as "Display"`, in any of their brackets.
func (p *structureParser) names(c *cursor, d *Declaration) bool {
	hasKeyword := d.Kind != ""
	first, plain := p.declaredName(c, d)
	d.Name = p.text(first)
	d.Stereotypes = append(d.Stereotypes, c.ornaments()...)
	if !c.word("as") {
		if d.Kind == "" {
			return first != "" && (!plain || len(d.Stereotypes) > 0) && c.done()
		}
		return first != "" || !IsClassKind(d.Kind) && c.at("{")
	}
	if c.at(`"`) && strings.Count(string(*c), `"`) == 1 {
		d.Display, *c = p.text(string(*c)), ""
		d.Display.runOn(p.linesThrough(`"`))
		return hasKeyword
	}
	isQuoted := c.at(`"`)
	second, secondPlain := p.declaredName(c, d)
	d.Display = p.text(second)
	if secondPlain || !plain && !isQuoted {
		d.Name, d.Display = d.Display, d.Name
	}
	if d.Kind == "" && !plain {
		d.Kind = "actor"
	}
	return d.Kind != "" && first != "" && second != ""
}

func (p *structureParser) declaredName(c *cursor, d *Declaration) (name string, plain bool) {
	defer c.generics()
	if name, ok := c.quoted(); ok {
		return name, false
	}
	if name, shape := c.shaped(); name != "" {
		d.Kind = cmp.Or(d.Kind, shape)
		return name, false
	}
	if d.Kind == "" {
		return c.name(), true
	}
	c.root()
	return c.upTo(`{}"<>#[«`), true
}

// generics takes the type parameters of a class.
func (c *cursor) generics() {
	text := c.trim()
	if !strings.HasPrefix(text, "<") || strings.HasPrefix(text, "<<") {
		return
	}
	depth := 0
	for i := range len(text) {
		if text[i] == '<' {
			depth++
		} else if text[i] == '>' {
			depth--
			if depth == 0 {
				*c = cursor(text[i+1:])
				return
			}
		}
	}
}

func (p *structureParser) supertypes(c *cursor, d *Declaration) bool {
	extends := c.word("extends")
	if !extends && !c.word("implements") {
		return false
	}
	for more := true; more; more = c.take(",") != "" {
		name, quoted := c.quoted()
		if !quoted {
			c.root()
			name = c.name()
		}
		c.generics()
		if name == "" {
			return false
		}
		if extends {
			d.Extends = append(d.Extends, p.text(name))
		} else {
			d.Implements = append(d.Implements, p.text(name))
		}
	}
	return true
}

// body reads what may end a declaration: members, a long description, or the start of a package.
func (p *structureParser) body(c cursor, d *Declaration) bool {
	if c.done() && p.upcoming() == "{" {
		p.more()
		c = "{"
	}
	rest := strings.TrimSpace(string(c))
	switch {
	case d.Kind == "json":
		first := p.at - 1
		if open := strings.Count(rest, "{") - strings.Count(rest, "}"); open > 0 {
			p.skipBraces(open)
		}
		p.setAside(first)
	case rest == "", squeezed(rest) == "{}":
		return d.Name.Value != ""
	case rest == "{" && IsClassKind(d.Kind):
		for _, line := range p.until("}", func(line string) bool { return line == "}" }) {
			d.Members = append(d.Members, line)
			if word, _ := keyword(line.Value); isElementKind(word) && strings.HasSuffix(line.Value, "{") {
				p.unclosed(p.line.Pos, "}") // PlantUML would draw the next class as members of this one
				break
			}
		}
	case rest == "{":
		p.push(d)
	case rest[0] == '{' && strings.HasSuffix(rest, "}") && IsClassKind(d.Kind):
		d.Members = append(d.Members, p.text(rest))
	case rest[0] == '[' && strings.HasSuffix(rest, "]"):
		d.Members = append(d.Members, p.text(rest[1:len(rest)-1]))
	case rest[0] == '[':
		d.Members = append(p.linesThrough("]"), p.text(rest[1:]))
	default:
		return false
	}
	return true
}
