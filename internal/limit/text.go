package limit

// Limits on reading PlantUML and SysML v2.
var (
	TextBytes   = define("text_bytes", 32<<20, "bytes in one PlantUML or SysML file")
	MacroBytes  = define("macro_bytes", 32<<20, "bytes that macros and includes add to one PlantUML file")
	Unfolded    = define("unfolded_elements", 500_000, "elements that references and inheritance add to one PlantUML or SysML file")
	Branches    = define("branches", 10_000, "flows into or out of one step of a PlantUML or SysML activity")
	Lookups     = define("name_lookups", 50_000_000, "steps taken to resolve the names of SysML files")
	SearchedFor = define("searched_files", 200_000, "files and directories searched for a SysML package")
)
