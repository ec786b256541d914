package main

import (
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
