package syntax

import (
	"fmt"
	"slices"

	"github.com/modellint/modellint/internal/diag/source"
)

// mostProblems is where parsing gives up: later ones are mostly echoes of the first.
const mostProblems = 20

// parser descends recursively. After a problem it is failed: it sees only the end of the file,
// so that every production returns at once, until the enclosing body recovers.
type parser struct {
	path     string
	tokens   []token
	at       int
	room     int // levels of nesting that are still allowed
	failed   bool
	problems []Problem
	skipped  int // how many of the problems are Skipped
}

// Parse returns the root namespace of a file, with all that could be read of it.
func Parse(path string, tokens Tokens, maxDepth int) (*Element, []Problem) {
	p := &parser{path: path, tokens: tokens, room: maxDepth}
	root := &Element{Kind: Package, Pos: source.Pos{File: path, Line: 1}}
	for p.members(root); p.is("}"); p.members(root) {
		p.fail("this } closes nothing; remove it")
		p.resume()
		p.next()
	}
	return root, p.problems
}

// Opens reports whether a text begins as only SysML v2 does.
func Opens(text string) bool {
	l := lexer{text: text, lastClose: len(text)}
	first := l.next()
	for first.text == "private" || first.text == "public" || first.text == "standard" ||
		first.text == "library" || first.text == "abstract" {
		first = l.next()
	}
	second, third := l.next(), l.next()
	return first.kind == keywordToken &&
		(second.text == "def" || second.kind == nameToken && (third.text == "{" || third.text == "::"))
}

func (p *parser) ahead(n int) token {
	if p.failed {
		return token{}
	}
	return p.tokens[min(p.at+n, len(p.tokens)-1)]
}

func (p *parser) peek() token { return p.ahead(0) }

func (p *parser) next() token {
	t := p.peek()
	if t.kind != endOfFile {
		p.at++
	}
	return t
}

func (t token) is(words ...string) bool {
	return (t.kind == keywordToken || t.kind == symbolToken) && slices.Contains(words, t.text)
}

func (p *parser) is(words ...string) bool { return p.peek().is(words...) }

// isSoft reports whether the next token is a name that is a keyword where it stands.
func (p *parser) isSoft(word string) bool {
	return p.peek().kind == nameToken && p.peek().text == word
}

func (p *parser) accept(words ...string) bool {
	found := p.is(words...)
	if found {
		p.at++
	}
	return found
}

func (p *parser) expect(word string) {
	if !p.accept(word) {
		p.want(fmt.Sprintf("%q", word))
	}
}

func (p *parser) posOf(t token) source.Pos {
	return source.Pos{File: p.path, Line: int(t.line), Column: int(t.column), Width: int(t.width)}
}

func (p *parser) pos() source.Pos { return p.posOf(p.tokens[p.at]) }

// since spans the tokens from an index to the last one taken, as far as they are on its line.
func (p *parser) since(start int) source.Pos {
	pos := p.posOf(p.tokens[start])
	if last := p.tokens[max(start, p.at-1)]; int(last.line) == pos.Line {
		pos.Width = int(last.column+last.width) - pos.Column
	}
	return pos
}

// want fails because the next token is not what the grammar asks for.
func (p *parser) want(what string) {
	switch t := p.tokens[p.at]; t.kind {
	case badToken:
		p.fail(t.text)
	case endOfFile:
		p.failAt(p.posOf(p.tokens[max(0, p.at-1)]), fmt.Sprintf("the file ends where %s should follow", what))
	case keywordToken:
		p.fail(fmt.Sprintf("expected %s, but found the keyword %q; if it is meant as a name, write '%[2]s'", what, t.text))
	default:
		p.fail(fmt.Sprintf("expected %s, but found %q", what, t.text))
	}
}

func (p *parser) fail(message string) { p.failAt(p.pos(), message) }

func (p *parser) failAt(pos source.Pos, message string) {
	if !p.failed {
		p.problems = append(p.problems, Problem{Pos: pos, Message: message})
	}
	p.failed = true
}

// enter goes one level down, unless that is past the limit. The caller defers leave.
func (p *parser) enter() {
	p.room--
	if p.room < 0 && !p.failed {
		p.problems = append(p.problems, Problem{Pos: p.pos(), TooDeep: true})
		p.failed = true
	}
}

func (p *parser) leave() { p.room++ }

// resume ends the failed state, unless there is no use in going on.
func (p *parser) resume() {
	p.failed = len(p.problems)-p.skipped >= mostProblems || p.problems[len(p.problems)-1].TooDeep ||
		p.tokens[p.at].kind == endOfFile
}

