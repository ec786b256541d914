package lint_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/modellint/modellint/lint"
)

// lines repeats a format that takes an index and the one after it.
func lines(count int, format string) string {
	var text strings.Builder
	for i := range count {
		fmt.Fprintf(&text, format, i, i+1)
	}
	return text.String()
}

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
			steps := "      d%d: {decision: {x: {probability: 0.5, next: p%[1]d}, y: {next: d%d}}}\n      p%[1]d: {probability: 1e-6, next: d%[2]d}\n"
			return one("activities:\n  a:\n    start: d0\n    steps:\n" + lines(size/2, steps) + fmt.Sprintf("      d%d: {probability: 1e-6}", size/2))
		}},
		{"parts", 2000, func(size int) files {
			return one("components:\n" + lines(size, "  P%d: {probability: %de-9}\n") + "  Top:\n    parts:\n" + lines(size, "      P%d: {count: 2, needs: 1, label: n%d}\n"))
		}},
		{"cases", 5000, func(size int) files {
			return one("components:\n" + lines(size/2, "  P%d: {failures: {a: {probability: 1e-9}, b: {probability: %de-12}}}\n") +
				"groups:\n  G:\n    members:\n" + lines(size/2, "      - P%d # %d\n") + "    cases:\n" +
				lines(size/2, "      - {faults: [P%d.a], symptom: A}\n      - {faults: [P%[1]d.b], symptom: B, effect: e%d}\n"))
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
