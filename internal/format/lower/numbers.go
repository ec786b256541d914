package lower

import (
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/modellint/modellint/internal/diag/source"
	"github.com/modellint/modellint/internal/model/document"
)

// Numbers turns the tags of one drawing into keys. The zero value is ready.
type Numbers struct {
	symbols map[string]source.Pos
}

// RepairedFailure names the one failure of a component that has only a figure and a repair time.
const RepairedFailure = "Failure"

// Apply gives an element the key that a tag stands for, and reports whether the name is a tag of
// that subject. An empty text gives nothing. A text that cannot be read leaves a blank, and an
// error that is fit for Untranslated.
func (n *Numbers) Apply(element *document.Node, on Subject, name, text string, pos source.Pos) (bool, error) {
	key, ok := KeyOf(on, name)
	if !ok {
		return false, nil
	}
	if key == "standby" {
		return true, applyStandby(element, text, pos)
	}
	value, err := n.Value(key, name, text, pos)
	if value == nil {
		return true, nil
	}
	if key == "repair" && on == OnComponent {
		element = element.Child("failures", pos).Child(RepairedFailure, pos).Set("share", document.NewInt(pos, 1))
	}
	if key == "dormancy" || key == "start_failure" {
		element = element.Child("standby", pos)
	}
	if old := element.Get(key); old != nil && old.Text != value.Text && err == nil {
		err = fmt.Errorf("%s is given twice, as %s and as %s; keep one", name, min(old.Text, value.Text), max(old.Text, value.Text))
		value = document.NewNull(pos)
	}
	if !value.Is(document.Null) || key != "top" && key != "external" {
		element.Set(key, value)
	}
	return true, err
}

// applyStandby reads the kinds of standby that need no number.
func applyStandby(part *document.Node, text string, pos source.Pos) error {
	switch Fold(text) {
	case "", "false", "none":
	case "true", "cold":
		part.Child("standby", pos)
	case "hot":
		part.Child("standby", pos).Set("dormancy", document.NewInt(pos, 1))
	default:
		return fmt.Errorf("standby = %.80q is not true, cold or hot; give its numbers as dormancy and startFailure", Clean(text))
	}
	return nil
}

// Value reads the text of the tag name as the value of a native key. It returns nil for an empty
// text, and a blank with the error for one that it cannot read.
func (n *Numbers) Value(key, name, text string, pos source.Pos) (*document.Node, error) {
	written := parseQuantity(text)
	complement := key == "probability" && IsWord(name, "reliability")
	if formula, ok := formulaIn(text); ok && key != "top" && key != "external" {
		value, err := n.formula(key, formula, IsWord(name, "fit"), complement, pos)
		if err != nil {
			return document.NewNull(pos), fmt.Errorf("%s = %.80q %w", name, Clean(text), err)
		}
		return value, nil
	}
	if written.amount == "" {
		return nil, nil
	}
	if IsWord(name, "fit") && written.unit == "" {
		written.unit = "FIT"
	}
	value, err := n.value(key, written, complement, pos)
	if err != nil {
		return document.NewNull(pos), fmt.Errorf("%s = %.80q %w", name, Clean(text), err)
	}
	return value, nil
}

func (n *Numbers) value(key string, written quantity, complement bool, pos source.Pos) (*document.Node, error) {
	if key == "top" || key == "external" {
		if truth := strings.ToLower(written.amount); truth == "true" || truth == "false" {
			return document.NewBool(pos, truth == "true"), nil
		}
		return nil, errors.New("is neither true nor false")
	}
	if symbol, ok := written.symbol(); ok {
		if complement {
			return n.formula(key, written.amount, false, complement, pos)
		}
		return n.Symbol(symbol, pos), nil
	}
	return written.native(key, complement, pos)
}

// Symbol returns a use of a parameter, which Declare will add to the model as a blank.
func (n *Numbers) Symbol(name string, pos source.Pos) *document.Node {
	if n.symbols == nil {
		n.symbols = map[string]source.Pos{}
	}
	if first, ok := n.symbols[name]; !ok || pos.Compare(first) < 0 {
		n.symbols[name] = pos
	}
	return document.NewString(pos, name)
}

// Declare adds a blank parameter to a model for each symbol, such as $rel1, that it lacks.
func (n *Numbers) Declare(model *document.Node) {
	for _, name := range slices.Sorted(maps.Keys(n.symbols)) {
		if model.Get("parameters", name) == nil {
			model.Child("parameters", n.symbols[name]).Set(name, document.NewNull(n.symbols[name]))
		}
	}
}
