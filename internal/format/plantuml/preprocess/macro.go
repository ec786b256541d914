package preprocess

import (
	"slices"
	"strings"
	"unicode/utf8"
)

// macro is a definition with parameters, a procedure or a function.
type macro struct {
	parameters []parameter
	body       []Line
	inline     bool // its one line is replaced within the line of the call
	unquoted   bool // its arguments are text rather than expressions
}

type parameter struct {
	name     string
	fallback string
	optional bool
}

// define reads the rest of a !define line.
func (p *processor) define(text string, line Line) {
	size := wordLength(text)
	name, rest := text[:size], text[size:]
	if name == "" {
		p.fail(line, "!define needs a name")
		return
	}
	if !strings.HasPrefix(rest, "(") {
		p.unknown = ""
		expanded := p.expand(strings.TrimSpace(rest))
		p.scopes[0][name] = value{text: expanded, unknown: p.unknown}
		return
	}
	if m, body := p.declare(name, rest, line); m != nil {
		m.body, m.inline, m.unquoted = []Line{line.With(body)}, true, true
	}
}

// defineLong reads a definition that runs to a closing directive, and returns how many lines it took.
func (p *processor) defineLong(word, rest string, lines []Line) (taken int) {
	unquoted := word == "definelong"
	for word == "unquoted" || word == "final" {
		unquoted = unquoted || word == "unquoted"
		word, rest = cutWord(rest)
	}
	name, rest := cutWord(rest)
	m, after := p.declare(name, rest, lines[0])
	if m == nil {
		return 0
	}
	m.unquoted = unquoted
	if first, result := cutWord(strings.TrimPrefix(after, "!")); first == "return" {
		m.body = []Line{lines[0].With("!return " + result)}
		return 0
	}
	taken = p.closing(lines, nil, "end"+word)
	m.body = lines[1:max(1, taken)]
	return taken
}

// declare reads the parameters of a macro, and returns it with the text after them.
func (p *processor) declare(name, text string, line Line) (*macro, string) {
	m := &macro{}
	written, size := arguments(text)
	if name == "" || size == 0 && text != "" {
		p.fail(line, "a macro needs a name, and its parameters in parentheses")
		return nil, ""
	}
	for _, each := range written {
		name, fallback, optional := strings.Cut(each, "=")
		m.parameters = append(m.parameters, parameter{strings.TrimSpace(name), strings.TrimSpace(fallback), optional})
	}
	p.macros[name] = append(slices.DeleteFunc(p.macros[name], func(old *macro) bool {
		return len(old.parameters) == len(m.parameters)
	}), m)
	return m, strings.TrimSpace(text[size:])
}

// arguments splits the list in parentheses that begins a text. Its size is 0 if there is none.
func arguments(text string) (list []string, size int) {
	if !strings.HasPrefix(text, "(") {
		return nil, 0
	}
	depth, start, inQuotes := 0, 1, false
	for i := range len(text) {
		switch c := text[i]; {
		case c == '"':
			inQuotes = !inQuotes
		case inQuotes:
		case c == '(':
			depth++
		case c == ')' && depth > 1:
			depth--
		case c == ')', c == ',' && depth == 1:
			if argument := strings.TrimSpace(text[start:i]); argument != "" || c == ',' || len(list) > 0 {
				list = append(list, argument)
			}
			start = i + 1
			if c == ')' {
				return list, start
			}
		}
	}
	return nil, 0
}

func isAssignment(word, rest string) bool {
	if word == "global" || word == "local" {
		_, rest = cutWord(rest)
	}
	return strings.HasPrefix(rest, "=") || strings.HasPrefix(rest, "?=")
}

// assign carries out `!$name = value`.
func (p *processor) assign(word, rest string) {
	scope := p.scopeOf(word)
	switch word {
	case "global":
		word, rest = cutWord(rest)
		scope = p.scopes[0]
	case "local":
		word, rest = cutWord(rest)
		scope = p.scopes[len(p.scopes)-1]
	}
	_, written, _ := strings.Cut(rest, "=")
	if _, isSet := scope[word]; !isSet || rest[0] != '?' {
		scope[word] = p.evaluate(written)
	}
}

// scopeOf returns the scope that holds a variable, or else the innermost.
func (p *processor) scopeOf(name string) map[string]value {
	local := p.scopes[len(p.scopes)-1]
	if _, isLocal := local[name]; !isLocal {
		if _, isGlobal := p.scopes[0][name]; isGlobal {
			return p.scopes[0]
		}
	}
	return local
}

