package terminal_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/modellint/modellint/internal/diag/rule"
	"github.com/modellint/modellint/internal/diag/source"
	"github.com/modellint/modellint/internal/diag/terminal"
)

func TestALineHoldsNoCommand(t *testing.T) {
	for _, text := range []string{"::error::x", " \t::add-mask::x", "\n:::stop", "a ##[error]b", "a ###[[b", "\x1b[2J", "a\rb", "\u202eabc"} {
		line := terminal.Line(text)
		if strings.HasPrefix(strings.TrimSpace(line), "::") || strings.Contains(line, "##[") || strings.ContainsAny(line, "\n\r\x1b\u202e") {
			t.Errorf("%q became %q", text, line)
		}
	}
}

func TestAFindingIsUnderlinedByTheWidthOfItsCharacters(t *testing.T) {
	finding := terminal.Finding{Rule: "r", Level: rule.Notice, Pos: source.Pos{File: "f", Line: 1, Column: 5, Width: 99}, Source: "水泵: 水泵"}
	text := terminal.Findings(slices.Repeat([]terminal.Finding{finding}, 8), false)
	if strings.Count(text, "|       ^^^^\n") != 3 || !strings.Contains(text, "5 more") {
		t.Error(text)
	}
}

func TestRepeatedWarningsAreGroupedAcrossFilesAndErrorsAreNot(t *testing.T) {
	var findings []terminal.Finding
	for i := range 100 {
		pos := source.Pos{File: fmt.Sprintf("f%03d", i), Line: 1}
		findings = append(findings,
			terminal.Finding{Rule: "often", Level: rule.Warning, Pos: pos},
			terminal.Finding{Rule: "broken", Level: rule.Error, Pos: pos})
	}
	findings = append(findings, terminal.Finding{Rule: "once", Level: rule.Warning, Pos: source.Pos{File: "g"}})
	text := terminal.Findings(findings, false)
	for part, want := range map[string]int{"[often]": 4, "[broken]": 100, "[once]": 1, "97 more such warnings in f003, f004, f005 and 94 more": 1} {
		if got := strings.Count(text, part); got != want {
			t.Errorf("%q stands %d times, want %d", part, got, want)
		}
	}
}
