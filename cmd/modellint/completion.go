package main

import (
	"errors"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/modellint/modellint/internal/diag/terminal"
)

// addCompletion adds cobra's command, and makes it fail without a shell that it knows: its help
// would otherwise be taken for the script.
func addCompletion(root *cobra.Command) {
	root.InitDefaultCompletionCmd()
	for _, command := range root.Commands() {
		if command.Name() == "completion" {
			command.Args = cobra.ArbitraryArgs
			command.RunE = func(*cobra.Command, []string) error {
				return errors.New("name a shell: bash, zsh, fish or powershell")
			}
		}
	}
}

func completeFlag(command *cobra.Command, flag string, choices []string) {
	// This fails only for a flag that does not exist.
	_ = command.RegisterFlagCompletionFunc(flag, cobra.FixedCompletions(choices, cobra.ShellCompDirectiveNoFileComp))
}

// completeID completes a command's first argument with the ids of analyses, and with some other words.
func (p *process) completeID(flags *modelFlags, others ...string) cobra.CompletionFunc {
	return func(command *cobra.Command, args []string, typed string) ([]string, cobra.ShellCompDirective) {
		if len(args) > 0 {
			return nil, cobra.ShellCompDirectiveDefault
		}
		choices := slices.Clone(others)
		if w, err := p.openWorkspace(command.Context(), flags.config, nil); err == nil {
			defer w.close()
			for _, id := range w.RecordedIDs(command.Context(), typed) { // a key press cannot wait for an analysis
				choices = append(choices, terminal.Line(id))
			}
		}
		return slices.DeleteFunc(choices, func(choice string) bool { return !strings.HasPrefix(choice, typed) }), cobra.ShellCompDirectiveNoFileComp
	}
}
