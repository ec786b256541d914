package preprocess

import (
	"fmt"
	"slices"
	"strings"

	"github.com/modellint/modellint/internal/diag/limit"
	"github.com/modellint/modellint/internal/diag/rule"
	"github.com/modellint/modellint/internal/diag/source"
	"github.com/modellint/modellint/internal/format"
)

// Diagram is the text of one diagram, ready to be parsed.
type Diagram struct {
	Kind    string // what follows @start, such as "uml"
	Heading string // the rest of that line
	Pos     source.Pos
	Lines   []Line

	// Library is an include that was not fetched, and that may define the macros which are left.
	Library string

	// LacksFile says that an included file could not be read. That has its finding, so its macros need none.
	LacksFile bool

	// Gaps are the places where content may be missing from Lines.
	Gaps []Gap
}

// Gap is a directive that could not be carried out.
type Gap struct {
	Pos    source.Pos
	Reason string
	Line   int  // the index in Lines at which the content would stand
	Remote bool // it includes a URL, which mostly holds only styles
}

// reader holds what the diagrams of one file share.
type reader struct {
	*format.Session
	files map[string][]block
	added *format.Budget // the bytes that includes and macros add
	lines *format.Budget
}

// processor works through one diagram.
type processor struct {
	*reader
	Diagram
	macros    map[string][]*macro
	scopes    []map[string]value // the global variables, and then those of each call
	included  map[string]bool
	including []string
	depth     int
	result    *value // what the function that is running has returned
	current   Line
	unknown   string // of the line that is being expanded
}

// Read returns the diagrams of a file. It reports what is wrong to the session.
func Read(file *format.File, session *format.Session) []Diagram {
	r := &reader{Session: session, files: map[string][]block{}, added: session.Budget(limit.MacroBytes), lines: session.Budget(limit.TextLines)}
	var diagrams []Diagram
	for _, b := range r.blocks(file) {
		p := &processor{
			reader: r, Diagram: Diagram{Kind: b.kind, Heading: b.heading, Pos: b.pos},
			macros: map[string][]*macro{}, scopes: []map[string]value{{}}, included: map[string]bool{},
			including: []string{file.Path},
		}
		if b.kind == "uml" {
			p.Lines = make([]Line, 0, len(b.lines))
			p.run(b.lines)
		}
		if r.Refused() {
			return nil
		}
		diagrams = append(diagrams, p.Diagram)
	}
	return diagrams
}

func (p *processor) fail(line Line, format string, args ...any) {
	p.Findings.Add(rule.Syntax, line.Pos, format, args...)
}

func (p *processor) gap(line Line, format string, args ...any) {
	p.Gaps = append(p.Gaps, Gap{Pos: line.Pos, Reason: fmt.Sprintf(format, args...), Line: len(p.Lines)})
}

func (p *processor) exceed(l *limit.Limit) {
	if !p.Refused() {
		p.Refuse(l, p.current.Pos)
	}
}

// spend accounts for text that the file itself does not hold. Even an empty piece costs something.
func (p *processor) spend(bytes int) bool {
	const overhead = 32
	return !p.Refused() && p.added.Spend(bytes+overhead, p.current.Pos)
}

// enter goes one level down, and reports whether work may go on. The caller defers leave.
func (p *processor) enter() bool {
	p.depth++
	if p.depth > p.Limits.Of(limit.Nesting) {
		p.exceed(limit.Nesting)
	}
	return !p.Refused()
}

func (p *processor) leave() { p.depth-- }

func (p *processor) run(lines []Line) {
	defer p.leave()
	if !p.enter() {
		return
	}
	for i := 0; i < len(lines) && !p.Refused() && p.result == nil; i++ {
		p.current = lines[i]
		if p.depth > 1 && !p.spend(len(lines[i].Text)) {
			return
		}
		if word, rest, ok := directiveOf(lines[i]); ok {
			i += p.directive(word, rest, lines[i:])
		} else {
			p.emit(lines[i])
		}
	}
}

// directiveOf spells `!end procedure` and `!else if` as one word.
func directiveOf(line Line) (word, rest string, ok bool) {
	text, ok := strings.CutPrefix(line.Text, "!")
	if !ok {
		return "", "", false
	}
	word, rest = cutWord(strings.TrimSpace(text))
	if second, after := cutWord(rest); word == "end" || word == "else" && second == "if" {
		word, rest = word+second, after
	}
	return word, rest, word != ""
}

