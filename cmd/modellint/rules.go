package main

import (
	"github.com/spf13/cobra"

	"github.com/modellint/modellint/internal/diag/rule"
	"github.com/modellint/modellint/internal/diag/terminal"
)

func (p *process) rulesCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "rules",
		Short: "List the lint rules",
		Long:  "Lists the lint rules with their default levels. `modellint explain RULE` tells more of one.",
		Args:  needs(cobra.NoArgs),
		RunE: func(*cobra.Command, []string) error {
			var rows [][]string
			for _, id := range rule.IDs() {
				rows = append(rows, []string{id, string(rule.Get(id).Level), rule.Get(id).Summary})
			}
			return terminal.Table(p.stdout, []string{"Rule", "Level", "Finds"}, rows)
		},
	}
}
