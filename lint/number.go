package lint

import (
	"encoding/json"
	"fmt"
	"math"
	"math/big"
	"strconv"
	"strings"

	"github.com/modellint/modellint/internal/model/analysis"
)

// Number is the value of a metric: a figure, an exact count of any size, or infinity.
// In JSON it is a number, or the string "inf".
type Number struct{ text string }

func figure(value float64) Number {
	if math.IsInf(value, 0) {
		return Number{analysis.Figure(value)}
	}
	text, _ := json.Marshal(value) // the engine lets no NaN through
	return Number{string(text)}
}

func numberOf(value analysis.Value) Number {
	if value.Count != nil {
		return Number{value.Count.String()}
	}
	return figure(value.Number)
}

// Float64 returns the nearest float64.
func (n Number) Float64() float64 {
	value, _ := strconv.ParseFloat(n.String(), 64) // out of range gives infinity
	return value
}

// Int returns the number if it is written as a whole one, and nil otherwise.
func (n Number) Int() *big.Int {
	whole, _ := new(big.Int).SetString(n.String(), 10)
	return whole
}

// String returns all the digits.
func (n Number) String() string {
	if n.text == "" {
		return "0"
	}
	return n.text
}

// MarshalJSON implements json.Marshaler.
func (n Number) MarshalJSON() ([]byte, error) {
	if strings.HasSuffix(n.text, "inf") {
		return []byte(strconv.Quote(n.text)), nil
	}
	return []byte(n.String()), nil
}

// UnmarshalJSON implements json.Unmarshaler.
func (n *Number) UnmarshalJSON(data []byte) error {
	text := string(data)
	isNumber := json.Valid(data) && strings.Trim(text, "0123456789+-.eE") == ""
	if !isNumber && text != `"inf"` && text != `"-inf"` {
		return fmt.Errorf(`%.40s is neither a number nor "inf"`, text)
	}
	n.text = strings.Trim(text, `"`)
	return nil
}
