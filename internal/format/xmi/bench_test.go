package xmi_test

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"

	"github.com/modellint/modellint/internal/diag/rule"
	"github.com/modellint/modellint/internal/format/load"
)

// writeExport repeats a package of blocks, an activity, a state machine and some shapes until it has the size.
func writeExport(w io.Writer, size, shapes int) error {
	var unit, numbers strings.Builder
	const class = `<packagedElement xmi:type="uml:Class" xmi:id="_@_block_%d_EeWtuqq0TURTfw" name="Block @.%[1]d" visibility="public">%s</packagedElement>` + "\n"
	parts := ""
	for i := range 10 {
		fmt.Fprintf(&unit, class, i, "")
		parts += fmt.Sprintf(`<ownedAttribute xmi:type="uml:Property" xmi:id="_@_part_%d_EeWtuqq0TURTfw" name="part%[1]d" aggregation="composite" type="_@_block_%[1]d_EeWtuqq0TURTfw">
			<lowerValue xmi:type="uml:LiteralInteger" xmi:id="_@_lower_%[1]d_EeWtuqq0TURTfw" value="1"/>
			<upperValue xmi:type="uml:LiteralUnlimitedNatural" xmi:id="_@_upper_%[1]d_EeWtuqq0TURTfw" value="2"/></ownedAttribute>`+"\n", i)
		fmt.Fprintf(&numbers, `<p:FailureData xmi:id="_@_data_%d_EeWtuqq0TURTfw" base_Class="_@_block_%[1]d_EeWtuqq0TURTfw" failureRate="2e-6 /h"/>`+"\n", i)
	}
	fmt.Fprintf(&unit, class, 10, parts+machine("@m", region("@A", states("@A @B @C"), transition("@A", "@B"), transition("@B", "@C"), transition("@C", "@A"))))
	unit.WriteString(packaged("Activity", "Run @", nodes("OpaqueAction", "@a @b @c @d @e @f"), nodes("DecisionNode", "@ok"),
		flows("@a>@b>@d>@ok", "@a>@c>@d", "@ok>@e:yes", "@ok>@f:no")))

	for range shapes {
		unit.WriteString(`<xmi:Extension extender="tool"><shape subject="_@_block_0_EeWtuqq0TURTfw" geometry="193,310,108,40"><font name="Dialog" size="11"/></shape></xmi:Extension>` + "\n")
	}
	head, tail, _ := strings.Cut(export("|"), "|")
	units := 1 + size/(unit.Len()+numbers.Len())
	pieces := strings.Split(packaged("Package", "Unit @", unit.String())+numbers.String(), "@")
	out := bufio.NewWriter(w)
	out.WriteString(head)
	for i := range units {
		name := fmt.Sprint("u", i)
		for _, piece := range pieces[:len(pieces)-1] {
			out.WriteString(piece)
			out.WriteString(name)
		}
		out.WriteString(pieces[len(pieces)-1])
	}
	out.WriteString(tail)
	return out.Flush()
}

// BenchmarkRead reads, validates and decodes. Its memory is all that the process ever took from the
// system, so run one case at a time. Ten times the bytes should cost at most twelve times as much.
func BenchmarkRead(b *testing.B) {
	for _, c := range []struct {
		name         string
		size, shapes int
	}{{"10MB all model", 10e6, 0}, {"100MB all model", 100e6, 0}, {"10MB half layout", 10e6, 50}, {"100MB half layout", 100e6, 50}} {
		b.Run(c.name, func(b *testing.B) {
			root := b.TempDir()
			file, err := os.Create(filepath.Join(root, "m.uml"))
			if err != nil {
				b.Fatal(err)
			}
			if err := errors.Join(writeExport(file, c.size, c.shapes), file.Close()); err != nil {
				b.Fatal(err)
			}
			for b.Loop() {
				var findings rule.Findings
				decoded := load.Read(b.Context(), os.DirFS(root), "m.uml", load.Options{}, &findings).Decode(load.Overrides{}, &findings)
				if all := findings.All(); len(all) > 0 {
					b.Fatal(all[0].Message)
				}
				b.ReportMetric(float64(decoded.Model.Components.Len()), "components")
			}
			var memory runtime.MemStats
			runtime.ReadMemStats(&memory)
			b.ReportMetric(float64(memory.Sys)/1e6, "peak-MB")
		})
	}
}
