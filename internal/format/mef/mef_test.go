package mef_test

import (
	"bytes"
	"math/rand/v2"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/modellint/modellint/internal/format/mef"
	"github.com/modellint/modellint/internal/model/analysis"
	"github.com/modellint/modellint/internal/solve/faulttree"
	"github.com/modellint/modellint/internal/solve/prob"
	"github.com/modellint/modellint/internal/testkit/modeltest"
)

func analyze(t testing.TB, text string) modeltest.Outcome {
	t.Helper()
	return modeltest.AnalyzeFiles(t, "t.xml", map[string]string{"t.xml": text})
}

const wellFormed = `<?xml version='1.0'?>
<!-- <not-the-root> -->
<!DOCTYPE opsa-mef SYSTEM "never-fetched.dtd">
<m:opsa-mef xmlns:m="urn:example">
  <m:define-gate name = 'top' ><m:label>R&amp;D <![CDATA[<1>]]>
     &#xe9;t&#233;</m:label><?note?><m:event name=" pömpe "></m:event></m:define-gate>
  <m:define-basic-event name="p&#246;mpe"><m:float
    value="+.25E0"/></m:define-basic-event>
</m:opsa-mef >`

func TestTheFormsOfXML(t *testing.T) {
	o := analyze(t, wellFormed)
	o.WantFindings()
	o.Want("tree/top", analysis.Probability, 0.25)
	top := o.Get("tree/top").Artefact.(interface{ FaultTree() faulttree.Node }).FaultTree()
	if got := top.(*faulttree.Gate).Label; got != "R&D <1> été" {
		t.Errorf("the label is %q", got)
	}
}

func TestMalformedXML(t *testing.T) {
	for text, want := range map[string]string{
		"<opsa-mef>\n<define-gate name=\"g\">":                            "syntax:2",
		"<opsa-mef>\n<model-data>\n</opsa-mef>":                           "syntax:3",
		"<opsa-mef>\n<define-gate name=g/></opsa-mef>":                    "syntax:2",
		"<opsa-mef>\n<define-gate name=\"g/>\n<a b=\"\"/></opsa-mef>":     "syntax:2",
		"<opsa-mef>\n<define-gate name=\"g\" name=\"h\"/></opsa-mef>":     "syntax:2",
		"<opsa-mef><label>\n&nbsp;</label></opsa-mef>":                    "syntax:2",
		"<opsa-mef>\n<!-- open</opsa-mef>":                                "syntax:2",
		"<opsa-mef/>\n<opsa-mef/>":                                        "syntax:2",
		"<opsa-mef>\n<model-data>0.5</model-data></opsa-mef>":             "syntax:2",
		"\n<!DOCTYPE opsa-mef [<!ENTITY a SYSTEM \"a.xml\">]><opsa-mef/>": "syntax:2",
		"<opsa-mef>\n<model-data colour=\"red\"/></opsa-mef>":             "unknown-key:2",
		"<opsa-mef>\n<define-gates/></opsa-mef>":                          "unknown-key:2",
		"<opsa-mef>\n<define-gate name=\"g\"/></opsa-mef>":                "missing-key:2",
		"<opsa-mef>\n" + strings.Repeat("<and>", 1000):                    "limit-exceeded:2",
	} {
		t.Run(text[:min(len(text), 60)], func(t *testing.T) { analyze(t, text).WantFindings(want) })
	}
}

func TestPositionsCountCharacters(t *testing.T) {
	o := analyze(t, `<opsa-mef><!-- é --><define-gate name="g"><gate name="ünknown"/></define-gate></opsa-mef>`)
	if pos := o.Findings[0].Pos; pos.Column != 55 || pos.Width != 7 {
		t.Errorf("got %+v", pos)
	}
}

func TestWrittenNamesAreLegalAndDistinct(t *testing.T) {
	top := &faulttree.Gate{Name: "Station.Cpu[1]", Op: faulttree.And}
	for _, name := range []string{"a.b", "a b", "a-b", "A-B", "a-b_2", "1", "泵", "", "<&>", "my top"} {
		top.Inputs = append(top.Inputs, &faulttree.Event{Name: name, Chance: prob.Of(0.5)})
	}
	var out bytes.Buffer
	if err := mef.Write(&out, "my top", top, nil); err != nil {
		t.Fatal(err)
	}
	o := analyze(t, out.String())
	o.WantFindings()
	o.Want("tree/my-top", analysis.Probability, 1.0/1024)
}

const everything = `<opsa-mef><define-fault-tree name="F"><define-component name="C" role="private"><define-gate name="g"><atleast min="2">
<event name="a"/><event name="b"/><not><house-event name="h"/></not></atleast></define-gate></define-component><define-house-event name="h"/></define-fault-tree>
<define-CCF-group name="G" model="MGL"><members><basic-event name="a"/><basic-event name="b"/></members><distribution><switch><case><bool value="1"/>
<periodic-test><parameter name="p"/><int value="1"/><int value="7"/><int value="0"/><system-mission-time/></periodic-test></case><pi/></switch></distribution>
<factor level="2"><histogram><int value="0"/><bin><int value="1"/><int value="1"/></bin></histogram></factor></define-CCF-group>
<define-parameter name="p" unit="fit"><float value="2e1"/></define-parameter></opsa-mef>`

func saysSomething(t *testing.T, text string) {
	if o := analyze(t, text); len(o.Findings) == 0 && len(o.Analyses) == 0 {
		t.Errorf("neither a finding nor an analysis for:\n%s", text)
	}
}

func TestDamagedFilesGetAnAnswer(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	token := regexp.MustCompile(`<[^<>]*/>|"[^"]*"|(?s:.)`)
	values := []string{`"0"`, `"-1"`, `"3"`, `"1e308"`, `""`, `"alpha-factor"`, `"beta-factor"`, `"F.C.g"`}
	for round := range 2000 {
		tokens := token.FindAllString([]string{everything, everything, wellFormed}[round%3], -1)
		wholes := slices.DeleteFunc(r.Perm(len(tokens)), func(i int) bool { return len(tokens[i]) < 3 })
		switch at := wholes[0]; round % 5 {
		case 0:
			tokens = tokens[:r.IntN(len(tokens))]
		case 1:
			tokens[r.IntN(len(tokens))] = tokens[r.IntN(len(tokens))]
		case 2:
			tokens[at] = ""
		case 3:
			tokens[at] += tokens[wholes[1]]
		default:
			tokens[at] = regexp.MustCompile(`"[^"]*"`).ReplaceAllString(tokens[at], values[r.IntN(len(values))])
		}
		saysSomething(t, strings.Join(tokens, ""))
	}
}

func FuzzRead(f *testing.F) {
	f.Add(wellFormed)
	f.Add(everything)
	f.Fuzz(saysSomething)
}
