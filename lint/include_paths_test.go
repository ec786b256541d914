package lint_test

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"github.com/modellint/modellint/lint"
)

const xmiOpening = `<xmi:XMI xmlns:xmi="http://www.omg.org/spec/XMI/20131001"
	xmlns:uml="http://www.eclipse.org/uml2/5.0.0/UML">`

// libraryUsers has, for each format, a model whose one part is in a library, and that library.
var libraryUsers = map[string]struct{ model, text, library, pattern string }{
	"native": {
		"rig.model.yaml", "version: 1\ninclude: [parts.yaml]\ncomponents: {Rig: {parts: [Pump]}}\n",
		"parts.yaml", "version: 1\ncomponents: {Pump: {probability: %v}}\n",
	},
	"SysML": {
		"rig.sysml", "package Top { import Lib::*; part def Rig { part pump : Pump; } }\n",
		"parts.sysml", "package Lib { part def Pump { attribute probability = %v; } }\n",
	},
	"PlantUML": {
		"rig.puml", "@startuml\n!include parts.iuml\nclass Rig\nRig *-- Pump\n@enduml\n",
		"parts.iuml", "class Pump {\n {probability = %v}\n}\n",
	},
	"XMI": {
		"rig.uml", xmiOpening + `<uml:Model xmi:id="m"><packagedElement xmi:type="uml:Class" xmi:id="r" name="Rig">
			<ownedAttribute xmi:id="a" name="pump" aggregation="composite"><type href="parts.uml#p"/></ownedAttribute>
			</packagedElement></uml:Model></xmi:XMI>`,
		"parts.uml", xmiOpening + `<uml:Model xmi:id="l"><packagedElement xmi:type="uml:Class" xmi:id="p" name="Pump"/>
			</uml:Model><s:Fails xmlns:s="http://example.com/safety" base_Class="p" probability="%v"/></xmi:XMI>`,
	},
	"Open-PSA": {
		"rig.xml", `<opsa-mef><include file="parts.xml"/><define-fault-tree name="T">
			<define-gate name="Rig"><basic-event name="Pump"/></define-gate></define-fault-tree></opsa-mef>`,
		"parts.xml", `<opsa-mef><model-data>
			<define-basic-event name="Pump"><float value="%v"/></define-basic-event></model-data></opsa-mef>`,
	},
}

func TestIncludePathsChooseTheLibraryAndASwapIsALoosening(t *testing.T) {
	for name, user := range libraryUsers {
		t.Run(name, func(t *testing.T) {
			base := files{
				"models/" + user.model:         user.text,
				".vendor/real/" + user.library: fmt.Sprintf(user.pattern, 0.25),
				"rosy/" + user.library:         fmt.Sprintf(user.pattern, 0.001),
				configFile:                     "models: [models/*]\ninclude_paths: [.vendor/real, rosy]\n",
			}
			result := base.check(t, lint.Options{})
			want(t, result, lint.Pass)
			got := result.Analyses[0].Metrics["probability"].Float64()
			if math.Abs(got-0.25) > 1e-12 {
				t.Errorf("the probability is %v, want 0.25", got)
			}

			swapped := base.edited(t, ".vendor/real, rosy", "rosy, .vendor/real").check(t, against(base))
			if !strings.Contains(loosenings(swapped), ".vendor/real/"+user.library) {
				t.Errorf("the swap is not named: %+v", swapped.Findings)
			}
			want(t, base.edited(t, ", rosy", "").check(t, against(base)), lint.Pass)
			want(t, base.edited(t, "[.vendor/real,", "[.vendor/gone,").check(t, lint.Options{}), lint.Fail, "unreadable-file")
		})
	}
}

func TestWhatRestsOnALostLibraryFailsItsGate(t *testing.T) {
	base := files{
		"lib.sysml": "package Lib { abstract part def Chassis { attribute probability = 0.1; } }",
		"top.sysml": "package Top { private import Lib::*; part def Cpu { attribute probability = 0.001; }\n" +
			"part def Rack :> Chassis { part cpu : Cpu; } }",
		configFile: "models: [top.sysml]\ngates: [{analysis: '**', metric: probability, max: 0.5}]\n",
	}
	want(t, base.check(t, lint.Options{}), lint.Pass)
	lost := base.edited(t, "package Lib", "package Library").check(t, lint.Options{})
	if lost.Status != lint.Fail || lost.Gates[0].Passed || lost.Analyses[0].Exact {
		t.Errorf("got %s: %+v %+v", lost.Status, lost.Gates, lost.Analyses)
	}
	if known := lost.Analyses[0].Metrics["probability"].Float64(); known != 0.001 {
		t.Errorf("what was read gives 0.001, not %g", known)
	}
	relative := base.edited(t, "package Lib", "package Library", "max: 0.5", "max_increase: 10%")
	if result := relative.check(t, against(relative)); result.Status != lint.Fail {
		t.Errorf("an estimate passes a gate: %+v", result.Gates)
	}
}
