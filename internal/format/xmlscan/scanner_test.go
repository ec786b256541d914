package xmlscan_test

import (
	"bytes"
	"encoding/xml"
	"fmt"
	"io"
	"slices"
	"strings"
	"testing"

	"github.com/modellint/modellint/internal/diag/limit"
	"github.com/modellint/modellint/internal/diag/rule"
	"github.com/modellint/modellint/internal/format"
	"github.com/modellint/modellint/internal/format/xmlscan"
)

func fileOf(text string) *format.File { return &format.File{Path: "f.xml", Data: []byte(text)} }

// scan lists the tags, attributes and texts of a file.
func scan(text string, limits limit.Values) (items []string, fault *rule.Finding) {
	s := xmlscan.New(fileOf(text), limits)
	for token := s.Next(); token != xmlscan.Done; token = s.Next() {
		if s.Before != "" {
			items = append(items, s.Before)
		}
		if token == xmlscan.StartTag {
			items = append(items, "<"+s.Name)
			for _, a := range s.Attributes {
				items = append(items, a.Name+"="+a.Value)
			}
		}
		if token == xmlscan.EndTag || s.Empty {
			items = append(items, ">")
		}
	}
	return items, s.Fault
}

const everyForm = `<?xml version='1.0'?>
<!-- <not-the-root> -->
<!DOCTYPE m:a SYSTEM "never>fetched.dtd" [ <!-- nothing --> ]>
<m:a one = '1' two="&lt;&#xe9;&#233;e&#x301;'">
  <b>R&amp;D <![CDATA[<1>]]><!-- c --> <?note?>!</b ><c/>
</m:a>
`

func TestWhatIsRead(t *testing.T) {
	for text, want := range map[string]string{
		everyForm:                   "<m:a|one=1|two=<ééé'|<b|R&D <1> !|>|<c|>|>",
		`<a b="x<3 && y">R&D</a>`:   "<a|b=x<3 && y|R&D|>",
		`<a(1) b%="&#1;&#0;"c=""/>`: "<a(1)|b%=\x01\uFFFD|c=|>",
	} {
		if items, fault := scan(text, nil); fault != nil || strings.Join(items, "|") != want {
			t.Errorf("%s gives %q and %v", text, items, fault)
		}
	}
}

func TestFaults(t *testing.T) {
	many := "<a"
	for i := range 30 {
		many += fmt.Sprintf("\n a%d=''", i)
	}
	for text, want := range map[string]string{
		"":                                       "syntax:1:1",
		"<a>\n<b>\n":                             "syntax:2:1",
		"<a>\n<b></":                             "syntax:2:1",
		"<a>\n<b c":                              "syntax:2:1",
		"<a>\n<b></a>":                           "syntax:2:4",
		"<a/></a>":                               "syntax:1:5",
		"<a/>\n<a/>":                             "syntax:2:1",
		"<a/>\n text":                            "syntax:2:2",
		"<a>1 < 2</a>":                           "syntax:1:6",
		"<é b=c/>":                               "syntax:1:6",
		"<a b=“c”/>":                             "syntax:1:6",
		"<a b=\"c/>\n<d e=\"\"/>":                "syntax:1:7",
		"<a b='' b=''/>":                         "syntax:1:9",
		many + "\n a7=''/>":                      "syntax:32:2",
		"<a>\n<!-- open</a>":                     "syntax:2:1",
		"<a>&amp; &nbsp;</a>":                    "syntax:1:10",
		"<a>&#x;</a>":                            "syntax:1:4",
		"<!DOCTYPE a [\n<!ENTITY e 'x'>]><a/>":   "syntax:2:1",
		"<a>\n<<<<<<< ours\n":                    "merge-conflict:2:1",
		"<a><a><a><a/></a></a></a>":              "limit-exceeded:1:10",
		"<a" + strings.Repeat(" b=''", 41) + ">": "limit-exceeded:1:1",
	} {
		_, fault := scan(text, limit.Values{limit.Nesting.Name: 3, limit.XMLAttributes.Name: 40})
		if fault == nil || fmt.Sprintf("%s:%d:%d", fault.Rule.ID, fault.Pos.Line, fault.Pos.Column) != want {
			t.Errorf("%q gives %v, want %s", text, fault, want)
		}
	}
}

func TestRoot(t *testing.T) {
	for text, want := range map[string][2]string{
		everyForm:                         {"m:a", "m:a"},
		"<!DOCTYPE a[<!ENTITY e ''>]><b>": {"a", "b"},
		"<a b=":                           {"", "a"},
		"label: <a>":                      {},
	} {
		if doctype, tag := xmlscan.Root(fileOf(text)); [2]string{doctype, tag} != want {
			t.Errorf("%q gives %q and %q", text, doctype, tag)
		}
	}
}

// decode is scan by encoding/xml, with the checks that it leaves out. ok is false if the text is
// not XML, or has a DTD, which the two need not agree on.
func decode(text []byte) (items []string, ok bool) {
	full := func(name xml.Name) string { return strings.TrimPrefix(name.Space+":", ":") + name.Local }
	var open []string
	pending, roots := "", 0
	for decoder := xml.NewDecoder(bytes.NewReader(text)); ; {
		token, err := decoder.RawToken()
		if err != nil {
			return items, err == io.EOF && roots == 1 && len(open) == 0
		}
		var next []string
		switch token := token.(type) {
		case xml.Directive:
			return nil, false
		case xml.CharData:
			pending += string(token)
			if len(open) == 0 && strings.Trim(pending, " \t\n\r") != "" {
				return nil, false
			}
		case xml.StartElement:
			if len(open) == 0 {
				roots++
			}
			open, next = append(open, full(token.Name)), []string{"<" + full(token.Name)}
			for _, a := range token.Attr {
				if slices.ContainsFunc(next, func(item string) bool { return strings.HasPrefix(item, full(a.Name)+"=") }) {
					return nil, false
				}
				next = append(next, full(a.Name)+"="+a.Value)
			}
		case xml.EndElement:
			if len(open) == 0 || open[len(open)-1] != full(token.Name) {
				return nil, false
			}
			open, next = open[:len(open)-1], []string{">"}
		}
		if next != nil {
			if strings.Trim(pending, " \t\n\r") != "" {
				items = append(items, pending)
			}
			items, pending = append(items, next...), ""
		}
	}
}

// FuzzScanner holds that whatever encoding/xml reads is read, and read the same.
func FuzzScanner(f *testing.F) {
	f.Add(everyForm)
	f.Add(everyForm[strings.Index(everyForm, "<m:a"):])
	f.Add(`<?xml version="1.0"?><x:a x:b="&quot;1" c='&#65;'> <d>e<![CDATA[&]]>f</d><!-- g --><h/></x:a>`)
	f.Fuzz(func(t *testing.T, text string) {
		file, err := format.NewFile("f.xml", []byte(text))
		if err != nil || file.Binary {
			return
		}
		got, fault := scan(string(file.Data), nil)
		want, ok := decode(file.Data)
		same := func(a, b string) bool { return format.Normal(a) == format.Normal(b) }
		switch padded := bytes.Contains(file.Data, []byte("0000000000")); { // a reference too long to be taken for one
		case !ok || padded || fault != nil && fault.Rule == rule.LimitExceeded:
		case fault != nil:
			t.Errorf("refused: %s", fault.Message)
		case !slices.EqualFunc(got, want, same):
			t.Errorf("got %q, want %q", got, want)
		}
	})
}
