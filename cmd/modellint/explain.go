package main

import (
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	"github.com/modellint/modellint/internal/diag/phrase"
	"github.com/modellint/modellint/internal/diag/rule"
	"github.com/modellint/modellint/internal/engine/explain"
)

func (p *process) explainCommand() *cobra.Command {
	var flags modelFlags
	command := &cobra.Command{
		Use:   "explain ID [PATH...]",
		Short: "Show one analysis in depth, or one rule",
		Example: `  modellint explain station/structure/Station
  modellint explain station/structure/Station --set cpu_rate="9000 FIT"
  modellint explain stale-baseline`,
		Args: needs(cobra.MinimumNArgs(1)),
		RunE: func(command *cobra.Command, args []string) error {
			if r := rule.Get(args[0]); r != nil {
				return writeSections(p.stdout, explain.Rule(r))
			}
			err := p.withAnalysis(command.Context(), flags, args, func(f found) error {
				sections, err := explain.Analysis(command.Context(), f.outcome, f.analysis)
				if err != nil {
					return err
				}
				return writeSections(p.stdout, sections)
			})
			if nearest, ok := phrase.Nearest(args[0], rule.IDs()); err != nil && ok && !strings.Contains(args[0], "/") {
				return fmt.Errorf("there is no rule or analysis %q; did you mean the rule %q?", args[0], nearest)
			}
			return err
		},
	}
	flags.register(command)
	command.ValidArgsFunction = p.completeID(&flags, rule.IDs()...)
	return command
}
