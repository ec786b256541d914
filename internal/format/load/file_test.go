package load_test

import (
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/google/go-cmp/cmp"

	"github.com/modellint/modellint/internal/format/native"
	"github.com/modellint/modellint/internal/model/analysis"
	"github.com/modellint/modellint/internal/model/document"
	"github.com/modellint/modellint/internal/model/snapshot"
	"github.com/modellint/modellint/internal/project/baseline"
	"github.com/modellint/modellint/internal/testkit/modeltest"
)

func TestNothingIsReadOutsideTheRoot(t *testing.T) {
	link := func(target string) *fstest.MapFile {
		return &fstest.MapFile{Mode: fs.ModeSymlink, Data: []byte(target)}
	}
	library := &fstest.MapFile{Data: []byte("components: {A: {top: true, probability: 0.5}}")}
	fsys := fstest.MapFS{
		"lib/a.yaml": library, ".git/config.yaml": library, "inside": link("lib"), "lib/back.yaml": link("../inside/a.yaml"),
		"up.yaml": link("../a.yaml"), "rooted.yaml": link("/lib/a.yaml"), "git.yaml": link(".git/config.yaml"), "parent": link(".."), "self.yaml": link("self.yaml"),
	}
	for name, readable := range map[string]bool{
		"inside/a.yaml": true, "lib/back.yaml": true, "lib/../lib/a.yaml": true,
		"../a.yaml": false, "/lib/a.yaml": false, "C:/a.yaml": false, "file:///lib/a.yaml": false, ".git/config.yaml": false, ".GIT/config.yaml": false,
		"up.yaml": false, "rooted.yaml": false, "git.yaml": false, "parent/a.yaml": false, "self.yaml": false, "lib": false,
	} {
		t.Run(name, func(t *testing.T) {
			fsys["m.model.yaml"] = &fstest.MapFile{Data: []byte("version: 1\ninclude: ['" + name + "']")}
			if outcome := modeltest.AnalyzeFS(t, fsys, "m.model.yaml"); readable {
				outcome.Want("structure/A", analysis.Probability, 0.5)
			} else {
				outcome.WantFindings("unreadable-file:2")
			}
		})
	}
}

func examples(t testing.TB) []string {
	paths, err := filepath.Glob("../../../examples/*.model.yaml")
	if err != nil || len(paths) == 0 {
		t.Fatal("no examples", err)
	}
	return paths
}

func TestConvertedAndReversedModelsGiveTheSameBaseline(t *testing.T) {
	for _, path := range examples(t) {
		original := modeltest.AnalyzePath(t, path)
		want := string(baseline.Encode(snapshot.Of("m", original.Analyses)))
		var asYAML, reversedJSON strings.Builder
		if err := native.WriteYAML(&asYAML, original.Source.Native()); err != nil {
			t.Fatal(err)
		}
		if err := native.WriteJSON(&reversedJSON, reversed(original.Source.Native(), "")); err != nil {
			t.Fatal(err)
		}
		for name, text := range map[string]string{"m.model.yaml": asYAML.String(), "m.model.json": reversedJSON.String()} {
			again := modeltest.AnalyzeFiles(t, name, map[string]string{name: text})
			if got := string(baseline.Encode(snapshot.Of("m", again.Analyses))); got != want {
				t.Errorf("%s as %s: %s\n%s", path, name, again.Report(), cmp.Diff(want, got))
			}
		}
	}
}

// reversed turns every map round, and every list whose order means nothing.
func reversed(node *document.Node, key string) *document.Node {
	turned := &document.Node{Kind: node.Kind, Text: node.Text}
	for _, entry := range slices.Backward(node.Entries) {
		turned.Set(entry.Key, reversed(entry.Value, entry.Key))
	}
	for _, item := range node.Items {
		turned.Items = append(turned.Items, reversed(item, ""))
	}
	if slices.Contains([]string{"cases", "faults", "fork", "uses", "transitions", "states", "environments"}, key) {
		slices.Reverse(turned.Items)
	}
	return turned
}

func FuzzModel(f *testing.F) {
	for _, path := range examples(f) {
		text, err := os.ReadFile(path)
		if err != nil {
			f.Fatal(err)
		}
		f.Add(string(text))
	}
	f.Add(`{"version": 1, "components": {"A": {"top": true, "rate": "1 FIT"}}}`)
	f.Fuzz(func(t *testing.T, text string) {
		outcome := modeltest.AnalyzeFiles(t, "m.model.yaml", map[string]string{"m.model.yaml": text})
		if len(outcome.Analyses)+len(outcome.Findings) == 0 {
			t.Error("neither an analysis nor a finding")
		}
		for _, a := range outcome.Analyses {
			if value, ok := a.Metrics[analysis.Probability]; ok && (value.Number < 0 || value.Number > 1) {
				t.Errorf("%s has the probability %v", a.Key(), value.Number)
			}
		}
	})
}
