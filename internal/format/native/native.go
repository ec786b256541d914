// Package native reads and writes modellint's own format, in YAML and JSON.
// Configs and baselines are parsed by the same code.
package native

import (
	"bytes"
	"encoding/json"
	"path"
	"regexp"
	"strings"

	"github.com/modellint/modellint/internal/format"
	"github.com/modellint/modellint/internal/limit"
	"github.com/modellint/modellint/internal/model/document"
	"github.com/modellint/modellint/internal/rule"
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
	root := Parse(file, session.Limits, session.Findings)
	if root.Is(document.Null) {
		session.Findings.Add(rule.MissingKey, file.Start(), "the file is empty; a model starts with `version: 1`")
		root = nil
	}
	return format.Content{System: root, Unreliable: session.Findings.Errors() > before}
}

// Parse reads a YAML or JSON document. It returns nil after an error that leaves nothing to read.
func Parse(file *format.File, limits limit.Values, findings *rule.Findings) *document.Node {
	if len(file.Data) > limits.Of(limit.DocumentBytes) {
		findings.Add(rule.LimitExceeded, file.Start(), "the file is past %s", limits.Describe(limit.DocumentBytes))
		return nil
	}
	b := builder{file: file, limits: limits, findings: findings}
	// The parsers hold every value before ours are counted, so estimate their number first.
	estimate := 0
	for _, separator := range ",:\n" {
		estimate += bytes.Count(file.Data, []byte{byte(separator)})
	}
	if estimate > 2*limits.Of(limit.Nodes) {
		b.refuse(file.Start(), limit.Nodes)
		return nil
	}
	if strings.EqualFold(path.Ext(file.Path), ".json") && len(bytes.TrimSpace(file.Data)) > 0 || json.Valid(file.Data) {
		return b.parseJSON()
	}
	if len(file.Data) >= largeFile {
		if root := b.parseWithRows(); root != nil {
			return root
		}
	}
	return b.parseYAML()
}
