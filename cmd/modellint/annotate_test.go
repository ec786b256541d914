package main

import (
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func TestAnnotateWritesOnceAndOverwritesNothing(t *testing.T) {
	dir := t.TempDir()
	sheet := filepath.Join(dir, "plant.model.yaml")
	write := func(path, text string) {
		if err := os.WriteFile(path, []byte(text), 0o666); err != nil {
			t.Fatal(err)
		}
	}
	annotate := func(wantCode int, args ...string) (printed, saved string) {
		t.Helper()
		var stdout strings.Builder
		p := &process{stdout: &stdout, stderr: io.Discard, dir: dir, getenv: func(string) string { return "" }}
		if code := p.run(t.Context(), append([]string{"annotate"}, args...)); code != wantCode {
			t.Fatalf("annotate %v exits with %d, want %d", args, code, wantCode)
		}
		text, _ := os.ReadFile(sheet)
		return stdout.String(), string(text)
	}
	write(filepath.Join(dir, "plant.puml"), "@startuml\nPlant *-- Pump\n@enduml\n")

	printed, saved := annotate(exitPassed, "--stdout", "plant.puml")
	if !strings.Contains(printed, "Pump:\n    probability:\n") || saved != "" {
		t.Errorf("--stdout printed %q and saved %q", printed, saved)
	}
	_, saved = annotate(exitPassed, "plant.puml")
	if saved != printed {
		t.Errorf("saved %q, want %q", saved, printed)
	}
	write(sheet, "version: 1\n")
	_, saved = annotate(exitBroken, "plant.puml")
	if saved != "version: 1\n" {
		t.Errorf("the file was overwritten with %q", saved)
	}
	annotate(exitBroken, "plant.model.yaml")
}