// recover passes the rest of a member that began at start: up to its end, or to a keyword that
// begins a new line.
func (p *parser) recover(start int) {
	p.resume()
	for t := p.peek(); t.kind != endOfFile && !t.is("}"); t = p.peek() {
		if p.at > start && t.kind == keywordToken && t.line > p.tokens[p.at-1].line && isDeclaration(t.text) {
			return
		}
		if t.is("{") {
			p.next()
			p.skipToClosingBrace()
			p.next()
			return
		}
		if p.next().is(";") {
			return
		}
	}
}

// skipToClosingBrace stops before the } of the body that the parser is in.
func (p *parser) skipToClosingBrace() {
	for depth := 0; p.peek().kind != endOfFile && (depth > 0 || !p.is("}")); p.next() {
		switch t := p.peek(); {
		case t.is("{"):
			depth++
		case t.is("}"):
			depth--
		}
	}
}

// members parses up to a closing brace or the end of the file.
func (p *parser) members(owner *Element) {
	for p.peek().kind != endOfFile && !p.is("}") {
		start := p.at
		var member *Element
		if endsInResult(owner.Kind) && !p.atMember() {
			p.result()
		} else {
			member = p.member(owner)
		}
		if member != nil {
			owner.Members = append(owner.Members, member)
		}
		if p.failed {
			p.recover(start)
			p.excuse(owner, member, start)
		}
	}
}

// result parses the expression that may end the body of a calculation, a constraint or a case.
func (p *parser) result() {
	p.accept("public", "private", "protected")
	p.expression()
	p.accept(";")
	if !p.is("}") && p.peek().kind != keywordToken && !p.tokens[max(0, p.at-1)].is(";") {
		p.want(`"}"`)
	}
}

// body parses a semicolon, or members in braces.
func (p *parser) body(owner *Element) {
	switch {
	case p.accept(";"):
	case p.is("{"):
		p.braces(owner)
	case !p.failed && p.at > 0 && p.peek().kind != badToken && (p.peek().line > p.tokens[p.at-1].line || p.is("}")):
		p.failAt(p.posOf(p.tokens[p.at-1]), fmt.Sprintf(`a ";" is missing after %q`, p.tokens[p.at-1].text))
	default:
		p.want(`";" or "{"`)
	}
}

func (p *parser) braces(owner *Element) {
	opening := p.pos()
	p.enter()
	defer p.leave()
	p.expect("{")
	if p.failed {
		return
	}
	p.members(owner)
	if !p.accept("}") {
		p.failAt(opening, "this { is never closed; add the }")
	}
}

// name parses one name of a reference. After a separator even a keyword can only be a name.
func (p *parser) name(keywordToo bool) string {
	if t := p.peek(); t.kind != nameToken && (!keywordToo || t.kind != keywordToken) {
		p.want("a name")
		return ""
	}
	return p.next().text
}

// reference parses a qualified name or a chain of them.
func (p *parser) reference() *Reference {
	start := p.at
	if p.accept("$") {
		p.expect("::")
	}
	ref := &Reference{Names: []string{p.name(false)}}
	for p.is("::", ".") && (p.ahead(1).kind == nameToken || p.ahead(1).kind == keywordToken) {
		if p.next().is(".") {
			ref.Dots = append(ref.Dots, len(ref.Names))
		}
		ref.Names = append(ref.Names, p.name(true))
	}
	ref.Pos = p.since(start)
	return ref
}

func (p *parser) references() []*Reference {
	var refs []*Reference
	for more := true; more; more = p.accept(",") {
		p.accept("~")
		refs = append(refs, p.reference())
	}
	return refs
}

// afterReference returns the token that follows the reference which comes next.
func (p *parser) afterReference() token {
	return p.ahead(p.pastReference(0))
}

// pastReference returns how far ahead the token is that follows the reference at n.
func (p *parser) pastReference(n int) int {
	for n++; p.ahead(n).is("::", "."); {
		n += 2
	}
	return n
}

// pastMultiplicity returns n, or how far ahead the token is that follows a multiplicity at n.
func (p *parser) pastMultiplicity(n int) int {
	if !p.ahead(n).is("[") {
		return n
	}
	for p.ahead(n).kind != endOfFile && !p.ahead(n).is("]", ";", "{", "}") {
		n++
	}
	return n + 1
}

func (p *parser) atReference() bool { return p.peek().kind == nameToken || p.is("$") }
