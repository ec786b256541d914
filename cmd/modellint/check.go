package main

import (
	"context"
	"errors"
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	"github.com/modellint/modellint/internal/diag/phrase"
	"github.com/modellint/modellint/lint"
)

// checkFlags are the options of a check.
type checkFlags struct {
	modelFlags
	viewFlags
	against     string
	trustConfig bool
	shard       string
	detail      bool
}

func (p *process) checkCommand() *cobra.Command {
	var flags checkFlags
	var output outputFlags
	command := &cobra.Command{
		Use:   "check [PATH...]",
		Short: "Lint and analyse the models, compare them with the baselines, and apply the gates",
		Example: `  modellint check
  modellint check --against origin/main
  modellint check --mission "10 year" --set cpu_rate="9000 FIT" models/station.model.yaml`,
		Args: cobra.ArbitraryArgs,
		RunE: func(command *cobra.Command, args []string) error {
			if err := output.validate(); err != nil {
				return err
			}
			if err := p.refuseMistypedCommand(command, args); err != nil {
				return err
			}
			// A script's unset variable must not turn the comparison off.
			if command.Flags().Changed("against") && flags.against == "" {
				return errors.New("--against is empty; name a branch, a tag or a commit")
			}
			flags.detail = output.format == "html"
			result, err := p.check(command.Context(), flags, args)
			if err != nil {
				return err
			}
			return p.print(result, output)
		},
	}
	output.register(command)
	flags.modelFlags.register(command)
	command.Flags().StringVar(&flags.against, "against", "", "compare with the merge base of `REF` and HEAD, and hold the change to that commit's gates")
	command.Flags().BoolVar(&flags.trustConfig, "trust-config", false, "with --against, apply this tree's config even where it is looser")
	command.Flags().StringVar(&flags.shard, "shard", "", "check only the share `I/N` of the models, for \"modellint merge\"")
	flags.viewFlags.register(command)
	return command
}

func (p *process) check(ctx context.Context, flags checkFlags, args []string) (*lint.Result, error) {
	overrides, err := flags.overrides()
	if err != nil {
		return nil, err
	}
	options := lint.Options{TrustConfig: flags.trustConfig, Mission: overrides.Mission, Set: overrides.Parameters, Detail: flags.detail}
	options.Shard, err = parseShard(flags.shard)
	if err != nil {
		return nil, err
	}
	v := flags.view(p.getenv)
	w, err := p.openFiles(ctx, flags.config, args, v)
	if err != nil {
		return nil, err
	}
	defer w.close()
	options.Base, err = w.base(ctx, flags.against, v)
	if err != nil {
		return nil, err
	}
	progress, done := p.progress()
	defer done()
	options.Progress = progress
	return w.check(ctx, options)
}

// refuseMistypedCommand tells "modellint chek" from a path.
func (p *process) refuseMistypedCommand(command *cobra.Command, args []string) error {
	if command.HasParent() || len(args) == 0 || p.exists(args[0]) || strings.ContainsAny(args[0], `./\`) {
		return nil
	}
	var names []string
	for _, child := range command.Commands() {
		names = append(names, child.Name())
	}
	return fmt.Errorf("%q is neither a command nor a file%s", args[0], phrase.Suggest(args[0], names))
}

func parseShard(text string) (lint.Shard, error) {
	var shard lint.Shard
	if text == "" {
		return shard, nil
	}
	_, err := fmt.Sscanf(text+"\n", "%d/%d\n", &shard.Index, &shard.Count)
	if err != nil || shard.Count < 1 {
		return shard, fmt.Errorf("the shard %q is not of the form I/N, such as 1/4", text)
	}
	return shard, nil
}
