// Package schemas embeds the JSON Schemas of modellint's files. Editors can use the same files.
package schemas

import "embed"

// Files holds <name>.schema.json for the model, the config, the baseline and the result.
//
//go:embed *.schema.json
var Files embed.FS
