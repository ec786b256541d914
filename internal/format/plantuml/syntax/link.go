package syntax

import "strings"

// Link is a line or an arrow between two elements.
type Link struct {
	Left, Right End
	Label       Text
	Dotted      bool
	Hidden      bool // it only steers the layout
}

// End is one end of a link.
type End struct {
	Name  Text
	Shape string // the kind of element that its brackets stand for, if it has any
	Head  string // as drawn, such as "*" or "<|"
	Label Text   // a multiplicity, a role or both
	Role  Text
}

// The shapes that brackets stand for, besides the keywords of declarations.
const (
	// Pseudostate is the shape of [*], [H], [H*] and a synchronisation bar.
	Pseudostate = "pseudostate"
	couple      = "couple"
)

// parseLink reads a link, with no positions yet.
func parseLink(text string) (link Link, ok bool) {
	c := cursor(text)
	c.weight()
	if !c.endpoint(&link.Left) {
		return link, false
	}
	c.ornamentsBeforeArrow()
	c.endLabel(&link.Left)
	if !c.arrow(&link) {
		return link, false
	}
	if rest := c; !rest.endLabel(&link.Right) || !rest.endpoint(&link.Right) {
		link.Right.Label, link.Right.Role = Text{}, Text{}
		if !c.endpoint(&link.Right) {
			return link, false
		}
	} else {
		c = rest
	}
	c.ornaments()
	link.Label.Value, ok = c.label()
	return link, ok
}

// link reads the statement at hand as a link.
func (s *scanner) link() (Link, bool) {
	link, ok := parseLink(s.line.Text)
	if ok {
		for _, text := range []*Text{&link.Label, &link.Left.Name, &link.Left.Label, &link.Left.Role, &link.Right.Name, &link.Right.Label, &link.Right.Role} {
			*text = s.text(text.Value)
		}
	}
	return link, ok
}

// weight takes the `@1.5` with which a link may begin, and which only steers the layout.
func (c *cursor) weight() {
	rest := *c
	if rest.take("@") != "" && rest.run("0123456789.") != "" && rest.touch(" ", "\t") != "" && !strings.ContainsAny(string(rest[:min(1, len(rest))]), lineCharacters+"<*") {
		*c = rest
	}
}

// ornamentsBeforeArrow leaves the # of an arrow's head alone.
func (c *cursor) ornamentsBeforeArrow() {
	if text := c.trim(); len(text) > 2 && (text[0] == '#' && isNameStart(text[1:]) || strings.HasPrefix(text, "<<") && isNameStart(strings.TrimSpace(text[2:]))) {
		c.ornaments()
	}
}

// endpoint takes the name of an element, in quotes, in the brackets of its shape, or plain.
func (c *cursor) endpoint(end *End) bool {
	if c.at("[*]") || c.at("[H]") || c.at("[H*]") {
		end.Name.Value, end.Shape = c.take("[*]", "[H]", "[H*]"), Pseudostate
		return true
	}
	if c.take("()") != "" {
		end.Shape = "interface"
	}
	if name, ok := c.quoted(); ok {
		end.Name.Value = name
		return name != ""
	}
	if c.at("==") {
		c.run("=")
		end.Name.Value, end.Shape = c.name(), Pseudostate
		return end.Name.Value != "" && c.run("=") != ""
	}
	c.root()
	if name, shape := c.shaped(); name != "" {
		end.Name.Value, end.Shape = name, shape
		return true
	}
	end.Name.Value = c.name()
	if history := c.touch("[H]", "[H*]"); history != "" {
		end.Name.Value, end.Shape = end.Name.Value+history, Pseudostate
	}
	return end.Name.Value != ""
}

// root takes the separator before a name at the top, as in `.Name` and `::std::Name`.
func (c *cursor) root() {
	if rest := *c; rest.take("::", ".") != "" && isNameStart(string(rest)) {
		*c = rest
	}
}

