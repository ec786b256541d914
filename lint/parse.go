package lint

import (
	"encoding/json"
	"errors"
	"fmt"
	"math"

	"github.com/modellint/modellint/internal/diag/limit"
	"github.com/modellint/modellint/internal/diag/rule"
	"github.com/modellint/modellint/internal/format"
	"github.com/modellint/modellint/internal/format/native"
	"github.com/modellint/modellint/internal/format/validate"
)

// ParseResult reads a result from its JSON form, which may come from anyone. It checks the result
// against its schema, and that the status is what the findings and gates give.
func ParseResult(data []byte) (*Result, error) {
	file, err := format.NewFile("result.json", data)
	if err != nil {
		return nil, fmt.Errorf("the result %w", err)
	}
	findings := &rule.Findings{}
	limits := limit.Values{limit.DocumentBytes.Name: limit.FileBytes.Default, limit.Nodes.Name: math.MaxInt32 / 100}
	if root := native.Parse(file, limits, findings); root != nil {
		validate.Result.Check(root, findings)
	}
	if problems := findings.All(); len(problems) > 0 {
		return nil, fmt.Errorf("not a result of modellint: line %d: %s", problems[0].Pos.Line, problems[0].Message)
	}
	result := &Result{}
	if err := json.Unmarshal(file.Data, result); err != nil {
		return nil, fmt.Errorf("not a result of modellint: %w", err)
	}
	claimed := result.Status
	result.settle()
	if result.Status != claimed {
		return nil, errors.New("the result's status is not what its findings and gates give")
	}
	return result, nil
}
