// Package native reads and writes modellint's own format, in YAML and JSON.
// Configs and baselines are parsed by the same code.
package native

import (
	"bytes"
	"encoding/json"
	"path"
	"regexp"
	"strings"

	"github.com/modellint/modellint/internal/diag/limit"
	"github.com/modellint/modellint/internal/diag/rule"
	"github.com/modellint/modellint/internal/format"
	"github.com/modellint/modellint/internal/model/document"
)

// Format reads a model in YAML or JSON.
var Format = &format.Format{Name: "YAML or JSON", Recognises: recognises, Read: read}

func recognises(file *format.File) bool {
	if file.Binary {
		return false
	}
	switch strings.ToLower(path.Ext(file.Path)) {
	case ".yaml", ".yml", ".json":
		text := bytes.TrimSpace(file.Data)
		return !bytes.HasPrefix(text, []byte("<")) && !bytes.HasPrefix(text, []byte("@start"))
	}
	versionKey := regexp.MustCompile(`(?m)^(\s*\{\s*"|\s+"|"?)version"?\s*:\s*\d+\s*(,|#|\}|$)`)
	return versionKey.Match(file.Data[:min(len(file.Data), 4096)])
}

func read(file *format.File, session *format.Session) format.Content {
	before := session.Findings.Errors()
	root := parse(file, session)
	if root.Is(document.Null) {
		session.Findings.Add(rule.MissingKey, file.Start(), "the file is empty; a model starts with `version: 1`")
		root = nil
	}
	return format.Content{System: root, Unreliable: session.Findings.Errors() > before}
}

// Parse reads a YAML or JSON document. It returns nil after an error that leaves nothing to read.
func Parse(file *format.File, limits limit.Values, findings *rule.Findings) *document.Node {
	return parse(file, &format.Session{Limits: limits, Findings: findings})
}

func parse(file *format.File, session *format.Session) *document.Node {
	size, values := session.Budget(limit.DocumentBytes), session.Budget(limit.Nodes)
	if !size.Spend(len(file.Data), file.Start()) {
		return nil
	}
	b := builder{Session: session, file: file, room: room{values: values.Left(), bytes: size.Left()}}
	root := b.parse()
	if !b.stopped {
		values.Spend(values.Left()-b.room.values, file.Start())
		size.Spend(size.Left()-b.room.bytes, file.Start())
	}
	return root
}

func (b *builder) parse() *document.Node {
	file := b.file
	if strings.EqualFold(path.Ext(file.Path), ".json") && len(bytes.TrimSpace(file.Data)) > 0 || json.Valid(file.Data) {
		return b.parseJSON()
	}
	if len(file.Data) >= largeFile && estimateValues(file.Data) > b.room.values {
		b.refuse(file.Start(), limit.Nodes)
		return nil
	}
	return b.parseYAML()
}
