package csv

import (
	"bytes"
	stdcsv "encoding/csv"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"

	"github.com/modellint/modellint/internal/diag/limit"
	"github.com/modellint/modellint/internal/diag/rule"
	"github.com/modellint/modellint/internal/format"
	"github.com/modellint/modellint/internal/model"
	"github.com/modellint/modellint/internal/model/document"
)

// read returns the cases of a saved file, and its findings as "rule:line".
func read(t testing.TB, saved string) (*document.Node, []string) {
	t.Helper()
	file, err := format.NewFile("cases.csv", []byte(saved))
	if err != nil {
		t.Skip(err)
	}
	session := &format.Session{Findings: &rule.Findings{}, Limits: limit.Values{limit.Nodes.Name: 1000}}
	list := Cases(file, session)
	var findings []string
	for _, finding := range session.Findings.All() {
		findings = append(findings, fmt.Sprintf("%s:%d", finding.Rule.ID, finding.Pos.Line))
	}
	if list.Broken != (session.Findings.Errors() > 0) {
		t.Errorf("broken is %t with the findings %v", list.Broken, findings)
	}
	return list, findings
}

func cells(item *document.Node) (all []string) {
	for _, node := range append(slices.Clone(item.Get("faults").Items), item.Get("state"), item.Get("effect"), item.Get("symptom")) {
		all = append(all, textOf(node))
	}
	return all
}

func encoded(t *testing.T, code encoding.Encoding, text string) string {
	saved, err := code.NewEncoder().String(text)
	if err != nil {
		t.Fatal(err)
	}
	return saved
}

func TestSheetsAsSpreadsheetsSaveThem(t *testing.T) {
	const plain = "faults,state,effect,symptom\nR.open,,\"5\"\" gap,\nwide\",Élevé\n\"R.short, T.hot\",test,,none\n"
	const tabs = "faults\tstate\teffect\tsymptom\r\nR.open\t\t\"5\"\" gap,\nwide\"\tÉlevé\r\nR.short, T.hot\ttest\t\tnone\r\n"
	semicolons := strings.ReplaceAll(tabs, "\t", ";")
	want := [][]string{{"R.open", "", "5\" gap,\nwide", "Élevé"}, {"R.short", "T.hot", "test", "", "none"}}
	for name, saved := range map[string]string{
		"plain":            plain,
		"mark":             "\ufeff" + plain,
		"old Mac":          strings.ReplaceAll(plain, "\n", "\r"),
		"no last line end": strings.TrimSpace(plain),
		"Windows-1252":     encoded(t, charmap.Windows1252, semicolons),
		"UTF-16":           encoded(t, unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), tabs),
		"sep line":         "sep=;\r\n" + semicolons,
		"stale sep line":   "sep=;,,,\n" + plain,
		"title":            "\"Faults\" and symptoms, rev. 3;;;\n;;;\n" + semicolons + ";;;\n\n",
		"header again":     plain + "faults,state,effect,symptom\n",
		"other order, case and columns": "No., Symptom ,Fault 1,Fault 2,Reviewed,EFFECT,Operational state,,\n" +
			"1,Élevé\u00a0, R.open,,yes, \"5\"\" gap,\nwide\" \n,,,,heading\n2,none,R.short,T.hot,,,test,,,,\n",
		"lists in a cell": strings.Replace(strings.Replace(plain, "R.short, T.hot", "R.short;\nT.hot", 1), "R.open", "[R.open]", 1),
	} {
		list, findings := read(t, saved)
		if !slices.EqualFunc(list.Items, want, func(item *document.Node, want []string) bool { return slices.Equal(cells(item), want) }) || findings != nil {
			t.Errorf("%s: %d cases, with the findings %v", name, len(list.Items), findings)
		}
	}
}

func TestEachFaultIsAtItsOwnPlace(t *testing.T) {
	list, _ := read(t, "title\n\neffect,faults,symptom\n\"two\nlinés\",\"Ä.x,  B.open\",5\" gap\n")
	item := list.Items[0]
	if pos := item.Get("faults").Items[1].Pos; pos.Line != 5 || pos.Column != 15 || pos.Width != 6 || item.Get("symptom").Text != `5" gap` {
		t.Errorf("B.open is at %+v, in the case %q", pos, cells(item))
	}
}

