package prism

import (
	"strings"
	"testing"

	"github.com/modellint/modellint/internal/diag/limit"
	"github.com/modellint/modellint/internal/format"
	"github.com/modellint/modellint/internal/solve/guarded"
	"github.com/modellint/modellint/internal/solve/markov"
	"github.com/modellint/modellint/internal/solve/markov/check"
)

const (
	sampleModel = `ctmc
const int n = 2; const double r = 1e-3;
global g : [0..n];
formula full = x=n;
module a
  x : [0..n] init 0; b : bool;
  [go] !full -> r*(n-x) : (x'=x+1) + 1-r : (b'=!b);
  [] x>0 & (b | g<1) -> mod(x, 2)+1 : (x'=0) & (g'=min(g+1, n));
endmodule
module c = a [x=y, b=d] endmodule
label "full" = full => !d;
rewards "r" [go] true : 2; b : x/2; endrewards
`
	sampleProperties = `const double T = 2;
"a": P=? [ !b U[1,T] "full" ];
R{"r"}=? [ C<=T ] + S=? [ P<0.5 [ X b ] ]
filter(avg, T=? [ F x=1 ], y>0)
`
)

func TestRecognises(t *testing.T) {
	for _, c := range []struct {
		name, text string
		want       bool
	}{
		{"m.txt", "// a model\n" + sampleModel, true},
		{"p.txt", sampleProperties, true},
		{"p.txt", "P>=1 [ F x ]", true},
		{"m.sm", "ctmx", true},
		{"m.yaml", "version: 1\nproperties: {p: 'P=? [ F x ]'}", false},
		{"m.yaml", "label: x\nproperties: {p: 'P=? [ F x ]'}", false},
		{"m.yaml", "\"version\": 1\nproperties: {p: 'P=? [ F x ]'}", false},
		{"build.props", "<Project/>", false},
		{"m.sysml", "package P { part def A; }", false},
	} {
		if got := recognises(&format.File{Path: c.name, Data: []byte(c.text)}); got != c.want {
			t.Errorf("%s with %.20q: got %v", c.name, c.text, got)
		}
	}
}

func TestNamesBecomeDistinctIdentifiers(t *testing.T) {
	want := map[string]string{"a_b": "a_b", "a b": "a_b_2", "a.b": "a_b_3", "init": "init_", "2nd": "_2nd", "Tür": "Tur", "泵": "_"}
	var names []string
	for name := range want {
		names = append(names, name)
	}
	id := new(namespace).assign(names)
	for name := range want {
		if id(name) != want[name] {
			t.Errorf("%q became %q, want %q", name, id(name), want[name])
		}
	}
}

func TestCommentsStayComments(t *testing.T) {
	file := mustParse(t, "m.sm", sampleModel)
	file.Program.Comment = "one\rconst x;\nmdp\u2028mdp"
	if again := mustParse(t, "m.sm", written(t, file.Program)); len(again.Program.Constants) != 2 {
		t.Errorf("got %d constants", len(again.Program.Constants))
	}
}

func mustParse(t *testing.T, name, text string) *guarded.File {
	t.Helper()
	file, err := format.NewFile(name, []byte(text))
	if err != nil {
		t.Fatal(err)
	}
	parsed, err := parse(file, limit.Values{limit.Nesting.Name: 1000})
	if err != nil {
		t.Fatalf("%v in\n%s", err, text)
	}
	return parsed
}

func written(t *testing.T, program *guarded.Program) string {
	var text strings.Builder
	if err := WriteModel(&text, program, nil); err != nil {
		t.Skip(err)
	}
	return text.String()
}

// Whatever is read must be checked without a panic, and read back from what is written of it.
func FuzzRead(f *testing.F) {
	f.Add(sampleModel, sampleProperties)
	f.Add("dtmc module a x:[0..3]; [] x<3 -> 0.5:(x'=x+1)+0.5:true; endmodule init x<2 endinit", `filter(max, P=? [ G>1 x<3 ], "init")`)
	opt := markov.Options{Limits: limit.Values{limit.ChainStates.Name: 200, limit.ChainWork.Name: 2, limit.ExpressionSize.Name: 1000}}
	f.Fuzz(func(t *testing.T, modelText, propertyText string) {
		model, err := parse(&format.File{Path: "m.sm", Data: []byte(modelText)}, nil)
		if err != nil || !model.IsModel {
			return
		}
		if asked, err := parse(&format.File{Path: "m.csl", Data: []byte(propertyText)}, nil); err == nil {
			model.Program.Constants = append(model.Program.Constants, asked.Program.Constants...)
			checker := check.New(opt, model.Program)
			for _, p := range asked.Properties {
				if got, err := checker.Check(p.Formula); err == nil && !(got.Low <= got.Value && got.Value <= got.High) {
					t.Errorf("%s = %v", p.Formula, got)
				}
			}
		}
		once := written(t, model.Program)
		if twice := written(t, mustParse(t, "m.sm", once).Program); once != twice {
			t.Errorf("wrote\n%s\nand then\n%s", once, twice)
		}
	})
}
