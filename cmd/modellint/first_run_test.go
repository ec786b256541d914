package main

import (
	"encoding/json"
	"strings"
	"testing"

	"github.com/modellint/modellint/internal/testkit/gittest"
	"github.com/modellint/modellint/lint"
)

var (
	oneStep  = sample("one-step")
	twoSteps = "@startuml flow\nstart\n:go;\n:on;\nstop\n@enduml\n"
	messages = sample("messages")

	skid       = sample("skid")
	longerSkid = "package Skid { part def Pump; part def Valve; part def Skid { part pump : Pump; part a : Valve; part b : Valve; } }"
	skidUser   = sample("skid-user")

	pairChain = "ctmc\nconst double failure = 1.0e-6;\nmodule pair\n down : [0..2];\n [] down=0 -> 2*failure : (down'=1);\n" +
		" [] down=1 -> failure : (down'=2) + 0.1 : (down'=0);\nendmodule\n"
	relay    = sample("relay")
	bareTree = `<opsa-mef><define-fault-tree name="t">
<define-gate name="top"><and><basic-event name="a"/><basic-event name="b"/></and></define-gate>
</define-fault-tree></opsa-mef>`
	treeData = `<opsa-mef><model-data><define-basic-event name="a"><float value="0.1"/></define-basic-event>
<define-basic-event name="b"><float value="0.2"/></define-basic-event></model-data></opsa-mef>`
)

// checkedIDs returns the analyses of a check that passes.
func checkedIDs(t *testing.T, dir string, args ...string) string {
	t.Helper()
	var result lint.Result
	output := wantExit(t, exitPassed, dir, append([]string{"check", "--format", "json"}, args...)...)
	if err := json.Unmarshal([]byte(output), &result); err != nil {
		t.Fatalf("%v:\n%s", err, output)
	}
	var ids []string
	for _, a := range result.Analyses {
		ids = append(ids, a.ID)
	}
	return strings.Join(ids, " ")
}

func setUp(t *testing.T, files gittest.Files) (r *gittest.Repo, said string) {
	t.Helper()
	r = gittest.New(t)
	r.Write(files)
	said = wantExit(t, exitPassed, r.Dir, "init")
	wantExit(t, exitPassed, r.Dir, "update")
	r.Commit(nil)
	return r, said
}

