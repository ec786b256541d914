package main

import (
	"context"
	"fmt"
	"io"

	"github.com/spf13/cobra"

	"github.com/modellint/modellint/internal/diag/rule"
	"github.com/modellint/modellint/internal/format"
	"github.com/modellint/modellint/internal/format/load"
	"github.com/modellint/modellint/internal/format/native"
	"github.com/modellint/modellint/internal/model/document"
	"github.com/modellint/modellint/internal/project"
)

func (p *process) convertCommand() *cobra.Command {
	var flags modelFlags
	var syntax string
	writers := map[string]func(io.Writer, *document.Node) error{"yaml": native.WriteYAML, "json": native.WriteJSON}
	command := &cobra.Command{
		Use:   "convert PATH",
		Short: "Write a system model of any format as a native model, on standard output",
		Long:  "Writes the system model in a file, with all that it includes, as one native model.",
		Args:  needs(cobra.ExactArgs(1)),
		RunE: func(command *cobra.Command, args []string) error {
			write, ok := writers[syntax]
			if !ok {
				return fmt.Errorf("there is no format %q; choose \"yaml\" or \"json\"", syntax)
			}
			w, err := p.openWorkspace(command.Context(), flags.config, args)
			if err != nil {
				return err
			}
			defer w.close()
			files, err := w.Open()
			if err != nil {
				return err
			}
			if !p.exists(args[0]) {
				return fmt.Errorf("%s %w", args[0], format.ErrAbsent)
			}
			selection, err := files.SelectionOf(w.Paths[0])
			if err != nil {
				return err
			}
			findings := &rule.Findings{}
			src := load.Read(command.Context(), files.FS, selection.Path, files.ReadOptions(selection), findings)
			if err := context.Cause(command.Context()); err != nil {
				return err
			}
			if len(src.Attached) > 0 && src.Attached[0] == src.Path {
				return fmt.Errorf("%s is a fault tree or a chain, not a system model, and has no native form; "+
					"check it as it is, or `include` it in a native model", args[0])
			}
			whole := !src.Decode(load.Overrides{}, findings).Model.Broken
			p.printFindings(project.Root{Project: files, Dir: "."}, findings.All())
			converted := src.Native()
			if !whole { // what was read of a drawing helps to mend it, and the mark keeps it from giving numbers
				converted.Append("untranslated", document.NewString(converted.Pos, src.Path+" was read only in part; mend it and convert it again"))
			}
			if whole || src.Drawn[src.Path] {
				err = write(p.stdout, converted)
			}
			if err == nil && (!whole || findings.Errors() > 0) {
				return errFailed
			}
			return err
		},
	}
	flags.registerConfig(command)
	command.Flags().StringVarP(&syntax, "format", "f", "yaml", "write `FORMAT`: yaml or json")
	completeFlag(command, "format", []string{"yaml", "json"})
	return command
}
