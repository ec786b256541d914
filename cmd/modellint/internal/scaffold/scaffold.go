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

	"github.com/modellint/modellint/internal/project"
	"github.com/modellint/modellint/internal/project/config"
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
	Files   []File // none if the repository has models, and none of them can be checked yet
	Job     string // the name of the check to require
	Starter string // the path of the made-up model, if there is one
	Summary []Section
}

// Draft plans for the project whose root is dir in its repository. branch is the default one,
// or empty if that is not known. version is that of this program.
func Draft(ctx context.Context, p *project.Project, dir, branch, version string) (*Plan, error) {
	found, err := survey(ctx, p)
	if err != nil {
		return nil, err
	}
	plan := &Plan{Job: "modellint", Summary: found.summary(p.Config)}
	if dir != "." {
		plan.Job += "-" + regexp.MustCompile(`[^A-Za-z0-9_]+`).ReplaceAllString(dir, "-")
	}
	if found.isEmpty() && !p.Config.ListsModels() {
		plan.Starter = path.Join(dir, "models", starterFile)
		plan.Files = append(plan.Files, File{plan.Starter, fill(starterFile)})
		starter, _ := fs.Sub(templates, "templates") // the name is valid
		p = &project.Project{FS: starter, Config: p.Config}
		found, err = survey(ctx, p)
		if err != nil {
			return nil, err
		}
	}
	if len(found.in(checked))+len(found.nested) == 0 {
		return plan, nil
	}
	selection := p.Config
	if selection.Path == "" {
		selection, err = found.selecting(p)
		if err != nil {
			return nil, err
		}
		if err := found.takeNames(ctx, p, selection); err != nil {
			return nil, err
		}
	}
	if plan.Starter == "" {
		plan.Summary = found.summary(p.Config)
	}
	_, noSubmodules := fs.Stat(p.FS, ".gitmodules")
	plan.Files = append(plan.Files,
		File{path.Join(dir, config.FileName), found.configText(selection)},
		File{".github/workflows/" + plan.Job + ".yml", workflowText(plan.Job, dir, branch, version, noSubmodules == nil)},
		File{HookFile, hookText(dir, version)},
	)
	return plan, nil
}

// refOf returns the tag of a released version, and the main branch for any other.
func refOf(version string) string {
	if regexp.MustCompile(`^v\d+\.\d+\.\d+$`).MatchString(version) {
		return version
	}
	return "main"
}

func workflowText(job, dir, branch, version string, hasSubmodules bool) string {
	checkout := ""
	if hasSubmodules {
		checkout = "          submodules: recursive\n"
	}
	text := fill("workflow.yml", "<job>", job, "<ref>", refOf(version), "<branch>", branchFilter(branch), "<checkout>\n", checkout)
	if dir != "." {
		text += fmt.Sprintf("        with:\n          working-directory: %q\n", dir)
	}
	return text
}

func hookText(dir, version string) string {
	text := fill("hook.yaml", "<ref>", refOf(version))
	if dir != "." {
		text += fmt.Sprintf("        args: [--config, %q]\n", path.Join(dir, config.FileName))
	}
	return text
}

// branchFilter writes a branch's name for a workflow, where + and ! are part of a pattern.
func branchFilter(branch string) string {
	return strconv.Quote(strings.NewReplacer("+", `\+`, "!", `\!`).Replace(cmp.Or(branch, "main")))
}

// fill returns a template with each placeholder replaced by the text that follows it among the arguments.
func fill(name string, replacements ...string) string {
	text, _ := templates.ReadFile("templates/" + name) // it is embedded
	return strings.NewReplacer(replacements...).Replace(strings.ReplaceAll(string(text), "\r\n", "\n"))
}
