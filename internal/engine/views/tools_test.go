package views_test

import (
	"encoding/xml"
	"io"
	"path/filepath"
	"strings"
	"testing"

	"github.com/modellint/modellint/internal/diagram"
	"github.com/modellint/modellint/internal/diagram/sequence"
	"github.com/modellint/modellint/internal/model/analysis"
	"github.com/modellint/modellint/internal/testkit"
	"github.com/modellint/modellint/internal/testkit/modeltest"
)

// specimen is one picture in every format. If it has Texts, they must come out as they went in.
type specimen struct {
	Name, SVG, DOT, Mermaid string
	Texts                   []string
}

func specimens(t *testing.T) []specimen {
	var all []specimen
	add := func(name string, d diagram.Drawing, texts []string) {
		all = append(all, specimen{name, written(t, d.WriteSVG), written(t, d.WriteDOT), written(t, d.WriteMermaid), texts})
	}
	analyses := []*analysis.Analysis{
		counter(t, 100), modeltest.Analyze(t, wide()).Get("structure/Plant"), modeltest.Analyze(t, manyCauses()).Get("hazard/h"),
	}
	paths, _ := filepath.Glob("../../../examples/*.model.yaml")
	for _, path := range paths {
		analyses = append(analyses, modeltest.AnalyzePath(t, path).Analyses...)
	}
	for _, a := range analyses {
		if len(a.Offer().Views) == 0 {
			t.Errorf("%s has no picture", a.Key())
		}
		for _, view := range a.Offer().Views {
			add(a.Key()+" "+view.Name, drawing(t, a, view.Name), nil)
		}
	}
	texts := append(strings.SplitAfter(testkit.Hostile, "> "), strings.Fields(testkit.Hostile)[3:]...)[1:]
	texts = append(texts, "<img src=x onerror=alert(1)>", "direction LR", "end", "1. one", "2) two", "- _x_", "# h", "www.a.invalid", "ﬂ°°60¶ß", `back\`,
		"主冷却水ポンプの軸受が焼き付いて停止する故障モード", "Отказ широкополосного ШИМ-модуля питания", "تعطل مضخة التبريد الرئيسية", "WWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWW")
	tree, graph, messages := awkward(texts)
	add("awkward tree", tree, texts)
	add("awkward graph", graph, texts)
	add("awkward sequence", messages, texts)
	return all
}

// awkward puts each text in a node of every shape, on edges and in messages.
func awkward(texts []string) (tree, graph *diagram.Diagram, messages *sequence.Diagram) {
	top := &diagram.Node{Name: strings.Repeat("a very long name ", 100), Shape: diagram.Or}
	tree = &diagram.Diagram{Title: testkit.Hostile, Notes: []string{testkit.Hostile}, Tree: true, Nodes: []*diagram.Node{top}}
	graph = &diagram.Diagram{Title: testkit.Hostile, Nodes: []*diagram.Node{{Name: "\x00\x1b\u202e\xff"}}}
	messages = &sequence.Diagram{Title: testkit.Hostile, Lifelines: texts[:3]}
	for i, text := range texts {
		node := &diagram.Node{Name: text, Shape: diagram.And + diagram.Shape(i)%(diagram.Transfer-diagram.And+1)}
		tree.Nodes, tree.Edges = append(tree.Nodes, node), append(tree.Edges, diagram.Edge{From: top, To: node})
		if node.Shape.IsGate() {
			inputs := []*diagram.Node{{Name: text, Shape: diagram.Basic}, {Name: text, Shape: diagram.Condition}}
			tree.Nodes, tree.Edges = append(tree.Nodes, inputs...), append(tree.Edges, diagram.Edge{From: node, To: inputs[0]}, diagram.Edge{From: node, To: inputs[1]})
		}
		state := &diagram.Node{Name: text, Shape: diagram.Shape(i % 3), Mark: diagram.Mark(i % 6)}
		graph.Nodes = append(graph.Nodes, state)
		graph.Edges = append(graph.Edges, diagram.Edge{From: graph.Nodes[i/2], To: state, Lines: []string{text}, Mark: state.Mark})
		if i%5 == 0 {
			graph.Edges = append(graph.Edges, diagram.Edge{From: state, To: state, Lines: []string{text}}, diagram.Edge{From: state, To: graph.Nodes[i/3]})
		}
		message := sequence.Message{From: i % 3, To: i / 3 % 3, Text: text}
		messages.Items = append(messages.Items, sequence.Fragment{Operator: sequence.Alt, Operands: []sequence.Operand{{Guard: text, Items: []sequence.Item{message}}}})
	}
	return tree, graph, messages
}

// checkSVG wants well-formed XML with shapes and text alone, and each of the texts in it.
func checkSVG(t *testing.T, s specimen, svg string) {
	t.Helper()
	var text strings.Builder
	for decoder := xml.NewDecoder(strings.NewReader(svg)); ; {
		token, err := decoder.Token()
		if err == io.EOF {
			break
		} else if err != nil {
			t.Fatalf("%s: %v", s.Name, err)
		}
		switch token := token.(type) {
		case xml.CharData:
			text.Write(token)
		case xml.StartElement:
			if !strings.Contains(" svg title g rect ellipse path polygon polyline text ", " "+token.Name.Local+" ") {
				t.Errorf("%s has the element %s", s.Name, token.Name.Local)
			}
		}
	}
	squeezed := func(text string) string { return strings.Join(strings.Fields(text), "") }
	for _, wanted := range s.Texts {
		if !strings.Contains(squeezed(text.String()), squeezed(wanted)) {
			t.Errorf("%s lacks the text %q", s.Name, wanted)
		}
	}
}

func TestEveryPictureInEveryFormat(t *testing.T) {
	all := specimens(t)
	for _, s := range all {
		checkSVG(t, s, s.SVG)
	}
	t.Run("Graphviz", func(t *testing.T) {
		for _, s := range all {
			checkSVG(t, s, testkit.Graphviz(t, s.DOT))
		}
	})
	t.Run("Chromium and Mermaid", func(t *testing.T) { testkit.Browser(t, "testdata/pictures.js", all) })
}
