package syntax

import (
	"os"
	"testing"

	"github.com/modellint/modellint/internal/diag/rule"
	"github.com/modellint/modellint/internal/format"
	"github.com/modellint/modellint/internal/format/plantuml/preprocess"
)

const depth = 20

func diagrams(text string) []preprocess.Diagram {
	return preprocess.Read(&format.File{Path: "test.puml", Data: []byte(text)}, &format.Session{Findings: &rule.Findings{}})
}

func kindOf(d *Diagram) string {
	switch {
	case d.Sequence != nil:
		return "sequence"
	case d.Structure != nil:
		return "structure"
	case d.Machine != nil:
		return "machine"
	case d.Activity != nil:
		return "activity"
	}
	return d.Other
}

func TestEveryFormIsRead(t *testing.T) {
	text, err := os.ReadFile("testdata/forms.puml")
	if err != nil {
		t.Fatal(err)
	}
	for _, each := range diagrams(string(text)) {
		if d := Parse(&each, depth); len(d.Problems) > 0 || kindOf(d) != each.Heading {
			t.Errorf("%s: read as %s, with the problems %v", each.Pos, kindOf(d), d.Problems)
		}
	}
}

func TestKindIsFoundFromAllLines(t *testing.T) {
	for text, want := range map[string]string{
		"A --> B":                                  "sequence",
		"A --> B\nB : text":                        "structure",
		"A --> B\nB --> [*]":                       "machine",
		"actor A\nA --> (B)":                       "structure",
		"Header *-- Title\nNote --> Set":           "structure",
		"title ==Overview\n:only;":                 "activity",
		"robust \"Web\" as W\n@0\nW is Idle":       "timing",
		"title start\nstate stop\nstop --> Legend": "machine",
	} {
		if d := Parse(&diagrams(text)[0], depth); kindOf(d) != want || len(d.Problems) > 0 {
			t.Errorf("%q: read as %s with %v, want %s", text, kindOf(d), d.Problems, want)
		}
	}
}

func TestProblemsHaveTheirPlace(t *testing.T) {
	for text, want := range map[string][][2]int{
		"start\n  if (a) then\n:x;\nstop":                    {{2, 3}},
		"start\n:x;\nendif\nstop":                            {{3, 1}},
		"start\n:x\n:y;\nstop":                               {{2, 1}},
		"start\n:x;\nfrok\n:y;\n wat\nstop":                  {{3, 1}, {5, 2}},
		"start\nfork\n:a;\nfork again\n:b;\nstop":            {{2, 1}},
		"start\nwhile (a)\nif (b) then\n:x;\nendwhile\nstop": {{3, 1}},
		"start\nif (a) then\n:x;\nelse\n:y;\nelse\nendif":    {{6, 1}},
		"start\nswitch (a)\n:x;\nendswitch":                  {{3, 1}},
		"start\n:x;\nnote left\n:y;\nstop":                   {{3, 1}},
		"start\n:x;\n-> label\n:y;\nstop":                    {{3, 1}},
		"participant A\nalt x\nA -> B\nactivate B":           {{2, 1}},
		"participant A\nA -> B\nelse\nactivate B":            {{3, 1}},
		"participant A\nreturn x":                            {{2, 1}},
		"class A {\nx : int\nclass B\nA *-- B":               {{1, 1}},
		"class A {\nx : int\nclass B {\n}\nA *-- B":          {{1, 1}},
		"class A\nclass B\nA *-- \"2 B":                      {{3, 1}},
		"class A\npackage P {\nclass B":                      {{2, 1}},
		"[*] --> A\nstate A {\n[*] --> B":                    {{2, 1}},
		"[*] --> A\nA --> [*]\nA -- B":                       {{3, 1}},
	} {
		problems := Parse(&diagrams(text)[0], depth).Problems
		if len(problems) != len(want) {
			t.Errorf("%q: got %v, want problems at %v", text, problems, want)
			continue
		}
		for i, problem := range problems {
			if [2]int{problem.Pos.Line, problem.Pos.Column} != want[i] {
				t.Errorf("%q: got %v, want a problem at %v", text, problem, want[i])
			}
		}
	}
}
