package plantuml_test

import (
	"testing"

	"github.com/modellint/modellint/internal/testkit/modeltest"
)

var macros = uml(
	"!define RATE 2e-6",
	"!define PART(whole, kind) whole *-- kind##Unit",
	`!$spares = 1 + 2 * (3 - 2)`,
	`!$spares ?= 9`,
	`!function $count($n) !return %string($n + 1)`,
	`!procedure $device($name, $rate = "1e-7")`,
	"class $name {", "failureRate = $rate", "}",
	"!endprocedure",
	"!definelong SPARE(x)", "Plant *-- x : spare", "!enddefinelong",
	`$device("PumpUnit", RATE)`,
	`$device("Valve")`,
	"PART(Plant, Pump)",
	"!if $spares > 2 && %not(%variable_exists(\"$none\"))",
	`Plant *-- "$count($spares)" \`, "Valve /' inline '/",
	"!elseif 1", "Plant *-- Wrong", "!else", "Plant *-- Wrong", "!endif",
	"!ifndef RATE", "Plant *-- Wrong", "!else", "SPARE(Valve)", "!endif",
	"footer %date()",
)

func TestDefinitionsAreExpanded(t *testing.T) {
	c := convert(t, macros)
	c.WantAt(`{PumpUnit: {rate: 2e-06}, Valve: {rate: 1e-07},
	  Plant: {parts: {PumpUnit: {type: PumpUnit}, Valve: {type: Valve, count: 4}, spare: {type: Valve}}}}`, "components")
	c.WantFindings()
}

func TestLocalIncludes(t *testing.T) {
	c := modeltest.Convert(t, "d/main.puml", map[string]string{
		"d/main.puml":  uml(":a;", "!include ../steps.puml!1", "!include ../steps.puml!1", "!includesub ../steps.puml!LAST", "!include plain.iuml"),
		"d/plain.iuml": "' no heading\n\n:d;",
		"steps.puml":   uml(":unused;", "!startsub LAST", ":c;", "!endsub") + uml(":b;"),
	}, nil)
	c.WantAt("{a: {next: b}, b: {next: c}, c: {next: d}, d: {}}", "activities", "d", "steps")
	c.WantFindings()
	if pos := c.Source.Document.Get("activities", "d", "steps", "d").Pos.String(); pos != "d/plain.iuml:3:2" {
		t.Errorf("the included step is at %s", pos)
	}
}

func TestWhatMayHideContentIsAFinding(t *testing.T) {
	for text, want := range map[string][]string{
		uml("!include <C4/C4>", "LAYOUT_WITH_LEGEND()", "Boundary(b) {", `System(a, "A")`, "}"): {"unfetched-library:2", "untranslated:4", "untranslated:5"},
		uml("!theme plain", "!includeurl https://example.org/style.puml", ":a;"):                {"unfetched-include:3"},
		uml(":a;", "!include https://example.org/steps.puml", ":b;"):                            {"untranslated:3"},
		uml(":a;", "!while $i < 3", ":b;", "!endwhile"):                                         {"untranslated:3"},
		uml(":a;", `!if %getenv("X") == "1"`, ":b;", "!endif"):                                  {"untranslated:3"},
		uml(`!if %getenv("X") == "1"`, `!$c = "red"`, "!endif", "skinparam x $c", ":a;"):        nil,
		uml("!$data = {", `"a": [1]`, "}", ":a;", ":$data.a;"):                                  {"untranslated:6"},
		uml(`!$name = %getenv("X")`, ":a;", ":$name;"):                                          {"untranslated:4"},
	} {
		convert(t, text).WantFindings(want...)
	}
}
