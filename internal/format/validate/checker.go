package validate

import (
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/santhosh-tekuri/jsonschema/v5"

	"github.com/modellint/modellint/internal/diag/phrase"
	"github.com/modellint/modellint/internal/diag/rule"
	"github.com/modellint/modellint/internal/diag/source"
	"github.com/modellint/modellint/internal/model/document"
)

// checker walks a document beside its schema, reporting and cutting out what the validator found.
type checker struct{ findings *rule.Findings }

// place is how a message refers to a value.
type place struct {
	key    string
	pos    source.Pos
	inList bool
}

func (p place) String() string {
	switch {
	case p.key == "":
		return "the file"
	case p.inList:
		return fmt.Sprintf("each entry of %q", p.key)
	}
	return strconv.Quote(p.key)
}

func (c checker) check(node *document.Node, schema *jsonschema.Schema, found *violation, at place) *document.Node {
	for schema.Ref != nil {
		schema = schema.Ref
	}
	if found != nil && slices.ContainsFunc(found.keywords, concernsWholeValue) {
		if !node.Broken || !node.Is(document.Null) { // else the parser has said why it is blank
			c.reportValue(node, schema, at)
		}
		return nil
	}
	switch {
	case len(schema.Types) == 0: // anything is allowed here
	case node.Is(document.Map):
		return c.checkMap(node, schema, found, at)
	case node.Is(document.List):
		return c.checkList(node, schema, found, at)
	}
	return node
}

func concernsWholeValue(keyword string) bool {
	return keyword != "additionalProperties" && keyword != "required"
}

func (c checker) checkMap(node *document.Node, schema *jsonschema.Schema, found *violation, at place) *document.Node {
	kept := &document.Node{Kind: document.Map, Pos: node.Pos, Broken: node.Broken || found != nil}
	kept.Entries = make([]document.Entry, 0, len(node.Entries))
	var misspelt []string
	for _, entry := range node.Entries {
		valueSchema := schema.Properties[entry.Key]
		if valueSchema == nil {
			valueSchema, _ = schema.AdditionalProperties.(*jsonschema.Schema)
		}
		switch {
		case entry.Key == "":
			c.findings.Add(rule.InvalidValue, entry.Pos, "a name in %s is empty; write one", at)
			kept.Broken = true
			continue
		case valueSchema == nil:
			misspelt = append(misspelt, c.reportKey(entry, schema))
			continue
		}
		value := c.check(entry.Value, valueSchema, found.at(entry.Key), place{key: entry.Key, pos: entry.Pos})
		if value == nil {
			// The key stays, so that what refers to it, or needs it, is not reported as well.
			value = &document.Node{Pos: entry.Value.Pos, Broken: true}
		}
		kept.Broken = kept.Broken || value.Broken
		kept.Put(document.Entry{Key: entry.Key, Pos: entry.Pos, Value: value})
	}
	for _, key := range schema.Required {
		if node.Get(key) == nil && !slices.Contains(misspelt, key) {
			c.findings.Add(rule.MissingKey, node.Pos, "%s needs %q; add it", schema.Title, key)
		}
	}
	return kept
}

func (c checker) checkList(node *document.Node, schema *jsonschema.Schema, found *violation, at place) *document.Node {
	kept := &document.Node{Kind: document.List, Pos: node.Pos, Broken: node.Broken || found != nil}
	at.inList = true
	for i, item := range node.Items {
		var below *violation
		if found != nil {
			below = found.at(strconv.Itoa(i))
		}
		item = c.check(item, schema.Items.(*jsonschema.Schema), below, at)
		if item != nil {
			kept.Broken = kept.Broken || item.Broken
			kept.Items = append(kept.Items, item)
		}
	}
	if slices.Contains(schema.Types, "object") {
		return c.namesAsMap(kept)
	}
	return kept
}

func (c checker) namesAsMap(list *document.Node) *document.Node {
	entries := &document.Node{Kind: document.Map, Pos: list.Pos, Broken: list.Broken}
	for _, item := range list.Items {
		if entries.Get(item.Text) != nil {
			c.findings.Add(rule.RepeatedKey, item.Pos, "%q is listed twice; remove one, or give each a name of its own", item.Text)
			entries.Broken = true
			continue
		}
		entries.Set(item.Text, document.NewNull(item.Pos))
	}
	return entries
}

// reportKey reports an unknown key, and returns the one that was probably meant.
func (c checker) reportKey(entry document.Entry, schema *jsonschema.Schema) string {
	known := slices.Sorted(maps.Keys(schema.Properties))
	meant, isSlip := phrase.Nearest(entry.Key, known)
	remedy := "; its keys are " + phrase.And(known)
	switch blank := entry.Value.Is(document.Null); {
	case isSlip:
		remedy = fmt.Sprintf("; did you mean %q?", meant)
	case blank && entry.Key[0] >= '0' && entry.Key[0] <= '9':
		remedy = "; inside { } a comma ends the value, so write numbers with a decimal point and no commas"
	case blank && strings.Contains(entry.Key, ":"):
		remedy = "; put a space after the colon"
	case blank && strings.Contains(entry.Key, " "):
		remedy = "; inside { } a comma ends the value, so put a text that has one in quotes"
	}
	c.findings.Add(rule.UnknownKey, entry.Pos, "%s has no key %q%s", schema.Title, entry.Key, remedy)
	return meant
}

func (c checker) reportValue(node *document.Node, schema *jsonschema.Schema, at place) {
	pos := node.Pos
	if !node.IsScalar() && !at.inList {
		pos = at.pos
	}
	var choices []string
	for _, choice := range schema.Enum {
		choices = append(choices, fmt.Sprint(choice))
	}
	remedy := phrase.Suggest(node.Text, choices)
	switch {
	case len(schema.Constant) > 0 && node.Text == fmt.Sprint(schema.Constant[0]):
		remedy = "; remove the quotes"
	case len(schema.Constant) > 0:
		remedy = "; this modellint reads no other version, so upgrade it if the file is from a newer one"
	case node.IsScalar() && schema.Items != nil && len(schema.Types) < 3:
		remedy = fmt.Sprintf("; write [%s]", node.Text)
	case node.IsScalar() && schema.Properties != nil:
		remedy = ", which is a map; its keys are " + phrase.And(slices.Sorted(maps.Keys(schema.Properties)))
		c.findings.Add(rule.InvalidValue, pos, "%s is %s but must be %s%s", at, describe(node), schema.Title, remedy)
		return
	}
	c.findings.Add(rule.InvalidValue, pos, "%s must be %s, not %s%s", at, schema.Title, describe(node), remedy)
}

func describe(node *document.Node) string {
	switch node.Kind {
	case document.Map:
		return "a map"
	case document.List:
		return "a list of " + strconv.Itoa(len(node.Items))
	case document.Null:
		return "blank"
	}
	return fmt.Sprintf("%.60q", node.Text)
}
