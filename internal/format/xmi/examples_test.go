package xmi_test

import (
	"encoding/xml"
	"os"
	"strings"
	"testing"

	"github.com/modellint/modellint/internal/format/lower"
	"github.com/modellint/modellint/internal/testkit/modeltest"
)

func TestTheExamplesGiveTheNumbersOfTheirNativeModels(t *testing.T) {
	for _, name := range []string{"ramp-meter", "door", "airbag"} {
		t.Run(name, func(t *testing.T) {
			native := modeltest.AnalyzePath(t, examples+"/../"+name+".model.yaml")
			drawn := modeltest.AnalyzePath(t, examples+"/"+name+".uml")
			if len(native.Analyses) == 0 || len(drawn.Analyses) != len(native.Analyses) || len(drawn.Findings) > len(native.Findings) {
				t.Fatalf("got %d analyses, want %d\n%s", len(drawn.Analyses), len(native.Analyses), drawn.Report())
			}
			for _, a := range native.Analyses {
				for metric, value := range a.Metrics {
					drawn.Want(a.Key(), metric, value.Number)
				}
			}
		})
	}
}

func TestTheManualListsEveryTag(t *testing.T) {
	manual, err := os.ReadFile("../../../docs/xmi-numbers.md")
	if err != nil {
		t.Fatal(err)
	}
	more, err := os.ReadFile("../../../docs/hazard-tags.md")
	if err != nil {
		t.Fatal(err)
	}
	manual = append(manual, more...)
	var names []string
	for _, tag := range lower.Tags() {
		if tag.On != lower.OnFailure { // UML has no element for a failure alone
			names = append(names, tag.Names...)
		}
	}
	var profile struct {
		Attributes []struct {
			Name string `xml:"name,attr"`
		} `xml:"packagedElement>ownedAttribute"`
	}
	text, err := os.ReadFile(examples + "/modellint.profile.uml")
	if err == nil {
		err = xml.Unmarshal(text, &profile)
	}
	if err != nil || len(profile.Attributes) == 0 {
		t.Fatal("the profile has no tags: ", err)
	}
	for _, attribute := range profile.Attributes {
		names = append(names, attribute.Name)
	}
	for _, name := range names {
		if !strings.HasPrefix(name, "base_") && !strings.Contains(string(manual), "`"+name+"`") {
			t.Errorf("the manual does not list %s", name)
		}
	}
}
