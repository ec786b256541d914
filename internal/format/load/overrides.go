package load

import (
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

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
		mission, err := parseOverride(o.Mission)
		if err == nil {
			mission, err = mission.As(model.Time)
		}
		if err == nil && mission.Known && mission.Value == 0 {
			err = errors.New("must be above 0")
		}
		if err != nil {
			return fmt.Errorf("the mission %q %w", o.Mission, err)
		}
	}
	for _, name := range slices.Sorted(maps.Keys(o.Parameters)) {
		value := o.Parameters[name]
		if _, err := parseOverride(value); err != nil && value != "true" && value != "false" {
			return fmt.Errorf("the value %q for %s %w", value, name, err)
		}
	}
	return nil
}

// parseOverride reads a constant, or a formula that rests on parameters, whose value is then not known.
func parseOverride(text string) (model.Quantity, error) {
	quantity, err := model.ParseConstant(text)
	if err == nil {
		return quantity, nil
	}
	// Only a model can tell whether several words are one name.
	isName := func(phrase string) bool {
		first, _ := utf8.DecodeRuneInString(phrase)
		_, unitErr := model.ParseUnit(phrase)
		return strings.Contains(phrase, " ") && unicode.IsLetter(first) && unitErr != nil && !strings.HasSuffix(phrase, "-")
	}
	formula, formulaErr := model.ParseFormula(strings.TrimSpace(text), isName)
	if formulaErr != nil || formula.IsOneLeaf() {
		return model.Quantity{}, err
	}
	return formula.Evaluate(func(string) model.Quantity { return model.Quantity{} })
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
