package main

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"

	"github.com/bmatcuk/doublestar/v4"
	"github.com/spf13/cobra"

	"github.com/modellint/modellint/internal/diag/limit"
	"github.com/modellint/modellint/lint"
)

func (p *process) mergeCommand() *cobra.Command {
	var output outputFlags
	command := &cobra.Command{
		Use:   "merge RESULT...",
		Short: "Join the JSON results of shards into one verdict and report",
		Long: `Joins the results of "check --shard I/N --format json" into the result that one whole run gives.
A shard that is missing, repeated or from another run is an error. A RESULT is a file, a pattern, or a
directory of .json files. Given the result of one whole run, it prints that in another format.`,
		Example: `  modellint merge shard-1.json shard-2.json
  modellint merge --format sarif results/`,
		Args: needs(cobra.MinimumNArgs(1)),
		RunE: func(_ *cobra.Command, args []string) error {
			if err := output.validate(); err != nil {
				return err
			}
			result, err := p.merge(args)
			if err != nil {
				return err
			}
			return p.print(result, output)
		},
	}
	output.register(command)
	return command
}

func (p *process) merge(args []string) (*lint.Result, error) {
	var results []*lint.Result
	for _, arg := range args {
		files := p.resultFiles(arg)
		if len(files) == 0 {
			return nil, fmt.Errorf("there is no result at %s; the run that should have saved it did not finish", arg)
		}
		for _, file := range files {
			result, err := readResult(file)
			if err != nil {
				return nil, fmt.Errorf("%s: %w", file, err)
			}
			results = append(results, result)
		}
	}
	return lint.Merge(results...)
}

// resultFiles expands a file, a directory or a pattern.
func (p *process) resultFiles(arg string) []string {
	dir, pattern := p.absolute(arg), "**/*.json"
	if info, err := os.Stat(dir); err == nil && !info.IsDir() {
		return []string{dir}
	} else if err != nil {
		dir, pattern = doublestar.SplitPattern(filepath.ToSlash(arg))
		dir = p.absolute(dir)
	}
	files, _ := doublestar.Glob(os.DirFS(dir), pattern, doublestar.WithFilesOnly(), doublestar.WithNoFollow()) // a bad pattern matches nothing
	slices.Sort(files)
	for i, file := range files {
		files[i] = filepath.Join(dir, file)
	}
	return files
}

// readResult trusts nothing: an artifact's link could lead to a secret, which an error might quote.
func readResult(file string) (*lint.Result, error) {
	switch info, err := os.Lstat(file); {
	case err != nil:
		return nil, err
	case info.Mode().Type() != 0:
		return nil, errors.New("a result must be a plain file")
	case info.Size() > int64(limit.FileBytes.Default):
		return nil, fmt.Errorf("a result may hold %d bytes at most", limit.FileBytes.Default)
	}
	data, err := os.ReadFile(file)
	if err != nil {
		return nil, err
	}
	return lint.ParseResult(data)
}
