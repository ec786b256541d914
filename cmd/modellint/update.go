package main

import (
	"fmt"

	"github.com/spf13/cobra"

	"github.com/modellint/modellint/internal/phrase"
	"github.com/modellint/modellint/internal/terminal"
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
			models, err := w.project()
			if err != nil {
				return err
			}
			progress, done := p.progress()
			update, err := models.Update(command.Context(), w.root, w.paths, progress)
			if done(); update == nil {
				return err
			}
			for _, path := range update.Written {
				fmt.Fprintln(p.stdout, "wrote", terminal.Line(path))
			}
			for _, path := range update.Removed {
				fmt.Fprintln(p.stdout, "removed", terminal.Line(path))
			}
			if err != nil {
				return err
			}
			if len(update.Refused) > 0 {
				p.printFindings(models, update.Refused)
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
