package xmi

import (
	"cmp"
	"maps"
	"regexp"
	"slices"
	"strings"
	"sync"

	"github.com/modellint/modellint/internal/diag/limit"
	"github.com/modellint/modellint/internal/format/xmi/uml"
	"github.com/modellint/modellint/internal/model/document"
	"github.com/modellint/modellint/internal/model/expr"
)

var (
	stateTest = sync.OnceValue(func() *regexp.Regexp {
		return regexp.MustCompile(`\b(?:oclInState|oclIsInState|isInState|IS_IN|in)\s*\(\s*([^()]+?)\s*\)`)
	})
	loudKeyword = sync.OnceValue(func() *regexp.Regexp {
		return regexp.MustCompile(`\b(?:AND|OR|NOT|TRUE|FALSE|True|False)\b`)
	})
	quantifier = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`\b(?:any|all|count)\s*\(\s*$`) })
	ownPrefix  = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`\b(?:self|this)\.`) })
)

// translate rewrites an expression in OCL, C or the native language with the names of the document.
func (b *behaviors) translate(written string, at *uml.Element, owner *component, holder *document.Node) (string, bool) {
	at.Spend(stepsPerCodeByte * len(written))
	written = withDots(strings.ReplaceAll(written, "<>", "!="))
	written = stateTest().ReplaceAllString(ownPrefix().ReplaceAllString(written, ""), "$1")
	written = loudKeyword().ReplaceAllStringFunc(written, strings.ToLower)
	parsed, err := expr.Parse(written, b.session.Limits.Of(limit.Nesting))
	if err != nil {
		return "", false
	}
	var names []*expr.Expr
	parsed.Walk(func(node *expr.Expr) {
		if node.Op == expr.Name {
			names = append(names, node)
		}
	})
	slices.SortFunc(names, func(a, b *expr.Expr) int { return cmp.Compare(a.Span.From, b.Span.From) })
	var out strings.Builder
	var read []*variable
	runes, done := []rune(written), 0
	for _, name := range names {
		from, to := bareSpan(runes, name.Span)
		meaning, v := b.resolve(name.Path, owner)
		if b.isForTheLoader(name.Path, meaning != "" && !quantifier().MatchString(string(runes[max(0, from-8):from]))) {
			meaning = string(runes[from:to])
		}
		if meaning == "" || from < done {
			return "", false
		}
		out.WriteString(string(runes[done:from]) + meaning)
		read, done = append(read, v), to
	}
	spendOnTexts(at, out.String())
	for _, v := range read {
		if v != nil {
			v.readers = append(v.readers, holder)
		}
	}
	return out.String() + string(runes[done:]), true
}

// pathNames is the names that an instance path can be made of, anywhere in the model.
type pathNames struct{ holders, effects, states map[string]bool }

// isForTheLoader reports whether a name is an effect or an instance path, which is kept as written.
// The one name of a role or a state that is resolved already is neither.
func (b *behaviors) isForTheLoader(path []string, resolved bool) bool {
	if resolved && len(path) < 3 {
		return false
	}
	if b.pathNames == nil {
		b.pathNames = b.findPathNames()
	}
	for _, step := range path[:len(path)-1] {
		if name, _, _ := strings.Cut(step, "["); !b.pathNames.holders[name] {
			return false
		}
	}
	last := path[len(path)-1]
	return b.pathNames.effects[last] || len(path) > 1 && b.pathNames.states[last]
}

func (b *behaviors) findPathNames() *pathNames {
	names := &pathNames{holders: map[string]bool{}, effects: map[string]bool{}, states: map[string]bool{"failed": true}}
	add := func(set map[string]bool, section *document.Node) {
		for _, name := range section.Keys() {
			set[name] = true
		}
	}
	add(names.effects, b.doc.Get("effects"))
	for _, c := range b.written {
		names.holders[c.name] = true
		add(names.holders, c.node.Get("parts"))
		add(names.effects, c.node.Get("effects"))
		add(names.states, c.node.Get("failures"))
		if c.machine != nil {
			maps.Copy(names.states, c.machine.names)
		}
	}
	return names
}

// withDots writes the paths of C++ and of OCL as the native language does.
func withDots(text string) string {
	return strings.ReplaceAll(strings.ReplaceAll(text, "::", "."), "->", ".")
}

// bareSpan leaves out the parentheses that the span of a name may take in.
func bareSpan(text []rune, span expr.Span) (from, to int) {
	from, to = span.From, span.From+span.Width
	for from < to && (text[from] == '(' || text[from] == ' ') {
		from++
	}
	for from < to && (text[to-1] == ')' || text[to-1] == ' ') {
		to--
	}
	return from, to
}

// resolve returns what a name stands for in the document, or nothing.
func (b *behaviors) resolve(path []string, owner *component) (string, *variable) {
	last := path[len(path)-1]
	if len(path) > 1 {
		if c := b.componentCalled(path[0], owner); c != nil {
			member, v := b.member(c, path[1:])
			if member != "" && c != owner {
				member = expr.Quote(c.name) + "." + member
			}
			return member, v
		}
		if member, _ := b.member(owner, path[:1]); member == "" {
			return "", nil
		}
	}
	if member, v := b.member(owner, path); member != "" || len(path) > 1 {
		return member, v
	}
	if b.doc.Get("hazards", last, "when") != nil && owner == nil {
		return "(" + b.doc.Get("hazards", last, "when").Text + ")", nil
	}
	return "", nil
}

// member finds a variable, a state or a failure of a component. A state may have its enclosing ones before it.
func (b *behaviors) member(c *component, path []string) (string, *variable) {
	name := path[len(path)-1]
	if v := b.variableOf(c, name); v != nil && len(path) == 1 {
		return expr.Quote(name), v
	}
	for _, each := range c.chain() {
		if each.machine == nil {
			continue
		}
		if len(path) > 1 && each.machine.names[name+" ("+path[len(path)-2]+")"] {
			return expr.Quote(name + " (" + path[len(path)-2] + ")"), nil
		}
		if each.machine.names[name] {
			return expr.Quote(name), nil
		}
	}
	if c != nil && name == "failed" {
		return name, nil
	}
	return "", nil
}

// componentCalled finds a component by its name, or by the role that it has in another.
func (b *behaviors) componentCalled(name string, from *component) *component {
	if c := b.byName[name]; c != nil && c.node != nil {
		return c
	}
	if from == nil {
		return nil
	}
	var roles []*uml.Element
	for _, class := range lineage(from.class) {
		roles = append(roles, class.Holding("Property")...)
	}
	for _, role := range roles {
		kind := role.Ref("type")
		// Two roles of one type would become one component.
		twin := slices.ContainsFunc(roles, func(other *uml.Element) bool { return other.Name != name && other.Ref("type") == kind })
		if c := b.components[kind]; role.Name == name && c != nil && c.node != nil && !twin {
			return c
		}
	}
	return nil
}
