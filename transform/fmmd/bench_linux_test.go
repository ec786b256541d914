package fmmd_test

import (
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/modellint/modellint/internal/testkit"
)

// 150 members of three modes each, with double faults.
const benchmarkMembers, benchmarkCases = 150, 101_025

// largeGroup returns the files of a group with every case covered, in the model or in a sheet.
func largeGroup(inSheet bool) map[string]string {
	var faults []string
	for m := range benchmarkMembers {
		faults = append(faults, fmt.Sprintf("P%d.open", m), fmt.Sprintf("P%d.short", m), fmt.Sprintf("P%d.drift", m))
	}
	pattern := "      - {faults: [%s], effect: the output is out of range, symptom: %s}\n"
	if inSheet {
		pattern = "%q,,the output is out of range,%s\n"
	}
	var cases strings.Builder
	symptoms := []string{"none", "Low", "High", "Noisy", "Dead"}
	for i, first := range faults {
		fmt.Fprintf(&cases, pattern, first, symptoms[i%len(symptoms)])
		for j, second := range faults[i-i%3+3:] {
			fmt.Fprintf(&cases, pattern, first+", "+second, symptoms[(i+j)%len(symptoms)])
		}
	}
	head := "version: 1\nmission: 1 year\n" +
		"components: {Part: {rate: 10 FIT, failures: {open: {share: 50%}, short: {share: 30%}, drift: {share: 20%}}}}\n" +
		"groups:\n  Board:\n    members: {" + testkit.List(benchmarkMembers, "P@: Part") + "}\n    cardinality: 2\n    cases:"
	if inSheet {
		return map[string]string{"board.model.yaml": head + " board.csv\n", "board.csv": "faults,state,effect,symptom\n" + cases.String()}
	}
	return map[string]string{"board.model.yaml": head + "\n" + cases.String()}
}

// BenchmarkHundredThousandCases measures the whole process of `modellint check`.
func BenchmarkHundredThousandCases(b *testing.B) {
	binary := filepath.Join(b.TempDir(), "modellint")
	if out, err := exec.Command("go", "build", "-o", binary, "../../cmd/modellint").CombinedOutput(); err != nil {
		b.Fatalf("%v: %s", err, out)
	}
	for _, form := range []string{"yaml", "csv"} {
		b.Run(form, func(b *testing.B) {
			root := b.TempDir()
			for name, text := range largeGroup(form == "csv") {
				if err := os.WriteFile(filepath.Join(root, name), []byte(text), 0o644); err != nil {
					b.Fatal(err)
				}
			}
			var cpu time.Duration
			var peakKB int64
			for b.Loop() {
				state := checkAllCovered(b, binary, root)
				cpu += state.UserTime() + state.SystemTime()
				peakKB = max(peakKB, int64(state.SysUsage().(*syscall.Rusage).Maxrss))
			}
			b.ReportMetric(cpu.Seconds()/float64(b.N), "cpu-s/op")
			b.ReportMetric(float64(peakKB)/1024, "peak-MB")
		})
	}
}

func checkAllCovered(b *testing.B, binary, root string) *os.ProcessState {
	check := exec.Command(binary, "check", "--format", "json")
	check.Dir = root
	out, err := check.Output()
	var result struct {
		Analyses []struct{ Metrics map[string]float64 }
	}
	if err != nil || json.Unmarshal(out, &result) != nil || len(result.Analyses) != 1 || result.Analyses[0].Metrics["covered"] != benchmarkCases {
		b.Fatalf("%v: %.2000s", err, out)
	}
	return check.ProcessState
}
