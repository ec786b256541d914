package imported_test

import (
	"bytes"
	"encoding/xml"
	"fmt"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/modellint/modellint/internal/format/mef"
	"github.com/modellint/modellint/internal/model/analysis"
	"github.com/modellint/modellint/internal/solve/faulttree"
	"github.com/modellint/modellint/internal/testkit/modeltest"
	"github.com/modellint/modellint/internal/testkit/treetest"
)

// scramDigits is the precision of SCRAM's reports.
const scramDigits = 1e-5

type scramResult struct {
	Top         string  `xml:"name,attr"`
	Probability float64 `xml:"probability,attr"`
	Products    float64 `xml:"products,attr"`
}

// scram solves a file with the peer, and skips the test where that is not installed.
func scram(t *testing.T, text string) []scramResult {
	t.Helper()
	program, err := exec.LookPath("scram")
	if err != nil {
		t.Skip("scram is not installed")
	}
	path := filepath.Join(t.TempDir(), "t.xml")
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	output, err := exec.Command(program, "--bdd", "--probability", "true", "--ccf", "true", path).CombinedOutput()
	var report struct {
		Results []scramResult `xml:"results>sum-of-products"`
	}
	if err != nil || xml.Unmarshal(output, &report) != nil || len(report.Results) == 0 {
		t.Fatalf("scram failed (%v):\n%s\non:\n%s", err, output, text)
	}
	return report.Results
}

func TestExpressionsAgainstSCRAM(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	expressions := []string{
		tag("normal-deviate", floats(0.5, 0.01)), tag("lognormal-deviate", floats(-7, 0.5)), tag("gamma-deviate", floats(2, 0.003)),
		tag("histogram", floats(0.1)+tag("bin", floats(0.2, 3))+tag("bin", floats(0.5, 1))),
		tag("div", "<pi/>"+tag("pow", floats(2, 3))), tag("div", tag("ceil", floats(1.2))+tag("floor", floats(9.9))),
		tag("sub", floats(0.9, 0.2, 0.1)), tag("add", floats(0.1, 0.2, 0.3)), tag("div", tag("mod", floats(7.9, 4.2))+floats(10)),
		tag("periodic-test", floats(1e-4, 730, 0)+mission), tag("periodic-test", floats(1e-4, 0.1, 730, 0)+mission),
		tag("periodic-test", floats(1e-3, 1e-3, 500, 10)+mission),
	}
	for _, name := range strings.Fields("abs acos asin atan cos cosh exp log log10 sin sinh tan tanh sqrt") {
		expressions = append(expressions, tag("add", floats(0.5)+tag("div", tag(name, floats(0.4))+floats(10))))
	}
	for _, name := range strings.Fields("eq df lt gt leq geq") {
		for _, other := range []float64{1, 2, 3} {
			expressions = append(expressions, tag("ite", tag(name, floats(2, other))+floats(0.1, 0.2)))
		}
	}
	for range 40 {
		lambda, mu, period, first, time := r.Float64()*1e-3, r.Float64()/10, 50+r.Float64()*500, r.Float64()*900, r.Float64()*5000
		expressions = append(expressions,
			tag("exponential", floats(lambda, time)),
			tag("GLM", floats(r.Float64(), lambda, mu/100, time)),
			tag("Weibull", floats(period*10, 0.5+r.Float64()*2, first, time)),
			tag("periodic-test", floats(lambda, period, first, time)),
			tag("periodic-test", floats(lambda, mu, period, first, time)),
			tag("periodic-test", floats(lambda, 2*lambda, mu, period, first, r.Float64()/10, r.Float64()*period, float64(r.IntN(2)), r.Float64(), r.Float64()/5, time)),
		)
	}
	var body strings.Builder
	for i, expression := range expressions {
		fmt.Fprintf(&body, `<define-fault-tree name="FT%d"><define-gate name="g%[1]d"><event name="e%[1]d"/></define-gate></define-fault-tree>%s`, i, basic(fmt.Sprint("e", i), expression))
	}
	ours := analyze(t, body.String())
	for _, peer := range scram(t, file(body.String())) {
		var i int
		fmt.Sscanf(peer.Top, "g%d", &i)
		if got := ours.Number("tree/"+peer.Top, analysis.Probability); !modeltest.Close(got, peer.Probability, scramDigits) {
			t.Errorf("%s = %g, and %g to SCRAM", expressions[i], got, peer.Probability)
		}
	}
}

func TestGroupsAgainstSCRAM(t *testing.T) {
	for _, g := range []string{group("beta-factor", 0.2), group("MGL", 0.2, 0), group("MGL", 0.3), group("alpha-factor", 0.8, 0.2), group("phi-factor", 0.7, 0.2, 0.1)} {
		body := top(`<atleast min="2">`+refs("a", "b", "c")+`</atleast>`) + g
		ours, peer := analyze(t, body), scram(t, file(body))[0]
		ours.Want("tree/top", analysis.CutSets, peer.Products)
		if got := ours.Number("tree/top", analysis.Probability); !modeltest.Close(got, peer.Probability, scramDigits) {
			t.Errorf("%s gives %g, and %g to SCRAM", g, got, peer.Probability)
		}
	}
}

// written returns a random tree as a file, with its probability by enumeration.
func written(t *testing.T, seed uint64) (text string, probability float64) {
	r := rand.New(rand.NewPCG(seed, 3))
	tree := treetest.Random(r, treetest.Shape{Events: 9, Gates: 9, Negation: seed%2 == 0, Choices: seed%3 == 0})
	problem, err := faulttree.Compile(tree, nil)
	var out bytes.Buffer
	if err != nil || mef.Write(&out, "top", tree, problem.Draws()) != nil {
		t.Fatalf("seed %d cannot be written", seed)
	}
	return out.String(), treetest.Probability(treetest.Worlds(tree), func(w treetest.World) bool { return w.Top })
}

func TestAWrittenTreeReadsBack(t *testing.T) {
	for seed := range uint64(200) {
		text, want := written(t, seed)
		o := modeltest.AnalyzeFiles(t, "t.xml", map[string]string{"t.xml": text})
		o.Want("tree/top", analysis.Probability, want)
	}
}

func TestRandomTreesAgainstSCRAM(t *testing.T) {
	for seed := range uint64(12) {
		text, want := written(t, seed)
		peer := scram(t, text)[0]
		if !modeltest.Close(peer.Probability, want, scramDigits) {
			t.Errorf("seed %d: SCRAM gives %g, want %g", seed, peer.Probability, want)
		}
		modeltest.AnalyzeFiles(t, "t.xml", map[string]string{"t.xml": text}).Want("tree/top", analysis.CutSets, peer.Products)
	}
}
