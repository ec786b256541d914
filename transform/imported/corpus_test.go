package imported_test

import (
	"path/filepath"
	"strings"
	"testing"

	"github.com/modellint/modellint/internal/testkit/modeltest"
)

// BenchmarkAralia reads and solves each tree of the Aralia set, if it lies beside the repository.
func BenchmarkAralia(b *testing.B) {
	paths, _ := filepath.Glob("../../../shared/corpus/mef/aralia/*.xml")
	if len(paths) == 0 {
		b.Skip("the corpus is not beside the repository")
	}
	for _, path := range paths {
		b.Run(strings.TrimSuffix(filepath.Base(path), ".xml"), func(b *testing.B) {
			for b.Loop() {
				if o := modeltest.AnalyzePath(b, path); len(o.Analyses) == 0 {
					b.Fatal(o.Report())
				}
			}
		})
	}
}