// directive carries out the first of the lines, and returns how many of the others it took.
func (p *processor) directive(word, rest string, lines []Line) (taken int) {
	line := lines[0]
	switch word {
	case "if", "ifdef", "ifndef":
		return p.conditional(lines)
	case "while", "foreach":
		p.gap(line, "!%s is not run, so what it draws is missing; write its lines out", word)
		taken = p.closing(lines, []string{word}, "end"+word)
		p.forget(lines[1:max(1, taken)])
	case "procedure", "function", "definelong", "unquoted", "final":
		return p.defineLong(word, rest, lines)
	case "define":
		p.define(rest, line)
	case "undef":
		delete(p.scopes[0], rest)
		delete(p.macros, rest)
	case "return":
		if result := p.evaluate(rest); len(p.scopes) > 1 {
			p.result = &result
		}
	case "include", "include_once", "include_many", "includeurl", "includesub", "includedef", "import":
		p.include(word, p.expand(rest), line)
	case "theme", "pragma", "log", "assert", "dump_memory", "startsub", "endsub", "option", "transformation", "endtransformation":
	case "else", "elseif", "endif", "endwhile", "endforeach", "endprocedure", "endfunction", "enddefinelong":
		p.fail(line, "this !%s belongs to nothing before it; remove it", word)
	default:
		if isAssignment(word, rest) {
			p.assign(word, rest)
			taken = dataLines(rest, lines[1:])
			if taken > 0 && taken == len(lines)-1 {
				p.fail(line, "this value runs to the end of the diagram; close its brackets")
			}
			return taken
		}
		p.emit(line) // a line of a note may begin like this; elsewhere the parser refuses it
	}
	return taken
}

// dataLines counts the lines over which a JSON value runs on. Such a value is not worked out.
func dataLines(assignment string, lines []Line) (taken int) {
	_, text, _ := strings.Cut(assignment, "=")
	text = strings.TrimSpace(text)
	if !strings.HasPrefix(text, "{") && !strings.HasPrefix(text, "[") {
		return 0
	}
	opens := func(text string) int {
		return strings.Count(text, "{") + strings.Count(text, "[") - strings.Count(text, "}") - strings.Count(text, "]")
	}
	for open := opens(text); open > 0 && taken < len(lines); taken++ {
		open += opens(lines[taken].Text)
	}
	return taken
}

// closing returns the index of the line that closes the first, or of the last if none does.
func (p *processor) closing(lines []Line, openers []string, closer string) int {
	depth := 0
	for i, line := range lines {
		if word, _, _ := directiveOf(line); i == 0 || slices.Contains(openers, word) {
			depth++
		} else if word == closer {
			depth--
			if depth == 0 {
				p.spend(i)
				return i
			}
		}
	}
	p.fail(lines[0], "this directive is never closed; end it with !%s", closer)
	return len(lines) - 1
}

// conditional runs the branch of an !if that applies.
func (p *processor) conditional(lines []Line) (taken int) {
	openers := []string{"if", "ifdef", "ifndef"}
	end := p.closing(lines, openers, "endif")
	var heads []int
	depth := 0
	for i, line := range lines[:end] {
		word, _, _ := directiveOf(line)
		if slices.Contains(openers, word) {
			depth++
		} else if word == "endif" {
			depth--
		}
		if i == 0 || depth == 1 && (word == "else" || word == "elseif") {
			heads = append(heads, i)
		}
	}
	for n, head := range heads {
		next := end
		if n+1 < len(heads) {
			next = heads[n+1]
		}
		holds := p.condition(lines[head])
		if holds.unknown != "" {
			p.undecided(lines[head:end], holds.unknown)
			break
		}
		if holds.isTrue() {
			p.run(lines[head+1 : next])
			break
		}
	}
	return end
}

func (p *processor) condition(line Line) value {
	switch word, rest, _ := directiveOf(line); word {
	case "else":
		return truth(true)
	case "ifdef":
		return p.definedness(rest)
	case "ifndef":
		return p.definedness("!(" + rest + ")")
	default:
		return p.evaluate(rest)
	}
}

// undecided leaves out the branches of a condition that has no known value. That is a gap unless
// they only set variables and styles.
func (p *processor) undecided(lines []Line, unknown string) {
	p.forget(lines)
	for _, line := range lines {
		word, _, isDirective := directiveOf(line)
		if isDirective && !strings.HasPrefix(word, "include") || strings.HasPrefix(line.Text, "skinparam") {
			continue
		}
		p.gap(lines[0], "this condition depends on %s, whose value is not known here; draw one variant", unknown)
		return
	}
}

// forget makes the variables unknown that lines would set which are not run.
func (p *processor) forget(lines []Line) {
	for _, line := range lines {
		word, rest, ok := directiveOf(line)
		if word == "define" || word == "global" || word == "local" {
			word, _ = cutWord(rest)
		} else if !ok || !isAssignment(word, rest) {
			continue
		}
		p.scopeOf(word)[word] = value{unknown: word}
	}
}

// emit adds a line to the diagram, or the lines that it expands to.
func (p *processor) emit(line Line) {
	p.unknown = ""
	text := p.expand(line.Text)
	line.Unknown = p.unknown
	for piece := range strings.SplitSeq(text, "\n") {
		piece = strings.TrimSpace(piece)
		if piece != "" {
			if len(p.scopes) == 1 && !p.lines.Spend(statementsIn(piece), line.Pos) { // a macro's lines count where it is called
				return
			}
			p.Lines = append(p.Lines, line.With(piece))
		}
	}
}

// statementsIn counts a line once more for each further receiver, as in `a -> b & c : text`, and for
// every few names of a list. In a long line a receiver counts for more, since it repeats the text.
func statementsIn(line string) int {
	const bytesPerStatement = 256
	if strings.HasPrefix(line, "sprite") {
		return 1
	}
	return 1 + strings.Count(line, ",")/4 + strings.Count(line, "&")*(1+len(line)/bytesPerStatement)
}