// expand replaces the variables and the calls in a text.
func (p *processor) expand(text string) string {
	if len(p.macros) == 0 && len(p.scopes) == 1 && len(p.scopes[0]) == 0 && !strings.Contains(text, "%") {
		return text
	}
	var out strings.Builder
	for text != "" && !p.Refused() {
		size := wordLength(text)
		if size == 0 {
			_, size = utf8.DecodeRuneInString(text)
			if strings.HasPrefix(text, `\n`) {
				size = len(`\n`)
			}
			out.WriteString(text[:size])
			text = text[size:]
			continue
		}
		word := text[:size]
		replacement, used, ok := p.replace(word, text[size:])
		text = text[size+used:]
		if !ok {
			out.WriteString(word)
			continue
		}
		if replacement.unknown != "" {
			p.unknown, replacement.text = replacement.unknown, word
		}
		p.spend(len(replacement.text))
		before, joined := strings.CutSuffix(out.String(), "##")
		if joined && p.spend(len(before)) {
			out.Reset()
			out.WriteString(before)
		}
		out.WriteString(replacement.text)
		text = strings.TrimPrefix(text, "##")
	}
	return out.String()
}

// replace returns the value of a variable or a call, and how much of the text after its name it used.
func (p *processor) replace(word, after string) (replacement value, used int, ok bool) {
	if (word[0] == '%' || p.macros[word] != nil) && strings.HasPrefix(after, "(") {
		written, size := arguments(after)
		if size == 0 {
			p.spend(len(after))
			return value{}, 0, false
		}
		return p.call(word, written), size, true
	}
	if v, ok := p.scopeOf(word)[word]; ok {
		return v, 0, true
	}
	if slices.ContainsFunc(p.macros[word], func(m *macro) bool { return len(m.parameters) == 0 }) {
		return p.call(word, nil), 0, true
	}
	return value{}, 0, false
}

// call runs a macro. The lines that it draws take the position of the call.
func (p *processor) call(name string, written []string) value {
	defer p.leave()
	if !p.enter() || !p.spend(len(name)+len(p.macros[name])) {
		return value{}
	}
	if name[0] == '%' {
		return p.builtin(name, written)
	}
	m, scope := p.bind(name, written)
	if m == nil {
		return value{unknown: name + " with these arguments"}
	}
	caller, unknown, first := p.current, p.unknown, len(p.Lines)
	p.scopes = append(p.scopes, scope)
	var result value
	if m.inline {
		p.unknown = ""
		p.spend(len(m.body[0].Text))
		result.text = p.expand(m.body[0].Text)
		result.unknown = p.unknown
	} else {
		p.run(m.body)
		if p.result != nil {
			result = *p.result
		} else {
			result = joined(p.Lines[first:])
		}
	}
	p.scopes, p.Lines = p.scopes[:len(p.scopes)-1], p.Lines[:first]
	p.current, p.unknown, p.result = caller, unknown, nil
	return result
}

// joined gives lines as one text. An unknown value in a style is of no account.
func joined(lines []Line) value {
	var result value
	texts := make([]string, len(lines))
	for i, line := range lines {
		texts[i] = line.Text
		if line.Unknown != "" && !strings.HasPrefix(line.Text, "skinparam") {
			result.unknown = line.Unknown
		}
	}
	result.text = strings.Join(texts, "\n")
	return result
}

// bind chooses the macro that takes the arguments, and gives its parameters their values.
func (p *processor) bind(name string, written []string) (*macro, map[string]value) {
	for _, m := range slices.Backward(p.macros[name]) {
		if given, ok := m.match(written); ok {
			scope := map[string]value{}
			for _, each := range m.parameters {
				p.spend(len(given[each.name]))
				scope[each.name] = p.argument(given[each.name], m.unquoted)
			}
			return m, scope
		}
	}
	return nil, nil
}

// match pairs arguments with parameters, by their place or as `$name = value`.
func (m *macro) match(written []string) (given map[string]string, ok bool) {
	if len(written) > len(m.parameters) {
		return nil, false
	}
	given = map[string]string{}
	for i, argument := range written {
		name, rest := cutWord(argument)
		if strings.HasPrefix(name, "$") && strings.HasPrefix(rest, "=") && !strings.HasPrefix(rest, "==") {
			given[name] = strings.TrimSpace(rest[1:])
		} else {
			given[m.parameters[i].name] = argument
		}
	}
	for _, each := range m.parameters {
		if _, ok := given[each.name]; !ok && !each.optional {
			return nil, false
		} else if !ok {
			given[each.name] = each.fallback
		}
	}
	return given, true
}

func (p *processor) argument(text string, unquoted bool) value {
	if !unquoted {
		return p.evaluate(text)
	}
	if len(text) > 1 && text[0] == '"' && strings.IndexByte(text[1:], '"') == len(text)-2 {
		text = text[1 : len(text)-1]
	}
	outer := p.unknown
	p.unknown = ""
	result := value{text: p.expand(text)}
	result.unknown, p.unknown = p.unknown, outer
	return result
}
