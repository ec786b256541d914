package main

import (
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/modellint/modellint/internal/diag/limit"
	"github.com/modellint/modellint/internal/diag/rule"
	"github.com/modellint/modellint/internal/model"
	"github.com/modellint/modellint/internal/model/analysis"
	"github.com/modellint/modellint/internal/testkit/gittest"
)

var update = flag.Bool("update", false, "rewrite the generated parts of the manual, and the record of the interface")

const repository = "../.."

func read(t testing.TB, path string) string {
	t.Helper()
	text, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return strings.ReplaceAll(string(text), "\r\n", "\n")
}

// wantCurrent compares a file with what it should hold, or under -update writes that.
func wantCurrent(t *testing.T, path, want string) {
	t.Helper()
	if *update {
		if err := os.WriteFile(path, []byte(want), 0o666); err != nil {
			t.Fatal(err)
		}
	}
	if diff := cmp.Diff(read(t, path), want); diff != "" {
		t.Errorf("%s is out of date; -update rewrites it:\n%s", path, diff)
	}
}

func pages(t *testing.T) []string {
	paths, err := filepath.Glob(repository + "/docs/*.md")
	if err != nil || len(paths) == 0 {
		t.Fatal("no pages", err)
	}
	return append(paths, repository+"/README.md")
}

func examplesRepo(t testing.TB) *gittest.Repo {
	repo := gittest.New(t)
	if err := os.CopyFS(repo.Dir, os.DirFS(repository+"/examples")); err != nil {
		t.Fatal(err)
	}
	repo.Commit(nil)
	return repo
}

var generators = map[string]func(*testing.T) string{
	"rules": func(*testing.T) string {
		table := "| Rule | Level | Finds | Why, and what to do |\n|---|---|---|---|\n"
		for _, id := range rule.IDs() {
			r, fixed := rule.Get(id), ""
			if r.Fixed {
				fixed = ", fixed"
			}
			table += fmt.Sprintf("| `%s` | %s%s | %s | %s |\n", id, r.Level, fixed, r.Summary, strings.ReplaceAll(r.Doc, "|", `\|`))
		}
		return table
	},
	"metrics": func(*testing.T) string {
		worse := map[model.Direction]string{model.Up: "higher", model.Down: "lower"}
		table := "| Metric | Is the | Worse if | Given by |\n|---|---|---|---|\n"
		for _, info := range analysis.Metrics() {
			table += fmt.Sprintf("| `%s` | %s | %s | %s |\n", info.Name, info.Words, worse[info.Worse], strings.ReplaceAll(strings.Trim(fmt.Sprint(info.Methods), "[]"), " ", ", "))
		}
		table += "\n| For | `probability` is |\n|---|---|\n"
		for _, method := range analysis.Methods() {
			if quantity := method.Info().Probability; quantity != "" {
				table += fmt.Sprintf("| `%s` | %s |\n", method, quantity)
			}
		}
		return table
	},
	"limits": func(*testing.T) string {
		table := "| Limit | Default | Counts the |\n|---|--:|---|\n"
		for _, name := range limit.Names() {
			table += fmt.Sprintf("| `%s` | %d | %s |\n", name, limit.Get(name).Default, limit.Get(name).Counts)
		}
		return table
	},
	"workflow": func(t *testing.T) string {
		dir := t.TempDir()
		wantExit(t, exitPassed, dir, "init")
		return "```yaml\n" + read(t, dir+"/.github/workflows/modellint.yml") + "```\n"
	},
	"comment": func(t *testing.T) string {
		repo := examplesRepo(t)
		const station = "station.model.yaml"
		repo.Write(gittest.Files{station: strings.Replace(read(t, repo.Path(station)), "count: 2, needs: 1", "count: 2, needs: 2", 1)})
		wantExit(t, exitPassed, repo.Dir, "update")
		comment := wantExit(t, exitFailed, repo.Dir, "check", "--against", "main", "--format", "markdown")
		// The README shows the comment's start: the verdict, the table, one list and the cause.
		paragraphs := strings.Split(comment, "\n\n")
		why := slices.Index(paragraphs, "**Why**")
		firstLine, _, _ := strings.Cut(paragraphs[2], "\n")
		shown := strings.Join([]string{paragraphs[0], paragraphs[1], firstLine, paragraphs[why], paragraphs[why+1], "…"}, "\n\n")
		return strings.ReplaceAll("> "+strings.ReplaceAll(shown, "\n", "\n> ")+"\n", "> \n", ">\n")
	},
}

func TestManualsGeneratedPartsAreCurrent(t *testing.T) {
	part := regexp.MustCompile(`(?s)<!-- generated: (\w+) -->\n.*?<!-- end -->`)
	for _, path := range pages(t) {
		if text := read(t, path); part.MatchString(text) {
			wantCurrent(t, path, part.ReplaceAllStringFunc(text, func(old string) string {
				name := part.FindStringSubmatch(old)[1]
				return "<!-- generated: " + name + " -->\n" + generators[name](t) + "\n<!-- end -->"
			}))
		}
	}
}

