package imported

import (
	"context"
	"fmt"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/modellint/modellint/internal/diag/rule"
	"github.com/modellint/modellint/internal/format/load"
	"github.com/modellint/modellint/internal/model"
	"github.com/modellint/modellint/internal/model/analysis"
	"github.com/modellint/modellint/internal/model/psa"
)

// generatedTree has as many events as gates, and each gate has up to two gates and four events below it.
func generatedTree(gates int) []byte {
	var text strings.Builder
	text.WriteString("<?xml version=\"1.0\"?>\n<opsa-mef>\n<define-fault-tree name=\"generated\">\n")
	for i := range gates {
		connective := []string{"or", "and"}[i%2]
		fmt.Fprintf(&text, "<define-gate name=\"g%d\">\n<%s>\n", i, connective)
		for below := 2*i + 1; below < min(2*i+3, gates); below++ {
			fmt.Fprintf(&text, "<gate name=\"g%d\"/>\n", below)
		}
		for k := range 4 {
			fmt.Fprintf(&text, "<basic-event name=\"e%d\"/>\n", (i+7*k)%gates)
		}
		fmt.Fprintf(&text, "</%s>\n</define-gate>\n", connective)
	}
	text.WriteString("</define-fault-tree>\n<model-data>\n")
	for i := range gates {
		fmt.Fprintf(&text, "<define-basic-event name=\"e%d\">\n<float value=\"0.01\"/>\n</define-basic-event>\n", i)
	}
	return []byte(text.String() + "</model-data>\n</opsa-mef>\n")
}

// BenchmarkReadAndLink goes from the bytes of a file to a fault tree, and does not solve it.
func BenchmarkReadAndLink(b *testing.B) {
	for _, gates := range []int{200, 2000} {
		text := generatedTree(gates)
		files := fstest.MapFS{"t.xml": {Data: text}}
		b.Run(fmt.Sprint(len(text)/1000, "KB"), func(b *testing.B) {
			b.ReportAllocs()
			for b.Loop() {
				var findings rule.Findings
				m := load.Read(b.Context(), files, "t.xml", load.Options{}, &findings).Decode(load.Overrides{}, &findings).Model
				tops := link(&analysis.Run{Context: context.Background(), Model: m, Findings: &findings}, model.Attached[*psa.Model](m)).tops()
				if len(tops) != 1 || tops[0].node == nil || len(findings.All()) > 0 {
					b.Fatal(len(tops), findings.All())
				}
			}
		})
	}
}
