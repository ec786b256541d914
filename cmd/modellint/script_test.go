package main

import (
	"context"
	_ "embed"
	"encoding/json"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"
	"github.com/rogpeppe/go-internal/txtar"

	"github.com/modellint/modellint/lint"
)

//go:embed testdata/samples.txtar
var samples string

func sample(name string) string {
	for _, file := range txtar.Parse([]byte(strings.ReplaceAll(samples, "\r\n", "\n"))).Files {
		if file.Name == name {
			return string(file.Data)
		}
	}
	panic("testdata/samples.txtar has no " + name)
}

// TestScripts runs each file of testdata/scripts in a new repository. testdata/README.md lists the commands.
func TestScripts(t *testing.T) {
	t.Parallel()
	testscript.Run(t, testscript.Params{
		Dir: "testdata/scripts",
		Setup: func(env *testscript.Env) error {
			for _, variable := range os.Environ() {
				if strings.HasPrefix(variable, "GIT_") {
					env.Vars = append(env.Vars, variable)
				}
			}
			return exec.Command("git", "init", "--quiet", "--template=", "--initial-branch=main", env.WorkDir).Run()
		},
		Cmds: map[string]func(ts *testscript.TestScript, negated bool, args []string){
			"passes": exits(exitPassed), "fails": exits(exitFailed), "breaks": exits(exitBroken),
			"says": says, "analyses": plain(wantAnalyses), "unchanged": plain(unchanged),
			"put": plain(put), "write": plain(writeLines), "replace": plain(replace),
			"git": plain(runGit), "commit": plain(commitAll),
		},
	})
}

// plain makes a command that `!` cannot stand before.
func plain(run func(*testscript.TestScript, []string)) func(*testscript.TestScript, bool, []string) {
	return func(ts *testscript.TestScript, negated bool, args []string) {
		if negated {
			ts.Fatalf("this command takes no !")
		}
		run(ts, args)
	}
}

func exits(want int) func(*testscript.TestScript, bool, []string) {
	return plain(func(ts *testscript.TestScript, args []string) {
		p := &process{stdout: ts.Stdout(), stderr: ts.Stderr(), dir: ts.MkAbs("."), getenv: ts.Getenv}
		if code := p.run(context.Background(), args); code != want {
			ts.Fatalf("exit %d, want %d", code, want)
		}
	})
}

func says(ts *testscript.TestScript, negated bool, texts []string) {
	for _, text := range texts {
		if strings.Contains(ts.ReadFile("stdout")+ts.ReadFile("stderr"), text) == negated {
			ts.Fatalf("that it says %q should be %t", text, !negated)
		}
	}
}

func wantAnalyses(ts *testscript.TestScript, want []string) {
	var result lint.Result
	ts.Check(json.Unmarshal([]byte(ts.ReadFile("stdout")), &result))
	if !slices.EqualFunc(result.Analyses, want, func(a lint.Analysis, id string) bool { return a.ID == id }) {
		ts.Fatalf("the result has other analyses")
	}
}

func saveIn(ts *testscript.TestScript, path, text string) {
	ts.Check(os.MkdirAll(filepath.Dir(ts.MkAbs(path)), 0o755))
	ts.Check(os.WriteFile(ts.MkAbs(path), []byte(text), 0o644))
}

func put(ts *testscript.TestScript, args []string) {
	for _, path := range args[1:] {
		saveIn(ts, path, sample(args[0]))
	}
}

func writeLines(ts *testscript.TestScript, args []string) {
	saveIn(ts, args[0], strings.Join(args[1:], "\n")+"\n")
}

func replace(ts *testscript.TestScript, args []string) {
	path, old, text := args[0], strings.ReplaceAll(args[1], `\n`, "\n"), ts.ReadFile(args[0])
	if !strings.Contains(text, old) {
		ts.Fatalf("%s has no %q", path, old)
	}
	saveIn(ts, path, strings.ReplaceAll(text, old, strings.ReplaceAll(args[2], `\n`, "\n")))
}

func runGit(ts *testscript.TestScript, args []string) {
	ts.Check(ts.Exec("git", append([]string{"-c", "gc.auto=0", "-c", "maintenance.auto=false"}, args...)...))
}

func commitAll(ts *testscript.TestScript, _ []string) {
	runGit(ts, []string{"add", "--all"})
	runGit(ts, []string{"commit", "--quiet", "--allow-empty", "--message=change"})
}

func unchanged(ts *testscript.TestScript, _ []string) {
	runGit(ts, []string{"status", "--porcelain"})
	if ts.ReadFile("stdout") != "" {
		ts.Fatalf("the work tree differs from the last commit")
	}
}
