package limit

// Limits on reading files.
var (
	FileBytes     = define("file_bytes", 256<<20, "bytes in one file")
	DocumentBytes = define("yaml_bytes", 32<<20, "bytes in one YAML or JSON file")
	Files         = define("files", 1000, "files in one model")
	Errors        = define("errors", 1000, "errors in one model")
	Nesting       = define("nesting", 200, "levels of nesting")
	Nodes         = define("values", 2_000_000, "values in one model, with aliases and `like` expanded")
)
