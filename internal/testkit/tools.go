// Package testkit writes long inputs for tests, and runs the programs that .ci/browser-tools installs.
package testkit

import (
	_ "embed"
	"encoding/json"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
)

// Hostile holds what HTML, SVG, DOT, Markdown or Mermaid would take for more than text.
const Hostile = `<img src=x onerror=alert(1)></text></title><script>alert(2)</script>"]; &amp; \N ` + "`a`" + ` $$x$$ %%{init}%% #35; **b** fa:fa-car`

//go:embed browser.js
var driver string

// absent skips the test, or fails it if the tools are promised.
func absent(t testing.TB, tool string) {
	t.Helper()
	if os.Getenv("MODELLINT_TEST_TOOLS") == "1" {
		t.Fatalf("%s is not installed; run .ci/browser-tools", tool)
	}
	t.Skipf("%s is not installed; .ci/browser-tools installs it", tool)
}

// find returns the first of the programs that is installed.
func find(t testing.TB, programs ...string) string {
	t.Helper()
	for _, program := range programs {
		if path, err := exec.LookPath(program); err == nil {
			return path
		}
	}
	absent(t, strings.Join(programs, " or "))
	return ""
}

// Graphviz lays out DOT as SVG. Even a warning fails the test.
func Graphviz(t testing.TB, dot string) string {
	t.Helper()
	var svg, complaints strings.Builder
	command := exec.CommandContext(t.Context(), find(t, "dot"), "-Tsvg")
	command.Stdin, command.Stdout, command.Stderr = strings.NewReader(dot), &svg, &complaints
	if err := command.Run(); err != nil || complaints.Len() > 0 {
		t.Fatalf("dot: %v\n%s\n%s", err, &complaints, dot)
	}
	return svg.String()
}

// Browser runs a script in Node, and fails the test if that throws. The script exports a function
// of a Playwright page in headless Chromium and of the input. The page has no network.
func Browser[T any](t testing.TB, script string, input T) {
	t.Helper()
	cache, _ := os.UserCacheDir() // without one, nothing is found below
	modules := filepath.Join(cache, "modellint-test-tools", "node_modules")
	for _, name := range []string{"playwright-core", "mermaid"} {
		if _, err := os.Stat(filepath.Join(modules, name)); err != nil {
			absent(t, name)
		}
	}
	data, err := json.Marshal(input)
	if err != nil {
		t.Fatal(err)
	}
	command := exec.CommandContext(t.Context(), find(t, "node"), "-e", driver, find(t, "google-chrome", "google-chrome-stable", "chromium"), script)
	command.Env, command.Stdin = append(os.Environ(), "NODE_PATH="+modules), strings.NewReader(string(data))
	if output, err := command.CombinedOutput(); err != nil {
		t.Fatalf("%s: %v\n%s", script, err, output)
	}
}
