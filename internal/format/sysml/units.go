package sysml

import (
	"fmt"
	"strconv"

	"github.com/modellint/modellint/internal/format/lower"
	"github.com/modellint/modellint/internal/model"
)

// quantity is an amount of hours to some power: 1 for a time, -1 for a rate, 0 for a plain number.
type quantity struct {
	amount float64
	power  int
}

// unitNamed knows the units of every reader, and the SI library's `one`. In that library case
// counts: A and S are no times.
func unitNamed(name string) (quantity, bool) {
	switch name {
	case "one":
		return quantity{1, 0}, true
	case "", "a", "A", "D", "H", "S", "Y", "mS", "Ms":
		return quantity{}, false
	}
	unit, err := model.ParseUnit(name)
	if err != nil {
		return quantity{}, false
	}
	switch unit.Dimension {
	case model.Time:
		return quantity{unit.Size(), 1}, true
	case model.Rate:
		return quantity{unit.Size(), -1}, true
	}
	return quantity{unit.Size(), 0}, true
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

// String writes a quantity as a tag's text. Fifteen digits drop the noise of converting units.
func (q quantity) String() string {
	if q.power == 0 {
		return strconv.FormatFloat(q.amount, 'g', -1, 64)
	}
	unit, known := map[int]string{1: "h", -1: "/h"}[q.power]
	if !known {
		unit = fmt.Sprintf("h^%d", q.power)
	}
	return strconv.FormatFloat(q.amount, 'g', 15, 64) + " " + unit
}
