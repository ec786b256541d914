package limit

// Limits on reading PlantUML and SysML v2.
var (
	TextBytes   = define("text_bytes", 16<<20, "bytes of PlantUML and SysML in one model")
	TextLines   = define("plantuml_lines", 300_000, "lines of PlantUML in one model, with macros expanded and lists written out")
	Tokens      = define("sysml_tokens", 2_000_000, "words and signs of SysML in one model")
	MacroBytes  = define("macro_bytes", 32<<20, "bytes that PlantUML's macros and includes add to one model")
	Unfolded    = define("unfolded_elements", 500_000, "elements that references and inheritance in PlantUML and SysML add to one model")
	Branches    = define("branches", 10_000, "flows into or out of one step of a drawn activity")
	JoinSteps   = define("join_steps", 5_000_000, "steps of the search for where the parallel flows of one model's drawn activities meet")
	Lookups     = define("name_lookups", 50_000_000, "steps taken to resolve the names of SysML files")
	SearchedFor = define("searched_files", 200_000, "files and directories searched for a SysML package")
)
