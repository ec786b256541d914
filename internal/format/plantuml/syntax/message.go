package syntax

import "strings"

// arrow is one line of a sequence diagram that draws a message.
type arrow struct {
	left, right party
	others      []party // further receivers, after &
	leftwards   bool
	rightwards  bool
	hidden      bool
	lost        bool   // its head is a cross
	activation  string // ++, --, **, !! or two of them
	label       string
}

// party is one end of a message. Its name is empty at the edge of the diagram.
type party struct{ name, display string }

func parseMessage(text string) (a arrow, ok bool) {
	c := cursor(text)
	c.take("&")
	c.between("{", "}") // an anchor
	edges := 0
	if c.take("[", "?", "]") != "" {
		edges++
	} else {
		a.left = c.party()
		if a.left.name == "" {
			edges++
		}
	}
	if !c.messageArrow(&a) {
		return a, false
	}
	if c.take("]", "?") != "" || !c.at("[[") && c.take("[") != "" {
		edges++
	} else {
		a.right = c.party()
		if a.right.name == "" {
			edges++
		}
	}
	for c.take("&") != "" {
		a.others = append(a.others, c.party())
	}
	for c.at("++") || c.at("--") || c.at("**") || c.at("!!") {
		a.activation += c.take("++", "--", "**", "!!")
	}
	c.ornaments()
	a.label, ok = c.label()
	return a, ok && edges < 2
}

func (c *cursor) party() party {
	name, quoted := c.quoted()
	if !quoted {
		name = c.name()
	}
	rest := *c
	if !rest.word("as") {
		return party{name: name}
	}
	*c = rest
	if display, ok := c.quoted(); ok {
		return party{name: name, display: display}
	}
	return party{name: c.name(), display: name}
}

func (c *cursor) messageArrow(a *arrow) bool {
	leftMark := c.take("o", "x")
	c.slant()
	a.leftwards = c.touch("<<_", "<<", "<_", "<|", "<", "//", "/|", "/", `\\`, `\|`, `\`) != ""
	c.slant()
	body := c.run("-")
	if rest := *c; strings.HasPrefix(string(rest), "[") {
		if style, ok := rest.between("[", "]"); ok && isLineStyle(style) {
			a.hidden, *c = strings.Contains(style, "hidden"), rest
			body += c.run("-")
		}
	}
	a.rightwards = c.touch("_>>", ">>", "_>", ">", "|/", "//", "/", `|\`, `\\`, `\`) != ""
	rightMark := c.mark(a.leftwards || a.rightwards)
	c.slant()
	if !a.leftwards && !a.rightwards {
		a.leftwards, a.rightwards = leftMark == "x" && rightMark != "x", rightMark == "x"
	}
	a.lost = a.rightwards && rightMark == "x" || a.leftwards && leftMark == "x"
	return body != "" && (a.leftwards || a.rightwards)
}

// mark takes the circle or the cross at the end of an arrow. In `A->X : go`, an arrow that has its head, X is the receiver.
func (c *cursor) mark(hasHead bool) string {
	rest := *c
	mark := rest.touch("o", "x")
	after := rest
	isFollowed := after.take("]", "[", "?", "(") != "" || after.party().name != ""
	if mark == "" || isNameStart(string(rest)) || hasHead && !isFollowed {
		return ""
	}
	*c = rest
	return mark
}

// slant takes the (10) that tilts an arrow.
func (c *cursor) slant() {
	if rest := *c; rest.touch("(") != "" && rest.run("0123456789") != "" && rest.touch(")") != "" {
		*c = rest
	}
}
