package main

import (
	"cmp"
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/japanese"
	"golang.org/x/text/encoding/simplifiedchinese"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/unicode/norm"

	"github.com/modellint/modellint/internal/testkit/modeltest"
)

// everyFormat gives one probability, 0.05 + 0.95(1 - exp(-0.03504)), from a file of each format.
// NAME is a name in some script, and TIME, RATE and SHARE are spellings of 8760 h, 4e-6 /h and 0.05.
var everyFormat = map[string]string{
	".modellint.yaml": `version: 1
models: [my NAME, NAME tree.xml]
gates:
  - {analysis: "*/*/NAME", metric: probability, max: 9%}
rules: {undefined-metric: off}
`,
	"my NAME/yaml.model.yaml": `version: 1
mission: TIME
components:
  NAME: &whole {parts: {yes: , no: }}
  1.10: {<<: *whole, top: false}
  yes: {rate: RATE}
  no: {probability: SHARE}
`,
	"my NAME/NAME.model.json": `{"version": 1, "mission": "TIME",
  "components": {"NAME": {"parts": ["on"], "probability": "SHARE"}, "on": {"rate": "RATE"}}}
`,
	"my NAME/csv.model.yaml": `version: 1
mission: TIME
components: {ANAME: {failures: {NAME: {rate: RATE}}}, B: {failures: {off: {probability: SHARE}}}}
groups: {NAME: {members: [ANAME, B], cases: NAME cases.csv}}
`,
	"my NAME/NAME cases.csv": "faults;symptom\nANAME.NAME;NAME\nB.off;NAME\n",

	"my NAME/plantuml.model.yaml": "version: 1\ninclude: [../drawn NAME/NAME.puml]\n",
	"drawn NAME/NAME.puml":        "@startuml\ntitle Plant {mission = TIME}\n!include NAME parts.iuml\nNAME *-- ANAME : NAME\n@enduml\n",
	"drawn NAME/NAME parts.iuml":  "class ANAME {\n  failureRate = RATE\n}\nclass NAME {\n  {probability = SHARE}\n}\n",

	"my NAME/sysml.model.yaml": "version: 1\nmission: TIME\ninclude: [NAME.sysml]\ncomponents: {NAME: {probability: SHARE}}\n",
	"my NAME/NAME.sysml":       "package Plant {\n  import PNAME::*;\n  part def NAME { part a : ANAME; }\n}\n",
	"my NAME/NAME parts.sysml": "package PNAME {\n  part def ANAME { attribute failureRate = 4E-6 [1/h]; }\n}\n",

	"my NAME/prism.model.yaml": "version: 1\ninclude: [NAME.sm, NAME.csl]\nparameters: {rNAME: 4E-6}\n",
	"my NAME/NAME.sm": `ctmc
const double rNAME;
module m
  x : [0..1];
  [] x=0 -> rNAME : (x'=1);
endmodule
label "NAME" = x=1;
`,
	"my NAME/NAME.csl": "\"NAME\": 0.05 + 0.95 * P=? [ F<=8760 \"lost\" ]\nlabel \"lost\" = x=1;\n",

	"NAME tree.xml": `<?xml version="1.0" encoding="UTF-8"?>
<opsa-mef><define-fault-tree name="Plant">
  <define-gate name="NAME"><or><basic-event name="ANAME"/><basic-event name="B"/></or></define-gate>
  <define-basic-event name="ANAME"><exponential><float value="4E-6"/><system-mission-time/></exponential></define-basic-event>
  <define-basic-event name="B"><float value="0.05"/></define-basic-event>
</define-fault-tree></opsa-mef>
`,
	"my NAME/xmi.model.yaml": "version: 1\nmission: TIME\ninclude: [NAME.uml]\ncomponents: {NAME: {probability: SHARE}}\n",
	"my NAME/NAME.uml": `<?xml version="1.0" encoding="UTF-8"?>
<xmi:XMI xmlns:xmi="http://www.omg.org/spec/XMI/20131001" xmlns:uml="http://www.eclipse.org/uml2/5.0.0/UML" xmlns:p="urn:profile">
  <uml:Model xmi:id="m" name="Plant">
    <packagedElement xmi:type="uml:Class" xmi:id="a" name="ANAME"/>
    <packagedElement xmi:type="uml:Class" xmi:id="w" name="NAME">
      <ownedAttribute xmi:id="p" name="a" aggregation="composite" type="a"/>
    </packagedElement>
  </uml:Model>
  <p:Fallible base_Class="a" failureRate="RATE"/>
</xmi:XMI>
`,
}

