package sequence

import (
	"strings"
	"testing"
)

var sample = &Diagram{Title: "t", Lifelines: []string{"A", "B"}, Items: []Item{Fragment{Alt, []Operand{
	{"first", []Item{Message{0, 1, "go()"}}},
	{"second", []Item{Fragment{Par, []Operand{{"", []Item{Message{0, 0, "x"}}}, {"", []Item{Message{1, 1, "y"}}}}}}},
}}}}

func mermaid(t *testing.T, d *Diagram) string {
	var out strings.Builder
	if err := d.WriteMermaid(&out); err != nil {
		t.Fatal(err)
	}
	return out.String()
}

func TestLines(t *testing.T) {
	want := "lifelines: A, B|alt [first]|  A -> B: go()|else [second]|  par|    A: x|  and|    B: y|  end|end"
	if got := strings.Join(sample.Lines(), "|"); got != want {
		t.Errorf("got %s", got)
	}
}

func TestMermaid(t *testing.T) {
	want := `sequenceDiagram
  title t
  participant p1 as A
  participant p2 as B
  alt first
    p1->>p2: go()
  else second
    par
      p1->>p1: x
    and
      p2->>p2: y
    end
  end
`
	if got := mermaid(t, sample); got != want {
		t.Errorf("got\n%s", got)
	}
}

func TestTextStaysTextInMermaid(t *testing.T) {
	odd := "a\nend\r%%{init}%% <b>`x` $$y$$ #1; wrap: \x1b\u202e"
	got := mermaid(t, &Diagram{Title: odd, Lifelines: []string{odd},
		Items: []Item{Fragment{Alt, []Operand{{odd, []Item{Message{0, 0, odd}}}}}}})
	if strings.Count(got, "\n") != 6 || strings.ContainsAny(got, "%<`${\r\x1b\u202e") || strings.Count(got, ":") != 1 || strings.Contains(got, "#1;") {
		t.Errorf("got\n%s", got)
	}
}
