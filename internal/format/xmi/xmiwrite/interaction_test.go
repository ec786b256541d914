package xmiwrite

import (
	"bytes"
	"encoding/xml"
	"io"
	"slices"
	"strings"
	"testing"

	"github.com/modellint/modellint/internal/diagram/sequence"
)

func TestInteractionIsWellFormedAndKeepsItsText(t *testing.T) {
	const odd = "a\"/><x y='&amp;\n]]>"
	par := sequence.Fragment{Operator: sequence.Par, Operands: []sequence.Operand{
		{Items: []sequence.Item{sequence.Message{From: 0, To: 1, Text: odd}}},
		{Items: []sequence.Item{sequence.Message{From: 1, To: 1, Text: "bell\a"}}},
	}}
	alt := sequence.Fragment{Operator: sequence.Alt, Operands: []sequence.Operand{{Guard: odd, Items: []sequence.Item{par}}}}
	var out bytes.Buffer
	if err := Interaction(&out, &sequence.Diagram{Title: odd, Lifelines: []string{odd, "B", "C"}, Items: []sequence.Item{alt}}); err != nil {
		t.Fatal(err)
	}

	byID, byType := map[string]bool{}, map[string][]map[string]string{}
	var references []string
	for decoder := xml.NewDecoder(&out); ; {
		token, err := decoder.Token()
		if err == io.EOF {
			break
		} else if err != nil {
			t.Fatal(err)
		}
		start, ok := token.(xml.StartElement)
		if !ok {
			continue
		}
		attributes := map[string]string{}
		for _, a := range start.Attr {
			if a.Name.Space != "" {
				a.Name.Local = "xmi:" + a.Name.Local
			}
			attributes[a.Name.Local] = a.Value
			if slices.Contains([]string{"type", "represents", "covered", "message", "sendEvent", "receiveEvent"}, a.Name.Local) {
				references = append(references, strings.Fields(a.Value)...)
			}
		}
		if byID[attributes["xmi:id"]] {
			t.Errorf("%v repeats an id", attributes)
		}
		byID[attributes["xmi:id"]] = true
		byType[attributes["xmi:type"]] = append(byType[attributes["xmi:type"]], attributes)
	}
	for _, reference := range references {
		if !byID[reference] {
			t.Errorf("%q refers to nothing", reference)
		}
	}
	for _, got := range []string{byType["uml:Lifeline"][0]["name"], byType["uml:Message"][0]["name"], byType["uml:LiteralString"][0]["value"]} {
		if got != odd {
			t.Errorf("the text came back as %q", got)
		}
	}
	if got := byType["uml:CombinedFragment"][0]; got["interactionOperator"] != "alt" || got["covered"] != "lifeline1 lifeline2" {
		t.Errorf("the outer fragment is %v", got)
	}
}
