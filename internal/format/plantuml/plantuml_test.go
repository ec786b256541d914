package plantuml_test

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/modellint/modellint/internal/diag/limit"
	"github.com/modellint/modellint/internal/diag/rule"
	"github.com/modellint/modellint/internal/model/analysis"
	"github.com/modellint/modellint/internal/testkit/modeltest"
)

const examples = "../../../examples/"

// uml puts lines into a diagram named d, so that the first of them is line 2.
func uml(lines ...string) string { return "@startuml d\n" + strings.Join(lines, "\n") + "\n@enduml\n" }

func convert(t *testing.T, text string) modeltest.Converted {
	t.Helper()
	c := modeltest.Convert(t, "test.puml", map[string]string{"test.puml": text}, nil)
	c.WantSound()
	return c
}

func TestExamplesGiveTheNumbersOfTheNativeModels(t *testing.T) {
	for name, keys := range map[string][]string{
		"ramp-meter": {"activity/control-cycle"},
		"door":       {"usage/system", "use-case/unlock", "use-case/enrol", "activity/unlock"},
	} {
		drawn := modeltest.AnalyzePath(t, examples+"plantuml/"+name+".puml")
		drawn.WantSameAs(modeltest.AnalyzePath(t, examples+name+".model.yaml"), keys...)
		if len(drawn.Findings) != len(drawn.Of(rule.OptimisticUsage)) { // the door earns that in any format
			t.Error(drawn.Report())
		}
	}
}

func TestNumbersBesideADrawing(t *testing.T) {
	files := map[string]string{
		"d.puml":       uml("abstract Base {", "failureProbability = 0.5", "}", "Base <|-- Pump", `Plant *-- "*" Pump`),
		"m.model.yaml": "version: 1\ninclude: [d.puml]\ncomponents:\n  Base: {probability: 0.1, top: true}\n  Plant: {parts: {Pump: {count: 2, needs: 1}}}",
	}
	outcome := modeltest.AnalyzeFiles(t, "m.model.yaml", files)
	outcome.Want("structure/Plant", analysis.Probability, 0.01)
	outcome.Want("structure/Base", analysis.Probability, 0.1)
}

func TestDiagramsAreNamedByHeadingTitleOrFile(t *testing.T) {
	c := convert(t, "text before\n@startuml \"one.png\"\n:a;\n@enduml\n@startuml\ntitle **Two**\n:a;\n@enduml\n"+
		"@startuml\n:a;\n@enduml\n@startuml(id=four)\n:a;\n@enduml\n@startmindmap\n* x\n@endmindmap")
	if got := fmt.Sprint(c.Source.Document.Get("activities").Keys()); got != "[one Two test four]" {
		t.Errorf("got %s", got)
	}
	c.WantFindings("skipped-diagram:15")
}

func TestBrokenFilesAreNeverWhole(t *testing.T) {
	for text, want := range map[string]string{
		"@startuml\n:a;": "syntax:1",
		"@startuml\n:a;\n@startuml\n:b;\n@enduml":            "syntax:1",
		uml(":a;", "/' open", ":b;") + "'/\n":                "syntax:1",
		uml(":a;", "Person(a)", ":b;"):                       "syntax:3",
		uml("!include absent.puml", ":a;"):                   "unreadable-file:2",
		uml("!include ../outside.puml", ":a;"):               "unreadable-file:2",
		uml("!include test.puml", ":a;"):                     "include-cycle:2",
		uml(":a;", "!if 1", ":b;"):                           "syntax:3",
		uml(":a {probability = 2};"):                         "invalid-value:2",
		uml(":a {probability = 0,5};"):                       "invalid-value:2",
		uml(":a {probabilty = 0.5};"):                        "unknown-key:2",
		uml(":a {failureRate = 1e-6};"):                      "unknown-key:2",
		uml("A -> B : pay {probability = 0.1}"):              "unknown-key:2",
		uml("A o-- B : {probability = 0.1}"):                 "unknown-key:2",
		uml(":a;", "goto nowhere"):                           "unknown-name:3",
		uml("!procedure f()", "f()", "!endprocedure", "f()"): "limit-exceeded:3",
	} {
		c := convert(t, text)
		c.WantFindings(want)
		if !c.Source.Unreliable {
			t.Errorf("%q counts as whole", text)
		}
	}
}

