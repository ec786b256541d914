package syntax

import (
	"slices"
	"strings"
)

// skipDecoration passes the statement at hand if it only styles or annotates the diagram.
func (s *scanner) skipDecoration() bool {
	text := s.line.Text
	if strings.HasPrefix(text, "<style>") {
		if !strings.Contains(text, "</style>") {
			s.until("</style>", func(line string) bool { return strings.Contains(line, "</style>") })
		}
		return true
	}
	word, rest := keyword(strings.TrimLeft(text, "/& \t"))
	if second, after := keyword(rest); isPlacement(word) && (second == "header" || second == "footer") ||
		word == "floating" && second == "note" {
		word, rest = second, after
	}
	skip := decorationOf(word)
	if skip == nil || isLink(text) {
		return false
	}
	first := s.at - 1
	if !skip(s, word, rest) {
		return false
	}
	if word != "title" && word != "sprite" {
		s.setAside(first)
	}
	return true
}

// setAside notes the lines from one up to the latest as skipped.
func (s *scanner) setAside(first int) {
	for _, line := range s.source.Lines[first:s.at] {
		s.Asides = append(s.Asides, Text{line.Text, line.Pos})
	}
}

// isLink guards the elements that are named like a keyword, as in `Header *-- Field`.
func isLink(text string) bool {
	if link, ok := parseLink(text); ok { // but not `title ==Overview`
		return link.Left.Head+link.Right.Head != "" || link.Left.Name.Value != strings.ToLower(link.Left.Name.Value)
	}
	_, ok := parseMessage(text)
	return ok
}

func isPlacement(word string) bool {
	return word == "left" || word == "right" || word == "center" || word == "top" || word == "bottom"
}

func decorationOf(word string) func(s *scanner, word, rest string) bool {
	switch word {
	case "note", "hnote", "rnote":
		return (*scanner).skipNote
	case "title", "header", "footer", "legend", "caption":
		return (*scanner).skipCaption
	case "skinparam", "skinparamlocked", "sprite":
		return (*scanner).skipStyle
	case "left", "top":
		return func(_ *scanner, _, rest string) bool { return strings.HasSuffix(squeezed(rest), "direction") }
	case "hide", "show", "remove", "restore", "scale", "skin", "set", "page", "mainframe", "ignore", "url", "minwidth", "footbox":
		return func(_ *scanner, _, rest string) bool { return rest != "" && rest[0] != ':' }
	case "autonumber", "newpage", "allowmixing", "allow_mixing", "rotate", "layout_new_line":
		return func(*scanner, string, string) bool { return true }
	}
	return nil
}

func (s *scanner) skipNote(word, rest string) bool {
	c := cursor(rest)
	if _, ok := c.quoted(); ok && c.word("as") {
		s.notes[c.name()] = true
		return true
	}
	c = cursor(rest)
	if c.word("as") {
		s.notes[c.name()] = true
	}
	switch {
	case hasLoneColon(string(c)):
	case strings.HasSuffix(rest, "{"):
		s.until("}", func(line string) bool { return line == "}" })
	default:
		s.until("end "+word, func(line string) bool {
			line = squeezed(line)
			return line == "endnote" || line == "endhnote" || line == "endrnote"
		})
	}
	return true
}

// hasLoneColon finds the colon before the text of a note, which no name or colour holds.
func hasLoneColon(text string) bool {
	for c := cursor(text); !c.done(); {
		c.ornaments()
		if c.at(":") {
			return true
		}
		if _, ok := c.quoted(); !ok && c.name() == "" && !c.done() {
			c = c[1:]
		}
	}
	return false
}

func (s *scanner) skipCaption(word, rest string) bool {
	title := s.text(strings.TrimPrefix(rest, ":"))
	placed := word == "legend" && !slices.ContainsFunc(strings.Fields(strings.ToLower(rest)), func(w string) bool { return !isPlacement(w) })
	if rest == "" || placed {
		title.Value = ""
		title.runOn(s.until("end "+word, func(line string) bool { return squeezed(line) == "end"+word }))
	}
	if word == "title" && s.line.Unknown == "" {
		s.Title = title
	}
	return true
}

func (s *scanner) skipStyle(_, rest string) bool {
	depth := strings.Count(rest, "{") - strings.Count(rest, "}")
	switch {
	case strings.Contains(rest, "<svg"):
		if !strings.Contains(rest, "</svg>") {
			s.until("</svg>", func(line string) bool { return strings.Contains(line, "</svg>") })
		}
	case depth > 0, s.upcoming() == "{":
		s.skipBraces(depth)
	}
	return true
}

// skipBraces passes the lines up to where the braces that are open have closed.
func (s *scanner) skipBraces(open int) {
	s.until("}", func(line string) bool {
		open += strings.Count(line, "{") - strings.Count(line, "}")
		return open <= 0
	})
}
