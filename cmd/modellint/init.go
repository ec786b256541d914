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

	"github.com/modellint/modellint/internal/config"
	"github.com/modellint/modellint/internal/phrase"
	"github.com/modellint/modellint/internal/scaffold"
	"github.com/modellint/modellint/internal/terminal"
)

func (p *process) initCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "init [DIR]",
		Short: "Write a config, a workflow and a hook entry for this repository",
		Long: `Writes .modellint.yaml with gates that fit the models it finds, a GitHub workflow, a pre-commit
config, and a starter model if there is none. It overwrites nothing. With DIR, that directory
becomes a root of its own, as in a monorepo.`,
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
	w.config = "" // the default one, which may be absent
	files, err := w.project()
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
		if top, err = os.OpenRoot(w.repo.Top); err != nil {
			return err
		}
		defer top.Close()
	}
	steps, err := p.writeDrafts(top, plan.Files)
	if err == nil {
		p.printNextSteps(plan, dir, steps)
	}
	return err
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
	if len(plan.Unfinished) > 0 {
		steps = append(steps, "No gate could be fitted to "+phrase.Some(plan.Unfinished, 5)+
			". `modellint check FILE` says why, and `modellint annotate FILE` lists the numbers that a drawing lacks.")
	}
	if len(plan.Ungated) > 0 {
		steps = append(steps, "No gate holds the probability of "+phrase.Some(plan.Ungated, 5)+
			", since it is not known yet. Give the missing numbers, and then uncomment that gate in the config.")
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