func TestGrowthIsLimited(t *testing.T) {
	doubling := []string{`!$a = "x"`}
	var refs strings.Builder
	for i := range 60 {
		doubling = append(doubling, "!$a = $a + $a")
		fmt.Fprintf(&refs, "@startuml s%d\nref over A : s%d\nref over A : s%[2]d\n@enduml\n", i, i+1)
	}
	for _, text := range []string{
		uml(doubling...), refs.String(), uml(strings.Repeat("fork\n", 1000)), uml("A -> B", strings.Repeat("break\nend\n", 1000)),
		uml("state a", "state "+strings.Repeat("a.", 1000)+"b"), uml("fork", strings.Repeat("fork again\n:a;\n", 200), "end fork"),
		uml(strings.Repeat(":a;\n", 10_000)),
	} {
		limits := limit.Values{limit.MacroBytes.Name: 1 << 16, limit.Unfolded.Name: 1000, limit.Branches.Name: 100, limit.TextBytes.Name: 30_000}
		if c := modeltest.Convert(t, "test.puml", map[string]string{"test.puml": text}, limits); len(c.Of(rule.LimitExceeded)) != 1 || !c.Source.Unreliable {
			t.Errorf("%.40q: got\n%.500s", text, c.Report())
		}
	}
}

func FuzzRead(f *testing.F) {
	paths, _ := filepath.Glob(examples + "plantuml/*.puml") // the pattern is well formed
	for _, path := range append(paths, "syntax/testdata/forms.puml") {
		text, err := os.ReadFile(path)
		if err != nil {
			f.Fatal(err)
		}
		for diagram := range strings.SplitAfterSeq(string(text), "@enduml") {
			f.Add(diagram)
		}
	}
	f.Add(macros)
	f.Add(choices)
	f.Fuzz(func(t *testing.T, text string) { modeltest.WantRead(t, "test.puml", text) })
}

// BenchmarkRead reads and decodes 100,000 lines of each kind of diagram.
func BenchmarkRead(b *testing.B) {
	for _, kind := range [][2]string{
		{"activity", "|Lane|\n:step # {probability = 1e-6};\nif (ok #?) then (yes)\nfork\n:left #;\nfork again\n:right #;\nend fork\nelse (no)\nendif\n"},
		{"sequence", "A -> B ++ : ask #\nalt good {probability = 0.9}\nB -> C# : store\nelse\nloop\nB -> B : retry\nend\nend\nnote left : text\nreturn done\n"},
		{"class", "class Unit# {\n+name : String\nfailureRate = 1e-6 /h\n}\nclass Cell#\nclass Kind#\nUnit# \"1\" *-- \"2\" Cell# : cells\nKind# <|-- Cell#\nUnit# ..> Kind#\n' comment\n"},
		{"state", "state S# {\n[*] --> A#\nA# --> B# : go [x > 1]\nB# --> A# : after(1 s)\nB# : text\n}\nS# --> F# : fail {rate = 1e-6 /h}\nF# --> S# : mend\nF# : failed\n' comment\n"},
	} {
		var text strings.Builder
		for i := range 10_000 {
			text.WriteString(strings.ReplaceAll(kind[1], "#", fmt.Sprint(i)))
		}
		files := map[string]string{"large.puml": uml(text.String())}
		b.Run(kind[0], func(b *testing.B) {
			b.ReportAllocs()
			for b.Loop() {
				modeltest.Convert(b, "large.puml", files, nil).WantFindings()
			}
		})
	}
}
