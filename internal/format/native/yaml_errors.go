package native

import (
	"bytes"
	"regexp"
	"strconv"
	"strings"

	"github.com/modellint/modellint/internal/diag/limit"
	"github.com/modellint/modellint/internal/diag/rule"
)

// yamlRemedies pairs words of the parser's messages with what usually lies behind them.
var yamlRemedies = [][2]string{
	{"alphabetic or numeric", `put a value that starts with * or & in quotes, as in "*"`},
	{"unknown anchor", `put a value that starts with * in quotes, or define the anchor above`},
	{"tab character", "indent with spaces"},
	{"cannot start any token", "indent with spaces, not tabs, and put a value that starts with @, % or ` in quotes"},
	{"mapping values", "check the indentation, and put a value that holds \": \" in quotes"},
	{"expected ','", "close the bracket, and put a value that holds [ ] { } or a comma in quotes"},
	{"control characters", "remove the unprintable character"},
	{"", "check the indentation, brackets and quotes here and just below"},
}

func (b *builder) reportYAMLError(err error) {
	pos, problem := b.file.Start(), strings.TrimPrefix(err.Error(), "yaml: ")
	if located := regexp.MustCompile(`(?s)^line (\d+): (.*)`).FindStringSubmatch(problem); located != nil {
		pos.Line, _ = strconv.Atoi(located[1])
		problem = located[2]
	} else if anchor := regexp.MustCompile(`unknown anchor '(.*)'`).FindStringSubmatch(problem); anchor != nil {
		before, _, _ := bytes.Cut(b.file.Data, []byte("*"+anchor[1]))
		pos.Line += bytes.Count(before, []byte("\n"))
	}
	if strings.Contains(problem, "max depth") {
		b.refuse(pos, limit.Nesting)
		return
	}
	if line := lineWithHardSpace(b.file.Data, pos.Line); line > 0 {
		pos.Line = line
		b.Findings.Add(rule.Syntax, pos, "not valid YAML: %s; this line has a no-break space, as text copied from a page does, so type its spaces again", problem)
		return
	}
	for _, remedy := range yamlRemedies {
		if strings.Contains(problem, remedy[0]) {
			b.Findings.Add(rule.Syntax, pos, "not valid YAML: %s; %s", problem, remedy[1])
			return
		}
	}
}

// lineWithHardSpace finds a no-break space where YAML needs a plain one, on a line or next to it.
func lineWithHardSpace(text []byte, near int) int {
	number := 0
	for line := range bytes.Lines(text) {
		number++
		if number > near+1 {
			break
		}
		if number >= near-1 && (bytes.HasPrefix(bytes.TrimLeft(line, " -"), []byte("\u00a0")) || bytes.Contains(line, []byte(":\u00a0"))) {
			return number
		}
	}
	return 0
}
