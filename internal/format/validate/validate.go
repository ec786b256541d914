// Package validate checks a document against one of the embedded JSON Schemas, and words each
// violation for the person who wrote the file.
//
// The schemas allow alternatives by listing types, never with oneOf or anyOf, so that every
// violation has exactly one cause and one place.
package validate

import (
	"bytes"
	"context"
	"errors"
	"math"
	"net/url"
	"strconv"
	"strings"
	"sync"

	"github.com/santhosh-tekuri/jsonschema/v5"

	"github.com/modellint/modellint/internal/diag/budget"
	"github.com/modellint/modellint/internal/diag/rule"
	"github.com/modellint/modellint/internal/model/document"
	"github.com/modellint/modellint/schemas"
)

// Schema is compiled at first use.
type Schema struct{ compiled func() *jsonschema.Schema }

// The schemas of modellint's files.
var (
	Model    = embedded("model")
	Config   = embedded("config")
	Baseline = embedded("baseline")
	Result   = embedded("result")
)

// Prepare compiles the schemas that checking a project needs, for a caller that has time to spare now.
func Prepare() {
	for _, schema := range []Schema{Config, Model, Baseline} {
		schema.compiled()
	}
}

func embedded(name string) Schema {
	return Schema{sync.OnceValue(func() *jsonschema.Schema {
		compiler := jsonschema.NewCompiler()
		compiler.ExtractAnnotations = true
		address := "embedded:///" + name
		text, err := schemas.Files.ReadFile(name + ".schema.json")
		if err := errors.Join(err, compiler.AddResource(address, bytes.NewReader(text))); err != nil {
			panic(err)
		}
		return compiler.MustCompile(address)
	})}
}

// Check reports every violation. It returns the document without the offending values, the nodes
// above them marked Broken, and with each list that stands for a map of empty entries made that map.
// The result is nil if the document as a whole is of the wrong type. The argument is not changed.
func (s Schema) Check(root *document.Node, findings *rule.Findings) *document.Node {
	return s.CheckUntil(context.Background(), root, findings)
}

// CheckUntil is Check for a document that may be large. It returns nil if ctx ends first.
func (s Schema) CheckUntil(ctx context.Context, root *document.Node, findings *rule.Findings) *document.Node {
	schema, value := s.compiled(), plain(root)
	err, finished := budget.Await(ctx, func() error { return schema.Validate(value) })
	if !finished {
		return nil
	}
	var violations *violation
	var failure *jsonschema.ValidationError
	if errors.As(err, &failure) {
		violations = &violation{}
		violations.collect(failure)
	}
	c := checker{findings: findings}
	return c.check(root, schema, violations, place{pos: root.Pos})
}

// CheckKeys is Check for a document whose values are known to be of the right types.
func (s Schema) CheckKeys(root *document.Node, findings *rule.Findings) *document.Node {
	return checker{findings: findings}.check(root, s.compiled(), nil, place{pos: root.Pos})
}

// violation holds the keywords that one value breaks, and the violations below it.
type violation struct {
	keywords []string
	below    map[string]*violation
}

func (v *violation) collect(failure *jsonschema.ValidationError) {
	for _, cause := range failure.Causes {
		v.collect(cause)
	}
	if len(failure.Causes) > 0 {
		return
	}
	for _, token := range strings.Split(failure.InstanceLocation, "/")[1:] {
		key, _ := url.PathUnescape(token)
		key = strings.NewReplacer("~1", "/", "~0", "~").Replace(key)
		if v.below == nil {
			v.below = map[string]*violation{}
		}
		if v.below[key] == nil {
			v.below[key] = &violation{}
		}
		v = v.below[key]
	}
	v.keywords = append(v.keywords, failure.KeywordLocation[strings.LastIndexByte(failure.KeywordLocation, '/')+1:])
}

func (v *violation) at(key string) *violation {
	if v == nil {
		return nil
	}
	return v.below[key]
}

// plain gives the value in the form that the validator takes.
func plain(node *document.Node) any {
	switch node.Kind {
	case document.Map:
		object := make(map[string]any, len(node.Entries))
		for _, entry := range node.Entries {
			if entry.Key != "" { // the validator cannot point at an empty key, so the checker reports it
				object[entry.Key] = plain(entry.Value)
			}
		}
		return object
	case document.List:
		array := make([]any, len(node.Items))
		for i, item := range node.Items {
			array[i] = plain(item)
		}
		return array
	case document.Number:
		// A count of cases or cut sets can pass the largest float, and is a number all the same.
		if number, err := strconv.ParseFloat(node.Text, 64); err == nil || errors.Is(err, strconv.ErrRange) {
			return max(-math.MaxFloat64, min(number, math.MaxFloat64))
		}
	case document.Bool:
		return strings.EqualFold(node.Text, "true")
	case document.Null:
		return nil
	}
	return node.Text
}
