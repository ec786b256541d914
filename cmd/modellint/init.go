package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

	"github.com/modellint/modellint/cmd/modellint/internal/scaffold"
	"github.com/modellint/modellint/internal/diag/terminal"
	"github.com/modellint/modellint/internal/project/config"
)

func (p *process) initCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "init [DIR]",
		Short: "Write a config, a workflow and a hook entry for this repository",
		Long: `Finds the models and drawings of the repository, and writes .modellint.yaml with gates that fit them,
a GitHub workflow and a pre-commit config. It ends with a table of what is checked and what is not.
Where there is no model of any kind, it writes a placeholder. It overwrites nothing. With DIR,
that directory becomes a root of its own, as in a monorepo.`,
		Args: needs(cobra.MaximumNArgs(1)),
		RunE: func(command *cobra.Command, args []string) error { return p.initialise(command.Context(), args) },
	}
}

func (p *process) initialise(ctx context.Context, args []string) error {
	var configFile string
	if len(args) > 0 {
		configFile = filepath.Join(args[0], config.FileName)
		if err := os.MkdirAll(p.absolute(args[0]), 0o755); err != nil {
			return err
		}
	}
	w, err := p.openWorkspace(ctx, configFile, nil)
	if err != nil {
		return err
	}
	defer w.close()
	w.Config = "" // the default one, which may be absent
	files, err := w.Open()
	if err != nil {
		return err
	}
	dir, top := cmp.Or(w.place.Root, "."), w.root
	var branch string
	if w.repo != nil {
		branch = w.repo.DefaultBranch(ctx)
	}
	plan, err := scaffold.Draft(ctx, files, dir, branch, version())
	if err != nil {
		return err
	}
	if w.repo != nil {
		top, err = os.OpenRoot(w.repo.Top)
		if err != nil {
			return err
		}
		defer top.Close()
	}
	steps, err := p.writeDrafts(top, plan.Files)
	if err != nil {
		return err
	}
	if len(plan.Files) == 0 {
		fmt.Fprintln(p.stdout, "Nothing here gives an analysis yet, so nothing was written. Run `modellint init` again when something does.")
	} else {
		p.printNextSteps(plan, dir, steps)
	}
	return p.printSummary(plan.Summary)
}

// writeDrafts creates the files that are not there, and returns what is left to do by hand.
func (p *process) writeDrafts(top *os.Root, drafts []scaffold.File) (steps []string, err error) {
	for _, draft := range drafts {
		err := createFile(top, draft.Path, []byte(draft.Text))
		if err == nil {
			fmt.Fprintln(p.stdout, "wrote", terminal.Line(draft.Path))
			continue
		} else if !errors.Is(err, fs.ErrExist) {
			return nil, err
		}
		fmt.Fprintln(p.stdout, "kept ", terminal.Line(draft.Path))
		_, entry, _ := strings.Cut(strings.TrimSpace(draft.Text), "\n")
		if kept, _ := top.ReadFile(draft.Path); draft.Path == scaffold.HookFile && !strings.Contains(string(kept), entry[strings.Index(entry, "id:"):]) {
			steps = append(steps, "Add this under `repos` in "+draft.Path+":\n\n"+entry+"\n")
		}
	}
	return steps, nil
}

func (p *process) printNextSteps(plan *scaffold.Plan, dir string, steps []string) {
	if plan.Starter != "" {
		steps = append(steps, "No model was found, so "+plan.Starter+" is a placeholder with made-up numbers. "+
			"Replace it: until then, a check says nothing about your system.")
	}
	where := ""
	if dir != "." {
		where = " in " + dir
	}
	steps = append(steps,
		"Review the gates in "+path.Join(dir, config.FileName)+".",
		"Run `modellint update` and then `modellint check`"+where+", and commit all of it with the baselines.",
		"Run `pre-commit install --install-hooks`, to check each commit.",
		"On GitHub, make `"+plan.Job+"` a required check, and have CODEOWNERS guard .github/.",
	)
	fmt.Fprintln(p.stdout, "\nNext:")
	for i, step := range steps {
		fmt.Fprintf(p.stdout, "%d. %s\n", i+1, terminal.Lines(step))
	}
}

// printSummary writes the table of what is checked and what is not.
func (p *process) printSummary(sections []scaffold.Section) error {
	const mostItems = 4
	var rows [][]string
	for _, section := range sections {
		title, items := section.Title, section.Items
		if len(items) > mostItems+1 {
			items = append(items[:mostItems:mostItems], fmt.Sprintf("and %d more", len(items)-mostItems))
		}
		next := section.Next
		for _, item := range items {
			rows = append(rows, []string{title, next, item})
			title, next = "", ""
		}
	}
	if len(rows) == 0 {
		return nil
	}
	fmt.Fprintln(p.stdout)
	return terminal.Table(p.stdout, []string{"State", "What helps", "Which"}, rows)
}