// saving is one way to write the files.
type saving struct {
	name, time, rate, share string // NAME, TIME, RATE and SHARE, where they differ from the usual

	text, path, argument func(string) string // change the content, the names of files, and the command line
	only                 string              // the extensions of the files whose content changes, if not all
}

func encodedAs(code encoding.Encoding) func(string) string {
	return func(text string) string {
		saved, _ := code.NewEncoder().String(text) // empty, and so found out, if the code lacks a character
		return saved
	}
}

func replacing(old, new string) func(string) string {
	return func(text string) string { return strings.ReplaceAll(text, old, new) }
}

func (s saving) fill(text string) string {
	return strings.NewReplacer("NAME", cmp.Or(s.name, "Kühlgerät"), "TIME", cmp.Or(s.time, "8760 h"),
		"RATE", cmp.Or(s.rate, "4e-6 /h"), "SHARE", cmp.Or(s.share, "0.05")).Replace(text)
}

func changed(change func(string) string, text string) string {
	if change == nil {
		return text
	}
	return change(text)
}

func (s saving) write(t *testing.T, dir string, files map[string]string) {
	t.Helper()
	for name, text := range files {
		text = s.fill(text)
		if s.only == "" || slices.Contains(strings.Fields(s.only), filepath.Ext(name)) {
			text = changed(s.text, text)
		}
		name = filepath.Join(dir, changed(s.path, s.fill(name)))
		if err := os.MkdirAll(filepath.Dir(name), 0o755); err != nil {
			t.Fatal(err)
		}
		if err := os.WriteFile(name, []byte(text), 0o644); err != nil {
			t.Fatal(err)
		}
	}
}

// wantEveryFormatRead checks that a run passes with the right number from each format, and no finding or change.
func (s saving) wantEveryFormatRead(t *testing.T, dir string, args ...string) (output string) {
	t.Helper()
	output = wantExit(t, exitPassed, dir, append(args, "--format", "json")...)
	var result struct {
		Analyses []struct {
			ID      string
			Metrics struct{ Probability, Value float64 }
		}
		Findings, Changes []json.RawMessage
	}
	if err := json.Unmarshal([]byte(output), &result); err != nil {
		t.Fatal(err)
	}
	var ids []string
	for _, a := range result.Analyses {
		ids = append(ids, a.ID)
		if !modeltest.Close(a.Metrics.Probability+a.Metrics.Value, 0.0827115461, 1e-7) {
			t.Errorf("%s has %+v", a.ID, a.Metrics)
		}
	}
	want := strings.Split(s.fill("NAME tree/tree/NAME,NAME/structure/NAME,csv/fmmd/NAME,plantuml/structure/NAME,prism/property/NAME,"+
		"sysml/structure/NAME,xmi/structure/NAME,yaml/structure/1.10,yaml/structure/NAME"), ",")
	slices.Sort(ids)
	slices.Sort(want)
	if !slices.Equal(ids, want) || len(result.Findings)+len(result.Changes) > 0 {
		t.Errorf("%v gave %q with %s %s", args, ids, result.Findings, result.Changes)
	}
	return output
}

