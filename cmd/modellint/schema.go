package main

import (
	"fmt"

	"github.com/spf13/cobra"

	"github.com/modellint/modellint/internal/diag/phrase"
	"github.com/modellint/modellint/schemas"
)

func (p *process) schemaCommand() *cobra.Command {
	names := []string{"model", "config", "baseline", "result"}
	return &cobra.Command{
		Use:       "schema NAME",
		Short:     "Write the JSON Schema of a model, config, baseline or result, for an editor",
		ValidArgs: names,
		Args:      needs(cobra.ExactArgs(1)),
		RunE: func(_ *cobra.Command, args []string) error {
			text, err := schemas.Files.ReadFile(args[0] + ".schema.json")
			if err != nil {
				return fmt.Errorf("there is no schema %q%s", args[0], phrase.Suggest(args[0], names))
			}
			_, err = p.stdout.Write(text)
			return err
		},
	}
}
