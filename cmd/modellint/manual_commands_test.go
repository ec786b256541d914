package main

import (
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/modellint/modellint/internal/testkit/gittest"
)

// wordsOf splits a command as a shell would, as far as the manual needs.
func wordsOf(command string) (words []string) {
	for _, word := range regexp.MustCompile(`"[^"]*"|'[^']*'|\S+`).FindAllString(command, -1) {
		words = append(words, strings.Trim(word, `"'`))
	}
	return words
}

// Each page's commands are run in their order, on the examples. One that is about a drawing of the reader's is only parsed.
func TestManualsCommandsWork(t *testing.T) {
	t.Parallel()
	line := regexp.MustCompile(`(?m)^modellint ([^>#\n]*)(?:> (\S+))?`)
	for _, path := range pages(t) {
		var commands [][]string
		for _, b := range blocksOf(read(t, path)) {
			if b.language == "sh" {
				commands = append(commands, line.FindAllStringSubmatch(b.text, -1)...)
			}
		}
		if len(commands) == 0 {
			continue
		}
		repo := gittest.New(t)
		if err := os.CopyFS(repo.Path("examples"), os.DirFS(repository+"/examples")); err != nil {
			t.Fatal(err)
		}
		repo.Git("update-ref", "refs/remotes/origin/main", repo.Commit(nil))
		for _, command := range commands {
			args, dir := wordsOf(command[1]), "examples"
			if strings.Contains(command[1], "examples/") {
				dir = "."
			}
			if slices.ContainsFunc(args, regexp.MustCompile(`^\w+\.(puml|sysml|uml)$`).MatchString) {
				args = append(args, "--help")
			}
			code, output := runIn(t, repo.Path(dir), nil, args...)
			if code != exitPassed {
				t.Errorf("%s: %s exits with %d:\n%s", filepath.Base(path), command[0], code, output)
			}
			if command[2] != "" {
				repo.Write(gittest.Files{dir + "/" + command[2]: output})
			}
		}
	}
}

func TestManualNamesAllThatIsOffered(t *testing.T) {
	t.Parallel()
	record := read(t, repository+"/testdata/interface.txt")
	for offer, page := range map[string]string{
		`command ([\w-]+)`: "cli", `command check (--[\w-]+) .*`: "cli", `(?:export|format) (\w+)`: "cli",
		`action \w+ (\S+)`: "action", `hook (\S+)`: "hook", `metric (\S+)`: "gates",
	} {
		text, offered := read(t, repository+"/docs/"+page+".md"), regexp.MustCompile(`(?m)^`+offer+`$`).FindAllStringSubmatch(record, -1)
		if len(offered) == 0 {
			t.Errorf("nothing is offered as %s", offer)
		}
		for _, name := range offered {
			if !regexp.MustCompile("`(modellint )?" + name[1] + "[ `]").MatchString(text) {
				t.Errorf("docs/%s.md does not name the %s", page, name[0])
			}
		}
	}
}

func TestManualSaysAtOnceWhatIsUntriedAndUnqualified(t *testing.T) {
	t.Parallel()
	for _, caveat := range []string{"not qualified under any safety standard", "has not run on live GitHub"} {
		if !strings.Contains(read(t, repository+"/README.md"), caveat) {
			t.Errorf("the README does not say %q", caveat)
		}
	}
}
