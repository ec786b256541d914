package main

import (
	"fmt"
	"io"
	"path"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/modellint/modellint/internal/diag/rule"
	"github.com/modellint/modellint/internal/diag/terminal"
	"github.com/modellint/modellint/internal/project"
	"github.com/modellint/modellint/lint"
	"github.com/modellint/modellint/report"
)

// outputFlags choose how a result is printed.
type outputFlags struct {
	format string
	quiet  bool
}

func (o *outputFlags) register(command *cobra.Command) {
	command.Flags().StringVarP(&o.format, "format", "f", "text", "write the result as `FORMAT`: "+strings.Join(report.Formats(), ", "))
	command.Flags().BoolVarP(&o.quiet, "quiet", "q", false, "print only what changed or needs action")
	completeFlag(command, "format", report.Formats())
}

// validate refuses an unknown format before the work rather than after it.
func (o *outputFlags) validate() error {
	if slices.Contains(report.Formats(), o.format) {
		return nil
	}
	return report.Write(io.Discard, o.format, nil, report.Options{})
}

// print writes a result, and ends the command with its verdict.
func (p *process) print(result *lint.Result, output outputFlags) error {
	options := report.Options{Color: p.wantsColor(p.stdout), Quiet: output.quiet}
	if err := report.Write(p.stdout, output.format, result, options); err != nil {
		return err
	}
	if result.Status != lint.Pass {
		return errFailed
	}
	return nil
}

// printFindings shows findings on standard error, for the commands whose output is something else.
func (p *process) printFindings(models project.Root, findings []rule.Finding) {
	slices.SortStableFunc(findings, func(a, b rule.Finding) int { return a.Pos.Compare(b.Pos) })
	quote := models.Quoter()
	var shown []terminal.Finding
	for _, f := range slices.Compact(findings) {
		if level := models.Config.Level(f.Rule); level != rule.Off {
			pos := f.Pos
			pos.File = path.Join(models.Dir, pos.File)
			shown = append(shown, terminal.Finding{Rule: f.Rule.ID, Level: level, Pos: pos,
				Message: f.Message, Source: quote(f.Pos)})
		}
	}
	fmt.Fprint(p.stderr, terminal.Findings(shown, p.wantsColor(p.stderr)))
}
