package mef

import (
	"bufio"
	"cmp"
	"encoding/xml"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/modellint/modellint/internal/solve/faulttree"
	"github.com/modellint/modellint/internal/solve/prob"
)

// Write writes a fault tree whose top gate is called name. It keeps to the part of the format that
// SCRAM accepts. draws are those of the tree's choices, which the format has no other way to say.
func Write(w io.Writer, name string, top faulttree.Node, draws [][]faulttree.Draw) error {
	p := plan{made: map[faulttree.Node]faulttree.Node{}}
	for _, choice := range draws {
		p.addChoice(choice)
	}
	root := p.rewrite(top)
	if gate, ok := root.(*faulttree.Gate); ok && len(gate.Inputs) > 0 && (gate.Name == "" || gate.Name == name) {
		gate.Name = name
	} else {
		root = &faulttree.Gate{Name: name, Inputs: []faulttree.Node{root}}
	}
	events, gates := faulttree.Contents(root)
	slices.Reverse(gates)
	slices.SortStableFunc(events, func(a, b *faulttree.Event) int { return cmp.Compare(a.Name, b.Name) })

	out := writer{bufio.NewWriter(w), identifiers(events, gates)}
	fmt.Fprintf(out, "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<opsa-mef>\n  <define-fault-tree name=%q>\n", out.ids[root])
	for _, gate := range gates {
		out.gate(gate)
	}
	out.WriteString("  </define-fault-tree>\n  <model-data>\n")
	for _, event := range events {
		out.event(event)
	}
	out.WriteString("  </model-data>\n</opsa-mef>\n")
	return out.Flush()
}

type writer struct {
	*bufio.Writer
	ids map[faulttree.Node]string
}

// open starts a definition. Its label keeps a name that had to be changed.
func (w writer) open(element string, node faulttree.Node, name, label string) {
	fmt.Fprintf(w, "    <%s name=%q>\n", element, w.ids[node])
	if name != "" && name != w.ids[node] && label != name {
		label = strings.TrimSuffix(name+": "+label, ": ")
	}
	label = strings.Join(strings.Fields(label), " ")
	if label != "" {
		w.WriteString("      <label>")
		_ = xml.EscapeText(w, []byte(label)) // Flush reports the error
		w.WriteString("</label>\n")
	}
}

func (w writer) gate(gate *faulttree.Gate) {
	if len(gate.Inputs) == 0 {
		w.open("define-house-event", gate, gate.Name, gate.Label)
		fmt.Fprintf(w, "      <constant value=%q/>\n    </define-house-event>\n", gate.Connective())
		return
	}
	w.open("define-gate", gate, gate.Name, gate.Label)
	start, end := gate.Connective(), gate.Connective()
	if gate.Op == faulttree.AtLeast {
		start, end = fmt.Sprintf(`atleast min="%d"`, gate.Min), "atleast"
	}
	if len(gate.Inputs) == 1 && gate.Op != faulttree.Not {
		fmt.Fprintf(w, "      %s\n", w.reference(gate.Inputs[0]))
	} else {
		fmt.Fprintf(w, "      <%s>\n", start)
		for _, input := range gate.Inputs {
			fmt.Fprintf(w, "        %s\n", w.reference(input))
		}
		fmt.Fprintf(w, "      </%s>\n", end)
	}
	w.WriteString("    </define-gate>\n")
}

func (w writer) reference(node faulttree.Node) string {
	element := "basic-event"
	if gate, ok := node.(*faulttree.Gate); ok && len(gate.Inputs) == 0 {
		element = "house-event"
	} else if ok {
		element = "gate"
	}
	return fmt.Sprintf("<%s name=%q/>", element, w.ids[node])
}

func (w writer) event(event *faulttree.Event) {
	w.open("define-basic-event", event, event.Name, event.Label)
	if flavor := flavors[event.Kind]; flavor != "" {
		fmt.Fprintf(w, "      <attributes><attribute name=\"flavor\" value=%q/></attributes>\n", flavor)
	}
	if event.Chance.Known() {
		fmt.Fprintf(w, "      %s\n", probability(event.Chance))
	}
	w.WriteString("    </define-basic-event>\n")
}

var flavors = [...]string{faulttree.Undeveloped: "undeveloped", faulttree.Condition: "conditional"}

// probability writes one that is very near 1 by its complement, which has the digits.
func probability(c prob.P) string {
	float := func(x float64) string { return `<float value="` + strconv.FormatFloat(x, 'g', -1, 64) + `"/>` }
	if c.No > 0 && c.No < 1e-6 {
		return "<sub>" + float(1) + float(c.No) + "</sub>"
	}
	return float(c.Yes)
}

// identifiers gives each node a legal name, distinct even to tools that ignore case. The top gate,
// which is the first, and then names that are legal already have the first pick.
func identifiers(events []*faulttree.Event, gates []*faulttree.Gate) map[faulttree.Node]string {
	ids, taken := map[faulttree.Node]string{}, map[string]int{}
	assign := func(node faulttree.Node, name string, onlyIfLegal bool) {
		base := legal(name)
		if ids[node] != "" || onlyIfLegal && base != name {
			return
		}
		id := base
		for taken[strings.ToLower(id)] > 0 {
			taken[strings.ToLower(base)]++
			id = base + "_" + strconv.Itoa(taken[strings.ToLower(base)])
		}
		ids[node], taken[strings.ToLower(id)] = id, 1
	}
	assign(gates[0], gates[0].Name, false)
	for _, onlyIfLegal := range []bool{true, false} {
		for _, event := range events {
			assign(event, event.Name, onlyIfLegal)
		}
		for _, gate := range gates {
			assign(gate, gate.Name, onlyIfLegal)
		}
	}
	return ids
}

// legal keeps ASCII letters, digits and underscores, with single hyphens for whatever lay between.
func legal(name string) string {
	words := strings.FieldsFunc(strings.ReplaceAll(name, "[*]", "-common"), func(c rune) bool {
		return c != '_' && (c < '0' || c > '9') && (c|0x20 < 'a' || c|0x20 > 'z')
	})
	if len(words) == 0 || words[0][0] <= '9' {
		words = slices.Insert(words, 0, "n")
	}
	return strings.Join(words, "-")
}
