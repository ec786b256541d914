package main

import (
	"errors"
	"maps"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/modellint/modellint/internal/diag/terminal"
	"github.com/modellint/modellint/internal/model/snapshot"
	"github.com/modellint/modellint/internal/project/baseline"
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
			choices = append(choices, w.recordedIDs(typed)...)
		}
		return slices.DeleteFunc(choices, func(choice string) bool { return !strings.HasPrefix(choice, typed) }), cobra.ShellCompDirectiveNoFileComp
	}
}

// recordedIDs takes the ids from the baselines, since a key press cannot wait for an analysis.
// It passes over the models whose ids cannot start with prefix.
func (w *workspace) recordedIDs(prefix string) (ids []string) {
	paths, _ := baseline.List(w.files) // with no list, nothing is offered
	for _, model := range slices.Sorted(maps.Keys(paths)) {
		if strings.HasPrefix(model, prefix) || strings.HasPrefix(prefix, model+"/") {
			recorded, _ := baseline.Read(w.files, paths[model], nil) // a damaged one offers nothing
			for _, key := range snapshot.Keys(recorded) {
				ids = append(ids, terminal.Line(model+"/"+key))
			}
		}
	}
	return ids
}
