package main

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"path"
	"path/filepath"
	"slices"

	"github.com/spf13/cobra"

	"github.com/modellint/modellint/internal/diag/phrase"
	"github.com/modellint/modellint/internal/diag/rule"
	"github.com/modellint/modellint/internal/diag/terminal"
	"github.com/modellint/modellint/internal/engine"
	"github.com/modellint/modellint/internal/format"
	"github.com/modellint/modellint/internal/format/annotate"
	"github.com/modellint/modellint/internal/format/load"
	"github.com/modellint/modellint/internal/project"
)

func (p *process) annotateCommand() *cobra.Command {
	var flags modelFlags
	var toStdout bool
	command := &cobra.Command{
		Use:   "annotate PATH",
		Short: "Write a native file that includes a drawing and lists the numbers it lacks",
		Long: `Writes NAME.model.yaml beside a drawing in XMI, PlantUML or SysML v2. It includes the drawing and has
a blank for each number that is still missing. A file that is already there is never overwritten.`,
		Args: needs(cobra.ExactArgs(1)),
		RunE: func(command *cobra.Command, args []string) error {
			w, err := p.openWorkspace(command.Context(), flags.config, args)
			if err != nil {
				return err
			}
			defer w.close()
			roots, err := w.Roots(command.Context())
			if err != nil {
				return err
			}
			root := roots[0] // the outermost whose config judges the file
			sheet, err := p.sheetFor(command.Context(), root, args[0])
			if err != nil {
				return err
			}
			if toStdout {
				return sheet.Write(p.stdout)
			}
			shown := filepath.Join(filepath.Dir(args[0]), load.PathFrom(fileOf(root), sheet.Path))
			if err := p.saveSheet(w, root, sheet, shown); err != nil {
				return err
			}
			return p.warnIfUnselected(root, sheet.Path)
		},
	}
	flags.registerConfig(command)
	command.Flags().BoolVar(&toStdout, "stdout", false, "write to standard output, and not to a file")
	return command
}

// fileOf returns the one path of a root, which has none if that is its own folder.
func fileOf(root project.Root) string {
	if len(root.Paths) == 0 {
		return "."
	}
	return root.Paths[0]
}

// sheetFor reads a root's file, which the user knows as drawing. If one diagram in it has errors, the others still get a sheet.
func (p *process) sheetFor(ctx context.Context, files project.Root, drawing string) (*annotate.Sheet, error) {
	if !p.exists(drawing) {
		return nil, fmt.Errorf("%s %w", drawing, format.ErrAbsent)
	}
	selection, err := files.SelectionOf(fileOf(files))
	if err != nil {
		return nil, err
	}
	m := files.Read(ctx, selection)
	findings := engine.Run(ctx, m.Reading, load.Overrides{}, nil).Findings
	if ctx.Err() != nil {
		return nil, context.Cause(ctx)
	}
	p.printFindings(files, slices.DeleteFunc(findings, isAnsweredBySheet))
	src := m.Source
	if src.Unreliable {
		return nil, errFailed
	}
	if !src.Drawn[src.Path] {
		return nil, fmt.Errorf("%s is not a drawing; name a file in XMI, PlantUML or SysML v2", drawing)
	}
	sheet := annotate.For(src)
	if sheet == nil {
		return nil, fmt.Errorf("%s has no parts, actions, messages, use cases or states, so there is nothing to give numbers to", drawing)
	}
	if selection.Name != "" {
		sheet.Widen(selection.Name, selection.Also)
	}
	return sheet, nil
}

func isAnsweredBySheet(f rule.Finding) bool {
	return f.Rule == rule.MissingNumber || f.Rule == rule.MissingMission || f.Rule == rule.NothingToAnalyse
}

// saveSheet creates the sheet's file, which the user knows as shown.
func (p *process) saveSheet(w *workspace, root project.Root, sheet *annotate.Sheet, shown string) error {
	var text bytes.Buffer
	if err := sheet.Write(&text); err != nil {
		return err
	}
	err := createFile(w.root, path.Join(root.Dir, sheet.Path), text.Bytes())
	if errors.Is(err, fs.ErrExist) {
		return fmt.Errorf("%s is already there, and is left as it is; `--stdout` shows what the drawing lacks now", shown)
	} else if err != nil {
		return err
	}
	_, err = fmt.Fprintf(p.stdout, "Wrote %s, with %s to fill in.\n", terminal.Lines(shown), phrase.Count(sheet.Blanks, "blank"))
	return err
}

// warnIfUnselected keeps the user from filling in a file that no check would read.
func (p *process) warnIfUnselected(files project.Root, sheet string) error {
	selected, err := files.Selected(files.Config)
	if err == nil && files.Config.ListsModels() && !slices.Contains(selected, sheet) {
		settings := path.Join(files.Dir, files.Config.Path)
		_, err = fmt.Fprintf(p.stdout, "It is not checked until you list it under `models` in %s.\n", terminal.Line(settings))
	}
	return err
}
