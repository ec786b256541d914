package load

import (
	"errors"
	"fmt"
	"maps"
	"slices"

	"github.com/modellint/modellint/internal/diag/phrase"
	"github.com/modellint/modellint/internal/model"
)

// Overrides replace numbers of a model, to ask "what if".
type Overrides struct {
	Mission string

	// Parameters are keyed by name, or by Component.name for a component's own. A bare name that
	// is not one of the model's parameters sets it in each component that has it.
	Parameters map[string]string
}

// Any reports whether anything is overridden.
func (o Overrides) Any() bool { return o.Mission != "" || len(o.Parameters) > 0 }

// Validate checks what can be checked without a model.
func (o Overrides) Validate() error {
	if o.Mission != "" {
		mission, err := model.ParseQuantity(o.Mission)
		if err == nil {
			mission, err = mission.As(model.Time)
		}
		if err == nil && mission.Value == 0 {
			err = errors.New("must be above 0")
		}
		if err != nil {
			return fmt.Errorf("the mission %q %w", o.Mission, err)
		}
	}
	for _, name := range slices.Sorted(maps.Keys(o.Parameters)) {
		value := o.Parameters[name]
		if _, err := model.ParseQuantity(value); err != nil && value != "true" && value != "false" {
			return fmt.Errorf("the value %q for %s %w", value, name, err)
		}
	}
	return nil
}

// CheckNames refuses an override that no model has a parameter for, which would pass for a
// "what if" that changes nothing.
func (o Overrides) CheckNames(settable []string) error {
	for _, name := range slices.Sorted(maps.Keys(o.Parameters)) {
		if !slices.Contains(settable, name) {
			choices := slices.Compact(slices.Sorted(slices.Values(settable)))
			return fmt.Errorf("no model has a parameter %q to set%s", name, phrase.Suggest(name, choices))
		}
	}
	return nil
}
