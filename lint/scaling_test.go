package lint_test

import (
	"fmt"
	"testing"

	"github.com/modellint/modellint/internal/testkit"
	"github.com/modellint/modellint/lint"
)

// BenchmarkScaling shows how time and memory grow with ten times the input.
func BenchmarkScaling(b *testing.B) {
	one := func(text string) files { return files{"m.model.yaml": "version: 1\n" + text} }
	for _, c := range []struct {
		name string
		size int
		tree func(size int) files
	}{
		{"models", 100, func(size int) files {
			tree := files{}
			for i := range size {
				tree[fmt.Sprintf("m%d.model.yaml", i)] = rig
			}
			return tree
		}},
		{"steps", 2000, func(size int) files {
			steps := "      d@: {decision: {x: {probability: 0.5, next: p@}, y: {next: d^}}}\n      p@: {probability: 1e-6, next: d^}\n"
			return one("activities:\n  a:\n    start: d0\n    steps:\n" + testkit.Series(size/2, steps) + fmt.Sprintf("      d%d: {probability: 1e-6}", size/2))
		}},
		{"parts", 2000, func(size int) files {
			return one("components:\n" + testkit.Series(size, "  P@: {probability: ^e-9}\n") + "  Top:\n    parts:\n" + testkit.Series(size, "      P@: {count: 2, needs: 1, label: n^}\n"))
		}},
		{"cases", 5000, func(size int) files {
			return one("components:\n" + testkit.Series(size/2, "  P@: {failures: {a: {probability: 1e-9}, b: {probability: ^e-12}}}\n") +
				"groups:\n  G:\n    members:\n" + testkit.Series(size/2, "      - P@ # ^\n") + "    cases:\n" +
				testkit.Series(size/2, "      - {faults: [P@.a], symptom: A}\n      - {faults: [P@.b], symptom: B, effect: e^}\n"))
		}},
	} {
		for _, size := range []int{c.size, 10 * c.size} {
			b.Run(fmt.Sprintf("%s/%d", c.name, size), func(b *testing.B) {
				tree := c.tree(size)
				b.ReportAllocs()
				for b.Loop() {
					if result := tree.check(b, lint.Options{}); result.Status != lint.Pass {
						b.Fatal(result.Findings[0])
					}
				}
			})
		}
	}
}
