package xmi_test

import (
	"fmt"
	"io"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"

	"github.com/modellint/modellint/internal/load"
	"github.com/modellint/modellint/internal/rule"
)

// writeExport repeats a package of blocks, an activity, a state machine and some shapes until it has the size.
func writeExport(w io.Writer, size, shapes int) {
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
	fmt.Fprint(w, head)
	for i := range units {
		fmt.Fprint(w, strings.ReplaceAll(packaged("Package", "Unit @", unit.String())+numbers.String(), "@", fmt.Sprint("u", i)))
	}
	fmt.Fprint(w, tail)
}

// BenchmarkRead100MB reads, validates and decodes. Its memory is all that the process ever took from
// the system, so run one case at a time.
func BenchmarkRead100MB(b *testing.B) {
	for name, shapes := range map[string]int{"half layout": 50, "all model": 0} {
		b.Run(name, func(b *testing.B) {
			root := b.TempDir()
			file, err := os.Create(filepath.Join(root, "m.uml"))
			if err != nil {
				b.Fatal(err)
			}
			writeExport(file, 100_000_000, shapes)
			if err := file.Close(); err != nil {
				b.Fatal(err)
			}
			for b.Loop() {
				var findings rule.Findings
				decoded := load.Read(os.DirFS(root), "m.uml", nil, &findings).Decode(load.Overrides{}, &findings)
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
