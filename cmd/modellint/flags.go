package main

import (
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	"github.com/modellint/modellint/internal/format"
	"github.com/modellint/modellint/internal/format/load"
)

// modelFlags are shared by the commands that analyse models.
type modelFlags struct {
	config  string
	mission string
	set     []string
}

func (f *modelFlags) register(command *cobra.Command) {
	f.registerConfig(command)
	command.Flags().StringVar(&f.mission, "mission", "", "replace the mission with `TIME`, such as \"1000 h\"")
	command.Flags().StringArrayVar(&f.set, "set", nil, "replace a parameter, as `NAME=VALUE`; may be repeated")
}

func (f *modelFlags) registerConfig(command *cobra.Command) {
	command.Flags().StringVar(&f.config, "config", "", "read the config from `FILE` instead of the nearest .modellint.yaml")
}

func (f *modelFlags) overrides() (load.Overrides, error) {
	overrides := load.Overrides{Mission: f.mission, Parameters: map[string]string{}}
	for _, assignment := range f.set {
		name, value, ok := strings.Cut(assignment, "=")
		if !ok {
			return overrides, fmt.Errorf("--set takes NAME=VALUE, not %q", assignment)
		}
		overrides.Parameters[format.Normal(strings.TrimSpace(name))] = strings.TrimSpace(value)
	}
	return overrides, overrides.Validate()
}
