package main

import (
	"context"
	"fmt"
	"path"

	"github.com/spf13/cobra"

	"github.com/modellint/modellint/internal/diag/phrase"
	"github.com/modellint/modellint/internal/diag/rule"
	"github.com/modellint/modellint/internal/diag/terminal"
	"github.com/modellint/modellint/internal/engine"
	"github.com/modellint/modellint/internal/format/load"
	"github.com/modellint/modellint/internal/model/analysis"
	"github.com/modellint/modellint/internal/project"
)

func (p *process) updateCommand() *cobra.Command {
	var flags modelFlags
	var views viewFlags
	var quiet bool
	command := &cobra.Command{
		Use:   "update [PATH...]",
		Short: "Write the baselines",
		Long: `Writes the baseline of each model to .modellint/baseline, for you to commit. With no path, it also
removes those of deleted models. A model with errors keeps its baseline, and the exit code is then 1.
With --staged or --tracked it is also 1 if a baseline was written or removed.`,
		RunE: func(command *cobra.Command, args []string) error {
			v := views.view(p.getenv)
			w, err := p.openFiles(command.Context(), flags.config, args, v)
			if err != nil {
				return err
			}
			defer w.close()
			update, err := p.updateRoots(command.Context(), w)
			if err != nil {
				return err
			}
			if len(update.Refused) > 0 {
				fmt.Fprintln(p.stderr, "modellint: the baselines that these errors concern were left as they are")
				return errFailed
			}
			// pre-commit notices a changed file by itself, but not a new one.
			if v != workTree && len(update.Written)+len(update.Removed) > 0 {
				fmt.Fprintln(p.stderr, "modellint: the baselines have changed; review them, `git add` them, and commit again")
				return errFailed
			}
			if !quiet && len(update.Unchanged) > 0 {
				fmt.Fprintln(p.stdout, phrase.Count(len(update.Unchanged), "baseline"), "already current")
			}
			return nil
		},
	}
	flags.registerConfig(command)
	command.Flags().BoolVarP(&quiet, "quiet", "q", false, "print only what was written or removed")
	views.register(command)
	return command
}

// updateRoots updates each root's own baselines, and prints what it does and what keeps it from that.
// It returns the sum of the updates.
func (p *process) updateRoots(ctx context.Context, w *workspace) (all project.Update, err error) {
	roots, err := w.Roots(ctx)
	if err != nil {
		return all, err
	}
	progress, done := p.progress()
	updates, err := project.UpdateAll(ctx, w.root, roots, func(m project.Entry) ([]*analysis.Analysis, []rule.Finding) {
		outcome := engine.Run(ctx, m.Reading, load.Overrides{}, progress)
		return outcome.Analyses, outcome.Findings
	})
	done()
	for i, update := range updates {
		for _, file := range update.Written {
			fmt.Fprintln(p.stdout, "wrote", terminal.Line(path.Join(update.Root.Dir, file)))
		}
		for _, file := range update.Removed {
			fmt.Fprintln(p.stdout, "removed", terminal.Line(path.Join(update.Root.Dir, file)))
		}
		if err == nil || i < len(updates)-1 {
			p.printFindings(update.Root, update.Refused)
		}
		all.Written = append(all.Written, update.Written...)
		all.Unchanged = append(all.Unchanged, update.Unchanged...)
		all.Removed = append(all.Removed, update.Removed...)
		all.Refused = append(all.Refused, update.Refused...)
	}
	return all, err
}
