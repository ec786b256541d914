package main

import (
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/modellint/modellint/internal/diag/phrase"
	"github.com/modellint/modellint/internal/engine/export"
)

func (p *process) exportCommand() *cobra.Command {
	var flags modelFlags
	var target, view string
	targets := export.Names(nil)
	command := &cobra.Command{
		Use:     "export ID [PATH...] --to FORMAT",
		Short:   "Write one analysis for another tool, on standard output",
		Example: "  modellint export station/structure/Station --to mef > station.xml",
		Args:    needs(cobra.MinimumNArgs(1)),
		RunE: func(command *cobra.Command, args []string) error {
			if !slices.Contains(targets, target) {
				return fmt.Errorf("--to needs a format that can be exported, not %q%s", target, phrase.Suggest(target, targets))
			}
			return p.withAnalysis(command.Context(), flags, args, func(f found) error {
				return export.Write(command.Context(), p.stdout, target, export.Request{ID: f.id, Analysis: f.analysis, View: view})
			})
		},
	}
	flags.register(command)
	command.ValidArgsFunction = p.completeID(&flags)
	command.Flags().StringVar(&target, "to", "", "write as `FORMAT`: "+strings.Join(targets, ", "))
	command.Flags().StringVar(&view, "view", "", "draw the picture called `NAME`, where the analysis has several")
	completeFlag(command, "to", targets)
	return command
}