func TestAFirstRunGatesTheRepositorysOwnModels(t *testing.T) {
	t.Parallel()
	for name, c := range map[string]struct {
		files, worse gittest.Files
		ids          string
		says         []string
	}{
		"a SysML project": {
			gittest.Files{"m/Project.sysml": skidUser, "m/parts/Skid.sysml": skid, "sketch.puml": messages},
			gittest.Files{"m/parts/Skid.sysml": longerSkid},
			"Project/structure/Skid", []string{"Needs a question", "sketch.puml", "No gate on probability"},
		},
		"two variants of a project": {
			gittest.Files{"v1/Project.sysml": skidUser, "v1/Skid.sysml": skid, "v2/Project.sysml": skidUser, "v2/Skid.sysml": skid},
			gittest.Files{"v2/Skid.sysml": longerSkid},
			"v1.Project/structure/Skid v2.Project/structure/Skid", nil,
		},
		"a project with a broken file": {
			gittest.Files{"Project.sysml": skidUser, "Skid.sysml": skid, "Bad.sysml": "package Bad { import Skid::*; part def { ] }"},
			gittest.Files{"Skid.sysml": longerSkid},
			"Project/structure/Skid", []string{"Has errors", "Bad.sysml:1"},
		},
		"drawings of one name": {
			gittest.Files{"flow.puml": oneStep, "a/doc/flow.puml": oneStep, "b/doc/flow.puml": oneStep, "b/doc/flow.pu": oneStep},
			gittest.Files{"a/doc/flow.puml": twoSteps},
			"a.doc.flow/activity/flow b.doc.flow.pu/activity/flow b.doc.flow.puml/activity/flow flow/activity/flow", nil,
		},
		"native models of one name": {
			gittest.Files{"a/relay.model.yaml": relay, "b/relay.model.yaml": relay, "c/bad.model.yaml": "version: 1\ncomponents: 3"},
			gittest.Files{"b/relay.model.yaml": strings.Replace(relay, "rate: 1 FIT", "rate: 9 FIT", 1)},
			"a.relay/fmmd/G b.relay/fmmd/G", []string{"c/bad.model.yaml"},
		},
		"a safe failure fraction": {
			gittest.Files{"relay.model.yaml": relay},
			gittest.Files{"relay.model.yaml": strings.Replace(relay, "symptom: Safe", "symptom: Unprotected", 1)},
			"relay/fmmd/G", nil,
		},
		"a chain and its properties": {
			gittest.Files{"pair.sm": pairChain, "pair.csl": `"lost": P=? [ F<=8760 down=2 ]`, "other/lone.sm": pairChain, "Perl.pm": "package Perl;\n1;"},
			gittest.Files{"pair.sm": strings.Replace(pairChain, "1.0e-6", "2.0e-6", 1)},
			"pair/property/lost", []string{"Needs a property", "other/lone.sm"},
		},
		"a property near 1": {
			gittest.Files{"pair.sm": pairChain, "pair.csl": `"kept": P=? [ G<=8760 down<2 ]`},
			gittest.Files{"pair.sm": strings.Replace(pairChain, "1.0e-6", "1.0e-5", 1)},
			"pair/property/kept", nil,
		},
		"a tree and its data": {
			gittest.Files{"psa/tree.xml": bareTree, "psa/data.xml": treeData, "psa/pom.xml": "<project/>", "x.aadl": "package X"},
			gittest.Files{"psa/data.xml": strings.Replace(treeData, "0.1", "0.5", 1)},
			"tree/tree/top", []string{"AADL: x.aadl"},
		},
		"an included drawing": {
			gittest.Files{"all.puml": "@startuml\n!include parts.iuml\n@enduml\n", "parts.iuml": "class A\nA *-- B\n"},
			gittest.Files{"parts.iuml": "class A\nA *-- B\nA *-- C\n"},
			"all/structure/A", nil,
		},
		"names that look like patterns": {
			gittest.Files{"a[1]/{x}.puml": oneStep, "a[1]/{y}.puml": oneStep, "a[1]/z.puml": messages, "relay.model.yaml": relay},
			gittest.Files{"a[1]/{x}.puml": twoSteps},
			"relay/fmmd/G {x}/activity/flow {y}/activity/flow", nil,
		},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			r, said := setUp(t, c.files)
			for _, words := range c.says {
				if !strings.Contains(said, words) {
					t.Errorf("%q is not said:\n%s", words, said)
				}
			}
			if strings.Contains(said, "Perl") || strings.Contains(said, "pom.xml") {
				t.Errorf("a file that is no model is named:\n%s", said)
			}
			if ids := checkedIDs(t, r.Dir); ids != c.ids {
				t.Errorf("checked %s, want %s", ids, c.ids)
			}
			r.Write(c.worse)
			wantExit(t, exitPassed, r.Dir, "update")
			for file := range c.worse {
				for _, paths := range [][]string{nil, {file}} {
					if strings.HasSuffix(file, ".iuml") && paths != nil {
						continue // a fragment is no model
					}
					output := wantExit(t, exitFailed, r.Dir, append([]string{"check", "--against", "HEAD"}, paths...)...)
					if !strings.Contains(output, "FAIL") || strings.Contains(output, "stale-baseline") {
						t.Errorf("want only a gate to fail for %q:\n%s", paths, output)
					}
				}
			}
		})
	}
}

func TestANewNamesakeIsNoRemovalAndNoEscape(t *testing.T) {
	t.Parallel()
	const models = "models: ['**/*.puml']\nrules: {loosened-check: error}\n"
	for _, c := range []struct {
		pattern, drawing string
		exit             int
	}{{"**", oneStep, exitPassed}, {"**", twoSteps, exitFailed}, {"flow/**", twoSteps, exitFailed}} {
		gates := func(pattern string) string {
			return models + "gates: [{analysis: '" + pattern + "', metric: single_points, max_increase: 0}]"
		}
		r, _ := setUp(t, gittest.Files{".modellint.yaml": gates(c.pattern), "a/flow.puml": oneStep})
		r.Write(gittest.Files{".modellint.yaml": gates("**"), "a/flow.puml": c.drawing, "b/flow.puml": twoSteps})
		wantExit(t, exitPassed, r.Dir, "update")
		wantExit(t, c.exit, r.Dir, "check", "--against", "HEAD")
	}
}