// shaped takes [a component], (a use case) or :an actor:.
func (c *cursor) shaped() (name, shape string) {
	rest := *c
	for _, form := range [...][3]string{{"[", "]", "component"}, {"(", ")", "usecase"}, {":", ":", "actor"}} {
		inner, ok := rest.between(form[0], form[1])
		if !ok {
			continue
		}
		if inner == "" || inner == "*" || strings.EqualFold(inner, "*top") || form[2] == "actor" && (inner[0] == ' ' || strings.HasSuffix(string(rest), ";")) {
			return "", ""
		}
		rest.touch("/") // a business actor or use case
		*c = rest
		return strings.TrimSpace(inner), form[2]
	}
	return "", ""
}

// endLabel takes a [qualifier], a "label" and a /role, and reports whether there was any.
func (c *cursor) endLabel(end *End) bool {
	before := len(c.trim())
	c.between("[", "]")
	end.Label.Value, _ = c.quoted()
	if rest := *c; rest.take("/") != "" {
		if role, ok := rest.quoted(); ok {
			end.Role.Value, *c = role, rest
		} else if role := rest.name(); role != "" {
			end.Role.Value, *c = role, rest
		}
	}
	if rest := *c; end.Label.Value == "" && end.Role.Value == "" {
		return len(c.trim()) < before
	} else if _, ok := rest.between("[", "]"); ok && isNameStart(rest.trim()) {
		*c = rest
	}
	return true
}

const lineCharacters = "-.=~"

func (c *cursor) arrow(link *Link) bool {
	link.Left.Head = c.take("<||", "<|:", "<|", "<<", "<_", "<", "}o", "}|", "|o", "||", "()", "0)", "*", "o", "x", "+", "#", "^", "}", ")", "0", "@")
	body := c.run(lineCharacters)
	if body == "" {
		return false
	}
	for more := true; more; {
		more = c.arrowStyle(link)
		body += c.run(lineCharacters)
	}
	link.Dotted = strings.Contains(body, ".")
	link.Right.Head = c.touch("||>", ":|>", "|>", ">>", "_>", ">", "o{", "|{", "o|", "||", "()", "*", "+", "#", "^", "{", `\\`, "//")
	if rest := *c; link.Right.Head == "" {
		// These could also begin a name, so a space must follow them.
		if head := rest.touch("(0", "o", "x", "(", "0", "@"); head != "" && (rest.touch(" ", "\t") != "" || head != "(" && rest.at(`"`)) && rest.beginsEnd() {
			link.Right.Head, *c = head, cursor(string(*c)[len(head):])
		}
	} else if link.Right.Head == ">" && rest.touch("o ", "o\t") != "" && rest.beginsEnd() {
		*c = (*c)[1:] // the circle at the head of a transition
	}
	return true
}

// beginsEnd reports whether the right end of a link is still to come, as it is not after `A--X`.
func (c *cursor) beginsEnd() bool {
	rest := *c
	return !rest.at(": ") && (rest.at("/") || rest.endpoint(&End{}))
}

// arrowStyle takes one [style], direction or socket from the middle of an arrow.
func (c *cursor) arrowStyle(link *Link) bool {
	rest := *c
	if strings.HasPrefix(string(rest), "[") {
		style, ok := rest.between("[", "]")
		if !ok || !isLineStyle(style) {
			return false
		}
		link.Hidden = link.Hidden || strings.Contains(strings.ToLower(style), "hidden")
		*c = rest
		return true
	}
	word := rest.touch("(0)", "(0", "0)", "0")
	if word == "" {
		word = rest.run("abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ")
		if !isDirection(word) {
			return false
		}
	}
	if rest == "" || !strings.ContainsAny(string(rest[:1]), lineCharacters+"[>|*(0") {
		return false
	}
	*c = rest
	return true
}

func isDirection(word string) bool {
	switch strings.ToLower(word) {
	case "left", "right", "up", "down", "le", "ri", "do", "l", "r", "u", "d":
		return true
	}
	return false
}

// isLineStyle tells the style in `-[bold]-` from the component in `A --[B]`.
func isLineStyle(style string) bool {
	switch word, _ := keyword(strings.TrimSpace(style)); word {
	case "dotted", "dashed", "plain", "bold", "hidden", "norank", "single", "thickness", "node":
		return true
	}
	return strings.HasPrefix(style, "#")
}