func TestFilesAsPeopleSaveThem(t *testing.T) {
	utf16 := func(order unicode.Endianness, mark unicode.BOMPolicy) func(string) string {
		return encodedAs(unicode.UTF16(order, mark))
	}
	declaring := func(label string, code encoding.Encoding) func(string) string {
		return func(text string) string { return encodedAs(code)(strings.Replace(text, "UTF-8", label, 1)) }
	}
	for title, s := range map[string]saving{
		"clean":                     {},
		"byte-order mark":           {text: func(text string) string { return "\ufeff" + text }},
		"UTF-16":                    {text: utf16(unicode.LittleEndian, unicode.UseBOM), name: "冷却𠮷"},
		"UTF-16, big end":           {text: utf16(unicode.BigEndian, unicode.UseBOM)},
		"UTF-16 with no mark":       {text: utf16(unicode.LittleEndian, unicode.IgnoreBOM), name: "Насос"},
		"Windows-1252":              {text: encodedAs(charmap.Windows1252)},
		"Windows-1252 in one file":  {text: encodedAs(charmap.Windows1252), only: ".csv .iuml .sysml .uml", name: "Cœur"},
		"declared Windows-1251":     {text: declaring("windows-1251", charmap.Windows1251), only: ".xml .uml", name: "Насос"},
		"declared Shift-JIS":        {text: declaring("Shift_JIS", japanese.ShiftJIS), only: ".xml .uml", name: "ポンプ表"},
		"CRLF":                      {text: replacing("\n", "\r\n")},
		"CR":                        {text: replacing("\n", "\r")},
		"no final newline":          {text: strings.TrimSpace},
		"Hindi":                     {name: "पंपसेट"},
		"Thai":                      {name: "ปั๊มน้ำ"},
		"Arabic":                    {name: "مضخّة"},
		"decomposed text":           {text: norm.NFD.String, name: "펌프é"},
		"decomposed in some files":  {text: norm.NFD.String, only: ".csv .iuml .sysml .sm .uml .json"},
		"decomposed file names":     {path: norm.NFD.String},
		"decomposed command line":   {argument: norm.NFD.String},
		"decomposed XML references": {text: replacing("ü", "u&#x308;"), only: ".xml .uml"},
		"units with no space":       {time: "8760h", rate: "4E-6/h", share: "5%"},
		"units in words":            {time: "8760 hours", rate: "4000 fit", share: "5 %"},
		"other units":               {time: "1 Year", rate: "0.03504 per year", share: "5\u00a0%"},
	} {
		t.Run(title, func(t *testing.T) {
			t.Parallel()
			clean, dir := t.TempDir(), t.TempDir()
			saving{name: s.name}.write(t, clean, everyFormat)
			wantExit(t, exitPassed, clean, "update")
			baselines, _ := filepath.Glob(filepath.Join(clean, ".modellint", "baseline", "*")) // the pattern is well formed
			for _, name := range baselines {
				text, err := os.ReadFile(name)
				if err != nil {
					t.Fatal(err)
				}
				s.write(t, dir, map[string]string{strings.TrimPrefix(name, clean): string(text)})
			}
			s.write(t, dir, everyFormat)
			argument := func(text string) string { return changed(s.argument, s.fill(text)) }

			result := s.wantEveryFormatRead(t, dir, "check")
			s.wantEveryFormatRead(t, dir, "check", argument("my NAME"), argument("NAME tree.xml"))
			s.write(t, dir, map[string]string{"result.json": result})
			s.wantEveryFormatRead(t, dir, "merge", "result.json")
			wantExit(t, exitPassed, dir, "explain", argument("prism/property/NAME"), "--set", argument("rNAME=1e-6"))
		})
	}
}

func TestWhatIsAmbiguousInAFileIsNamed(t *testing.T) {
	strayByte := func(text string) string {
		at := strings.LastIndexByte(strings.TrimSpace(text), '\n')
		return text[:at] + "\xa0" + text[at:]
	}
	for _, c := range []struct {
		saving
		files string // each is saved so in turn
		cause string
	}{
		{saving{text: encodedAs(charmap.Windows1251), name: "Насос"}, ".yaml .json .csv .iuml .sysml .csl .xml .uml", "code page"},
		{saving{text: encodedAs(japanese.ShiftJIS), name: "ポンプ"}, ".csv .puml", "code page"},
		{saving{text: encodedAs(simplifiedchinese.GBK), name: "冷却水泵"}, ".csv .sm", "code page"},
		{saving{text: strayByte}, ".json .csv .puml .sysml .sm .xml .uml", "0xA0"},
		{saving{text: replacing("8760 h", "8,760 h")}, ".yaml .json .puml", "comma"},
		{saving{text: replacing("4e-6", "4,000e-9")}, ".json .iuml .uml", "comma"},
		{saving{text: replacing("0.05", "0,05")}, ".json .iuml .xml", "comma"},
	} {
		for _, c.only = range strings.Fields(c.files) {
			t.Run(fmt.Sprint(c.cause, c.name, c.only), func(t *testing.T) {
				dir := t.TempDir()
				c.write(t, dir, everyFormat)
				code, output := runIn(t, dir, nil, "check")
				if said := strings.ReplaceAll(output, "command", ""); code == exitPassed || !strings.Contains(said, c.cause) {
					t.Errorf("exit %d, want a failure that says %q:\n%s", code, c.cause, output)
				}
			})
		}
	}
}
