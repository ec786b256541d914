package load

import (
	"errors"
	"regexp"
	"strings"
	"unicode/utf8"

	"github.com/modellint/modellint/internal/diag/rule"
	"github.com/modellint/modellint/internal/diag/source"
	"github.com/modellint/modellint/internal/model"
	"github.com/modellint/modellint/internal/model/document"
)

// site is where a quantity stands: under a key, or as the definition of a parameter.
type site struct {
	scope  *scope
	key    string
	wanted model.Dimension // Bare in a definition

	defines  string
	replaced *document.Node // the file's own definition, where this one overrides it
}

// evaluate reads a number with its unit, a truth value, a blank, the name of a parameter, or a formula.
func (d *decoder) evaluate(at site, node *document.Node) resolved {
	written := strings.TrimSpace(node.Text)
	if node.Is(document.Null) || node.Broken {
		return resolved{model.Quantity{Pos: node.Pos}, !node.Broken}
	}
	quantity, err := model.ParseQuantity(written)
	if err == nil && !d.dividesByParameter(at, node, quantity) {
		quantity.Pos = node.Pos
		return resolved{quantity, true}
	}
	if at.scope.has(written) {
		value := d.named(at, written)
		value.quantity.Parameter, value.quantity.Pos = written, node.Pos
		return value
	}
	switch truth := strings.ToLower(written); truth {
	case "true":
		return resolved{model.Quantity{Value: 1, Dimension: model.Truth, Known: true, Text: truth, Pos: node.Pos}, true}
	case "false":
		return resolved{model.Quantity{Complement: 1, Dimension: model.Truth, Known: true, Text: truth, Pos: node.Pos}, true}
	}
	return d.formula(at, node, err)
}

// named returns the value of a parameter. In its own definition, a name means what that replaces or hides.
func (d *decoder) named(at site, name string) resolved {
	from := at.scope
	switch {
	case name != at.defines:
	case at.replaced != nil:
		return d.evaluate(site{scope: at.scope, defines: name}, at.replaced)
	case at.scope.outer.has(name):
		from = at.scope.outer
	}
	in, entry := from.find(name)
	d.used[entry.Pos] = true
	return d.parameter(in, entry)
}

// noteUses counts as used what a definition rests on, though an override keeps it from being evaluated.
func (d *decoder) noteUses(s *scope, node *document.Node) {
	for _, name := range append(model.PossibleNames(node.Text), node.Text) {
		if in, entry := s.find(name); in != nil && entry.Value != node {
			d.used[entry.Pos] = true
		}
	}
}

// dividesByParameter decides on the likes of 1/d, where d is a parameter and also spells a unit.
// It is the unit wherever a rate can stand.
func (d *decoder) dividesByParameter(at site, node *document.Node, literal model.Quantity) bool {
	if literal.Dimension != model.Rate || !strings.Contains(literal.Text, "/") {
		return false
	}
	divisor := strings.TrimSpace(literal.Text[strings.LastIndex(literal.Text, "/")+1:])
	if !at.scope.has(divisor) || strings.HasSuffix(literal.Text, " /"+divisor) {
		return false
	}
	if at.wanted != model.Bare && at.wanted != model.Rate {
		return true
	}
	d.findings.Add(rule.ImplausibleValue, node.Pos, "in %q, %s is read as a unit of time and not as the parameter; "+
		"write '%[2]s' for the parameter, or a space before /%[2]s for the unit", literal.Text, divisor)
	return false
}

// vote is k-out-of-n as people write it, which as a quotient would be another number.
var vote = regexp.MustCompile(`^\d+ */ *\d+$`)

// formula reads arithmetic. asLiteral is why the text is no plain number.
func (d *decoder) formula(at site, node *document.Node, asLiteral error) resolved {
	written := strings.TrimSpace(node.Text)
	if at.key == "needs" && vote.MatchString(written) {
		d.findings.Add(rule.InvalidValue, node.Pos, "needs %q could be a vote or a quotient; write only how many must work", written)
		return resolved{}
	}
	formula, err := model.ParseFormula(written, at.scope.has)
	mistake, failed := errors.AsType[*model.FormulaError](err)
	switch {
	case failed && !mistake.NoArithmetic:
		d.reportMistake(node, mistake)
		return resolved{}
	case failed && !errors.Is(asLiteral, model.ErrNotANumber):
		d.findings.Add(rule.InvalidValue, node.Pos, "%.60q %v", written, asLiteral)
		return resolved{}
	case failed, isOneUnknownName(formula, written, at.scope):
		d.reportUnknown(at, written, node.Pos)
		return resolved{}
	}
	values, ok := map[string]model.Quantity{}, true
	for _, leaf := range formula.Names() {
		value := resolved{}
		if at.scope.has(leaf.Name) {
			value = d.named(at, leaf.Name)
		} else {
			d.reportUnknown(at, leaf.Name, within(node, leaf.Start, leaf.End))
		}
		values[leaf.Name], ok = value.quantity, ok && value.ok
	}
	quantity, err := formula.Evaluate(func(name string) model.Quantity { return values[name] })
	if mistake, failed := errors.AsType[*model.FormulaError](err); failed {
		d.reportMistake(node, mistake)
		return resolved{}
	}
	quantity.Pos = node.Pos
	return resolved{quantity, ok}
}

// isOneUnknownName knows the likes of lamda-du, which is a misspelt name rather than a difference.
func isOneUnknownName(formula *model.Formula, written string, s *scope) bool {
	for _, leaf := range formula.Leaves() {
		if s.has(leaf.Name) {
			return false
		}
	}
	return len(formula.Names()) > 0 && !strings.ContainsAny(written, "+*/^( ")
}

func (d *decoder) reportUnknown(at site, name string, pos source.Pos) {
	if !d.incomplete {
		d.findings.Add(rule.UnknownName, pos, "%.60q is neither a number nor a parameter%s", name, at.scope.suggest(name))
	}
}

func (d *decoder) reportMistake(node *document.Node, mistake *model.FormulaError) {
	written := strings.TrimSpace(node.Text)
	start := max(0, min(mistake.Offset, len(written)-1))
	d.findings.Add(rule.InvalidValue, within(node, start, start+1), "%.60q %v", written, mistake)
}

// within returns the position of some bytes of a scalar's trimmed text. Where the file does not hold
// that text as it is, on one line, it returns that of the whole.
func within(node *document.Node, start, end int) source.Pos {
	written := strings.TrimSpace(node.Text)
	if node.Pos.Width != utf8.RuneCountInString(node.Text) || end > len(written) {
		return node.Pos
	}
	before := node.Text[:strings.Index(node.Text, written)+start]
	return text(node).Offset(utf8.RuneCountInString(before), utf8.RuneCountInString(written[start:end]))
}
