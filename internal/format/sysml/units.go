package sysml

import (
	"github.com/modellint/modellint/internal/format/lower"
	"github.com/modellint/modellint/internal/model"
	"github.com/modellint/modellint/internal/model/arith"
)

// quantity is the value of an attribute.
type quantity struct{ arith.Value }

// String writes a quantity as a tag's text.
func (q quantity) String() string { return model.FormatValue(q.Value) }

// unitNamed knows the units of every reader, and the SI library's `one`. In that library case
// counts: A and S are no times.
func unitNamed(name string) (quantity, bool) {
	switch name {
	case "one":
		return quantity{arith.Of(1)}, true
	case "", "a", "A", "D", "H", "S", "Y", "mS", "Ms":
		return quantity{}, false
	}
	unit, err := model.ParseUnit(name)
	if err != nil {
		return quantity{}, false
	}
	return quantity{unit.Amount()}, true
}

// unitOfType returns the unit that an attribute's type is named after, as in `mtbf : Years`.
func (w *workspace) unitOfType(attribute *element) (quantity, bool) {
	for _, each := range w.redefined(attribute) {
		for _, ref := range each.Types {
			if unit, ok := w.unit(ref.Last()); ok {
				return unit, true
			}
		}
	}
	return quantity{}, false
}

// foreignUnit returns the name of an attribute's type if that is a unit which is no time and no rate, as in `mtbf : Cycles`.
func (w *workspace) foreignUnit(attribute *element) string {
	for _, each := range w.redefined(attribute) {
		for _, ref := range each.Types {
			if _, known := w.unit(ref.Last()); !known && lower.IsUnit(ref.Last()) && len(ref.Last()) > 2 {
				return ref.Last()
			}
		}
	}
	return ""
}

type knownUnit struct {
	quantity
	ok bool
}

// unit is unitNamed, worked out once for each name.
func (w *workspace) unit(name string) (quantity, bool) {
	known, done := w.units[name]
	if !done {
		known.quantity, known.ok = unitNamed(name)
		w.units[name] = known
	}
	return known.quantity, known.ok
}
