package main

import (
	"os"
	"strings"
	"testing"

	"github.com/modellint/modellint/internal/testkit/gittest"
)

const importedTree = `<opsa-mef><define-fault-tree name="t">
<define-gate name="top"><or><basic-event name="a"/><basic-event name="b"/></or></define-gate>
<define-basic-event name="a"><float value="0.1"/></define-basic-event>
<define-basic-event name="b"><float value="0.2"/></define-basic-event>
</define-fault-tree></opsa-mef>
`

func TestInitGatesWhatItFinds(t *testing.T) {
	t.Parallel()
	const starter = "models/plant.model.yaml"
	weakTree := gittest.Files{"psa/tree.xml": strings.Replace(importedTree, "0.1", "0.5", 1)}
	for name, c := range map[string]struct{ files, weakening gittest.Files }{
		"no models": {gittest.Files{"pom.xml": "<project/>"}, gittest.Files{starter: strings.Replace(weakPlant, "0.001", "0.5", 1)}},
		"some without numbers": {
			gittest.Files{starter: soundPlant, "early.model.yaml": "version: 1\ncomponents:\n  R: {failures: [open]}\ngroups:\n  G: {members: [R]}\n"}, weakening(),
		},
		"only Open-PSA":        {gittest.Files{"psa/tree.xml": importedTree, "docs/flow.puml": "@startuml\nstart\n:go;\nstop\n@enduml\n"}, weakTree},
		"both kinds":           {gittest.Files{"psa/tree.xml": importedTree, starter: soundPlant}, weakTree},
		"an included Open-PSA": {gittest.Files{"psa/tree.xml": importedTree, "tree.model.yaml": "version: 1\ninclude: [psa/tree.xml]\n"}, weakTree},
	} {
		t.Run(name, func(t *testing.T) {
			r := gittest.New(t)
			r.Write(c.files)
			for _, command := range []string{"init", "update", "check"} {
				wantExit(t, exitPassed, r.Dir, command)
			}
			r.Commit(nil)
			r.Write(c.weakening)
			wantExit(t, exitPassed, r.Dir, "update")
			if output := wantExit(t, exitFailed, r.Dir, "check", "--against", "HEAD"); !strings.Contains(output, "at most +10%") {
				t.Errorf("no gate failed:\n%s", output)
			}
		})
	}
}

func TestInitOverwritesNothing(t *testing.T) {
	t.Parallel()
	r := gittest.New(t)
	r.Commit(gittest.Files{
		".modellint.yaml": plantGates, "a.model.yaml": soundPlant, ".pre-commit-config.yaml": "repos: []\n",
		".github/workflows/modellint.yml": gittest.Link("../../elsewhere"),
	})
	output := wantExit(t, exitPassed, r.Dir, "init")
	if changed := r.Git("status", "--porcelain"); changed != "" || !strings.Contains(output, "- id: modellint") {
		t.Errorf("want no change, and the hook's entry to add by hand:\n%s\n%s", changed, output)
	}
}

func TestInitOutsideGitAndInAMonorepo(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	for _, command := range []string{"init", "init", "update", "check"} {
		wantExit(t, exitPassed, dir, command)
	}
	r := gittest.New(t)
	wantExit(t, exitPassed, r.Dir, "init", "services/pump")
	wantExit(t, exitPassed, r.Path("services/pump"), "update")
	r.Git("add", "--all")
	wantExit(t, exitPassed, r.Dir, "check", "--staged", "--config", "services/pump/.modellint.yaml")
	if workflow, err := os.ReadFile(r.Path(".github/workflows/modellint-services-pump.yml")); !strings.Contains(string(workflow), `working-directory: "services/pump"`) {
		t.Errorf("%v\n%s", err, workflow)
	}
}

func TestSettingUpSaysWhatItLeavesUnchecked(t *testing.T) {
	t.Parallel()
	const drawing = "@startuml\nstart\n:go;\nstop\n@enduml\n"
	r := gittest.New(t)
	r.Write(gittest.Files{"flow.puml": drawing})
	if output := wantExit(t, exitPassed, r.Dir, "annotate", "flow.puml"); strings.Contains(output, "`models`") {
		t.Errorf("the default models hold the sheet:\n%s", output)
	}
	if output := wantExit(t, exitPassed, r.Dir, "init"); !strings.Contains(output, "No gate on probability") {
		t.Errorf("the probability has no gate, and that is not said:\n%s", output)
	}
	r.Write(gittest.Files{".modellint.yaml": "models: [flow.model.yaml]", "other.puml": drawing})
	if output := wantExit(t, exitPassed, r.Dir, "annotate", "other.puml"); !strings.Contains(output, "`models`") {
		t.Errorf("no check reads the sheet, and that is not said:\n%s", output)
	}
}