func TestManualsLinksLeadSomewhere(t *testing.T) {
	anchorOf := func(heading string) string {
		return strings.ReplaceAll(regexp.MustCompile(`[^\w -]`).ReplaceAllString(strings.ToLower(heading), ""), " ", "-")
	}
	for _, path := range pages(t) {
		if name := filepath.Base(path); name != "README.md" && !strings.Contains(read(t, repository+"/README.md"), "docs/"+name) {
			t.Errorf("the README does not lead to %s", name)
		}
		prose := regexp.MustCompile("(?s)```.*?```|`[^`\n]*`").ReplaceAllString(read(t, path), "x")
		for _, link := range regexp.MustCompile(`\]\(([^):#]*)(?:#([^)]*))?\)`).FindAllStringSubmatch(prose, -1) {
			target := path
			if link[1] != "" {
				target = filepath.Join(filepath.Dir(path), link[1])
			}
			_, err := os.Stat(target)
			if err != nil || link[2] != "" && !slices.ContainsFunc(strings.Split(read(t, target), "\n"), func(line string) bool {
				return strings.HasPrefix(line, "#") && anchorOf(strings.TrimLeft(line, "# ")) == link[2]
			}) {
				t.Errorf("%s: %s leads nowhere", path, link[0])
			}
		}
	}
}

// block is a fenced example. If its first line is a comment that holds only a file's name, it is that file.
type block struct{ language, file, text string }

func blocksOf(page string) []block {
	var blocks []block
	for _, match := range regexp.MustCompile("(?ms)^```(\\w*)\n(.*?)^```$").FindAllStringSubmatch(page, -1) {
		b := block{language: match[1], text: match[2]}
		if named := regexp.MustCompile(`^(?:#|'|//|<!--) (\S+\.\w+)(?: -->)?\n`).FindStringSubmatch(b.text); named != nil {
			b.file = named[1]
		}
		blocks = append(blocks, b)
	}
	return blocks
}

func TestManualsModelsAndConfigsAreValid(t *testing.T) {
	for _, path := range pages(t) {
		for _, b := range blocksOf(read(t, path)) {
			if b.language != "yaml" || !regexp.MustCompile(`(?m)^version: 1`).MatchString(b.text) || strings.Contains(b.text, "\ninclude:") {
				continue
			}
			repo := gittest.New(t)
			if b.file == ".modellint.yaml" {
				repo.Write(gittest.Files{b.file: b.text, "m.model.yaml": soundPlant})
				if code, output := runIn(t, repo.Dir, nil, "update", "m.model.yaml"); code != exitPassed {
					t.Errorf("%s: %s", path, output)
				}
				continue
			}
			repo.Write(gittest.Files{"m.model.yaml": b.text})
			if code, output := runIn(t, repo.Dir, nil, "check"); code != exitPassed {
				t.Errorf("%s: %s", path, output)
			}
		}
	}
}

func TestManualsGettingStartedEndsInABlockedPullRequest(t *testing.T) {
	sections := regexp.MustCompile(`(?m)^##`).Split(read(t, repository+"/docs/getting-started.md"), -1)
	for _, start := range []string{"From YAML", "From a drawing", "From a fault tree"} {
		t.Run(start, func(t *testing.T) {
			t.Parallel()
			h := newHub(t, nil)
			for _, section := range sections {
				if !strings.HasPrefix(section, "# From") || strings.HasPrefix(section, "# "+start) {
					follow(t, h.origin, section)
				}
			}
			h.base = h.origin.Git("rev-parse", "main")
			if job := h.propose(nil).run(exitFailed); job.outputs["errors"] != "0" {
				t.Errorf("more than the gates failed:\n%s", job.log)
			}
			h.wantComment("failed**", "at most +10%", "**Why**", "**The way back to green**")
		})
	}
}

// follow writes a text's files and plays its sessions, in order. In their output, … stands for any text.
func follow(t *testing.T, repo *gittest.Repo, text string) {
	for _, b := range blocksOf(text) {
		if b.file != "" {
			repo.Write(gittest.Files{b.file: b.text})
		}
		if b.language != "console" {
			continue
		}
		for _, step := range strings.Split("\n"+b.text, "\n$ ")[1:] {
			command, shown, _ := strings.Cut(step, "\n")
			pattern := strings.NewReplacer("…\n", ".*", "\n…", ".*", "…", ".*").Replace(regexp.QuoteMeta(strings.TrimRight(shown, "\n")))
			if output := play(t, repo, command); !regexp.MustCompile(`(?s)^` + pattern + `\n?$`).MatchString(output) {
				t.Errorf("%s printed:\n%s\nbut the page shows:\n%s", command, output, shown)
			}
		}
	}
}

func play(t *testing.T, repo *gittest.Repo, command string) string {
	words := wordsOf(command)
	switch words[0] {
	case "git":
		return repo.Git(words[1:]...)
	case "sed":
		script, file := strings.Split(words[2], "/"), words[3]
		repo.Write(gittest.Files{file: strings.ReplaceAll(read(t, repo.Path(file)), script[1], script[2])})
		return ""
	}
	_, output := runIn(t, repo.Dir, nil, words[1:]...)
	return output
}

// The cooling example has a periodic test, and the door's two use cases visit one component twice.
func TestExamplesPassWithOnlyTheWarningsOfTheirMethods(t *testing.T) {
	output := wantExit(t, exitPassed, repository, "check", "--quiet", "--config", "examples/.modellint.yaml")
	for text, count := range map[string]int{"[doubtful-gate]": 1, "[optimistic-usage]": 2, ", 3 warnings)": 1} {
		if strings.Count(output, text) != count {
			t.Errorf("want %d of %q in\n%s", count, text, output)
		}
	}
}
