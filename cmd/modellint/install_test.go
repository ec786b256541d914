package main

import (
	"regexp"
	"strings"
	"testing"

	"github.com/modellint/modellint/internal/testkit/gittest"
)

func TestCompletion(t *testing.T) {
	t.Parallel()
	repo := gittest.New(t)
	repo.Write(gatedPlant())
	wantExit(t, exitPassed, repo.Dir, "update")
	for typed, offered := range map[string]string{
		"explain pl": "plant/structure/Plant", "export sensor/f": "sensor/fmmd/Sensor", "explain stale-": "stale-baseline",
	} {
		if output := wantExit(t, exitPassed, repo.Dir, strings.Fields("__complete "+typed)...); !strings.HasPrefix(output, offered+"\n:") {
			t.Errorf("%s is completed with:\n%s", typed, output)
		}
	}
	for _, shell := range []string{"bash", "zsh", "fish", "powershell"} {
		if script := wantExit(t, exitPassed, repo.Dir, "completion", shell); !strings.Contains(script, "__complete") {
			t.Errorf("the script for %s asks the program nothing:\n%s", shell, script)
		}
	}
	wantExit(t, exitBroken, repo.Dir, "completion", "csh")
}

func TestManualsSchemasForAnEditorAreWrittenWhereItSays(t *testing.T) {
	t.Parallel()
	page, repo := read(t, repository+"/docs/install.md"), gittest.New(t)
	repo.Write(gatedPlant())
	for _, command := range regexp.MustCompile(`(?m)^modellint schema (\w+) > (\S+)$`).FindAllStringSubmatch(page, -1) {
		repo.Write(gittest.Files{command[2]: wantExit(t, exitPassed, repo.Dir, "schema", command[1])})
	}
	line := regexp.MustCompile(`# yaml-language-server: \$schema=(\S+)\n`).FindStringSubmatch(page)
	if read(t, repo.Path(line[1])) != read(t, repository+"/schemas/model.schema.json") {
		t.Errorf("%s is not the model's schema", line[1])
	}
	repo.Write(gittest.Files{"first.model.yaml": line[0] + spareModel})
	wantExit(t, exitPassed, repo.Dir, "update")
	wantExit(t, exitPassed, repo.Dir, "check")
}
