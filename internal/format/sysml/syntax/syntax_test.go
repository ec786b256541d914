package syntax

import (
	"os"
	"slices"
	"strings"
	"testing"
)

const depth = 20

func TestEveryFormIsRead(t *testing.T) {
	text, err := os.ReadFile("testdata/forms.sysml")
	if err != nil {
		t.Fatal(err)
	}
	root, problems := Parse("forms.sysml", Scan(string(text), 1e6), depth)
	for _, problem := range problems {
		t.Errorf("%s: %s", problem.Pos, problem.Message)
	}
	if len(root.Members) != 5 {
		t.Errorf("got %d packages, want 5", len(root.Members))
	}
}

func TestProblemsHaveTheirPlace(t *testing.T) {
	for text, want := range map[string][][2]int{
		"part def A {\n  port p : P\n  part b : B;\n}":    {{2, 12}},
		"part def A {\n  part b : ;\n  part c[2;\n}":      {{2, 12}, {3, 11}},
		"package P {\n  part def A {\n}":                  {{1, 11}},
		"part a;\n}\npart b;":                             {{2, 1}},
		"prat def A;":                                     {{1, 1}},
		"part def A { prat b : B; }":                      {{1, 14}},
		"part state : A;":                                 {{1, 6}},
		"part 'é;\npart b;":                               {{1, 6}},
		"part é; /* open\npart b;":                        {{1, 9}},
		"attribute a = 1 +;":                              {{1, 18}},
		"attribute a = 0,5;":                              {{1, 16}},
		"requirement r {\n  subject s : S\n}\npart b;":    {{2, 15}},
		"action a { first b then; }":                      {{1, 24}},
		"state s { transition first a accept S; }":        {{1, 38}},
		"part a; doc part b;":                             {{1, 13}},
		"part a { attribute r = 1 [1/h; }\npart b ! ;":    {{1, 30}, {2, 8}},
		"part a : A\n":                                    {{1, 10}},
		"use case u {\n  action a;\n  then b\n  then c;}": {{3, 8}},
	} {
		_, problems := Parse("test.sysml", Scan(text, 1e6), depth)
		var got [][2]int
		for _, problem := range problems {
			got = append(got, [2]int{problem.Pos.Line, problem.Pos.Column})
		}
		if !slices.Equal(got, want) {
			t.Errorf("%q: got %v, want problems at %v", text, problems, want)
		}
	}
}

func TestThenNeedsATarget(t *testing.T) {
	for _, text := range []string{"action a { action b; then; }", "action a { then [1]; }", "action a { then }", "state s { then { } }", "then"} {
		_, problems := Parse("test.sysml", Scan(text, 1e6), depth)
		if len(problems) != 1 || !strings.Contains(problems[0].Message, "leads nowhere") {
			t.Errorf("%q: got %v", text, problems)
		}
	}
}

func TestAProblemIsSkippedOnlyIfNothingThatIsReadIsLost(t *testing.T) {
	for text, want := range map[string]bool{
		"analysis def A { return draw <= ; }":               true,
		"analysis def A { return ref r { return sum(a; } }": true,
		"constraint c { state == on }":                      true,
		"calc def C { in part x : ; }":                      true,
		"requirement r { attribute a = 0,5; }":              true,
		"requirement r : ;\npart b;":                        true,
		"requirement r : R part b;":                         false,
		"part p { port q : Q attribute mtbf = 1; }":         false,
		"analysis def A { action a : ; }":                   false,
		"requirement r { part p : ; }":                      false,
		"requirement r { private import ; }":                false,
		"requirement r { subject s;\npart b;":               false,
		"requirement r { attribute a = \"; }\npart b;":      false,
		"part p { attribute failureRate = 1 2; }":           false,
	} {
		_, problems := Parse("test.sysml", Scan(text, 1e6), depth)
		if len(problems) == 0 || problems[0].Skipped != want {
			t.Errorf("%q: got %+v", text, problems)
		}
	}
}

func TestManySkippedProblemsLoseNothing(t *testing.T) {
	root, _ := Parse("test.sysml", Scan(strings.Repeat("calc c { return a < b; }\n", 2*mostProblems)+"part last;", 1e6), depth)
	if last := root.Members[len(root.Members)-1]; last.Name != "last" {
		t.Errorf("the last member is %q", last.Name)
	}
}

func TestMembersAfterAProblemAreKept(t *testing.T) {
	root, _ := Parse("test.sysml", Scan("part a : { part inner; }\npart b : B\npart c;", 1e6), depth)
	if last := root.Members[len(root.Members)-1]; len(root.Members) != 3 || last.Name != "c" {
		t.Errorf("got %d members, the last %q", len(root.Members), last.Name)
	}
}

func TestNestingIsLimited(t *testing.T) {
	for _, opening := range []string{"part a {", "attribute a = (", "if a { } else "} {
		text := strings.Repeat(opening, 1000)
		if strings.HasSuffix(opening, "(") {
			text = opening + strings.Repeat("(-", 1000)
		}
		if _, problems := Parse("test.sysml", Scan(text, 1e6), depth); len(problems) != 1 || !problems[0].TooDeep {
			t.Errorf("%q: got %v", opening, problems)
		}
	}
}
