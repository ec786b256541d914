// Package scaffold drafts the files that set modellint up in a repository.
package scaffold

import (
	"cmp"
	"context"
	"embed"
	"fmt"
	"io/fs"
	"path"
	"regexp"
	"strconv"
	"strings"

	"github.com/modellint/modellint/internal/analysis"
	"github.com/modellint/modellint/internal/config"
	"github.com/modellint/modellint/internal/phrase"
	"github.com/modellint/modellint/internal/project"
)

// HookFile is pre-commit's config.
const HookFile = ".pre-commit-config.yaml"

const starterFile = "plant.model.yaml"

//go:embed templates
var templates embed.FS

// File is a draft. Its path is from the top of the repository.
type File struct{ Path, Text string }

// Plan is what a repository needs. Whether a file is there already is for the caller to find out.
type Plan struct {
	Files []File
	Job   string // the name of the check to require

	// Unfinished lists, from the root, the models and drawings that give no figure to gate as they are.
	Unfinished []string

	// Ungated lists the analyses whose probability is not known yet, and so has no gate.
	Ungated []string
}

// Draft plans for the project whose root is dir in its repository. branch is the default one,
// or empty if that is not known. version is that of this program.
func Draft(ctx context.Context, p *project.Project, dir, branch, version string) (*Plan, error) {
	found, err := survey(ctx, p)
	if err != nil {
		return nil, err
	}
	plan := &Plan{Job: "modellint", Unfinished: found.unfinished}
	if dir != "." {
		plan.Job += "-" + regexp.MustCompile(`[^A-Za-z0-9_]+`).ReplaceAllString(dir, "-")
	}
	if found.models == 0 && len(p.Config.Models) == 0 {
		plan.Files = append(plan.Files, File{path.Join(dir, "models", starterFile), fill(starterFile)})
		starter, _ := fs.Sub(templates, "templates") // the name is valid
		if found, err = survey(ctx, &project.Project{FS: starter, Config: p.Config}); err != nil {
			return nil, err
		}
	}
	if p.Config.Path == "" {
		plan.Ungated = ungated(found.analyses)
	}
	ref := "main"
	if regexp.MustCompile(`^v\d+\.\d+\.\d+$`).MatchString(version) {
		ref = version
	}
	workflow := fill("workflow.yml", "<job>", plan.Job, "<ref>", ref, "<branch>", branchFilter(branch))
	hook := fill("hook.yaml", "<ref>", ref)
	if dir != "." {
		workflow += fmt.Sprintf("        with:\n          working-directory: %q\n", dir)
		hook += fmt.Sprintf("        args: [--config, %q]\n", path.Join(dir, config.FileName))
	}
	plan.Files = append(plan.Files,
		File{path.Join(dir, config.FileName), configFor(found)},
		File{".github/workflows/" + plan.Job + ".yml", workflow},
		File{HookFile, hook},
	)
	return plan, nil
}

// branchFilter writes a branch's name for a workflow, where + and ! are part of a pattern.
func branchFilter(branch string) string {
	return strconv.Quote(strings.NewReplacer("+", `\+`, "!", `\!`).Replace(cmp.Or(branch, "main")))
}

func configFor(found *inventory) string {
	list := func(heading, prefix string, items []string) string {
		if len(items) == 0 {
			return ""
		}
		return heading + prefix + strings.Join(items, "\n"+prefix) + "\n"
	}
	const creep = "\n  # The gates above let a figure creep up in small steps. Put your targets in place of these\n" +
		"  # present values, and uncomment them.\n"
	gates := cmp.Or(list("", "  - ", gatesFor(found.analyses)), "  # None of the models gives a figure yet.\n")
	if len(ungated(found.analyses)) > 0 {
		gates += "\n  # Some analyses give no probability yet, and a gate would fail on them. Once they do, uncomment this.\n" +
			"  # - " + gateOn("**", analysis.Probability, slightRise) + "\n"
	}
	return fill("config.yaml",
		"<models>\n", list("\n# Only these are checked. The entry \".\" stands for every *.model.yaml file.\nmodels:\n", "  - ", phrase.Quoted(found.patterns)),
		"<gates>\n", gates+list(creep, "  # - ", ceilingsFor(found.analyses)))
}

// fill returns a template with each placeholder replaced by the text that follows it among the arguments.
func fill(name string, replacements ...string) string {
	text, _ := templates.ReadFile("templates/" + name) // it is embedded
	return strings.NewReplacer(replacements...).Replace(strings.ReplaceAll(string(text), "\r\n", "\n"))
}
