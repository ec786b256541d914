package xmi_test

import (
	"bytes"
	"cmp"
	"encoding/xml"
	"fmt"
	"html"
	"io"
	"io/fs"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/modellint/modellint/internal/format"
	"github.com/modellint/modellint/internal/format/native"
	"github.com/modellint/modellint/internal/format/xmi"
	"github.com/modellint/modellint/internal/testkit/modeltest"
)

const examples = "../../../examples/xmi"

// samples returns the examples, and the public exports if they lie beside the repository.
func samples(t testing.TB) map[string]*format.File {
	files := map[string]*format.File{}
	for _, root := range []string{examples, "../../../../shared/corpus/models"} {
		_ = filepath.WalkDir(root, func(path string, entry fs.DirEntry, err error) error {
			if err != nil || entry.IsDir() {
				return nil
			}
			saved, err := os.ReadFile(path)
			if err != nil {
				t.Fatal(err)
			}
			if file, err := format.NewFile(entry.Name(), saved); err == nil && xmi.Format.Recognises(file) {
				files[filepath.Base(filepath.Dir(path))+"/"+entry.Name()] = file
			}
			return nil
		})
	}
	return files
}

func converted(t *testing.T, name, text string) string {
	var out bytes.Buffer
	if err := native.WriteYAML(&out, readFiles(t, nil, name, map[string]string{name: text}).Native()); err != nil {
		t.Fatal(err)
	}
	return out.String()
}

type xmlNode struct {
	start    xml.StartElement
	text     string
	children []*xmlNode
}

// exportAgain gives every element a new id and shuffles all that UML does not order.
func exportAgain(text []byte, random *rand.Rand) string {
	decoder := xml.NewDecoder(bytes.NewReader(text))
	decoder.CharsetReader = func(_ string, r io.Reader) (io.Reader, error) { return r, nil }
	open, ids := []*xmlNode{{}}, map[string]string{}
	for token, err := decoder.RawToken(); err == nil; token, err = decoder.RawToken() {
		top := open[len(open)-1]
		switch token := token.(type) {
		case xml.StartElement:
			node := &xmlNode{start: token.Copy()}
			top.children, open = append(top.children, node), append(open, node)
			for _, a := range token.Attr {
				if a.Name == (xml.Name{Space: "xmi", Local: "id"}) && !strings.HasSuffix(a.Value, "_id") && !strings.HasPrefix(a.Value, "EAJava") {
					ids[a.Value] = fmt.Sprintf("_%x", random.Uint64())
				}
			}
		case xml.EndElement:
			open = open[:len(open)-1]
		case xml.CharData:
			top.text += string(token)
		}
	}
	var out strings.Builder
	open[0].children[0].write(&out, ids, random)
	return out.String()
}

func (n *xmlNode) write(out *strings.Builder, ids map[string]string, random *rand.Rand) {
	qualified := func(name xml.Name) string { return strings.TrimPrefix(name.Space+":"+name.Local, ":") }
	fmt.Fprintf(out, "\n<%s", qualified(n.start.Name))
	for _, a := range n.start.Attr {
		words := strings.Split(a.Value, " ")
		for i, word := range words {
			if isText := a.Name.Space == "" && (a.Name.Local == "name" || a.Name.Local == "value" || a.Name.Local == "body"); !isText {
				words[i] = cmp.Or(ids[word], word)
			}
		}
		fmt.Fprintf(out, ` %s="%s"`, qualified(a.Name), html.EscapeString(strings.Join(words, " ")))
	}
	out.WriteString(">" + html.EscapeString(strings.TrimSpace(n.text)))
	var free []int
	for i, child := range n.children {
		ordered := []string{"fragment", "operand", "executableNode", "body", "Documentation"}
		if !slices.Contains(ordered, child.start.Name.Local) && !strings.Contains(fmt.Sprint(child.start.Attr), "uml:InteractionOperand") {
			free = append(free, i)
		}
	}
	random.Shuffle(len(free), func(i, j int) { n.children[free[i]], n.children[free[j]] = n.children[free[j]], n.children[free[i]] })
	for _, child := range n.children {
		child.write(out, ids, random)
	}
	fmt.Fprintf(out, "</%s>", qualified(n.start.Name))
}

func TestExportingAgainChangesNothing(t *testing.T) {
	for name, file := range samples(t) {
		if file.Binary {
			continue
		}
		want := converted(t, file.Path, string(file.Data))
		for seed := range uint64(2) {
			if got := converted(t, file.Path, exportAgain(file.Data, rand.New(rand.NewPCG(seed, 1)))); got != want {
				t.Errorf("%s converts differently with new ids and another order:\n%s", name, firstDifference(want, got))
				break
			}
		}
	}
}

func firstDifference(a, b string) string {
	first, second := strings.Split(a, "\n"), strings.Split(b, "\n")
	for i := range min(len(first), len(second)) {
		if first[i] != second[i] {
			return fmt.Sprintf("line %d: %s\n      or: %s", i+1, first[i], second[i])
		}
	}
	return "one is longer"
}

// results lists each analysis with its metrics.
func results(outcome modeltest.Outcome) string {
	var lines []string
	for _, a := range outcome.Analyses {
		for metric, value := range a.Metrics {
			lines = append(lines, fmt.Sprintf("%s %s %.10g", a.Key(), metric, value.Number))
		}
	}
	slices.Sort(lines)
	return strings.Join(lines, "\n")
}

func TestTheConvertedModelGivesTheSameResults(t *testing.T) {
	for name, file := range samples(t) {
		files := map[string]string{file.Path: string(file.Data), "m.model.yaml": converted(t, file.Path, string(file.Data))}
		if want, got := results(modeltest.AnalyzeFiles(t, file.Path, files)), results(modeltest.AnalyzeFiles(t, "m.model.yaml", files)); got != want {
			t.Errorf("%s gives other results once converted:\n%s", name, firstDifference(want, got))
		}
	}
}
