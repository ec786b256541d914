package lower

import (
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/modellint/modellint/internal/diag/source"
	"github.com/modellint/modellint/internal/model/document"
)

func show(n *document.Node) string {
	var parts []string
	for _, entry := range n.Fields() {
		parts = append(parts, entry.Key+": "+show(entry.Value))
	}
	for _, item := range n.Elements() {
		parts = append(parts, show(item))
	}
	if n.Is(document.Map) || n.Is(document.List) {
		return "{" + strings.Join(parts, ", ") + "}"
	}
	return n.Text
}

// draw reads edges such as "D>a:yes". The capitals I, E, D, M, F and J start the names of control nodes.
func draw(edges []string) *document.Node {
	var flow Flow
	nodes := map[string]*Node{}
	node := func(id string) *Node {
		if nodes[id] == nil {
			kind, control := map[byte]Kind{'I': Initial, 'E': Final, 'D': Decision, 'M': Merge, 'F': Fork, 'J': Join}[id[0]]
			name := strings.TrimRight(id, "'")
			if control {
				name = ""
			}
			nodes[id] = flow.Add(kind, name, source.Pos{})
			nodes[id].Waits = !control
		}
		return nodes[id]
	}
	for _, edge := range edges {
		ends, guard, _ := strings.Cut(edge, ":")
		from, to, _ := strings.Cut(ends, ">")
		flow.Connect(node(from), node(to), source.Pos{}).Guard = guard
	}
	return flow.Activity(source.Pos{})
}

func TestFlowBecomesTheSameStepsInAnyOrder(t *testing.T) {
	for name, c := range map[string]struct{ edges, want string }{
		"implicit fork and join": {"I>a a>b a>c b>d c>d d>E",
			"{a: {next: fork after a}, fork after a: {fork: {b, c}}, b: {next: join before d}, c: {next: join before d}, join before d: {join: d}, d: {}}"},
		"alternatives merge at an action": {"I>D D>a:x D>b:y a>c b>c",
			"{decision after start: {decision: {x: {next: a}, y: {next: b}}}, a: {next: c}, b: {next: c}, c: {}}"},
		"a join of alternatives is a merge": {"I>D D>a:x D>J:y a>J J>c",
			"{decision after start: {decision: {x: {next: a}, y: {next: c}}}, a: {next: c}, c: {}}"},
		"a loop is no join": {"I>a a>a:again a>E:done",
			"{a: {next: decision after a}, decision after a: {decision: {again: {next: a}, done: {}}}}"},
		"a flow beside a longer one": {"I>a a>b a>b b>c a>c", "{a: {next: b}, b: {next: c}, c: {}}"},
		"two initial nodes":          {"I>a I2>b", "{fork after start: {fork: {a, b}}, a: {}, b: {}}"},
		"namesakes": {"I>a a>x x>b b>x'",
			"{a: {next: x (after a)}, x (after a): {next: b}, b: {next: x (after b)}, x (after b): {}}"},
	} {
		edges := strings.Fields(c.edges)
		random := rand.New(rand.NewPCG(1, 2))
		for range 20 {
			if got := show(draw(edges).Get("steps")); got != c.want {
				t.Fatalf("%s, drawn as %v:\n got %s\nwant %s", name, edges, got, c.want)
			}
			random.Shuffle(len(edges), func(i, j int) { edges[i], edges[j] = edges[j], edges[i] })
		}
	}
}

func TestUnique(t *testing.T) {
	got := Unique([]Wish{
		{Name: "a"}, {Name: "a", Invented: true}, {Name: "b", Hints: []string{"p", "x"}},
		{Name: "b", Hints: []string{"q", "x"}}, {Name: "b", Hints: []string{"q", "y"}}, {Name: "c"}, {Name: "c"}, {Name: "c #1"},
	})
	if want := []string{"a", "a #1", "b (p)", "b (q, x)", "b (y)", "c #2", "c #3", "c #1"}; !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestTags(t *testing.T) {
	for _, c := range []struct {
		on               Subject
		name, text, want string
		bad              bool
	}{
		{OnComponent, "failure_rate", "5E-6 [1/h]", "{rate: 5e-06 /h}", false},
		{OnComponent, "FIT", "250", "{rate: 250 FIT}", false},
		{OnComponent, "MTTF", "(expr=10.0,unit=hrs,source=est)", "{mtbf: 10 h}", false},
		{OnComponent, "MTBF", "(2, years)", "{mtbf: 2 year}", false},
		{OnComponent, "MTBF", "1,000 h", "{mtbf: }", true},
		{OnComponent, "MTBF", "3 kg", "{mtbf: }", true},
		{OnComponent, "MTBF", "", "{}", false},
		{OnComponent, "reliability", "99.9 %", "{reliability: 0.999}", false},
		{OnComponent, "reliability", "high", "{reliability: }", true},
		{OnAction, "reliability", "0.999999999999", "{probability: 1e-12}", false},
		{OnAction, "occurrenceProb", "(expr=$rel1, statQ=mean)", "{probability: rel1}", false},
		{OnBranch, "prob", "1.5", "{probability: }", true},
		{OnBranch, "prob", "1-$p", "{probability: 1-p}", false},
		{OnComponent, "failureRate", "(1 - $beta) * du", "{rate: (1 - beta) * du}", false},
		{OnComponent, "failureRate", "(expr=2*3,unit=FIT)", "{rate: 6e-09 /h}", false},
		{OnComponent, "failureRate", "2 * 3e-6 [1/h]", "{rate: 6e-06 /h}", false},
		{OnComponent, "FIT", "100 + 50", "{rate: 1.5e-07 /h}", false},
		{OnComponent, "MTBF", "2 * 5 years", "{mtbf: 87600 h}", false},
		{OnComponent, "reliability", "1 - 1e-18", "{reliability: 1 - 1e-18}", false},
		{OnAction, "reliability", "$r * $s", "{probability: 1 - (r * 's')}", false},
		{OnComponent, "failureRate", "100 FIT + 8 h", "{rate: }", true},
		{OnComponent, "failureRate", "2 * 8 h", "{rate: }", true},
		{OnComponent, "failureRate", "n/a", "{rate: }", true},
		{OnComponent, "FIT", "$base + 50", "{rate: }", true},
	} {
		var numbers Numbers
		element := document.NewMap(source.Pos{})
		known, err := numbers.Apply(element, c.on, c.name, c.text, source.Pos{})
		if got := show(element); !known || got != c.want || (err != nil) != c.bad {
			t.Errorf("%s = %q gave %s, %v; want %s", c.name, c.text, got, err, c.want)
		}
	}
}
