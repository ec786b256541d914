package xmi_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/modellint/modellint/internal/diag/limit"
	"github.com/modellint/modellint/internal/diag/rule"
	"github.com/modellint/modellint/internal/format/load"
	"github.com/modellint/modellint/internal/model/document"
	"github.com/modellint/modellint/internal/testkit/modeltest"
)

// export wraps a model, which starts on line 1, and what stands beside it.
func export(model string, beside ...string) string {
	return `<xmi:XMI xmlns:xmi="http://www.omg.org/spec/XMI/20131001" xmlns:uml="http://www.eclipse.org/uml2/5.0.0/UML" xmlns:p="urn:profile">` +
		`<uml:Model xmi:id="model" name="M">` + model + "</uml:Model>\n" + strings.Join(beside, "\n") + "</xmi:XMI>\n"
}

// element writes a UML element whose id is its name.
func element(role, kind, name, attributes string, children ...string) string {
	return fmt.Sprintf(`<%s xmi:type="uml:%s" xmi:id="%s" name="%[3]s" %s>%s</%[1]s>`, role, kind, name, attributes, strings.Join(children, ""))
}

func packaged(kind, name string, children ...string) string {
	return element("packagedElement", kind, name, "", children...)
}

// nodes writes nodes of one kind.
func nodes(kind, names string) string {
	var all string
	for _, name := range strings.Fields(names) {
		all += element("node", kind, name, "")
	}
	return all
}

// flows writes control flows from paths such as "a>b>c", or "a>b:guard". The id of each is "a-b".
func flows(paths ...string) string {
	var all string
	for _, path := range paths {
		path, guard, guarded := strings.Cut(path, ":")
		if guarded {
			guard = `<guard xmi:type="uml:LiteralString" value="` + guard + `"/>`
		}
		ends := strings.Split(path, ">")
		for i := range ends[1:] {
			all += fmt.Sprintf(`<edge xmi:type="uml:ControlFlow" xmi:id="%s-%s" source="%[1]s" target="%[2]s">%s</edge>`, ends[i], ends[i+1], guard)
		}
	}
	return all
}

// show writes a node on one line.
func show(n *document.Node) string {
	var parts []string
	for _, entry := range n.Fields() {
		parts = append(parts, entry.Key+": "+show(entry.Value))
	}
	for _, item := range n.Elements() {
		parts = append(parts, show(item))
	}
	switch {
	case n == nil:
		return "absent"
	case n.Is(document.Null):
		return "blank"
	case n.Is(document.Map):
		return "{" + strings.Join(parts, ", ") + "}"
	case n.Is(document.List):
		return "[" + strings.Join(parts, ", ") + "]"
	}
	return n.Text
}

// reading is a model as it was read, with assertions.
type reading struct {
	*load.Source
	t        *testing.T
	findings rule.Findings
}

func read(t *testing.T, text string) *reading {
	return readFiles(t, nil, "m.uml", map[string]string{"m.uml": text})
}

func readFiles(t *testing.T, limits limit.Values, name string, files map[string]string) *reading {
	r := &reading{t: t}
	r.Source = load.Read(t.Context(), modeltest.FS(files), name, load.Options{Limits: limits}, &r.findings)
	r.Decode(load.Overrides{}, &r.findings)
	return r
}

// want checks what a path such as "components/Pump" leads to.
func (r *reading) want(path, want string) *reading {
	r.t.Helper()
	if got := show(r.Document.Get(strings.Split(path, "/")...)); got != want {
		r.t.Errorf("%s:\n got %s\nwant %s", path, got, want)
	}
	return r
}

// finds checks all the findings, each given as "rule:line".
func (r *reading) finds(want ...string) *reading {
	r.t.Helper()
	var got []string
	for _, finding := range r.findings.All() {
		got = append(got, fmt.Sprintf("%s:%d", finding.Rule.ID, finding.Pos.Line))
	}
	slices.Sort(got)
	slices.Sort(want)
	if !slices.Equal(got, want) {
		r.t.Errorf("got the findings %v, want %v", got, want)
		for _, finding := range r.findings.All() {
			r.t.Log(finding.Pos, finding.Message)
		}
	}
	return r
}

// spoils checks that an element, and so the analyses that rest on it, is marked as untranslated.
func (r *reading) spoils(path string) *reading {
	r.t.Helper()
	if r.Document.Get(strings.Split(path+"/untranslated", "/")...) == nil {
		r.t.Errorf("%s is not marked as untranslated", path)
	}
	return r
}
