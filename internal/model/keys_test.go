package model_test

import (
	"encoding/json"
	"path"
	"testing"

	"github.com/modellint/modellint/internal/model"
	"github.com/modellint/modellint/schemas"
)

// definition is the part of a JSON Schema that can lead to keys.
type definition struct {
	Ref         string `json:"$ref"`
	Properties  map[string]*definition
	Definitions map[string]*definition
	Items       *definition
	Others      json.RawMessage `json:"additionalProperties"`
}

// gather notes, for each key below a definition, the names of the definitions that its value refers to.
func (d *definition) gather(refs map[string][]string) {
	if d == nil {
		return
	}
	for name, inner := range d.Properties {
		refs[name] = append(refs[name], path.Base(inner.Ref))
		inner.gather(refs)
	}
	for _, inner := range d.Definitions {
		inner.gather(refs)
	}
	d.Items.gather(refs)
	var others definition
	if json.Unmarshal(d.Others, &others) == nil {
		others.gather(refs)
	}
}

func TestEveryKeyOfTheSchemaHasItsRow(t *testing.T) {
	text, err := schemas.Files.ReadFile("model.schema.json")
	if err != nil {
		t.Fatal(err)
	}
	var root definition
	if err := json.Unmarshal(text, &root); err != nil {
		t.Fatal(err)
	}
	refs := map[string][]string{}
	root.gather(refs)
	dimensions := map[string]model.Dimension{"fraction": model.Fraction, "time": model.Time, "rate": model.Rate, "whole": model.Whole}
	for name, types := range refs {
		key := model.KeyNamed(name)
		if key.Name == "" {
			t.Errorf("%q has no row in the table of keys", name)
		}
		for _, kind := range types {
			if key.Dimension != dimensions[kind] {
				t.Errorf("%q is %v in the table, and %q in the schema", name, key.Dimension, kind)
			}
		}
	}
	if len(model.Keys()) != len(refs) {
		t.Errorf("the table has %d rows, and the schema %d keys", len(model.Keys()), len(refs))
	}
}