func TestWhatIsAmbiguousIsReported(t *testing.T) {
	for saved, want := range map[string]string{
		"":                                                       "ambiguous-sheet:1",
		"R.open,Low\n":                                           "ambiguous-sheet:1",
		"title\nfaults,symtom\n":                                 "ambiguous-sheet:2",
		"\"faults,state,effect,symptom\";\n":                     "ambiguous-sheet:1",
		"faults,symptom,Symptom\n":                               "ambiguous-sheet:1",
		"faults,symptom,faults\n":                                "ambiguous-sheet:1",
		"faults,symptom\nR.open,T.open,Low\n":                    "ambiguous-sheet:2",
		"faults,,symptom\nR.open,T.open,Low\n":                   "ambiguous-sheet:2",
		"faults,symptom\nR.open,\"Low\nR.short,High\n":           "syntax:2",
		"faults,symptom\nR.open,\"Low\" or so\n":                 "syntax:2",
		"faults,symptom\nR.open,Low\n,High\n":                    "missing-key:3",
		"faults,symptom\nR.open,#NAME?\n":                        "invalid-value:2",
		"faults,symptom,stat\nR.open,Low,test\n":                 "doubtful-column:1",
		"faults,2nd fault,symptom\nR.open,T.hot,Low\n":           "doubtful-column:1",
		"PK\x03\x04":                                             "unreadable-file:0",
		"<?xml version='1.0'?>":                                  "unreadable-file:0",
		"faults,symptom\n" + strings.Repeat("R.open,Low\n", 300): "limit-exceeded:252",
	} {
		if _, findings := read(t, saved); !slices.Equal(findings, []string{want}) {
			t.Errorf("%.60q: got %v, want %s", saved, findings, want)
		}
	}
}

func TestAnyTextReadsBackAndNoneStartsAFormula(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	pieces := []string{"=", "+", "-", "@", "'", `"`, ",", ";", "\t", "\n", " ", "é", "x", "1", "[", "]", "true", "#", "!", "|", "."}
	text := func() (text string) {
		for text == "" {
			for range 1 + random.IntN(4) {
				text += pieces[random.IntN(len(pieces))]
			}
			text = strings.TrimSpace(text)
		}
		return text
	}
	for range 3000 {
		c := &model.Case{Faults: []model.Text{{Value: text()}, {Value: text()}}, State: model.Text{Value: text()},
			Effect: text(), Symptom: model.Text{Value: text()}, Notes: []model.Note{{Column: text(), Text: text()}}}
		var out bytes.Buffer
		if err := Write(&out, "", []*model.Case{c}); err != nil {
			t.Fatal(err)
		}
		list, findings := read(t, out.String())
		want := []string{c.Faults[0].Value, c.Faults[1].Value, c.State.Value, c.Effect, c.Symptom.Value}
		if findings != nil || !slices.Equal(cells(list.Items[0]), want) || textOf(list.Items[0].Get("notes", c.Notes[0].Column)) != c.Notes[0].Text {
			t.Fatalf("%+v was written as %q, and read with the findings %v", c, out.String(), findings)
		}
		written, marked := strings.CutPrefix(out.String(), "\ufeff")
		rows, err := stdcsv.NewReader(strings.NewReader(written)).ReadAll()
		if err != nil || !marked {
			t.Fatalf("%q: %v", out.String(), err)
		}
		for _, cell := range slices.Concat(rows...) {
			for piece := range strings.FieldsFuncSeq(cell, func(r rune) bool { return r == ';' || r == '\t' || r == '\n' }) {
				if strings.ContainsAny(piece[:1], "=+-@") {
					t.Fatalf("%q can start a formula", cell)
				}
			}
		}
	}
}

func textOf(node *document.Node) string {
	if node == nil {
		return ""
	}
	return node.Text
}

func FuzzCases(f *testing.F) {
	f.Add("sep=;\ntitle\nfaults;state;effect;symptom;note\n\"A.x; \"\"B,1\"\".y\";test;'=1;Low;n\n")
	f.Fuzz(func(t *testing.T, saved string) {
		list, _ := read(t, saved)
		for _, item := range list.Items {
			if len(item.Get("faults").Items) == 0 || item.Pos.Line < 2 {
				t.Errorf("a case at %s has the cells %q", item.Pos, cells(item))
			}
		}
	})
}
