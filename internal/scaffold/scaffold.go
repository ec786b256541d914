// Package scaffold drafts the files that set modellint up in a repository.
package scaffold

import (
	"context"
	"embed"
	"io/fs"
	"path"
	"regexp"
	"strings"
	"text/template"

	"github.com/modellint/modellint/internal/config"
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
}

// settings fill the templates.
type settings struct {
	Dir, Job, Ref           string
	Models, Gates, Ceilings []string
}

// Draft plans for the project whose root is dir in its repository. version is that of this program.
func Draft(ctx context.Context, p *project.Project, dir, version string) (*Plan, error) {
	s := settings{Dir: dir, Job: "modellint", Ref: "main"}
	if dir != "." {
		s.Job += "-" + regexp.MustCompile(`[^A-Za-z0-9_]+`).ReplaceAllString(dir, "-")
	}
	if regexp.MustCompile(`^v\d+\.\d+\.\d+$`).MatchString(version) {
		s.Ref = version
	}
	found, err := survey(ctx, p)
	if err != nil {
		return nil, err
	}
	plan := &Plan{Job: s.Job, Unfinished: found.unfinished}
	if found.models == 0 && len(p.Config.Models) == 0 {
		plan.Files = append(plan.Files, File{path.Join(dir, "models", starterFile), render(starterFile, s)})
		starter, _ := fs.Sub(templates, "templates") // the name is valid
		if found, err = survey(ctx, &project.Project{FS: starter, Config: p.Config}); err != nil {
			return nil, err
		}
	}
	s.Models, s.Gates, s.Ceilings = found.patterns, gatesFor(found.analyses), ceilingsFor(found.analyses)
	plan.Files = append(plan.Files,
		File{path.Join(dir, config.FileName), render("config.yaml", s)},
		File{".github/workflows/" + s.Job + ".yml", render("workflow.yml", s)},
		File{HookFile, render("hook.yaml", s)},
	)
	return plan, nil
}

func render(name string, s settings) string {
	var text strings.Builder
	// The usual delimiters are those of a workflow's expressions.
	parsed := template.Must(template.New(name).Delims("<%", "%>").ParseFS(templates, "templates/"+name))
	if err := parsed.Execute(&text, s); err != nil {
		panic(err) // only a fault in a template can cause it
	}
	return text.String()
}
