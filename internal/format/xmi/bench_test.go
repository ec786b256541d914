package xmi_test

import (
	"fmt"
	"runtime"
	"strings"
	"testing"

	"github.com/modellint/modellint/internal/load"
	"github.com/modellint/modellint/internal/modeltest"
	"github.com/modellint/modellint/internal/rule"
)

// largeExport repeats a package of blocks, an activity and a state machine until it has the size.
// It is all model: a real export is mostly diagrams and extensions, which cost less.
func largeExport(size int) string {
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

	var model, beside strings.Builder
	for i := 0; model.Len()+beside.Len() < size; i++ {
		number := strings.NewReplacer("@", fmt.Sprint("u", i))
		model.WriteString(number.Replace(packaged("Package", "Unit @", unit.String())))
		beside.WriteString(number.Replace(numbers.String()))
	}
	return export(model.String(), beside.String())
}

// BenchmarkRead100MB reads, validates and decodes. Its memory is all that the process ever took from the system.
func BenchmarkRead100MB(b *testing.B) {
	fsys := modeltest.FS(map[string]string{"m.uml": largeExport(100 << 20)})
	b.SetBytes(int64(len(fsys["m.uml"].Data)))
	runtime.GC()
	for b.Loop() {
		var findings rule.Findings
		decoded := load.Read(fsys, "m.uml", nil, &findings).Decode(load.Overrides{}, &findings)
		if all := findings.All(); len(all) > 0 {
			b.Fatal(all[0].Message)
		}
		b.ReportMetric(float64(decoded.Model.Components.Len()), "components")
	}
	var memory runtime.MemStats
	runtime.ReadMemStats(&memory)
	b.ReportMetric(float64(memory.Sys)/(1<<20), "peak-MB")
}
