package limit

// Limits on reading files.
var (
	FileBytes     = define("file_bytes", 256<<20, "bytes in the files of one model")
	WideBytes     = define("non_ascii_bytes", 32<<20, "bytes other than ASCII in one text file")
	DocumentBytes = define("yaml_bytes", 32<<20, "bytes of YAML and JSON in one model, with aliases expanded")
	TableBytes    = define("csv_bytes", 32<<20, "bytes of CSV in one model")
	Columns       = define("csv_columns", 20_000, "cells in one row of a CSV file")
	Files         = define("files", 1000, "files in one model")
	Errors        = define("errors", 1000, "errors in one model")
	Nesting       = define("nesting", 200, "levels of nesting")
	Nodes         = define("values", 2_000_000, "values in one model, with aliases and `like` expanded")
	Elements      = define("elements", 500_000, "elements, other than cases, that YAML and JSON give one model, or that `like` adds to it")
	Merged        = define("merged_values", 10_000_000, "values that the includes of one model merge and compare")
	NameBytes     = define("name_bytes", 10_000, "bytes in the name of one element")
)
